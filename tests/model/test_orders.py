import pytest
from hypothesis import given
from hypothesis import strategies as st

import msched
from msched import InputError
from msched.model.orders import Step
from tests import support
from tests.problems import strategies
from tests.support import PROBLEMS


@pytest.mark.parametrize("name", PROBLEMS)
@given(data=st.data())
def test_a_problem_is_made_again_from_its_own_orders(name, data):
    problem = data.draw(strategies.scenarios(name))
    assert problem.with_fields(jobs=()).with_orders(problem.orders()).checked() == problem


def test_a_line_is_a_route_and_parallel_machines_are_options():
    [routed] = support.flow([[2, 0, 3]], [[], [], []]).orders().orders
    [chosen] = support.parallel([[0, None, 3]], [None] * 3).orders().orders
    assert routed.steps == (Step({"M1": 2}), Step({"M3": 3}))
    assert chosen.steps == (Step({"M1": 0, "M3": 3}),)


def test_the_times_are_summed_up_over_every_option():
    orders = support.parallel([[0.1, None], [0.2, 4]], [None] * 2).orders()
    assert (orders.times, orders.size) == ((3, 4.3, 4, False), 3)
    assert orders.with_times(lambda time: 10 * time).times == (3, 43, 40, True)
    assert support.flow([[0], [0]], [[]]).orders().size == 2


@pytest.mark.parametrize("problem", PROBLEMS)
def test_other_columns_stay_with_their_job(problem):
    data = support.sample(problem).to_dict()
    data["jobs"][1]["info"] = {"Customer": "Northgate"}
    scenario = msched.from_dict(data)
    assert scenario.with_orders(scenario.orders()).checked().jobs[1].info == {"Customer": "Northgate"}


def test_a_draft_may_be_invalid_until_it_is_checked():
    problem = support.fixed([1, 2], 5, 1)
    draft = problem.with_orders(problem.orders().with_times(lambda time: 3 * time))
    with pytest.raises(InputError, match=r"Job 'J2' takes 6"):
        draft.checked()
    mended = draft.with_fields(maintenance=draft.maintenance.with_fields(interval=6))
    assert mended.checked() == support.fixed([3, 6], 6, 1)
