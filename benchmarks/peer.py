"""The five problems in PyJobShop, on CP-SAT with two workers. Times must be whole numbers."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel

import msched
from msched.model.problem import Problem
from msched.solvers.run import Progress


def _flexible_periodic(model: Any, problem: msched.FlexiblePeriodic) -> float:
    """A chain of stops, one more than shortest first needs. Those after the last job cost nothing."""
    earliest, latest, duration = (int(value) for _, value in problem.maintenance)
    machine = model.add_machine()
    count = sum(block.kind == "maintenance" for block in msched.solve(problem, "spt").blocks) + 2
    stops = [
        model.add_task(earliest_start=(n + 1) * earliest + n * duration, latest_end=(n + 1) * latest)
        for n in range(count)
    ]
    for index, stop in enumerate(stops):
        model.add_mode(stop, machine, duration)
        if index:
            model.add_end_before_start(stops[index - 1], stop, earliest)
            model.add_end_before_end(stop, stops[index - 1], -latest)
    for job in problem.jobs:
        task = model.add_task(model.add_job())
        model.add_mode(task, machine, int(job.time))
        model.add_end_before_start(task, stops[-1])
    model.set_objective(weight_total_flow_time=1)
    return 1


def _with_stops(model: Any, spans: list[tuple[float, float]]) -> Any:
    """Fixed tasks join the machine's no-overlap constraint, which propagates better than breaks do."""
    machine = model.add_machine()
    for start, end in spans:
        model.add_mode(
            model.add_task(earliest_start=int(start), latest_end=int(end)), machine, int(end - start)
        )
    return machine


def _fixed_periodic(model: Any, problem: msched.FixedPeriodic) -> float:
    rule = problem.maintenance
    assert rule.max_jobs is None, "PyJobShop has no tool life"
    listed, cycle = msched.solve(problem, "listed").objective, rule.interval + rule.duration
    machine = _with_stops(
        model, [(n * cycle - rule.duration, n * cycle) for n in range(1, int(listed // cycle) + 1)]
    )
    _minimise_last_end(model, [(machine, [int(job.time) for job in problem.jobs])], int(listed))
    return 1


def _flow_shop(model: Any, problem: msched.FlowShop) -> float:
    lanes = [
        (_with_stops(model, m.stops()), [int(job.times[k]) for job in problem.jobs])
        for k, m in enumerate(problem.machines)
    ]
    _minimise_last_end(model, lanes, int(msched.solve(problem, "listed").objective))
    return 1


def _minimise_last_end(model: Any, lanes: list[tuple[Any, list[int]]], horizon: int) -> None:
    """PyJobShop's makespan would count the stops, so minimise the greatest tardiness from time 0."""
    for index in range(len(lanes[0][1])):
        job, before = model.add_job(due_date=0), None
        for machine, times in lanes:
            task = model.add_task(job, latest_end=horizon)
            model.add_mode(task, machine, times[index])
            if before is not None:
                model.add_end_before_start(before, task)
            before = task
    model.set_objective(weight_max_tardiness=1)


def _maintenance_window(model: Any, problem: msched.MaintenanceWindow) -> float:
    machines = [model.add_machine() for _ in problem.machines]
    for machine, own in zip(machines, problem.machines, strict=True):
        if rule := own.maintenance:
            stop = model.add_task(earliest_start=int(rule.earliest_start), latest_end=int(rule.latest_finish))
            model.add_mode(stop, machine, int(rule.duration))
    for job in problem.jobs:
        task = model.add_task(model.add_job())
        for machine, time in zip(machines, job.times, strict=True):
            if time is not None:
                model.add_mode(task, machine, int(time))
    model.set_objective(weight_total_flow_time=1)
    return 1 / len(problem.jobs)


def _due_dates(model: Any, problem: msched.DueDates) -> float:
    totals = Counter[float]()
    for job in problem.jobs:
        totals[job.due] += int(job.weights[0])
    common, machine = math.lcm(*totals.values()), model.add_machine()
    horizon = int(max(totals) + sum(job.time for job in problem.jobs))
    for job in problem.jobs:
        own = model.add_job(weight=int(job.weights[0]) * common // totals[job.due], due_date=int(job.due))
        model.add_mode(model.add_task(own, latest_end=horizon), machine, int(job.time))
    model.set_objective(weight_total_earliness=1, weight_total_tardiness=1)
    return 1 / common


_BUILDERS: dict[str, Callable[[Any, Any], float]] = {
    "flexible-periodic": _flexible_periodic,
    "fixed-periodic": _fixed_periodic,
    "maintenance-window": _maintenance_window,
    "flow-shop": _flow_shop,
    "due-dates": _due_dates,
}
"""Each adds a problem to the model, and returns what one unit of the model's objective is worth."""


def solve(problem: Problem, seconds: float) -> tuple[list[Progress], float | None]:
    """Each improvement, and the time of the proof if there is one."""
    model = Model()
    unit = _BUILDERS[problem.problem](model, problem)
    trail: list[Progress] = []

    class Recorder(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            trail.append(Progress(self.wall_time, self.objective_value * unit, None))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    status = solver.solve(CPModel(model.data()).model, Recorder())
    return trail, solver.wall_time if status == cp_model.OPTIMAL else None
