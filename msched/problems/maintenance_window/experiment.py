"""Section 5.2 of Chen."""

from functools import partial

from msched.catalog.experiment_design import (
    PROOFS,
    CaseGroup,
    CaseRows,
    Design,
    Measure,
    distance_from_best,
    run_time,
)
from msched.model.text import counted
from msched.problems.maintenance_window.generator import STOP_LENGTHS, WINDOW_WIDTH, generate

_SIZES_BY_MACHINES = {1: (6, 7, 8, 9), 2: (5, 6), 4: (6,), 5: (5,), 6: (6,), 7: (7,)}


def _precedence_was_faster(rows: CaseRows) -> float | None:
    """None where neither model finished, since then the race is open."""
    runs = [rows.get(method, {}) for method in ("mip-precedence", "mip-position")]
    first, second = (run["seconds"] if run.get("status") == "optimal" else float("inf") for run in runs)
    return None if not all(runs) or first == second else 100.0 * (first < second)


DESIGN = Design(
    settings=tuple(
        CaseGroup(
            f"m={machines} u={share}% w={low}-{high}",
            sizes,
            partial(generate, machine_count=machines, window_percent=share, stops=stops),
            f"{counted(machines, 'machine')}; a window opens after about {share}% of a machine's work, and the "
            f"stop lasts {low} to {high}.",
        )
        for machines, sizes in _SIZES_BY_MACHINES.items()
        for share in (25, 50, 75)
        for stops, (low, high) in STOP_LENGTHS.items()
    ),
    replicates=10,
    methods=("spt", "mip-precedence", "mip-position", "best"),
    measures=(
        run_time("mip-precedence", "Precedence model"),
        run_time("mip-position", "Position model"),
        Measure(
            "precedence_faster",
            "Precedence model faster (% of cases)",
            _precedence_was_faster,
            cause="HiGHS is not the paper's CPLEX 7.5, and the big-M here is the horizon, which is small.",
        ),
        run_time("best", "Best"),
        distance_from_best("spt", "SPT"),
        PROOFS,
    ),
    grouped_by=("setting", "jobs"),
    quick_sizes=(5,),
    quick_replicates=1,
    quick_seconds=0.7,
    about="A group is named by its number of machines (m), how much of the work comes before a maintenance "
    f"window opens (u), and the length of the stop (w). Jobs take 5 to 15, and a window is {WINDOW_WIDTH} wide.",
)
