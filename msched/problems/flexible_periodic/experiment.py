"""Section 5 of Lee and Lee."""

from functools import partial

from msched.core.design import PROOFS, Design, Measure, Setting, distance_from_best, excess, figure, run_time
from msched.problems.flexible_periodic.generator import GROUPS, generate

_OWN_DRAWS = "The paper's figure is itself a mean of ten other draws, with an error as wide as ours."


def _mean(method: str, label: str, key: str, cause: str = _OWN_DRAWS) -> Measure:
    return Measure(f"{method}_{key}", label, lambda rows: figure(rows, method, key), cause=cause)


DESIGN = Design(
    settings=tuple(Setting(f"Group {key}", (10, 20, 30, 100), partial(generate, group=key)) for key in GROUPS),
    replicates=10,
    methods=("spt", "bh", "mip", "best"),
    measures=(
        distance_from_best("spt", "SPT", _OWN_DRAWS),
        distance_from_best("bh", "BH", _OWN_DRAWS),
        Measure("bh_gain", "SPT above BH (%)", excess("spt", "bh"), cause=_OWN_DRAWS),
        _mean("best", "Best total completion time", "objective"),
        _mean("spt", "SPT batches", "batches"),
        _mean(
            "bh",
            "BH batches",
            "batches",
            "Table 9 shows fewer batches even where BH changed no plan's cost, so it probably counts breaks "
            "that were then undone.",
        ),
        _mean("best", "Best plan's batches", "batches"),
        run_time("mip", "MIP"),
        PROOFS,
    ),
    grouped_by=("setting", "jobs"),
    quick_sizes=(10, 30),
    quick_replicates=3,
    quick_seconds=0.3,
)
