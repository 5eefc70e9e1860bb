import csv
import io
import json

from hypothesis import given, settings
from hypothesis import strategies as st

from msched import InputError
from tests.files.reading import pairs, read
from tests.support import DATA, ONE_SHIFT, PROBLEMS

LANGUAGES = [
    (("Job", "Processing time"), "cp1252", "abcXYZ"),
    (("Auftrag", "Dauer (h)"), "cp1252", "abcäöü"),
    (("Pedido", "Duración"), "cp1252", "abcñé"),
    (("Tâche", "Durée"), "cp1252", "abcèç"),
    (("작업", "처리시간"), "cp949", "절단용접"),
]


@settings(max_examples=300)
@given(st.data())
def test_random_lists_in_random_dialects_read_back(data):
    header, code_page, letters = data.draw(st.sampled_from(LANGUAGES))
    name = st.builds(
        "{}{}{}".format,
        st.text(letters, min_size=1, max_size=3),
        st.sampled_from(["", " ", "-", ", ", ";", '"']),
        st.integers(0, 99),
    )
    jobs = data.draw(
        st.dictionaries(name, st.integers(0, 99_999).map(lambda cents: cents / 100), min_size=1, max_size=8)
    )
    delimiter, mark = data.draw(
        st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("|", ".")])
    )
    rows = [list(header), *([job, f"{time:g}".replace(".", mark)] for job, time in jobs.items())]
    if data.draw(st.booleans()):
        rows.append(["Total", f"{sum(jobs.values()):.2f}".replace(".", mark)])
    if data.draw(st.booleans()):
        rows = [["Week 12", ""], ["", ""], *rows]
    if data.draw(st.booleans()):
        rows = [["", *row, ""] for row in rows]
    text = io.StringIO()
    ending, quoting = (
        data.draw(st.sampled_from(["\n", "\r\n", "\r"])),
        data.draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    )
    csv.writer(text, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(rows)
    encoding = data.draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", code_page]))
    assert list(pairs(read(text.getvalue().encode(encoding))).items()) == list(jobs.items())


UPLOADS = [
    (DATA / "uploads" / name).read_bytes()
    for name in json.loads((DATA / "uploads" / "expected.json").read_text("utf-8"))
]
PIECES = [
    "job",
    "time",
    "due",
    "machine",
    "step",
    "Total",
    "A",
    "1",
    "2",
    "0",
    "1,5",
    "1:30",
    "2 h",
    "²",
    "٣",
    "1e999",
    "3/4/27",
    "-",
    '"',
    "sep=",
    "\n",
    "\n",
    ",",
    ",",
    ";",
    " ",
    "\t",
    "(min)",
]
damaged = st.builds(
    lambda file, at, patch: file[: at % len(file)] + patch + file[at % len(file) + 1 :],
    st.sampled_from(UPLOADS),
    st.integers(0, 9999),
    st.binary(max_size=3),
)
jumbled = st.lists(st.sampled_from(PIECES), max_size=30).map(lambda pieces: "".join(pieces).encode())


@settings(max_examples=600)
@given(
    st.binary(max_size=80) | damaged | jumbled, st.sampled_from(PROBLEMS), st.sampled_from([None, ONE_SHIFT])
)
def test_arbitrary_bytes_give_jobs_or_an_input_error(content, problem, calendar):
    try:
        reading = read(content, problem, calendar=calendar)
    except InputError as refusal:
        assert str(refusal)
    else:
        assert len(pairs(reading)) == len(reading.jobs) > 0
