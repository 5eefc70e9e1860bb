"""A schedule is a sequence of blocks. A block's `kind` says what the machine does in it."""

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, Literal, NamedTuple, Self, TypeVar

Time = TypeVar("Time", bound=float)
SINGLE_MACHINE = "Machine"

BlockKind = Literal["job", "setup", "maintenance", "downtime"]
KIND_LABELS: dict[BlockKind, str] = {
    "job": "Job",
    "setup": "Set-up",
    "maintenance": "Maintenance",
    "downtime": "Downtime",
}


class Block(NamedTuple):
    """A span of time on one machine.

    Attributes:
        kind: `job` for work on a job, or `maintenance` for a stop. A shop also has `setup` and `downtime`.
        job: The job's name; None for a stop or downtime.
        machine: The machine's name.
        start: Working time from the plan's start, in the scenario's unit.
        end: Likewise.
    """

    kind: BlockKind
    job: str | None
    machine: str
    start: float
    end: float

    @property
    def step(self) -> int | None:
        """The place in the job's route, from 1, where the problem numbers its steps."""
        return None


class StepBlock(Block):
    """A set-up or run of one step. It unpacks to five fields like any block, and `step` is read by name."""

    _step: int

    def __new__(cls, kind: BlockKind, job: str, machine: str, start: float, end: float, step: int) -> Self:
        block = super().__new__(cls, kind, job, machine, start, end)
        block._step = step
        return block

    @property
    def step(self) -> int:
        return self._step

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (*self, self.step)

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and getattr(other, "step", None) == self.step

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self.step))

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, step={self.step})"

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | {"step": self.step}

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**self._asdict() | changes)


class Window(NamedTuple):
    """A span on one machine, such as that in which a stop had to lie."""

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
    return in_time_order(block for block in blocks if block.kind == "maintenance")


def runs_of(blocks: Iterable[Block]) -> Iterator[tuple[str, Block]]:
    """The blocks in which a job runs, each after that job's name. A set-up is no run."""
    return ((str(block.job), block) for block in blocks if block.kind == "job")


def completions(blocks: Schedule) -> dict[str, float]:
    ends: dict[str, float] = {}
    for job, block in runs_of(blocks):
        ends[job] = max(block.end, ends.get(job, 0.0))
    return ends


def makespan(blocks: Schedule) -> float:
    return max((block.end for block in blocks if block.kind == "job"), default=0.0)


def start_order(blocks: Iterable[Block], names: Sequence[str]) -> list[int]:
    """Indices of `names` in the order in which the blocks start them; the others follow."""
    index = {name: i for i, name in enumerate(names)}
    started = [index[job] for job, _ in runs_of(in_time_order(blocks)) if job in index]
    return list(dict.fromkeys([*started, *range(len(names))]))


def joined(spans: Iterable[tuple[Time, Time]]) -> list[tuple[Time, Time]]:
    """The spans in order, with those that overlap made one."""
    apart: list[tuple[Time, Time]] = []
    for start, end in sorted(spans):
        if apart and start < apart[-1][1]:
            apart[-1] = (apart[-1][0], max(end, apart[-1][1]))
        else:
            apart.append((start, end))
    return apart
