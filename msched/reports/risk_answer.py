"""Whether a plan will hold, in a planner's words."""

import math
from typing import Any

from msched.model.clock import moment_text
from msched.model.text import counted, listing, rounded
from msched.reports.labels import due_text
from msched.reports.plan_totals import lateness
from msched.studies.risks import Risks, is_late_as_planned, is_open

_VERDICTS = ((0.9, "Very likely"), (0.6, "Probably"), (0.4, "It could go either way"), (0, "Probably not"))
"""By the least chance that no further order is late."""
_MOST_NAMED = 3


def risk_sentences(risks: Risks) -> list[str]:
    """The answer first, and last what was simulated."""
    return [*risk_answer(risks), *simulation_notes(risks)]


def risk_answer(risks: Risks) -> list[str]:
    """The first answers "Will it hold?". Chances are only of the orders that are still open."""
    rows, past = [row for row in risks.rows if is_open(row)], _past(risks.rows)
    if not rows:
        return ["No order is open, so nothing can vary.", *past]
    expected = math.fsum(row["late_chance"] for row in rows)
    return [
        *_outlook(risks._replace(rows=rows, expected_late=expected), "open order" if past else "order"),
        *past,
    ]


def _past(rows: list[dict[str, Any]]) -> list[str]:
    finished = [row for row in rows if row["state"] == "finished"]
    late = [row["job"] for row in finished if is_late_as_planned(row)]
    sentences = []
    if finished:
        names = f"{len(late):,} late ({listing(late, most=_MOST_NAMED)})" if late else "none late"
        sentences.append(f"Already finished: {counted(len(finished), 'order')}, {names}.")
    if cancelled := sum(row["state"] == "cancelled" for row in rows):
        sentences.append(f"Cancelled, and so not late: {counted(cancelled, 'order')}.")
    return sentences


def _outlook(risks: Risks, order: str) -> list[str]:
    dated = [row for row in risks.rows if row["due"] is not None]
    on_time = [row for row in dated if not is_late_as_planned(row)]
    if not dated:
        return [_finish(risks), f"No {order} has a due date, so none can be late."]
    if not on_time:
        subject = f"Every {order} with a due date" if len(risks.rows) > 1 else f"The {order}"
        return [f"{subject} is already late in the plan.", _finish(risks)]
    planned_late = len(dated) - len(on_time)
    sentences = [
        _headline(risks, len(on_time), planned_late, order),
        _expected(risks, len(dated), planned_late, order),
        _most_at_risk(on_time, planned_late) if len(risks.rows) > 1 else "",
        _finish(risks),
    ]
    return list(filter(None, sentences))


def simulation_notes(risks: Risks) -> list[str]:
    notes = [
        f"The plan was followed {counted(risks.runs, 'time')}. Each step that has not begun got its own run "
        f"time, which is right on average and has a standard deviation of {rounded(100 * risks.spread, '%')} "
        "(lognormal).",
        "Each machine keeps its order of steps, and a step starts as soon as it can. Services follow their "
        "rule, and shifts, downtime and material dates hold. Work that cannot pause, and no longer fits before "
        "a service or downtime, waits until after it.",
    ]
    if risks.held_steps:
        steps, verb = counted(risks.held_steps, "step"), "waits" if risks.held_steps == 1 else "wait"
        notes.append(f"{steps} {verb} for the planned start, since the plan relies on that timing.")
    if risks.split_chance:
        notes.append(
            f"In {chance_text(risks.split_chance)} of the runs a step grew too long to fit between two services. "
            "It was split around an extra one, although work on its machine cannot pause."
        )
    return [
        *notes,
        "Not simulated: breakdowns, late material, longer set-ups or waits, and a cause that slows many steps "
        "at once, which all add risk; nor replanning or overtime, which can save an order.",
    ]


def risk_rows(risks: Risks) -> list[dict[str, str]]:
    problem = risks.plan.scenario
    clock = problem.clock()
    dues = {entry.job: due_text(entry, clock, problem.unit) for entry in lateness(risks.plan)}
    times = {
        "Planned finish": "planned_end",
        "Lucky (1 in 10)": "p10",
        "Typical": "p50",
        "Unlucky (1 in 10)": "p90",
    }
    has_chances = dues or not all(map(is_open, risks.rows))
    return [
        {"Order": row["job"]}
        | ({"Chance late": late_chance_text(row)} if has_chances else {})
        | ({"Due": dues.get(row["job"], "")} if dues else {})
        | {
            title: moment_text(row[key], clock, problem.unit) if is_open(row) or key == "planned_end" else ""
            for title, key in times.items()
        }
        for row in sorted(risks.rows, key=lambda row: not is_open(row))
    ]


def chance_text(share: float) -> str:
    """Only what happened in no run, or in all, reads as certain."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def late_chance_text(row: dict[str, Any]) -> str:
    if row["due"] is None:
        return "" if is_open(row) else str(row["state"]).capitalize()
    if not is_open(row):
        return "Finished late" if is_late_as_planned(row) else "Finished on time"
    return chance_text(row["late_chance"]) + (", late as planned" if is_late_as_planned(row) else "")


def _headline(risks: Risks, on_time: int, planned_late: int, order: str) -> str:
    if not risks.spread:
        return "Yes, if every step takes its planned time: no order ends later than planned."
    verdict = next(words for least, words in _VERDICTS if risks.hold_chance >= least)
    order = "further order" if planned_late else order
    if risks.hold_chance == 1:
        return f"{verdict}: no {order} was late in any run."
    subject = f"the {order}" if on_time == 1 and not planned_late else f"at least one {order}"
    share = f"{chance_text(1 - risks.hold_chance)} of the runs" if risks.hold_chance else "every run"
    return f"{verdict}: {subject} was late in {share}."


def _expected(risks: Risks, dated: int, planned_late: int, order: str) -> str:
    mean = risks.expected_late
    if dated == 1 or not risks.spread or mean < 0.05:
        return ""
    about = f"{mean:,.0f}" if mean >= 10 else rounded(round(mean, 1))
    planned = f"{planned_late:,}" if planned_late else "none"
    return f"Late {order}s to expect: {about} of {dated:,}, where the plan has {planned}."


def _most_at_risk(on_time: list[dict[str, Any]], planned_late: int) -> str:
    named = [
        f"{row['job']} ({chance_text(row['late_chance'])})"
        for row in on_time[:_MOST_NAMED]
        if row["late_chance"]
    ]
    among = " of those planned on time" if planned_late else ""
    return f"Most at risk{among}: {listing(named)}." if named else ""


def _finish(risks: Risks) -> str:
    problem = risks.plan.scenario
    clock, planned_end = problem.clock(), max(row["planned_end"] for row in risks.rows)
    early, typical, late, planned = (
        moment_text(time, clock, problem.unit) for time in (*risks.finish, planned_end)
    )
    if early == late:
        return f"The last order is done by {typical}; the plan says {planned}."
    return (
        f"The last order is typically done by {typical}, and in 8 of 10 runs between {early} and {late}; "
        f"the plan says {planned}."
    )
