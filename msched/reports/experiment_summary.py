"""An experiment's means and confidence intervals, beside the published figures."""

import csv
import statistics
from collections import defaultdict
from collections.abc import Sequence
from importlib import resources
from typing import NamedTuple

from msched.catalog.experiment_design import CaseRows, Measure, Row
from msched.catalog.family import Family
from msched.model.text import rounded

# Student's t at 97.5% for 1 to 10 degrees of freedom; past that, 1.96 + 2.6 / df is within 1%.
_T_VALUES = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228)


class Published(NamedTuple):
    value: float
    table: str


class Estimate(NamedTuple):
    """One measure over one group of cases."""

    group: str
    measure: Measure
    value: float
    margin: float | None
    """Half the width of the 95% confidence interval."""
    cases: int
    published: Published | None

    @property
    def differs(self) -> bool:
        """Whether the published figure lies outside our interval; for a count, whether it is 2 or more off."""
        if self.published is None:
            return False
        distance = abs(self.published.value - self.value)
        return (
            distance >= 2
            if self.measure.is_count
            else self.margin is not None and distance > self.margin + 1e-9
        )

    @property
    def text(self) -> str:
        return _short(self.value) + ("" if self.margin is None else f" ± {_short(self.margin)}")


def _short(value: float) -> str:
    return rounded(float(f"{value:.2g}") if abs(value) < 1 else round(value, 1 if abs(value) < 100 else 0))


def legend(family: Family) -> str:
    ours = "Each cell is our mean ± its 95% confidence margin, or a count."
    return f"{ours} The paper's figure follows in brackets." if family.paper else ours


def published_figures(family: Family) -> dict[tuple[str, str, str], Published]:
    """By setting, job count and measure. The first two are empty where the paper pools them."""
    if family.paper is None:
        return {}
    text = resources.files(f"msched.problems.{family.slug}").joinpath("published.csv").read_text("utf-8")
    rows = csv.DictReader(line for line in text.splitlines() if not line.startswith("#"))
    return {
        (row["setting"], row["jobs"], row["measure"]): Published(float(row["value"]), row["table"])
        for row in rows
    }


def _group_key(family: Family, row: Row) -> tuple[str, str]:
    setting, jobs = (
        str(row[key]) if key in family.required_design().grouped_by else "" for key in ("setting", "jobs")
    )
    return setting, jobs


def _group_label(setting: str, jobs: str) -> str:
    return ", ".join(filter(None, [setting, jobs and f"{jobs} jobs"]))


def summarise(family: Family, rows: Sequence[Row]) -> list[Estimate]:
    groups: dict[tuple[str, str], dict[tuple[object, ...], dict[str, Row]]] = defaultdict(
        lambda: defaultdict(dict)
    )
    for row in rows:
        groups[_group_key(family, row)][row["setting"], row["jobs"], row["replicate"]][row["method"]] = row
    published = published_figures(family)
    estimates = (
        _estimate(_group_label(*key), measure, list(cases.values()), published.get((*key, measure.name)))
        for key, cases in groups.items()
        for measure in family.required_design().measures
    )
    return [estimate for estimate in estimates if estimate]


def _estimate(
    group: str, measure: Measure, cases: list[CaseRows], published: Published | None
) -> Estimate | None:
    values = [value for case in cases if (value := measure.of_case(case)) is not None]
    if not values:
        return None
    if measure.is_count:
        # A published count compares only with as many cases.
        comparable = len(values) == measure.published_cases
        return Estimate(group, measure, sum(values), None, len(values), published if comparable else None)
    freedom = len(values) - 1
    t_value = _T_VALUES[freedom - 1] if freedom <= len(_T_VALUES) else 1.96 + 2.6 / freedom
    margin = t_value * statistics.stdev(values) / len(values) ** 0.5 if freedom else None
    return Estimate(group, measure, statistics.fmean(values), margin, len(values), published)


def summary_table(family: Family, rows: Sequence[Row], measures: Sequence[str] = ()) -> list[dict[str, str]]:
    """A row per group. A cell is our mean ± its margin, then the paper's figure in brackets."""
    table: dict[str, dict[str, str]] = {}
    estimates = [e for e in summarise(family, rows) if not measures or e.measure.name in measures]
    labels = [m.label for m in family.required_design().measures if any(e.measure is m for e in estimates)]
    for key in dict.fromkeys(_group_key(family, row) for row in rows):
        own = [row for row in rows if _group_key(family, row) == key]
        cut = [row["method"] for row in own if row["timed_out"]]
        unfit = [row["method"] for row in own if row["status"] == "skipped" and not row["timed_out"]]
        remarks = [
            f"{m}: {runs.count(m)} {what}"
            for runs, what in ((cut, "at limit"), (unfit, "not run"))
            for m in dict.fromkeys(runs)
        ]
        cases = len({(row["setting"], row["jobs"], row["replicate"]) for row in own})
        label = _group_label(*key)
        table[label] = {
            "Group": label,
            "Cases": str(cases),
            **dict.fromkeys(labels, "–"),
            "Cut short": ", ".join(remarks) or "none",
        }
    for estimate in estimates:
        paper = f" [{_short(estimate.published.value)}]" if estimate.published else ""
        table[estimate.group][estimate.measure.label] = estimate.text + paper
    return list(table.values())


def findings(family: Family, rows: Sequence[Row]) -> list[str]:
    """For each measure that the paper reports, a sentence on whether we agree."""
    sentences = []
    estimates = summarise(family, rows)
    for measure in family.required_design().measures:
        compared = [
            e
            for e in estimates
            if e.measure is measure and e.published and (e.margin is not None or measure.is_count)
        ]
        tables = " and ".join(dict.fromkeys(e.published.table for e in compared if e.published))
        if differing := [e for e in compared if e.differs]:
            higher = sum(e.value > e.published.value for e in differing if e.published)
            sentences.append(
                f"{measure.label}: ours differs from table {tables} in {len(differing)} of {len(compared)} groups "
                f"({higher} higher, {len(differing) - higher} lower). {measure.cause}"
            )
        elif compared:
            sentences.append(
                f"{measure.label}: ours agrees with table {tables} within sampling error in all {len(compared)} groups."
            )
    return sentences
