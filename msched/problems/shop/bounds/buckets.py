"""The shop with time cut into buckets, for the kernels that price it.

The shop's time and each machine's working time have the same number of buckets, and then one more that never
ends and has no price. A step is charged as if it began with its bucket. A period is a row of buckets.
"""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from msched.problems.shop.bounds.hours import WorkingHours
from msched.problems.shop.bounds.workload import NO_KIND, Tightened, Workload
from msched.problems.shop.floor import LATE_JOBS
from msched.solvers.records import Entry, record_type
from msched.solvers.ticks import NEVER, Floats, FloatTable, Ints, IntTable


@dataclass(slots=True)
class PricedJob:
    first_task: int
    end_task: int
    alone: int
    """Its earliest end."""
    limit: int
    """It costs something if it ends after this."""
    weight: float


@dataclass(slots=True)
class PricedTask:
    first_option: int
    end_option: int
    wait: int


@dataclass(slots=True)
class PricedOption:
    takes_no_time: int
    machine: int
    kind: int
    lane: int
    """Its row in the prices of time."""
    head: int
    """The first of the machine's buckets in which it can start."""
    following: float
    leading: float


@dataclass(slots=True)
class PricedKind:
    first_member: int
    end_member: int
    shortest: int
    """The whole buckets of its shortest step."""
    is_ready: int
    """Whether its machine starts set up for it."""


@dataclass(slots=True)
class PricedStop:
    machine: int
    first: int
    last: int
    """The buckets in which it may start."""
    length: float


class Buckets(NamedTuple):
    """Lengths and waits are in buckets."""

    jobs: Sequence[PricedJob]
    tasks: Sequence[PricedTask]
    options: Sequence[PricedOption]
    stops: Sequence[PricedStop]
    kinds: Sequence[PricedKind]
    members: Ints
    """The options, sorted by kind."""
    first_kinds: Ints
    entries: IntTable
    """By machine: its bucket at the start of each of the shop's."""
    exits: IntTable
    """By machine: the shop's bucket at the start of each of its own."""
    room: FloatTable
    """By machine: the longest step that can start in each bucket."""
    origin: int
    width: int
    """In ticks, a power of two."""
    last: int
    """The number of the endless bucket."""
    period_bits: int
    """A period has 2 ** this many buckets."""
    counts_jobs: bool
    """Whether a job past its limit costs its weight once, and not for each tick."""


def cut_into_buckets(
    load: Workload, width: int, period: int, periods: int
) -> Generator[Tightened, None, Buckets]:
    """Yields its work. `width` and `period` are in ticks."""
    count, machines = periods * period // width, len(load.hours)
    edges = np.arange(count + 1) * width
    entries, exits = np.zeros((2, machines, count + 1), np.int64)
    room, stops = np.zeros(entries.shape), list[IntTable]()

    def bucket(ticks: Ints) -> Ints:
        return np.clip(ticks // width, 0, count)

    def length(ticks: Ints) -> Floats:
        """Rounded down to what a float holds exactly."""
        unit = max(width >> 30, 1)
        return np.minimum(ticks // unit * unit / width, count)

    for machine, hours in enumerate(load.hours):
        entries[machine] = bucket(hours.before(load.origin + edges))
        exits[machine] = bucket(hours.end_of(edges) - load.origin)
        room[machine] = _room(hours, edges, width)
        # A stop that interrupts a step is taken to come before it.
        earlier = load.leading[load.options_on[machine]].max(initial=0) if hours.rule.resumable else 0
        stops.append(hours.stops[hours.stops[:, 1] < edges[-1]] - [earlier, 0, 0])
        yield Tightened(0.0, 3e4 + 2 * hours.work_of(count))
    opens, closes, taken = np.concatenate(stops).T
    stopping = np.repeat(np.arange(machines), list(map(len, stops)))
    lanes = np.where(load.kinds == NO_KIND, load.machines, machines + load.kinds)
    options = _records(
        PricedOption, load.times == 0, load.machines, load.kinds, lanes,
        bucket(load.starts), length(load.following), length(load.leading),
    )  # fmt: skip
    members = np.argsort(load.kinds, kind="stable")
    firsts = np.searchsorted(load.kinds[members], np.arange(load.first_kinds[-1] + 1))
    shortest = bucket(np.minimum.reduceat(load.following[members], firsts[:-1]))
    is_ready = np.isin(np.arange(len(shortest)), load.ready_kinds)
    first_tasks = np.searchsorted(load.jobs, np.arange(len(load.job_ends) + 1))
    yield Tightened(0.0, 2e5 + 150.0 * len(options))
    return Buckets(
        _records(PricedJob, first_tasks[:-1], first_tasks[1:], load.job_ends, load.limits, load.weights),
        _records(PricedTask, load.first_options[:-1], load.first_options[1:], bucket(load.waits)),
        options,
        _records(PricedStop, stopping, bucket(opens), bucket(closes), length(taken)),
        _records(PricedKind, firsts[:-1], firsts[1:], shortest, is_ready),
        members, np.array(load.first_kinds, np.int64), entries, exits, room,
        load.origin, width, count, (period // width).bit_length() - 1, load.shop.objective == LATE_JOBS,
    )  # fmt: skip


def _room(hours: WorkingHours, edges: Ints, width: int) -> Floats:
    distance = np.append(hours.cuts, NEVER)[np.searchsorted(hours.cuts, edges, "right")] - edges
    # With a downtime inside its bucket, a step may start after it.
    is_limited = (distance >= width) & (edges < edges[-1]) & (not hours.rule.resumable)
    return np.where(is_limited, distance / width, np.inf)


def _records(kind: type[Entry], *columns: ArrayLike) -> Sequence[Entry]:
    records = np.zeros(np.size(columns[0]), record_type(kind))
    for name, column in zip(records.dtype.names or (), columns, strict=True):
        records[name] = column
    return cast(Sequence[Entry], records)
