"""A shop's machines and their rules, as a scenario holds them."""

import math
from typing import Literal, Self

from pydantic import Field, StrictBool, model_validator

from msched.model.dates import needs_calendar
from msched.model.fields import Amount, Count, Name, Number, Record, Tally
from msched.model.machines import MachineWithDowntime
from msched.model.maintenance import require_fit
from msched.model.orders import Changeovers
from msched.model.shifts import Shift
from msched.model.text import listing, quoted

ServiceKind = Literal["once", "clock", "running"]
SERVICE_KEYS: dict[ServiceKind, tuple[str, ...]] = {
    "once": ("duration", "earliest_start", "latest_finish"),
    "clock": ("duration", "earliest_start", "latest_finish", "max_jobs", "last", "used_jobs"),
    "running": ("duration", "max_time", "max_jobs", "last", "used_time", "used_jobs"),
}


class Service(Record):
    """A machine's maintenance rule. `SERVICE_KEYS` says which keys each kind has."""

    kind: ServiceKind
    duration: Amount = 0
    earliest_start: Amount = 0
    latest_finish: Amount = 0
    max_time: Amount | None = None
    max_jobs: Count | None = None
    last: Number = 0
    used_time: Amount = 0
    used_jobs: Tally = 0

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        own = SERVICE_KEYS[self.kind]
        for key, value in self:
            if key not in ("kind", *own) and value != Service.model_fields[key].default:
                raise ValueError(
                    f"has {key}, which the kind '{self.kind}' does not take; remove it, or use only {listing(own)}"
                )
        if self.kind != "running":
            require_fit(self.earliest_start, self.latest_finish, self.duration)
        elif self.max_time is None and self.max_jobs is None:
            raise ValueError("has no limit; give it max_time, max_jobs or both")
        return self

    @property
    def longest_work(self) -> float:
        """The most time, set-ups and idle time included, from one stop to the next."""
        return max(self.latest_finish - self.duration, 0) if self.kind == "clock" else math.inf

    @property
    def longest_run(self) -> float:
        """The most run time from one stop to the next."""
        return math.inf if self.max_time is None else self.max_time


class Changeover(Record):
    before: Name | None = Field(None, alias="from")
    after: Name | None = Field(None, alias="to")
    time: Amount = 0


def changeovers_of(times: Changeovers) -> tuple[Changeover, ...]:
    """Unchecked, like any part of a draft."""
    return tuple(
        Changeover.model_construct(before=before, after=after, time=time)
        for (before, after), time in times.items()
    )


class ShopMachine(MachineWithDowntime):
    family: Name | None = None
    resumable: StrictBool = False
    maintenance: Service | None = None
    shifts: tuple[Shift, ...] = Field(default=(), max_length=100)
    changeovers: tuple[Changeover, ...] = ()

    @model_validator(mode="after")
    def _changeovers_agree(self) -> Self:
        times = self.changeover_times()
        for entry in self.changeovers:
            if times[entry.before, entry.after] != entry.time:
                raise ValueError(
                    f"has two changeovers from {quoted(entry.before)} to {quoted(entry.after)}; remove one"
                )
        return self

    def changeover_times(self) -> Changeovers:
        return {(entry.before, entry.after): entry.time for entry in self.changeovers}

    def require_working_times(self) -> None:
        if self.shifts:
            raise ValueError(needs_calendar(f"Machine {quoted(self.name)} has its own shifts"))
        super().require_working_times()
