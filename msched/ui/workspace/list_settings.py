"""Which settings may pass from one job list to another. Only the shop's rules hold for any list."""

import hashlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from msched.catalog.parameters import Intervals, Parameter, as_text, gathered
from msched.catalog.shared_parameters import JOB_COUNT
from msched.catalog.weights import WEIGHTS
from msched.model.orders import OrderList
from msched.model.text import listing, quoted
from msched.studies.variants import Variant


def list_id(orders: OrderList) -> str:
    """Tells one list from another by its names and times, and is too short to reveal them."""
    jobs = [
        (order.name, [(machine, float(time)) for step in order.steps for machine, time in step.times.items()])
        for order in orders.orders
    ]
    return hashlib.sha256(ascii(jobs).encode()).hexdigest()[:8]


def follows_the_jobs(parameter: Parameter) -> bool:
    """Whether the setting counts, dates or weighs the very jobs of a list."""
    return parameter.name in (JOB_COUNT, WEIGHTS) or parameter.is_moment


class AwaitedList(NamedTuple):
    """What a link without its job list holds."""

    settings: Mapping[str, str]
    list_id: str | None

    def settings_for(self, variant: Variant) -> tuple[dict[str, Any], str | None]:
        """Those that may apply to the list that came, and a notice if any that matter were left."""
        settings = gathered(variant.parameters, self.settings)
        given = [p for p in variant.parameters if p.name in settings]
        if self.list_id is None:
            # A link that was typed, or made before lists had an id. A count could lose jobs unseen, and
            # a weight go to another job.
            left, why = (
                [p for p in given if p.name in (JOB_COUNT, WEIGHTS)],
                "The link does not say which list it is for",
            )
        elif self.list_id != list_id(variant.base.orders()):
            left, why = [p for p in given if not p.shop_rule], "The link was made for another list"
        else:
            left, why = [], ""
        kept = {p.name: settings[p.name] for p in given if p not in left}
        missed = [
            quoted(p.label) + ("" if p.members else f" ({settings[p.name][:20]})")
            for p in left
            if settings[p.name] != as_text(p.value)
        ]
        return kept, f"{why}, so its {listing(missed)} did not carry over." if missed else None


def renumbered(rows: Intervals, before: OrderList, after: OrderList) -> Intervals:
    """Intervals stay with their machine's name, and go where it goes."""
    numbers = {name: number for number, name in enumerate(after.machines, 1)}
    named = [(before.machines[int(number) - 1], start, end) for number, start, end in rows]
    return [[numbers[name], start, end] for name, start, end in named if name in numbers]
