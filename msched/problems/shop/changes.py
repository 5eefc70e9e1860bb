"""Changes from one shop to the next. Each gives a draft; `machine` is a name, or None for all."""

from collections.abc import Callable
from itertools import count, islice
from typing import Any

from msched.catalog.parameters import Intervals
from msched.model.errors import InputError
from msched.model.text import exact, quoted
from msched.problems.shop import limits
from msched.problems.shop.jobs import ShopStep
from msched.problems.shop.machines import SERVICE_KEYS, Service, ServiceKind, ShopMachine
from msched.problems.shop.problem import Shop
from msched.problems.shop.refusals import step_label

_KIND_THAT_STARTS_WITH: dict[str, ServiceKind] = {
    "max_time": "running",
    "max_jobs": "running",
    "earliest_start": "clock",
    "latest_finish": "clock",
}
_IN_WORDS = {
    "duration": "a length to set",
    "earliest_start": "an earliest start",
    "latest_finish": "a latest finish",
    "max_time": "a running limit",
    "max_jobs": "a limit on its steps",
    "used_time": "running time to count",
}


def has_key(machine: ShopMachine, key: str) -> bool:
    return machine.maintenance is not None and key in SERVICE_KEYS[machine.maintenance.kind]


def set_service(key: str, machine: str | None, shop: Shop, value: float | None) -> Shop:
    """For the machines whose rule has this key. If there are none, those without a rule get one."""
    chosen = [m for m in shop.machines if machine in (None, m.name)]
    rules = {m.name: m.maintenance for m in chosen if m.maintenance and has_key(m, key)}
    if not rules and value is not None and key in _KIND_THAT_STARTS_WITH:
        new = Service.model_construct(kind=_KIND_THAT_STARTS_WITH[key])
        rules = {m.name: new for m in chosen if m.maintenance is None}
    if not rules and value is not None:
        subject = "No machine has" if machine is None else f"Machine {quoted(machine)} has no"
        raise InputError(
            f"{subject} service with {_IN_WORDS[key]}. A service by running hours needs a running limit, and one "
            "by the clock an earliest start and a latest finish."
        )

    def changed(own: ShopMachine) -> ShopMachine:
        rule = rules[own.name].with_fields(**{key: value})
        has_no_limit = rule.kind == "running" and rule.max_time is None and rule.max_jobs is None
        return own.with_fields(maintenance=None if has_no_limit else rule)

    return shop.with_fields(machines=tuple(changed(m) if m.name in rules else m for m in shop.machines))


def set_resumable(shop: Shop, resumable: bool) -> Shop:
    return shop.with_fields(machines=tuple(m.with_fields(resumable=resumable) for m in shop.machines))


def set_downtime(shop: Shop, rows: Intervals) -> Shop:
    times = shop.working_times()

    def changed(number: int, machine: ShopMachine) -> ShopMachine:
        return machine.with_spans([(start, end) for owner, start, end in rows if owner == number], times)

    return shop.with_fields(machines=tuple(changed(*entry) for entry in enumerate(shop.machines, 1)))


def _scaled(time: float, percent: float) -> float:
    return float(exact(time * percent / 100))


def _with_steps(shop: Shop, change: Callable[[ShopStep], dict[str, Any] | None]) -> Shop:
    """`change` gives a step's new fields, if it has any."""

    def changed(step: ShopStep) -> ShopStep:
        return step.with_fields(**fields) if (fields := change(step)) else step

    return shop.with_fields(
        jobs=tuple(job.with_fields(steps=tuple(map(changed, job.steps))) for job in shop.jobs)
    )


def scale_times(machine: str, shop: Shop, percent: float) -> Shop:
    def change(step: ShopStep) -> dict[str, Any] | None:
        if machine not in step.times:
            return None
        return {"times": step.times | {machine: _scaled(step.times[machine], percent)}}

    return shop if percent == 100 else _with_steps(shop, change)


def scale_setups(machine: str | None, shop: Shop, percent: float) -> Shop:
    """A step has one set-up time, so for one machine it changes on that step's other machines too."""

    def change(step: ShopStep) -> dict[str, Any] | None:
        return {"setup": _scaled(step.setup, percent)} if machine is None or machine in step.times else None

    def changed(own: ShopMachine) -> ShopMachine:
        entries = tuple(entry.with_fields(time=_scaled(entry.time, percent)) for entry in own.changeovers)
        return own.with_fields(changeovers=entries) if machine in (None, own.name) else own

    if percent == 100:
        return shop
    return _with_steps(shop, change).with_fields(machines=tuple(map(changed, shop.machines)))


def scale_priorities(shop: Shop, percent: float) -> Shop:
    """Scales each weight's lead over the lowest. A job of weight 0 keeps it."""
    if percent == 100:
        return shop
    lowest = min((job.weight for job in shop.jobs if job.weight), default=0)
    weights = (
        job.weight and float(exact(lowest + (job.weight - lowest) * percent / 100)) for job in shop.jobs
    )
    return shop.with_fields(
        jobs=tuple(j.with_fields(weight=w) for j, w in zip(shop.jobs, weights, strict=True))
    )


def names_of_copies(machine: str, copies: int, taken: list[str]) -> list[str]:
    return list(islice((name for n in count(2) if (name := f"{machine} #{n}") not in taken), copies))


def set_alike(machine: str, shop: Shop, alike: int) -> Shop:
    """The copies have the machine's rules and can do its steps. Downtime and a service in progress are its own."""
    if alike == 0:
        return _without(machine, shop)
    limits.check_counts(1, len(shop.machines) + alike - 1)
    names = names_of_copies(machine, alike - 1, shop.machine_names)
    place = shop.machine_names.index(machine) + 1
    model = shop.machines[place - 1].with_fields(downtime=(), downtime_at=())
    if (rule := model.maintenance) and 0 < shop.now < rule.last:
        model = model.with_fields(maintenance=rule.with_fields(last=shop.now))
    copies = [model.with_fields(name=name) for name in names]

    def change(step: ShopStep) -> dict[str, Any] | None:
        return (
            {"times": step.times | dict.fromkeys(names, step.times[machine])}
            if machine in step.times
            else None
        )

    machines = (*shop.machines[:place], *copies, *shop.machines[place:])
    return _with_steps(shop, change).with_fields(machines=machines) if copies else shop


def _without(machine: str, shop: Shop) -> Shop:
    for job in shop.jobs:
        for number, step in enumerate(job.steps, 1):
            if step.actual and step.actual.machine == machine:
                raise InputError(
                    f"{step_label(job, number)} has begun on {quoted(machine)}, so that machine must stay. "
                    "To plan the rest without it, give it a long downtime."
                )
            if list(step.times) == [machine]:
                raise InputError(
                    f"{step_label(job, number)} needs {quoted(machine)}. Keep at least one such machine."
                )
    changed = _with_steps(shop, lambda step: {"times": {m: t for m, t in step.times.items() if m != machine}})
    return changed.with_fields(machines=tuple(m for m in shop.machines if m.name != machine))
