"""A breakdown and a rush order on the sample week, from the first click to Undo."""

import json
from datetime import date, time

from tests.ui.driving import answer, choose, finish, go_to, open_page, press, reloaded, texts, type_in, widget
from tests.ui.replanning import open_form

WEDNESDAY_NOON = 38  # Two days of 16 h, and 6 h more.


def steps_begun(scenario, by):
    """Each with its set-up, as its start and end."""
    spans = {}
    for block in scenario["plan"]["blocks"]:
        if block["job"]:
            spans[block["job"]] = spans.get(block["job"], [block["start"]])[0], block["end"]
    return {job: span for job, span in spans.items() if span[0] < by}


def test_a_breakdown_and_a_rush_order_on_wednesday_noon_take_eight_actions(downloads, monkeypatch):
    monkeypatch.setenv("MSCHED_MAX_SECONDS", "1")
    app = open_page("shop", sample="cnc", tab="schedule", slow_time_limit="0.01")
    before = json.loads(downloads["scenario.json"])
    actions = [
        lambda: go_to(app, "replan"),
        lambda: choose(app, "Today", date(2027, 1, 6)),
        lambda: widget(app.time_input, "Time now").set_value(time(12)).run(),
        lambda: type_in(app, "Down for", "3"),
        lambda: press(app, "Add the breakdown"),
        lambda: open_form(app, "rush"),
        # Short enough to be on time behind any step. Which one is running differs between equally good plans.
        lambda: type_in(app, "Run time", "1"),
        lambda: press(app, "Add the rush order"),
    ]
    assert len(actions) <= 8
    for action in actions:
        action()
    assert "CNC mill is down for 3 h from now." in texts(finish(app))
    assert "on time." in next(
        text.value for text in app.markdown if "Order 'Rush 1' is done Wed 6 Jan" in text.value
    )

    after = json.loads(downloads["scenario.json"])
    assert "now" not in before
    assert (after["now"], after["machines"][0]["downtime"]) == (WEDNESDAY_NOON, [[38, 41]])
    assert steps_begun(after, 999)["Rush 1"][1] <= after["jobs"][-1]["due"] == 48
    # Only the step that the breakdown interrupts ends later.
    past = steps_begun(before, WEDNESDAY_NOON)
    assert len(past) > 5
    assert steps_begun(after, WEDNESDAY_NOON) == {
        job: (start, end + 3 * (end > WEDNESDAY_NOON)) for job, (start, end) in past.items()
    }

    assert "Replanned from Wed 6 Jan 12:00." in answer(finish(press(app, "Adopt the new plan")))
    assert "New order Rush 1: 1 h; due Wed 6 Jan 22:00; weight 10." in texts(press(reloaded(app), "Undo"))
