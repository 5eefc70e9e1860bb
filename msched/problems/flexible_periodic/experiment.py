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

_OWN_DRAWS = "The paper's figure is itself a mean of ten other draws, with an error as wide as ours."


def _batches(method: str, label: str) -> Measure:
    def of_case(rows: CaseRows) -> float | None:
        stops = figure(rows, method, "stops")
        return None if stops is None else stops + 1

    return Measure(f"{method}_batches", label, of_case, cause=_OWN_DRAWS)


DESIGN = Design(
    settings=tuple(
        CaseGroup(f"Group {key}", (10, 20, 30, 100), partial(generate, group=key)) for key in GROUPS
    ),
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
    quick_replicates=3,
    quick_seconds=0.3,
)
