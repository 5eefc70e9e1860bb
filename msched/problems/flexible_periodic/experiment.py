"""Section 5 of Lee and Lee."""

from functools import partial

from msched.catalog.experiment_design import (
    PROOFS,
    CaseGroup,
    CaseRows,
    Design,
    Measure,
    distance_from_best,
    excess,
    figure,
    run_time,
)
from msched.problems.flexible_periodic.generator import GROUPS, generate

_OWN_DRAWS = "The paper drew other cases, and about one group in twenty differs by chance alone."


def _group(key: str) -> CaseGroup:
    earliest, duration = GROUPS[key]
    about = (
        f"A stop lasts {duration} (w). It starts at least {earliest} (u) and ends at most "
        f"{earliest + 2 * duration} (v) after the last one."
    )
    return CaseGroup(f"Group {key}", (10, 20, 30, 100), partial(generate, group=key), about)


def _batches(method: str, label: str) -> Measure:
    def of_case(rows: CaseRows) -> float | None:
        stops = figure(rows, method, "stops")
        return None if stops is None else stops + 1

    return Measure(f"{method}_batches", label, of_case, cause=_OWN_DRAWS)


DESIGN = Design(
    settings=tuple(map(_group, GROUPS)),
    replicates=10,
    methods=("spt", "bh", "mip", "best"),
    measures=(
        distance_from_best("spt", "SPT", _OWN_DRAWS),
        distance_from_best("bh", "BH", _OWN_DRAWS),
        Measure("bh_gain", "SPT above BH (%)", excess("spt", "bh"), cause=_OWN_DRAWS),
        Measure("optimum", "Best total completion time", lambda rows: figure(rows, "best"), cause=_OWN_DRAWS),
        _batches("spt", "SPT batches"),
        _batches("bh", "BH batches"),
        _batches("best", "Best plan's batches"),
        run_time("mip", "MIP"),
        PROOFS,
    ),
    grouped_by=("setting", "jobs"),
    quick_sizes=(10, 30),
    quick_replicates=5,
    quick_seconds=0.3,
    about="A group is one of the paper's six maintenance rules: how soon a stop comes, and how long it lasts. "
    "Jobs take 1 to 10 in all of them.",
)
