"""Planning again at a later moment."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from pydantic import ValidationError

from msched.catalog.methods import BEST, Method
from msched.files.moments import moment_of
from msched.model.errors import BrokenRule, InputError
from msched.model.fields import Fields, explain
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import Schedule, in_time_order
from msched.model.ties import is_lower
from msched.problems import family_named
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.activities import StepKey
from msched.problems.shop.replanning.advancing import advanced, require_sound, with_fixed_blocks
from msched.problems.shop.replanning.holding import Holding
from msched.problems.shop.replanning.moved_steps import Move, moved_steps
from msched.problems.shop.replanning.news import News
from msched.problems.shop.replanning.old_order import OldOrder
from msched.problems.shop.replanning.replay import Replay
from msched.solvers.crew import usual_workers
from msched.solvers.run import Budget, CancelSignal, Run
from msched.studies.converting import shop_plan
from msched.studies.proofs import with_bound
from msched.studies.solving import check_run, require_problem, result_of, saved_plan

OLD_ORDER = "Old order"
SEARCH = Method(
    BEST,
    "New plan",
    "The best plan that it finds, and among equally good ones that which moves the fewest steps.",
    "replanning.search:steady_best",
    "quick",
)
_FALLEN_BACK = (
    "The old order cannot be followed, since a step would no longer fit between two stops with its set-up. "
    "The orders are taken by due date instead."
)
_TOO_FAR = (
    "A step that has begun ends past the limit of 1e15, so the plan cannot be carried on. Shorten that step."
)
_CHECK_SECONDS_PER_BLOCK = 4e-5


class Carried(NamedTuple):
    plan: Result
    notes: list[str]
    """What had to be assumed."""
    held: frozenset[StepKey] = frozenset()


class Revision(NamedTuple):
    before: Result
    carried: Result
    plan: Result
    moves: list[Move]
    notes: list[str]
    news: News


def replan(
    result: Result,
    at: float | str | datetime,
    *,
    down: Mapping[str, float] | None = None,
    progress: Sequence[Fields] = (),
    cancelled: Sequence[str] = (),
    add: Sequence[ShopJob | Fields] = (),
) -> Shop:
    """The shop at a later moment, as if the plan had been followed but for the corrections given.

    Every step that has begun is actual, and each machine's service counters and family are brought up to
    date. The scenario's saved plan carries on in the old order. `revise` looks for a better one.

    Args:
        result: The plan that was being followed. One of a paper's problem is taken as a shop.
        at: The moment: working time, or with a calendar a date and time.
        down: For each machine that has just broken down, the working time until it is back.
        progress: Steps that did not go as planned. Each has a `job`, a `state` ("done", "running",
            "not-begun", or "unfinished" for as planned unless that makes it done), and may have a `step` from 1,
            an `end` in the form of `at`, and a `machine`.
        cancelled: The names of orders that are no longer wanted.
        add: New orders, in the form of a shop's jobs.

    Raises:
        InputError: The moment is before the plan's own `now`, a name is unknown, or a report cannot be true.
    """
    result = shop_plan(result)
    shop = shop_of(result)
    if not isinstance(down or {}, Mapping):
        raise InputError("down takes a time for each machine, such as {'Mill 1': 3}.")
    reports = [
        {**report, "end": moment_of(report["end"], shop)}
        if isinstance(report, Mapping) and report.get("end")
        else report
        for report in progress
    ]
    news = news_of(
        at=moment_of(at, shop),
        down=[{"machine": machine, "duration": duration} for machine, duration in (down or {}).items()],
        progress=reports,
        cancelled=[cancelled] if isinstance(cancelled, str) else cancelled,
        added=add,
    )
    return with_plan(carried_on(result, news).plan)


def revise(
    problem: Problem,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    keep: float = 0,
    run_next: Sequence[tuple[str, int]] = (),
    cancel: CancelSignal | None = None,
    workers: int | None = None,
) -> Result:
    """A plan that is no worse than the scenario's saved one, and moves as few of its steps as it can.

    The objective comes first. A step counts as moved if it changes its machine, or its turn on it.

    Args:
        problem: A scenario with a saved plan, such as `replan` gives.
        time_limit: Seconds for the whole call; 2 by default.
        seed: The same input and seed give the same plan, unless the clock cut the run short.
        keep: The steps that are to start within this time from `now` keep their machine and their turn.
        run_next: Steps that go to the front of their machine's queue, each as a job's name and a step from 1.
            The plan is then no worse than the saved one with that change.
        cancel: A `threading.Event`. Setting it ends the run as the time limit would.
        workers: As in `solve`, for the part of the search that `best` does.

    Raises:
        InputError: The scenario has no saved plan, or another argument is wrong.
    """
    require_problem(problem)
    if (saved := saved_plan(problem)) is None:
        raise InputError("The scenario has no saved plan to revise. Get one from replan, or use solve.")
    if not all(isinstance(entry, tuple | list) and len(entry) == 2 for entry in run_next):
        raise InputError("run_next takes pairs of a job's name and a step, such as [('4101', 1)].")
    saved = shop_plan(saved)
    pins = [{"job": job, "step": step, "is_next": True} for job, step in run_next]
    news = news_of(at=shop_of(saved).now, keep=keep, pins=pins)
    seconds = SEARCH.default_seconds if time_limit is None else time_limit
    return revision(saved, news, seconds, seed, cancel, workers=workers).plan


def news_of(**fields: object) -> News:
    try:
        return News.model_validate(fields)
    except ValidationError as error:
        raise InputError(explain(error, fields)) from None


def shop_of(plan: Result) -> Shop:
    assert isinstance(plan.scenario, Shop)
    return plan.scenario


def with_plan(plan: Result) -> Shop:
    return shop_of(plan).with_fields(plan=SavedPlan.model_validate(plan.to_dict()))


def carried_on(result: Result, news: News) -> Carried:
    """The old order at the moment of the news, with the planner's wishes for single steps."""
    result = shop_plan(result)
    require_sound(shop_of(result), news)
    try:
        replay = Replay(shop_of(result), result.blocks, news)
        shop = advanced(shop_of(result), replay, news)
    except ValidationError:  # A plan's times may pass the limit on those of a scenario.
        raise InputError(_TOO_FAR) from None
    names = set(shop.job_names) - set(news.cancelled)
    ahead = [block for block in replay.ahead if block.job is None or block.job in names]
    notes = replay.assumptions.sentences()
    unmoved = (
        None if any(pin.is_next for pin in news.pins) else _if_it_fits(shop, with_fixed_blocks(shop, ahead))
    )
    if unmoved and not (news.cancelled or news.progress or news.pins):
        return Carried(unmoved, notes, frozenset(OldOrder(shop, ahead, news).held if news.keep else ()))
    order = OldOrder(shop, ahead, news)
    # Steps close up behind one that is cancelled or done early.
    plan = plan_of(shop, OLD_ORDER, order.blocks())
    if unmoved and is_lower(unmoved.objective, plan.objective) and not order.held:
        return Carried(unmoved, notes)
    return Carried(plan, notes + [_FALLEN_BACK] * order.has_fallen_back, frozenset(order.held))


def revision(
    result: Result,
    news: News,
    time_limit: float = 2.0,
    seed: int = 0,
    cancel: CancelSignal | None = None,
    *,
    workers: int | None = None,
) -> Revision:
    check_run(time_limit, seed, workers)
    family_named("shop").load(SEARCH)  # Compiling is not on the clock.
    budget = Budget(time_limit, cancel)
    before = shop_plan(result)
    carried = carried_on(before, news)
    plan = revised_plan(carried, before.blocks, Run(budget, seed, workers=workers or usual_workers()))
    moves = moved_steps(shop_of(plan), before.blocks, plan.blocks)
    return Revision(before, carried.plan, plan, moves, carried.notes, news)


def revised_plan(carried: Carried, old: Schedule, run: Run) -> Result:
    """Moves are counted from `old`."""
    shop, budget = shop_of(carried.plan), run.budget
    holding = Holding(shop, carried.plan.blocks, carried.held)
    search = family_named("shop").load(SEARCH)
    solution = search(
        holding.rest, replace(run, budget=share_for_search(budget, shop), starts=[holding.start, old])
    )
    found = plan_of(shop, BEST, holding.whole(solution.blocks))
    if not is_lower(found.objective, carried.plan.objective):
        found = replace(carried.plan, method=BEST)
    if holding.holds_any or solution.bound is None:  # Its bound is only for plans that hold those steps.
        return replace(found, seconds=budget.elapsed)
    return with_bound(replace(found, seconds=budget.elapsed, timed_out=not solution.proven), solution)


def share_for_search(budget: Budget, shop: Shop) -> Budget:
    """What is left once the result has been checked."""
    return budget.part(
        max(1 - _CHECK_SECONDS_PER_BLOCK * shop.block_count / max(budget.remaining, 1e-9), 0.1)
    )


def plan_of(shop: Shop, method: str, blocks: Schedule) -> Result:
    return result_of(shop, method, tuple(in_time_order(blocks)))


def _if_it_fits(shop: Shop, blocks: Schedule) -> Result | None:
    try:
        return plan_of(shop, OLD_ORDER, blocks)
    except BrokenRule:
        return None
