"""From the entries to a new plan, off the page's thread."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from msched.catalog.methods import BEST
from msched.files.progress import read_progress
from msched.model.result import Result
from msched.model.shifts import SECONDS
from msched.problems.shop.replanning.news import News
from msched.studies.replanning import SEARCH, Carried, Revision, carried_on, news_of, revision
from msched.ui.server.lanes import Work
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.new_orders import released_by
from msched.ui.tabs.replan.uploads import reading_of

_SHARE_OF_THE_TIME_LIMIT = 0.55
"""The rest is for drawing, so that the answer is on screen within the page's limit."""

Answer = TypeVar("Answer")


def entered_news(basis: Basis) -> News:
    """What the planner typed goes before what an export says of the same step or order."""
    entries, at, unit = basis.state.entries, basis.at, basis.shop.unit
    progress, cancelled, added = list(entries.progress), list(entries.cancelled), list(entries.added)
    if export := reading_of(basis, "export", read_progress):
        reported = {(report.job, step) for report in progress for step in (report.step, None)}
        progress += [report for report in export.reports if (report.job, report.step) not in reported]
        cancelled += [name for name in export.cancelled if name not in entries.cancelled]
        added += [job for job in export.added if all(job.name != own.name for own in entries.added)]
    return news_of(
        at=at,
        down=entries.down,
        progress=progress,
        cancelled=cancelled,
        added=[released_by(job, at) for job in added],
        pins=entries.pins,
        keep=entries.keep * (SECONDS["h"] / SECONDS[unit] if unit else 1),
    )


def old_order(basis: Basis, news: News) -> Carried:
    answers, key = basis.state.answers, (question_key(basis.plan, news), basis.view.digest)
    if "Old order" not in answers or answers["Old order"][0] != key:
        answers["Old order"] = key, carried_on(basis.plan, news)
    carried: Carried = answers["Old order"][1]
    return carried


def new_plan(basis: Basis, news: News) -> Revision | None:
    plan = basis.plan
    return searched(
        basis,
        "New plan",
        question_key(plan, news),
        lambda seconds, seed, work: revision(plan, news, seconds, seed, work, workers=work.workers()),
    )


def question_key(plan: Result, question: object) -> Hashable:
    return hash(plan.blocks), plan.objective, repr(question)


def searched(
    basis: Basis, title: str, key: Hashable, search: Callable[[float, int, Work], Answer]
) -> Answer | None:
    """None while it runs. `search` gets the seconds, the seed, and its work to cancel it and give it workers."""
    view, answers = basis.view, basis.state.answers
    family, seconds, seed = (
        view.state.family,
        _SHARE_OF_THE_TIME_LIMIT * view.state.time_limit,
        view.state.seed,
    )
    key = (key, view.digest, seconds, seed)
    if title not in answers or answers[title][0] != key:
        methods = [family.method(BEST), SEARCH]
        found = view.tracker.answer(title, key, family, methods, lambda work: search(seconds, seed, work))
        if found is None:
            return None
        answers[title] = key, found
    answer: Answer = answers[title][1]
    return answer
