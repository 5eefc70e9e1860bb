"""The workspace and its history, with no page."""

from dataclasses import replace
from functools import partial

import pytest

import msched
from msched.problems import families
from msched.reports.plan_totals import late_jobs, weighted_lateness
from msched.ui.workspace import history as history_module
from msched.ui.workspace.commands.lists import open_list
from msched.ui.workspace.commands.plans import search_further
from msched.ui.workspace.commands.settings import set_settings
from msched.ui.workspace.history import History
from msched.ui.workspace.plans import Plan, is_better
from msched.ui.workspace.uploads import Upload
from msched.ui.workspace.workspace import Workspace
from tests.support import window


def opening():
    return History(Workspace.opening(families()["flexible-periodic"]))


def with_length(history, hours):
    return history.after(partial(set_settings, values={"duration": hours}))


def with_list(history, name):
    return history.after(partial(open_list, upload=Upload(name, f"Job,Time\n{name},1\n".encode())))


def solved(history, method="best"):
    return history.with_found(history.current, msched.solve(history.current.scenario, method), is_final=True)


def test_a_search_that_ends_after_the_next_command_changes_nothing():
    asked = opening()
    found, moved_on = msched.solve(asked.current.scenario), with_length(asked, 1)
    assert moved_on.with_found(asked.current, found, is_final=True) == moved_on
    assert asked.with_found(asked.current, found, is_final=True).current.plan.result.blocks == found.blocks


def test_only_a_search_that_a_command_started_replaces_the_plan():
    settled = solved(opening(), "listed")
    assert solved(settled) == settled
    better = solved(settled.after(search_further))
    assert better.current.plan.result.objective == 140 < settled.current.plan.result.objective
    assert solved(better.after(search_further), "listed").current.plan == better.current.plan


def test_a_shorter_plan_with_more_late_orders_is_no_better_than_an_own_one():
    jobs = [
        {"name": "A", "time": 4, "due": 4},
        {"name": "B", "time": 1, "due": 5.5},
        {"name": "C", "time": 1, "due": 0.5},
    ]
    problem = msched.FlexiblePeriodic(jobs=jobs, maintenance=window(20, 30, 1))
    own, shortest = msched.solve(problem, "listed"), msched.solve(problem, "spt")
    assert weighted_lateness(shortest) < weighted_lateness(own)
    assert (len(late_jobs(shortest)), len(late_jobs(own))) == (2, 1)
    assert not is_better(shortest, Plan(own, "My own order"))
    assert is_better(shortest, Plan(replace(own, method="best")))


def test_a_setting_that_comes_back_brings_its_plan_with_no_search():
    first = solved(with_length(opening(), 1), "listed")
    back = with_length(solved(with_length(first, 3)), 1).current
    assert (back.plan, back.search) == (first.current.plan, None)


def test_many_moves_of_a_slider_leave_an_upload_within_reach():
    history = with_list(with_list(opening(), "Old"), "New")
    for number in range(80):
        history = with_length(history, 1 + number / 100)
    assert len(history.earlier) == 50
    assert [step.inputs.problem.job_names for step in history.earlier[1:3]] == [["Old"], ["New"]]


@pytest.mark.parametrize(("most_bytes", "kept"), [(30, ["C", "D"]), (1, ["D"])])
def test_old_files_make_room_but_one_step_always_stays(most_bytes, kept, monkeypatch):
    monkeypatch.setattr(history_module, "_MOST_FILE_BYTES", most_bytes)
    history = opening()
    for name in "ABCDE":
        history = with_list(history, name)
    assert [step.inputs.upload.name for step in history.earlier] == kept
