"""How the time for one move of the annealing grows with the shop."""

import time
from collections.abc import Callable, Iterator

import msched
from benchmarks.reporting import Table
from benchmarks.shop_large import SIZES, drawn_shop, step_count
from benchmarks.shop_runs import Effort, Row
from msched.problems.shop.aims import Aims
from msched.problems.shop.heuristics import by_due_date
from msched.problems.shop.keeping import score_of
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.worker import Member, Worker
from msched.problems.shop.working_plan import floor_in_arrays
from msched.solvers.kernels import random_state

_SECONDS = 1.0


def _annealing(problem: msched.Shop) -> Callable[[], int]:
    """Each call goes on for about 10 ms from the plan by due date, at a middling heat, and counts its moves."""
    shop = ShopInTicks(problem)
    aims = Aims(shop)
    worker = Worker(shop, floor_in_arrays(shop.floor), aims.step, random_state(0))
    best = worker.timed(by_due_date(shop).arrangement)
    member, aim = Member(best.choices, best), aims.at_objective(score_of(best).objective)
    return lambda: worker.anneal([member], aim, 0.25 * aims.typical, 1e7)


def measure(effort: Effort) -> Iterator[Row]:
    for orders, machines in SIZES:
        shop = drawn_shop(orders, machines)
        turn = _annealing(shop)
        turn()
        moves, started = 0, time.process_time()
        while (took := time.process_time() - started) < effort.seconds(_SECONDS):
            moves += turn()
        print(f"{orders:,} orders; {moves:,} moves in {took:.2f} s", flush=True)
        yield {"orders": orders, "machines": machines, "steps": step_count(shop), "seconds": took / moves}


def table(rows: list[Row]) -> Table:
    return [
        {
            "Orders": f"{row['orders']:,}",
            "Machines": row["machines"],
            "Steps": f"{row['steps']:,}",
            "Time for a move": f"{row['seconds'] * 1e6:.2f} µs",
            "Steps, against the first row": f"{row['steps'] / rows[0]['steps']:.1f}×",
            "Time, against the first row": f"{row['seconds'] / rows[0]['seconds']:.1f}×",
        }
        for row in rows
    ]
