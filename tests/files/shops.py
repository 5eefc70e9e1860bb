"""Small shops, made as a user's are: from a list."""

import csv
import io

from msched.files.meaning.job_lists import read_job_list
from msched.files.meaning.sources import File
from msched.files.options import ReadOptions
from msched.problems import families
from tests.files.reading import workbook
from tests.support import ONE_SHIFT


def shop_from(text, calendar=ONE_SHIFT, **options):
    family, how = families()["shop"], ReadOptions(calendar=calendar).answered(**options)
    orders = read_job_list(text.encode(), family.columns, how).orders
    return family.from_orders(orders).with_fields(calendar=calendar).checked()


def files(*contents):
    return [
        File(f"file{number}", content.encode() if isinstance(content, str) else content)
        for number, content in enumerate(contents, 1)
    ]


def noted(reading, *words):
    return any(all(word in note for word in words) for note in reading.notes)


def _joined(rows, delimiter=",", **style):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **style).writerows(rows)
    return text.getvalue()


def _typed(cell):
    return int(cell) if cell.isdigit() else cell or None


SAVED_AS = {
    "semicolons": lambda rows: _joined(rows, ";").encode("utf-8-sig"),
    "unicode text": lambda rows: _joined(rows, "\t").encode("utf-16"),
    "quoted": lambda rows: _joined(rows, quoting=csv.QUOTE_ALL),
    "padded": lambda rows: "\n".join(" , ".join(row) + ",," for row in rows),
    "titled": lambda rows: _joined(
        [["Shop floor, week 1"], [], *rows, [], ["Printed by J. Smith on Wednesday"]]
    ),
    "capitals": lambda rows: _joined(rows).upper(),
    "columns reversed": lambda rows: _joined([row[::-1] for row in rows]),
    "workbook": lambda rows: workbook(Cover=[["Week 1"]], Data=[[*map(_typed, row)] for row in rows]),
}


def saved_as(style, text):
    return SAVED_AS[style](list(csv.reader(io.StringIO(text))))
