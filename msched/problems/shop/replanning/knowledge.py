"""What the reports say of each step, with what follows from them. Reports that cannot be true are refused."""

from difflib import get_close_matches
from typing import NamedTuple

from msched.model.errors import InputError
from msched.model.text import listing, quoted
from msched.model.ties import is_lower
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.problems.shop.refusals import step_label
from msched.problems.shop.replanning.activities import StepKey
from msched.problems.shop.replanning.news import News, StepReport, StepState


class Known(NamedTuple):
    state: StepState
    begun_by: float
    """A step that is done also ended by then."""
    end: float | None = None
    machine: str | None = None


def job_named(jobs: dict[str, ShopJob], name: str, step: int | None = None) -> ShopJob:
    if name not in jobs:
        near = listing([quoted(other) for other in get_close_matches(name, jobs)], "or")
        raise InputError(
            f"The plan has no order {quoted(name)}. "
            + (f"Did you mean {near}?" if near else "Check its name.")
        )
    if step is not None and step > (count := len(jobs[name].steps)):
        raise InputError(f"Order {quoted(name)} has no step {step}. Its last is step {count}.")
    return jobs[name]


def require_machine(shop: Shop, name: str) -> None:
    if name not in shop.machine_names:
        known = listing([quoted(other) for other in shop.machine_names], "or")
        raise InputError(f"The plan has no machine {quoted(name)}. Use {known}.")


def require_able(job: ShopJob, number: int, machine: str) -> None:
    if machine not in (able := job.steps[number - 1].times):
        known = listing([quoted(name) for name in able], "or")
        raise InputError(f"{step_label(job, number)} cannot run on {quoted(machine)}. Use {known}.")


def knowledge_of(shop: Shop, news: News) -> dict[StepKey, Known]:
    jobs = {job.name: job for job in shop.jobs}
    reports: dict[str, dict[int, StepReport]] = {}
    for report in news.progress:
        job = job_named(jobs, report.job, report.step)
        if report.state == "unfinished":
            continue
        if report.step is None and report.state == "running" and len(job.steps) > 1:
            raise InputError(f"Order {quoted(job.name)} is reported as running. Say which of its steps is.")
        number = report.step or (len(job.steps) if report.state == "done" else 1)
        own = reports.setdefault(job.name, {})
        own[number] = _merged(job, number, own.get(number, report), report)
        _require_possible(shop, job, number, own[number], news.at)
    return {
        (name, number): known
        for name, own in reports.items()
        for number, known in _with_earlier_steps(shop, jobs[name], own, news.at).items()
    }


def unfinished_steps(shop: Shop, news: News) -> dict[StepKey, float]:
    """The steps that are reported as unfinished, each with how long it may have ended and still count as that.

    An order is unfinished during the waits after its last work too.
    """
    jobs, steps = {job.name: job for job in shop.jobs}, dict[StepKey, float]()
    for report in (report for report in news.progress if report.state == "unfinished"):
        job = jobs[report.job]
        if report.end is not None or report.machine is not None:
            raise InputError(
                f"Order {quoted(job.name)} is reported as unfinished, with an end or a machine. Report the step "
                "as still running instead."
            )
        if report.step:
            steps[job.name, report.step] = 0
        elif working := [n for n, step in enumerate(job.steps, 1) if any(step.times.values())]:
            steps.setdefault((job.name, working[-1]), sum(step.wait for step in job.steps[working[-1] - 1 :]))
    return steps


def _merged(job: ShopJob, number: int, first: StepReport, second: StepReport) -> StepReport:
    for one, other in ((first.state, second.state), (first.end, second.end), (first.machine, second.machine)):
        if None not in (one, other) and one != other:
            raise InputError(f"{step_label(job, number)} has two reports that differ. Remove one of them.")
    return first.with_fields(
        end=second.end if first.end is None else first.end, machine=first.machine or second.machine
    )


def _require_possible(shop: Shop, job: ShopJob, number: int, report: StepReport, at: float) -> None:
    label, actual = step_label(job, number), job.steps[number - 1].actual
    if report.machine is not None and not (actual and actual.machine == report.machine):
        require_able(job, number, report.machine)
    if report.end is None:
        return
    end, now = shop.moment_text(report.end), shop.moment_text(at, is_start=True)
    if report.state == "not-begun":
        raise InputError(f"{label} is reported as not begun, and as ending at {end}. Remove one of the two.")
    if report.state == "done" and is_lower(at, report.end):
        raise InputError(
            f"{label} cannot have finished at {end}, since it is only {now}. Correct the time, or report it as "
            "still running."
        )
    if report.state == "running" and is_lower(report.end, at):
        raise InputError(
            f"{label} cannot still be running and end at {end}, since it is already {now}. Correct the time, or "
            "report it as finished."
        )
    if actual and is_lower(report.end, actual.start):
        raise InputError(
            f"{label} cannot have finished at {end}, since it began at "
            f"{shop.moment_text(actual.start, is_start=True)}. Correct the time."
        )


def _with_earlier_steps(
    shop: Shop, job: ShopJob, reports: dict[int, StepReport], at: float
) -> dict[int, Known]:
    """A step that has begun shows that those before it are done."""
    known: dict[int, Known] = {}
    later, begun_by = None, at
    for number in range(len(job.steps), 0, -1):
        report, actual = reports.get(number), job.steps[number - 1].actual
        if later and report and report.state != "done":
            state = "is still running" if report.state == "running" else "has not begun"
            raise InputError(
                f"{step_label(job, later)} cannot have begun while step {number} before it {state}. Correct one "
                "of the two reports."
            )
        end = report.end if report else None
        settled = actual.end if end is None and actual and actual.end <= shop.now else end
        if later and settled is not None and is_lower(begun_by, settled):
            raise InputError(
                f"{step_label(job, later)} cannot have finished at {shop.moment_text(begun_by)}, since step "
                f"{number} before it ended at {shop.moment_text(settled)}. Correct one of the two times."
            )
        if end is not None and end <= begun_by:
            later, begun_by = number, end
        if report:
            known[number] = Known(report.state, begun_by, end, report.machine)
            later = later or (None if report.state == "not-begun" else number)
        elif later:
            known[number] = Known("done", begun_by)
    return known
