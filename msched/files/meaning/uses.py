"""Finding what each sheet of a list is for: times, orders, details, machines or changeovers."""

from msched.catalog.list_columns import ListColumns
from msched.files.columns.assignment import Columns
from msched.files.columns.recognising import recognise, recognise_details
from msched.files.meaning.joining import find_join
from msched.files.meaning.main_source import main_source
from msched.files.meaning.sources import Source
from msched.files.meaning.work_centres import recognise_machines
from msched.files.options import USE_THE_SHOP, ReadOptions, which_sheet
from msched.files.spelling import headers
from msched.files.tables.changeovers import changeover_cells
from msched.files.tables.finding import find_table
from msched.files.tables.job_tables import job_table
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.limits import LimitError

_ONLY_CHANGEOVERS = (
    "This is a table of changeovers between families, not a list of jobs. A shop reads it beside its orders, as "
    "another sheet or file."
)


def assign_uses(sources: list[Source], shape: ListColumns, options: ReadOptions) -> Source:
    """Gives the source with the times. Whatever is raised, the sources keep what was found until then."""
    main = main_source(sources, shape, options)
    main.use = "times"
    columns = _recognise_main(main, _choices(sources, main, options), shape, options)
    for number, source in enumerate(sources, 1):
        if source is not main and (table := _side_table(source)):
            source.columns = Columns(table, f"{number}!")
            source.columns.choose(_choices(sources, source, options))
            _find_use(source, source.columns, columns, shape, may_join=options.sheet != main.name)
    lists = [source for source in sources if source.use == "orders"]
    if len(lists) > 1:
        names = [source.name for source in lists]
        if options.sheet not in names:
            raise which_sheet(names, "orders")
        for source in lists:
            source.use = "orders" if source.name == options.sheet else None
    return main


def _recognise_main(
    main: Source, choices: dict[str, list[str]], shape: ListColumns, options: ReadOptions
) -> Columns:
    if isinstance(main.sheet, LimitError):
        raise main.sheet
    try:
        table = job_table(main.sheet, options, shape)
    except InputError:
        if main.sheet.rows:  # The page still shows the rows.
            main.columns = Columns(find_table(main.sheet, options, shape.per_machine))
        raise
    columns = main.columns = Columns(table)
    columns.choose(choices)
    recognise(columns, shape, options)
    if not choices and changeover_cells(table):
        pointer = "" if shape.uses("steps") else f" {USE_THE_SHOP}"
        columns.doubts.insert(0, InputError(_ONLY_CHANGEOVERS + pointer))
    return columns


def _choices(sources: list[Source], source: Source, options: ReadOptions) -> dict[str, list[str]]:
    """A key that names no sheet, by its name or number, is for the one with the times."""
    owners = {text: each for number, each in enumerate(sources, 1) for text in (each.name, str(number))}
    choices: dict[str, list[str]] = {}
    for role, keys in options.columns.items():
        for key in keys:
            sheet, mark, column = key.partition("!")
            owner = owners.get(sheet) if mark else None
            if owner is source or (owner is None and source.use == "times"):
                choices.setdefault(role, []).append(column if owner else key)
    return choices


def _side_table(source: Source) -> Table | None:
    if isinstance(source.sheet, LimitError):
        return None
    try:
        table = find_table(source.sheet, ReadOptions(layout="jobs-as-rows"), per_machine=True)
    except InputError:
        return None
    return table if table.header and table.rows else None


def _find_use(source: Source, columns: Columns, main: Columns, shape: ListColumns, may_join: bool) -> None:
    if not columns.chosen and (cells := changeover_cells(columns.table)):
        source.use, source.changeovers = ("changeovers", cells) if shape.uses("steps") else (None, [])
    elif shape.per_machine and recognise_machines(columns):
        source.use = "machines" if main.all("machine", "work_centre") else None
    elif columns.chosen or may_join:
        # With times of its own, it is another list, unless it orders the parts of the routings.
        has_times = bool(columns.fitting(*headers.TIME_ROLES)) and not columns.chosen
        recognise_details(columns, shape)
        if (join := find_join(main, columns)) and (join.own_role == "part" or not has_times):
            source.use, source.join = "orders" if join.gives_orders else "details", join
