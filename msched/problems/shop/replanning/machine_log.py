"""One machine's state, as the past is gone through."""

import math
from collections.abc import Sequence

from msched.model.shifts import SECONDS
from msched.model.text import tidy
from msched.problems.shop.machines import ShopMachine
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.availability import Availability

Span = tuple[float, float]


class MachineLog:
    def __init__(self, shop: Shop, machine: ShopMachine, breakdowns: Sequence[Span]) -> None:
        self._shop, self.machine, self._breakdowns = shop, machine, breakdowns
        self.planned = Availability(shop.hours_of(machine), machine.downtime)
        self.real = Availability(shop.hours_of(machine), [*machine.downtime, *breakdowns])
        self.free = 0.0
        self._family, self._family_since = machine.family, -math.inf
        rule = machine.maintenance
        self._used_time, self._used_jobs = (rule.used_time, rule.used_jobs) if rule else (0.0, 0)
        self._last_stop: Span | None = None

    def is_broken_in(self, start: float, end: float) -> bool:
        return any(since < end and start < until for since, until in self._breakdowns)

    def note_step(self, family: str | None, end: float) -> None:
        self._used_jobs += 1
        if end >= self._family_since:
            self._family, self._family_since = family, end

    def note_run(self, time: float) -> None:
        self._used_time = max(self._used_time + time, 0)

    def note_stop(self, start: float, end: float) -> None:
        self._used_time, self._used_jobs, self._last_stop = 0.0, 0, (start, end)
        self.free = max(self.free, end)

    def machine_at(self, now: float) -> ShopMachine:
        """A draft of the machine as it is once it is free."""
        rule, downtime = self.machine.maintenance, list(self._breakdowns)
        if rule and rule.kind != "once":
            rule = rule.with_fields(
                last=self._last_stop[1] if self._last_stop else rule.last,
                used_jobs=self._used_jobs,
                used_time=tidy(self._used_time) if rule.kind == "running" else 0.0,
            )
        elif self._last_stop:
            rule = None
            if self._last_stop[1] > now:  # No rule is left to say so.
                downtime.append(self._last_stop)
        return self._with_downtime(downtime).with_fields(family=self._family, maintenance=rule)

    def _with_downtime(self, spans: list[Span]) -> ShopMachine:
        machine, times = self.machine, self._shop.working_times()
        if not spans:
            return machine
        if times and machine.downtime_at:  # A date is exact to the second.
            seconds = SECONDS[self._shop.unit or "h"]
            spans = [(start, math.ceil(round(end * seconds, 6)) / seconds) for start, end in spans]
        return machine.with_spans([*machine.spans(with_dates=times is not None), *spans], times)
