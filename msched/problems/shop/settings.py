"""A shop's settings: for all machines at once, and on top of those for each machine."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from msched.catalog.parameters import Parameter
from msched.catalog.shared_parameters import time_percent_parameter, time_slider, window_parameters
from msched.catalog.weights import Side, Weighting
from msched.model.limits import MAX_NUMBER
from msched.model.orders import OrderList
from msched.model.text import plain
from msched.problems.shop import changes
from msched.problems.shop.machines import ShopMachine
from msched.problems.shop.problem import Shop

AIMS = (
    ("lateness", "The least lateness"),
    ("late-jobs", "The fewest late orders"),
    ("makespan", "The earliest finish of all work"),
    ("flow-time", "The least time in the shop"),
)
WEIGHTING = Weighting(
    (Side("weight", "Weight", (0,)),),
    lambda job: (job.weight,),
    lambda job, weights: job.with_fields(weight=weights[0]),
    unused_by=("makespan",),
)
_MOST_KINDS_TRIED, _MOST_SERVICES_TRIED = 6, 3
_NO_MOVES = ("", "")


def parameters(shop: Shop) -> list[Parameter]:
    """In the order in which they apply. Machines are copied last, so that a copy has the settings too."""
    orders, (kinds, busiest) = shop.orders(), _kinds_by_load(shop)
    serviced = [name for name in busiest if shop.machines[shop.machine_names.index(name)].maintenance]
    shared = [*_service_parameters(orders, list(shop.machines), None), _setup_parameter(None)]
    tried_for_all = {p.name for p in shared if p.value is not None}
    own: dict[str, list[Parameter]] = defaultdict(list)
    for index, machine in enumerate(shop.machines):
        for p in _own_parameters(orders, machine):
            if p.name == "alike":
                is_tried = machine.name in kinds[:_MOST_KINDS_TRIED]
            else:
                is_tried = (
                    p.kind == "time"
                    and p.name not in tried_for_all
                    and machine.name in serviced[:_MOST_SERVICES_TRIED]
                )
            phrase = f"{'like' if p.name == 'alike' else 'on'} {machine.name}"
            moves = p.moves if is_tried else _NO_MOVES
            own[p.name].append(
                replace(
                    p,
                    name=f"{p.name}.{index + 1}",
                    machine=index,
                    machine_phrase=phrase,
                    moves=moves,
                    short_flag="",
                )
            )
    in_turn = [each for p in shared for each in (p, *own[p.name])]
    return [*_aims(shop), *in_turn, *own["time_percent"], _priorities(), *_unshown(shop), *own["alike"]]


def _kinds_by_load(shop: Shop) -> tuple[list[str], list[str]]:
    """One machine of each kind, and all machines, the busiest first. Those of a kind can do the same open steps."""
    loads, steps_of = Counter[str](), defaultdict(list)
    for number, step in enumerate(step for job in shop.jobs for step in job.steps if not step.actual):
        for name, time in step.times.items():
            loads[name] += round(1000 * (time + step.setup) / len(step.times))
            steps_of[name].append(number)
    busiest = [name for name, _ in loads.most_common() if name in shop.machine_names]
    kinds: dict[tuple[int, ...], str] = {}
    for name in busiest:
        kinds.setdefault(tuple(steps_of[name]), name)
    return list(kinds.values()), busiest


def _own_parameters(orders: OrderList, machine: ShopMachine) -> Iterator[Parameter]:
    yield from _service_parameters(orders, [machine], machine.name)
    yield _setup_parameter(machine.name)
    yield time_percent_parameter(partial(changes.scale_times, machine.name))
    yield Parameter(
        "alike",
        "Number of machines",
        "count",
        1,
        partial(changes.set_alike, machine.name),
        slider=(0, 4, 1),
        allowed=(0, 50),
        looser=1,
        moves=("Cutting the number of machines", "Raising the number of machines"),
    )


def _service_parameters(orders: OrderList, machines: list[ShopMachine], name: str | None) -> list[Parameter]:
    """A value is None where the machines differ, or have no such key. Limits come first: they start a rule."""

    def values(key: str) -> set[float | None]:
        return {getattr(machine.maintenance, key) for machine in machines if changes.has_key(machine, key)}

    def common(key: str) -> float | None:
        value = values(key).pop() if len(values(key)) == 1 else None
        return None if value is None else plain(value)

    def largest(key: str) -> float:
        return max(filter(None, values(key)), default=orders.times.longest)

    def set_key(key: str, shop: Shop, value: float | None) -> Shop:
        return changes.set_service(key, name, shop, value)

    earliest, latest, duration = (
        replace(p, value=common(p.name), shop_rule=False)
        for p in window_parameters(orders, {}, 1.5 * largest("latest_finish"), set_key)
    )
    limit_slider = time_slider(orders, 2 * largest("max_time"))
    return [
        Parameter(
            "max_time", "Running time between services", "time", common("max_time"), partial(set_key, "max_time"),
            slider=limit_slider, looser=1, moves=("Lowering the running limit", "Raising the running limit"),
        ),
        earliest,
        latest,
        Parameter(
            "max_jobs", "Steps between services", "count", common("max_jobs"), partial(set_key, "max_jobs"),
            slider=(1, max(2 * int(largest("max_jobs")), 10), 1), allowed=(1, MAX_NUMBER), looser=1,
            moves=("Lowering the limit of steps", "Raising the limit of steps"),
        ),
        replace(duration, slider=time_slider(orders, 3 * largest("duration"))),
        Parameter(
            "used_time", "Running time since the last service", "time", common("used_time"),
            partial(set_key, "used_time"), slider=limit_slider, looser=-1, is_shown=False,
        ),
    ]  # fmt: skip


def _setup_parameter(machine: str | None) -> Parameter:
    return Parameter(
        "setup_percent",
        "Set-up times",
        "percent",
        100,
        partial(changes.scale_setups, machine),
        slider=(0, 200, 5),
        allowed=(0, 10_000),
        looser=-1,
        moves=("Shortening the set-ups", "Lengthening the set-ups"),
    )


def _priorities() -> Parameter:
    label = "Extra weight of priority orders"
    return Parameter(
        "priority_percent",
        label,
        "percent",
        100,
        changes.scale_priorities,
        slider=(0, 400, 25),
        allowed=(0, 10_000),
    )


def _aims(shop: Shop) -> list[Parameter]:
    def set_objective(shop: Shop, name: str) -> Shop:
        return shop if name == shop.objective_name else shop.with_objective(name)

    def set_tie_break(shop: Shop, name: str) -> Shop:
        return shop.with_fields(then=name)

    return [
        Parameter("objective", "Plan for", "choice", shop.objective_name, set_objective, choices=AIMS),
        Parameter(
            "then",
            "Among equally good plans",
            "choice",
            shop.then,
            set_tie_break,
            choices=AIMS,
            is_shown=False,
        ),
    ]


def _unshown(shop: Shop) -> list[Parameter]:
    """The page has these in its table of machines."""
    pausing = {machine.resumable for machine in shop.machines}
    rows = [[n, *span] for n, m in enumerate(shop.machines, 1) for span in m.spans(shop.calendar is not None)]
    return [
        Parameter(
            "resumable", "Jobs may pause for the stop (resumable)", "flag",
            pausing.pop() if len(pausing) == 1 else None, changes.set_resumable, looser=1, is_shown=False,
        ),
        Parameter(
            "downtime", "Downtime", "intervals", rows, changes.set_downtime,
            machine_count=len(shop.machines), is_shown=False,
        ),
    ]  # fmt: skip
