"""What an extra shift would buy. Working time goes on through it, so it shows on the clock."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from msched.catalog.methods import BEST
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.shifts import DAY_SECONDS, Calendar, Shift
from msched.problems.shop.problem import Shop
from msched.solvers.run import CancelSignal
from msched.studies import other_hours
from msched.studies.differences import SeedRuns
from msched.studies.searching_on import Effort, Workers
from msched.studies.settling import Settling
from msched.studies.sweep_points import RunSettings, solve_point
from msched.studies.variants import Variant

_LONGEST_SHIFT_SECONDS = 8 * 3600
_SHORTEST_SHIFT_SECONDS = 2 * 3600


def _saturday_shift(shifts: Sequence[Shift]) -> Shift | None:
    """With the hours of the first shift. None if Saturdays are worked already."""
    if not shifts or any("Sat" in shift.days for shift in shifts):
        return None
    return min(shifts, key=Shift.span).with_fields(days=("Sat",))


def _further_shift(shifts: Sequence[Shift]) -> Shift | None:
    """After the last shift of the usual working days, if the next day's first leaves room."""
    if not shifts:
        return None
    days = max((shift.days for shift in shifts), key=len)
    spans = [shift.span() for shift in shifts if set(days) <= set(shift.days)]
    begins = max(end for _, end in spans)
    ends = min(begins + _LONGEST_SHIFT_SECONDS, min(spans)[0] + DAY_SECONDS)
    if ends - begins < _SHORTEST_SHIFT_SECONDS or begins >= DAY_SECONDS:
        return None
    return Shift.model_validate({"days": days, "from": _time_of_day(begins), "to": _time_of_day(ends)})


def _time_of_day(seconds: int) -> str:
    return f"{seconds % DAY_SECONDS // 3600:02}:{seconds % 3600 // 60:02}"


def _with_shift(shifts: tuple[Shift, ...], extra: Shift) -> tuple[Shift, ...]:
    """Unchanged if they cover it already, as none at all do."""
    begins, ends = extra.span()

    def is_covered(day: str) -> bool:
        reached = begins
        for start, end in sorted(shift.span() for shift in shifts if day in shift.days):
            if start <= reached:
                reached = max(reached, end)
        return reached >= ends

    return shifts if not shifts or all(map(is_covered, extra.days)) else (*shifts, extra)


class ShiftEffect(NamedTuple):
    shift: Shift
    calendar: Calendar
    plan: Result | None
    own_shifts: other_hours.OwnShifts
    """The machines that would otherwise stand still in it, each with its shifts and this one."""

    def applied_to(self, variant: Variant) -> Variant:
        if not self.own_shifts:
            return variant.on_calendar(self.calendar)
        if isinstance(variant.base, Shop) and variant.base.now:
            shop = variant.build()
            assert isinstance(shop, Shop)
            return Variant(other_hours.on_calendar(shop, self.calendar, self.own_shifts))
        edit = partial(_with_own_shifts, variant.edit, self.own_shifts)
        return replace(variant.on_calendar(self.calendar), edit=edit)


def _with_own_shifts(
    edit: Callable[[Problem], Problem] | None, own_shifts: other_hours.OwnShifts, problem: Problem
) -> Problem:
    shop = edit(problem) if edit else problem
    assert isinstance(shop, Shop)
    return other_hours.with_own_shifts(shop, own_shifts)


def _candidates(problem: Problem) -> list[ShiftEffect]:
    """Beyond the calendar's shifts, and beyond those that machines have of their own. Every machine works it."""
    if (calendar := problem.calendar) is None:
        return []
    own = {m.name: m.shifts for m in problem.machines if m.shifts} if isinstance(problem, Shop) else {}
    patterns = (calendar.shifts, [shift for shifts in own.values() for shift in shifts])
    extras = (extra(pattern) for pattern in patterns for extra in (_saturday_shift, _further_shift))
    return [
        ShiftEffect(
            shift,
            calendar.with_fields(shifts=_with_shift(calendar.shifts, shift)),
            None,
            {name: more for name, shifts in own.items() if (more := _with_shift(shifts, shift)) != shifts},
        )
        for shift in dict.fromkeys(filter(None, extras))
    ]


class ExtraShifts:
    """With `seeds`, plans of `best` are tried as starts for each other, and the spread is measured."""

    def __init__(
        self, variant: Variant, current: Result, run: RunSettings, seeds: SeedRuns | None = None
    ) -> None:
        self._variant, self._run, self._first = variant, run, current
        self._seeds = seeds if current.method == BEST else None
        self._candidates = _candidates(current.scenario)
        self.size = len(self._candidates)
        self._effects: list[ShiftEffect] = []
        self.settling: Settling[Shift | None] | None = None
        """By extra shift. None until all are solved."""

    @property
    def current(self) -> Result:
        return self.settling.plans[None] if self.settling else self._first

    @property
    def effects(self) -> list[ShiftEffect]:
        plans = self.settling.plans if self.settling else {}
        return [effect._replace(plan=plans.get(effect.shift, effect.plan)) for effect in self._effects]

    @property
    def is_settled(self) -> bool:
        if self._seeds is None or not self.size:
            return len(self._effects) == self.size
        return self.settling is not None and self.settling.is_done

    def run(
        self, cancel: CancelSignal | None = None, workers: Workers = None, others: Sequence[Result] = ()
    ) -> Iterator[ShiftEffect | None]:
        """`others` are plans found elsewhere, to which any of these gives way."""
        for candidate in self._candidates[len(self._effects) :]:
            variant = candidate.applied_to(self._variant)
            [outcome] = solve_point(variant, {}, self._run, [self._first], cancel, workers).outcomes
            if cancel is not None and cancel.is_set():
                return
            self._effects.append(candidate._replace(plan=outcome.result))
            yield self._effects[-1]
        if self._seeds and self.size:
            effort = Effort(self._run.time_limit or self._seeds.seconds, self._run.seed, cancel, workers)
            self.settling = self.settling or self._new_settling()
            yield from self.settling.take(others, effort)
            yield from self.settling.run(effort)

    def _new_settling(self) -> Settling[Shift | None]:
        plans: dict[Shift | None, Result] = {e.shift: e.plan for e in self._effects if e.plan}
        pairs = [(None, shift) for shift in plans]
        settling = Settling({None: self._first, **plans}, pairs, [None, *plans, None], self._seeds, 1)
        settling.count_as_tried(plans)
        return settling
