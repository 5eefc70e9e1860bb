"""Each feasibility check refuses each kind of broken schedule."""

import pytest

from msched.model.errors import BrokenRule
from msched.model.schedule import stop, work
from tests import support

FLEXIBLE = support.flexible([3, 4], u=4, v=7, w=2)
FIXED = support.fixed([1, 1, 1], interval=5, duration=1, max_jobs=2)
PARALLEL = support.parallel([[4, None]], [(2, 5, 1), None])
RESUMABLE = support.parallel([[4, 4]], [(2, 5, 1), None], resumable=True)
FLOW = support.flow([[2, 3]], [[[5, 6]], []])
DUE = support.due([(2, 5, 1, 1), (0, 5, 1, 1)])
A, B = "M1", "M2"


@pytest.mark.parametrize(
    ("problem", "blocks", "fault"),
    [
        (FLEXIBLE, [work("J1", 0, 3), stop(3, 5), work("J2", 5, 9)], "too early"),
        (FLEXIBLE, [work("J1", 0, 3), stop(6, 8), work("J2", 8, 12)], "too late"),
        (FLEXIBLE, [work("J1", 0, 3), stop(4, 5), work("J2", 5, 9)], "does not last 2"),
        (FLEXIBLE, [work("J1", 0, 3), work("J2", 3, 7)], "too long"),
        (FLEXIBLE, [work("J1", 0, 3), stop(4, 6), work("J2", 5, 9)], "overlaps"),
        (FLEXIBLE, [work("J1", 0, 3), stop(4, 6), work("J2", 6, 10), stop(10, 12)], "follows the last"),
        (FLEXIBLE, [work("J1", 0, 3)], "runs 0 times"),
        (FLEXIBLE, [work("J1", -1, 2)], "impossible"),
        (FLEXIBLE, [work("J9", 0, 3)], "not in the job list"),
        (FIXED, [work("J1", 0, 1), work("J2", 1, 2), work("J3", 2, 3)], "tool life"),
        (FIXED, [work("J1", 0, 1), work("J2", 1, 2), stop(2, 3), work("J3", 3, 4)], "off the fixed"),
        (FIXED, [work("J1", 0, 1), work("J2", 1, 2), work("J3", 6, 7)], "missing"),
        (PARALLEL, [work("J1", 0, 4, B), stop(2, 3, A)], "cannot run"),
        (PARALLEL, [work("J1", 0, 4, A)], "has 0 stops"),
        (PARALLEL, [work("J1", 0, 2, A), stop(2, 3, A), work("J1", 3, 5, A)], "runs 2 times"),
        (PARALLEL, [stop(0, 1, A), work("J1", 1, 5, A)], "too early"),
        (RESUMABLE, [work("J1", 0, 2, A), stop(2, 3, A), work("J1", 3, 5, B)], "another machine"),
        (RESUMABLE, [work("J1", 0, 1, A), stop(2, 3, A), work("J1", 3, 6, A)], "other than the stop"),
        (RESUMABLE, [work("J1", 0, 2, A), stop(2, 3, A), work("J1", 3, 4, A)], "does not last"),
        (FLOW, [work("J1", 0, 2, A), work("J1", 1, 4, B), stop(5, 6, A)], "before its last step"),
        (FLOW, [work("J1", 4, 6, A), work("J1", 6, 9, B), stop(5, 6, A)], "overlaps"),
        (FLOW, [work("J1", 0, 2, A), work("J1", 2, 5, B)], "not its downtime"),
        (FLOW, [work("J1", 0, 2, A), stop(5, 6, A)], "each of its machines"),
        (DUE, [work("J1", 3, 5), work("J2", 4, 4)], "overlaps"),
        (DUE, [work("J1", 3, 4.9999), work("J2", 5, 5)], "does not last"),
    ],
)
def test_broken_schedules_are_refused(problem, blocks, fault):
    with pytest.raises(BrokenRule, match=fault):
        problem.check(blocks)
