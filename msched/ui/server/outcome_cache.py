"""The finished runs, shared by all visitors."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Hashable

from msched.studies.comparing import Outcome
from msched.ui.server.host_limits import limit

_BYTES_PER_BLOCK = 700  # With its share of the scenario.
_BYTES_PER_TIME = 32


class OutcomeCache:
    """Least recently used. Keys hold a digest of the whole scenario, so only its owners can reach an entry."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[Outcome, int]] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Outcome | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            outcome, _ = self._entries[key]
            return outcome

    def put(self, key: Hashable, outcome: Outcome) -> None:
        size = _size(outcome)
        with self._lock:
            if key not in self._entries:
                self._entries[key] = outcome, size
                self._bytes += size
            while self._bytes > limit("CACHE_MB") * 2**20:
                _, (_, freed) = self._entries.popitem(last=False)
                self._bytes -= freed


def _size(outcome: Outcome) -> int:
    if outcome.result is None:
        return 3000
    problem = outcome.result.scenario
    times = len(problem.jobs) * len(problem.machine_names)
    names = sum(map(sys.getsizeof, problem.job_names))
    return 3000 + _BYTES_PER_BLOCK * len(outcome.result.blocks) + _BYTES_PER_TIME * times + names


OUTCOMES = OutcomeCache()
