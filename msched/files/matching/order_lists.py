"""A list of orders, opened in a shop's unit and calendar."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from msched.files.columns.assignment import Columns
from msched.files.matching.weights import ShopWeights
from msched.files.meaning.assembly import Assembly
from msched.files.meaning.joined_plan import JoinedPlan
from msched.files.meaning.reading import Reading
from msched.files.meaning.sources import File, open_sources
from msched.files.meaning.spellings import spelling_key
from msched.files.meaning.uses import assign_uses
from msched.files.options import ReadOptions
from msched.model.orders import Order, Step
from msched.model.shifts import SECONDS
from msched.problems import family_named
from msched.problems.shop.problem import Shop

SHAPE = family_named("shop").columns


def options_for(shop: Shop, options: ReadOptions) -> ReadOptions:
    """A unit among the options is that of the file's plain numbers."""
    return replace(options, unit=options.unit or shop.unit, calendar=shop.calendar, alike=1)


def choices_of(shop: Shop) -> int:
    """The most machines that an order can choose from, or 0 if any order has a route."""
    if any(len(job.steps) > 1 for job in shop.jobs):
        return 0
    return max(len(job.steps[0].times) for job in shop.jobs)


def _operations(shop: Shop) -> dict[str, set[str]]:
    operations: dict[str, set[str]] = {}
    for job in shop.jobs:
        for step in job.steps:
            names = operations.setdefault(spelling_key(job.family_of(step) or ""), set())
            if step.name:
                names.add(spelling_key(step.name))
    return operations


class OrderFiles:
    def __init__(self, files: Sequence[File], shop: Shop, options: ReadOptions) -> None:
        self.shop, self.options, self.weights = shop, options_for(shop, options), ShopWeights(shop)
        self._sources = open_sources(files, SHAPE, self.options)
        self._main = assign_uses(self._sources, SHAPE, self.options)
        assert self._main.columns is not None
        self.times: Columns = self._main.columns
        if not self.times.all("weight", "priority") and "weight" not in self.times.chosen:
            # Of a `due-dates` list's two weights, a shop keeps this one.
            self.times.take_only("weight", self.times.fitting("late_weight")[:1])

    @property
    def naming(self) -> Columns:
        """The table whose rows name the orders. Beside routings, that is not the one with the times."""
        return next((s.columns for s in self._sources if s.use == "orders" and s.columns), self.times)

    @property
    def details(self) -> list[Columns]:
        """The further tables with a row for each order."""
        if self.naming is not self.times:
            return []
        joined = [s for s in self._sources if s.use == "details" and s.join and s.join.main_role == "name"]
        return [source.columns for source in joined if source.columns]

    def read(self) -> Reading:
        shop = self.shop
        plan = JoinedPlan(tuple(shop.machine_names), self.weights.of, choices_of(shop) > 1, _operations(shop))
        reading = Assembly(self._sources, self._main, SHAPE, self.options, plan).reading()
        own, unit = reading.orders.unit, self.shop.unit
        if own is None or unit is None or own == unit:
            return reading
        factor = Fraction(SECONDS[own], SECONDS[unit])
        orders = tuple(_scaled(order, factor) for order in reading.orders.orders)
        return replace(reading, orders=replace(reading.orders, orders=orders, unit=unit))


def _scaled(order: Order, factor: Fraction) -> Order:
    def time(value: float) -> float:
        return float(Fraction(str(value)) * factor)

    def step(own: Step) -> Step:
        times = {machine: time(value) for machine, value in own.times.items()}
        return own._replace(times=times, setup=time(own.setup), wait=time(own.wait))

    due = None if order.due is None else time(order.due)
    return order._replace(steps=tuple(map(step, order.steps)), release=time(order.release), due=due)
