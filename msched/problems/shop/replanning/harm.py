"""How late each order may end without being harmed."""

from collections.abc import Mapping

from msched.model.schedule import Schedule
from msched.problems.shop.objectives import is_late
from msched.problems.shop.problem import Shop


def limited(shop: Shop, ends: Mapping[str, float]) -> Shop:
    """Each order of `ends` is due when it was, or at its end if it is late. No other order has a due date."""
    jobs = (
        job.with_fields(
            due=max(job.due, ends[job.name]) if job.name in ends and job.due is not None else None,
            due_at=None,
        )
        for job in shop.jobs
    )
    return shop.with_fields(jobs=tuple(jobs), objective="lateness", then="flow-time")


def past_their_limits(shop: Shop, blocks: Schedule) -> list[str]:
    """For a shop from `limited`. An order of weight 0 counts too."""
    ends = shop.job_ends(blocks)
    return [job.name for job in shop.jobs if is_late(ends[job.name], job.due)]
