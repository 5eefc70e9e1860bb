"""Solving one scenario over a grid of settings."""

import math
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import islice, product
from typing import Any

from msched.catalog.methods import BEST
from msched.catalog.parameters import Parameter, find
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.result import Result
from msched.solvers.run import CancelSignal
from msched.studies.comparing import checked_methods
from msched.studies.differences import SeedRuns
from msched.studies.executors import run_all
from msched.studies.progress import progress_bar
from msched.studies.searching_on import Effort, Workers
from msched.studies.settling import Settling
from msched.studies.solving import check_run, require_problem
from msched.studies.sweep_points import RunSettings, SweepPoint, solve_point
from msched.studies.sweep_values import MOST_POINTS
from msched.studies.variants import RandomJobs, Variant

MOST_BLOCKS_KEPT = 600_000
_SHARE_FOR_A_SECOND_TURN = 0.25
_POINTS_FOR_TWO_SPREADS = 12

Index = tuple[int, ...]


def _solve_task(
    variant: Variant,
    run: RunSettings,
    cancel: CancelSignal | None,
    workers: Workers,
    task: tuple[Index, Mapping[str, Any], list[Result]],
) -> tuple[Index, SweepPoint]:
    index, values, starts = task
    return index, solve_point(variant, values, run, starts, cancel, workers)


class Sweep:
    """Points run from tight rules to loose ones, and `best` starts from its neighbours' plans.

    A tighter point's plan fits a looser point too, so `best` never reports the looser rule as worse. Once all
    are solved, `settle` tries the plans the other way too, and finds the differences that are too small to tell.
    """

    def __init__(self, variant: Variant, vary: Mapping[str, Sequence[Any]], run: RunSettings) -> None:
        check_run(run.time_limit, run.seed)
        if not vary:
            raise InputError("Name a setting to vary.")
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
        self.settling: Settling[Index] | None = None
        """None until all points are solved."""

    @property
    def points(self) -> list[SweepPoint]:
        """The finished points, in the order of the values given."""
        done = dict(sorted(self._done.copy().items()))
        if settling := self.settling:
            done |= {index: done[index].with_result(plan) for index, plan in settling.plans.items()}
            if not settling.is_done:
                return list(done.values())
            for pair in settling.pairs:
                standing, spread = settling.difference(*pair)
                if spread is not None and not (later := done[max(pair)]).too_small_to_tell:
                    done[max(pair)] = replace(later, spread=spread, too_small_to_tell=standing == "too small")
        return list(done.values())

    @property
    def plans(self) -> list[Result]:
        """Those of `best`."""
        if settling := self.settling:
            return list(settling.plans.values())
        return [plan for index in self._done.copy() if (plan := self._plan_at(index))]

    @property
    def is_settled(self) -> bool:
        return self.settling is not None and self.settling.is_done

    def holds_for(self, variant: Variant) -> bool:
        """Whether the variant differs from the swept one only in what is varied."""
        varied = dict.fromkeys(axis.name for axis in self.axes)
        return variant.changed(varied) == self._variant.changed(varied)

    def run(
        self,
        executor: Executor | None = None,
        cancel: CancelSignal | None = None,
        workers: Workers = None,
        starts: Sequence[Result] = (),
    ) -> Generator[SweepPoint, None, None]:
        """Every point also starts from `starts`."""
        tasks = (
            (index, self._values_at(index), [*self._starts(index), *starts])
            for index in product(*self._orders)
            if index not in self._done
        )
        solver = partial(_solve_task, self._variant, self._run, None if executor else cancel, workers)
        try:
            for index, point in run_all(solver, tasks, executor):
                if cancel is not None and cancel.is_set():
                    break
                self._done[index] = point
                yield point
        finally:
            if executor is not None:  # Points solved side by side could not start from each other.
                handed = self._new_settling()
                handed.hand_on()
                self._done |= {i: self._done[i].with_result(plan) for i, plan in handed.plans.items()}

    def settle(
        self,
        executor: Executor | None = None,
        cancel: CancelSignal | None = None,
        workers: Workers = None,
        others: Sequence[Result] = (),
    ) -> Iterator[None]:
        """`others` are plans found elsewhere, to which a point gives way."""
        if len(self._done) == self.size:
            self.settling = self.settling or self._new_settling()
            effort = Effort(_SHARE_FOR_A_SECOND_TURN * self._seconds, self._run.seed, cancel, workers)
            yield from self.settling.take(others, effort)
            yield from self.settling.run(effort, executor)

    def run_with_bar(
        self,
        executor: Executor | None,
        cancel: CancelSignal | None = None,
        on_point: Callable[[SweepPoint], None] | None = None,
        workers: int | None = None,
    ) -> None:
        if executor is not None:  # Its own processes fill the cores.
            workers = workers or 1
        with progress_bar("Sweeping") as show, closing(self.run(executor, cancel, workers)) as points:
            for done, point in enumerate(points, 1):
                show(done, self.size)
                if on_point is not None:
                    on_point(point)
            for _ in self.settle(executor, cancel, workers):
                pass

    @property
    def _seconds(self) -> float:
        return self._run.time_limit or self._variant.family.method(BEST).default_seconds

    def _values_at(self, index: Index) -> dict[str, Any]:
        return {axis.name: values[i] for axis, values, i in zip(self.axes, self.values, index, strict=True)}

    def _plan_at(self, index: Index) -> Result | None:
        return point.result() if (point := self._done.get(index)) else None

    def _before(self, index: Index) -> list[Index]:
        """The nearest point with a plan before this one, along each axis."""
        nearest: list[Index] = []
        for number, order in enumerate(self._orders):
            earlier = reversed(order[: order.index(index[number])])
            indexes = ((*index[:number], i, *index[number + 1 :]) for i in earlier)
            nearest += islice(filter(self._plan_at, indexes), 1)
        return nearest

    def _starts(self, index: Index) -> list[Result]:
        return [plan for before in self._before(index) if (plan := self._plan_at(before))]

    def _new_settling(self) -> Settling[Index]:
        plans = {index: plan for index in product(*self._orders) if (plan := self._plan_at(index))}
        pairs = [(before, index) for index in plans for before in self._before(index)]
        most_measured = 2 if self.size >= _POINTS_FOR_TWO_SPREADS else 1
        return Settling(plans, pairs, reversed(plans), SeedRuns(self._seconds, self._run.seed), most_measured)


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
    workers: int | None = None,
    any_size: bool = False,
) -> list[SweepPoint]:
    """Solve at every combination of some settings' values, and return a point for each.

    `best` starts from its neighbours' plans, so it never shows a looser rule as worse. A point without a proof
    then searches on from them for a quarter of the time limit. If bounds leave a difference open, three runs with
    other seeds (six from 12 points on) measure the spread, and points within it are marked `too_small_to_tell`.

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
        on_point: Called with each point as it is first solved. Its plan may still improve.
        workers: The threads for `best` on a shop: by default one for each core up to four, and one with an executor.
        any_size: Builds a MIP however large it is. The limits on memory and on overrunning then no longer hold.

    Raises:
        InputError: A name is unknown, or there are too many points. An impossible point only has a reason.
    """
    check_run(time_limit, seed, workers)
    if isinstance(problem, str):
        variant = Variant(RandomJobs(problem=problem, seed=int(seed)), settings or {})
    else:
        require_problem(problem)
        variant = Variant(problem, settings or {})
    variant.draft()
    study = Sweep(variant, vary, RunSettings(methods, time_limit, seed, options or {}, any_size))
    study.run_with_bar(executor, cancel, on_point, workers)
    return study.points
