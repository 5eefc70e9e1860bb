"""From a sheet to a table whose rows are jobs or their steps, whichever way the sheet has them."""

from msched.catalog.list_columns import ListColumns
from msched.files.cells.sheets import Sheet
from msched.files.options import ReadOptions
from msched.files.tables import shapes
from msched.files.tables.changeovers import changeover_cells
from msched.files.tables.finding import find_table, runs_across
from msched.files.tables.size_lines import without_size_lines
from msched.files.tables.standard_files import standard_file
from msched.files.tables.table import Table


def job_table(sheet: Sheet, options: ReadOptions, shape: ListColumns) -> Table:
    is_plain_matrix = options.layout is not None and not shapes.may_give_size(sheet)
    if not is_plain_matrix and (standard := standard_file(sheet)):
        are_choices = standard.is_in_machine_order and shape.uses("machine_options")
        return shapes.without_steps(standard.table) if are_choices else standard.table
    if shape.per_machine and (table := shapes.sized_matrix(sheet, options)):
        return table
    sheet, options = without_size_lines(sheet, options, shape.per_machine)
    may_run_across = shape.uses("steps") and options.layout != "jobs-as-rows"
    has_one_machine = not shape.per_machine or (may_run_across and runs_across(sheet.rows, ReadOptions()))
    table = find_table(sheet, options, per_machine=not has_one_machine)
    if has_one_machine or not table.rows or options.layout == "steps" or changeover_cells(table):
        return table
    return shapes.jobs_as_rows(table, options)
