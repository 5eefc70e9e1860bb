"""A schedule is a sequence of blocks: work on a job, or a maintenance stop."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Literal, NamedTuple

SINGLE_MACHINE = "Machine"


class Block(NamedTuple):
    kind: Literal["job", "maintenance"]
    job: str | None
    machine: str
    start: float
    end: float


class Window(NamedTuple):
    """The span in which a stop had to lie."""

    machine: str
    start: float
    end: float


Schedule = Sequence[Block]


def work(job: str, start: float, end: float, machine: str = SINGLE_MACHINE) -> Block:
    return Block("job", job, machine, start, end)


def stop(start: float, end: float, machine: str = SINGLE_MACHINE) -> Block:
    return Block("maintenance", None, machine, start, end)


def in_time_order(blocks: Iterable[Block]) -> list[Block]:
    # Two stable sorts on floats are quicker than one on pairs.
    return sorted(sorted(blocks, key=attrgetter("end")), key=attrgetter("start"))


def stops_of(blocks: Schedule) -> list[Block]:
    return in_time_order(block for block in blocks if block.job is None)


def completions(blocks: Schedule) -> dict[str, float]:
    ends: dict[str, float] = {}
    for block in blocks:
        if block.job is not None:
            ends[block.job] = max(block.end, ends.get(block.job, 0.0))
    return ends


def makespan(blocks: Schedule) -> float:
    return max((block.end for block in blocks if block.job is not None), default=0.0)


def start_order(blocks: Iterable[Block], names: Sequence[str]) -> list[int]:
    """Indices of `names` in the order in which the blocks start them; the others follow."""
    index = {name: i for i, name in enumerate(names)}
    started = [index[block.job] for block in in_time_order(blocks) if block.job in index]
    return list(dict.fromkeys([*started, *range(len(names))]))
