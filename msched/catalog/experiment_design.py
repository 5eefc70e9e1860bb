"""A paper's experiment, as its problem declares it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from msched.model.problem import Problem

Row = dict[str, Any]
"""One run of one method, as the command line prints it."""
CaseRows = Mapping[str, Row]
"""The runs of one case, by method."""


@dataclass(frozen=True)
class CaseGroup:
    """One of the paper's groups or types."""

    label: str
    sizes: tuple[int, ...]
    draw: Callable[[int, int], Problem]
    """Takes a seed and a job count, and gives a draft."""
    about: str = ""
    """What sets its cases apart from the other groups', in words."""


@dataclass(frozen=True)
class Measure:
    name: str
    label: str
    of_case: Callable[[CaseRows], float | None]
    is_count: bool = False
    """Whether cases are added up instead of averaged."""
    published_cases: int = 0
    """How many cases a published count is out of."""
    cause: str = ""
    """The likely cause where our figure differs from the published one."""
    timed_method: str = ""
    """The method whose run time it is. A run that the limit stopped would have taken longer."""


@dataclass(frozen=True)
class Design:
    settings: tuple[CaseGroup, ...]
    replicates: int
    """The paper's draws of each case, which its published means are over."""
    methods: tuple[str, ...]
    measures: tuple[Measure, ...]
    grouped_by: tuple[Literal["setting", "jobs"], ...]
    quick_sizes: tuple[int, ...]
    quick_replicates: int
    quick_seconds: float
    about: str = ""
    """What the cases of all groups have in common, in words."""


def figure(rows: CaseRows, method: str, key: str = "objective") -> float | None:
    value: float | None = rows.get(method, {}).get(key)
    return value


def excess(method: str, reference: str = "best") -> Callable[[CaseRows], float | None]:
    """How far a method's objective is above the reference's, in percent."""

    def of_case(rows: CaseRows) -> float | None:
        value, base = figure(rows, method), figure(rows, reference)
        return 100 * (value - base) / base if value is not None and base else None

    return of_case


def distance_from_best(method: str, label: str, cause: str = "") -> Measure:
    return Measure(f"{method}_error", f"{label} above best (%)", excess(method), cause=cause)


def run_time(method: str, label: str) -> Measure:
    return Measure(
        f"{method}_seconds",
        f"{label} time (s)",
        lambda rows: figure(rows, method, "seconds"),
        cause="Times come from other hardware and software, and a run cut short counts with its limit.",
        timed_method=method,
    )


PROOFS = Measure(
    "best_proofs",
    "Cases that best proved",
    lambda rows: float(rows["best"]["status"] == "optimal") if "best" in rows else None,
    is_count=True,
)
