"""From a job's lines to its steps."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from msched.catalog.list_columns import ListColumns
from msched.files.meaning.disagreements import Disagreements
from msched.files.meaning.joined_plan import JoinedPlan
from msched.files.meaning.lines import Line, Place
from msched.files.meaning.spellings import Spellings, spelling_key
from msched.files.notes import Notes
from msched.files.spelling import headers, step_numbers, vocabulary
from msched.files.spelling.machine_lists import is_route, machines_in
from msched.model.errors import InputError
from msched.model.limits import MAX_NUMBER
from msched.model.orders import Step, choice_of, route_through
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import listing, plain, quoted

_NO_TIME_AT_ALL = "holds no time, nor does any other machine for this job; enter one"


class ReadStep(NamedTuple):
    step: Step
    lines: list[Line]
    """Several where its machines have a row each."""


class StepReader:
    def __init__(
        self,
        shape: ListColumns,
        notes: Notes,
        spellings: Spellings,
        centres: Mapping[str, list[str]],
        disagreements: Disagreements,
        plan: JoinedPlan,
    ) -> None:
        """`centres` gives the machines of each work centre, by its spelling key."""
        self._shape, self._notes, self._spellings = shape, notes, spellings
        self._centres, self._disagreements, self._plan = centres, disagreements, plan
        self._columns_are_choices = shape.uses("machine_options") or plan.has_choices
        self.machines: dict[str, None] = dict.fromkeys(name for names in centres.values() for name in names)
        self._any_machine: list[str] = []
        self._known_cells: dict[str, list[str]] = {}

    def learn_machines(self, lines: Iterable[Line]) -> None:
        """A step may run on "any" machine, so all must be known first."""
        places = {place.text: place for line in lines if (place := self._machine_place(line))}
        if any(vocabulary.says(text, "any_machine") for text in places):
            named = (
                place for text, place in places.items() if text and not vocabulary.says(text, "any_machine")
            )
            self._any_machine = list(self._plan.machines) or list(
                dict.fromkeys([*self.machines, *(m for p in named for m in self._machines_in(p))])
            )

    def steps(self, job: str, lines: list[Line], rows_are_choices: bool) -> list[ReadStep]:
        if lines[0].machine_times:
            return [
                ReadStep(self._with_pauses(job, step, lines), lines)
                for step in self._along_machine_columns(lines[0])
            ]
        groups = self._grouped(lines, rows_are_choices)
        if len(groups) > 1:
            self._notes.remark(f"A job's steps run in the order of {_what_orders(lines[0])}.")
        return [ReadStep(self._step(job, group), group) for group in groups]

    def _along_machine_columns(self, line: Line) -> tuple[Step, ...]:
        if not self.machines:
            self.machines = dict.fromkeys(machine_names(line.machine_times))
        if all(place.is_blank for place in line.machine_times):
            line.machine_times[0].reject(_NO_TIME_AT_ALL)
        times = [self._time_or_blank(place, line) for place in line.machine_times]
        return (choice_of if self._columns_are_choices else route_through)(list(self.machines), times)

    def _grouped(self, lines: list[Line], rows_are_choices: bool) -> list[list[Line]]:
        if len(lines) == 1:
            return [lines]
        if "step" in lines[0].places and lines[0].step is None:
            groups: dict[float, list[Line]] = defaultdict(list)
            for line in lines:
                groups[_step_number(line.places["step"])].append(line)
            return [groups[number] for number in sorted(groups)]
        if "operation" in lines[0].places and not rows_are_choices and lines[0].step is None:
            return _by_operation(lines)
        are_choices = rows_are_choices or self._shape.uses("machine_options")
        return [lines] if are_choices else [[line] for line in lines]

    def _step(self, job: str, lines: list[Line]) -> Step:
        times: dict[str, float] = {}
        for line in lines:
            place = line.places["time"]
            may_be_blank = self._machine_place(line) is not None and not self._shape.uses("steps")
            time = self._time_or_blank(place, line) if may_be_blank else self._time(place, line)
            for machine in self._machines_of(line):
                if machine in times:
                    fault = f"is repeated for job {quoted(job)} on this machine; number its steps apart"
                    (line.places.get("step") or self._machine_place(line) or place).reject(fault)
                if time is not None or self._shape.uses("route"):
                    times[machine] = time or 0
        if not times and self._machines_of(lines[0]):
            lines[0].places["time"].reject(_NO_TIME_AT_ALL)
        if len(lines) > 1 and self._shape.uses("steps"):
            self._notes.caution("Several rows for one step were read as a choice of machines.")
        return self._with_pauses(job, Step(times, lines[0].text("operation") or None), lines)

    def _with_pauses(self, job: str, step: Step, lines: list[Line]) -> Step:
        if "setup" not in lines[0].places and "wait" not in lines[0].places:
            return step
        setup, wait = (
            self._disagreements.highest(job, lines, role, lambda at: at.cells.time(at.row, at.column), float)
            or 0
            for role in ("setup", "wait")
        )
        return step._replace(setup=setup, wait=wait)

    @staticmethod
    def _machine_place(line: Line) -> Place | None:
        machine, centre = line.places.get("machine"), line.places.get("work_centre")
        return machine if machine and (machine.text or not centre) else centre

    def _machines_of(self, line: Line) -> list[str]:
        place = self._machine_place(line)
        if place is None:
            is_stage = "step" in line.places and self._shape.uses("route")
            names = [line.text("step") if is_stage else SINGLE_MACHINE]
        elif self._any_machine and vocabulary.says(place.text, "any_machine"):
            names = self._any_machine
        elif place.text in self._known_cells:
            return self._known_cells[place.text]
        elif not (names := self._machines_in(place)):
            place.reject("is empty; name the machine")
        elif is_route(place.text):
            place.reject("looks like a route; give each step a row, or a column for its machine and its time")
        else:
            self._known_cells[place.text] = names
        self.machines |= dict.fromkeys(names)
        return names

    def _machines_in(self, place: Place) -> list[str]:
        written = machines_in(place.name())
        if len(written) > 1 and not place.cells.table.known_roles:
            self._notes.remark(f"{quoted(place.text)} was read as a choice of {len(written)} machines.")
        names = (
            (m for name in written for m in self._centres.get(spelling_key(name)) or [name])
            if self._centres
            else written
        )
        return list(dict.fromkeys(self._spellings.first("machine", name) for name in names))

    def _time_or_blank(self, place: Place, line: Line) -> float | None:
        if not place.is_blank:
            return self._time(place, line)
        meaning = "cannot run on" if self._columns_are_choices else "skips"
        self._notes.remark(f"A cell without a time means that the job {meaning} that machine.")
        return None

    def _time(self, place: Place, line: Line) -> float:
        cells, row, column, role = place
        if role == "time" or "quantity" not in line.places:
            return cells.time(row, column)
        quantity = line.places["quantity"]
        pieces = quantity.cells.exact_number(quantity.row, quantity.column)
        if role == "rate":
            self._notes.caution(f"Each time is {quantity.title} divided by {place.title}.")
            time = pieces * cells.time_per_piece_at_rate(row, column)
        else:
            self._notes.caution(f"Each time is {place.title} multiplied by {quantity.title}.")
            time = pieces * cells.exact_time(row, column) / _base_quantity(place, line)
        return (
            plain(float(time)) if time <= MAX_NUMBER else place.reject("gives a time past the limit of 1e15")
        )


def _what_orders(line: Line) -> str:
    if "step" in line.places:
        return "their numbers"
    return "the columns" if line.step else "the rows"


def _by_operation(lines: list[Line]) -> list[list[Line]]:
    """Neighbours with one operation are a choice of machines. Twice on one machine, they are two steps."""
    groups: list[list[Line]] = []
    for _, same in groupby(lines, lambda line: line.text("operation") or object()):
        run = list(same)
        is_choice = len({line.text("machine") for line in run}) == len(run)
        groups += [run] if is_choice else [[line] for line in run]
    return groups


def _base_quantity(time: Place, line: Line) -> Fraction:
    if (per := line.places.get("per")) is None or per.is_blank:
        return Fraction(time.cells.pieces_in_header(time.column))
    return per.cells.exact_number(per.row, per.column) or Fraction(per.reject("is 0; enter 1 or more") + 1)


def _step_number(place: Place) -> float:
    number = step_numbers.number_in(place.text)
    return place.cells.number(place.row, place.column) if number is None else number


def machine_names(columns: Sequence[Place]) -> list[str]:
    table = columns[0].cells.table
    headings = [str(table.heading(place.column)) for place in columns]
    if table.known_roles:
        return headings
    names = [headers.machine_name(heading) or f"M{number}" for number, heading in enumerate(headings, 1)]
    if repeated := sorted({quoted(name) for name in names if names.count(name) > 1}):
        raise InputError(f"The machine name {listing(repeated)} is repeated. Give each machine its own name.")
    return names
