"""An arc-flow model, for the few cases in which the pattern LP falls short of the optimum.

A full batch is a path from load 0, with an arc for each job. Jobs on no path form the last batch.
"""

from collections import defaultdict

import numpy as np

from msched.problems.fixed_periodic.patterns import Patterns
from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.highs import Model, Variable, total, weighted
from msched.solvers.run import Budget
from msched.solvers.ticks import Ints

MOST_ARCS = 10_000
Node = tuple[int, int]
"""A load, and a job count where the tool life can bind."""
Arc = tuple[Node, int, Node]


def arcs_of(shop: ShopInTicks, patterns: Patterns) -> list[Arc] | None:
    """Paths take the kinds of job longest first. None if the graph is too large, or would have loops."""
    if not patterns.exact or patterns.sizes[0] == 0 or len(shop.times) * shop.cycle > 100_000 * patterns.cell:
        return None
    arcs: list[Arc] = []
    reached = {(0, 0)}
    for kind in range(len(patterns.sizes) - 1, -1, -1):
        size, tails, used = int(patterns.sizes[kind]), set(reached), set[Node]()
        for _ in range(patterns.counts[kind]):
            tails = {
                (load, jobs)
                for load, jobs in tails - used
                if load + size <= patterns.capacity and jobs < shop.max_jobs
            }
            added = [(tail, kind, (tail[0] + size, tail[1] + patterns.limited)) for tail in sorted(tails)]
            arcs += added
            used |= tails
            tails = {head for _, _, head in added}
            reached |= tails
            if len(arcs) > MOST_ARCS:
                return None
    return arcs


def solve(
    shop: ShopInTicks, patterns: Patterns, arcs: list[Arc], bound: float, budget: Budget
) -> tuple[list[Ints], float]:
    """Full batches as job counts by kind, and a bound on the makespan in ticks."""
    model = Model(budget, quiet=True)
    flows = [model.integer(int(patterns.counts[kind])) for _, kind, _ in arcs]
    in_last = [model.integer(count) for count in patterns.counts.tolist()]
    leaving: dict[Node, list[Variable]] = defaultdict(list)
    arriving: dict[Node, list[Variable]] = defaultdict(list)
    of_kind: list[list[Variable]] = [[variable] for variable in in_last]
    for (tail, kind, head), flow in zip(arcs, flows, strict=True):
        leaving[tail].append(flow)
        arriving[head].append(flow)
        of_kind[kind].append(flow)
    for node in leaving.keys() & arriving.keys():
        model.require(total(leaving[node]) <= total(arriving[node]))
    for variables, count in zip(of_kind, patterns.counts.tolist(), strict=True):
        model.require(total(variables) >= count)
    full, last_load = model.integer(len(shop.times)), weighted(in_last, patterns.sizes.tolist())
    model.require(total(leaving[0, 0]) == full)
    model.require(full >= bound // shop.cycle - (bound % shop.cycle == 0))
    model.require(last_load <= patterns.capacity)
    model.require(total(in_last) <= shop.max_jobs)
    model.require(total(in_last) >= 1)
    model.minimise(shop.cycle / patterns.cell * full + last_load, patterns.cell)

    onward: dict[Node, list[Arc]] = defaultdict(list)
    for arc, flow in zip(arcs, flows, strict=True):
        onward[arc[0]] += [arc] * round(model.value(flow))
    left = patterns.counts - np.array([round(model.value(variable)) for variable in in_last])
    batches = []
    while onward[0, 0]:
        batch, node = np.zeros_like(left), (0, 0)
        while onward[node]:
            _, kind, node = onward[node].pop()
            batch[kind] += batch[kind] < left[kind]
        batches.append(batch)
        left -= batch
    return batches, model.bound
