"""When can we deliver this?"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from msched.catalog.methods import BEST, LISTED
from msched.model.dates import date_text_of
from msched.model.errors import BrokenRule, InputError
from msched.model.fields import Fields
from msched.model.result import Result
from msched.model.schedule import Schedule
from msched.model.text import plain, quoted, tidy
from msched.model.ties import is_lower
from msched.problems import family_named
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.objectives import is_late
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.activities import StepKey, activities_of
from msched.problems.shop.replanning.harm import limited, past_their_limits
from msched.problems.shop.replanning.holding import Holding, with_all_before
from msched.problems.shop.replanning.news import News, Pin
from msched.problems.shop.replanning.old_order import OldOrder
from msched.solvers.crew import usual_workers
from msched.solvers.run import Budget, CancelSignal, Run
from msched.studies.converting import shop_plan
from msched.studies.replanning import (
    SEARCH,
    carried_on,
    news_of,
    plan_of,
    share_for_search,
    shop_of,
)
from msched.studies.solving import check_run, solve

_HARMLESS_SHARE = 0.65


@dataclass(frozen=True)
class Promise:
    """Two ways to fit an enquiry in. Each plan's scenario has the enquiry's orders after the others.

    Attributes:
        plan: The earliest that was found which makes no other order late, or later than it already is.
        first: The plan in which the enquiry goes first.
        rows: For each order of the enquiry: `job`, its `end` in `plan` and its `first_end` in `first`. With a
            calendar, `end_at` and `first_end_at` are their dates.
        payers: For each order that `first` makes late or later: `job`, `end_before`, `end` and `late_by`.
        is_earliest: Whether it is proven that no harmless plan finishes the enquiry sooner, with the held steps
            where they are.
        moved_back: For each order that ends later in `plan` than it did, the furthest first: `job`, `end_before`,
            `end` and the difference `by`. With a calendar, `end_before_at` and `end_at` are their dates.
        first_moved_back: The same for `first`. The payers are among them.
        held_steps: How many steps stay ahead of the enquiry in both plans, for `keep` and `run_next`.
    """

    plan: Result = field(repr=False)
    first: Result = field(repr=False)
    rows: list[dict[str, Any]]
    payers: list[dict[str, Any]]
    is_earliest: bool
    moved_back: list[dict[str, Any]]
    first_moved_back: list[dict[str, Any]]
    held_steps: int


def promise(
    result: Result,
    add: Sequence[ShopJob | Fields],
    time_limit: float = 2.0,
    seed: int = 0,
    *,
    keep: float = 0,
    run_next: Sequence[tuple[str, int]] = (),
    cancel: CancelSignal | None = None,
    workers: int | None = None,
) -> Promise:
    """When an enquiry can be finished, with and without harm to the orders of a plan.

    An order may move back as far as its due date, and without limit if it has none. An enquiry of several
    orders gets the least sum of their ends.

    Args:
        result: The plan that is being followed, from its scenario's `now` on. Use `replan` for a later moment.
        add: The enquiry's orders, in the form of a shop's jobs.
        time_limit: Seconds for the whole call.
        seed: The same input and seed give the same answer, unless the clock cut the run short.
        keep: The steps that are to start within this time from `now` keep their machine and their turn.
        run_next: Steps that go to the front of their machine's queue, each as a job's name and a step from 1.
            Harm is then measured from the plan with that change.
        cancel: A `threading.Event`. Setting it ends the run as the time limit would.
        workers: As in `solve`, for the part of the search that `best` does.

    Raises:
        InputError: The enquiry is empty, repeats an order's name, or cannot be made in this shop.
    """
    if not all(isinstance(entry, tuple | list) and len(entry) == 2 for entry in run_next):
        raise InputError("run_next takes pairs of a job's name and a step, such as [('4101', 1)].")
    before, held = shop_plan(result), frozenset[StepKey]()
    pins = [{"job": job, "step": step, "is_next": True} for job, step in run_next]
    wishes = news_of(at=shop_of(before).now, keep=keep, pins=pins)
    if wishes.keep or wishes.pins:
        before, _, held = carried_on(before, wishes)
    return promise_behind(before, held, add, time_limit, seed, cancel=cancel, workers=workers)


def promise_behind(
    result: Result,
    held: Collection[StepKey],
    add: Sequence[ShopJob | Fields],
    time_limit: float = 2.0,
    seed: int = 0,
    *,
    cancel: CancelSignal | None = None,
    workers: int | None = None,
) -> Promise:
    """`promise`, for a plan that already follows the planner's wishes. `held` is as `carried_on` gave it."""
    before = shop_plan(result)
    check_run(time_limit, seed, workers)
    family_named("shop").load(SEARCH)  # Compiling is not on the clock.
    from msched.problems.shop.replanning.fitting_in import fit_in
    from msched.problems.shop.replanning.making_way import make_way

    budget, workers = Budget(time_limit, cancel), workers or usual_workers()
    news = _enquiry(shop_of(before), add)
    new, old_ends = [job.name for job in news.added], before.scenario.job_ends(before.blocks)
    last = carried_on(before, news).plan
    shop = shop_of(last)
    held = with_all_before(shop_of(before), before.blocks, held)
    is_retimed = not held and not past_their_limits(limited(shop, old_ends), last.blocks)
    holding = Holding(shop, last.blocks if is_retimed else _behind_all(shop, before.blocks), held)
    limits = limited(holding.rest, old_ends)
    front = _in_front(holding, before.blocks, news)
    share = share_for_search(budget.part(_HARMLESS_SHARE), shop)
    fit = fit_in(limits, new, Run(share, seed, starts=[before.blocks, holding.start, front], workers=workers))
    plan = first = plan_of(shop, BEST, holding.whole(fit.blocks))
    if is_lower(_total_end(limits, front, new), _total_end(limits, fit.blocks, new)):
        run = Run(share_for_search(budget, shop), seed, starts=[before.blocks, front], workers=workers)
        first = plan_of(shop, BEST, holding.whole(make_way(limits, new, run)))
    harmed = past_their_limits(limits, first.blocks)
    plan = plan if harmed else first
    return Promise(
        plan,
        first,
        _rows(plan, first, new),
        _payers(first, harmed, old_ends),
        fit.is_earliest,
        _moved_back(plan, old_ends),
        _moved_back(first, old_ends),
        len(held),
    )


def accepted(answer: Promise, goes_first: bool) -> Result:
    """An order is due when it was promised, unless the customer asked for a later date."""
    plan = answer.first if goes_first else answer.plan
    shop, ends = shop_of(plan), plan.scenario.job_ends(plan.blocks)
    new = {row["job"] for row in answer.rows}
    jobs = (
        _due_by(shop, job, ends[job.name])
        if job.name in new and (job.due is None or job.due < ends[job.name])
        else job
        for job in shop.jobs
    )
    return plan_of(shop.with_fields(jobs=tuple(jobs)).checked(), BEST, plan.blocks)


def _due_by(shop: Shop, job: ShopJob, end: float) -> ShopJob:
    if (clock := shop.clock()) is None:
        return job.with_fields(due=tidy(end), due_at=None)
    moment = clock.end_at(end)
    if moment.second or is_lower(clock.working_time(moment), end):
        moment = clock.start_at(end).replace(second=0) + timedelta(minutes=1)
    return job.with_fields(due_at=date_text_of(moment))


def _enquiry(shop: Shop, add: Sequence[ShopJob | Fields]) -> News:
    news = news_of(at=shop.now, added=add)
    if not news.added:
        raise InputError("The enquiry is empty. Add at least one order.")
    for job in news.added:
        if job.steps[0].actual:
            raise InputError(
                f"Order {quoted(job.name)} has begun, so it is no enquiry. Add it when you replan."
            )
    return news


def _in_front(holding: Holding, old: Schedule, news: News) -> Schedule:
    """The plan of the rest in which the enquiry leads every queue, if one fits."""
    pins = tuple(Pin(job=job.name, step=len(job.steps), is_next=True) for job in news.added)
    ahead = [block for own in activities_of(holding.rest, old) for block in own.blocks]
    order = OldOrder(holding.rest, ahead, news.with_fields(pins=pins))
    blocks = order.blocks()
    try:
        return plan_of(holding.rest, BEST, blocks).blocks
    except BrokenRule:
        if not order.has_fallen_back:
            raise
        return holding.start


def _behind_all(shop: Shop, old: Schedule) -> Schedule:
    """For a plan that loses by being timed again, such as one that holds a step back on purpose."""
    holding = Holding(shop, old, {activity.step for activity in activities_of(shop, old) if activity.step})
    return holding.whole(solve(holding.rest, LISTED).blocks)


def _total_end(shop: Shop, blocks: Schedule, names: Sequence[str]) -> float:
    ends = shop.job_ends(blocks)
    return math.fsum(ends[name] for name in names)


def _rows(plan: Result, first: Result, new: Sequence[str]) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = [{"job": name} for name in new]
    for key, own in (("end", plan), ("first_end", first)):
        ends, clock = own.scenario.job_ends(own.blocks), own.scenario.clock()
        for row in rows:
            row[key] = plain(tidy(ends[row["job"]]))
            if clock:
                row[f"{key}_at"] = clock.end_at(row[key]).isoformat()
    return rows


def _moved_back(plan: Result, old_ends: dict[str, float]) -> list[dict[str, Any]]:
    ends, clock = plan.scenario.job_ends(plan.blocks), plan.scenario.clock()
    rows: list[dict[str, Any]] = []
    for name, old_end in old_ends.items():
        if is_late(ends[name], old_end):
            times = {"end_before": plain(tidy(old_end)), "end": plain(tidy(ends[name]))}
            dates = {f"{key}_at": clock.end_at(time).isoformat() for key, time in times.items() if clock}
            rows.append({"job": name, **times, "by": plain(round(ends[name] - old_end, 9)), **dates})
    return sorted(rows, key=lambda row: -row["by"])


def _payers(first: Result, names: Sequence[str], old_ends: dict[str, float]) -> list[dict[str, Any]]:
    ends, dues = (
        first.scenario.job_ends(first.blocks),
        {job.name: job.due or 0 for job in first.scenario.jobs},
    )
    rows: list[dict[str, Any]] = [
        {
            "job": name,
            "end_before": plain(tidy(old_ends[name])),
            "end": plain(tidy(ends[name])),
            "late_by": plain(round(ends[name] - dues[name], 9)),
        }
        for name in names
    ]
    return sorted(rows, key=lambda row: -row["late_by"])
