"""A plan as the things that a machine does one after another: whole steps, and the stops between them."""

from collections import defaultdict
from typing import NamedTuple

from msched.model.schedule import Block, Schedule
from msched.model.ties import is_lower
from msched.problems.shop.problem import Shop

StepKey = tuple[str, int]
"""A job's name, and the step's number from 1."""


class Activity(NamedTuple):
    step: StepKey | None
    """None for a stop."""
    blocks: list[Block]
    """In time order. A step's include the stops in its pauses."""

    @property
    def machine(self) -> str:
        return self.blocks[0].machine

    @property
    def start(self) -> float:
        return self.blocks[0].start

    @property
    def end(self) -> float:
        return self.blocks[-1].end


def activities_of(shop: Shop, blocks: Schedule) -> list[Activity]:
    """In an order that every machine and route keeps. The actual steps are left out."""
    facts = {(job.name, n) for job in shop.jobs for n, step in enumerate(job.steps, 1) if step.actual}
    lanes: dict[str, list[Block]] = defaultdict(list)
    for block in sorted(blocks, key=lambda block: block.start + block.end):
        if block.kind != "downtime" and (block.job, block.step) not in facts:
            lanes[block.machine].append(block)
    activities = [
        activity
        for machine in shop.machines
        for activity in _lane(lanes[machine.name], machine.maintenance.duration if machine.maintenance else 0)
    ]
    return sorted(activities, key=lambda activity: activity.start)


def _lane(blocks: list[Block], stop_duration: float) -> list[Activity]:
    lane: list[Activity] = []
    places: dict[StepKey, int] = {}
    for block in blocks:
        if block.job is None or block.step is None:
            if lane and lane[-1].step is None and _is_cut_short(lane[-1], stop_duration):
                lane[-1].blocks.append(block)
            else:
                lane.append(Activity(None, [block]))
        elif (place := places.get(key := (block.job, block.step))) is None:
            places[key] = len(lane)
            lane.append(Activity(key, [block]))
        else:
            lane[place].blocks.extend(piece for stop in lane[place + 1 :] for piece in stop.blocks)
            lane[place].blocks.append(block)
            del lane[place + 1 :]
    return lane


def _is_cut_short(stop: Activity, duration: float) -> bool:
    """By the end of the machine's shift."""
    return is_lower(stop.start + sum(block.end - block.start for block in stop.blocks), stop.start + duration)
