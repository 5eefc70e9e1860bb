"""Plans from an order of the jobs."""

from collections.abc import Iterable

from msched.problems.toy_shop.problem import ToyJob, ToyShop

from msched.model.schedule import Block, StepBlock
from msched.solvers.run import Run, Solution


def in_order(problem: ToyShop, jobs: Iterable[ToyJob]) -> list[Block]:
    blocks = [Block("downtime", None, problem.stations[0], 0, 1)]
    free = dict.fromkeys(problem.stations, 0.0) | {problem.stations[0]: 1}
    for job in jobs:
        now = 0.0
        for step, (machine, time) in enumerate(job.route, 1):
            now = max(now, free[machine])
            for kind, length in (("setup", problem.changeover), ("job", time)):
                if length:
                    blocks.append(StepBlock(kind, job.name, machine, now, now + length, step))
                    now = free[machine] = now + length
    return blocks


def listed(problem: ToyShop, run: Run) -> Solution:
    return Solution(in_order(problem, problem.jobs))
