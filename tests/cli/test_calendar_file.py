import pytest
import vobject

from tests.support import run


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_the_stops_are_written_as_a_calendar_file(command, tmp_path):
    run(command, "sample_data/flow_shop_week.json", "--method", "listed", "--out", tmp_path / "stops.ICS")
    events = vobject.readOne((tmp_path / "stops.ICS").read_text("utf-8")).vevent_list
    assert {event.location.value for event in events} == {"Saw", "Weld", "Grind", "Paint"}


@pytest.mark.parametrize(
    ("sample", "cause"), [("flow_shop_example", "no calendar"), ("due_dates_week", "no maintenance stop")]
)
def test_a_calendar_file_needs_dates_and_a_stop(sample, cause, tmp_path):
    target = tmp_path / "stops.ics"
    assert (
        cause
        in run("solve", f"sample_data/{sample}.json", "--method", "listed", "--out", target, status=2).stderr
    )
    assert not target.exists()
