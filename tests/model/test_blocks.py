import copy
import pickle

import pytest

from msched.model.errors import BrokenRule
from msched.model.schedule import Block, StepBlock, completions, makespan, start_order, stop, stops_of, work
from tests import support

RUN = StepBlock("job", "A", "Saw", 1, 3, step=2)


def test_a_steps_block_unpacks_like_any_other_and_keeps_its_step():
    assert (tuple(RUN), RUN.step, work("A", 1, 3).step) == (("job", "A", "Saw", 1, 3), 2, None)
    assert RUN._asdict() == work("A", 1, 3, "Saw")._asdict() | {"step": 2}
    assert pickle.loads(pickle.dumps(RUN)) == copy.deepcopy(RUN) == RUN._replace(end=4)._replace(end=3) == RUN


def test_blocks_of_different_steps_differ():
    others = [RUN._replace(step=1), RUN._replace(end=4), work("A", 1, 3, "Saw")]
    assert all(other != RUN and RUN != other for other in others)  # noqa: SIM300
    assert len({RUN, RUN._replace(), *others}) == 4


def test_only_runs_count_as_work_and_only_maintenance_as_a_stop():
    blocks = [
        StepBlock("setup", "B", "Mill", 0, 1, step=1),
        RUN,
        StepBlock("setup", "A", "Mill", 3, 5, step=3),
        Block("downtime", None, "Saw", 3, 9),
        stop(9, 10, "Saw"),
    ]
    assert (completions(blocks), makespan(blocks), stops_of(blocks)) == ({"A": 3}, 3, blocks[-1:])
    assert start_order(blocks, ["B", "A"]) == [1, 0]


@pytest.mark.parametrize(
    "extra", [Block("setup", "J1", "Machine", 0, 1), Block("downtime", None, "Machine", 0, 1)]
)
def test_the_papers_problems_have_no_set_ups_or_downtime_blocks(extra):
    with pytest.raises(BrokenRule, match="has no place in this problem"):
        support.due([(2, 5, 1, 1)]).check([extra, work("J1", 3, 5)])
