"""The commands that start from a plan: replan, promise and risk."""

from pathlib import Path
from typing import Annotated, Any

import typer

from msched.cli import flags, output, targets
from msched.cli.news_inputs import PlanInputs
from msched.files.moments import moment_of
from msched.model.result import Result
from msched.model.text import plain, tidy
from msched.problems.shop.replanning.activities import StepKey
from msched.problems.shop.replanning.advancing import require_sound
from msched.problems.shop.replanning.knowledge import knowledge_of
from msched.problems.shop.replanning.news import News, Pin
from msched.reports import promise_answer, replan_answer, risk_answer
from msched.studies import promising, replanning, risks
from msched.studies.comparing import Outcome
from msched.studies.solving import check_run

_MOMENT = "working time, or with a calendar a date and time, or such as 'Wed 12:00'"
Plan = Annotated[
    Path, typer.Argument(help="A scenario of any problem. One with no saved plan is solved first.")
]
TimeLimit = Annotated[float, typer.Option(help="Seconds for each search.")]
Seed = Annotated[int, typer.Option(help="Seed for the searches.")]
Keep = Annotated[
    str,
    typer.Option(
        metavar="TIME", help="Steps that were to start within this time keep their machine and turn."
    ),
]
RunNext = Annotated[
    list[str] | None,
    typer.Option(
        "--next", metavar="ORDER[:STEP]", help="Run this step next, or the order's first that waits."
    ),
]
_ENDINGS = ".json for a scenario that holds it, .csv, .xlsx, .html, or its stops as .ics"
_SECONDS = 2.0


@flags.with_progress_flags
def replan(
    plan: Plan,
    at: Annotated[str, typer.Option(metavar="TIME", help=f"The present: {_MOMENT}.", show_default=False)],
    down: Annotated[
        list[str] | None,
        typer.Option(
            metavar="MACHINE=TIME",
            help="A machine that is down from now, for 3 or '90 min'; repeat for each.",
        ),
    ] = None,
    add: Annotated[
        list[Path] | None, typer.Option(help="A list of new orders; repeat for its further files.")
    ] = None,
    progress: Annotated[
        list[Path] | None,
        typer.Option(help="A fresh export with statuses, or a list of what is done; repeat for more."),
    ] = None,
    cancel: Annotated[
        list[str] | None,
        typer.Option(metavar="ORDER", help="An order that is no longer wanted; repeat for each."),
    ] = None,
    keep: Keep = "0",
    run_next: RunNext = None,
    time_limit: TimeLimit = _SECONDS,
    seed: Seed = 0,
    workers: flags.Threads = None,
    as_json: flags.Json = False,
    out: Annotated[Path | None, typer.Option(help=f"Write the new plan: {_ENDINGS}.")] = None,
    zone: flags.Zone = None,
    shop_name: flags.ShopName = "",
    **given: Any,
) -> None:
    """Plan again from a later moment. All has gone as planned, but for what you say."""
    check_run(time_limit, seed, workers)
    inputs = PlanInputs(plan, add or (), progress or (), given)
    target = targets.plan_target(out, zone, shop_name)
    inputs.require_fit_for(out)
    news = News(
        at=moment_of(at, inputs.shop),
        down=tuple(map(inputs.breakdown, down or ())),
        keep=inputs.duration(keep, "--keep"),
    )
    reported, added = inputs.progress(), inputs.added()
    # An export may well have the rush order too.
    own = {job.name for job in added}
    news = news.with_fields(
        progress=reported.reports,
        cancelled=tuple(dict.fromkeys([*map(inputs.order, cancel or ()), *reported.cancelled])),
        added=(*(job for job in reported.added if job.name not in own), *added),
    )
    wishes = [inputs.step(text, news.added) for text in run_next or ()]
    require_sound(inputs.shop, news)
    knowledge_of(inputs.shop, news)  # Refuses the reports that no plan could make true.

    before = inputs.plan(time_limit, seed, workers)
    revision = replanning.revision(
        before, _with_pins(before, news, wishes), time_limit, seed, workers=workers
    )
    notes = [*inputs.notes, *revision.notes]
    _write(target, revision.plan, notes)
    output.print_notes(notes)
    if as_json:
        changes = [move._asdict() for move in revision.moves]
        figures = {
            "now": plain(tidy(news.at)),
            "carried_on": plain(revision.carried.objective),
            "changes": changes,
        }
        output.print_json(revision.plan.to_dict() | figures)
        return
    _print_answer(replan_answer.replan_sentences(revision), replan_answer.change_rows(revision))


def _with_pins(before: Result, news: News, wishes: list[tuple[str, int | None]]) -> News:
    """Which of an order's steps is the first to wait shows only once the plan has been followed up to now."""
    waiting = {}
    if any(step is None for _, step in wishes):
        for job in replanning.shop_of(replanning.carried_on(before, news).plan).jobs:
            waiting[job.name] = min(sum(bool(step.actual) for step in job.steps) + 1, len(job.steps))
    pins = (Pin(job=name, step=step or waiting.get(name, 1), is_next=True) for name, step in wishes)
    return news.with_fields(pins=tuple(dict.fromkeys(pins)))


@flags.with_order_flags
def promise(
    plan: Plan,
    add: Annotated[
        list[Path],
        typer.Option(
            help="The enquiry as a list of orders; repeat for its further files.", show_default=False
        ),
    ],
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help=f"Follow the plan up to this moment first: {_MOMENT}.")
    ] = None,
    keep: Keep = "0",
    run_next: RunNext = None,
    time_limit: TimeLimit = _SECONDS,
    seed: Seed = 0,
    workers: flags.Threads = None,
    as_json: flags.Json = False,
    out: Annotated[
        Path | None, typer.Option(help=f"Accept the enquiry, and write that plan: {_ENDINGS}.")
    ] = None,
    zone: flags.Zone = None,
    shop_name: flags.ShopName = "",
    **given: Any,
) -> None:
    """Say when an enquiry can be done without making another order late."""
    check_run(time_limit, seed, workers)
    inputs = PlanInputs(plan, add, flags=given)
    target = targets.plan_target(out, zone, shop_name)
    inputs.require_fit_for(out)
    news = News(
        at=inputs.shop.now if at is None else moment_of(at, inputs.shop), keep=inputs.duration(keep, "--keep")
    )
    require_sound(inputs.shop, news)
    wishes = [inputs.step(text, ()) for text in run_next or ()]
    enquiry = inputs.added()

    followed, held = inputs.plan(time_limit, seed, workers), frozenset[StepKey]()
    if at is not None or news.keep or wishes:
        followed, notes, held = replanning.carried_on(followed, _with_pins(followed, news, wishes))
        inputs.notes += notes
    answer = promising.promise_behind(followed, held, enquiry, time_limit, seed, workers=workers)
    if target:
        _write(target, promising.accepted(answer, goes_first=False), inputs.notes)
    output.print_notes(inputs.notes)
    if as_json:
        # The released form is a list of the enquiry's orders, so each row carries what holds for them all.
        others = {key: getattr(answer, key) for key in ("moved_back", "first_moved_back", "payers")}
        output.print_json([row | others for row in answer.rows])
        return
    for title, rows in promise_answer.promise_tables(answer).items():
        output.say(f"{title}:")
        _print_answer([], rows)
    _print_answer(promise_answer.promise_sentences(answer), promise_answer.promise_rows(answer))


def risk(
    plan: Plan,
    spread: Annotated[
        float, typer.Option(help="The standard deviation of each run time, as a share of it.")
    ] = 0.2,
    runs: Annotated[int, typer.Option(help="How many times to follow the plan.")] = 1000,
    time_limit: Annotated[
        float, typer.Option(help="Seconds for solving a scenario with no saved plan.")
    ] = _SECONDS,
    seed: Annotated[int, typer.Option(help="Seed for the run times and the search.")] = 0,
    workers: flags.Threads = None,
    as_json: flags.Json = False,
) -> None:
    """Say how likely each order is to be late when times vary."""
    check_run(time_limit, seed, workers)
    risks.check_settings(spread, runs, seed)
    inputs = PlanInputs(plan)
    found = risks.simulate(inputs.plan(time_limit, seed, workers), spread, runs, seed)
    output.print_notes(inputs.notes)
    if as_json:
        output.print_json(found.rows)
        return
    _print_answer(risk_answer.risk_sentences(found), risk_answer.risk_rows(found))


def _write(target: output.PlanTarget | None, plan: Result, notes: list[str]) -> None:
    if target:
        output.write_plan(target, plan, [Outcome(plan.method, plan)], [], notes)


def _print_answer(sentences: list[str], *tables: list[dict[str, str]]) -> None:
    """As in `solve`, the answer comes last, where a long table cannot scroll it away."""
    for rows in filter(None, tables):
        output.print_table(rows)
        output.say("")
    for sentence in sentences:
        output.say(sentence)
