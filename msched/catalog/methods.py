"""A way to solve a problem, as its problem declares it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from msched.catalog.parameters import Parameter

BEST = "best"
LISTED = "listed"
ON_TIME = "on-time"
MOST_COEFFICIENTS = 300_000


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    about: str
    entry: str
    """`module:function` inside the problem's folder. It is imported on first use, which compiles it."""
    pace: Literal["instant", "quick", "slow"] = "instant"
    options: tuple[Parameter, ...] = ()
    obstacle: Callable[[Any], str | None] = lambda problem: None
    """Why the method does not fit a scenario, if it does not."""
    paper_name: str = ""
    """What the literature calls it, such as "SPT"."""
    coefficients: Callable[[Any], float] = lambda problem: 0
    """For a MIP, about how many its model has."""

    @property
    def default_seconds(self) -> float:
        return 2.0 if self.name in (BEST, ON_TIME) else 30.0

    def size_refusal(self, problem: Any) -> str | None:
        if (size := self.coefficients(problem)) <= MOST_COEFFICIENTS:
            return None
        return (
            f"The model is too large to build: about {size:,.0f} coefficients for {len(problem.jobs):,} "
            f"jobs, and the limit is {MOST_COEFFICIENTS:,}. Use fewer jobs, or take the best plan instead."
        )

    def refusal(self, problem: Any) -> str | None:
        """Why it is not run on a scenario, unless the size limit is lifted."""
        return self.obstacle(problem) or self.size_refusal(problem)


def listed_method(about: str) -> Method:
    return Method(LISTED, "Your order", about, "heuristics:listed")


def best_method(about: str) -> Method:
    return Method(BEST, "Best plan", about, "search:best", "quick")


def on_time_method() -> Method:
    about = (
        "Makes the jobs as little late as it can, in total, and among such plans takes the best. It anneals "
        "from the order of the due dates and from the best plan, and on a short list it rules out all others."
    )
    return Method(ON_TIME, "On-time plan", about, "on_time:on_time", "quick", obstacle=_without_due_dates)


def _without_due_dates(problem: Any) -> str | None:
    if problem.has_due_dates:
        return None
    return "No job has a due date, so none can be late. Add due dates, or take the best plan instead."
