"""What the search pays for a job's end, and through that for holding up each task."""

import math
from typing import NamedTuple

from msched.problems.shop.floor import Floor, Job
from msched.problems.shop.placing import own_time
from msched.problems.shop.working_plan import WorkingPlan, keep, ready_time
from msched.solvers.kernels import inlined, inner_kernel


class Aim(NamedTuple):
    """The search's energy, as a price for each way in which a job can cost something."""

    lateness: float = 0.0
    late_jobs: float = 0.0
    near_miss: float = 1.0
    """A job that is this late costs half of the extra that leads the search towards its due date."""
    flow_time: float = 0.0
    overrun: float = 0.0
    target: float = 0.0
    """Each job that ends after the target costs `overrun` a tick."""
    setup: float = 0.0
    misfit: float = 0.0
    patience: float = math.inf
    """How much of a rise the rest of a move may still make up for."""
    least_pressure: float = 0.0
    """On a task that counts as critical."""


@inlined
def job_energy(aim: Aim, job: Job, end: int) -> float:
    energy = aim.flow_time * job.weight * end + aim.overrun * max(end - aim.target, 0.0)
    if end > job.late_after:
        late = end - job.due
        energy += aim.lateness * job.weight * late
        if aim.late_jobs:
            energy += aim.late_jobs * job.weight * (1 + 0.3 * late / (late + aim.near_miss))
    return energy


@inlined
def _slope(aim: Aim, job: Job, end: int) -> float:
    slope = aim.flow_time * job.weight + (aim.overrun if end > aim.target else 0.0)
    if end > job.late_after:
        slope += job.weight * (aim.lateness + aim.late_jobs / (end - job.due + aim.near_miss))
    return slope


@inner_kernel
def weigh(floor: Floor, plan: WorkingPlan, aim: Aim) -> None:
    """Sets each task's pressure, and lists the critical ones. O(tasks).

    A task waits for one other at most. That makes a forest, in which the jobs' slopes add up towards the roots.
    """
    slots, tally, tasks = plan.slots, plan.tally[0], len(floor.tasks)
    parents, children = plan.retimed, plan.heap  # Both are free between moves.
    for number in range(tasks):
        children[number] = 0
    for number in range(tasks):
        task, slot = floor.tasks[number], slots[number]
        ready = max(ready_time(floor, plan, number), task.not_before)
        waits = plan.states[slot.previous].free > own_time(floor, floor.machines[slot.machine], ready)
        slot.waits_for_machine = int(waits)
        slot.pressure = _slope(aim, floor.jobs[task.job], plan.states[number].leaves) if task.is_last else 0.0
        parents[number] = slot.previous if waits else tasks if task.is_first else number - 1
        if parents[number] < tasks:
            children[parents[number]] += 1
    tally.critical = 0
    for number in range(tasks):
        while children[number] == 0:
            children[number], slot, parent = -1, slots[number], parents[number]
            if parent >= tasks:
                break
            plan.critical[tally.critical] = number
            tally.critical += slot.waits_for_machine & (slot.pressure > aim.least_pressure)
            slots[parent].pressure += slot.pressure
            children[parent] -= 1
            number = parent
    tally.work += 20 * tasks


@inlined
def accept(floor: Floor, plan: WorkingPlan, aim: Aim) -> None:
    """Keeps a move. Pressures change slowly, so they are set anew only after one move for each 50 tasks."""
    keep(floor, plan)
    plan.tally[0].kept += 1
    if plan.tally[0].kept % (1 + len(floor.tasks) // 50) == 0:
        weigh(floor, plan, aim)
