"""A rush order or an enquiry from what was typed, and the defaults for the rest."""

import itertools
import statistics
from collections.abc import Collection
from datetime import timedelta

from msched.files.moments import duration_of, moment_of
from msched.model.dates import date_text_of
from msched.model.limits import MAX_NUMBER
from msched.model.text import exact, tidy
from msched.problems.shop.jobs import ShopJob, ShopStep
from msched.problems.shop.problem import Shop
from msched.studies.model_orders import model_orders
from msched.ui.tabs.replan.controls import Unfinished, required_duration
from msched.ui.workspace.corrections import OrderDraft, StepDraft

_RUSH_FACTOR = 10
_SLACK_FACTOR = 2


def free_name(stem: str, taken: Collection[str]) -> str:
    return next(name for number in itertools.count(1) if (name := f"{stem} {number}") not in taken)


def usual_weight(shop: Shop) -> float:
    return float(statistics.median_low([job.weight for job in shop.jobs if job.weight] or [1]))


def rush_weight(shop: Shop) -> float:
    """A multiple of the usual weight, and not of the highest, which would grow with every rush order."""
    return float(min(max(_RUSH_FACTOR * usual_weight(shop), *(job.weight for job in shop.jobs)), MAX_NUMBER))


def usual_due(shop: Shop, at: float, job: ShopJob | None) -> str:
    """The end of the first working day that leaves room for twice the order's work."""
    steps = job.steps if job else ()
    earliest = tidy(at + _SLACK_FACTOR * sum(min(s.times.values()) + s.setup + s.wait for s in steps))
    clock = shop.clock()
    if clock is None or not clock.reaches(earliest):
        return exact(earliest)
    # The night shift of the day before may still be running.
    day = (clock.end_at(earliest) if earliest > at else clock.start_at(at)).date() - timedelta(days=1)
    while (end := clock.end_of_day(day)) < earliest or end <= at:
        day += timedelta(days=1)
    return date_text_of(clock.hours_on(day)[1])


def drafted_job(draft: OrderDraft, shop: Shop, name: str) -> ShopJob:
    """Its route and family. Raises InputError for what is missing or wrong."""
    if draft.source == "like":
        if (model := model_orders(shop).get(draft.like or "")) is None:
            raise Unfinished("Choose the order that the new one is like.")
        return model.with_fields(name=name)
    subjects = [f"step {n}" for n in range(1, len(draft.steps) + 1)] if draft.steps[1:] else ["the order"]
    steps = tuple(_step(step, shop, subject) for step, subject in zip(draft.steps, subjects, strict=True))
    return ShopJob(name=name, family=draft.family if draft.family in families_of(shop) else None, steps=steps)


def _step(draft: StepDraft, shop: Shop, subject: str) -> ShopStep:
    known = shop.machine_names
    machines = [name for name in draft.machines if name in known] if len(known) > 1 else known
    if not machines:
        raise Unfinished(f"Choose a machine for {subject}.")
    time = required_duration(draft.time, shop, f"Enter the run time of {subject}.")
    setup = duration_of(draft.setup, shop) if draft.setup.strip() else 0
    return ShopStep(times=dict.fromkeys(machines, time), setup=setup)


def due_at(job: ShopJob, moment: str, shop: Shop) -> ShopJob:
    return job.with_fields(due=moment_of(moment, shop), due_at=moment if shop.calendar else None)


def families_of(shop: Shop) -> list[str]:
    return sorted({family for job in shop.jobs for step in job.steps if (family := job.family_of(step))})
