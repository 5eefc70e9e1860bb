"""Pieces of the feasibility checks. They read blocks in the user's own numbers, never a solver's."""

import math
from collections.abc import Collection, Iterable, Sequence

from msched.model.errors import BrokenRule
from msched.model.schedule import Block, BlockKind, Schedule, makespan
from msched.model.text import exact, quoted

RELATIVE_TOLERANCE = 1e-10


def broken(rule: str, block: Block | None = None) -> BrokenRule:
    if block is None:
        return BrokenRule(rule)
    subject = {
        "job": f"job {quoted(block.job)}",
        "setup": f"the set-up for job {quoted(block.job)}",
        "maintenance": "the stop",
        "downtime": "the downtime",
    }[block.kind]
    return BrokenRule(f"{subject} at {exact(block.start)} on {quoted(block.machine)} {rule}")


def require(holds: bool, rule: str, block: Block | None = None) -> None:
    if not holds:
        raise broken(rule, block)


class Audit:
    """A schedule whose blocks are known, start at 0 or later, and never share a machine."""

    def __init__(
        self,
        blocks: Schedule,
        jobs: Iterable[str],
        machines: Sequence[str],
        kinds: Collection[BlockKind] = ("job", "maintenance"),
    ) -> None:
        """A job's set-ups and runs go to `pieces`, and a machine's maintenance and downtime to `stops`."""
        self._finish = makespan(blocks)
        self.pieces: dict[str, list[Block]] = {name: [] for name in jobs}
        self.stops: dict[str, list[Block]] = {name: [] for name in machines}
        free = dict.fromkeys(machines, 0.0)
        # By midpoint, so that rounding cannot put a block of no length behind the one that it touches.
        for block in sorted(blocks, key=lambda block: block.start + block.end):
            kind, job, machine, start, end = block
            if kind not in kinds:
                raise broken("has no place in this problem", block)
            if block.step and "setup" not in kinds:
                raise broken("has a step number, and this problem has none", block)
            if machine not in free:
                raise broken("is on an unknown machine", block)
            if not 0 <= start <= end < math.inf:
                raise broken("has an impossible start or end", block)
            if start < free[machine] and not self.at_most(free[machine], start):
                raise broken("overlaps the block before it", block)
            if end > free[machine]:
                free[machine] = end
            if kind in ("maintenance", "downtime"):
                require(not job, f"names the job {quoted(job)}", block)
                self.stops[machine].append(block)
            elif job in self.pieces:
                self.pieces[job].append(block)
            else:
                raise broken("is not in the job list", block)

    def at_most(self, left: float, right: float) -> bool:
        return left <= right or left - right <= RELATIVE_TOLERANCE * max(self._finish, left)

    def same(self, left: float, right: float) -> bool:
        return abs(left - right) <= RELATIVE_TOLERANCE * max(self._finish, left, right)

    def require_length(self, block: Block, length: float) -> None:
        end = block.start + length
        if block.end != end and not self.same(block.end, end):
            raise broken(f"does not last {exact(length)}", block)

    def require_once(self, job: str, length: float) -> Block:
        pieces = self.pieces[job]
        if len(pieces) != 1:
            raise broken(f"job {quoted(job)} runs {len(pieces)} times instead of once")
        self.require_length(pieces[0], length)
        return pieces[0]
