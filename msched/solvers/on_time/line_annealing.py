"""Simulated annealing on the queues of machines that stop by a rule."""

from msched.solvers.kernels import Random, below, inlined, inner_kernel, move_or_swap, tolerance, uniform
from msched.solvers.on_time.lines import Lines, Queues, advance
from msched.solvers.ticks import FloatTable, IntTable

MACHINE, END, LIMIT, USED = range(4)
"""The columns of `states`, which has a row for each position."""
LATENESS, GUIDE = range(2)
"""The columns of `costs`."""


@inner_kernel
def time_queues(
    lines: Lines, queues: Queues, low: int, high: int, known: IntTable, states: IntTable, costs: FloatTable
) -> int:
    """Time the positions from `low`, until one from `high` on is in its `known` state.

    Gives the position after the last that was timed, or 0 if a job cannot run on its machine.
    """
    before = max(low - 1, 0)
    machine, now = known[before, MACHINE], known[before, END]
    limit, used = known[before, LIMIT], known[before, USED]
    for place in range(low, len(queues.entries)):
        job = queues.entries[place]
        lateness = guide = 0.0
        if job < 0:
            machine = -1 - job
            now, limit, used = 0, lines.rules[machine].capacity, 0
        else:
            rule, time, free, room = lines.rules[machine], lines.times[machine, job], now, limit - now
            if time < 0:
                return 0
            now, limit, used = advance(rule, now, limit, used, time, queues.stop_first[place] > 0)
            lateness, guide = max(now - lines.dues[job], 0.0), float(now)
            if lines.counts_finish:
                # Few moves change the finish. Favour those that gather the idle time, where a job may fit.
                guide = float(now - free - time)
                if guide > 0:
                    guide -= 0.5 * room * room / rule.capacity
        is_known = known[place, END] == now and known[place, LIMIT] == limit and known[place, USED] == used
        states[place, MACHINE], states[place, END] = machine, now
        states[place, LIMIT], states[place, USED] = limit, used
        costs[place, LATENESS], costs[place, GUIDE] = lateness, guide
        if place >= high and is_known:
            return place + 1
    return len(queues.entries)


@inlined
def _partner(states: IntTable, place: int, has_others: bool, random: Random) -> int:
    """Mostly a position nearby, or one at about the same time on another machine."""
    size, kind = len(states), uniform(random)
    if has_others and kind < 0.5:
        other = 1 + below(random, size - 1)
        machine, time = states[other, MACHINE], states[place, END]
        while other > 1 and states[other - 1, MACHINE] == machine and states[other, END] > time:
            other -= 1
        while other < size - 1 and states[other + 1, MACHINE] == machine and states[other, END] < time:
            other += 1
        other += below(random, 4) - 2
    else:
        distance = 1 + int(uniform(random) ** 2 * (size if kind > 0.8 else min(size, 16)))
        other = place + distance if uniform(random) < 0.5 else place - distance
    return min(max(other, 1), size - 1)


@inlined
def _change(queues: Queues, place: int, other: int, swaps: bool) -> None:
    """Swap two jobs or move one. With one position, ask for a stop there or no longer."""
    if place == other:
        queues.stop_first[place] = 1 - queues.stop_first[place]
    else:
        move_or_swap(queues.entries, place, other, swaps)


@inner_kernel
def anneal(
    lines: Lines,
    queues: Queues,
    states: IntTable,
    costs: FloatTable,
    trial_states: IntTable,
    trial_costs: FloatTable,
    lateness_heat: float,
    cost_heat: float,
    moves: int,
    random: Random,
) -> None:
    """`states` and `costs` are those of the queues. A move is timed only as far as it changes them."""
    for _ in range(moves):
        place = 1 + below(random, len(states) - 1)
        other = _partner(states, place, len(lines.rules) > 1, random)
        if lines.may_stop_early and uniform(random) < 0.05:
            other = place
        has_stop = states[place, LIMIT] != states[place - 1, LIMIT]
        may_flip = lines.may_stop_early and place > 1 and (queues.stop_first[place] > 0 or not has_stop)
        if queues.entries[place] < 0 or (other == place and not may_flip):
            continue
        swaps = queues.entries[other] >= 0 and uniform(random) < 0.5
        _change(queues, place, other, swaps)
        low = min(place, other)
        end = time_queues(lines, queues, low, max(place, other), states, trial_states, trial_costs)
        later = dearer = 0.0
        for at in range(low, end):
            later += trial_costs[at, LATENESS] - costs[at, LATENESS]
            dearer += trial_costs[at, GUIDE] - costs[at, GUIDE]
        if end == 0 or later / lateness_heat + dearer / cost_heat > tolerance(random, 1.0):
            _change(queues, other, place, swaps)
            continue
        for at in range(low, end):
            for column in range(4):
                states[at, column] = trial_states[at, column]
            costs[at, LATENESS], costs[at, GUIDE] = trial_costs[at, LATENESS], trial_costs[at, GUIDE]
