"""Whether the difference between two plans comes from their scenarios, or may come from the search."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.ties import is_lower, is_tie
from msched.studies.searching_on import Effort

SEED_COUNT = 3
_MOST_SCENARIOS = 4


class Difference(NamedTuple):
    standing: Literal["none", "certain", "clear", "too small", "unmeasured"]
    """Bounds make it certain. It is clear if it exceeds the spread, and unmeasured if there is no spread."""
    spread: float | None = None


class SeedRuns:
    """Runs of `best` that differ only in their seed. None has a start, or they would all end near it."""

    def __init__(self, seconds: float, seed: int) -> None:
        self.seconds, self.seed = seconds, seed
        self._latest: list[tuple[Problem, dict[int, Result | None]]] = []

    def run(self, problem: Problem, effort: Effort) -> Iterator[Result | None]:
        """Yields each run. Those made earlier for the same scenario are not made again."""
        made = next((runs for known, runs in self._latest if known == problem), {})
        others = [entry for entry in self._latest if entry[1] is not made]
        self._latest = [(problem, made), *others][:_MOST_SCENARIOS]
        for number in range(1, SEED_COUNT + 1):
            if number not in made:
                own = effort._replace(seconds=self.seconds, seed=self.seed).reseeded(number)
                result = own.spent_on(problem).result
                if effort.is_cancelled:
                    return
                made[number] = result
            yield made[number]


def is_certain(first: Result, second: Result) -> bool:
    """Whether the two optima must compare as the two plans do."""
    lower, higher = sorted((first, second), key=objective_of)
    return higher.status == "optimal" or is_lower(lower.objective, higher.lower_bound or 0)


def have_one_scale(first: Result, second: Result) -> bool:
    """Whether the two objectives measure the same thing."""
    one, other = first.scenario, second.scenario
    has_other_hours = bool(one.calendar and other.calendar) and one.calendar != other.calendar
    return (
        one.objective_kind.name == other.objective_kind.name
        and one.unit == other.unit
        and not has_other_hours
    )


def objective_of(plan: Result) -> float:
    return plan.objective


def in_doubt(first: Result, second: Result) -> list[Result]:
    """The plans whose search could be the cause of the difference.

    The better plan exists, however it was found. Only the worse one may be worse by bad luck.
    """
    if not have_one_scale(first, second):
        return [plan for plan in (first, second) if plan.status != "optimal"]
    if is_tie(first.objective, second.objective) or is_certain(first, second):
        return []
    return [max(first, second, key=objective_of)]


def difference_of(
    first: Result,
    second: Result,
    runs_for: Callable[[Result], Sequence[Result]] = lambda plan: (),
    measure: Callable[[Result], float] = objective_of,
) -> Difference:
    """`runs_for` gives the runs with other seeds that stand for a plan. Less is better by `measure`."""
    lower, higher = sorted((first, second), key=measure)
    if is_tie(measure(lower), measure(higher)):
        return Difference("none")
    if not any(plan is higher for plan in in_doubt(first, second)):
        return Difference("certain")
    figures = [measure(run) for run in runs_for(higher)]
    if len(figures) < 2:
        return Difference("unmeasured")
    spread = max(figures) - min(figures)
    return Difference("clear" if is_lower(spread, measure(higher) - measure(lower)) else "too small", spread)
