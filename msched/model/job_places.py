"""Where a list's jobs stand in the file that it was read from, for faults that show only later."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from msched.model.text import quoted

_JOB = re.compile(
    r"\b(Job )('.{1,61}?')(?= \((?:row|entry) \d|, step|: | has )(?: \((?:row|entry) \d+\))?", re.DOTALL
)
"""A name may hold quotes itself, so it is known by what follows it."""


@dataclass(frozen=True)
class JobPlaces:
    by_name: Mapping[str, str] = field(default_factory=dict, compare=False)
    """Such as "row 7". The same jobs in other rows are the same list."""

    def added_to(self, message: str) -> str:
        """Each job that the message names gets its place, instead of its position among the jobs."""
        places: dict[str, str] = {}
        for name, place in self.by_name.items():
            # Long names are quoted in part, and may then look alike.
            places[quoted(name)] = "" if quoted(name) in places else place

        def placed(found: re.Match[str]) -> str:
            place = places.get(found[2])
            return found[1] + found[2] + (f" ({place})" if place else "")

        return _JOB.sub(placed, message)
