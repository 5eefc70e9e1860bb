"""Good plans that are kept apart from each other, as by Constantino and Segura."""

from typing import NamedTuple

import numpy as np

from msched.problems.shop.tabu.plain_shop import PlainShop, Plan


class Difference(NamedTuple):
    reassigned: int
    """The steps that are on different machines."""
    swaps: int
    """About how many swaps of neighbours bring the others into the same order."""


def difference(shop: PlainShop, plan: Plan, other: Plan) -> Difference:
    is_same = plan.options == other.options
    machines = shop.machines[plan.options].astype(np.int16)
    ranks = np.zeros((2, shop.size), np.int64)
    for row, order in zip(ranks, (plan.order, other.order), strict=True):
        shared = order[is_same[order]]
        row[shared[np.argsort(machines[shared], kind="stable")]] = np.arange(len(shared))
    return Difference(shop.size - int(is_same.sum()), int(0.6 * np.abs(ranks[0] - ranks[1]).sum()))


class Population:
    def __init__(self, shop: PlainShop, size: int) -> None:
        self._shop, self.size = shop, size
        self.plans: list[Plan] = []
        """The best first, and of equally good ones the newest."""
        self._distances = np.zeros((0, 0))
        self._first_spread = 0.0

    @property
    def is_full(self) -> bool:
        return len(self.plans) == self.size

    def add(self, plan: Plan, spacing: float) -> None:
        """When it is full, the worse of the two closest plans goes if they are too close, and else the worst.

        `spacing` is the least distance, as a share of the mean one between the first plans.
        """
        place = sum(other.makespan < plan.makespan for other in self.plans)
        row = [sum(difference(self._shop, plan, other)) for other in self.plans]
        distances = np.insert(self._distances, place, row, axis=0)
        distances = np.insert(distances, place, np.insert(np.array(row, float), place, np.inf), axis=1)
        self.plans.insert(place, plan)
        if len(self.plans) > self.size:
            closest = max(divmod(int(distances.argmin()), len(distances)))
            dropped = closest if distances.min() <= spacing * self._first_spread else self.size
            del self.plans[dropped]
            distances = np.delete(np.delete(distances, dropped, axis=0), dropped, axis=1)
        elif self.is_full:
            self._first_spread = distances[np.isfinite(distances)].mean()
        self._distances = distances
