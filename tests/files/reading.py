import io
from types import SimpleNamespace

import openpyxl

from msched.files.meaning.job_lists import read_job_list
from msched.files.options import ReadOptions
from msched.problems import families

SINGLE, DUE, FLOW, PARALLEL = "flexible-periodic", "due-dates", "flow-shop", "maintenance-window"


def read(content, problem=SINGLE, **options):
    """The reading, with its jobs as the problem's scenario would hold them."""
    content, family = content.encode() if isinstance(content, str) else content, families()[problem]
    reading = read_job_list(content, family.columns, ReadOptions(urgent="highest").answered(**options))
    return SimpleNamespace(
        jobs=family.from_orders(reading.orders)
        .with_fields(calendar=options.get("calendar"))
        .to_dict()["jobs"],
        machines=list(reading.orders.machines),
        unit=reading.orders.unit,
        changeovers=reading.orders.changeovers,
        notes=reading.notes.texts,
        cautions=reading.notes.cautions,
    )


def pairs(reading):
    return {job["name"]: job.get("time", job.get("times")) for job in reading.jobs}


def workbook(arrange=lambda sheet: None, **sheets):
    """`arrange` formats, merges or hides cells of each sheet."""
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        arrange(sheet)
    book.save(content)
    return content.getvalue()
