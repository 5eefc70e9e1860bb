import json

import pytest

import msched
from msched.studies import solving
from tests.support import ONE_SHIFT, ROOT, run

SHOP = {
    "problem": "shop",
    "unit": "h",
    "calendar": ONE_SHIFT,
    "machines": [{"name": "Saw"}, {"name": "M=1"}],
    "jobs": [
        {"name": "A", "due": 4, "steps": [{"times": {"Saw": 2}}, {"times": {"M=1": 2}}]},
        {"name": "B", "due": 7, "steps": [{"times": {"Saw": 3}}, {"times": {"M=1": 2}}]},
        {"name": "C:1", "due": 30, "steps": [{"times": {"Saw": 1}}, {"times": {"M=1": 1}}]},
    ],
}
FILES = {
    "rush.csv": "Order,Machine,Time (min),Due,Priority\nR,saw,60,2027-01-04 09:00,urgent",
    "done.csv": "Order,Step,Status,Finish\nA,1,done,0.5",
    "unclear.csv": "Order,Machine,Run time,Work time\nR,Saw,1,2",
    "strange.csv": "Order,Status\nZ,done",
    "early.csv": "Order,Step,Finish\nA,1,6",
}
QUICK = ("--time-limit", 0.3)


@pytest.fixture
def folder(tmp_path):
    shop = msched.from_dict(SHOP)
    msched.save(tmp_path / "plan.json", shop, msched.solve(shop, "listed"))
    msched.save(tmp_path / "unsolved.json", shop)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def call(folder):
    def in_folder(*arguments, status=0):
        endings = (".json", ".csv", ".xlsx", ".html", ".pdf")
        return run(*(folder / a if str(a).endswith(endings) else a for a in arguments), status=status)

    return in_folder


def replanned(call, *flags, plan="plan.json"):
    return json.loads(call("replan", plan, *flags, *QUICK, "--json").stdout)


def spans(printed):
    return {(b["job"], b["step"]): (b["start"], b["end"]) for b in printed["blocks"] if b["kind"] == "job"}


def test_with_no_news_nothing_moves(call):
    printed = replanned(call, "--at", "Mon 07:00")
    assert [printed[key] for key in ("now", "objective", "carried_on", "changes")] == [1, 0, 0, []]


def test_a_rush_order_goes_ahead_and_the_new_plan_can_be_replanned(call, folder):
    printed = replanned(call, "--at", 1, "--add", "rush.csv", "--out", "new.json")
    assert (spans(printed)["R", 1], printed["objective"], printed["carried_on"]) == ((2, 3), 1, 16)
    saved = msched.load(folder / "new.json")
    assert (saved.now, msched.saved_plan(saved).objective) == (1, 1)
    assert replanned(call, "--at", 2.5, plan="new.json")["changes"] == []
    assert "before the last replan" in call("replan", "new.json", "--at", 0.5, status=2).stderr


def test_a_breakdown_progress_and_a_cancellation(call):
    flags = ("--down", "m=1=180 min", "--progress", "done.csv", "--cancel", "b")
    found = spans(replanned(call, "--at", 0.5, *flags))
    assert (found["A", 1], found["A", 2][0] >= 3.5, ("B", 2) in found) == ((0, 0.5), True, False)


def test_wishes(call):
    printed = replanned(call, "--at", 1, "--next", "C:1")
    assert spans(printed)["C:1", 1] == (2, 3)
    assert printed["changes"][0].keys() >= {"job", "step", "machine", "start", "old_machine", "old_start"}
    assert spans(replanned(call, "--at", 1, "--next", "C:1:1"))["C:1", 1] == (2, 3)
    assert replanned(call, "--at", 1, "--next", "A")["changes"] == []
    assert spans(replanned(call, "--at", 1, "--add", "rush.csv", "--keep", "2 h"))["B", 1] == (2, 5)


def test_the_answer_in_words_and_other_outputs(call, folder):
    finished = call("replan", "plan.json", "--at", 1, "--add", "rush.csv", "--out", "new.xlsx", *QUICK)
    assert ("Order 'R'" in finished.stdout, "Note: In 'rush.csv'" in finished.stderr) == (True, True)
    for name in ("new.csv", "new.html"):
        call("replan", "plan.json", "--at", 1, "--out", name, *QUICK)
    assert all((folder / f"new.{ending}").stat().st_size for ending in ("xlsx", "csv", "html"))


def test_an_answer_may_be_for_one_file(call):
    flags = ("--at", 1, "--add", "unclear.csv", "--progress", "done.csv")
    message = call("replan", "plan.json", *flags, status=2).stderr
    assert ("--time-column 'Run time' or 'Work time'" in message, "'unclear.csv!NAME'" in message) == (
        True,
        True,
    )
    answers = ("--time-column", "unclear.csv!Work time", "--finish-column", "done.csv!none")
    found = spans(replanned(call, *flags, *answers))
    assert (found["R", 1][1] - found["R", 1][0], found["A", 1]) == (2, (0, 1))


def test_a_promise(call, folder):
    flags = ("--add", "rush.csv", *QUICK)
    [row] = json.loads(call("promise", "plan.json", *flags, "--json").stdout)
    assert (row["job"], row["end"], row["first_end"], row["end_at"]) == ("R", 6, 1, "2027-01-04T12:00:00")
    assert "13:00" in call("promise", "plan.json", *flags, "--at", 5.5, "--out", "taken.json").stdout
    taken = msched.load(folder / "taken.json")
    assert (taken.now, taken.jobs[-1].due, msched.saved_plan(taken).objective) == (5.5, 7, 0)


def test_a_promise_lists_who_moves_back(call, folder):
    (folder / "long.csv").write_text("Order,Machine,Time (h)\nR,Saw,3")
    flags = ("promise", "plan.json", "--add", "long.csv", *QUICK)
    [row] = json.loads(call(*flags, "--json").stdout)
    assert [(own["job"], own["end_before"], own["by"]) for own in row["moved_back"]] == [("C:1", 8, 2)]
    assert {own["job"] for own in row["payers"]} == {"A", "B"}
    assert {own["job"] for own in row["first_moved_back"]} == {"A", "B", "C:1"}
    text = call(*flags).stdout
    assert "Who moves back for this date:" in text
    assert "if 1 other order moves back" in text


@pytest.mark.parametrize(
    ("wish", "first_end"), [(("--keep", "3"), 6), (("--next", "B"), 4), (("--at", 1, "--next", "C:1"), 4)]
)
def test_a_promise_honours_kept_hours_and_run_next(call, wish, first_end):
    [row] = json.loads(call("promise", "plan.json", "--add", "rush.csv", *wish, *QUICK, "--json").stdout)
    assert row["first_end"] == first_end


def test_risk(call):
    def rows(*flags):
        return json.loads(call("risk", "plan.json", *flags, "--json").stdout)

    assert {row["job"]: (row["late_chance"], row["p50"], row["p90"]) for row in rows("--spread", 0)} == {
        "A": (0, 4, 4),
        "B": (0, 7, 7),
        "C:1": (0, 8, 8),
    }
    assert (
        rows("--runs", 50, "--seed", 1) == rows("--runs", 50, "--seed", 1) != rows("--runs", 50, "--seed", 2)
    )
    assert "1,000" in call("risk", "plan.json").stdout


def test_another_problem_is_solved_first_and_taken_as_a_shop(call, tmp_path):
    (tmp_path / "one.csv").write_text("Job,Time\nR,1")
    example = ROOT / "sample_data/flexible_periodic_example_3.json"
    finished = call("replan", example, "--at", 2, "--add", "one.csv", "--json", *QUICK)
    printed = json.loads(finished.stdout)
    assert (printed["problem"], ("R", 1) in spans(printed), "solved first" in finished.stderr) == (
        "shop",
        True,
        True,
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("replan", "--at", "soon"), "'soon' is not understood"),
        (("replan", "--at", 1, "--down", "Laser=2"), "no machine 'Laser'"),
        (("replan", "--at", 1, "--down", "M=1"), "has no duration"),
        (("replan", "--at", 1, "--down", "Saw=-2"), "--down 'Saw=-2': The duration '-2' is negative"),
        (("replan", "--at", 1, "--keep", "long"), "--keep: The duration 'long'"),
        (("replan", "--at", 1, "--cancel", "Z"), "no order 'Z'"),
        (("replan", "--at", 1, "--next", "A:3"), "no step 3"),
        (("replan", "--at", 1, "--next", "A:0"), "count from 1"),
        (
            ("replan", "--at", 1, "--progress", "strange.csv"),
            "In 'strange.csv': Row 2: the plan has no order 'Z'",
        ),
        (("replan", "--at", 1, "--progress", "early.csv"), "cannot have finished"),
        (("replan", "--at", 1, "--add", "missing.csv"), "Cannot open"),
        (("replan", "--at", 1, "--add", "plan.json"), "is a scenario"),
        (("replan", "--at", 1, "--out", "unsolved.json"), "would replace the scenario"),
        (("replan", "--at", 1, "--add", "rush.csv", "--out", "rush.csv"), "would replace the job list"),
        (("replan", "--at", 1, "--out", "new.pdf"), "must end in"),
        (("replan", "--at", 1, "--time-limit", 0), "time limit"),
        (("promise", "--add", "done.csv", "--out", "plan.json"), "In 'done.csv'"),
        (("promise", "--add", "rush.csv", "--at", "2026-01-01"), "before the calendar's start"),
        (("risk", "--spread", "nan"), "spread"),
        (("risk", "--runs", 0), "runs"),
    ],
)
def test_bad_input_is_refused_before_solving(call, folder, monkeypatch, arguments, message):
    monkeypatch.delattr(solving, "solve")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    finished = call(arguments[0], "unsolved.json", *arguments[1:], status=2)
    assert message in finished.stderr
    assert (finished.stdout, {path: path.read_bytes() for path in folder.iterdir()}) == ("", before)


def test_a_job_list_is_no_plan(call):
    assert "msched solve" in call("risk", "rush.csv", status=2).stderr


def test_other_shifts_leave_the_present_on_its_date(call, folder):
    call("replan", "plan.json", "--at", "Tue 09:00", *QUICK, "--out", "later.json")
    call("solve", "later.json", "--shifts", "three", *QUICK, "--out", "more.json")
    later, more = (msched.load(folder / name) for name in ("later.json", "more.json"))
    assert more.now > later.now
    assert more.clock().start_at(more.now) == later.clock().start_at(later.now)
