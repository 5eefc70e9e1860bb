"""A plan of a paper's problem that a planner changes by hand, machine by machine.

Beside `listed`, a problem may have `timings(problem, blocks)`: plans in which each machine runs its jobs in
the order of the blocks, the cheapest first. Without it, the jobs are put in that order and run as listed.
"""

import importlib
from collections.abc import Sequence
from operator import attrgetter

from msched.catalog.methods import LISTED
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.schedule import Block, Schedule, in_time_order, runs_of, start_order, work
from msched.model.ties import is_tie
from msched.problems import family_named
from msched.studies.own_order import OWN_ORDER, QueuedStep, Rearranged
from msched.studies.solving import result_of, solve

PUNCTUAL_ORDER = "Own order, due dates first"
EVERY_MACHINE = ""
"""Stands for all the machines of a line at once. No machine has this name."""


class OwnQueues:
    def __init__(self, problem: Problem, blocks: Schedule, dues_first: bool = False) -> None:
        """The blocks may be of a similar scenario. With `dues_first`, timing puts lateness before cost."""
        self._problem, self._dues_first = problem, dues_first
        self._runs: dict[str, dict[str, Block]] = {name: {} for name in problem.machine_names}
        for job, block in runs_of(in_time_order(blocks)):
            self._runs.setdefault(block.machine, {}).setdefault(job, block)

    def queue(self, machine: str) -> list[QueuedStep]:
        return [QueuedStep(job, 1, machine) for job in self._jobs_on(machine)]

    def choices(self, machine: str) -> list[list[str]]:
        """The machines that can do each step of that queue."""
        steps = {order.name: order.steps for order in self._problem.orders().orders}
        return [
            next((list(step.times) for step in steps[job] if machine in step.times), [machine])
            for job in self._jobs_on(machine)
        ]

    def plan(self) -> Result:
        places = [
            work(job, place, place + 1, machine)
            for machine, runs in self._runs.items()
            for place, job in enumerate(runs)
        ]
        timings = [tuple(in_time_order(blocks)) for blocks in _timings(self._problem, places)]
        if self._dues_first and len(timings) > 1:
            return _most_punctual([result_of(self._problem, PUNCTUAL_ORDER, blocks) for blocks in timings])
        return result_of(self._problem, OWN_ORDER, timings[0])

    def rearranged(self, machine: str, positions: Sequence[int], machines: Sequence[str]) -> Rearranged:
        """`positions` lists the places of the machine's queue in their new order; `machines` has one for each place."""
        jobs = self._jobs_on(machine)
        if machine == EVERY_MACHINE:
            self._reorder_everywhere([jobs[old] for new, old in enumerate(positions) if new != old])
            return Rearranged(self.plan(), [])
        runs = self._runs[machine]
        self._runs[machine] = {jobs[at]: runs[jobs[at]] for at in positions if machines[at] == machine}
        for job, other in zip(jobs, machines, strict=True):
            if other != machine:  # It joins the other queue at the time at which it started.
                joined = sorted([*self._runs[other].values(), runs[job]], key=attrgetter("start"))
                self._runs[other] = dict(runs_of(joined))
        return Rearranged(self.plan(), [])

    def _reorder_everywhere(self, moved: list[str]) -> None:
        """These jobs share out their places anew, so that passing among the others is kept."""
        is_moved = set(moved)
        for machine, runs in self._runs.items():
            visitors = (job for job in moved if job in runs)
            order = [next(visitors) if job in is_moved else job for job in runs]
            self._runs[machine] = {job: runs[job] for job in order}

    def _jobs_on(self, machine: str) -> list[str]:
        if machine != EVERY_MACHINE:
            return list(self._runs[machine])
        return _merged([list(runs) for runs in self._runs.values()])


def has_routes(problem: Problem) -> bool:
    return any(len(order.steps) > 1 for order in problem.orders().orders)


def _merged(queues: list[list[str]]) -> list[str]:
    """The first machine's order. A job that skips it comes before the job that it leads on a later one."""
    merged: list[str] = []
    for queue in queues:
        known, joining = set(merged), list[str]()
        leaders: dict[str, list[str]] = {}
        for job in queue:
            if job in known:
                leaders[job], joining = joining, []
            else:
                joining.append(job)
        merged = [each for job in merged for each in (*leaders.get(job, ()), job)] + joining
    return merged


def _timings(problem: Problem, blocks: Schedule) -> list[Schedule]:
    family = family_named(problem.problem)
    module = importlib.import_module(family.module_of(family.method(LISTED)))
    if hasattr(module, "timings"):
        return list(module.timings(problem, blocks))
    jobs = tuple(problem.jobs[job] for job in start_order(blocks, problem.job_names))
    return [solve(problem.with_fields(jobs=jobs), LISTED).blocks]


def _most_punctual(plans: list[Result]) -> Result:
    """Among equals, the first."""
    amounts = list(map(_lateness, plans))
    return next(plan for plan, amount in zip(plans, amounts, strict=True) if is_tie(amount, min(amounts)))


def _lateness(plan: Result) -> float:
    ends, total = plan.scenario.job_ends(plan.blocks), 0.0
    for order in plan.scenario.orders().orders:
        if order.due is not None:
            total += order.weight_when_late * max(ends.get(order.name, 0) - order.due, 0)
    return total
