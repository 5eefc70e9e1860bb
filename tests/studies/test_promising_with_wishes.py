"""A promise leaves the steps that the planner keeps, or runs next, at the front of their queues."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import msched
from msched.problems.shop.replanning.moved_steps import queues_of
from msched.problems.shop.replanning.news import News, Pin
from msched.reports.promise_answer import promise_sentences
from msched.studies.promising import accepted, promise_behind
from msched.studies.replanning import carried_on, revision
from tests.problems.shop.shops import job, one_machine, spans
from tests.problems.shop.strategies import scenarios
from tests.studies.test_promising import harms
from tests.support import AMPLE, sample


def fronts(plan, held):
    """On each machine, as many of the first steps as are held there."""
    queues = queues_of(plan.scenario, plan.blocks)
    return {machine: list(queue)[: len(held & queue.keys())] for machine, queue in queues.items()}


def assert_honours(answer, before, held):
    assert {key for keys in fronts(before, held).values() for key in keys} == held
    for plan in (answer.plan, answer.first, accepted(answer, goes_first=True)):
        assert fronts(plan, held) == fronts(before, held)
        plan.scenario.check(plan.blocks)
    assert (harms(answer.plan, before), answer.held_steps) == ([], len(held))


def roomy():
    return msched.solve(one_machine(*(job(name, 2, due=20) for name in "ABC")), "listed")


@pytest.mark.parametrize(
    ("wishes", "order"),
    [
        ({}, "EABC"),
        ({"keep": 3}, "ABEC"),
        ({"keep": 99}, "ABCE"),
        ({"run_next": [("C", 1)]}, "CEAB"),
        ({"keep": 1, "run_next": [("C", 1)]}, "CAEB"),
    ],
)
def test_the_enquiry_comes_behind_the_held_steps(wishes, order):
    answer = msched.promise(roomy(), [job("E", 1)], AMPLE, **wishes)
    assert ["".join(span[0] for span in spans(plan)) for plan in (answer.plan, answer.first)] == [order] * 2
    assert ("ahead of the enquiry" in promise_sentences(answer)[-1]) == bool(wishes)


@settings(max_examples=60)
@given(scenarios(), st.data())
def test_any_shop_keeps_its_held_steps(data, draws):
    *others, enquiry = data["jobs"]
    assume(others)
    enquiry["steps"][0].pop("actual", None)
    plan = msched.solve(msched.from_dict(data | {"jobs": others}), "listed")
    waiting = {k: own for queue in queues_of(plan.scenario, plan.blocks).values() for k, own in queue.items()}
    assume(waiting)
    run_next = draws.draw(st.lists(st.sampled_from(sorted(waiting)), max_size=1))
    keep = draws.draw(st.sampled_from([0, *(own.end - data["now"] for own in waiting.values())]))
    pins = tuple(Pin(job=name, step=number, is_next=True) for name, number in run_next)
    before, _, held = carried_on(plan, News(at=data["now"], keep=keep, pins=pins))
    answer = msched.promise(plan, [enquiry], AMPLE, keep=keep, run_next=run_next)
    timed = {key for queue in queues_of(before.scenario, before.blocks).values() for key in queue}
    assert_honours(answer, before, held & timed)


def test_a_revised_week_keeps_the_steps_that_its_replanning_held():
    week = sample("shop", "week")
    plan = msched.solve(week, "edd")
    last = max(plan.blocks, key=lambda block: block.start if block.step == 1 else 0)
    news = News(at=20, keep=4, pins=(Pin(job=last.job, is_next=True),))
    held, revised = carried_on(plan, news).held, revision(plan, news, 0.3).plan
    assert (last.job, 1) in held
    assert_honours(promise_behind(revised, held, [week.jobs[3].with_fields(name="E")], 0.5), revised, held)


@pytest.mark.parametrize(
    ("wishes", "words"),
    [({"keep": -1}, "keep"), ({"run_next": ["A"]}, "pairs"), ({"run_next": [("Z", 1)]}, "'Z'")],
)
def test_a_bad_wish_is_named(wishes, words):
    with pytest.raises(msched.InputError, match=words):
        msched.promise(roomy(), [job("E", 1)], **wishes)
