"""A plan's blocks as people count them: a run, set-up or stop that pauses is still one."""

from collections import defaultdict

from msched.model.result import Result
from msched.model.schedule import Block, stops_of
from msched.problems.shop.problem import Shop

Activity = list[Block]
"""In time order, and all on one machine."""


def stops_in(plan: Result) -> list[Activity]:
    """A stop has several blocks where it pauses between its machine's own shifts."""
    machines = plan.scenario.machines if isinstance(plan.scenario, Shop) else ()
    durations = {m.name: m.maintenance.duration for m in machines if m.maintenance and m.shifts}
    stops: list[Activity] = []
    unfinished: dict[str, Activity] = {}
    for block in stops_of(plan.blocks):
        stop = unfinished.pop(block.machine, [])
        if not stop:
            stops.append(stop)
        stop.append(block)
        missing = durations.get(block.machine, 0) - length_of(stop)
        if missing > 1e-9 * block.end:
            unfinished[block.machine] = stop
    return stops


def activities_in(plan: Result) -> list[Activity]:
    work: dict[tuple[object, ...], Activity] = defaultdict(list)
    for block in plan.blocks:
        if block.job is not None:
            work[block.kind, block.job, block.step, block.machine].append(block)
    downtime = [[block] for block in plan.blocks if block.kind == "downtime"]
    return [*stops_in(plan), *downtime, *work.values()]


def length_of(activity: Activity) -> float:
    return sum(block.end - block.start for block in activity)
