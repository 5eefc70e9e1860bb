"""The scenario, its objective and its feasibility check."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from msched.model.audit import Audit, require
from msched.model.fields import Fields
from msched.model.jobs import Job
from msched.model.maintenance import MaintenanceRange, exceeds
from msched.model.objective import Objective
from msched.model.problem import Problem
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import SINGLE_MACHINE, Schedule, Window, completions, makespan, stops_of
from msched.model.shifts import Calendar, Unit
from msched.model.text import exact, quoted, tidy


class FlexiblePeriodic(Problem):
    """One machine with a regular stop that may move. Minimises the total completion time.

    Args:
        jobs: Each has a unique `name` and a `time`, and may have a `due`.
            With a calendar, `due_at` gives the due date as a date. `info` holds other columns as text.
        maintenance: A stop lasts `duration`. Counted from the end of the stop before it, it starts at
            `earliest_start` or later and ends by `latest_finish`.
        unit: "h", "min" or "s". All times are in this unit.
        calendar: The `start`, `shifts` and `closed` days that turn working time into dates. It needs a unit.
        plan: A stored result, as `save` writes it and `saved_plan` reads it.
        format: Always 1.
        problem: Always "flexible-periodic".

    Raises:
        InputError: A key is unknown or missing, or a value is impossible.
    """

    job_type = Job

    problem: Literal["flexible-periodic"] = "flexible-periodic"
    jobs: tuple[Job, ...]
    maintenance: MaintenanceRange

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            jobs: Sequence[Job | Fields],
            maintenance: MaintenanceRange | Fields,
            unit: Unit | None = None,
            calendar: Calendar | Fields | None = None,
            plan: SavedPlan | Fields | None = None,
            format: Literal[1] = 1,
            problem: Literal["flexible-periodic"] = "flexible-periodic",
        ) -> None: ...

    @model_validator(mode="after")
    def _jobs_fit_between_stops(self) -> Self:
        latest, duration = self.maintenance.latest_finish, self.maintenance.duration
        entry, job = max(enumerate(self.jobs, 1), key=lambda pair: pair[1].time)
        if exceeds(job.time + duration, latest):
            raise ValueError(
                f"Job {quoted(job.name)} (entry {entry}) takes {exact(job.time)}, but only v − w = "
                f"{exact(tidy(latest - duration))} of work fits between stops. Raise the latest finish v to "
                f"{exact(job.time + duration)}, shorten the stop w, or split the job."
            )
        return self

    @property
    def objective_kind(self) -> Objective:
        return Objective("total-completion", "Total completion time", "in total", is_sum_of_ends=True)

    def check(self, blocks: Schedule) -> None:
        audit = Audit(blocks, self.job_names, self.machine_names)
        rule = self.maintenance
        for job in self.jobs:
            audit.require_once(job.name, job.time)
        serviced, finish = 0.0, makespan(blocks)
        for stop in audit.stops[SINGLE_MACHINE]:
            audit.require_length(stop, rule.duration)
            require(audit.at_most(serviced + rule.earliest_start, stop.start), "starts too early", stop)
            require(audit.at_most(stop.end, serviced + rule.latest_finish), "ends too late", stop)
            require(audit.at_most(stop.end, finish), "follows the last job", stop)
            serviced = stop.end
        in_time = audit.at_most(finish + rule.duration, serviced + rule.latest_finish)
        require(in_time, "the last batch runs too long without a stop")

    def evaluate(self, blocks: Schedule) -> float:
        return math.fsum(completions(blocks).values())

    def windows(self, blocks: Schedule) -> list[Window]:
        rule = self.maintenance
        serviced = [0.0, *(stop.end for stop in stops_of(blocks))][:-1]
        return [Window(SINGLE_MACHINE, at + rule.earliest_start, at + rule.latest_finish) for at in serviced]
