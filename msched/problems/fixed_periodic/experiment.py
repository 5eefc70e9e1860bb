"""Section 3 of Ebrahimi Zade, Fakhrzad and Hasaninezhad."""

from msched.catalog.experiment_design import PROOFS, CaseGroup, Design, distance_from_best, run_time
from msched.problems.fixed_periodic.generator import generate

_CAUSE = (
    "The paper's generator is garbled, and ours is a reading of it. In ours the tool life often binds, which "
    "hurts rules that place long jobs first."
)

_SIZES = (20, 30, 40, 50, 100, 250, 300, 350, 400, 500)
_RULES = (
    "The machine runs for a share a of all the work between two stops, and a tool lasts for a share b of the "
    "jobs. Each share is drawn from 1/2, 1/3, 1/4 and 1/5."
)

DESIGN = Design(
    settings=(CaseGroup("Random a and b", _SIZES, generate, _RULES),),
    replicates=6,
    methods=("two-group", "dbf", "bbf", "mip", "best"),
    measures=(
        distance_from_best("two-group", "Two groups", _CAUSE),
        distance_from_best("dbf", "DBF", _CAUSE),
        distance_from_best("bbf", "BBF"),
        run_time("two-group", "Two groups"),
        run_time("mip", "MIP"),
        run_time("best", "Best"),
        PROOFS,
    ),
    grouped_by=("jobs",),
    quick_sizes=(20, 30, 50, 300),
    quick_replicates=6,
    quick_seconds=0.5,
    about="A group is all cases with the same number of jobs. Jobs take 1 to 10, and a stop 5 to 10.",
)
