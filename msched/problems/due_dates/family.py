"""The declaration of due-dates."""

from functools import partial

from msched.catalog.description import PAPERS_LEAVE_OUT, Description, Paper
from msched.catalog.family import Family
from msched.catalog.list_columns import WEIGHTS, ListColumns
from msched.catalog.methods import Method, best_method, listed_method, on_time_method
from msched.catalog.parameters import Parameter
from msched.catalog.shared_parameters import time_slider
from msched.catalog.weights import Side, Weighting, Weights
from msched.model.limits import MAX_NUMBER
from msched.model.orders import OrderList
from msched.model.text import plain, tidy
from msched.problems.due_dates import heuristics
from msched.problems.due_dates.experiment import DESIGN
from msched.problems.due_dates.generator import RANDOM_INPUTS, generate
from msched.problems.due_dates.problem import DueDates, DueJob

_MERGE = "The due dates meet: their groups merge, and the per-group average jumps."


def _due_at(job: DueJob, due: float) -> DueJob:
    """A job that is moved leaves its date behind."""
    return job if due == job.due else job.with_fields(due=due, due_at=None)


def _set_due(members: set[str], problem: DueDates, due: float) -> DueDates:
    jobs = (_due_at(job, due) if job.name in members else job for job in problem.jobs)
    return problem.with_fields(jobs=tuple(jobs))


def _shift_dues(problem: DueDates, shift: float) -> DueDates:
    if shift == 0:
        return problem
    times = problem.working_times()

    def shifted(job: DueJob) -> DueJob:
        """An overdue job moves from its own date."""
        if times and job.due_at and not job.due:
            return _due_at(job, max(tidy(times.end(job.due_at) + shift), 0))
        return _due_at(job, tidy(job.due + shift))

    return problem.with_fields(jobs=tuple(map(shifted, problem.jobs)))


def _scale_lateness(problem: DueDates, share: float) -> DueDates:
    def scaled(job: DueJob) -> DueJob:
        early, late = job.weights
        return job.with_fields(weight=None, early_weight=early, late_weight=tidy(late * share / 100))

    if share == 100:
        return problem
    return problem.with_fields(jobs=tuple(map(scaled, problem.jobs)))


def _with_weights(job: DueJob, weights: Weights) -> DueJob:
    early, late = weights
    if early == late:
        return job.with_fields(weight=early, early_weight=None, late_weight=None)
    return job.with_fields(weight=None, early_weight=early, late_weight=late)


_WEIGHTING = Weighting(
    # H1, H2 and H3 need equal weights, so one side moves both.
    (
        Side("weight", "Weight", (0, 1)),
        Side("early_weight", "Early weight", (0,)),
        Side("late_weight", "Late weight", (1,)),
    ),
    lambda job: job.weights,
    _with_weights,
    due_date_notes={
        "wmad": "The average per due date cancels a change to all of its weights. Under the total cost it counts."
    },
    reversal_notes={
        "wmad": (
            "A higher cost can lower this figure, and a lower cost raise it, with no better or worse plan: the figure "
            "is an average, in which each due date's cost is divided by the weights of its jobs. To compare costs, "
            "choose the total cost instead."
        )
    },
)


def _due_parameters(problem: DueDates) -> list[Parameter]:
    """A slider for each of up to two due dates; with more, one that moves them all."""
    orders = problem.orders()
    dues, load = sorted({job.due for job in problem.jobs}), orders.times.total
    if len(dues) > 2:
        slider, moves = (
            time_slider(orders, load / 2, -load / 2),
            ("Bringing all due dates forward", "Putting all due dates back"),
        )
        return [
            Parameter(
                "due_shift",
                "Move all due dates by",
                "time",
                0,
                _shift_dues,
                slider,
                (-MAX_NUMBER, MAX_NUMBER),
                moves=moves,
            )
        ]
    return [
        Parameter(
            f"{ordinal}_due",
            f"{ordinal.capitalize()} due date (d{number})",
            "time",
            plain(due),
            partial(_set_due, {job.name for job in problem.jobs if job.due == due}),
            slider=time_slider(orders, dues[-1] + load),
            moves=(f"Bringing the {ordinal} due date forward", f"Putting the {ordinal} due date back"),
            is_moment=True,
        )
        for number, (ordinal, due) in enumerate(zip(("first", "second"), dues, strict=False), 1)
    ]


def _parameters(problem: DueDates) -> list[Parameter]:
    return [
        *_due_parameters(problem),
        Parameter(
            "late_percent",
            "Cost of being late",
            "percent",
            100,
            _scale_lateness,
            slider=(0, 500, 25),
            allowed=(0, 1e6),
            moves=("Lowering the cost of lateness", "Raising the cost of lateness"),
            is_lever=False,
        ),
        Parameter(
            "objective",
            "How the costs add up",
            "choice",
            problem.objective,
            DueDates.with_objective,
            choices=(("wmad", "Average per due date (WMAD)"), ("total", "Total cost")),
        ),
    ]


def _remark(problem: DueDates, unswept: DueDates) -> str | None:
    groups = len({job.due for job in unswept.jobs[: len(problem.jobs)]})
    merged = len({job.due for job in problem.jobs}) < groups and len(problem.jobs) <= len(unswept.jobs)
    return _MERGE if merged and problem.objective == "wmad" else None


def _from_orders(orders: OrderList) -> DueDates:
    """With many due dates, the per-group average would cancel the weights."""
    has_many_dates = len({order.due for order in orders.orders}) > 2
    return DueDates.draft(orders, objective="total" if has_many_dates else "wmad")


def _rule(name: str, label: str, choice: str) -> Method:
    about = (
        f"The paper's {name.upper()}. It takes the jobs by falling time per weight, and puts each just before "
        f"or just after its due date. {choice}"
    )
    return Method(
        name, label, about, f"heuristics:{name}", obstacle=heuristics.obstacle, paper_name=name.upper()
    )


FAMILY = Family(
    name="due-dates",
    menu_position=5,
    model=DueDates,
    description=Description(
        title="Just in time for due dates",
        situation="Orders should be ready on their due date: both early and late cost money.",
        rules=(
            "One machine runs the jobs from time 0, and may stand idle. A job cannot be paused.",
            "A job costs its early weight for each unit of time early, and its late weight for each unit late.",
            "The total cost adds these up. The average per due date (WMAD) divides each due date's cost by the "
            "weight of its jobs, then adds those; it jumps where two due dates become equal.",
        ),
        left_out=(*PAPERS_LEAVE_OUT, "The machine has no maintenance here."),
    ),
    paper=Paper(
        citation="Oh and Lee (1991), Minimizing the Weighted Mean Absolute Deviation of Job Completion Times "
        "about Two Common Due Dates (in Korean).",
        readings=(
            "To choose a job's side of its due date, the rule H1 here uses the job's weight, where the text "
            "says its time. Only that gives the 70.55 that the paper reports for its example.",
            "When the rules leave free time between the two due dates, the jobs of one date move into it "
            "only if that lowers the cost. A plan that would start before time 0 is moved later.",
            "The paper runs the jobs of each due date in one piece, which is not always best: far due dates "
            "need idle time, and near ones mix their jobs. The exact methods assume no such order, and "
            "find the optimum 62.83 for the paper's example.",
            "The paper's experiment gives no due dates. As in its example, random cases put the first at "
            "the total time of the jobs, and the second 28% later.",
        ),
    ),
    columns=ListColumns(required=("time", "due"), optional=WEIGHTS),
    methods=(
        listed_method("Runs the jobs in the order given, with the best idle time for that order."),
        _rule("h1", "Balance the weights", "It keeps the weights on both sides level."),
        _rule("h2", "Early and late in turn", "It takes the two sides in turn."),
        _rule(
            "h3", "Balance the deviations", "It picks the side whose jobs then lie nearer to the due date."
        ),
        Method(
            "mip",
            "Exact model",
            "A mixed-integer model, solved by HiGHS. It has a variable for each job and start time where "
            "times are small whole numbers, and one for each pair of jobs otherwise.",
            "mip:mip",
            "slow",
            coefficients=lambda problem: 6 * len(problem.jobs) ** 2,
            paper_name="MIP",
        ),
        best_method(
            "Anneals the order of the jobs, giving each order its best idle time. It prices the jobs to get "
            "a bound from a path through time, and narrows the paths until the bound meets the best plan."
        ),
        on_time_method(),
    ),
    from_orders=_from_orders,
    parameters=_parameters,
    remark=_remark,
    has_stops=False,
    weighting=_WEIGHTING,
    random_inputs=RANDOM_INPUTS,
    generate=generate,
    samples={"example": "Paper's example (13 jobs)", "week": "Two trucks a week (18 orders)"},
    design=DESIGN,
)
