"""Simulated annealing over the slot of each job."""

from typing import NamedTuple

import numpy as np

from msched.problems.maintenance_window.timing import BARRED, ShopInTicks
from msched.solvers.kernels import Random, below, kernel, tolerance, uniform
from msched.solvers.ticks import Ints, IntTable


class Assignment(NamedTuple):
    """Row s of `members` and `member_times` holds the sizes[s] jobs of slot s, in no order."""

    slots: Ints
    members: IntTable
    member_times: IntTable
    sizes: Ints
    loads: Ints
    times: IntTable
    fastest: IntTable
    """Each job's machines by time; the first `choices[job]` can run it."""
    choices: Ints
    capacity: Ints
    min_run: Ints
    stop_length: Ints


def assignment_of(shop: ShopInTicks, slots: Ints) -> Assignment:
    count, machines = shop.times.shape
    members, member_times = np.zeros((2, 2 * machines, count), np.int64)
    sizes = np.bincount(slots, minlength=2 * machines)
    for slot, size in enumerate(sizes):
        members[slot, :size] = np.flatnonzero(slots == slot)
        member_times[slot, :size] = shop.times[members[slot, :size], slot // 2]
    usable = shop.times != BARRED
    fastest = np.argsort(np.where(usable, shop.times, shop.times.max() + 1), axis=1, kind="stable")
    return Assignment(
        slots, members, member_times, sizes, member_times.sum(axis=1), shop.times, fastest, usable.sum(axis=1),
        shop.capacity, shop.min_run, shop.stop_length,
    )  # fmt: skip


@kernel
def _move(state: Assignment, job: int, target: int) -> float:
    """Move a job and return the change in cost, were there no capacity. O(slot size).

    Shortest first, a slot costs Σp + Σ min(p, q) over its pairs; each job after the stop also waits for it.
    """
    change = 0.0
    for sign in (-1, 1):
        slot = state.slots[job] if sign < 0 else target
        machine, size = slot // 2, state.sizes[slot]
        time, shared, place = state.times[job, machine], 0, size
        for index in range(size):
            shared += min(time, state.member_times[slot, index])
        if sign < 0:
            place = 0
            while state.members[slot, place] != job:
                place += 1
        state.members[slot, place] = state.members[slot, size - 1] if sign < 0 else job
        state.member_times[slot, place] = state.member_times[slot, size - 1] if sign < 0 else time
        for phase in (-1, 1):
            resume = max(state.loads[2 * machine], state.min_run[machine]) + state.stop_length[machine]
            change += phase * float(resume) * state.sizes[2 * machine + 1]
            if phase < 0:
                state.sizes[slot] += sign
                state.loads[slot] += sign * time
        change += -shared if sign < 0 else shared + time
    state.slots[job] = target
    return change


@kernel
def anneal(state: Assignment, temperature: float, moves: int, random: Random) -> None:
    """Each move is a chain of up to three jobs, each pushing the next out of its slot. O(slot size)."""
    chain, origins = np.empty(3, np.int64), np.empty(3, np.int64)
    for _ in range(moves):
        job, length, change = below(random, len(state.slots)), 0, 0.0
        for link in range(1 + below(random, 3)):
            machine = state.fastest[job, int(uniform(random) ** 3 * state.choices[job])]
            target = 2 * machine + below(random, 2)
            if link and uniform(random) < 0.6 and state.times[job, origins[0] // 2] != BARRED:
                target = origins[0]
            if target == state.slots[job]:
                break
            pushed = state.members[target, below(random, state.sizes[target])] if state.sizes[target] else -1
            chain[link], origins[link], length = job, state.slots[job], link + 1
            change += _move(state, job, target)
            job = pushed
            if job < 0:
                break
        for link in range(length):
            machine = state.slots[chain[link]] // 2
            if state.loads[2 * machine] > state.capacity[machine]:
                change = np.inf
        if change > tolerance(random, temperature):
            for link in range(length - 1, -1, -1):
                _move(state, chain[link], origins[link])
