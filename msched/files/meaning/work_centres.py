"""A table of machines: which belong to each work centre, or how many it has."""

from collections import defaultdict

from msched.files.columns.assignment import Columns
from msched.files.meaning.spellings import Spellings, spelling_key
from msched.files.meaning.values import CellReader
from msched.files.spelling import headers, vocabulary
from msched.files.spelling.machine_lists import machines_in
from msched.model.limits import MAX_MACHINES
from msched.model.text import listing, quoted


def recognise_machines(columns: Columns) -> bool:
    """Whether the table lists machines and no jobs. If so, its columns get their roles."""
    table, evidence = columns.table, columns.evidence
    if columns.all("name") or columns.fitting("job", "part", "step", "operation", "start"):
        return False
    counts = [
        column
        for column in columns.free()
        if evidence[column].holds_whole_numbers
        and (vocabulary.says(table.heading(column), "count") or evidence[column].role == "quantity")
    ]
    if not columns.all("quantity"):
        columns.take_only("quantity", counts[:1])
    for role in ("machine", "work_centre"):
        if not columns.all(role):
            columns.take_only(role, columns.fitting(role)[:1])
    if columns.all("work_centre") and not columns.all("machine", "quantity"):
        columns.take_only("machine", columns.fitting("label")[:1])
    if not columns.all("work_centre"):
        groups = [column for column in columns.free() if headers.is_plainly(table.heading(column), "group")]
        columns.take_only("work_centre", groups[:1] if columns.all("machine") else [])
    return bool(columns.all("machine", "work_centre"))


def read_work_centres(columns: Columns, cells: CellReader, spellings: Spellings) -> dict[str, list[str]]:
    """The machines of each centre, by its spelling key. A machine in no centre is its own."""
    machine, centre, count = map(columns.one, ("machine", "work_centre", "quantity"))
    centres: dict[str, list[str]] = defaultdict(list)
    titles = {}
    for row in columns.table.rows:
        groups = [] if centre is None else machines_in(row.cells[centre])
        names = ([] if machine is None else machines_in(row.cells[machine])) or groups
        if not names or vocabulary.is_total(row.filled[0]):
            continue
        alike = 1 if count is None or not row.cells[count] else cells.number(row, count)
        if count is not None and (alike != int(alike) or not 1 <= alike <= MAX_MACHINES):
            alike = 1 + cells.reject(row, count, f"is no number of machines; enter 1 to {MAX_MACHINES}")
        for name in names:
            copies = [f"{name} {number}" for number in range(1, int(alike) + 1)] if alike > 1 else [name]
            copies = [spellings.first("machine", copy) for copy in copies]
            for group in dict.fromkeys([*groups, *([name] if alike > 1 or not groups else [])]):
                titles[spelling_key(group)] = group
                centres[spelling_key(group)] += copies
    if several := [
        f"{quoted(titles[key])} has {len(names)}" for key, names in centres.items() if len(names) > 1
    ]:
        columns.table.notes.caution(f"A step can run on any machine of its work centre: {listing(several)}.")
    return dict(centres)
