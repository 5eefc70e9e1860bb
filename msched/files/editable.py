"""Job and downtime lists as text cells, for editing and for writing out. They read back unchanged."""

from collections.abc import Sequence
from typing import NamedTuple

from msched.catalog.list_columns import ListColumns
from msched.files.cells.sheets import Row
from msched.files.meaning.table_finding import Table
from msched.model.clock import Clock
from msched.model.problem import Data
from msched.model.text import plain

_HEADINGS = {
    "name": "Job",
    "time": "Time",
    "due": "Due",
    "weight": "Weight",
    "early_weight": "Early weight",
    "late_weight": "Late weight",
}


class EditableList(NamedTuple):
    header: list[str]
    purposes: list[str]
    rows: list[list[str]]

    def table(self) -> Table:
        rows = [Row(number, [cell.strip() for cell in cells]) for number, cells in enumerate(self.rows, 1)]
        roles: list[str | None] = [{"name": "job"}.get(purpose, purpose) for purpose in self.purposes]
        numbers = list(range(1, len(self.header) + 1))
        return Table(list(self.header), [row for row in rows if row.filled], numbers, ",", known_roles=roles)


def _number(value: float | None) -> str:
    return "" if value is None else repr(plain(value))


def _moment(value: float | None, clock: Clock | None, is_start: bool = False) -> str:
    """A date where that stands for exactly this working time."""
    if clock is None or value is None or not clock.reaches(value):
        return _number(value)
    moment = clock.start_at(value) if is_start else clock.end_at(value)
    if clock.working_time(moment) != value:
        return _number(value)
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def editable_jobs(
    data: Data, shape: ListColumns, clock: Clock | None, always_due: bool = False
) -> EditableList:
    jobs = data["jobs"]
    machines = [machine["name"] for machine in data["machines"]] if shape.per_machine else []
    dated = always_due or any("due" in job for job in jobs)
    two_sided = any("late_weight" in job for job in jobs)
    weights = (["early_weight", "late_weight"] if two_sided else ["weight"]) if shape.uses("weight") else []
    further = ["due", *weights] if dated else weights
    rows = [
        [
            job["name"],
            *map(_number, job["times"] if machines else [job["time"]]),
            *([_moment(job.get("due"), clock)] if dated else []),
            *(_number(job.get(key, job.get("weight", 1))) for key in weights),
        ]
        for job in jobs
    ]
    header = [_HEADINGS["name"], *(machines or [_HEADINGS["time"]]), *(_HEADINGS[key] for key in further)]
    return EditableList(header, ["name", *(["machine"] * len(machines) or ["time"]), *further], rows)


def editable_downtime(
    spans: Sequence[Sequence[float]], machines: Sequence[str], clock: Clock | None
) -> EditableList:
    rows = [
        [
            machines[int(number) - 1],
            *((_moment(start, clock, True), _moment(end, clock)) if start < end else [_number(end)] * 2),
        ]
        for number, start, end in spans
        if 1 <= number <= len(machines)
    ]
    return EditableList(["Machine", "Start", "End"], ["machine", "start", "end"], rows)
