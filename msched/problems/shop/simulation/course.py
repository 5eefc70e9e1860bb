"""What a run takes from the plan: the order of the steps, their machines, and where the stops were."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from msched.model.schedule import Schedule, in_time_order
from msched.problems.shop.arranging import arrangement_of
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


def course_of(shop: ShopInTicks, blocks: Schedule, hair: int) -> Course:
    """Times that are no more than `hair` apart count as one."""
    floor, (order, options, _) = shop.floor, arrangement_of(shop, blocks)
    spans, stops = _own_times(shop, blocks, hair)
    firsts, all_stops = list[int](), list[int]()
    for own in stops:
        firsts.append(len(all_stops))
        all_stops += own
    steps, passed = [], firsts.copy()
    for task in order:
        option, (job, number) = floor.options[options[task]], shop.places[task]
        step = PlannedStep(task, option.machine, option.time)
        if option.time:
            own, first = stops[option.machine], firsts[option.machine]
            step.start, step.end = spans[shop.problem.jobs[job].name, number]
            step.first_stop = passed[option.machine]
            step.first_inner_stop = max(first + bisect_right(own, step.start + hair), step.first_stop)
            step.end_stop = max(first + bisect_left(own, step.end - hair), step.first_inner_stop)
            passed[option.machine] = step.end_stop
            if step.first_stop < step.first_inner_stop:
                step.stop_mode = STOP_FIRST
            elif step.first_inner_stop < step.end_stop:
                step.stop_mode = STOP_IN_PAUSE
        steps.append(step)
    return Course(steps, all_stops)


def _own_times(
    shop: ShopInTicks, blocks: Schedule, hair: int
) -> tuple[dict[tuple[str, int | None], tuple[int, int]], list[list[int]]]:
    """Each step's start and end, and each machine's stops."""
    floor, numbers = shop.floor, {name: number for number, name in enumerate(shop.problem.machine_names)}
    blocks = in_time_order(block for block in blocks if block.kind != "downtime")
    starts = shop.grid.instants([block.start for block in blocks]).tolist()
    ends = shop.grid.instants([block.end for block in blocks]).tolist()
    spans: dict[tuple[str, int | None], tuple[int, int]] = {}
    stops: list[list[int]] = [[] for _ in numbers]
    stop_left = [0] * len(numbers)  # A stop that pauses between shifts has several blocks.
    for block, start, end in zip(blocks, starts, ends, strict=True):
        number = numbers[block.machine]
        machine = floor.machines[number]
        start, end = own_time(floor, machine, start), own_time(floor, machine, end)
        if block.job is not None:
            key = block.job, block.step
            spans[key] = spans.get(key, (start, end))[0], end
            continue
        if stop_left[number] <= hair:
            stops[number].append(start)
            stop_left[number] = machine.duration
        stop_left[number] -= end - start
    return spans, stops
