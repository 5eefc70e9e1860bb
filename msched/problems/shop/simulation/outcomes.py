"""Many runs of a plan, summed up in the user's own numbers."""

import math
from typing import NamedTuple

import numpy as np

from msched.model.schedule import Schedule
from msched.problems.shop.objectives import is_late
from msched.problems.shop.problem import Shop
from msched.problems.shop.simulation.simulator import Simulator
from msched.solvers.run import CancelSignal
from msched.solvers.ticks import Ints

_TENTHS = (1, 5, 9)


class Outcomes(NamedTuple):
    """Lists are by job. Of the ends there are three: those reached in 10%, 50% and 90% of the runs."""

    planned_ends: list[float]
    late_chances: list[float]
    ends: list[list[float]]
    finish: list[float]
    hold_chance: float
    split_chance: float
    held_steps: int


def outcomes_of(
    problem: Shop,
    blocks: Schedule,
    spread: float,
    runs: int,
    seed: int,
    keeps_idle_time: bool,
    cancel: CancelSignal | None,
) -> Outcomes | None:
    """None if it was cancelled."""
    simulator = Simulator(problem, blocks, spread, keeps_idle_time)
    is_on_time = np.array(
        [not is_late(end, job.due) for job, end in zip(problem.jobs, simulator.planned_ends, strict=True)]
    )
    late_after = np.array([job.late_after for job in simulator.shop.floor.jobs])
    # Rounding to ticks must not make a job late that is on time in the plan.
    late_after += is_on_time * np.clip(simulator.steady_ends - late_after, 0, 2 * simulator.hair)
    ends, late = np.empty((len(problem.jobs), runs), np.int64), np.zeros(len(problem.jobs), np.int64)
    done = held = split = 0
    for factors in simulator.factors(runs, seed):
        if cancel is not None and cancel.is_set():
            return None
        some_ends, split_runs = simulator.run(factors)
        are_late = some_ends > late_after
        ends[:, done : done + len(factors)] = some_ends.T
        late += are_late.sum(axis=0)
        held += int((~are_late[:, is_on_time].any(axis=1)).sum())
        done, split = done + len(factors), split + split_runs
    ranks = [math.ceil(runs * tenths / 10) - 1 for tenths in _TENTHS]
    finishes = np.sort(ends.max(axis=0))
    ends.sort(axis=1)
    steady = simulator.steady_ends.tolist()
    return Outcomes(
        planned_ends=simulator.planned_ends,
        late_chances=(late / runs).tolist(),
        ends=[
            _times(simulator, *job)
            for job in zip(ends[:, ranks], steady, simulator.planned_ends, strict=True)
        ],
        finish=_times(simulator, finishes[ranks], max(steady), max(simulator.planned_ends)),
        hold_chance=held / runs,
        split_chance=split / runs,
        held_steps=simulator.held_steps,
    )


def _times(simulator: Simulator, ends: Ints, steady: int, planned: float) -> list[float]:
    """An end that differs from the planned one only by rounding is given as planned."""
    grid = simulator.shop.grid
    is_as_planned = abs(grid.time(steady) - planned) <= grid.time(2 * simulator.hair)
    return [planned if end == steady and is_as_planned else grid.time(end) for end in ends.tolist()]
