"""Kernels over orders of jobs on the true times: their cost, annealing, and a complete search."""

import numpy as np

from msched.core.kernels import Random, below, kernel, tolerance, uniform
from msched.core.ticks import Floats, Ints
from msched.problems.due_dates.timing import Jobs


@kernel
def time_order(jobs: Jobs, order: Ints, ends: Ints, keys: Ints, weights: Floats) -> float:
    """The least cost of an order, with its completion times by position. O(n log n) for most orders.

    As a function of the idle time so far, the cost is convex and piecewise linear. `keys` and `weights`
    hold its breakpoints and slope changes in ascending order, in the middle of arrays of length 2n + 2.
    """
    times, dues, early, late = jobs
    low = high = len(order) + 1
    done = 0
    for place in range(len(order)):
        job = order[place]
        done += times[job]
        key = dues[job] - done
        excess = late[job]
        if key > 0:
            # Jobs of one due date arrive in descending order of key, so most go to one end or the other.
            if low == high or key >= keys[(low + high) // 2]:
                at, high = high, high + 1
                while at > low and keys[at - 1] > key:
                    keys[at], weights[at], at = keys[at - 1], weights[at - 1], at - 1
            else:
                at = low = low - 1
                while keys[at + 1] < key:
                    keys[at], weights[at], at = keys[at + 1], weights[at + 1], at + 1
            keys[at], weights[at] = key, early[job] + late[job]
        while high > low and weights[high - 1] <= excess:
            excess, high = excess - weights[high - 1], high - 1
        ends[place] = 0
        if high > low:
            weights[high - 1] -= excess
            ends[place] = keys[high - 1]
    cost, idle = 0.0, ends[len(order) - 1]
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        idle = min(idle, ends[place])
        ends[place] = done + idle
        lateness = float(done + idle - dues[job])
        cost += max(late[job] * lateness, -early[job] * lateness)
        done -= times[job]
    return cost


@kernel
def _shift(values: Ints, source: int, target: int) -> None:
    moved, step = values[source], 1 if target > source else -1
    for place in range(source, target, step):
        values[place] = values[place + step]
    values[target] = moved


@kernel
def _ratio_place(jobs: Jobs, order: Ints, ends: Ints, source: int, around: int) -> int:
    """Where a job belongs among its neighbours if it is to end on the same side of every due date as
    the job at `around`. There costs are linear, so Smith's ratio order is optimal. O(n).
    """
    times, dues, early, late = jobs
    job, moment = order[source], ends[around]
    slope = late[job] if moment > dues[job] else -early[job]
    place = around
    for step in (-1, 1):
        while 0 <= place + step < len(order):
            other, there = order[place + step], ends[place + step]
            if (there > dues[job]) != (moment > dues[job]) or (there > dues[other]) != (moment > dues[other]):
                break
            other_slope = late[other] if there > dues[other] else -early[other]
            if step * (other_slope * times[job] - slope * times[other]) < 0:
                break
            place += step
        if place != around:
            return place + (step < 0 and source < place) * -1 + (step > 0 and source > place)
    return place


@kernel
def _propose(jobs: Jobs, order: Ints, ends: Ints, random: Random) -> None:
    """Change the order: a near move or swap, or up to three jobs sent to their ratio places elsewhere."""
    count = len(order)
    source, kind = below(random, count), uniform(random)
    if kind < 0.3:
        distance = 1 + int(uniform(random) ** 3 * min(count, 30))
        target = min(max(source + (distance if uniform(random) < 0.5 else -distance), 0), count - 1)
        if kind < 0.1:
            order[source], order[target] = order[target], order[source]
        else:
            _shift(order, source, target)
        return
    for _ in range(1 if kind < 0.55 else 2 if kind < 0.9 else 3):
        around = below(random, count)
        if uniform(random) < 0.6:
            # Across its due date, to about where it would cost the same.
            job = order[source]
            mirrored = jobs.dues[job] + (jobs.dues[job] - ends[source]) * (0.3 + 1.4 * uniform(random))
            around = 0
            while around < count - 1 and ends[around] < mirrored:
                around += 1
        target = _ratio_place(jobs, order, ends, source, around)
        moment = ends[target]
        _shift(order, source, target)
        _shift(ends, source, target)
        ends[target] = moment
        distance = 1 + int(uniform(random) ** 2 * min(count, 12))
        source = min(max(target + (distance if uniform(random) < 0.5 else -distance), 0), count - 1)


@kernel
def _copy(source: Ints, target: Ints) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@kernel
def anneal(jobs: Jobs, order: Ints, best: Ints, temperature: float, moves: int, random: Random) -> None:
    """Every trial order gets its best idle time. O(n) a move."""
    count = len(order)
    keys, weights = np.empty(2 * count + 2, np.int64), np.empty(2 * count + 2)
    ends, trial, trial_ends = order.copy(), order.copy(), order.copy()
    least = time_order(jobs, best, ends, keys, weights)
    cost = time_order(jobs, order, ends, keys, weights)
    for _ in range(moves):
        _copy(order, trial)
        _copy(ends, trial_ends)
        _propose(jobs, trial, trial_ends, random)
        trial_cost = time_order(jobs, trial, trial_ends, keys, weights)
        if trial_cost - cost <= tolerance(random, temperature):
            cost = trial_cost
            _copy(trial, order)
            _copy(trial_ends, ends)
            if cost < least:
                least = cost
                _copy(order, best)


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
            _copy(order, best)
        elif bound < cutoff:
            depth += 1
    return depth
