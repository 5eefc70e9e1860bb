"""What matters most: the objective when each parameter moves one step down and one step up."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msched.catalog.methods import BEST
from msched.catalog.parameters import Parameter
from msched.model.result import Result
from msched.model.text import plain, tidy
from msched.model.ties import is_tie
from msched.solvers.run import CancelSignal
from msched.studies.differences import Difference, SeedRuns, difference_of
from msched.studies.searching_on import Effort, Workers
from msched.studies.settling import Settling
from msched.studies.sweep_points import RunSettings, SweepPoint, solve_point
from msched.studies.variants import Variant

_SIXTIETHS = (1, 2, 5, 10, 15, 30, 60, 120)
_ROUND_TIMES: dict[str, tuple[float, ...]] = {
    "s": _SIXTIETHS,
    "min": _SIXTIETHS,
    "h": (0.05, 0.1, 0.25, 0.5, 1),
}

Step = tuple[str, int]
"""A parameter's name, and -1 for a step down or 1 for a step up."""
_CURRENT: Step = ("", 0)


class Effect(NamedTuple):
    parameter: Parameter
    step: float
    down: SweepPoint
    up: SweepPoint


class Sensitivity:
    """Every step starts from the current plan, which then starts from theirs. `seeds` measure the spread."""

    def __init__(
        self,
        variant: Variant,
        parameters: Sequence[Parameter],
        current: Result,
        time_limit: float,
        seed: int,
        seeds: SeedRuns | None = None,
    ) -> None:
        self._variant, self._run = variant, RunSettings([BEST], time_limit, seed, {})
        self._effort, self._seeds = Effort(time_limit, seed), seeds
        self._parameters = [
            p for p in parameters if p.numeric and p.moves[0] and variant.value(p) is not None
        ]
        self.size = len(self._parameters)
        self._first = current
        self._effects: list[Effect] = []
        self.settling: Settling[Step] | None = None
        """None until all steps are solved."""

    @property
    def current(self) -> Result:
        return self.settling.plans[_CURRENT] if self.settling else self._first

    @property
    def effects(self) -> list[Effect]:
        plans = self.settling.plans if self.settling else {}

        def settled(point: SweepPoint, step: Step) -> SweepPoint:
            return point.with_result(plans[step]) if step in plans else point

        return [
            Effect(p, size, settled(down, (p.name, -1)), settled(up, (p.name, 1)))
            for p, size, down, up in self._effects
        ]

    @property
    def is_settled(self) -> bool:
        return self.settling is not None and self.settling.is_done

    def run(
        self, cancel: CancelSignal | None = None, workers: Workers = None, others: Sequence[Result] = ()
    ) -> Iterator[None]:
        """`others` are plans found elsewhere, to which any of these gives way."""
        effort = self._effort._replace(cancel=cancel, workers=workers)
        for parameter in self._parameters[len(self._effects) :]:
            step = step_of(parameter, self._variant.value(parameter), self.current.scenario.unit)
            down, up = (self._solve(parameter, sign * step, effort) for sign in (-1, 1))
            if effort.is_cancelled:
                return
            self._effects.append(Effect(parameter, step, down, up))
            yield
        self.settling = self.settling or self._new_settling()
        yield from self.settling.take(others, effort)
        yield from self.settling.run(effort)

    def difference(self, effect: Effect, sign: int) -> Difference | None:
        """Of a step that has a plan. None while that is still being looked into."""
        if self.settling and self.is_settled:
            return self.settling.difference(_CURRENT, (effect.parameter.name, sign))
        plan = (effect.down if sign < 0 else effect.up).result()
        is_proven = plan and plan.status == self.current.status == "optimal"
        return difference_of(self.current, plan) if plan and is_proven else None

    def change(self, point: SweepPoint) -> float | None:
        """The objective's change as a share of the current one; as an amount if that is 0."""
        result = point.result()
        if result is None:
            return None
        if is_tie(result.objective, self.current.objective):
            return 0.0
        return (result.objective - self.current.objective) / (self.current.objective or 1)

    def ranked(self) -> list[Effect]:
        return sorted(
            self.effects, key=lambda e: -max(abs(self.change(point) or 0) for point in (e.down, e.up))
        )

    def _solve(self, parameter: Parameter, change: float, effort: Effort) -> SweepPoint:
        values = {parameter.name: tidy(self._variant.value(parameter) + change)}
        return solve_point(self._variant, values, self._run, [self._first], effort.cancel, effort.workers)

    def _new_settling(self) -> Settling[Step]:
        tighter, others = dict[Step, Result](), dict[Step, Result]()
        for parameter, _, down, up in self._effects:
            for sign, point in ((-1, down), (1, up)):
                if plan := point.result():
                    (tighter if sign == -parameter.looser else others)[parameter.name, sign] = plan
        steps = [*tighter, *others]
        settling = Settling(
            tighter | {_CURRENT: self._first} | others,
            [(_CURRENT, step) for step in steps],
            [_CURRENT, *steps, _CURRENT],
            self._seeds,
        )
        settling.count_as_tried(steps)
        return settling


def step_of(parameter: Parameter, value: float | None, unit: str | None) -> float:
    """A round step that suits the slider, and that is small beside a length of time which it is taken from."""
    step = _slider_share(parameter)
    if parameter.kind != "time" or parameter.is_moment or not value or value < 0 or step <= value / 3:
        return step
    if parameter.slider[2] == step <= value / 2:
        return step
    wanted = value / 4
    decade = 10.0 ** math.floor(math.log10(wanted))
    sizes = _ROUND_TIMES.get(unit or "", ())
    if not sizes or not sizes[0] <= wanted <= sizes[-1]:
        sizes = tuple(tidy(decade * factor) for factor in (1, 2, 5, 10))
    return plain(min(sizes, key=lambda size: abs(math.log(size / wanted))))


def _slider_share(parameter: Parameter) -> float:
    """A round number near a twentieth of the slider, in whole steps of it."""
    low, high, step = parameter.slider
    wanted = (high - low) / 20
    if parameter.kind == "count" or wanted <= step:
        return step
    decade = 10.0 ** math.floor(math.log10(wanted))
    round_sizes = [step, *(tidy(decade * factor) for factor in (1, 2, 5, 10))]
    fitting = [size for size in round_sizes if tidy(size / step).is_integer()]
    return min(fitting, key=lambda size: abs(math.log(size / wanted)))
