"""The frame of every `on-time`: simple rules, the problem's `best`, and then annealing beside a proof."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple

from msched.model.problem import Problem
from msched.model.schedule import Schedule, start_order
from msched.model.text import tidy
from msched.solvers.kernels import Random, random_state
from msched.solvers.on_time.dues import Dues
from msched.solvers.on_time.rules import earliest_due, further_orders
from msched.solvers.on_time.standing import Score, Standing
from msched.solvers.restarts import Cooling, restarts
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import Floats
from msched.solvers.turns import Plan, Task, take_turns

PATIENCE = 80
"""Annealing ends after this many moves in vain for each job cubed, which only a short list gets to."""
PROOF_SHARE = 0.3
"""Of the time limit, as counted work."""
_FROZEN = 1e-9


class Heat(NamedTuple):
    """A move is taken with the chance exp(−rise in lateness / `lateness` − rise in cost / `cost`)."""

    lateness: float
    cost: float


class Search(ABC, Generic[Plan]):
    """What a problem adds to the frame. Its methods never change a plan that they are given."""

    problem: Problem
    dues: Dues
    unit: float
    """Turns a cost into the objective."""
    lengths: Floats
    """Each job's work, in ticks."""
    heat: Heat
    """About what a small move changes."""
    move_cost: float

    @abstractmethod
    def plans_in(self, order: Sequence[int]) -> list[Plan]:
        """Plans that take the jobs in this order, among them that of `listed`."""

    @abstractmethod
    def score(self, plan: Plan) -> Score: ...

    @abstractmethod
    def finish(self, plan: Plan) -> int:
        """When the plan's last job can end."""

    @abstractmethod
    def blocks(self, plan: Plan) -> Schedule: ...

    @abstractmethod
    def lateness_bound(self) -> float: ...

    @abstractmethod
    def anneal(self, plan: Plan, heat: Heat, moves: int, random: Random) -> Plan: ...

    @abstractmethod
    def prove(self, standing: Standing[Plan], run: Run) -> Task:
        """Settles the standing if it gets to its end. It does nothing on a list that is too long."""

    def noise(self, plan: Plan) -> float:
        """The lateness that rounding can account for, in plans of about this one's length."""
        return 2e-14 * self.finish(plan) * float(self.dues.weights.sum())

    def plans_like(self, blocks: Schedule) -> list[Plan]:
        """The blocks may be of a similar scenario."""
        return self.plans_in(start_order(blocks, self.problem.job_names))


def most_punctual(search: Search[Plan], best: Callable[[Run], Solution], run: Run) -> Solution:
    """`best` gives the bound on the objective, and the answer itself where the due dates are loose."""
    budget, standing = run.budget, _first_standing(search, run)
    tasks = [
        _improve(search, standing, run.seed),
        _limited(search.prove(standing, run), PROOF_SHARE * budget.seconds * 1e9),
    ]
    is_cut_short = False
    if not budget.spent():
        first = best(replace(run, budget=budget.part(0.2)))
        plans = _adopt(search, standing, first)
        if is_cut_short := not first.proven:
            take_turns(standing, budget.part(0.25), *tasks)
            if not budget.spent() and any(map(standing.is_as_punctual, plans)):
                starts = [first.blocks, search.blocks(standing.plan)]
                _adopt(search, standing, best(replace(run, budget=budget.part(0.85), starts=starts)))
    take_turns(standing, budget, *tasks)
    budget.ran_out |= is_cut_short
    return _solution(search, standing)


def _first_standing(search: Search[Plan], run: Run) -> Standing[Plan]:
    dues = search.dues
    by_due = search.plans_in(earliest_due(dues))
    standing = Standing(search.score, by_due[0], search.unit, search.noise(by_due[0]))
    for plan in (*by_due, *search.plans_in(range(len(dues.ticks)))):
        standing.offer(plan)
    standing.lateness_bound = search.lateness_bound()
    further = _further_plans(search, run, search.finish(by_due[0]))
    while not run.budget.spent() and (plans := next(further, None)):
        for plan in plans:
            standing.offer(plan)
    return standing


def _further_plans(search: Search[Plan], run: Run, finish: int) -> Iterator[list[Plan]]:
    yield from map(search.plans_like, run.starts)
    shares = search.lengths * (finish / max(float(search.lengths.sum()), 1))
    yield from map(search.plans_in, further_orders(search.dues, shares))


def _adopt(search: Search[Plan], standing: Standing[Plan], found: Solution) -> list[Plan]:
    plans = search.plans_like(found.blocks)
    for plan in plans:
        standing.offer(plan)
    standing.bound = max(standing.bound, (found.bound or 0.0) / search.unit)
    return plans


def _limited(task: Task, most_work: float) -> Task:
    """A short limit still leaves room for a tiny case's proof."""
    left = max(most_work, 2e8)
    while left > 0 and (cost := next(task, None)) is not None:
        left -= cost
        yield cost


def _improve(search: Search[Plan], standing: Standing[Plan], seed: int) -> Task:
    random, count = random_state(seed, 2), len(search.lengths)
    plan, in_vain = standing.plan, 0.0
    for cooling, heat in _runs(search.heat, count, standing):
        improvements = standing.improvements
        if not standing.is_as_punctual(plan):
            plan = standing.plan
        for share, moves in cooling.slices(search.move_cost):
            # Lateness cools faster, so that a run ends on a punctual plan.
            plan = search.anneal(plan, Heat(heat.lateness * share**1.5, heat.cost * share), moves, random)
            standing.offer(plan)
            yield moves * search.move_cost + 20_000
        in_vain = in_vain + cooling.moves if standing.improvements == improvements else 0
        if in_vain > PATIENCE * max(count, 24) ** 3:
            return


def _runs(heat: Heat, count: int, standing: Standing[Plan]) -> Iterator[tuple[Cooling, Heat]]:
    """A descent, and then pairs of runs: one in which lateness may rise, and one in which it may not."""
    strict = heat._replace(lateness=_FROZEN * heat.lateness)
    yield Cooling(0, 0.01, 0.001, 100 * count), strict
    for cooling in restarts(
        (1.0, 0.3, 3.0), cools_by=40, first_moves=200 * count, growth=1.4, most_growths=14
    ):
        ignores_cost = cooling.number % 2 == 0 and not standing.has_least_lateness
        yield cooling, heat._replace(cost=1e3 * heat.cost) if ignores_cost else heat
        yield cooling._replace(hot=cooling.hot / 3, moves=cooling.moves / 3), strict


def _solution(search: Search[Plan], standing: Standing[Plan]) -> Solution:
    blocks = search.blocks(standing.plan)
    dues = search.dues
    lateness, bound = tidy(dues.lateness_of(blocks)), tidy(dues.bound_in_time(standing.lateness_bound))
    is_least = standing.has_least_lateness and not dues.grid.is_rough
    details = {"lateness": lateness, "lateness_bound": lateness if is_least else min(bound, lateness)}
    return Solution(blocks, standing.bound * standing.unit, standing.has_least_cost, details, dues.grid)
