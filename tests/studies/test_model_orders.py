import pytest

import msched
from msched.problems.shop.jobs import ShopJob
from msched.studies.model_orders import model_orders
from tests.files.shops import shop_from
from tests.problems.shop.shops import job, one_machine, step


@pytest.mark.parametrize("at", [0, 1, 3, 5, 20])
def test_a_model_is_a_whole_route_on_which_nothing_has_begun(at):
    jobs = (
        job("Off", step(2, wait=1), 2),
        job("On", 1, step(3, not_before=2), due=9, family="Steel", weight=0),
    )
    later = msched.replan(msched.solve(one_machine(*jobs), "listed"), at, cancelled=["Off"])
    whole = ShopJob.model_validate(job("On", 1, 3, family="Steel"))
    assert model_orders(later) == model_orders(msched.from_dict(later.to_dict())) == {"On": whole}


@pytest.mark.parametrize(
    ("numbers", "status", "models"),
    [
        ((10, 20), "Done", ["A"]),
        ((1, 2), "Done", ["A"]),
        ((10, 20), "Open", ["A", "B"]),
        ((20, 30), "Open", ["A", "B"]),
    ],
)
def test_an_order_that_was_read_without_its_finished_steps_is_no_model(numbers, status, models):
    cut, turn = numbers
    rows = f"A,{cut},Saw,1,Open\nA,{turn},Lathe,2,Open\nB,{cut},Saw,1,{status}\nB,{turn},Lathe,2,Open"
    assert list(model_orders(shop_from(f"Order,Step,Machine,Time (h),Status\n{rows}"))) == models
