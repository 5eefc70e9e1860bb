import pytest

import msched
from msched.catalog.methods import BEST, LISTED, ON_TIME
from msched.problems import families
from msched.reports.labels import plan_heading
from tests.support import PROBLEMS, sample


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_method_from_the_literature_has_a_name_of_its_own_there(name):
    names = [m.paper_name for m in families()[name].methods if m.name not in (BEST, LISTED, ON_TIME)]
    assert all(names)
    assert len(set(names)) == len(names)


def test_a_charts_heading_has_both_names():
    assert plan_heading(msched.solve(sample("due-dates"), "h1")).startswith("Balance the weights (H1): ")
