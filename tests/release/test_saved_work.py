"""Saved work of format 1. Between them, the files have every key that it can hold."""

import pytest

from tests.release.pages import press, scenario_in, with_work, words_on
from tests.release.records import DATA, assert_holds, assert_same_blocks, records

RECORDS = records("work")


@pytest.mark.parametrize("record", RECORDS, ids=lambda r: f"{r['file']}-{r['page']}-{r['tab']}")
def test_saved_work_opens_as_it_was_left(record, downloads):
    content = (DATA / "format_1" / record["file"]).read_bytes()
    app = with_work(record["page"], record["tab"], content, downloads)
    assert [warning.value for warning in app.warning if "not reopened" in warning.value] == []
    if "press" in record:
        press(app, record["press"], downloads)
    assert_holds(dict(app.query_params), record.get("address", {}))
    if "scenario" in record:
        assert_holds(scenario_in(downloads), record["scenario"])
    if "blocks" in record:
        assert_same_blocks(scenario_in(downloads)["plan"]["blocks"], record["blocks"])
    assert [word for word in record.get("words", ()) if word not in words_on(app)] == []


def test_every_stored_file_is_opened():
    folder = DATA / "format_1"
    stored = {file.relative_to(folder).as_posix() for file in folder.glob("work/*.json")}
    assert {"work.json", *stored} == {record["file"] for record in RECORDS}
