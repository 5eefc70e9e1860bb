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
        self._entries: OrderedDict[Hashable, Outcome] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Outcome | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def put(self, key: Hashable, outcome: Outcome) -> None:
        with self._lock:
            if key not in self._entries:
                self._entries[key] = outcome
                self._bytes += _size(outcome)
            while self._bytes > limit("CACHE_MB") * 2**20:
                self._bytes -= _size(self._entries.popitem(last=False)[1])


def _size(outcome: Outcome) -> int:
    if outcome.result is None:
        return 3000
    problem = outcome.result.scenario
    times = len(problem.jobs) * len(problem.machine_names)
    names = sum(map(sys.getsizeof, problem.job_names))
    return 3000 + _BYTES_PER_BLOCK * len(outcome.result.blocks) + _BYTES_PER_TIME * times + names


OUTCOMES = OutcomeCache()
