"""The least lateness of tiny cases and the best objective with it, by plain enumeration of the jobs' ends."""

import math
from collections import defaultdict
from itertools import accumulate, combinations_with_replacement, permutations, product

NOISE = 1e-9


def flexible_periodic(problem):
    rule, jobs = problem.maintenance, problem.jobs
    for order, stops in product(permutations(jobs), product((False, True), repeat=len(jobs))):
        begin, load, ends = 0, 0, {}
        for job, stop_before in zip(order, stops, strict=True):
            if stop_before:
                begin, load = begin + max(load, rule.earliest_start) + rule.duration, 0
            load += job.time
            if load + rule.duration > rule.latest_finish + NOISE:
                break
            ends[job.name] = begin + load
        else:
            yield ends, sum(ends.values())


def fixed_periodic(problem):
    rule, jobs = problem.maintenance, problem.jobs
    for order, stops in product(permutations(jobs), product((False, True), repeat=len(jobs))):
        begin, load, count, ends = 0, 0, 0, {}
        for job, stop_before in zip(order, stops, strict=True):
            if stop_before:
                begin, load, count = begin + rule.interval + rule.duration, 0, 0
            load, count = load + job.time, count + 1
            if load > rule.interval + NOISE or count > (rule.max_jobs or count):
                break
            ends[job.name] = begin + load
        else:
            yield ends, max(ends.values())


def _ends_on_a_machine(jobs, column, rule, resumable):
    for order in permutations(jobs):
        names, done = [job.name for job in order], list(accumulate(job.times[column] for job in order))
        if rule is None:
            yield dict(zip(names, done, strict=True))
            continue
        latest = rule.latest_finish - rule.duration + NOISE
        if resumable:
            yield {name: end + rule.duration * (end > latest) for name, end in zip(names, done, strict=True)}
        for count, load in enumerate([0, *done]):
            if load <= latest:
                delay = max(rule.earliest_start - load, 0) + rule.duration
                yield {name: done[place] + delay * (place >= count) for place, name in enumerate(names)}


def maintenance_window(problem):
    usable = [[k for k, time in enumerate(job.times) if time is not None] for job in problem.jobs]
    for choice in product(*usable):
        lanes = [
            _ends_on_a_machine(
                [job for job, own in zip(problem.jobs, choice, strict=True) if own == k],
                k,
                machine.maintenance,
                problem.resumable,
            )
            for k, machine in enumerate(problem.machines)
        ]
        for parts in product(*lanes):
            ends = {name: end for part in parts for name, end in part.items()}
            yield ends, sum(ends.values()) / len(ends)


def flow_shop(problem):
    for orders in product(permutations(problem.jobs), repeat=len(problem.machines)):
        ends = dict.fromkeys(problem.job_names, 0)
        for k, (machine, order) in enumerate(zip(problem.machines, orders, strict=True)):
            free = 0
            for job in order:
                if time := job.times[k]:
                    earliest = max(free, ends[job.name])
                    ends[job.name] = free = time + min(
                        start
                        for start in (earliest, *(end for _, end in machine.downtime if end > earliest))
                        if all(start + time <= a + NOISE or start >= b - NOISE for a, b in machine.downtime)
                    )
        yield ends, max(ends.values())


def due_dates(problem):
    """The idle time so far never falls, and is worth changing only to where some job is exactly on time."""
    shares = defaultdict(float)
    for job in problem.jobs:
        shares[job.due] += sum(job.weights) / 2
    for order in permutations(problem.jobs):
        done = list(accumulate(job.time for job in order))
        levels = sorted({0, *(max(job.due - end, 0) for job, end in zip(order, done, strict=True))})
        for idles in combinations_with_replacement(levels, len(order)):
            ends, cost = {}, 0
            for job, end, idle in zip(order, done, idles, strict=True):
                ends[job.name], (early, late) = end + idle, job.weights
                own = max(early * (job.due - end - idle), late * (end + idle - job.due))
                cost += own / shares[job.due] if problem.objective == "wmad" else own
            yield ends, cost


def late_weight(job):
    return job.weights[1] if hasattr(job, "weights") else 1


def optima(problem):
    """The least lateness, the least objective with it, and the least objective of all."""
    dated = [(job.name, job.due, late_weight(job)) for job in problem.jobs if job.due is not None]
    scores = [
        (math.fsum(weight * max(ends[name] - due, 0) for name, due, weight in dated), objective)
        for ends, objective in globals()[problem.problem.replace("-", "_")](problem)
    ]
    least = min(lateness for lateness, _ in scores)
    punctual = min(objective for lateness, objective in scores if lateness <= least + NOISE)
    return least, punctual, min(objective for _, objective in scores)
