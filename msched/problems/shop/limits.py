"""The stated limits on a shop."""

from collections.abc import Mapping, Sized
from typing import Any

from msched.model.limits import MAX_PAIRS, LimitError, check_size

MAX_MACHINES = 200
MAX_CHANGEOVERS = 50_000
MAX_DOWNTIME = 50_000
MAX_STOPS = 100_000


def check_counts(jobs: int, machines: int, pairs: int = 0) -> None:
    check_size(jobs)
    if machines > MAX_MACHINES:
        raise LimitError(f"There are {machines:,} machines; the limit is {MAX_MACHINES} machines.")
    if pairs > MAX_PAIRS:
        raise LimitError(
            f"The steps and their machines make {pairs:,} step-machine pairs; the limit is {MAX_PAIRS:,}. "
            "Split the list."
        )


def check_entries(data: Any) -> None:
    """Counts a scenario's entries before they are validated, so anything may stand anywhere."""
    steps = [step for job in _list_under(data, "jobs") for step in _list_under(job, "steps")]
    check_counts(1, 1, sum(max(_size(_under(step, "times")), 1) for step in steps))
    for key, noun, most in (
        ("changeovers", "changeovers", MAX_CHANGEOVERS),
        ("downtime", "spans of downtime", MAX_DOWNTIME),
        ("downtime_at", "spans of downtime", MAX_DOWNTIME),
    ):
        count = sum(_size(_under(machine, key)) for machine in _list_under(data, "machines"))
        if count > most:
            raise LimitError(f"The machines have {count:,} {noun}; the limit is {most:,}.")


def check_stops(count: float, machine: str) -> None:
    if count > MAX_STOPS:
        raise LimitError(
            f"The plan would have more than the limit of {MAX_STOPS:,} stops, many of them on {machine}. "
            "Check that its maintenance, the times and the release dates are in one unit."
        )


def _under(entry: Any, key: str) -> Any:
    return entry.get(key) if isinstance(entry, Mapping) else getattr(entry, key, None)


def _list_under(entry: Any, key: str) -> list[Any] | tuple[Any, ...]:
    value = _under(entry, key)
    return value if isinstance(value, list | tuple) else ()


def _size(value: Any) -> int:
    return len(value) if isinstance(value, Sized) and not isinstance(value, str) else 0
