"""`best`: a search from the better of the two rules, bounds and CP-SAT for the proof, and then the ties."""

import itertools
import math
from dataclasses import replace
from operator import attrgetter

from msched.model.errors import BrokenRule
from msched.model.schedule import Schedule
from msched.model.ties import is_lower
from msched.problems.shop import cp
from msched.problems.shop.arranging import arrangement_of
from msched.problems.shop.blocks import blocks_of
from msched.problems.shop.bounds.relaxation import Relaxation
from msched.problems.shop.cp_model import ShopModel
from msched.problems.shop.heuristics import by_due_date, in_listed_order
from msched.problems.shop.improving import Improver
from msched.problems.shop.problem import Shop
from msched.problems.shop.searching import Found, Searching
from msched.problems.shop.tabu.search import is_job_shop
from msched.problems.shop.timetable import Builder, Timetable, timed
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.collector import collector_paused
from msched.solvers.crew import Crew
from msched.solvers.run import Run, Solution
from msched.solvers.turns import Incumbent, Task, take_turns

MOST_TASKS_TO_PROVE = 150
MOST_VARIABLES_TO_PROVE = 6000
_FINISHING = 0.5
"""Timing the final plan and making its blocks takes about this share of the time that setting up took."""


def best(problem: Shop, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    if problem.plan and problem.now:  # A replanned shop is never given a worse plan than it follows.
        run = replace(run, starts=[*run.starts, [block.to_block() for block in problem.plan.blocks]])
    if not shop.floor.tasks:
        blocks = blocks_of(shop, Builder(shop).timetable())
        return Solution(blocks, problem.evaluate(blocks), proven=True)
    with Crew(run.workers) as crew:
        with collector_paused():
            searching = Searching(shop, by_due_date(shop).arrangement, crew, run)
            improver, relaxation = searching.improver, Relaxation(shop)
            improver.offer(in_listed_order(shop).arrangement)
            given = [improver.offer(arrangement_of(shop, start)) for start in run.starts]
        run.budget.hold_back(_FINISHING * run.budget.elapsed)
        incumbent = Incumbent[Found](
            attrgetter("objective"), Found(improver.objective), shop.unit, shop.has_whole_costs
        )
        incumbent.raise_bound(relaxation.bound)
        take_turns(
            incumbent,
            run.budget,
            searching.tighten(incumbent, relaxation),
            searching.improve(incumbent, any(given)),
            _prove(shop, relaxation, improver, incumbent, run),
        )
        searching.gather()
        if incumbent.proven:
            for _ in improver.break_ties():
                if run.budget.spent():
                    break
    table = _final_plan(shop, relaxation, improver, incumbent, run)
    return incumbent.solution(_better_of(problem, blocks_of(shop, table), run), shop.grid)


def _prove(
    shop: ShopInTicks, relaxation: Relaxation, improver: Improver, incumbent: Incumbent[Found], run: Run
) -> Task:
    """Ask CP-SAT for a better plan, with growing effort. The larger the shop, the rarer its turns."""
    tasks = len(shop.floor.tasks)
    if tasks > MOST_TASKS_TO_PROVE:
        return
    comes_sooner = is_job_shop(shop)  # There the search soon has the optimum, and CP-SAT is at its best.
    yield min(6e4 * tasks**3, 2e4 * tasks**2 if comes_sooner else math.inf)
    for attempt in itertools.count():
        at_most, effort = incumbent.value, 0.03 * 3 ** min(attempt, 15)
        model = ShopModel(shop, relaxation, at_most)
        if model.size > MOST_VARIABLES_TO_PROVE:
            return
        table, bound = cp.search(shop, model, at_most, run.budget, run.seed + attempt, effort)
        if table is not None:
            improver.offer(table.arrangement(shop))
            incumbent.offer(Found(table.score(shop).objective, table))
        if at_most < math.inf:
            incumbent.raise_bound(bound)
        elif bound == math.inf:
            run.budget.ran_out = True  # No order of the steps fits.
        yield 1e9 * effort * min(max(1.0, tasks / 10) ** 2, 3 if comes_sooner else math.inf)


def _final_plan(
    shop: ShopInTicks, relaxation: Relaxation, improver: Improver, incumbent: Incumbent[Found], run: Run
) -> Timetable:
    """Only CP-SAT finds a plan that holds a step back on purpose, so it breaks that plan's ties too."""
    table = incumbent.plan.table
    if table is None or improver.objective <= incumbent.value:
        return timed(shop, improver.arrangement()).timetable()
    tidier = cp.tidiest(shop, ShopModel(shop, relaxation, incumbent.value), incumbent.value, run.budget, 0.05)
    return min([table, tidier or table], key=lambda plan: plan.score(shop))


def _better_of(problem: Shop, blocks: Schedule, run: Run) -> Schedule:
    """A plan that was handed in may fit as it is, and yet lose something when it is timed again."""
    for start in run.starts:
        if is_lower(problem.evaluate(start), problem.evaluate(blocks)):
            try:
                problem.check(start)
            except BrokenRule:
                continue
            blocks = start
    return blocks
