"""A workbook to fill in with a shop's own orders."""

from datetime import datetime

from msched.exports.csv_files import step_list_cells
from msched.exports.data_sheets import sheets_bytes
from msched.files.editable_steps import HEADINGS
from msched.model.problem import Problem

_EXAMPLE_ORDERS = 4
_TEXTS = ("name", "operation", "machine", "family")
_GUIDE = {
    "name": "The order's number or name, on each of its rows. Give each step a row.",
    "step": "The step's place in the route. Two rows with the same number are a choice of machines.",
    "operation": "A name for the step, for the operator's sheet. Optional.",
    "machine": "Where the step runs. If several can do it equally fast, write them with commas between.",
    "time": "The run time of the whole lot, such as 1.5, 1:30 or 90 min.",
    "setup": "It is saved when the machine's last step was of the same family. Optional.",
    "wait": "Cooling or transport after the step. It needs no machine. Optional.",
    "release": "When the material is there. Optional; once for each order is enough.",
    "due": "A date means the end of that day's last shift. Optional; once for each order is enough.",
    "weight": "How much the order's lateness counts. An empty cell is 1.",
    "family": "Steps of one family share a set-up. Optional.",
}


def template_workbook(example: Problem) -> bytes:
    header, rows = step_list_cells(example.with_fields(jobs=example.jobs[:_EXAMPLE_ORDERS]))
    orders = [
        {
            title: cell if purpose in _TEXTS else _typed(cell)
            for title, purpose, cell in zip(header, HEADINGS, row, strict=False)
        }
        for row in rows
    ]
    guide = [{"Column": HEADINGS[purpose], "What to enter": text} for purpose, text in _GUIDE.items()]
    return sheets_bytes({"Orders": orders, "How to fill it in": guide}, widest=100)


def _typed(cell: str) -> object:
    if not cell:
        return None
    try:
        return float(cell)
    except ValueError:
        moment = datetime.fromisoformat(cell)
        return moment if " " in cell else moment.date()
