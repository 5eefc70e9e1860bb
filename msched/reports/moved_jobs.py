"""The jobs that one plan runs at another time or place than another."""

from collections.abc import Container
from datetime import datetime
from typing import NamedTuple

from msched.model.ordering import longest_in_order
from msched.model.result import Result
from msched.model.text import date_text, rounded
from msched.reports.plan_totals import late_jobs
from msched.reports.present import StepKey, begun_steps

_TITLES = ("Job", "Change", "In the baseline", "Now")


class _Place(NamedTuple):
    machine: str
    start: float
    end: float
    start_text: str
    end_text: str

    def text(self, with_machine: bool) -> str:
        return f"{self.start_text} to {self.end_text}" + (f" on {self.machine}" if with_machine else "")


def moved_jobs(baseline: Result, current: Result) -> list[dict[str, str]]:
    """By dates where both plans have them. A job is shown by its first step that changed machine, or else moved."""
    with_dates = bool(baseline.scenario.calendar and current.scenario.calendar)
    begun = begun_steps(baseline.scenario) | begun_steps(current.scenario)
    before, after = (_places(plan, with_dates, begun) for plan in (baseline, current))
    is_one_machine = len(current.scenario.machine_names) == 1
    in_step = longest_in_order([name for name in after if name in before], list(before))
    was_late, is_late = ({entry.job for entry in late_jobs(plan)} for plan in (baseline, current))
    rows = []
    for name in after | before:
        old, new = _telling_pair(before.get(name, []), after.get(name, []))
        if old is None or new is None:
            change = "Added" if new else "Removed"
        elif len(after[name]) < len(before[name]) and (name, len(after[name])) in begun:
            change = "Its later steps are removed"
        elif old.machine != new.machine:
            change = "Other machine"
        elif is_one_machine and name not in in_step:
            change = "Other place in the order"
        elif old.start != new.start:
            change = "Later" if new.start > old.start else "Earlier"
        elif old.end != new.end and with_dates:
            change = "Ends later" if new.end > old.end else "Ends earlier"
        else:
            continue
        if old and new and (name in was_late) != (name in is_late):
            change += ", now late" if name in is_late else ", now on time"
        spans = (place.text(with_machine=not is_one_machine) if place else "–" for place in (old, new))
        rows.append(dict(zip(_TITLES, (name, change, *spans), strict=True)))
    return rows


def _places(result: Result, with_dates: bool, begun: Container[StepKey]) -> dict[str, list[_Place]]:
    """Each job's steps in time order. The pieces of a paused step are one, and one that has begun holds its set-up."""
    problem, clock = result.scenario, result.scenario.clock() if with_dates else None
    steps: dict[str, dict[tuple[int | None, str], _Place]] = {}
    for block in result.blocks:
        job, has_begun = block.job, (block.job, block.step) in begun
        if job is None or not (block.end > block.start if has_begun else block.kind == "job"):
            continue
        if clock:
            start, end = clock.span(block.start, block.end)
            place = _Place(block.machine, _seconds(start), _seconds(end), date_text(start), date_text(end))
        else:
            place = _Place(
                block.machine, block.start, block.end, rounded(block.start), rounded(block.end, problem.unit)
            )
        own, key = steps.setdefault(job, {}), (block.step, block.machine)
        own[key] = own.get(key, place)._replace(end=place.end, end_text=place.end_text)
    return {job: list(own.values()) for job, own in steps.items()}


def _seconds(moment: datetime) -> float:
    return (moment - datetime.min).total_seconds()


def _telling_pair(before: list[_Place], after: list[_Place]) -> tuple[_Place | None, _Place | None]:
    if not before or not after:
        return next(iter(before), None), next(iter(after), None)
    return max(
        zip(before, after, strict=False),
        key=lambda pair: (
            pair[0].machine != pair[1].machine,
            pair[0].start != pair[1].start,
            pair[0] != pair[1],
        ),
    )
