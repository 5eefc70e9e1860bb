"""How the time for one move of the annealing grows with the shop."""

import math
import time
from collections.abc import Callable, Iterator

import numpy as np

import msched
from benchmarks.reporting import Table
from benchmarks.shop_large import SIZES, drawn_shop, step_count
from benchmarks.shop_runs import Effort, Row
from msched.problems.shop.aims import Aims
from msched.problems.shop.annealing import anneal
from msched.problems.shop.heuristics import by_due_date
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.working_plan import arrangement_in_arrays, blank_plan, floor_in_arrays, load
from msched.solvers.kernels import random_state

_SECONDS = 1.0


def _annealing(problem: msched.Shop) -> Callable[[], int]:
    """Each call goes on for about 10 ms from the plan by due date, at a middling heat, and counts its moves."""
    shop = ShopInTicks(problem)
    floor, plan, aims = floor_in_arrays(shop.floor), blank_plan(shop), Aims(shop)
    best = arrangement_in_arrays(by_due_date(shop).arrangement)
    score, random = np.full(3, math.inf), random_state(0)
    load(floor, plan, best)
    return lambda: anneal(
        floor, plan, shop.objective, shop.tie_break, best, score,
        aims.at_objective(score[0]), 0.25 * aims.typical, 10**7, random,
    )  # fmt: skip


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
