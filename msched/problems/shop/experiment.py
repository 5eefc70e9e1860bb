"""How much lateness each method leaves, on random shops of three sizes."""

from functools import partial

from msched.catalog.experiment_design import PROOFS, CaseGroup, Design, Measure, figure, run_time
from msched.problems.shop.generator import generate

_LABELS = {"listed": "Listed order", "edd": "By due date", "cp": "CP-SAT", "best": "Best"}

DESIGN = Design(
    settings=(
        CaseGroup("1 machine", (6, 25), partial(generate, machine_count=1), "Every order has one step."),
        CaseGroup(
            "4 machines",
            (6, 30),
            partial(generate, machine_count=4),
            "Three work centres, one with two machines alike. An order has up to three steps.",
        ),
        CaseGroup(
            "9 machines",
            (30, 60),
            partial(generate, machine_count=9),
            "Six work centres, three with two machines alike. An order has up to four steps.",
        ),
    ),
    replicates=5,
    methods=tuple(_LABELS),
    measures=(
        *(
            Measure(f"{method}_lateness", f"{label}: weighted lateness", partial(figure, method=method))
            for method, label in _LABELS.items()
        ),
        run_time("best", "Best"),
        PROOFS,
    ),
    grouped_by=("setting", "jobs"),
    quick_sizes=(6,),
    quick_replicates=3,
    quick_seconds=1,
    about="A group is a size of shop. Orders have due dates, weights, set-ups and one of five families, and some "
    "wait for material. A machine may have a service of any kind, and downtime.",
)
