import pytest

from msched.problems import families
from tests.studies.test_own_queues import lanes
from tests.support import PAPERS
from tests.ui.driving import (
    checked,
    choose,
    edit_table,
    finish,
    followed,
    open_page,
    planned,
    press,
    refusal,
    reloaded,
    state_of,
    texts,
    upload,
    widget,
)
from tests.ui.views import exported_blocks


@pytest.mark.parametrize("name", PAPERS)
def test_starting_from_the_best_plan_gives_exactly_that_plan(name, downloads):
    app = open_page(families()[name].slug, tab="own-order", slow_time_limit="0.01")
    finish(choose(finish(choose(app, "Start from", "listed")), "Start from", "best"))
    assert exported_blocks(downloads) == set(app.session_state["visitor"].work["best"].output.result.blocks)
    assert state_of(app, name).workspace.own_order is None


def test_the_best_plan_is_changed_on_one_machine_and_exported(downloads):
    def exported_lanes():
        by_machine = {}
        for block in sorted(exported_blocks(downloads), key=lambda block: block.start):
            if block.kind == "job":
                by_machine.setdefault(block.machine, []).append(block.job)
        return by_machine

    app = finish(
        choose(open_page("maintenance_window", sample="week", tab="own-order"), "Start from", "best")
    )
    assert "as good as the" in texts(app)
    assert "Each machine runs its jobs in your order" in texts(edit_table(app, "queue", [(2, 0, "1")]))
    changed = exported_lanes()
    assert "Nothing is changed yet." in texts(finish(press(app, "Discard my changes")))
    best = exported_lanes()
    first, second, third, *rest = best["Lathe A"]
    assert changed == best | {"Lathe A": [third, first, second, *rest]}


def test_a_job_takes_another_machine_if_it_can_run_there(downloads):
    app = open_page("maintenance_window", tab="own-order")
    finish(upload(app, b"Job,X,Y\nA,1,5\nB,2,\nC,9,1\n"))
    refused = refusal(edit_table(app, "queue", [(1, 2, "Y")]))
    assert refused.replace("\\", "") == "Job 'B' cannot run on 'Y'. Choose 'X'."
    checked(edit_table(press(app, "Discard"), "queue", [(0, 2, "Y")]))
    own = state_of(app, "maintenance-window").workspace.own_order
    assert exported_blocks(downloads) == set(own.blocks)
    assert lanes(own) == {"X": "B", "Y": "C A"}


def test_a_restored_plan_stays_as_it_is_and_then_follows_the_settings(downloads):
    name = "flexible-periodic"
    app = edit_table(
        open_page("flexible_periodic", sample="example_1", tab="own-order"), "queue", [(3, 0, "1")]
    )
    problem, own = planned(app), followed(app, name)
    app = reloaded(app, name)
    assert exported_blocks(downloads) == set(own.blocks)
    finish(widget(app.slider, "Length").set_value(1).run())
    assert followed(app, name).scenario == planned(app) != problem
    assert lanes(followed(app, name)) == lanes(own)
    assert followed(finish(choose(app, "Sample", "example_3")), name).method == "best"
