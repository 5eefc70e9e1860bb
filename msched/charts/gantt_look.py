"""A visitor's choices for a Gantt chart, and the colours that follow from them."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from msched.charts import style
from msched.model.result import Result
from msched.model.schedule import Block
from msched.reports.plan_totals import lateness

ColourBy = Literal["order", "family", "lateness"]
_STANDINGS = {"On time": "#99DDFF", "Late": "#EE8866", "No due date": "#EEDD88"}
_NO_FAMILY = "No family"


class GanttLook(NamedTuple):
    colour_by: ColourBy = "order"
    order_rows: Sequence[str] = ()
    """The orders that get a row each. Without any, each machine gets one."""
    lit: str | None = None
    """The order whose route stands out."""
    period: tuple[float, float] | None = None
    """The part of the plan that is drawn. Without one, a long past is cut short."""
    marked: frozenset[tuple[str, int]] = frozenset()
    """The job and step of each bar that is outlined as moved."""


class Shade(NamedTuple):
    colour: str
    name: str = ""
    """For the legend."""


class Shades:
    """An order or family has the same colour in every plan of a chart."""

    def __init__(self, colour_by: ColourBy) -> None:
        self._colour_by = colour_by
        self._known: dict[str, Shade] = {}
        self._by_step: dict[tuple[str | None, int | None], Shade] = {}
        self._by_job: dict[str | None, Shade] = {}

    def enter(self, result: Result) -> None:
        """The blocks that follow are of this plan."""
        problem = result.scenario
        if self._colour_by == "order":
            self._by_job = {name: self._shade(name, style.JOB_COLOURS, "") for name in problem.job_names}
        elif self._colour_by == "lateness":
            standings = dict.fromkeys(problem.job_names, "No due date")
            standings |= {entry.job: "Late" if entry.amount > 0 else "On time" for entry in lateness(result)}
            self._by_job = {job: Shade(_STANDINGS[name], name) for job, name in standings.items()}
        else:
            self._by_step = {
                (order.name, number): self._family_shade(step.family or order.family or _NO_FAMILY)
                for order in problem.orders().orders
                for number, step in enumerate(order.steps, 1)
            }

    def of(self, block: Block) -> Shade:
        return self._by_job.get(block.job) or self._by_step[block.job, block.step or 1]

    def _family_shade(self, family: str) -> Shade:
        return self._shade(family, style.FAMILY_COLOURS, family)

    def _shade(self, key: str, colours: Sequence[str], name: str) -> Shade:
        return self._known.setdefault(key, Shade(colours[len(self._known) % len(colours)], name))
