"""The declaration of toy-shop."""

from msched.problems.toy_shop.problem import ToyShop

from msched.catalog.description import Description
from msched.catalog.family import Family
from msched.catalog.list_columns import ListColumns
from msched.catalog.methods import best_method, listed_method
from msched.catalog.parameters import Parameter
from msched.catalog.random_jobs import job_count_input, numbered_orders, times_by_machine
from msched.model.orders import OrderList, route_through


def _from_orders(orders: OrderList) -> ToyShop:
    return ToyShop.draft(orders, stations=orders.machines)


def _generate(seed: int, job_count: int) -> ToyShop:
    machines = ("Saw", "Mill")
    rows = times_by_machine(seed, job_count, len(machines), 1, 9)
    return _from_orders(numbered_orders((route_through(machines, row) for row in rows), machines))


def _parameters(problem: ToyShop) -> list[Parameter]:
    def change(before: ToyShop, length: float) -> ToyShop:
        return before.with_fields(changeover=length)

    return [Parameter("changeover", "Set-up time", "time", problem.changeover, change, slider=(0, 4, 1))]


FAMILY = Family(
    name="toy-shop",
    menu_position=0,
    model=ToyShop,
    description=Description("A toy shop", "Jobs follow routes.", ("Each step needs a set-up.",), ("Staff.",)),
    columns=ListColumns(required=("route",), optional=("due",)),
    methods=(listed_method("Runs the jobs as listed."), best_method("Runs the earliest due date first.")),
    from_orders=_from_orders,
    parameters=_parameters,
    random_inputs=(job_count_input(4, 20),),
    generate=_generate,
    samples={"example": "Two jobs"},
    has_stops=False,
)
