"""Giving each column of a table its role."""

from msched.catalog.list_columns import ListColumns
from msched.files.columns import steps
from msched.files.columns.assignment import Columns
from msched.files.columns.machine_times import take_machine_times
from msched.files.columns.names import take_name
from msched.files.columns.times import counted_times, has_headed_time, take_time
from msched.files.options import USE_THE_SHOP, MissingColumn, ReadOptions
from msched.files.roles import IGNORE, TIMES, option_of, roles_for
from msched.files.spelling import headers
from msched.model.errors import InputError
from msched.model.text import quoted

OF_A_JOB = ("due", "release", "weight", "priority", "early_weight", "late_weight", "family", "status")
_DOUBTFUL_IF_LOOSE = ("due", "release", "weight", "priority", "wait")
_NO_HEADER = (
    "The list has no header, so its columns cannot be told apart. Add a first row that names them, such as Job, "
    "Machine, Time, Due."
)
_HAS_ROUTES = (
    f"The list gives a job several steps or machines, and this problem has one machine. {USE_THE_SHOP}"
)


def recognise(columns: Columns, shape: ListColumns, options: ReadOptions) -> None:
    """For the table that holds the times."""
    _ignore_choices_of_no_use(columns, shape)
    if shape.per_machine:
        steps.take_steps_across(columns)
    elif not columns.chosen and steps.has_routes(columns):
        columns.doubts.append(InputError(_HAS_ROUTES))
    has_steps = (
        shape.per_machine and not columns.has_steps_across and steps.has_row_per_step(columns, options)
    )
    has_time = has_headed_time(columns)
    take_name(columns, has_steps, numbers_may_be_times=shape.per_machine and not has_time)
    # Among columns of machines, "Cooling" is one of them.
    _take_details(columns, shape, *OF_A_JOB, "setup", *(["wait"] if has_time else []))
    if has_steps:
        steps.take_machine_and_step(columns, options)
    elif shape.per_machine and not shape.uses("steps") and not columns.has_steps_across:
        _name_machine_after_chosen_time(columns)
    may_have_machine_columns = shape.per_machine and not has_steps and "machine_time" not in columns.chosen
    if not columns.all(*TIMES) and not (
        may_have_machine_columns and take_machine_times(columns, not shape.uses("steps"))
    ):
        take_time(columns)
    _take_what_times_need(columns, options)
    _take_part(columns)
    # A shop has so many roles that numbers beside names could be anything.
    is_unclear = columns.free() or (
        columns.all("machine_time") and columns.all("name") and not columns.table.turned
    )
    if shape.uses("steps") and not columns.table.header and not columns.chosen and is_unclear:
        columns.doubts.insert(0, MissingColumn(_NO_HEADER, option_of("time")))


def recognise_details(columns: Columns, shape: ListColumns) -> None:
    """For a table of orders or their details, which has no times."""
    _ignore_choices_of_no_use(columns, shape)
    take_name(columns, has_steps=True, numbers_may_be_times=False)
    _take_details(columns, shape, *OF_A_JOB, "quantity")
    _take_part(columns)


def _ignore_choices_of_no_use(columns: Columns, shape: ListColumns) -> None:
    """One command may serve several problems. The column then has no other role either."""
    applied = roles_for(shape)
    columns.roles = {column: role if role in applied else IGNORE for column, role in columns.roles.items()}


def _name_machine_after_chosen_time(columns: Columns) -> None:
    """Of "Saw" and "Drill", the one that is chosen as the time is still that machine."""
    for column in columns.all("time"):
        if columns.evidence[column].role not in headers.TIME_ROLES:
            columns.take("machine_time", column)


def _take_details(columns: Columns, shape: ListColumns, *roles: str) -> None:
    applied = roles_for(shape)
    for role in [role for role in roles if role in applied]:
        # A priority is only another way to give the weight.
        rivals = ("priority", "weight") if role == "priority" else (role,)
        if columns.chosen.intersection(rivals) or columns.all(*rivals):
            continue
        found = columns.fitting(role) or _with_bad_cells(columns, role)
        only = columns.evidence[found[0]] if len(found) == 1 else None
        if only and role in _DOUBTFUL_IF_LOOSE and only.holds_amounts and not only.is_exact:
            columns.ask_whether(role, found[0])
        else:
            columns.take_only(role, found)


def _with_bad_cells(columns: Columns, role: str) -> list[int]:
    """Under a header that can mean nothing else, a column is taken all the same, so that its cells are reported."""
    filled = [column for column in columns.free() if not columns.evidence[column].is_empty]
    return [column for column in filled if headers.is_plainly(columns.table.heading(column), role)]


def _take_what_times_need(columns: Columns, options: ReadOptions) -> None:
    for column in [] if "unit" in columns.chosen else columns.fitting("unit"):
        columns.take("unit", column)
    columns.take_only("per", columns.fitting("per"))
    if counted_times(columns, options):
        columns.take_only("quantity", columns.fitting("quantity"))


def _take_part(columns: Columns) -> None:
    """Its number goes before its name. An empty column of families says that there are none."""
    evidence = columns.evidence
    parts = [c for c in columns.fitting("part") if evidence[c].is_exact and not evidence[c].is_counter]
    codes = [column for column in parts if evidence[column].holds_codes]
    if not any(evidence[column].role == "family" for column in columns.free()):
        columns.take_only("part", (codes or parts)[:1])


def require_due(columns: Columns) -> None:
    """For a problem that cannot do without. Only in a list with no header is the last column plainly it."""
    table, evidence = columns.table, columns.evidence
    if columns.all("due") or columns.doubts:
        return
    dated = [c for c in columns.free() if evidence[c].holds_dates and evidence[c].role != "measure"]
    left = sorted({*columns.unknown_numbers(), *dated})
    if "due" in columns.chosen or not left:
        text = f"No column holds the due date. The columns are {columns.titles(table.columns)}."
        columns.doubts.append(MissingColumn(f"{text} Add a column headed 'Due'.", option_of("due")))
    elif len(left) > 1:
        columns.ask_which("due", left)
    elif table.header:
        columns.ask_whether("due", left[0])
    else:
        title = quoted(table.title(columns.take("due", left[0])))
        table.notes.caution(f"{title} is the only column that can be the due date, and was read as that.")
