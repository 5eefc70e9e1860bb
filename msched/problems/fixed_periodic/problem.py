"""The scenario, its objective and its feasibility check."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from msched.model.audit import Audit, require
from msched.model.fields import Amount, Count, Fields, Record
from msched.model.jobs import Job
from msched.model.maintenance import exceeds
from msched.model.objective import MAKESPAN, Objective
from msched.model.problem import Problem
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import SINGLE_MACHINE, Schedule, makespan
from msched.model.shifts import Calendar, Unit
from msched.model.text import exact, quoted


class FixedMaintenance(Record):
    interval: Amount
    duration: Amount
    max_jobs: Count | None = None


class FixedPeriodic(Problem):
    """One machine that stops on a fixed rhythm. Minimises the makespan.

    Args:
        jobs: Each has a unique `name` and a `time`, and may have a `due`.
            With a calendar, `due_at` gives the due date as a date. `info` holds other columns as text.
        maintenance: The machine runs for `interval`, stops for `duration`, and so on. An optional `max_jobs`
            limits the jobs between two stops.
        unit: "h", "min" or "s". All times are in this unit.
        calendar: The `start`, `shifts` and `closed` days that turn working time into dates. It needs a unit.
        plan: A stored result, as `save` writes it and `saved_plan` reads it.
        format: Always 1.
        problem: Always "fixed-periodic".

    Raises:
        InputError: A key is unknown or missing, or a value is impossible.
    """

    job_type = Job

    problem: Literal["fixed-periodic"] = "fixed-periodic"
    jobs: tuple[Job, ...]
    maintenance: FixedMaintenance

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            jobs: Sequence[Job | Fields],
            maintenance: FixedMaintenance | Fields,
            unit: Unit | None = None,
            calendar: Calendar | Fields | None = None,
            plan: SavedPlan | Fields | None = None,
            format: Literal[1] = 1,
            problem: Literal["fixed-periodic"] = "fixed-periodic",
        ) -> None: ...

    @model_validator(mode="after")
    def _jobs_fit_between_stops(self) -> Self:
        interval = self.maintenance.interval
        entry, job = max(enumerate(self.jobs, 1), key=lambda pair: pair[1].time)
        if exceeds(job.time, interval):
            raise ValueError(
                f"Job {quoted(job.name)} (entry {entry}) takes {exact(job.time)}, but the interval between stops "
                f"is {exact(interval)}. Raise the interval to {exact(job.time)}, or split the job."
            )
        if interval == 0:
            raise ValueError("The interval between stops is 0. Enter an interval above 0.")
        return self

    @property
    def objective_kind(self) -> Objective:
        return MAKESPAN

    def check(self, blocks: Schedule) -> None:
        audit = Audit(blocks, self.job_names, self.machine_names)
        rule, stops = self.maintenance, audit.stops[SINGLE_MACHINE]
        cycle, finish = rule.interval + rule.duration, makespan(blocks)
        for number, stop in enumerate(stops):
            require(audit.same(stop.start, number * cycle + rule.interval), "is off the fixed interval", stop)
            audit.require_length(stop, rule.duration)
            require(audit.at_most(stop.end, finish), "follows the last job", stop)
        require(audit.at_most(finish, len(stops) * cycle + rule.interval), "a stop is missing")

        starts, used = [stop.start for stop in stops], [0] * (len(stops) + 1)
        runs = [audit.require_once(job.name, job.time) for job in self.jobs]
        # A job of no length at a stop of no length may count on either side, so those jobs come last.
        for run in sorted(runs, key=lambda run: (run.start == run.end, run.start)):
            period = bisect_right(starts, (run.start + run.end) / 2)
            may_be_before = period and (run.start == run.end or run.start < starts[period - 1])
            if (
                may_be_before
                and audit.at_most(run.end, starts[period - 1])
                and used[period - 1] != rule.max_jobs
            ):
                period -= 1
            require(used[period] != rule.max_jobs, "exceeds the tool life", run)
            require(
                not period or audit.at_most(stops[period - 1].end, run.start), "exceeds the tool life", run
            )
            used[period] += 1

    def evaluate(self, blocks: Schedule) -> float:
        return makespan(blocks)
