"""How a bar names its step, and how a click gives it back."""

from collections.abc import Iterable, Mapping
from typing import Any


def step_tag(job: str | None, step: int | None) -> str | None:
    """One text, since a list does not come back from the browser as a list."""
    return None if job is None else f"{step or ''}:{job}"


def clicked_step(points: Iterable[Mapping[str, Any]]) -> tuple[str, int | None] | None:
    """The job and step of the first clicked bar that has a job."""
    for point in points:
        if isinstance(tag := point.get("customdata"), str):
            step, _, job = tag.partition(":")
            return job, int(step) if step else None
    return None
