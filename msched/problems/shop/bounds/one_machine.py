"""Makespan bounds from the tasks that have no choice of machine.

Those with a head of at least h and a tail of at least t all lie between h and the makespan less t. The best
pair gives the value of Jackson's pre-emptive schedule. Here downtime, set-ups and stops are added to their work.
"""

from collections.abc import Iterator

import numpy as np

from msched.problems.shop.bounds.hours import WorkingHours
from msched.problems.shop.bounds.workload import NO_KIND, Tightened, Workload
from msched.solvers.ticks import NEVER, FlagTable, Ints, IntTable

_MOST_CELLS = 60_000


def one_machine_bounds(load: Workload) -> Iterator[Tightened]:
    for machine in range(len(load.hours)):
        if len(forced := load.forced_on(machine)):
            yield _bound(load, machine, forced[np.argsort(-load.tails[load.tasks[forced]], kind="stable")])


def _bound(load: Workload, machine: int, options: Ints) -> Tightened:
    """The tables have a row for each head, and a column for each tail, from the longest."""
    hours, starts = load.hours[machine], load.starts[options]
    # The first row starts before anything else can have run there.
    heads = np.append(
        load.starts[load.options_on[machine]].min(), _likely_heads(starts, load.following[options])
    )
    is_in = starts >= heads[:, None]
    work = np.cumsum(is_in * load.following[options], axis=1) + _setups(load, machine, options, is_in)
    runs, counts = np.cumsum(is_in * load.times[options], axis=1), np.cumsum(is_in, axis=1, dtype=np.int64)
    ends, stops = _with_timed_stops(hours, heads[:, None], work)
    ends = np.maximum(ends, _with_counted_stops(hours, heads[:, None], work, runs, counts))
    ends = hours.end_of(np.where(is_in, ends, 0).max(axis=0)) + load.tails[load.tasks[options]]
    return Tightened(float(ends.max()), 2e5 + (30.0 + 2 * stops) * is_in.size + hours.work_of(len(options)))


def _likely_heads(starts: Ints, lengths: Ints) -> Ints:
    """All of them, or with many tasks those after which the work ends last."""
    heads, places = np.unique(starts, return_inverse=True)
    ends = heads + np.cumsum(np.bincount(places, lengths)[::-1])[::-1]
    return heads[np.argsort(-ends)[: 1 + _MOST_CELLS // len(starts)]]


def _setups(load: Workload, machine: int, options: Ints, is_in: FlagTable) -> IntTable:
    """One for each kind, except the one that the machine may already be set up for."""
    setups, kinds = np.zeros(is_in.shape, np.int64), load.kinds[options]
    by_kind = np.argsort(kinds, kind="stable")[np.count_nonzero(kinds == NO_KIND) :]
    present, firsts = np.unique(kinds[by_kind], return_index=True)
    places = np.minimum.reduceat(np.where(is_in[:, by_kind], by_kind, len(options)), firsts, axis=1)
    rows, columns = np.nonzero(places < len(options))
    setups[rows, places[rows, columns]] = load.least_extras[present[columns]]
    spared = np.maximum.accumulate(setups, axis=1)
    spared[0] = np.cumsum(setups[0] * (kinds == load.ready_kinds[machine]))
    return np.cumsum(setups, axis=1) - spared


def _with_timed_stops(hours: WorkingHours, heads: IntTable, work: IntTable) -> tuple[IntTable, int]:
    """The ends with the stops that cannot come before the head or after the work, and how many were tried."""
    ends, tried = heads + work, 0
    for earliest, latest, length in hours.stops.tolist():
        if latest >= ends.max():
            break
        ends += (ends > latest) * np.clip(earliest + length - heads, 0, length)
        tried += 1
    return ends, tried


def _with_counted_stops(
    hours: WorkingHours, heads: IntTable, work: IntTable, runs: IntTable, counts: IntTable
) -> IntTable:
    """The ends with as many stops as so much work needs. Each downtime on the way may hide one."""
    rule, first, cuts = hours.rule, hours.first, hours.cuts[1:]

    def ends_from(start: IntTable, used_time: int, used_jobs: int) -> IntTable:
        needs = (work - 1) // max(rule.most_gap, 1), (runs + used_time - 1) // max(rule.max_time, 1)
        stops = np.maximum(np.maximum(*needs), (counts + used_jobs - 1) // rule.max_jobs)
        hidden = np.searchsorted(cuts, start + work + stops * rule.duration, "right") - np.searchsorted(
            cuts, start
        )
        ends: IntTable = start + work + np.maximum(stops - hidden, 0) * rule.duration
        return ends

    if min(rule.most_gap, rule.max_time, rule.max_jobs) >= NEVER:
        return work
    if hours.idle_at_first:
        return ends_from(heads, 0, 0)
    return np.maximum(ends_from(heads, 0, 0), ends_from(0 * heads, first.used_time, first.used_jobs))
