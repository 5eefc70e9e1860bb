"""`best`, which here proves nothing."""

from msched.problems.toy_shop.heuristics import in_order
from msched.problems.toy_shop.problem import ToyShop

from msched.solvers.run import Run, Solution


def best(problem: ToyShop, run: Run) -> Solution:
    return Solution(in_order(problem, sorted(problem.jobs, key=lambda job: (job.due is None, job.due))))
