"""From a job's lines to its order."""

from collections.abc import Mapping

from msched.catalog.list_columns import WEIGHTS, ListColumns
from msched.files.meaning.disagreements import Disagreements
from msched.files.meaning.joined_plan import JoinedPlan
from msched.files.meaning.lines import Line, Place
from msched.files.meaning.other_columns import order_info, step_info, titles_of_steps
from msched.files.meaning.priorities import priority_weights
from msched.files.meaning.spellings import Spellings
from msched.files.meaning.steps import ReadStep
from msched.files.meaning.values import Moment
from msched.files.notes import Notes
from msched.files.options import ReadOptions
from msched.files.spelling import step_numbers, vocabulary
from msched.model.orders import Info, Order


class OrderReader:
    def __init__(
        self,
        shape: ListColumns,
        options: ReadOptions,
        notes: Notes,
        spellings: Spellings,
        disagreements: Disagreements,
        plan: JoinedPlan,
    ) -> None:
        self._plan = plan
        self._shape, self._options, self._notes = shape, options, notes
        self._spellings, self._disagreements = spellings, disagreements
        self._priorities: dict[tuple[object, int], dict[str, float]] = {}
        self.numbers_of_steps: dict[str, list[int | None]] = {}
        """The steps' listed numbers, for each order that has its part as its family."""

    def orders(self, jobs: Mapping[str, list[Line]], routes: Mapping[str, list[ReadStep]]) -> list[Order]:
        """Only a shop's steps can hold other columns of their own."""
        step_lines = ([step.lines for step in route] for route in routes.values())
        of_steps = titles_of_steps(step_lines) if self._shape.uses("steps") else set()
        return [self._order(name, lines, routes[name], of_steps) for name, lines in jobs.items()]

    def _order(self, name: str, lines: list[Line], route: list[ReadStep], of_steps: set[str]) -> Order:
        steps = (step._replace(info=step_info(own, of_steps)) if of_steps else step for step, own in route)
        order = Order(name, tuple(steps), info=order_info(lines, of_steps))
        if due := self._moment(name, lines, "due"):
            order = order._replace(due=due.time, due_at=due.date)
        elif "due" in self._shape.required:
            lines[0].places["due"].reject("is empty; enter a due date")
        order = self._with_weights(order, lines)
        if not self._shape.uses("steps"):
            return order
        if release := self._moment(name, lines, "release"):
            order = order._replace(release=release.time, release_at=release.date)
        first_lines = [step.lines[0] for step in route]
        order = order._replace(info=_with_step_numbers(order.info, first_lines))
        return self._with_families(order, lines[0], first_lines)

    def _moment(self, job: str, lines: list[Line], role: str) -> Moment | None:
        if role not in lines[0].places:
            return None
        may_be_negative = role == "due" and self._shape.uses("steps")

        def read(place: Place) -> Moment:
            return place.cells.moment(place.row, place.column, role == "release", may_be_negative)

        return self._disagreements.highest(job, lines, role, read, lambda moment: moment.time)

    def _with_weights(self, order: Order, lines: list[Line]) -> Order:
        places = lines[0].places
        roles = {key: "priority" if key == "weight" and key not in places else key for key in WEIGHTS}
        read = {
            key: self._disagreements.highest(order.name, lines, role, self._weight, float)
            for key, role in roles.items()
            if role in places
        }
        weights = {key: weight for key, weight in read.items() if weight is not None}
        if not weights:
            return order
        leaves_no_default = "weight" in weights or len(weights) > 1
        if self._shape.uses("late_weight") and leaves_no_default and not any(weights.values()):
            places[roles[next(iter(weights))]].reject(
                "leaves the job with no weight at all; enter more than 0"
            )
        if weights.keys() == {"weight"}:
            return order._replace(weight=weights["weight"])
        both = weights.get("weight", 1)
        return order._replace(
            early_weight=weights.get("early_weight", both), late_weight=weights.get("late_weight", both)
        )

    def _weight(self, place: Place) -> float:
        cells, row, column, role = place
        if role == "weight":
            self._notes.caution(
                f"{place.title} is the weight: a higher number counts more, and an empty cell is 1."
            )
        if role != "priority":
            return cells.number(row, column)
        if (cells, column) not in self._priorities:
            self._priorities[cells, column] = priority_weights(cells, column, self._options, self._plan)
        return self._priorities[cells, column][place.text]

    def _with_families(self, order: Order, first: Line, lines: list[Line]) -> Order:
        """An empty cell goes with the job's first row, and a dash means that the step has no family."""
        role = "family" if "family" in first.places else "part"
        if role not in first.places:
            return order
        if role == "part":
            self._notes.caution(
                f"{first.places[role].title} is the family: the same operation of one part shares a set-up."
            )
            self.numbers_of_steps[order.name] = [
                line.step or step_numbers.number_in(line.text("step")) for line in lines
            ]
        texts = [line.text(role) for line in lines]
        given = first.text(role) or next(filter(None, texts), "")
        texts = ["" if vocabulary.is_dash(text or given) else text or given for text in texts]
        families = [self._spellings.first("family", text) or None for text in texts]
        return order.with_families(families)


def _with_step_numbers(info: Info, lines: list[Line]) -> Info:
    """A plan counts a job's steps from 1, and a later report of progress has the list's own numbers."""
    if any("step" not in line.places or line.step or line.machine_times for line in lines):
        return info
    text = step_numbers.record_of([line.places["step"].text for line in lines])
    return tuple((dict(info) | {step_numbers.TITLE: text}).items()) if text else info
