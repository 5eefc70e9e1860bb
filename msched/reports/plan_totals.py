"""What a plan amounts to: where the time goes, and which jobs are late."""

from typing import NamedTuple

from msched.model.result import Result
from msched.model.schedule import KIND_LABELS, completions, makespan
from msched.model.text import tidy


class TimeUse(NamedTuple):
    """One machine, from time 0 until the plan's last job ends."""

    machine: str
    work: float
    maintenance: float
    idle: float
    setup: float = 0
    downtime: float = 0


class Lateness(NamedTuple):
    job: str
    due: float
    end: float

    @property
    def amount(self) -> float:
        """Negative for an early job."""
        return tidy(self.end - self.due) if abs(self.end - self.due) > 1e-10 * self.end else 0.0


def time_use(result: Result) -> list[TimeUse]:
    finish = makespan(result.blocks)
    busy = {machine: dict.fromkeys(KIND_LABELS, 0.0) for machine in result.scenario.machine_names}
    for block in result.blocks:
        busy[block.machine][block.kind] += max(min(block.end, finish) - block.start, 0)
    return [
        TimeUse(
            machine,
            tidy(spent["job"]),
            tidy(spent["maintenance"]),
            max(tidy(2 * finish - sum(spent.values())) - finish, 0),
            tidy(spent["setup"]),
            tidy(spent["downtime"]),
        )
        for machine, spent in busy.items()
    ]


def lateness(result: Result) -> list[Lateness]:
    """Every job that has a due date."""
    ends = completions(result.blocks)
    return [
        Lateness(job.name, job.due, ends.get(job.name, 0.0))
        for job in result.scenario.jobs
        if job.due is not None
    ]


def late_jobs(result: Result) -> list[Lateness]:
    return sorted((entry for entry in lateness(result) if entry.amount > 0), key=lambda entry: -entry.amount)


def key_figures(result: Result) -> dict[str, float]:
    finish = makespan(result.blocks)
    idle = sum(use.idle for use in time_use(result))
    figures = {
        "objective": result.objective,
        "finish": finish,
        "stops": sum(block.kind == "maintenance" for block in result.blocks),
        "idle": idle if idle > 1e-9 * finish else 0,
    }
    return figures | ({"late": len(late_jobs(result))} if lateness(result) else {})
