"""Finding out how a table gives its jobs' steps: a row for each, or across its columns."""

from collections import Counter

from msched.files.columns.assignment import Columns
from msched.files.columns.times import has_headed_time
from msched.files.options import ReadOptions
from msched.files.roles import OF_A_STEP
from msched.files.spelling import headers
from msched.model.text import quoted


def take_steps_across(columns: Columns) -> None:
    """As in "Machine 1, Time 1, Machine 2, Time 2", with the numbers or without."""
    roles = {column: role for column in columns.free() if (role := _role_in_step(columns, column))}
    if "machine" not in roles.values() and not columns.all("machine"):
        roles = {column: "machine" if role == "operation" else role for column, role in roles.items()}
    machines = [*columns.all("machine"), *(column for column, role in roles.items() if role == "machine")]
    counts = Counter([*roles.values(), *columns.roles.values()])
    times = counts["time"] + counts["piece_time"]
    if not any(any(columns.table.cells(column)) for column in machines) or not times:
        return
    if not columns.chosen and not _holds_machine_names(columns, machines, roles):
        return
    is_numbered = all(headers.numbered(columns.table.heading(column)) for column in machines)
    if len(machines) == times > 1 or (is_numbered and min(len(machines), 2) <= times):
        for column, role in roles.items():
            if role not in columns.chosen:
                columns.take(role, column)


def _holds_machine_names(columns: Columns, machines: list[int], roles: dict[int, str]) -> bool:
    """Numbers under "M1" and "M2" are times, unless they are whole and the times are numbered to match."""
    table = columns.table
    if all(table.value_share(column) < 0.5 for column in machines):
        return True
    times = [column for column, role in roles.items() if role in ("time", "piece_time")]
    are_whole = all(
        columns.evidence[c].holds_whole_numbers or not columns.evidence[c].holds_amounts for c in machines
    )
    are_numbered = [bool(headers.numbered(table.heading(column))) for column in (*machines, *times)]
    return are_whole and len(set(are_numbered)) == 1


def _role_in_step(columns: Columns, column: int) -> str | None:
    evidence = columns.evidence[column]
    role = evidence.role
    if numbered := headers.numbered(evidence.heading):
        role = "operation" if numbered[0] == "step" else numbered[0]
    role = "machine" if role == "work_centre" else role
    fits = {"machine": not evidence.holds_dates, "operation": evidence.holds_words}.get(
        role or "", evidence.holds_amounts
    )
    return role if role in OF_A_STEP and (fits or evidence.is_empty) else None


def has_row_per_step(columns: Columns, options: ReadOptions) -> bool:
    table, evidence = columns.table, columns.evidence
    if options.layout == "steps" or columns.has_steps:
        return True
    if columns.all("machine_time"):
        return False
    if not table.header:
        return len(evidence) == 3 and evidence[0].holds_words and evidence[1].holds_words
    numbers = [
        c
        for c in columns.free()
        if evidence[c].holds_amounts and evidence[c].role in (None, *headers.TIME_ROLES)
    ]
    has_machine_columns = sum(headers.names_a_machine(table.heading(column)) for column in numbers) > 1
    if has_machine_columns or (len(numbers) > 1 and not has_headed_time(columns)):
        return False
    if columns.fitting("machine", "work_centre"):
        return True
    return _names_repeat(columns) and bool(
        columns.fitting("step", "operation") or _unheaded_machines(columns)
    )


def has_routes(columns: Columns) -> bool:
    """For a problem with one machine, which takes no such columns."""
    across = Columns(columns.table)
    take_steps_across(across)
    has_places = columns.fitting("machine", "work_centre", "operation") and columns.fitting("job")
    return across.has_steps_across or (bool(has_places or columns.fitting("step")) and _names_repeat(columns))


def _names_repeat(columns: Columns) -> bool:
    """Or stand only on each job's first row. The last row may be a total."""
    jobs = sorted(columns.fitting("job"), key=lambda column: not columns.evidence[column].is_exact)
    names = columns.all("name") or jobs or columns.fitting("part", "label")
    names = names or [column for column in columns.free()[:1] if columns.evidence[column].is_unknown]
    return any(not columns.evidence[c].is_unique or "" in columns.table.cells(c)[:-1] for c in names[:1])


def _unheaded_machines(columns: Columns) -> list[int]:
    """Beside jobs that repeat, a column of words that repeat too may hold their machines."""
    if not columns.all("name") and not columns.fitting("job"):
        return []
    evidence = columns.evidence
    return [
        c
        for c in columns.free()
        if evidence[c].is_unknown and evidence[c].holds_words and not evidence[c].is_unique
    ]


def take_machine_and_step(columns: Columns, options: ReadOptions) -> None:
    for role in ("machine", "work_centre"):
        columns.take_only(role, columns.fitting(role))
    steps = columns.fitting("step")
    columns.take_only(
        "step", [column for column in steps if not columns.evidence[column].is_counter] or steps[:1]
    )
    if not columns.all("machine", "work_centre") and "machine" not in columns.chosen and not columns.doubts:
        _take_unheaded_machine(columns, options)
    columns.take_only("operation", columns.fitting("operation")[:1])


def _take_unheaded_machine(columns: Columns, options: ReadOptions) -> None:
    table, evidence = columns.table, columns.evidence
    words = [
        column for column in columns.free() if evidence[column].is_unknown and evidence[column].holds_words
    ]
    if operations := columns.fitting("operation"):
        title = quoted(table.title(columns.take("machine", operations[0])))
        table.notes.caution(f"No column names a machine, so {title} was read as that.")
    elif words and (options.layout == "steps" or not table.header):
        columns.take("machine", words[0])
    elif repeating := _unheaded_machines(columns):
        columns.ask_whether("machine", repeating[0])
