"""Solving one scenario over a grid of settings."""

import math
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from msched.catalog.experiment_design import Row
from msched.catalog.methods import BEST
from msched.catalog.parameters import Parameter, find
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.text import plain, quoted, tidy
from msched.solvers.run import CancelSignal
from msched.studies.comparing import Outcome, attempt, checked_methods
from msched.studies.executors import run_all
from msched.studies.progress import progress_bar
from msched.studies.solving import check_run, require_problem
from msched.studies.variants import RandomJobs, Variant

MOST_POINTS = 2500
MOST_BLOCKS_KEPT = 600_000
_AT_ONCE = 1e-6

Index = tuple[int, ...]


@dataclass(frozen=True)
class SweepPoint:
    """One combination of a sweep's values.

    Attributes:
        values: The value of each varied setting.
        outcomes: One for each method.
        remark: A warning if the objective here cannot be compared with the other points'.
        jobs_left_out: How many jobs of the list `job_count` kept out of the plans.
    """

    values: Mapping[str, Any]
    outcomes: tuple[Outcome, ...]
    remark: str | None = None
    jobs_left_out: int = 0

    def result(self, method: str = BEST) -> Result | None:
        """The result of `method`; None if it has none here."""
        return next((outcome.result for outcome in self.outcomes if outcome.method == method), None)

    def to_rows(self) -> list[Row]:
        """The rows that `msched sweep --json` prints, one for each method."""
        cautions = {"remark": self.remark, "jobs_left_out": self.jobs_left_out}
        cautions = {key: value for key, value in cautions.items() if value}
        # A setting that shares its name with a figure, such as `objective`, must not hide it.
        rows = [outcome.to_dict() for outcome in self.outcomes]
        return [
            {f"{k}_setting" if k in row else k: v for k, v in self.values.items()} | row | cautions
            for row in rows
        ]


class RunSettings(NamedTuple):
    methods: Sequence[str]
    time_limit: float | None
    seed: int
    options: Mapping[str, Any]


def solve_point(
    variant: Variant,
    values: Mapping[str, Any],
    run: RunSettings,
    starts: Sequence[Result],
    cancel: CancelSignal | None,
) -> SweepPoint:
    options = {**run.options, **{name: value for name, value in values.items() if _is_option(variant, name)}}
    try:
        varied = variant.varied({name: value for name, value in values.items() if name not in options})
        problem = varied.build()
    except InputError as refusal:
        return SweepPoint(values, tuple(Outcome(method, reason=str(refusal)) for method in run.methods))
    outcomes = tuple(
        attempt(problem, method, run.time_limit, run.seed, options=options, start_from=starts, cancel=cancel)
        for method in run.methods
    )
    return SweepPoint(values, outcomes, variant.family.remark(problem, variant.base), varied.jobs_left_out)


def _is_option(variant: Variant, name: str) -> bool:
    return any(option.name == name for option in variant.family.options)


def _solve_task(
    variant: Variant,
    run: RunSettings,
    cancel: CancelSignal | None,
    task: tuple[Index, Mapping[str, Any], list[Result]],
) -> tuple[Index, SweepPoint]:
    index, values, starts = task
    return index, solve_point(variant, values, run, starts, cancel)


class Sweep:
    """Points run from tight rules to loose ones, and `best` starts from its neighbours' plans.

    A tighter point's plan fits a looser point too, so `best` never reports the looser rule as worse.
    """

    def __init__(self, variant: Variant, vary: Mapping[str, Sequence[Any]], run: RunSettings) -> None:
        check_run(run.time_limit, run.seed)
        if not vary:
            raise InputError("Name a setting to vary, such as duration=1:3:0.5.")
        self._variant = variant
        self._run = run._replace(methods=checked_methods(variant.family.name, run.methods, run.options))
        self.axes = [find([*variant.parameters, *variant.family.options], name) for name in vary]
        self.values = [_axis_values(axis, vary[axis.name]) for axis in self.axes]
        self.size = math.prod(map(len, self.values))
        self.blocks_per_point = variant.base.orders().size * len(self._run.methods)
        if self.size > (most := min(MOST_POINTS, max(MOST_BLOCKS_KEPT // self.blocks_per_point, 3))):
            raise InputError(
                f"The sweep has {self.size:,} points; the limit for this list is {most:,}. Use fewer."
            )
        self._orders = [
            _tight_to_loose(axis, values) for axis, values in zip(self.axes, self.values, strict=True)
        ]
        self._done: dict[Index, SweepPoint] = {}

    @property
    def points(self) -> list[SweepPoint]:
        """The finished points, in the order of the values given."""
        return [point for _, point in sorted(self._done.copy().items())]

    def holds_for(self, variant: Variant) -> bool:
        """Whether the variant differs from the swept one only in what is varied."""
        varied = dict.fromkeys(axis.name for axis in self.axes)
        return variant.changed(varied) == self._variant.changed(varied)

    def run(
        self, executor: Executor | None = None, cancel: CancelSignal | None = None
    ) -> Generator[SweepPoint, None, None]:
        tasks = (
            (index, self._values_at(index), self._starts(index))
            for index in product(*self._orders)
            if index not in self._done
        )
        solver = partial(_solve_task, self._variant, self._run, None if executor else cancel)
        try:
            for index, point in run_all(solver, tasks, executor):
                if cancel is not None and cancel.is_set():
                    break
                self._done[index] = point
                yield point
        finally:
            if executor is not None:
                self._pass_plans_on()

    def run_with_bar(
        self,
        executor: Executor | None,
        cancel: CancelSignal | None = None,
        on_point: Callable[[SweepPoint], None] | None = None,
    ) -> None:
        with progress_bar("Sweeping") as show, closing(self.run(executor, cancel)) as points:
            for done, point in enumerate(points, 1):
                show(done, self.size)
                if on_point is not None:
                    on_point(point)

    def _values_at(self, index: Index) -> dict[str, Any]:
        return {axis.name: values[i] for axis, values, i in zip(self.axes, self.values, index, strict=True)}

    def _starts(self, index: Index, only_tighter: bool = False) -> list[Result]:
        """The plan of the nearest finished point before this one, along each axis."""
        starts = []
        for number, (axis, order) in enumerate(zip(self.axes, self._orders, strict=True)):
            earlier = order[: order.index(index[number])] if axis.looser or not only_tighter else []
            points = (self._done.get((*index[:number], i, *index[number + 1 :])) for i in reversed(earlier))
            if result := next(filter(None, (point and point.result() for point in points)), None):
                starts.append(result)
        return starts

    def _pass_plans_on(self) -> None:
        """Points solved side by side could not start from each other, so hand the plans on afterwards."""
        for index in product(*self._orders):
            point = self._done.get(index)
            own = point and point.result()
            starts = self._starts(index, only_tighter=True) if own else []
            if point and own and any(start.objective < own.objective for start in starts):
                adopted = (
                    attempt(own.scenario, BEST, _AT_ONCE, self._run.seed, start_from=[own, *starts]).result
                    or own
                )
                kept = replace(own, blocks=adopted.blocks, objective=adopted.objective)
                outcomes = tuple(replace(o, result=kept) if o.method == BEST else o for o in point.outcomes)
                self._done[index] = replace(point, outcomes=outcomes)


def _axis_values(axis: Parameter, values: Sequence[Any]) -> list[Any]:
    """A number outside the allowed range stays, and becomes an impossible point."""
    if axis.kind == "intervals" or isinstance(values, str) or not len(values):
        raise InputError(f"{axis.name} needs a list of single values to vary over.")
    lenient = replace(axis, allowed=(-1e300, 1e300))
    return list(dict.fromkeys(lenient.checked(value) for value in values))


def _tight_to_loose(axis: Parameter, values: list[Any]) -> list[int]:
    if not axis.numeric and not axis.looser:
        return list(range(len(values)))
    return sorted(
        range(len(values)), key=lambda i: (axis.looser or 1) * (math.inf if values[i] is None else values[i])
    )


def parse_values(text: str) -> list[Any]:
    """A comma-separated list of values, or low:high:step with both ends included."""
    if ":" not in text:
        return [value.strip() for value in text.split(",")]
    try:
        with_step = f"{text}:1" if text.count(":") == 1 else text
        low, high, step = map(float, with_step.split(":"))
        count = math.floor((high - low) / step + 1e-9) + 1
    except (ValueError, ZeroDivisionError, OverflowError):
        count = 0
    if count < 1:
        raise InputError(f"The range {quoted(text)} is not low:high:step, such as 1:3:0.5.")
    if count > MOST_POINTS:
        raise InputError(f"The range {quoted(text)} has {count:,} points; the limit is {MOST_POINTS:,}.")
    values = [tidy(round(low + i * step, 12)) for i in range(count)]
    return [plain(value) for value in dict.fromkeys([*values, tidy(high)])]


def sweep(
    problem: Problem | str,
    vary: Mapping[str, Sequence[Any]],
    methods: Sequence[str] = (BEST,),
    time_limit: float | None = None,
    seed: int = 0,
    *,
    settings: Mapping[str, Any] | None = None,
    options: Mapping[str, Any] | None = None,
    executor: Executor | None = None,
    cancel: CancelSignal | None = None,
    on_point: Callable[[SweepPoint], None] | None = None,
) -> list[SweepPoint]:
    """Solve at every combination of some settings' values, and return a point for each.

    `best` starts from its neighbours' plans, so it never shows a looser rule as worse.

    Args:
        problem: A scenario, or a problem's name for random jobs, whose generator's inputs can then be varied.
        vary: The values to try for each setting, such as `{"duration": [1, 2, 3]}`.
        methods: The methods to run at each point.
        time_limit: Seconds for each run: by default 2 for `best` and `on-time`, and 30 for the others.
        seed: For random jobs, and for the methods that search at random.
        settings: Values that hold at every point.
        options: Settings of the methods. Each takes those that it knows.
        executor: Solves the points side by side, such as a process pool or a Dask client's executor.
        cancel: A `threading.Event`. Once it is set, the points finished so far are returned.
        on_point: Called with each point as it is finished.

    Raises:
        InputError: A name is unknown, or there are too many points. An impossible point only has a reason.
    """
    check_run(time_limit, seed)
    if isinstance(problem, str):
        variant = Variant(RandomJobs(problem=problem, seed=int(seed)), settings or {})
    else:
        require_problem(problem)
        variant = Variant(problem, settings or {})
    variant.draft()
    study = Sweep(variant, vary, RunSettings(methods, time_limit, seed, options or {}))
    study.run_with_bar(executor, cancel, on_point)
    return study.points
