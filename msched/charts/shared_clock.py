"""One time axis for plans whose calendars differ: it has every hour that any of them works."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.schedule import makespan
from msched.model.shifts import SECONDS

_NOISE = 1e-9


def shared_axis(results: Sequence[Result]) -> Problem | None:
    """The last plan's scenario on a calendar of all their hours. None if their own calendar will do."""
    problems = [result.scenario for result in results]
    calendars = [problem.calendar for problem in problems if problem.calendar]
    if len(calendars) < len(problems) or len({(problem.calendar, problem.unit) for problem in problems}) == 1:
        return None
    shifts = tuple(dict.fromkeys(shift for calendar in calendars for shift in calendar.shifts))
    calendar = calendars[-1].with_fields(
        start=min(calendar.start for calendar in calendars),
        closed=tuple(set.intersection(*(set(calendar.closed) for calendar in calendars))),
        shifts=shifts if all(calendar.shifts for calendar in calendars) else (),
    )
    return problems[-1].with_fields(calendar=calendar)


class AxisMap:
    """From one plan's working time to the shared axis. Past the plan and its due dates, it runs on without a gap."""

    def __init__(self, result: Result, axis: Problem) -> None:
        own, shared = result.scenario.clock(), axis.clock()
        assert own and shared and result.scenario.unit and axis.unit
        self._scale = SECONDS[result.scenario.unit] / SECONDS[axis.unit]
        last = makespan(result.blocks)
        dues = [job.due for job in result.scenario.jobs if job.due is not None and job.due < 2 * last]
        first, until = own.start_at(0), own.end_at(max([last, *dues]))
        self._starts, self._places = [0.0], [shared.working_time(first)]
        self.gaps = [(0.0, self._places[0])] if self._places[0] else []
        """The spans of the axis in which this plan's shop is closed."""
        for begins, _ in own.worked_spans(first, until):
            start, place = own.working_time(begins), shared.working_time(begins)
            if place - (reached := self.end(start)) > _NOISE:
                self.gaps.append((reached, place))
                self._starts.append(start)
                self._places.append(place)
        self.finish = self.end(last)

    def start(self, time: float) -> float:
        return self._place(bisect_right(self._starts, time + _NOISE) - 1, time)

    def end(self, time: float) -> float:
        return self._place(bisect_left(self._starts, time - _NOISE) - 1, time)

    def pieces(self, start: float, end: float) -> Iterator[tuple[float, float]]:
        """A span that crosses a gap is drawn on both sides of it."""
        if end - start <= _NOISE:
            yield self.end(end), self.end(end)
            return
        first, last = bisect_right(self._starts, start + _NOISE), bisect_left(self._starts, end - _NOISE)
        for since, until in pairwise([start, *self._starts[first:last], end]):
            yield self.start(since), self.end(until)

    def _place(self, index: int, time: float) -> float:
        index = max(index, 0)
        return self._places[index] + (time - self._starts[index]) * self._scale
