"""What a plan amounts to: where the time goes, and which jobs are late."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from msched.model.jobs import NamedJob
from msched.model.result import Result
from msched.model.schedule import joined, makespan
from msched.model.text import tidy


class TimeUse(NamedTuple):
    """One machine, from time 0 until the plan's last job ends."""

    machine: str
    work: float
    maintenance: float
    idle: float
    setup: float = 0
    downtime: float = 0
    off: float = 0
    """Outside its own shifts."""


class Lateness(NamedTuple):
    job: str
    due: float
    end: float
    due_at: date | None = None
    """The date that the user gave, if the scenario keeps it."""
    is_overdue: bool = False
    """Whether it was due before any work could be done."""

    @property
    def amount(self) -> float:
        """Negative for an early job."""
        return tidy(self.end - self.due) if abs(self.end - self.due) > 1e-10 * self.end else 0.0


def finish_of(result: Result) -> float:
    return max(result.scenario.job_ends(result.blocks).values(), default=0.0)


def time_use(result: Result) -> list[TimeUse]:
    """A stop inside downtime counts as maintenance, and downtime outside a machine's shifts as time off."""
    finish, names = makespan(result.blocks), result.scenario.machine_names
    spans: dict[str, dict[str, list[tuple[float, float]]]] = {name: defaultdict(list) for name in names}
    for kind, _, machine, start, end in result.blocks:
        spans[machine][kind].append((min(start, finish), min(end, finish)))
    for machine, start, end in result.scenario.hours_off(finish):
        spans[machine]["off"].append((start, end))
    uses = []
    for machine, own in spans.items():
        work, setup, maintenance, off = (
            _length(own[kind]) for kind in ("job", "setup", "maintenance", "off")
        )
        downtime = 0.0
        if own["downtime"]:
            standing = _length(joined([*own["maintenance"], *own["off"], *own["downtime"]]))
            downtime = _less(standing, maintenance + off)
        idle = _less(finish, work + setup + maintenance + off + downtime)
        uses.append(TimeUse(machine, tidy(work), tidy(maintenance), idle, tidy(setup), downtime, tidy(off)))
    return uses


def busiest(uses: list[TimeUse]) -> tuple[str, float]:
    """The machine with the least idle time for its hours, and the share of them in which it is in use."""
    shares = {
        use.machine: busy / (busy + use.idle) if (busy := use.work + use.setup + use.maintenance) else 0.0
        for use in uses
    }
    return max(shares.items(), key=lambda entry: entry[1])


def _length(spans: list[tuple[float, float]]) -> float:
    return sum(end - start for start, end in spans)


def _less(whole: float, part: float) -> float:
    """Rounded to the whole's digits, so that no noise is left of an equal part."""
    return max(tidy(2 * whole - part) - whole, 0)


def lateness(result: Result) -> list[Lateness]:
    """Every job that has a due date. One that is overdue is late from its date, not from the plan's start."""
    problem = result.scenario
    ends, times = problem.job_ends(result.blocks), problem.working_times()

    def entry(job: NamedJob, due: float) -> Lateness:
        end = ends.get(job.name, 0.0)
        if times is None or job.due_at is None:
            return Lateness(job.name, due, end, is_overdue=due < 0)
        return Lateness(job.name, due or times.end(job.due_at), end, job.due_date, due <= 0)

    return [entry(job, job.due) for job in problem.jobs if job.due is not None]


def late_jobs(result: Result) -> list[Lateness]:
    return sorted((entry for entry in lateness(result) if entry.amount > 0), key=lambda entry: -entry.amount)


def total_lateness(result: Result) -> float:
    return sum(entry.amount for entry in late_jobs(result))


def weighted_lateness(result: Result) -> float:
    weights = {order.name: order.weight_when_late for order in result.scenario.orders().orders}
    return sum(weights[entry.job] * entry.amount for entry in late_jobs(result))


def overdue_jobs(result: Result) -> list[Lateness]:
    return [entry for entry in late_jobs(result) if entry.is_overdue]


def key_figures(result: Result) -> dict[str, float]:
    finish = finish_of(result)
    idle = sum(use.idle for use in time_use(result))
    figures = {
        "objective": result.objective,
        "finish": finish,
        "stops": result.scenario.count_stops(result.blocks),
        "idle": idle if idle > 1e-9 * finish else 0,
    }
    return figures | ({"late": len(late_jobs(result))} if lateness(result) else {})
