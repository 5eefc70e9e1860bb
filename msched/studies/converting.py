"""One of the five papers' problems as a shop, and its plan as that shop's."""

from collections.abc import Iterator
from typing import Any

from msched.model.errors import BrokenRule, InputError
from msched.model.maintenance import MaintenanceRange
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.schedule import SINGLE_MACHINE, Block, Schedule, StepBlock
from msched.model.text import exact
from msched.problems.due_dates.problem import DueDates
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.shop.machines import Service, ShopMachine
from msched.problems.shop.problem import Shop
from msched.studies.own_order import OwnOrder
from msched.studies.solving import require_problem, result_of


def to_shop(problem: Problem) -> Shop:
    """The same jobs and rules as a shop, which can then take routes, set-ups and release dates.

    The optimum stays the same, but for three cases. A mean flow time becomes the sum. `due-dates` keeps only
    its late costs, as the jobs' weights. A job of no length takes no turn on a machine.

    Args:
        problem: Any scenario. A shop is given back as it is.

    Raises:
        InputError: The argument is no problem.
    """
    require_problem(problem)
    if isinstance(problem, Shop):
        return problem
    objective, machines = _rules_of(problem)
    return Shop.draft(
        problem.orders(), calendar=problem.calendar, objective=objective, machines=machines
    ).checked()


def shop_plan(result: Result) -> Result:
    """The same plan as one of `to_shop(result.scenario)`. A shop's result is given back as it is."""
    if not isinstance(result, Result):
        raise InputError(
            f"Expected a result, got a {type(result).__name__}. Use msched.solve or msched.saved_plan."
        )
    if isinstance(result.scenario, Shop):
        return result
    shop = to_shop(result.scenario)
    blocks = tuple(_as_steps(shop, result.blocks))
    try:
        return result_of(shop, result.method, blocks, result.seconds)
    except BrokenRule:  # The two checks allow for rounding in slightly different ways.
        return result_of(shop, result.method, OwnOrder(shop, blocks).plan().blocks, result.seconds)


def _as_steps(shop: Shop, blocks: Schedule) -> Iterator[Block]:
    """No job of the five problems visits a machine twice, so the machine tells the step."""
    steps = {
        (job.name, machine): number
        for job in shop.jobs
        for number, step in enumerate(job.steps, 1)
        for machine, time in step.times.items()
        if time
    }
    serviced = {machine.name for machine in shop.machines if machine.maintenance}
    for block in blocks:
        if block.job is None:
            yield block if block.machine in serviced else block._replace(kind="downtime")
        elif number := steps.get((block.job, block.machine)):
            yield StepBlock("job", block.job, block.machine, block.start, block.end, number)


def _rules_of(problem: Problem) -> tuple[str | None, tuple[ShopMachine, ...]]:
    match problem:
        case FlexiblePeriodic(maintenance=window):
            return "flow-time", (_on_the_clock(**dict(window)),)
        case FixedPeriodic(maintenance=rule):
            period = float(exact(rule.interval + rule.duration))
            times = {"earliest_start": rule.interval, "latest_finish": period, "duration": rule.duration}
            return "makespan", (_on_the_clock(**times, max_jobs=rule.max_jobs),)
        case MaintenanceWindow():
            return "flow-time", tuple(
                ShopMachine(
                    name=machine.name,
                    resumable=problem.resumable,
                    maintenance=_once(machine.maintenance),
                )
                for machine in problem.machines
            )
        case FlowShop():
            return "makespan", tuple(ShopMachine(**dict(m)) for m in problem.machines)
        case DueDates():
            return "lateness", (ShopMachine(name=SINGLE_MACHINE),)
    raise InputError(f"{problem.problem} has rules that cannot be carried over to a shop.")


def _once(window: MaintenanceRange | None) -> Service | None:
    return Service(kind="once", **dict(window)) if window else None


def _on_the_clock(**keys: Any) -> ShopMachine:
    return ShopMachine(name=SINGLE_MACHINE, maintenance=Service(kind="clock", **keys))
