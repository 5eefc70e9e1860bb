"""Section 4 of Lee and Jeong."""

from functools import partial

from msched.catalog.experiment_design import (
    PROOFS,
    CaseGroup,
    CaseRows,
    Design,
    Measure,
    distance_from_best,
    excess,
    run_time,
)
from msched.problems.flow_shop.generator import generate

_TYPES = {"Type 1": (10, 5), "Type 2": (10, 10), "Type 3": (20, 10)}


def _gain(rows: CaseRows) -> float | None:
    change = excess("ga-lookahead", "ga-aggoune")(rows)
    return None if change is None else -change


DESIGN = Design(
    settings=tuple(
        CaseGroup(
            label,
            (jobs,),
            partial(generate, machine_count=machines),
            f"A line of {machines} machines; the paper gives it {jobs} jobs.",
        )
        for label, (jobs, machines) in _TYPES.items()
    ),
    replicates=20,
    methods=("ga-aggoune", "ga-lookahead", "neh", "best"),
    measures=(
        Measure(
            "lookahead_gain",
            "Gain of the look-ahead GA (%)",
            _gain,
            cause="The paper gives no stopping rule or fitness. After 1,000 generations the plain GA is far "
            "from converged on larger shops, so the gain depends on the effort allowed.",
        ),
        distance_from_best("ga-aggoune", "Plain GA"),
        distance_from_best("ga-lookahead", "Look-ahead GA"),
        distance_from_best("neh", "NEH"),
        run_time("ga-aggoune", "Plain GA"),
        PROOFS,
    ),
    grouped_by=("setting", "jobs"),
    quick_sizes=(10, 20),
    quick_replicates=5,
    quick_seconds=0.7,
    about="A group is one of the paper's three types of shop, which differ in size. A step takes 50 to 150, and "
    "each machine is down twice, each time for as long as its average step.",
)
