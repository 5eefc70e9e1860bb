"""The part of a scenario that every problem has."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal, Self

from pydantic import PrivateAttr, ValidationError, model_validator

from msched.model.clock import Clock
from msched.model.dates import WorkingTimes
from msched.model.errors import InputError
from msched.model.fields import Record, explain, require_unique
from msched.model.job_places import JobPlaces
from msched.model.jobs import NamedJob
from msched.model.limits import check_size
from msched.model.machines import MachineWithDowntime
from msched.model.objective import Objective
from msched.model.orders import OrderList
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import SINGLE_MACHINE, Schedule, Window, completions
from msched.model.shifts import Calendar, Unit
from msched.model.text import plain, quoted

FORMAT = 1

Data = dict[str, Any]
"""A scenario as its JSON file holds it. It may be incomplete or invalid."""


class Problem(Record):
    """A valid scenario. Each problem adds its own fields, its objective and its feasibility check.

    A setting changes several parts one after another, and the scenario may be invalid in between. Such a
    draft comes from `draft` or a `with_` method, and is fit for solving only after `checked`.
    """

    job_type: ClassVar[type[NamedJob]]

    format: Literal[1] = 1
    problem: str
    unit: Unit | None = None
    calendar: Calendar | None = None
    jobs: Sequence[NamedJob]
    plan: SavedPlan | None = None
    _places: JobPlaces = PrivateAttr(default_factory=JobPlaces)

    def __init__(self, /, **data: Any) -> None:
        require_known_format(data)
        jobs, machines = (data.get(key) for key in ("jobs", "machines"))
        self.check_size(*(len(items) if isinstance(items, list | tuple) else 1 for items in (jobs, machines)))
        try:
            super().__init__(**data)
        except ValidationError as error:
            raise InputError(explain(error, data)) from None

    @model_validator(mode="after")
    def _shared_rules(self) -> Self:
        if not self.jobs:
            raise ValueError("The job list is empty. Add at least one job.")
        if not self.machine_names:
            raise ValueError("The list of machines is empty. Add at least one machine.")
        require_unique(self.job_names, "job")
        require_unique(self.machine_names, "machine")
        if self.calendar is not None and self.unit is None:
            raise ValueError(
                "A calendar needs a unit. Say whether the times are in hours (h), minutes (min) or seconds (s)."
            )
        if times := self.working_times():
            vars(self).update(self._dated_fields(times))  # The model is frozen, but it is still being made.
        else:
            self._require_working_times()
        return self

    def _machines_with_downtime(self) -> Sequence[MachineWithDowntime]:
        """The field `machines`, in a problem whose machines are of that kind."""
        return ()

    def _dated_fields(self, times: WorkingTimes) -> dict[str, Any]:
        """The fields that hold dates, with the working times that these have."""
        jobs = tuple(job.with_working_times(times) for job in self.jobs)
        machines = tuple(machine.with_working_times(times) for machine in self._machines_with_downtime())
        return {"jobs": jobs} | ({"machines": machines} if machines else {})

    def _require_working_times(self) -> None:
        for job in self.jobs:
            job.require_working_times()
        for machine in self._machines_with_downtime():
            machine.require_working_times()

    def with_working_times(self) -> Self:
        """A draft's dates in its own calendar. A checked problem has them already."""
        times = self.working_times()
        return self.with_fields(**self._dated_fields(times)) if times else self

    def working_times(self) -> WorkingTimes | None:
        return WorkingTimes(self.calendar, self.unit) if self.calendar and self.unit else None

    @classmethod
    def check_size(cls, jobs: int, machines: int) -> None:
        check_size(jobs, machines)

    @classmethod
    def draft(cls, orders: OrderList, **rules: Any) -> Self:
        """These orders under the problem's other fields."""
        draft = cls.model_construct(jobs=cls._jobs_of(orders), unit=orders.unit, **rules)
        draft._places = orders.places
        return draft

    @classmethod
    def _jobs_of(cls, orders: OrderList) -> tuple[NamedJob, ...]:
        return tuple(cls.job_type.from_order(order, orders.machines) for order in orders.orders)

    def checked(self) -> Self:
        """Raise InputError unless this draft is a valid scenario."""
        try:
            problem = type(self)(**self.model_dump(by_alias=True, warnings=False))
        except InputError as fault:
            fault.args = (self._places.added_to(str(fault)),)
            raise
        problem._places = self._places
        return problem

    def orders(self) -> OrderList:
        machines = tuple(self.machine_names)
        return OrderList(
            tuple(job.to_order(machines) for job in self.jobs), machines, self.unit, places=self._places
        )

    def with_orders(self, orders: OrderList) -> Self:
        """Other orders for the same machines."""
        draft = self.with_fields(jobs=self._jobs_of(orders))
        draft._places = orders.places
        return draft

    def without_plan(self) -> Self:
        return self.with_fields(plan=None)

    @property
    def block_count(self) -> int:
        """About the most blocks that a plan has."""
        return 2 * len(self.jobs)

    @property
    def job_names(self) -> list[str]:
        return [job.name for job in self.jobs]

    @property
    def has_due_dates(self) -> bool:
        return any(job.due is not None for job in self.jobs)

    @property
    def machine_names(self) -> list[str]:
        return [SINGLE_MACHINE]

    @property
    @abstractmethod
    def objective_kind(self) -> Objective:
        """What `evaluate` measures."""

    @property
    def objective_unit(self) -> Unit | None:
        return self.unit if self.objective_kind.is_time else None

    def with_objective(self, name: str) -> Self:
        """The same scenario, judged by another of its problem's objectives if it has several."""
        return self

    @abstractmethod
    def check(self, blocks: Schedule) -> None:
        """Raise BrokenRule unless the blocks keep every rule."""

    @abstractmethod
    def evaluate(self, blocks: Schedule) -> float:
        """The objective of a feasible schedule."""

    @property
    def cost_of_delay(self) -> float:
        """The most that the objective rises if every job ends one unit later."""
        return len(self.jobs) if self.objective_kind.is_sum_of_ends else 1

    def noise_in(self, blocks: Schedule) -> float:
        """The part of the objective that is there only because floats round."""
        return 0

    def job_ends(self, blocks: Schedule) -> dict[str, float]:
        """When each job is complete. A job with nothing to do may be missing."""
        return completions(blocks)

    def count_stops(self, blocks: Schedule) -> int:
        return sum(block.kind == "maintenance" for block in blocks)

    def hours_off(self, until: float) -> list[Window]:
        """Where a machine does not work although the shop does."""
        return []

    def windows(self, blocks: Schedule) -> list[Window]:
        """Where the schedule's stops were allowed to lie, if they were free to move."""
        return []

    def clock(self) -> Clock | None:
        return Clock(self.calendar, self.unit) if self.calendar and self.unit else None

    def to_dict(self) -> Data:
        """The scenario in the file format, without dates that have no calendar."""
        data: Data = as_typed(self.model_dump(mode="json", by_alias=True, exclude=self._unused_dates()))
        data["jobs"] = [_present(_with_last(job, "due", "due_at", "info")) for job in data["jobs"]]
        data = _with_last(data, "jobs", "plan")  # They are the long parts.
        return _present(data)

    def _unused_dates(self) -> dict[str, Any]:
        dates = {"jobs": {"__all__": {"due_at", "release_at"}}, "machines": {"__all__": {"downtime_at"}}}
        return {} if self.calendar else dates


def require_known_format(data: Mapping[str, Any]) -> None:
    version = data.get("format", FORMAT)
    if version != FORMAT or isinstance(version, bool):
        raise InputError(
            f"The scenario has format {quoted(version)}, and this version of msched reads format "
            f"{FORMAT}. Update msched to open a newer file."
        )


def _with_last(entries: Data, *keys: str) -> Data:
    return {key: entries[key] for key in entries if key not in keys} | {key: entries.get(key) for key in keys}


def _present(entries: Data) -> Data:
    return {key: value for key, value in entries.items() if value is not None}


def as_typed(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: as_typed(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [as_typed(entry) for entry in value]
    return plain(value) if isinstance(value, float) else value
