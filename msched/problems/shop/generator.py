"""Random shops: orders of a few families that pass through work centres, in quarters of an hour."""

import numpy as np

from msched.catalog.parameters import Parameter, count_input
from msched.catalog.random_jobs import job_count_input, numbered_machines
from msched.model.orders import Order, OrderList, Step
from msched.problems.shop import limits
from msched.problems.shop.machines import Service, ShopMachine
from msched.problems.shop.problem import Shop

_QUARTER = 0.25
_MEAN_STEP = 1.4
"""With about half of its set-up."""
_SERVICES = (
    ("mixed", "Of every kind"),
    ("running", "After running hours"),
    ("clock", "By the clock"),
    ("once", "Once"),
    ("none", "None"),
)

RANDOM_INPUTS = (
    job_count_input(30, 400),
    count_input("machine_count", "Number of machines", 6, (1, 40), limits.MAX_MACHINES),
    count_input("most_steps", "Most steps in a route", 4, (1, 8), 50),
    count_input("family_count", "Number of families", 5, (1, 20), 1000),
    Parameter("slack_percent", "Time allowed until the due dates", "percent", 100, slider=(25, 200, 25)),
    Parameter("services", "Random services", "choice", "mixed", choices=_SERVICES),
)


def generate(
    seed: int,
    job_count: int,
    machine_count: int,
    most_steps: int = 4,
    family_count: int = 5,
    slack_percent: float = 100,
    services: str = "mixed",
) -> Shop:
    names = numbered_machines(machine_count)
    centres = _work_centres(names)
    longest_route = min(most_steps, len(centres))
    limits.check_counts(job_count, machine_count, job_count * (longest_route + 1) // 2)
    # How long a machine that stands alone is busy.
    load = job_count * (longest_route + 1) / 2 * _MEAN_STEP / len(centres)
    orders = (
        _order(
            np.random.default_rng([seed, 0, number]),
            number,
            centres,
            longest_route,
            family_count,
            load,
            slack_percent,
        )
        for number in range(1, job_count + 1)
    )
    machines = (
        _machine(np.random.default_rng([seed, 1, n]), name, services, load) for n, name in enumerate(names)
    )
    return Shop.draft(OrderList(tuple(orders), names), machines=tuple(machines))


def _quarters(time: float) -> float:
    return round(time / _QUARTER) * _QUARTER


def _work_centres(names: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Of every three machines, the last two are alike."""
    return [
        centre
        for n in range(0, len(names), 3)
        for centre in (names[n : n + 1], names[n + 1 : n + 3])
        if centre
    ]


def _order(
    random: np.random.Generator, number: int, centres: list[tuple[str, ...]], longest_route: int,
    family_count: int, load: float, slack_percent: float,
) -> Order:  # fmt: skip
    steps, work = [], 0.0
    for centre in random.permutation(len(centres))[: random.integers(1, longest_route + 1)].tolist():
        time, setup = _QUARTER * int(random.integers(1, 9)), _QUARTER * int(random.integers(1, 4))
        steps.append(Step(dict.fromkeys(centres[centre], time), setup=setup))
        work += time + setup
    release = _quarters(random.uniform(0, load / 2)) if random.random() < 0.4 else 0
    due = _quarters(release + (work + random.uniform(0.05, 1) * (load - release)) * slack_percent / 100)
    weight, family = int(random.choice([1, 1, 1, 2, 4])), f"F{random.integers(1, family_count + 1)}"
    return Order(f"J{number}", tuple(steps), release, due, weight, family=family)


def _machine(random: np.random.Generator, name: str, services: str, load: float) -> ShopMachine:
    opens, down, used = (_quarters(random.uniform(0, most)) for most in (load / 2, load, 8))
    rules = {
        "running": Service(kind="running", duration=0.5, max_time=10, used_time=used),
        "clock": Service(kind="clock", duration=0.75, earliest_start=10, latest_finish=16, last=-used),
        "once": Service(kind="once", duration=2, earliest_start=opens, latest_finish=opens + 8),
    }
    kind = str(random.choice([*rules, "none"]))
    downtime = ((down, down + 3),) if random.random() < 0.3 else ()
    return ShopMachine(
        name=name, maintenance=rules.get(kind if services == "mixed" else services), downtime=downtime
    )
