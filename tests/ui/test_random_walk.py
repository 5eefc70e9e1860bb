"""Whatever a visitor does, a page has one plan, which only a command changes and which a reload brings back."""

import dataclasses
import os
import random

import pytest

from msched.model.fields import Record
from msched.problems import families
from msched.ui.elements import displays
from msched.ui.tabs import shop_plan
from msched.ui.visitor.links import tabs_of
from msched.ui.visitor.saved_work.reopening import reopened_work
from tests.support import PROBLEMS
from tests.ui.driving import at_rest, open_page, open_panels, saved_work, state_of
from tests.ui.views import assert_all_about
from tests.ui.wandering import Wanderer

STEPS = 20
FIRST_SEED, _, LAST_SEED = os.environ.get("WALK_SEEDS", "0").partition("-")
SEEDS = range(int(FIRST_SEED), int(LAST_SEED or FIRST_SEED) + 1)
"""For a longer search, run it with WALK_SEEDS=1-50."""
WALKS = [(name, "plan") for name in PROBLEMS] + [("shop", "replan"), ("shop", "promise")]


@pytest.fixture
def charts(monkeypatch):
    """The plans in each Gantt chart, by the chart's key."""
    drawn, waiting, gantt, chart = {}, [], displays.gantt, displays.chart

    def note_plans(plans, *arguments):
        waiting[:] = [plans]
        return gantt(plans, *arguments)

    def note_key(figure, key, *arguments, **keywords):
        if waiting:
            drawn[key] = waiting.pop()
        return chart(figure, key, *arguments, **keywords)

    for module in (displays, shop_plan):
        monkeypatch.setattr(module, "gantt", note_plans)
        monkeypatch.setattr(module, "chart", note_key)
    return drawn


def differences(one, other, path=""):
    """Where two values differ, since a whole workspace is too long to read."""
    if one == other:
        return
    if dataclasses.is_dataclass(one) and type(one) is type(other):
        for field in (field for field in dataclasses.fields(one) if field.compare):
            yield from differences(
                getattr(one, field.name), getattr(other, field.name), f"{path}.{field.name}"
            )
    elif isinstance(one, Record) and type(one) is type(other):
        yield from differences(dict(one), dict(other), path)
    elif isinstance(one, dict) and isinstance(other, dict) and one.keys() == other.keys():
        for key in one:
            yield from differences(one[key], other[key], f"{path}.{key}")
    elif isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other):
        yield from differences(dict(enumerate(one)), dict(enumerate(other)), path)
    else:
        yield f"{path}: {one!r:.100} and {other!r:.100}"


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("name", "home_tab"), WALKS)
def test_a_walk_over_the_page(name, home_tab, seed, downloads, charts):
    chance, family = random.Random(f"{name} {home_tab} {seed}"), families()[name]
    app = open_page(family.slug, tab=home_tab, time_limit="0.02", slow_time_limit="0.01")
    wanderer = Wanderer(app, name, chance)

    def look(tab):
        before = state_of(app, name).workspace
        state_of(app, name).tab = tab
        downloads.clear()
        charts.clear()
        at_rest(open_panels(app))
        assert state_of(app, name).workspace is before
        if before.plan and before.inputs.problem:
            assert_all_about(before.plan.result, app, downloads, charts)
        else:
            assert app.error or app.warning or app.info

    for _ in range(STEPS):
        print(app.query_params.get("tab"), wanderer.act())
        workspace = state_of(at_rest(app), name).workspace
        reopened = reopened_work(saved_work(app))
        assert (reopened.faults, list(differences(reopened.pages[name].workspace, workspace))) == ([], [])
        look(chance.choice([*tabs_of(family), *[home_tab] * (1 if home_tab == "plan" else 12)]))
