"""Pieces of the feasibility checks. They read blocks in the user's own numbers, never a solver's."""

import math
from collections.abc import Iterable, Sequence

from msched.core.errors import BrokenRule
from msched.core.schedule import Block, Schedule, makespan
from msched.core.text import exact, quoted

RELATIVE_TOLERANCE = 1e-10


def require(holds: bool, rule: str, block: Block | None = None) -> None:
    if holds:
        return
    if block is not None:
        subject = "the stop" if block.job is None else f"job {quoted(block.job)}"
        rule = f"{subject} at {exact(block.start)} on {quoted(block.machine)} {rule}"
    raise BrokenRule(rule)


class Audit:
    """A schedule whose blocks are known, start at 0 or later, and never share a machine."""

    def __init__(self, blocks: Schedule, jobs: Iterable[str], machines: Sequence[str]) -> None:
        self._finish = makespan(blocks)
        self.pieces: dict[str, list[Block]] = {name: [] for name in jobs}
        self.stops: dict[str, list[Block]] = {name: [] for name in machines}
        free = dict.fromkeys(machines, 0.0)
        # By midpoint, so that rounding cannot put a block of no length behind the one that it touches.
        for block in sorted(blocks, key=lambda block: block.start + block.end):
            require(block.machine in free, "is on an unknown machine", block)
            require(0 <= block.start <= block.end < math.inf, "has an impossible start or end", block)
            require(self.at_most(free[block.machine], block.start), "overlaps the block before it", block)
            free[block.machine] = max(free[block.machine], block.end)
            if block.kind == "job":
                require(block.job in self.pieces, "is not in the job list", block)
                self.pieces[block.job or ""].append(block)
            else:
                require(block.job is None, "is marked as maintenance", block)
                self.stops[block.machine].append(block)

    def at_most(self, left: float, right: float) -> bool:
        return left <= right or left - right <= RELATIVE_TOLERANCE * max(self._finish, left)

    def same(self, left: float, right: float) -> bool:
        return left == right or (self.at_most(left, right) and self.at_most(right, left))

    def require_length(self, block: Block, length: float) -> None:
        if not self.same(block.end, block.start + length):
            require(False, f"does not last {exact(length)}", block)

    def require_once(self, job: str, length: float) -> Block:
        pieces = self.pieces[job]
        if len(pieces) != 1:
            require(False, f"job {quoted(job)} runs {len(pieces)} times instead of once")
        self.require_length(pieces[0], length)
        return pieces[0]
