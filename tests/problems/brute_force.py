"""Optima of tiny cases by plain enumeration. Nothing here is shared with the solvers."""

from collections import defaultdict
from itertools import permutations, product

from tests.problems.shop.brute_force import optimum as shop_optimum

NOISE = 1e-12


def flexible_order(times, rule):
    costs = []
    for stops in product((False, True), repeat=len(times) - 1):
        begin = load = total = 0
        for time, stop_before in zip(times, (False, *stops), strict=True):
            if stop_before:
                begin, load = begin + max(load, rule.earliest_start) + rule.duration, 0
            load += time
            total += begin + load if load + rule.duration <= rule.latest_finish + NOISE else float("inf")
        costs.append(total)
    return min(costs)


def flexible_periodic(problem):
    orders = set(permutations(job.time for job in problem.jobs))
    return min(flexible_order(order, problem.maintenance) for order in orders)


def fixed_periodic(problem):
    rule = problem.maintenance

    def finish(order):
        stops = load = count = 0
        for time in order:
            if load + time > rule.interval + NOISE or count == rule.max_jobs:
                stops, load, count = stops + 1, 0, 0
            load, count = load + time, count + 1
        return stops * (rule.interval + rule.duration) + load

    return min(map(finish, set(permutations(job.time for job in problem.jobs))))


def _flow_times(times, rule, resumable):
    """Every way to place the stop in this order."""
    done = [sum(times[: count + 1]) for count in range(len(times))]
    if rule is None:
        yield sum(done)
        return
    latest = rule.latest_finish - rule.duration + NOISE
    if resumable:
        yield sum(end + rule.duration * (end > latest) for end in done)
    for count, load in enumerate([0, *done]):
        if load <= latest:
            yield sum(done) + (len(times) - count) * (max(rule.earliest_start - load, 0) + rule.duration)


def maintenance_window(problem):
    totals = []
    usable = [[k for k, time in enumerate(job.times) if time is not None] for job in problem.jobs]
    for choice in product(*usable):
        total = 0
        for k, machine in enumerate(problem.machines):
            times = [job.times[k] for job, own in zip(problem.jobs, choice, strict=True) if own == k]
            orders = set(permutations(times))
            total += min(min(_flow_times(order, machine.maintenance, problem.resumable)) for order in orders)
        totals.append(total)
    return min(totals) / len(problem.jobs)


def flow_finish(problem, orders):
    ready = [0] * len(problem.jobs)
    for k, (machine, order) in enumerate(zip(problem.machines, orders, strict=True)):
        free = 0
        for job in order:
            if time := problem.jobs[job].times[k]:
                earliest = max(free, ready[job])
                starts = [earliest, *(end for _, end in machine.downtime if end > earliest)]
                clear = [
                    s
                    for s in starts
                    if all(s + time <= a + NOISE or s >= b - NOISE for a, b in machine.downtime)
                ]
                ready[job] = free = min(clear) + time
    return max(ready)


def flow_shop(problem):
    orders = list(permutations(range(len(problem.jobs))))
    return min(flow_finish(problem, choice) for choice in product(orders, repeat=len(problem.machines)))


def due_order(problem, order):
    """Some optimal timing has each run of jobs start at 0 or hold a job that is exactly on time."""
    shares = defaultdict(float)
    for job in problem.jobs:
        shares[job.due] += sum(job.weights) / 2
    done = [sum(job.time for job in order[: count + 1]) for count in range(len(order))]
    idles = sorted({0, *(max(job.due - end, 0) for job, end in zip(order, done, strict=True))})
    costs = [0] * len(idles)
    for job, end in zip(order, done, strict=True):
        (early, late), share = job.weights, shares[job.due] if problem.objective == "wmad" else 1
        own = [max(early * (job.due - end - idle), late * (end + idle - job.due)) / share for idle in idles]
        costs = [min(costs[: index + 1]) + cost for index, cost in enumerate(own)]
    return min(costs)


def due_dates(problem):
    return min(due_order(problem, order) for order in permutations(problem.jobs))


shop = shop_optimum


def optimum(problem):
    return globals()[problem.problem.replace("-", "_")](problem)
