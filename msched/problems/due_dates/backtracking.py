"""A complete search over orders, which proves short lists."""

import numpy as np

from msched.problems.due_dates.sequencing import copy_into, time_order
from msched.problems.due_dates.timing import Jobs
from msched.solvers.kernels import kernel
from msched.solvers.ticks import Ints


@kernel
def _least_lateness(jobs: Jobs, order: Ints, placed: int) -> float:
    """What the jobs after order[:placed] cost at least, each as if it came next. O(n)."""
    done, cost = 0, 0.0
    for place in range(len(order)):
        job = order[place]
        if place < placed:
            done += jobs.times[job]
        else:
            cost += jobs.late[job] * max(done + jobs.times[job] - jobs.dues[job], 0)
    return cost


@kernel
def backtrack(
    jobs: Jobs, order: Ints, choices: Ints, best: Ints, cutoff: float, depth: int, steps: int
) -> int:
    """Go on with a depth-first search for an order under the cutoff, which it writes to `best`.

    choices[d] is the position that was swapped into position d, or d − 1 before the first. Returns the
    depth reached, which is −1 once every order is covered. O(n) a step.
    """
    count = len(order)
    keys, weights, ends = np.empty(2 * count + 2, np.int64), np.empty(2 * count + 2), order.copy()
    for _ in range(steps):
        if depth < 0:
            break
        other = choices[depth]
        if other >= depth:
            order[depth], order[other] = order[other], order[depth]
        choices[depth] = other = other + 1
        if other == count:
            choices[depth] = depth - 1
            depth -= 1
            continue
        order[depth], order[other] = order[other], order[depth]
        bound = time_order(jobs, order[: depth + 1], ends, keys, weights) + _least_lateness(
            jobs, order, depth + 1
        )
        if bound < cutoff and depth + 1 == count:
            cutoff = bound
            copy_into(order, best)
        elif bound < cutoff:
            depth += 1
    return depth
