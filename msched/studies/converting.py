"""One of the five papers' problems as a shop."""

from typing import Any

from msched.model.errors import InputError
from msched.model.maintenance import MaintenanceRange
from msched.model.problem import Problem
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import exact
from msched.problems.due_dates.problem import DueDates
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.shop.machines import Service, ShopMachine
from msched.problems.shop.problem import Shop
from msched.studies.solving import require_problem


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
