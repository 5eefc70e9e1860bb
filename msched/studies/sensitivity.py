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
from msched.studies.sweeping import RunSettings, SweepPoint, solve_point
from msched.studies.variants import Variant

_SIXTIETHS = (1, 2, 5, 10, 15, 30, 60, 120)
_ROUND_TIMES: dict[str, tuple[float, ...]] = {
    "s": _SIXTIETHS,
    "min": _SIXTIETHS,
    "h": (0.05, 0.1, 0.25, 0.5, 1),
}
_MOST_RESTARTS = 2
"""A search that has no proof may go on finding better plans."""


class Effect(NamedTuple):
    parameter: Parameter
    step: float
    down: SweepPoint
    up: SweepPoint


class Sensitivity:
    def __init__(
        self, variant: Variant, parameters: Sequence[Parameter], current: Result, time_limit: float, seed: int
    ) -> None:
        self._variant, self._run = variant, RunSettings([BEST], time_limit, seed, {})
        self._parameters = [
            p for p in parameters if p.numeric and p.moves[0] and variant.value(p) is not None
        ]
        self._restarts = 0
        self.size = len(self._parameters)
        self.current = current
        self.effects: list[Effect] = []

    def run(self, cancel: CancelSignal | None = None) -> Iterator[Effect]:
        for parameter in self._parameters[len(self.effects) :]:
            step = step_of(parameter, self._variant.value(parameter), self.current.scenario.unit)
            down, up = (self._solve(parameter, sign * step, cancel) for sign in (-1, 1))
            if cancel is not None and cancel.is_set():
                return
            # A better plan under the tighter rule fits the current one too.
            tighter = {1: down, -1: up}.get(parameter.looser)
            plan = tighter.result() if tighter and self._restarts < _MOST_RESTARTS else None
            if plan and plan.objective < self.current.objective:
                self._restart_from(plan, cancel)
                yield from self.run(cancel)
                return
            self.effects.append(Effect(parameter, step, down, up))
            yield self.effects[-1]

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

    def _solve(self, parameter: Parameter, change: float, cancel: CancelSignal | None) -> SweepPoint:
        values = {parameter.name: tidy(self._variant.value(parameter) + change)}
        return solve_point(self._variant, values, self._run, [self.current], cancel)

    def _restart_from(self, plan: Result, cancel: CancelSignal | None) -> None:
        self.current = solve_point(self._variant, {}, self._run, [plan], cancel).result() or self.current
        self.effects, self._restarts = [], self._restarts + 1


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
