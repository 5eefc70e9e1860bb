"""The declaration of flow-shop."""

from collections.abc import Iterable

from msched.catalog.description import DUE_DATES_ASIDE, PAPERS_LEAVE_OUT, Description, Paper
from msched.catalog.family import Family
from msched.catalog.list_columns import ListColumns
from msched.catalog.methods import Method, best_method, listed_method, on_time_method
from msched.catalog.parameters import Intervals, Parameter, count_input
from msched.catalog.shared_parameters import time_slider
from msched.model.errors import InputError
from msched.model.limits import MAX_NUMBER
from msched.model.machines import Span
from msched.model.orders import OrderList
from msched.model.text import exact, tidy
from msched.problems.flow_shop.experiment import DESIGN
from msched.problems.flow_shop.generator import RANDOM_INPUTS, generate
from msched.problems.flow_shop.problem import FlowMachine, FlowShop

MOST_CP_INTERVALS = 3000

_GA_OPTIONS = (
    count_input("population", "Population", 50, (2, 200), 1000),
    Parameter("generations", "Generations", "count", 1000, slider=(0, 5000, 50), allowed=(0, 1e7)),
    Parameter("crossover_rate", "Crossover rate", "number", 0.9, slider=(0, 1, 0.05), allowed=(0, 1)),
    Parameter("mutation_rate", "Mutation rate", "number", 0.05, slider=(0, 1, 0.01), allowed=(0, 1)),
)


def _with_downtime(problem: FlowShop, spans_by_machine: Iterable[Iterable[Span]]) -> FlowShop:
    pairs = zip(problem.machines, spans_by_machine, strict=True)
    times = problem.working_times()
    return problem.with_fields(machines=tuple(machine.with_spans(spans, times) for machine, spans in pairs))


def _set_downtime(problem: FlowShop, rows: Intervals) -> FlowShop:
    spans: list[list[Span]] = [[] for _ in problem.machines]
    for number, start, end in rows:
        spans[int(number) - 1].append((start, end))
    return _with_downtime(problem, spans)


def _scale_downtime(problem: FlowShop, share: float) -> FlowShop:
    def scaled(span: tuple[float, float]) -> tuple[float, float]:
        start, end = span
        return start, max(tidy(start + (end - start) * share / 100), start)

    if share == 100:
        return problem
    return _with_downtime(problem, (map(scaled, machine.downtime) for machine in problem.machines))


def _shift_downtime(problem: FlowShop, shift: float) -> FlowShop:
    def shifted(span: tuple[float, float]) -> tuple[float, float]:
        start, end = span
        if start < -shift:
            raise InputError(f"The downtime at {exact(start)} would start before time 0. Move it by less.")
        return tidy(start + shift), tidy(end + shift)

    if shift == 0:
        return problem
    return _with_downtime(problem, (map(shifted, machine.downtime) for machine in problem.machines))


def _parameters(problem: FlowShop) -> list[Parameter]:
    rows = [
        [number, *span]
        for number, machine in enumerate(problem.machines, 1)
        for span in machine.spans(with_dates=problem.calendar is not None)
    ]
    orders = problem.orders()
    reach = 2 * orders.times.longest
    return [
        Parameter(
            "downtime", "Downtime", "intervals", rows, _set_downtime, machine_count=len(problem.machines)
        ),
        Parameter(
            "downtime_percent",
            "Length of all downtime",
            "percent",
            100,
            _scale_downtime,
            slider=(0, 200, 10),
            allowed=(0, 10_000),
            looser=-1,
            moves=("Shortening all downtime", "Lengthening all downtime"),
        ),
        Parameter(
            "downtime_shift",
            "Move all downtime by",
            "time",
            0,
            _shift_downtime,
            slider=time_slider(orders, reach, -reach),
            allowed=(-MAX_NUMBER, MAX_NUMBER),
            moves=("Moving all downtime earlier", "Moving all downtime later"),
        ),
    ]


def _from_orders(orders: OrderList) -> FlowShop:
    return FlowShop.draft(
        orders, machines=tuple(FlowMachine.model_construct(name=name) for name in orders.machines)
    )


def _coefficients(problem: FlowShop) -> float:
    jobs = len(problem.jobs)
    return 6 * jobs * sum(jobs + 2 * len(machine.downtime) for machine in problem.machines)


def _cp_obstacle(problem: FlowShop) -> str | None:
    intervals = sum(len(problem.jobs) + len(machine.downtime) for machine in problem.machines)
    if intervals <= MOST_CP_INTERVALS:
        return None
    return (
        f"The model is too large to build: {intervals:,} steps and stops, and the limit is "
        f"{MOST_CP_INTERVALS:,}. Use fewer jobs, or take the best plan instead."
    )


FAMILY = Family(
    name="flow-shop",
    menu_position=4,
    model=FlowShop,
    description=Description(
        title="A line with planned downtime",
        situation="Every job passes the same machines in turn, and each machine is down at known times.",
        rules=(
            "Every job visits the machines in the same order. A time of 0 skips that machine.",
            "A machine is down at fixed times. A step cannot be paused, so it must fit between them.",
            "Jobs may pass each other between machines.",
            "The aim is to finish the last job as early as possible (the makespan).",
        ),
        left_out=(
            *PAPERS_LEAVE_OUT,
            DUE_DATES_ASIDE,
            "Buffers between machines have no limit.",
        ),
    ),
    paper=Paper(
        citation="Kyung-Hwa Lee and In-Jae Jeong, An Improved Genetic Algorithm to Minimize Makespan in "
        "Flowshop with Availability Constraints (in Korean).",
        readings=(
            "The paper does not say when its genetic searches stop, or how they choose parents. Here they "
            "run 1,000 generations and always keep their best plan. A plan's chance to be a parent grows "
            "with how much sooner it ends than the worst one.",
            "On each machine, a child takes the start of one parent's order and the other jobs in the other "
            "parent's order. A mutation swaps two jobs on one machine.",
            "The paper's second search holds back jobs that are not ready. If none of those is ready when "
            "it must go on, it takes the one that is ready soonest.",
            "The figure with the worked example's first order is missing from our copy. With the orders "
            "that we assume, the paper's two ways to time a plan give 24 and 21. The paper reports 24 and "
            "20, and 20 is the optimum.",
            "The NEH rule and the two exact models are not from the paper.",
        ),
    ),
    columns=ListColumns(required=("route",), optional=("due",)),
    methods=(
        listed_method("Every machine runs the jobs in the order given."),
        Method(
            "ga-aggoune",
            "Plain genetic search",
            "Aggoune's genetic algorithm. It breeds an order of jobs for each machine, and puts each job in "
            "the first gap between downtimes where it fits.",
            "genetic:aggoune",
            "slow",
            _GA_OPTIONS,
            paper_name="Aggoune GA",
        ),
        Method(
            "ga-lookahead",
            "Look-ahead genetic search",
            "The paper's genetic algorithm. It breeds in the same way, but after a machine's last downtime it "
            "takes a job that is ready instead of waiting for the next in line.",
            "genetic:lookahead",
            "slow",
            _GA_OPTIONS,
            paper_name="Lee-Jeong GA",
        ),
        Method(
            "neh",
            "Insert one by one",
            "The NEH rule, with downtime respected. It takes the jobs from most work to least and inserts "
            "each where the plan so far ends soonest.",
            "insertion:neh",
            "quick",
            paper_name="NEH",
        ),
        Method(
            "cp",
            "Constraint solver",
            "OR-Tools CP-SAT, told that nothing may overlap on a machine. It proves small shops quickly.",
            "cp:cp",
            "slow",
            obstacle=_cp_obstacle,
            paper_name="CP-SAT",
        ),
        Method(
            "mip",
            "Exact model",
            "A mixed-integer model, solved by HiGHS. A yes-or-no variable orders each pair of steps, and each "
            "step and downtime, on a machine.",
            "mip:mip",
            "slow",
            coefficients=_coefficients,
            paper_name="MIP",
        ),
        best_method(
            "Improves the NEH order by taking jobs out and putting them back, then lets jobs pass each other. "
            "Beside that it rules out ever later finish times, which proves the result on small shops."
        ),
        on_time_method(),
    ),
    from_orders=_from_orders,
    parameters=_parameters,
    random_inputs=RANDOM_INPUTS,
    generate=generate,
    samples={
        "example": "Paper's example (5 jobs)",
        "six_machines": "Six machines (6 jobs)",
        "week": "A frame line (14 orders)",
    },
    # On the paper's example the two genetic searches tie from the start.
    opening_sample="six_machines",
    design=DESIGN,
)
