"""The one call from a PuLP model to HiGHS."""

import contextlib
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pulp

from msched.model.errors import NoScheduleFound, OutOfTime
from msched.model.schedule import Schedule
from msched.solvers import highs_process
from msched.solvers.run import Budget, Solution
from msched.solvers.ticks import Grid

Expression = Any
Variable = Any

_GRACE_SECONDS = 0.1
_MOST_ENTRIES_IN_A_THREAD = 2500
_NOISE, _LEAST_COST, _LEAST_TIME = 1e-11, 1e-5, 1e-4
# No idle threads, and glibc returns the large blocks that HiGHS frees.
_LEAN_PROCESS = {
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_MMAP_THRESHOLD_": "131072",
    "MALLOC_TRIM_THRESHOLD_": "1048576",
}


def model_unit(grid: Grid, horizon_ticks: int) -> tuple[float, float]:
    """Ticks per model unit, and the unit's length. Big-M rows stay well scaled however fine the times."""
    ticks = max(1.0, horizon_ticks / 10_000)
    return ticks, ticks * float(grid.step)


class Model:
    """A minimisation that keeps to a time budget while it is built and solved."""

    def __init__(self, budget: Budget, quiet: bool = False) -> None:
        self._budget = budget
        self._quiet = quiet
        self._problem = pulp.LpProblem("schedule", pulp.LpMinimize)
        self._size = {"integers": 0, "continuous": 0, "constraints": 0}
        self._news: highs_process.News = {}
        self._is_trusted = True

    def binary(self) -> Variable:
        return self.integer(1)

    def integer(self, high: int) -> Variable:
        return self._variable("integers", high, pulp.LpInteger)

    def continuous(self, high: float | None = None) -> Variable:
        """A variable of 0 or more."""
        return self._variable("continuous", high, pulp.LpContinuous)

    def require(self, constraint: Expression) -> None:
        self._count("constraints")
        self._problem.addConstraint(constraint, f"c{self._size['constraints']}")

    def minimise(self, objective: Expression, unit: float) -> None:
        """Solve. `unit` turns the model's objective into the problem's."""
        # PuLP adds a dummy variable of its own to a constant objective; this one is ours, and not counted.
        self._problem.setObjective(objective + 0 * self._variable("continuous", 0, pulp.LpContinuous))
        self._size["continuous"] -= 1
        self._unit, self._offset = unit, float(objective.constant)
        solver = pulp.HiGHS(msg=False)
        solver.createAndConfigureSolver(self._problem)
        solver.buildSolverModel(self._problem)
        arrays, self._problem.solverModel = highs_process.arrays_of(self._problem.solverModel), None
        if self._budget.spent():
            raise self._no_schedule()
        self._is_trusted = _is_within_tolerances(arrays)
        is_small = len(arrays["matrix"][2]) <= _MOST_ENTRIES_IN_A_THREAD
        with (self._in_thread if is_small else self._in_process)(arrays) as thread:
            thread.start()
            while thread.is_alive() and not self._budget.spent():
                thread.join(0.02)
                self._report()
            thread.join(_GRACE_SECONDS)
        self._news = dict(self._news)  # A thread that is left behind goes on writing to the old one.
        self._budget.ran_out |= self._news.get("status") == "timed out"
        if "values" not in self._news:
            raise self._no_schedule()

    def value(self, variable: Variable) -> float:
        return float(self._news["values"][variable.index])

    def chosen(self, binaries: Iterable[Variable]) -> int:
        """The index of the one variable that is 1."""
        return int(np.argmax([self.value(variable) for variable in binaries]))

    def solution(self, blocks: Schedule, objective: float) -> Solution:
        """`blocks` is the model's plan in exact time. It is optimal only if it meets HiGHS's bound."""
        meets_bound = 0 <= objective - self.bound <= 2 * self._slack(objective)
        proven = self._news.get("status") == "optimal" and meets_bound
        return Solution(blocks, self.bound if self.bound <= objective else None, proven, dict(self._size))

    @property
    def bound(self) -> float:
        """HiGHS's bound in the problem's units, less what its tolerances could have added."""
        if not self._is_trusted:
            return 0.0
        bound: float = max((self._news.get("bound", -math.inf) + self._offset) * self._unit, 0.0)
        return max(bound - self._slack(bound), 0.0)

    def _slack(self, value: float) -> float:
        return 10 * highs_process.TOLERANCE * max(value, self._unit)

    def _variable(self, sort: str, high: float | None, category: str) -> Variable:
        self._count(sort)
        number = self._size["integers"] + self._size["continuous"]
        return self._problem.add_variable(f"x{number:07}", 0, high, category)

    def _count(self, sort: str) -> None:
        self._size[sort] += 1
        if self._budget.spent():
            raise self._no_schedule()

    def _no_schedule(self) -> NoScheduleFound:
        if self._budget.ran_out:
            return OutOfTime()
        return NoScheduleFound("HiGHS ended without a schedule; the times may span too many digits for it.")

    def _report(self) -> None:
        objective = self._news.pop("objective", None)
        if objective is not None and not self._quiet:
            self._budget.report((objective + self._offset) * self._unit, self.bound)

    @contextlib.contextmanager
    def _in_thread(self, arrays: dict[str, Any]) -> Iterator[threading.Thread]:
        over = threading.Event()
        arguments = (
            arrays,
            self._budget.remaining,
            self._news.update,
            lambda: over.is_set() or self._budget.ran_out,
        )
        try:
            yield threading.Thread(
                target=highs_process.run, args=arguments, name="msched-highs", daemon=False
            )
        finally:
            over.set()

    @contextlib.contextmanager
    def _in_process(self, arrays: dict[str, Any]) -> Iterator[threading.Thread]:
        # -P keeps this folder off the import path, where its modules could hide a library's.
        command = [sys.executable, "-P", highs_process.__file__]
        environment = os.environ | _LEAN_PROCESS | {"PYTHONPATH": os.pathsep.join(sys.path)}
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
        )
        source, sink, news = process.stdout, process.stdin, self._news
        assert source is not None and sink is not None

        def converse() -> None:
            with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
                pickle.dump((arrays, time.time() + self._budget.remaining), sink)
                sink.flush()
                while "status" not in news:
                    news.update(pickle.load(source))

        thread = threading.Thread(target=converse, name="msched-highs")
        try:
            yield thread
        finally:
            process.kill()
            process.wait()
            thread.join()
            source.close()
            with contextlib.suppress(OSError):
                sink.close()


def _is_within_tolerances(arrays: dict[str, Any]) -> bool:
    """Numbers near its tolerances make HiGHS cut off plans, and give false bounds. Any smaller are noise."""

    def has_tiny(numbers: Any, least: float) -> bool:
        return bool(((abs(numbers) > _NOISE) & (abs(numbers) < least)).any())

    costs, *limits = arrays["vectors"]
    times = np.concatenate([arrays["matrix"][2], *limits])
    return not has_tiny(costs, _LEAST_COST) and not has_tiny(times, _LEAST_TIME)


def total(terms: Iterable[Expression]) -> Expression:
    return pulp.lpSum(terms)


def weighted(variables: Iterable[Variable], coefficients: Iterable[float]) -> Expression:
    """A sum over distinct variables, several times faster to build than `total` of products."""
    return pulp.LpAffineExpression(zip(variables, coefficients, strict=True))
