"""Section 4.3 of Oh and Lee."""

from functools import partial

from msched.catalog.experiment_design import (
    PROOFS,
    CaseGroup,
    CaseRows,
    Design,
    Measure,
    distance_from_best,
    figure,
)
from msched.problems.due_dates.generator import generate
from msched.problems.due_dates.problem import DueDates

_RULES = ("h1", "h2", "h3")
_FIRST_GROUP_BY_SIZE = {42: 20, 59: 30, 80: 40, 105: 50, 145: 75, 200: 100}
_CAUSE = (
    "The paper gives no due dates, so ours follow its example. Its text for H1 adds a job's time to a sum of "
    "weights. If its runs did so, H1 would fall behind as times outgrow weights, which is what it reports; "
    "ours adds the weight, as its worked example does."
)


def _draw(longest: int, heaviest: int, seed: int, jobs: int) -> DueDates:
    first = _FIRST_GROUP_BY_SIZE.get(jobs, (jobs + 1) // 2)
    return generate(seed, first, jobs - first, max_time=longest, max_weight=heaviest)


def _wins(rule: str, rows: CaseRows) -> float | None:
    """A tie is shared."""
    values = {name: value for name in _RULES if (value := figure(rows, name)) is not None}
    if len(values) < len(_RULES):
        return None
    winners = [name for name, value in values.items() if value == min(values.values())]
    return (rule in winners) / len(winners)


DESIGN = Design(
    settings=tuple(
        CaseGroup(
            f"p≤{longest} w≤{heaviest}",
            tuple(_FIRST_GROUP_BY_SIZE),
            partial(_draw, longest, heaviest),
            f"Jobs take 1 to {longest}, and weigh 1 to {heaviest}.",
        )
        for longest in (30, 50, 75, 100)
        for heaviest in (10, 20)
    ),
    replicates=1,
    methods=(*_RULES, "best"),
    measures=(
        *(
            Measure(
                f"{r}_wins",
                f"{r.upper()} wins",
                partial(_wins, r),
                is_count=True,
                published_cases=6,
                cause=_CAUSE,
            )
            for r in _RULES
        ),
        *(distance_from_best(rule, rule.upper()) for rule in _RULES),
        PROOFS,
    ),
    grouped_by=("setting",),
    quick_sizes=tuple(_FIRST_GROUP_BY_SIZE),
    quick_replicates=1,
    quick_seconds=0.25,
    about="A group is one of the paper's data sets, named by its longest job time (p) and highest weight (w), "
    "and pools all job counts. About half of the jobs are due when all work could be done, and the others 28% "
    "later. Of H1, H2 and H3, the one with the lowest cost wins a case.",
)
