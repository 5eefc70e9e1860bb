"""The report as Chromium prints it."""

import io

import pytest
from pypdf import PdfReader

from msched.exports.html_report import report_bytes
from tests.exports.plans import crowded

BROKEN_WORDS = """() => {
    const broken = [], range = document.createRange();
    for (const table of document.querySelectorAll("table")) {
        const texts = document.createTreeWalker(table, NodeFilter.SHOW_TEXT);
        while (texts.nextNode()) {
            for (const word of texts.currentNode.data.matchAll(/[\\p{L}\\d]+/gu)) {
                range.setStart(texts.currentNode, word.index);
                range.setEnd(texts.currentNode, word.index + word[0].length);
                if (new Set([...range.getClientRects()].map(box => box.top)).size > 1) broken.push(word[0]);
            }
        }
    }
    return broken;
}"""


@pytest.fixture
def report(visit, tmp_path):
    (tmp_path / "report.html").write_bytes(report_bytes(crowded(), []))
    return visit((tmp_path / "report.html").as_uri())


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_every_page_of_a_work_list_names_its_machine_day_and_columns(report, paper):
    pages = [
        " ".join(page.extract_text().split())
        for page in PdfReader(io.BytesIO(report.pdf(format=paper))).pages
    ]
    *mill, grinder = pages[next(number for number, text in enumerate(pages) if "Mill ·" in text) :]
    assert len(mill) > 2
    for text in mill:
        assert "Mill · Monday 4 January 2027" in text or "Mill · Tuesday 5 January 2027" in text
        assert "Quantity" in text
    assert sum(text.count("WO-27-") for text in mill) == 40
    assert "Grinder · Monday" in grinder
    assert "Mill" not in grinder


def test_tables_fit_the_page_and_break_no_word(report):
    report.emulate_media(media="print")
    assert report.evaluate(BROKEN_WORDS) == []
    widths = report.locator("table").evaluate_all("tables => tables.map(table => table.offsetWidth)")
    assert max(widths) <= (210 - 2 * 12) / 25.4 * 96
