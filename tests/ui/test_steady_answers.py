"""`best` is scripted here: it finds the best order only if a test lets it, or if one of its starts has that order."""

import itertools
import threading
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pytest

import msched
from msched.studies import comparing
from msched.ui.tabs.report_sections import report_sections
from msched.ui.visitor import known_plans
from msched.ui.visitor.known_plans import KnownPlans
from msched.ui.visitor.steady_search import stages
from tests.ui.driving import answer, finish, go_to, open_page, press, state_of, texts, upload, widget

# Both rules take the long order first, and are 10 + 11 + 12 h late. With it last, they would be 1 + 2 + 12.
LIST = b"Job,Time (h),Due\nLong,10,0\nA,1,0\nB,1,0\n"
SEEDS = itertools.count(1000, 1000)
"""A seed for each test keeps it from the plans that the server has cached for another."""


class Call(NamedTuple):
    seconds: float
    seed: int
    starts: list[float]
    workers: int


def has_the_best_order(plan):
    return plan.blocks[-1].job == "Long"


@dataclass
class Solver:
    seed: int = field(default_factory=SEEDS.__next__)
    finds_the_best: bool = False
    may_end: threading.Event = field(default_factory=threading.Event)
    calls: list[Call] = field(default_factory=list)

    def solve(self, problem, method, time_limit, seed, start_from=(), workers=None, cancel=None, **_):
        if method != "best":
            return msched.solve(problem, "listed" if method == "cp" else method)
        self.calls.append(Call(time_limit, seed, [start.objective for start in start_from], workers))
        is_lane_thread = threading.current_thread().name.startswith(("msched-search", "msched-study"))
        while is_lane_thread and not (self.may_end.wait(0.01) or (cancel and cancel.is_set())):
            pass
        is_best = (self.finds_the_best and is_lane_thread) or any(map(has_the_best_order, start_from))
        jobs = sorted(problem.jobs, key=lambda job: is_best and job.name == "Long")
        found = msched.solve(problem.with_fields(jobs=jobs), "listed")
        return replace(found, method="best", scenario=problem, lower_bound=1)


@pytest.fixture
def solver(monkeypatch):
    solver = Solver()
    solver.may_end.set()
    monkeypatch.setattr(comparing, "solve", solver.solve)
    yield solver
    solver.may_end.set()


def visit(solver, **query):
    app = open_page(
        "shop", awaits_list=True, source="upload", calendar="none", seed=str(solver.seed), **query
    )
    return finish(upload(app, LIST))


def set_times(app, percent):
    return widget(app.number_input, "Exact value: Job times").set_value(float(percent)).run()


def test_a_move_shows_the_plan_on_screen_at_once_and_says_that_the_search_goes_on(solver):
    solver.finds_the_best = True
    app = visit(solver)
    solver.finds_the_best = False
    solver.may_end.clear()
    assert answer(set_times(app, 200)).startswith("So far: 0 of 3 orders on time; 30 h late")
    assert "The search goes on" in texts(app)
    assert widget(app.button, "Search longer").disabled
    assert go_to(app, "own-order").data_editor[-1].proto.disabled
    solver.may_end.set()
    assert answer(finish(app)).startswith("0 of 3 orders on time; 30 h late")
    assert not app.data_editor[-1].proto.disabled


def test_a_looser_rule_is_offered_a_tighter_rules_plan_but_not_for_another_visitor(solver):
    app = visit(solver)
    assert "33 h late" in answer(app)
    assert "49.5 h late" in answer(finish(set_times(app, 150)))
    solver.finds_the_best = True
    assert "30 h late" in answer(finish(set_times(app, 200)))
    solver.finds_the_best = False
    assert "33 h late" in answer(finish(set_times(app, 100)))
    assert "It takes the weighted lateness from 33 h to 15 h (55% less)." in texts(app)
    assert "15 h late" in answer(press(app, "Follow the better plan"))
    stranger = visit(solver)
    assert "33 h late" in answer(stranger)
    assert "66 h late" in answer(finish(set_times(stranger, 200)))


def test_search_longer_goes_on_with_new_seeds_within_the_hosts_limits(solver, monkeypatch):
    app = visit(solver)
    monkeypatch.setenv("MSCHED_MAX_SECONDS", "0.3")
    solver.calls.clear()
    solver.may_end.clear()
    assert answer(press(app, "Search longer")).startswith("So far")
    assert "Searching longer found no better plan." in texts(finish(press(app, "Stop searching")))
    solver.finds_the_best = True
    solver.may_end.set()
    assert "lateness from 33 h to 15 h (55% less)" in texts(finish(press(app, "Search longer")))
    assert "15 h late" in answer(app)
    assert {(call.seconds, *call.starts, call.workers) for call in solver.calls} == {(0.3, 33, 1)}
    assert len({solver.seed, *(call.seed for call in solver.calls)}) == len(solver.calls) + 1


def test_a_baseline_gets_the_better_plan_too_and_stays_as_pinned(solver, monkeypatch):
    views = []
    monkeypatch.setattr("msched.ui.tabs.baselines.report_button", lambda view, *_: views.append(view))
    app = press(visit(solver, tab="baselines"), "Pin")
    solver.finds_the_best = True
    solver.may_end.clear()
    assert "than in the baseline" not in texts(set_times(app, 200))
    solver.may_end.set()
    finish(app)
    [section] = report_sections(views[-1])
    for text in (texts(app), section.sentence):
        assert "is 3 h (9.1%) lower than in the baseline." in text
        assert "is 15 h (100%) higher than in the baseline. That is more than chance" in text
        assert "with 15 h of weighted lateness instead of the 33 h that you pinned" in text
    assert state_of(app).workspace.baselines["Baseline 1"].objective == 33


def test_the_what_ifs_take_a_better_plan_and_only_offer_their_own(solver):
    app = finish(press(visit(solver, tab="what-if"), "Run 9 points"))
    what_if = state_of(app).what_if

    def at_100():
        [point] = [point for point in what_if.sweep.sweep.points if point.values == {"setup_percent": 100}]
        return what_if.trials.steps.current.objective, point.result().objective

    assert at_100() == (33, 33)
    solver.finds_the_best = True
    finish(press(app, "Search longer"))
    assert at_100() == (15, 15)

    solver.finds_the_best = False
    other = visit(solver)
    solver.finds_the_best = True
    assert "33 h late" in answer(finish(go_to(other, "what-if")))
    assert "measured against the best plan found without it" in texts(other)
    assert "15 h late" in answer(press(other, "Follow the better plan"))


def test_known_plans_are_bounded_and_the_latest_come_first(monkeypatch):
    monkeypatch.setattr(known_plans, "_MOST_BLOCKS", 3)
    known, shop = KnownPlans(), msched.generate("shop", job_count=2)
    plan = msched.solve(shop, "listed")
    for number in (1, 2, 3, 1, 4):
        known.visit(str(number)).plan = replace(plan, objective=number)
    assert [own.objective for own in known.plans] == [4, 1, 3]


def test_a_long_search_has_stages_that_add_up_to_it():
    assert [stages(seconds) for seconds in (2, 10, 50)] == [[2], [2, 8], [2, 10, 38]]
