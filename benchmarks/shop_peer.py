"""A shop in PyJobShop, stated as in its examples of job shops and set-up times."""

from itertools import pairwise, permutations
from typing import Any

from pyjobshop import Model, SolveStatus

import msched
from benchmarks.shop_runs import WORKERS, Row, watching_cp_sat
from msched.model.schedule import Block, StepBlock, in_time_order

_OBJECTIVES = {"makespan": "weight_makespan", "lateness": "weight_total_tardiness"}


def can_state(shop: msched.Shop) -> bool:
    """It has no maintenance rules, and it may set up for an order that is not there yet, which we may not."""
    steps = [step for job in shop.jobs for step in job.steps]
    is_plain = not any(
        (
            shop.now,
            *(m.maintenance or m.downtime or m.shifts for m in shop.machines),
            *(job.release for job in shop.jobs),
            *(step.setup or step.wait or step.not_before or step.actual for step in steps),
        )
    )
    is_one_queue = len(shop.machines) == 1 and len(steps) == len(shop.jobs)
    has_changeovers = any(machine.changeovers for machine in shop.machines)
    return is_plain and shop.objective in _OBJECTIVES and (is_one_queue or not has_changeovers)


def _model(shop: msched.Shop) -> Any:
    """Times must be whole numbers. The tasks are numbered as the steps are."""
    model, tasks = Model(), []
    machines = {name: model.add_machine(name=name) for name in shop.machine_names}
    for job in shop.jobs:
        own = model.add_job(weight=int(job.weight), due_date=None if job.due is None else int(job.due))
        route = [model.add_task(own) for _ in job.steps]
        for task, step in zip(route, job.steps, strict=True):
            for name, time in step.times.items():
                model.add_mode(task, machines[name], int(time))
        for before, after in pairwise(route):
            model.add_end_before_start(before, after)
        tasks += route
    if shop.machines[0].changeovers:
        _add_changeovers(model, shop, machines[shop.machines[0].name], tasks)
    model.set_objective(**{_OBJECTIVES[str(shop.objective)]: 1})
    return model


def _add_changeovers(model: Any, shop: msched.Shop, machine: Any, tasks: list[Any]) -> None:
    """A task of no length at time 0 stands for what the machine is set up for at first."""
    times, opening = shop.machines[0].changeover_times(), model.add_task(latest_end=0)
    model.add_mode(opening, machine, 0)
    families = [shop.machines[0].family, *(job.family_of(job.steps[0]) for job in shop.jobs)]
    for (before, old), (after, new) in permutations(zip([opening, *tasks], families, strict=True), 2):
        if after is not opening:
            model.add_setup_time(machine, before, after, int(times.get((old, new), 0)))


def _blocks(shop: msched.Shop, tasks: list[Any]) -> tuple[Block, ...]:
    steps = [(job, number, step) for job in shop.jobs for number, step in enumerate(job.steps, 1)]
    families = [machine.family for machine in shop.machines]
    changeovers = [machine.changeover_times() for machine in shop.machines]
    blocks = []
    for task, (job, number, step) in sorted(zip(tasks, steps, strict=False), key=lambda pair: pair[0].start):
        [lane], family = task.resources, job.family_of(step)
        machine = shop.machines[lane].name
        if setup := changeovers[lane].get((families[lane], family)):
            blocks.append(StepBlock("setup", job.name, machine, task.start - setup, task.start, number))
        blocks.append(StepBlock("job", job.name, machine, task.start, task.end, number))
        families[lane] = family
    return tuple(in_time_order(blocks))


def run_peer(shop: msched.Shop, limit: float) -> Row:
    """A row like that of `run_rival`. Building the model comes on top of the limit."""
    if not can_state(shop):
        return {"failure": "cannot state it"}
    with watching_cp_sat() as watch:
        result = _model(shop).solve("ortools", time_limit=limit, display=False, num_workers=WORKERS)
    if not watch.trail:
        return {"failure": "no plan"}
    blocks = _blocks(shop, result.best.tasks)
    shop.check(blocks)
    # Before a proof, CP-SAT may report more than its plan costs. The plan counts.
    value = round(shop.evaluate(blocks))
    assert result.lower_bound <= value <= round(result.objective), "PyJobShop solved another problem"
    return {
        "value": value,
        "bound": result.lower_bound,
        "proven": result.status == SolveStatus.OPTIMAL,
        "found_at": watch.trail[-1][0],
    }
