import pytest

from tests.release.records import assert_holds

RELEASED = {"blocks": [{"job": None, "end": 1.5}]}


def test_a_new_key_is_no_break():
    assert_holds({"blocks": [{"job": None, "end": 1.5, "new": 1}], "new": 2}, RELEASED)


@pytest.mark.parametrize(
    "blocks", [[], [{"end": 1.5}], [{"job": "", "end": 1.5}], [{"job": None, "end": 1.5001}]]
)
def test_a_lost_or_changed_value_is_a_break(blocks):
    with pytest.raises(AssertionError, match="blocks"):
        assert_holds({"blocks": blocks}, RELEASED)
