import pytest

import msched
from msched.studies.variants import Variant
from tests.support import PROBLEMS, sample


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_parameter_at_its_own_value_changes_nothing(name):
    variant = Variant(sample(name, "week"))
    assert variant.changed(
        {p.name: p.value for p in variant.parameters if p.value is not None}
    ).build() == sample(name, "week")


@pytest.mark.parametrize("machine", [0, -1, 3, 9, 1.5])
def test_downtime_on_a_machine_that_is_not_there_is_refused(machine):
    settings = {"downtime": [[1, 2, 3], [machine, 5, 7]]}
    with pytest.raises(
        msched.InputError, match=f"is for machine {machine}, but the machines are numbered 1 to 2"
    ):
        msched.sweep(sample("flow-shop"), {"downtime_percent": [50]}, settings=settings)


@pytest.mark.parametrize("text", ['["157"]', "[[true,5,7]]", "[[1,5]]", "[[NaN,5,7]]", '{"157":1}', "7"])
def test_downtime_that_is_no_list_of_rows_is_refused(text):
    with pytest.raises(msched.InputError, match=r"a list of \[machine number, start, end]"):
        msched.generate("flow-shop", downtime=text)
