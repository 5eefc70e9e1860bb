"""The time in which one machine can work, for moving and stretching steps that have already begun."""

from collections.abc import Iterable

from msched.model.own_hours import OwnHours
from msched.model.schedule import joined
from msched.model.text import tidy


class Availability:
    """Takes and gives the shop's time. Lengths count only the machine's own hours outside its downtime."""

    def __init__(self, hours: OwnHours | None, downtime: Iterable[tuple[float, float]]) -> None:
        self._hours = hours
        self._downtime = joined((self._own(start), self._own(end)) for start, end in downtime)

    def between(self, since: float, until: float) -> float:
        since, until = self._own(since), self._own(until)
        lost = sum(max(min(end, until) - max(start, since), 0) for start, end in self._downtime)
        return tidy(max(until - since - lost, 0))

    def end_of(self, since: float, length: float) -> float:
        """When work of this length is done, if it pauses wherever it must."""
        if length <= 0:
            return since
        first = self._own(since)
        last = first + length
        for start, end in self._downtime:
            if start < tidy(last) and end > first:
                last += end - max(start, first)
        return self._hours.spans_of(first, last - first)[-1][1] if self._hours else tidy(last)

    def start_from(self, earliest: float, unbroken: float = 0) -> float:
        """The first moment at which the machine works, and then has no downtime for this long."""
        at = self._own(earliest)
        for start, end in self._downtime:
            if at < end and (start <= at or start < tidy(at + unbroken)):
                at = end
        return self._hours.spans_of(at, 0)[0][0] if self._hours else at

    def _own(self, time: float) -> float:
        return self._hours.worked(time) if self._hours else time
