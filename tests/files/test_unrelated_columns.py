"""Columns that have nothing to do with the plan give the same jobs, or a question."""

from datetime import datetime, timedelta

from hypothesis import event, given, settings
from hypothesis import strategies as st

from msched.files.options import Question
from tests.files.reading import DUE, FLOW, PARALLEL, SINGLE, read
from tests.support import ONE_SHIFT

NAMES = ["K-17", "K-4", "K-90", "K-33"]
ROUTED = ["K-17", "K-17", "K-4", "K-4"]
TIMES, MORE_TIMES = [4, 2.5, 9, 6], [7, 3, 1.5, 8]
DATES = ["2027-01-05", "2027-01-08", "2027-01-06", "2027-01-07"]
GOOD_LISTS = [
    (SINGLE, {"Job": NAMES, "Time": TIMES}),
    (SINGLE, {"Auftrag": NAMES, "Menge": [10, 40, 5, 8], "Minuten je Stück": TIMES}),
    (DUE, {"Order": NAMES, "Hours": TIMES, "Due date": DATES, "Priority": ["High", "Low", "Low", "Normal"]}),
    (FLOW, {"Job": NAMES, "Saw": TIMES, "Drill": MORE_TIMES}),
    (FLOW, {"Job": ROUTED, "Step": [10, 20, 10, 20], "Machine": ["Saw", "Mill"] * 2, "Time": TIMES}),
    (PARALLEL, {"Job": NAMES, "M1": TIMES, "M2": MORE_TIMES, "Due": DATES}),
    (PARALLEL, {"Job": NAMES, "Duration (min)": TIMES}),
    (
        "shop",
        {"Order": NAMES, "Part": ["Lid", "Cup"] * 2, "Run time": TIMES, "Set-up": MORE_TIMES, "Due": DATES},
    ),
    (
        "shop",
        {
            "Order": ROUTED,
            "Operation": [10, 20, 10, 20],
            "Work centre": ["A1", "B1", "B1", "A1"],
            "Time": TIMES,
        },
    ),
    (
        "shop",
        {"Job": NAMES, "Machine 1": ["X"] * 4, "Time 1": TIMES, "Machine 2": ["Y"] * 4, "Time 2": MORE_TIMES},
    ),
]


def four(values):
    return st.lists(values, min_size=4, max_size=4)


def column(titles, cells):
    return st.tuples(st.sampled_from(titles), cells)


moments = st.integers(0, 500_000).map(lambda minutes: datetime(2026, 6, 1) + timedelta(minutes=minutes))
spellings = ["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M:%S", "%Y-%m-%dT%H:%M:%S", "%Y%m%d", "%H:%M"]
UNRELATED = st.one_of(
    column(
        [
            "",
            "#",
            "No",
            "Row",
            "Line",
            "Index",
            "Seq",
            "ID",
            "Pos",
            "Counter",
            "Unnamed: 0",
            "Entry",
            "Order line",
            "Item",
        ],
        st.sampled_from([0, 1]).map(lambda first: range(first, first + 4)),
    ),
    column(
        [
            "Created",
            "Created time",
            "Timestamp",
            "Last update",
            "Order date",
            "Order time",
            "Scanned",
            "Entry time",
        ],
        st.builds(
            lambda own, form: [moment.strftime(form) for moment in own],
            four(moments),
            st.sampled_from(spellings),
        ),
    ),
    column(
        [
            "Code",
            "Batch code",
            "Cost centre",
            "Tool",
            "Drawing no",
            "Postcode",
            "Ref",
            "Delivery note",
            "Time code",
            "Bin",
        ],
        four(st.integers(100_000, 999_999)) | four(st.from_regex(r"[A-Z]{2}-[0-9]{3}", fullmatch=True)),
    ),
    column(
        [
            "Temperature",
            "Temp (°C)",
            "Oven temp",
            "Machine temperature",
            "Ambient",
            "Bath C",
            "T max",
            "Sensor 2",
        ],
        four(st.integers(150, 2500).map(lambda tenths: tenths / 10)),
    ),
)


def jobs_of(problem, columns):
    rows = zip(*([title, *cells] for title, cells in columns), strict=True)
    reading = read("\n".join(",".join(map(str, row)) for row in rows), problem, calendar=ONE_SHIFT)
    for job in reading.jobs:
        for entry in (job, *job.get("steps", ())):
            entry.pop("info", None)
    return reading.machines, reading.jobs


@settings(max_examples=600)
@given(st.sampled_from(GOOD_LISTS), st.lists(st.tuples(st.integers(0, 7), UNRELATED), min_size=1, max_size=3))
def test_unrelated_columns_never_give_other_jobs(good, added):
    problem, columns = good[0], list(good[1].items())
    expected = jobs_of(problem, columns)
    for place, unrelated in added:
        columns.insert(place, unrelated)
    try:
        assert jobs_of(problem, columns) == expected
    except Question:
        event("asked")
