"""One run of one method."""

import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from msched.catalog.methods import BEST, LISTED, Method
from msched.catalog.parameters import find
from msched.model.errors import BrokenRule, InputError, ModelTooLarge
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.schedule import Block, in_time_order, makespan
from msched.model.text import quoted, tidy
from msched.problems import family_named
from msched.solvers.collector import collector_paused
from msched.solvers.crew import MOST_WORKERS, usual_workers
from msched.solvers.run import Budget, CancelSignal, Progress, Run
from msched.studies.proofs import with_bound

_CHECK_SECONDS_PER_BLOCK = 1e-5


def solve(
    problem: Problem,
    method: str = BEST,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    options: Mapping[str, Any] | None = None,
    start_from: Sequence[Result] = (),
    cancel: CancelSignal | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    workers: int | None = None,
    any_size: bool = False,
) -> Result:
    """Schedule the problem with one method, and check the schedule.

    Args:
        problem: From `load`, `from_dict`, `generate`, or a class such as `FlowShop`.
        method: "best", "listed" for the given order, or one of the problem's own, such as "on-time".
        time_limit: Seconds for the whole call: by default 2 for `best` and `on-time`, and 30 for the others.
        seed: The same input and seed give the same schedule, unless the clock cut the run short.
        options: The method's own settings, such as `{"generations": 200}`.
        start_from: Results of this or similar scenarios, for `best` and `on-time` to start from.
        cancel: A `threading.Event`. Setting it ends the run as the time limit would.
        on_progress: Called with the `seconds`, `objective` and `lower_bound` so far.
        workers: The threads for `best` on a shop: by default one for each core, up to four. Like the seed, it
            decides which plan is found. Every other method uses one.
        any_size: Builds a MIP however large it is. The limits on memory and on overrunning then no longer hold.

    Raises:
        InputError: An argument is wrong, or the method does not fit the scenario.
        NoScheduleFound: A MIP or CP-SAT ended without a schedule.
    """
    require_problem(problem)
    family = family_named(problem.problem)
    chosen = family.method(method)
    check_run(time_limit, seed, workers)
    settings = method_options(chosen, options or {})
    if obstacle := chosen.obstacle(problem):
        raise InputError(obstacle)
    if not any_size and (too_large := chosen.size_refusal(problem)):
        raise ModelTooLarge(too_large)
    solver = family.load(chosen)

    seconds = chosen.default_seconds if time_limit is None else time_limit
    reserve = _CHECK_SECONDS_PER_BLOCK * problem.block_count
    budget = Budget(max(seconds - reserve, seconds / 10), cancel, on_progress)
    starts = [start.blocks for start in start_from]
    solution = solver(problem, Run(budget, int(seed), settings, starts, int(workers or usual_workers())))
    plan = result_of(problem, method, tuple(in_time_order(solution.blocks)))
    if method == BEST and solution.grid and solution.grid.is_rough:
        plan = _no_worse_than_the_rules(plan, budget)
    timed_out = budget.ran_out and not solution.proven
    plan = replace(plan, method=method, seconds=budget.elapsed, timed_out=timed_out, details=solution.details)
    return with_bound(plan, solution)


def _no_worse_than_the_rules(plan: Result, budget: Budget) -> Result:
    """On a rough grid, the search cannot tell which of two plans is truly better."""
    problem, plans = plan.scenario, [plan]
    for rule in family_named(problem.problem).methods:
        if rule.name == LISTED or (rule.pace == "instant" and budget.remaining):
            with suppress(InputError):  # The rule does not fit the scenario.
                plans.append(solve(problem, rule.name, budget.remaining or 1e-6))
    return min(plans, key=lambda own: (own.objective, makespan(own.blocks)))


def saved_plan(problem: Problem) -> Result | None:
    """The plan stored in a scenario, checked and scored again; None if it holds none.

    A file cannot vouch for a proof, so the status is always "feasible".

    Args:
        problem: A scenario from `load` or `from_dict`.

    Raises:
        InputError: The plan breaks a rule of the scenario.
    """
    if problem.plan is None:
        return None
    blocks = tuple(saved.to_block() for saved in problem.plan.blocks)
    try:
        return result_of(problem, problem.plan.method, blocks, problem.plan.seconds)
    except BrokenRule as broken:
        raise InputError(f"The saved plan does not fit the scenario: {broken}. Solve it again.") from None


def result_of(problem: Problem, method: str, blocks: tuple[Block, ...], seconds: float = 0) -> Result:
    """A checked plan with no bound. Raises BrokenRule if it does not fit."""
    return Result(
        method=method,
        status="feasible",
        objective=_checked_objective(problem, blocks),
        lower_bound=None,
        seconds=seconds,
        blocks=blocks,
        scenario=problem,
    )


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"Expected a problem, got a {type(problem).__name__}. Use msched.load or from_dict.")


def check_run(time_limit: object, seed: object, workers: object = None) -> None:
    if time_limit is not None and not (
        isinstance(time_limit, numbers.Real) and 0 < float(time_limit) < math.inf
    ):
        raise InputError(f"The time limit is {quoted(time_limit)}; enter a number of seconds above 0.")
    if not isinstance(seed, numbers.Integral) or not 0 <= int(seed) < 2**63:
        raise InputError(f"The seed is {quoted(seed)}; enter a whole number of 0 or more, below 2^63.")
    if workers is not None and not (
        isinstance(workers, numbers.Integral) and 1 <= int(workers) <= MOST_WORKERS
    ):
        raise InputError(
            f"The number of workers is {quoted(workers)}; enter a whole number from 1 to {MOST_WORKERS}."
        )


def method_options(method: Method, given: Mapping[str, Any]) -> dict[str, Any]:
    checked = {name: find(method.options, name).checked(value) for name, value in given.items()}
    return {option.name: option.value for option in method.options} | checked


@collector_paused()
def _checked_objective(problem: Problem, blocks: tuple[Block, ...]) -> float:
    problem.check(blocks)
    if clock := problem.clock():
        # Refuses a plan past the calendar's reach.
        clock.end_at(max((block.end for block in blocks), default=0))
    return tidy(problem.evaluate(blocks))
