"""What a run takes from the plan: the order of the steps, their machines, and where the stops were."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import NamedTuple

from msched.model.schedule import Schedule
from msched.problems.shop.floor import STOP_FIRST, STOP_IF_FREE, STOP_IN_PAUSE
from msched.problems.shop.placing import own_time
from msched.problems.shop.timing import ShopInTicks

BY_RULE, WITH_STOPS, AS_PLANNED = range(3)
"""How closely a step keeps to the plan: just in its order, also in the stop before it, or also in their times."""


@dataclass(slots=True)
class PlannedStep:
    """Times are in the machine's own hours, and 0 for a step of no length."""

    task: int
    machine: int
    time: int
    start: int = 0
    end: int = 0
    first_stop: int = 0
    first_inner_stop: int = 0
    end_stop: int = 0
    """The plan's stops since the machine's last step, and then those for which this one pauses."""
    stop_mode: int = STOP_IF_FREE
    keeping: int = BY_RULE


class Course(NamedTuple):
    steps: Sequence[PlannedStep]
    """Each comes after its job's earlier steps and its machine's."""
    stops: Sequence[int]
    """Their starts, machine after machine."""


class _Seen(NamedTuple):
    """A step's place among the blocks, its times, and how many stops its machine had made by each."""

    place: int
    machine: int
    start: int
    stops_by_start: int
    end: int
    stops_by_end: int


def course_of(shop: ShopInTicks, blocks: Schedule, hair: int) -> Course:
    """Lengths that differ by no more than `hair` count as equal."""
    seen, stops = _read(shop, blocks, hair)
    firsts = list(accumulate(map(len, stops), initial=0))
    steps, passed, starts = [], firsts.copy(), list(chain(*stops))
    for task, own in _in_order(shop, seen):
        if own is None:
            steps.append(PlannedStep(task, shop.nowhere, 0))
            continue
        step = PlannedStep(task, own.machine, _time_on(shop, task, own.machine), own.start, own.end)
        step.first_stop, step.first_inner_stop = passed[own.machine], firsts[own.machine] + own.stops_by_start
        step.end_stop = passed[own.machine] = firsts[own.machine] + own.stops_by_end
        if step.first_inner_stop < step.end_stop:
            step.stop_mode = STOP_IN_PAUSE
            # However little is done before the stop, the step counts as begun before it.
            starts[step.first_inner_stop] = max(starts[step.first_inner_stop], step.start + 1)
        if step.first_stop < step.first_inner_stop:
            step.stop_mode = STOP_FIRST
        steps.append(step)
    return Course(steps, starts)


def _in_order(shop: ShopInTicks, seen: dict[tuple[str, int | None], _Seen]) -> list[tuple[int, _Seen | None]]:
    """A task of no length has no block, and follows its job's step before."""
    found = [seen.get((shop.problem.jobs[job].name, number)) for job, number in shop.places]
    places = list[int]()
    for task, own in zip(shop.floor.tasks, found, strict=True):
        places.append(max(own.place if own else 0, 0 if task.is_first else places[-1]))
    return [(task, found[task]) for task in sorted(range(len(found)), key=places.__getitem__)]


def _time_on(shop: ShopInTicks, task: int, machine: int) -> int:
    own = shop.floor.tasks[task]
    for option in shop.floor.options[own.first_option : own.end_option]:
        if option.machine == machine:
            return option.time
    job, number = shop.places[task]  # The solvers have no such option, but the check allows for rounding.
    return int(
        shop.grid.lengths(shop.problem.jobs[job].steps[number - 1].times[shop.problem.machines[machine].name])
    )


def _read(
    shop: ShopInTicks, blocks: Schedule, hair: int
) -> tuple[dict[tuple[str, int | None], _Seen], list[list[int]]]:
    """The steps, and the starts of each machine's stops. Blocks count by their middles, as in the check."""
    floor, numbers = shop.floor, {name: number for number, name in enumerate(shop.problem.machine_names)}
    blocks = sorted(
        (b for b in blocks if b.kind != "downtime"), key=lambda b: (b.start + b.end, b.job is None)
    )
    starts = shop.grid.instants([block.start for block in blocks]).tolist()
    ends = shop.grid.instants([block.end for block in blocks]).tolist()
    seen: dict[tuple[str, int | None], _Seen] = {}
    stops: list[list[int]] = [[] for _ in numbers]
    stop_left = [0] * len(numbers)  # A stop that pauses between shifts has several blocks.
    for place, (block, start, end) in enumerate(zip(blocks, starts, ends, strict=True)):
        number = numbers[block.machine]
        machine, count = floor.machines[number], len(stops[number])
        start, end = own_time(floor, machine, start), own_time(floor, machine, end)
        if block.job is not None:
            key = block.job, block.step
            begun = seen[key][:4] if key in seen else (place, number, start, count)
            seen[key] = _Seen(*begun, end, count)
            continue
        if stop_left[number] <= hair:
            stops[number].append(start)
            stop_left[number] = machine.duration
        stop_left[number] -= end - start
    return seen, stops
