import pytest
import vobject

from tests.support import DATA, run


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


@pytest.mark.parametrize(
    "words",
    [
        ["solve", "--method", "listed"],
        ["compare", "--method", "listed"],
        ["replan", "--at", "1", "--time-limit", "0.1"],
        ["promise", "--add", DATA / "released" / "lists" / "rush.csv", "--time-limit", "0.1"],
    ],
    ids=lambda words: words[0],
)
def test_every_command_takes_a_zone_and_a_name_and_says_when_there_is_no_zone(words, tmp_path):
    line = [*words, DATA / "format_1" / "shop.json", "--out", tmp_path / "stops.ics"]
    assert "Add --zone" in run(*line).stderr
    assert "Add --zone" not in run(*line, "--zone", "Asia/Seoul", "--shop-name", "North").stderr
    event = vobject.readOne((tmp_path / "stops.ics").read_text("utf-8")).vevent
    assert (event.dtstart.value.tzname(), event.location.value.endswith(", North")) == ("UTC", True)
    assert "no time zone 'Seoul'" in run(*line, "--zone", "Seoul", status=2).stderr
    assert "for a calendar file" in run(*line[:-2], "--zone", "UTC", status=2).stderr
