"""Finding the one column that holds the time. None becomes that just because it is left over."""

from msched.files.columns.assignment import Columns
from msched.files.options import MissingColumn, Question, ReadOptions
from msched.files.roles import TIMES, option_of
from msched.files.spelling import headers
from msched.files.spelling.vocabulary import TIME_UNITS
from msched.model.errors import InputError
from msched.model.text import quoted


def has_headed_time(columns: Columns) -> bool:
    return bool(columns.all(*headers.TIME_ROLES) or columns.fitting(*headers.TIME_ROLES))


def take_time(columns: Columns) -> None:
    """A whole time goes before a time per piece, and that before a rate."""
    role = next((r for r in headers.TIME_ROLES if r not in columns.chosen and columns.fitting(r)), None)
    found = columns.fitting(role) if role else []
    if role is None:
        _take_unheaded_time(columns)
    elif len(found) > 1:
        columns.ask_which(role, found)
    elif role == "time" and columns.fitting("piece_time", "rate") and _may_be_another_time(columns, found[0]):
        columns.ask_whether(role, found[0])
    else:
        columns.take(role, found[0])


def _may_be_another_time(columns: Columns, column: int) -> bool:
    evidence = columns.evidence[column]
    return not evidence.is_exact or evidence.may_hold_times_of_day


def _take_unheaded_time(columns: Columns) -> None:
    numbers = [] if "time" in columns.chosen else _may_be_times(columns)
    if len(numbers) > 1:
        columns.ask_which("time", numbers)
    elif numbers and _is_plain_list(columns, numbers[0]):
        title = quoted(columns.table.title(columns.take("time", numbers[0])))
        if len(columns.evidence) > 1:
            columns.table.notes.caution(
                f"{title} is the only column that can be the time, and was read as that."
            )
    elif numbers:
        columns.ask_whether("time", numbers[0])
    elif "time" not in columns.chosen and (faulty := _time_with_bad_cells(columns)):
        columns.take("time", faulty[0])
    else:
        columns.doubts.append(_no_time(columns))


def _may_be_times(columns: Columns) -> list[int]:
    """1, 2, 3 can be times only under a header of their own, or after the names of a list with no header."""
    table, numbers = columns.table, columns.unknown_numbers()
    if uncounted := [column for column in numbers if not columns.evidence[column].is_counter]:
        return uncounted
    return [
        c for c in numbers if table.heading(c) or (not table.header and (c > 0 or len(table.columns) == 1))
    ]


def _is_plain_list(columns: Columns, time: int) -> bool:
    """A list of names and numbers needs no header to say which is which. A unit or a process says it too."""
    evidence = columns.evidence
    heading = evidence[time].heading
    if headers.unit_of(heading) in TIME_UNITS or (heading.isalpha() and headers.names_a_machine(heading)):
        return True
    has_others = any(column != time and not evidence[column].is_empty for column in columns.free())
    return not columns.table.header or not (
        has_others or evidence[time].is_counter or evidence[time].holds_codes
    )


def _time_with_bad_cells(columns: Columns) -> list[int]:
    """It is taken all the same, so that its cells are reported."""
    is_lone = len(columns.evidence) == 1 and not columns.table.header
    return [
        column
        for column in columns.free()
        if (is_lone or columns.evidence[column].meanings[:1] == [headers.Meaning("time")])
        and not columns.evidence[column].holds_dates
    ]


def _no_time(columns: Columns) -> MissingColumn:
    table = columns.table
    dated = [
        c
        for c in columns.free()
        if columns.evidence[c].holds_dates and headers.role_of(table.heading(c)) == "time"
    ]
    cause = f" {columns.titles(dated[:1])} holds dates." if dated else ""
    return MissingColumn(
        f"No column holds the time that a job takes. The columns are {columns.titles(table.columns)}.{cause} "
        "Add a column headed 'Time'.",
        option_of("time"),
    )


def role_of_time(columns: Columns, column: int, options: ReadOptions) -> str:
    """How any column that gives a time is read: as "time", "piece_time" or "rate"."""
    role = columns.roles[column]
    if role == "machine_time":
        headed = headers.role_of(columns.table.heading(column))
        role = headed if headed in ("piece_time", "rate") and not columns.table.known_roles else "time"
    if role == "rate":
        return role
    if options.times_per:
        return "piece_time" if options.times_per == "piece" else "time"
    return "piece_time" if columns.all("per") else role


def counted_times(columns: Columns, options: ReadOptions) -> list[int]:
    """The columns that give a time only together with a quantity."""
    return [column for column in columns.all(*TIMES) if role_of_time(columns, column, options) != "time"]


def missing_quantity(columns: Columns, options: ReadOptions) -> InputError:
    column = counted_times(columns, options)[0]
    title = columns.titles([column])
    if role_of_time(columns, column, options) == "rate":
        text = f"{title} is a rate, and no column gives the quantity. Add a column headed 'Quantity'."
        return MissingColumn(text, option_of("quantity"))
    return Question(
        f"{title} is a time per piece, and no column gives the quantity. Add a column headed 'Quantity'.",
        "times_per",
        {"job": "Each job is one piece, or this is its whole time"},
    )
