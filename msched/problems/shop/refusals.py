"""Refusing a shop that allows no plan, with the job, step or machine that is in the way."""

from collections import Counter
from typing import TYPE_CHECKING

from msched.model.maintenance import exceeds
from msched.model.text import exact, listing, quoted, tidy
from msched.problems.shop import limits
from msched.problems.shop.jobs import ShopJob, ShopStep
from msched.problems.shop.machines import ShopMachine
from msched.problems.shop.setups import LeastSetups

if TYPE_CHECKING:
    from msched.problems.shop.problem import Shop


def step_label(job: ShopJob, number: int) -> str:
    name = job.steps[number - 1].name
    return f"Job {quoted(job.name)}, step {number}" + (f" ({quoted(name)})" if name else "")


def refuse_the_impossible(shop: "Shop") -> None:
    machines = {machine.name: machine for machine in shop.machines}
    for job in shop.jobs:
        _refuse_unknown_machines(job, machines)
        _refuse_late_facts(job)
    first_free = shop.first_free()
    for machine in shop.machines:
        _refuse_hours_too_short(shop, machine, first_free[machine.name])
    if any(machine.maintenance for machine in shop.machines):
        _refuse_steps_too_long(shop, machines)


def can_fit(machine: ShopMachine, setup: float, time: float) -> bool:
    rule = machine.maintenance
    if rule is None or not time:
        return True
    if machine.resumable:
        return rule.longest_work > 0 and rule.longest_run > 0
    too_long = rule.kind == "clock" and exceeds(setup + time + rule.duration, rule.latest_finish)
    return not too_long and not exceeds(time, rule.longest_run)


def misfit(machine: ShopMachine, setup: float, time: float) -> str:
    """Why a step does not fit a machine with maintenance, and what to change."""
    rule, name = machine.maintenance, quoted(machine.name)
    assert rule is not None
    if rule.kind == "running":
        fault = (
            f"runs for {exact(time)} on {name}, which runs at most {exact(rule.longest_run)} between stops"
        )
        remedy = f"Raise its running limit to {exact(time)}"
    else:
        with_setup = " with its set-up" if setup else ""
        fault = (
            f"takes {exact(tidy(setup + time))}{with_setup} on {name}, where at most "
            f"{exact(tidy(rule.longest_work))} fits between stops"
        )
        remedy = f"Raise its latest finish v to {exact(tidy(setup + time + rule.duration))}"
    if machine.resumable:
        return f"{fault}. Allow some time between its stops."
    return f"{fault}. {remedy}, split the step, or let work on that machine pause (resumable)."


def _refuse_unknown_machines(job: ShopJob, machines: dict[str, ShopMachine]) -> None:
    for number, step in enumerate(job.steps, 1):
        for name in (*step.times, step.actual.machine) if step.actual else step.times:
            if name not in machines:
                raise ValueError(
                    f"{step_label(job, number)} names the unknown machine {quoted(name)}. Add it to the "
                    f"machines, or use {listing([quoted(known) for known in machines], 'or')}."
                )


def _refuse_late_facts(job: ShopJob) -> None:
    for number in range(1, len(job.steps)):
        if job.steps[number].actual and not job.steps[number - 1].actual:
            raise ValueError(
                f"{step_label(job, number + 1)} is actual, but step {number} before it is not. Give step "
                f"{number} its actual machine, start and end, or remove them from step {number + 1}."
            )


def _refuse_hours_too_short(shop: "Shop", machine: ShopMachine, first_free: float) -> None:
    hours, rule, name = shop.hours_of(machine), machine.maintenance, quoted(machine.name)
    if hours is None:
        return
    if not hours.per_week:
        raise ValueError(
            f"Machine {name} never works, since its own shifts lie outside the calendar's. "
            "Change its shifts, or add them to the calendar."
        )
    if rule is None or rule.kind != "once":
        return
    opens, closes = hours.worked(rule.earliest_start), hours.worked(rule.latest_finish)
    is_overdue = closes - rule.duration < hours.worked(first_free) and rule.earliest_start <= first_free
    if opens + rule.duration > closes * (1 + 1e-12) and not is_overdue:
        raise ValueError(
            f"Machine {name} works only {exact(round(closes - opens, 9))} inside its maintenance window, and the "
            f"stop takes {exact(rule.duration)}. Widen the window, or move it into the machine's shifts."
        )


def _refuse_steps_too_long(shop: "Shop", machines: dict[str, ShopMachine]) -> None:
    least_setups = LeastSetups(shop.jobs, shop.machines)
    pauses = Counter[str]()
    for job in shop.jobs:
        for number, step in enumerate(job.steps, 1):
            if step.actual:
                continue
            _count_pauses(step, machines, pauses)
            options = [(machines[name], time) for name, time in step.times.items()]
            if any(not time or not machine.maintenance for machine, time in options):
                continue
            family = job.family_of(step)
            least = [(m, least_setups.of(m.name, family, step.setup), time) for m, time in options]
            if not any(can_fit(*option) for option in least):
                others = " It fits none of its other machines either." if len(options) > 1 else ""
                raise ValueError(f"{step_label(job, number)} {misfit(*least[0])}{others}")
    for name, _ in pauses.most_common(1):
        limits.check_stops(pauses.total(), quoted(name))


def _count_pauses(step: ShopStep, machines: dict[str, ShopMachine], pauses: Counter[str]) -> None:
    for name, time in step.times.items():
        rule = machines[name].maintenance
        if rule and machines[name].resumable and can_fit(machines[name], 0, time) and time:
            needed = max((step.setup + time) / rule.longest_work, time / rule.longest_run)
            pauses[name] += int(min(needed, limits.MAX_STOPS + 1))
