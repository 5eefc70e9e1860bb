import io
from itertools import pairwise

import openpyxl
import pytest
from openpyxl.utils import get_column_letter, range_boundaries

import msched
from msched.exports.plan_workbook import workbook_bytes
from msched.reports.comparison_table import comparison_rows
from msched.reports.plan_totals import late_jobs
from msched.reports.schedule_table import schedule_rows
from tests.exports.plans import crowded, job, planned
from tests.support import sample

A4_WIDTH, LETTER_HEIGHT = 595, 792


def workbook(plan, outcomes=()):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(plan, outcomes)))


def pages(sheet):
    """The numbers of each page's rows."""
    edges = [0, *(page_break.id for page_break in sheet.row_breaks.brk), sheet.max_row]
    return [range(first + 1, last + 1) for first, last in pairwise(edges)]


def digits_across(sheet):
    columns = [sheet.column_dimensions.get(get_column_letter(n)) for n in range(1, sheet.max_column + 1)]
    return sum(column.width * (column.max - column.min + 1) for column in columns if column)


@pytest.fixture(scope="module")
def mill():
    return workbook(crowded())["1 Mill"]


def test_the_data_sheet_comes_first_and_stays_off_the_paper():
    plan = msched.solve(sample("shop", "week"), "listed")
    book, rows = workbook(plan), schedule_rows(plan)
    assert book.active is book.worksheets[0] is book["Schedule"]
    assert next(book.active.values) == tuple(rows[0])
    assert book.active.max_row == len(rows) + 1
    assert range_boundaries(book.active.print_area.split("!")[1])[0] > len(rows[0])


def test_every_page_names_its_machine_day_and_columns(mill):
    titles = [mill.cell(page[0], 1).value for page in pages(mill)]
    assert titles[:2] == ["Mill · Monday 4 January 2027", "Mill · Monday 4 January 2027 (continued)"]
    assert all(title.startswith("Mill · ") and "January 2027" in title for title in titles)
    assert {mill.cell(page[1], 1).value for page in pages(mill)} == {"Done"}


def test_pages_fit_a4_and_letter_without_shrinking(mill):
    margins = mill.page_margins
    tallest = max(sum(mill.row_dimensions[row].height for row in page) for page in pages(mill))
    assert tallest <= LETTER_HEIGHT - 72 * (margins.top + margins.bottom)
    assert digits_across(mill) * 7 * 0.75 <= A4_WIDTH - 72 * (margins.left + margins.right)


def long_words():
    steps = [{"name": "W" * 40, "times": {"Mill": 1}}]
    return planned([{"name": f"{'W' * 40}{number}", "due": 2, "steps": steps} for number in range(60)])


@pytest.mark.parametrize("plan", [crowded, long_words])
def test_a_sheet_with_page_breaks_is_scaled_and_not_fitted(plan):
    """Fitting to pages overrides the breaks. A digit of Calibri 11 prints 5.575 points wide."""
    book = workbook(plan())
    [sheet] = [sheet for sheet in book if sheet.row_breaks.brk]
    assert not getattr(sheet.sheet_properties.pageSetUpPr, "fitToPage", False)
    room = A4_WIDTH - 72 * (sheet.page_margins.left + sheet.page_margins.right)
    assert 0.9 * room < digits_across(sheet) * 5.575 * (sheet.page_setup.scale or 100) / 100 <= room


def test_columns_that_do_not_fit_go_below_their_entry(mill):
    headings, entry, below = ([cell.value for cell in mill[row]] for row in (2, 3, 4))
    assert dict(zip(headings, entry, strict=True)).items() >= {"Done": "☐", "Quantity": "120"}.items()
    assert "Field 7: value" in below[3]
    assert "Remark: Deburr" in below[3]


def test_late_orders_are_marked_in_words(mill):
    assert sum("LATE by" in str(cell) for row in mill.values for cell in row) == 32


@pytest.mark.slow
def test_a_list_of_more_pages_than_excel_can_break_goes_on_in_another_sheet():
    info = {f"Remark {number}": "Check the thread. " * 6 for number in range(4)}
    book = workbook(planned([job("A", 8 * 4500, info=info)]))
    first, second = book["1 Mill"], book["1 Mill (2)"]
    assert len(first.row_breaks) <= 1023 < len(pages(first)) + len(pages(second))
    assert sum(row[3] == "A" for sheet in (first, second) for row in sheet.values) == 4500


def test_users_text_stays_text():
    texts = ["=1+1", "<r>x</r>", "&P &[Date]", "http://example.com", "007"]
    names = ["=A1&P'", "History", "😀" * 40]
    jobs = [job(text, 1, names[0], info={"=B2": text}) for text in texts]
    book = workbook(planned(jobs, [{"name": name} for name in names]))
    sheet = book.worksheets[1]
    assert [(row[3], row[5]) for row in sheet.values][1:] == [
        ("Order", "=B2"),
        *zip(texts, texts, strict=True),
    ]
    assert sheet["A1"].value.startswith(names[0])
    assert not [cell for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink]
    assert all(len(name.encode("utf-16-le")) <= 2 * 31 for name in book.sheetnames)


def test_the_comparison_counts_late_jobs_and_words_proofs_as_the_page_does():
    problem = sample("shop", "week")
    outcomes = msched.compare(problem, ["listed", "edd"])
    headings, *rows = workbook(outcomes[0].result, outcomes)["Comparison"].values
    columns = dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))
    assert columns["Late jobs"] == [len(late_jobs(outcome.result)) for outcome in outcomes]
    assert columns["Proof"] == [row["Proof"] for row in comparison_rows(problem, outcomes)]


def test_a_list_without_due_dates_has_no_column_for_them():
    plan = planned([job("A", 1)])
    book = workbook(plan, msched.compare(plan.scenario, ["listed"]))
    assert "Late jobs" not in next(book["Comparison"].values)
    assert list(book["1 Mill"].values)[1] == ("Done", "From", "To", "Order", "Work")
