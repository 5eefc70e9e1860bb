"""One timed run on a shop, as a row that can be saved."""

import json
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

from ortools.sat.python import cp_model

import msched
from benchmarks.cases import Case
from msched.model.problem import Problem
from msched.solvers.run import Progress

WORKERS = 2

Row = dict[str, Any]
Trail = list[tuple[float, float]]
"""The seconds since the call, and the objective, of each better plan."""


class Effort(NamedTuple):
    """How much of the benchmark to run."""

    folder: Path
    is_full: bool = False
    is_trial: bool = False
    rival_cases: int = 1

    def seconds(self, limit: float) -> float:
        return limit / 40 if self.is_trial else limit

    def cases(self, sample: int | None) -> int | None:
        """How many to run. None stands for all."""
        return 1 if self.is_trial else None if self.is_full else sample


class Stopwatch:
    def __init__(self) -> None:
        self._started = time.perf_counter()
        self.trail: Trail = []

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def note(self, objective: float | None) -> None:
        if objective is not None and (not self.trail or objective < self.trail[-1][1]):
            self.trail.append((self.seconds, objective))


@contextmanager
def watching_cp_sat() -> Iterator[Stopwatch]:
    """Neither `cp` nor PyJobShop says when it found its plan, so listen to the solver behind both."""
    watch, solve = Stopwatch(), cp_model.CpSolver.solve

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            watch.note(self.objective_value)

    with patch.object(cp_model.CpSolver, "solve", lambda solver, model: solve(solver, model, Listener())):
        yield watch


def _figures(result: msched.Result) -> Row:
    return {"value": result.objective, "bound": result.lower_bound or 0, "proven": result.status == "optimal"}


def run_best(case: Case, limit: float, workers: int = WORKERS) -> Row:
    def note(progress: Progress) -> None:
        watch.note(progress.objective)

    watch, used = Stopwatch(), time.process_time()
    result = msched.solve(case.problem, "best", limit, on_progress=note, workers=workers)
    watch.note(result.objective)
    return _figures(result) | {
        "case": case.label,
        "known": case.known,
        "objective": result.scenario.to_dict()["objective"],
        "gap": 1 if result.gap is None else result.gap,
        "limit": limit,
        "seconds": watch.seconds,
        "processor_seconds": time.process_time() - used,
        "trail": watch.trail,
    }


def run_rival(problem: Problem, method: str, limit: float) -> Row:
    """`found_at` is when it first had its final plan. Without a plan there is only a `failure`."""
    with watching_cp_sat() as watch:
        try:
            result = msched.solve(problem, method, limit)
        except msched.InputError:
            return {"failure": "too large"}
        except msched.NoScheduleFound:
            return {"failure": "no plan"}
    return _figures(result) | {"found_at": watch.trail[-1][0] if watch.trail else watch.seconds}


def warm_up(problem: Problem) -> None:
    """Which kernels are loaded depends on the shop's rules."""
    msched.solve(problem, "best", 0.2, workers=WORKERS)


def reached(row: Row, value: float) -> float | None:
    """When a run of `best` first had a plan as good as this."""
    return next((at for at, objective in row["trail"] if objective <= value * (1 + 1e-9)), None)


def excess(value: float, known: float) -> float:
    """The values are whole numbers, and some of the best known are 0."""
    return (value - known) / max(known, 1)


def require_true_bounds(row: Row) -> None:
    runs = [run for run in (row, *row.get("rivals", {}).values()) if "value" in run]
    values = [run["value"] for run in runs] + ([] if row["known"] is None else [row["known"]])
    assert max(run["bound"] for run in runs) <= min(values) + 1e-6, f"false bound on {row['case']}"


class SavedRows(NamedTuple):
    """A file for each part or set, so that one can be measured again without the others."""

    folder: Path

    def replace(self, name: str, rows: Iterable[Row]) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        with (self.folder / f"{name}.jsonl").open("w", encoding="utf-8") as file:
            for row in rows:
                print(json.dumps(row), file=file, flush=True)

    def read(self, name: str) -> list[Row]:
        path = self.folder / f"{name}.jsonl"
        return list(map(json.loads, path.read_text("utf-8").splitlines())) if path.exists() else []
