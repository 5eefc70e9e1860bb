"""Finding the columns that each hold one machine's times."""

from msched.files.columns.assignment import Columns
from msched.files.options import SEVERAL, Question
from msched.files.roles import option_of
from msched.files.spelling import headers
from msched.files.spelling.amounts import rough_values
from msched.files.spelling.words import fold

_MAY_BE_MACHINES = (None, *headers.TIME_ROLES, "machine", "step", "wait", "end")
_ROWS_ADDED_UP = 50


def take_machine_times(columns: Columns, names_a_lone_one: bool) -> bool:
    """False where the table has one time for each job.

    Headers that we do not know are machines if they are all that there is. Beside known ones, they are a question.
    """
    table, evidence = columns.table, columns.evidence
    named = [column for column in columns.free() if is_headed_as_machine(columns, column)]
    unknown = [c for c in columns.unknown_numbers() if c not in named and not _numbers_the_rows(columns, c)]
    plain = [
        c
        for c in _plain_times(columns)
        if "time" not in columns.chosen and not _is_sum(columns, c, named + unknown)
    ]
    if len(plain) == 1 and named:
        _ask_which_times(columns, plain[0], named)
        return True
    odd = _odd_times(columns, named)
    named, unknown = [column for column in named if column not in odd], sorted(unknown + odd)
    if plain or (
        len(named + unknown) < 2 and not _is_lone_machine(columns, named, unknown, names_a_lone_one)
    ):
        return False
    are_suspect = table.header and any(evidence[c].is_counter or evidence[c].holds_codes for c in unknown)
    if not named and not are_suspect:
        named, unknown = unknown, []
    for column in sorted(named + _idle_machines(columns, named)):
        columns.take("machine_time", column)
    if unknown:
        _ask_about(columns, unknown)
    return True


def is_headed_as_machine(columns: Columns, column: int) -> bool:
    """As "Saw", "M2", "B", "Haas (min)" or "Haas time" over numbers are."""
    evidence, heading = columns.evidence[column], columns.table.heading(column)
    if evidence.role not in _MAY_BE_MACHINES or evidence.holds_dates:
        return False
    if not evidence.holds_amounts:  # Taken all the same, so that its other cells are reported.
        return (
            evidence.is_unknown and columns.table.value_share(column) > 0 and headers.names_a_machine(heading)
        )
    if evidence.role == "end":
        return fold(heading) == "finish" and not columns.fitting("start")
    if headers.names_a_machine(heading):
        return evidence.role != "wait" or not _plain_times(columns)
    if evidence.role in headers.TIME_ROLES:
        return column not in _plain_times(columns)
    has_unit = headers.unit_of(heading) in ("h", "min", "s", "mm:ss")
    return evidence.is_unknown and (has_unit or (len(heading) == 1 and heading.isalpha()))


def _odd_times(columns: Columns, named: list[int]) -> list[int]:
    """ "Entry time" is a machine only among others that are headed and written like it."""
    evidence = columns.evidence
    styles = {(evidence[c].role in headers.TIME_ROLES, evidence[c].may_hold_times_of_day) for c in named}
    loose = [
        c for c in named if evidence[c].role == "time" and not headers.names_a_machine(evidence[c].heading)
    ]
    return loose if len(styles) > 1 and len(loose) < len(named) else []


def _plain_times(columns: Columns) -> list[int]:
    """Such as "Duration (min)" or "Planned time", which name no machine."""
    return [
        column
        for column in columns.fitting(*headers.TIME_ROLES)
        if columns.evidence[column].is_exact
        and not headers.names_a_machine(heading := columns.table.heading(column))
        and not headers.is_ratio_of_a_name(heading)
    ]


def _numbers_the_rows(columns: Columns, column: int) -> bool:
    evidence = columns.evidence[column]
    return (
        bool(columns.table.header) and not evidence.heading and (evidence.is_counter or evidence.holds_codes)
    )


def _is_sum(columns: Columns, total: int, parts: list[int]) -> bool:
    def value(cell: str) -> float:
        return next(iter(rough_values(cell)), 0)

    return len(parts) > 1 and all(
        abs(value(cells[total]) - sum(value(cells[part]) for part in parts)) <= 0.01 * value(cells[total])
        for _, cells in columns.table.rows[:_ROWS_ADDED_UP]
    )


def _is_lone_machine(columns: Columns, named: list[int], unknown: list[int], names_a_lone_one: bool) -> bool:
    """A lone "Saw" is a machine, and a lone "Oven time" is just the time."""
    evidence = columns.evidence
    if named:
        return evidence[named[0]].role not in headers.TIME_ROLES
    is_all = all(column in unknown or evidence[column].is_empty for column in columns.free())
    return names_a_lone_one and bool(unknown) and is_all and not evidence[unknown[0]].is_counter


def _idle_machines(columns: Columns, machines: list[int]) -> list[int]:
    """A column with no time at all is a machine if it is called like one, has dashes, or stands among them."""
    table = columns.table
    return [
        column
        for column in columns.free()
        if machines
        and columns.evidence[column].is_empty
        and columns.evidence[column].role in _MAY_BE_MACHINES
        and (
            headers.names_a_machine(table.heading(column))
            or any(table.cells(column))
            or machines[0] < column < machines[-1]
        )
    ]


def _ask_which_times(columns: Columns, plain: int, named: list[int]) -> None:
    text = (
        f"Is {columns.titles([plain])} the job's time, or are the times those under {columns.titles(named)}?"
    )
    answers = {columns.key(plain): columns.titles([plain]), columns.no_column: columns.titles(named)}
    columns.doubts.append(Question(text, option_of("time"), answers))


def _ask_about(columns: Columns, unknown: list[int]) -> None:
    known = columns.all("machine_time")
    subject = f"{columns.titles(unknown)} {'are machines' if unknown[1:] else 'is a machine'}"
    groups = [sorted(known + unknown), known or [c for c in unknown if not columns.evidence[c].is_counter]]
    answers = {
        SEVERAL.join(map(columns.key, g)): f"The machines are {columns.titles(g)}" for g in groups if g
    }
    text = f"The headers do not say whether {subject}."
    columns.doubts.append(Question(text, option_of("machine_time"), answers))
