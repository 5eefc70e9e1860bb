"""The one call from a PuLP model to HiGHS."""

import math
import threading
from collections.abc import Iterable
from typing import Any

import highspy
import numpy as np
import pulp

from msched.core.errors import NoScheduleFound
from msched.core.run import Budget, Solution
from msched.core.schedule import Schedule
from msched.core.ticks import Grid

Expression = Any
Variable = Any

_GRACE_SECONDS = 0.15
_SOLVER_TOLERANCE = 1e-7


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
        self._values: Any = None
        self._bound = -math.inf
        self._finished = False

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
        self._problem.setObjective(objective + 0 * self._variable("continuous", 0, pulp.LpContinuous))
        self._size["continuous"] -= 1
        self._unit, self._offset = unit, float(objective.constant)
        # HiGHS looks at its clock and callbacks only now and then, so it gets a thread that can be left behind.
        failures: list[BaseException] = []
        thread = threading.Thread(target=self._run_highs, args=(failures,), name="msched-highs")
        thread.start()
        try:
            while thread.is_alive() and not self._budget.spent():
                thread.join(0.02)
        except BaseException:
            self._budget.ran_out = True
            raise
        thread.join(_GRACE_SECONDS)
        if failures:
            raise failures[0]
        self._solution = self._values
        if self._solution is None:
            raise self._no_schedule()

    def value(self, variable: Variable) -> float:
        return float(self._solution[variable.index])

    def chosen(self, binaries: Iterable[Variable]) -> int:
        """The index of the one variable that is 1."""
        return int(np.argmax([self.value(variable) for variable in binaries]))

    def solution(self, blocks: Schedule, objective: float) -> Solution:
        """`blocks` is the model's plan in exact time. It is optimal only if it meets HiGHS's bound."""
        proven = self._finished and 0 <= objective - self.bound <= 2 * self._slack(objective)
        return Solution(blocks, self.bound if self.bound <= objective else None, proven, dict(self._size))

    @property
    def bound(self) -> float:
        """HiGHS's bound in the problem's units, less what its tolerances could have added."""
        bound = max((self._bound + self._offset) * self._unit, 0.0)
        return max(bound - self._slack(bound), 0.0)

    def _slack(self, value: float) -> float:
        return 10 * _SOLVER_TOLERANCE * max(value, self._unit)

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
            return NoScheduleFound("The MIP found no schedule within the time limit. Allow it more time.")
        return NoScheduleFound("HiGHS ended without a schedule; the times may span too many digits for it.")

    def _run_highs(self, failures: list[BaseException]) -> None:
        try:
            solver = pulp.HiGHS(
                msg=False, gapRel=0, gapAbs=1e-7, threads=1, mip_feasibility_tolerance=_SOLVER_TOLERANCE
            )
            solver.createAndConfigureSolver(self._problem)
            solver.buildSolverModel(self._problem)
            highs = self._problem.solverModel
            highs.setOptionValue("time_limit", self._budget.remaining)
            highs.cbMipImprovingSolution.subscribe(self._on_solution)
            highs.cbMipInterrupt.subscribe(self._on_pause)
            if not self._budget.spent():
                solver.callSolver(self._problem)
                self._read_outcome(highs)
            highs.clearCallbacks()
        except BaseException as failure:
            failures.append(failure)
        finally:
            self._problem.solverModel = None

    def _read_outcome(self, highs: Any) -> None:
        """PuLP's own status says Optimal after a time-out, so ask HiGHS."""
        status, info = highs.getModelStatus(), highs.getInfo()
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            self._values = np.array(highs.getSolution().col_value)
        optimal = status == highspy.HighsModelStatus.kOptimal
        if self._size["integers"]:
            self._bound = info.mip_dual_bound
        elif optimal:
            self._bound = info.objective_function_value
        self._finished = optimal
        if status == highspy.HighsModelStatus.kTimeLimit:
            self._budget.ran_out = True

    def _on_solution(self, event: Any) -> None:
        self._values = np.array(event.data_out.mip_solution)
        objective = (event.data_out.objective_function_value + self._offset) * self._unit
        if not self._quiet:
            self._budget.report(objective, self.bound)

    def _on_pause(self, event: Any) -> None:
        self._bound = event.data_out.mip_dual_bound
        if self._budget.spent():
            event.interrupt()


def total(terms: Iterable[Expression]) -> Expression:
    return pulp.lpSum(terms)


def weighted(variables: Iterable[Variable], coefficients: Iterable[float]) -> Expression:
    """A sum over distinct variables, several times faster to build than `total` of products."""
    return pulp.LpAffineExpression(zip(variables, coefficients, strict=True))
