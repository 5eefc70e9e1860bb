"""The declaration of shop."""

from msched.catalog.description import Description
from msched.catalog.family import Family
from msched.catalog.list_columns import ListColumns
from msched.catalog.methods import Method, best_method, listed_method
from msched.model.orders import OrderList
from msched.problems.shop.experiment import DESIGN
from msched.problems.shop.generator import RANDOM_INPUTS, generate
from msched.problems.shop.problem import Shop
from msched.problems.shop.settings import WEIGHTING, parameters
from msched.problems.shop.wording import rules_of

EDD = "edd"
MOST_CP_PAIRS = 3000


def _from_orders(orders: OrderList) -> Shop:
    return Shop.draft(orders, machines=()).with_orders(orders)


def _cp_obstacle(shop: Shop) -> str | None:
    pairs = sum(len(step.times) for job in shop.jobs for step in job.steps if not step.actual)
    if pairs <= MOST_CP_PAIRS:
        return None
    return (
        f"The model is too large to build: {pairs:,} step-machine pairs, and the limit is {MOST_CP_PAIRS:,}. "
        "Use fewer jobs, or take the best plan instead."
    )


FAMILY = Family(
    name="shop",
    menu_position=0,
    model=Shop,
    description=Description(
        title="Your whole shop",
        situation="You have orders to plan, on one machine or on forty, and want them on time. With routes, "
        "set-ups, material dates, shifts and every kind of maintenance.",
        rules=(
            "An order's steps run in turn, each on one of its machines. The first starts when the material is "
            "there, and each other one after the step before and its wait.",
            "A step needs its set-up unless the machine's last step was of the same family. A changeover "
            "between two families replaces that time. The set-up starts only when the order is there.",
            "No work runs during downtime or a service. A step is not interrupted, unless work on that machine "
            "may pause. A service may lie inside downtime.",
            "A service comes after so much running time or so many steps, or by the clock, or once in a window.",
            "A machine with its own shifts works only while the shop does too. Its work and services pause in "
            "between.",
            "The aim is the least lateness, counted by each order's weight, or one of three other aims. Among "
            "equally good plans, the best plan prefers one in which orders leave early, with few set-ups.",
        ),
        left_out=(
            "There is no limit on staff, tools or room between machines.",
            "An order moves as one lot, and does not wait for other orders.",
        ),
    ),
    columns=ListColumns(required=("steps",), optional=("due", "weight")),
    methods=(
        listed_method(
            "Takes the orders as listed. Each step goes after the work already placed, on the machine where it "
            "ends first."
        ),
        Method(
            EDD,
            "By due date",
            "Whenever a machine is free, it takes the waiting step whose order is due first.",
            "heuristics:edd",
            paper_name="EDD",
        ),
        Method(
            "cp",
            "Constraint solver",
            "Every rule as one model for OR-Tools CP-SAT, started from the plan by due date. It proves small "
            "shops, and is slow on a whole week.",
            "cp:cp",
            "slow",
            obstacle=_cp_obstacle,
            paper_name="CP-SAT",
        ),
        best_method(
            "Starts from the better of the two rules, and tries up to millions of changes to the order of steps, "
            "their machines and the services. On small shops CP-SAT proves the result.",
        ),
    ),
    from_orders=_from_orders,
    parameters=parameters,
    random_inputs=RANDOM_INPUTS,
    generate=generate,
    samples={"cnc": "One CNC machine (25 orders)", "week": "A week on 8 machines (60 orders)"},
    design=DESIGN,
    rules_in_words=rules_of,
    layers_settings=True,
    rule_of_thumb=EDD,
    weighting=WEIGHTING,
)
