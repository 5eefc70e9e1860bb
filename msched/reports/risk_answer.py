"""Whether a plan will hold, in a planner's words."""

from typing import Any

from msched.model.clock import moment_text
from msched.model.text import counted, listing, rounded
from msched.reports.labels import due_text
from msched.reports.plan_totals import lateness
from msched.studies.risks import Risks, is_late_as_planned

_VERDICTS = ((0.9, "Very likely"), (0.6, "Probably"), (0.4, "It could go either way"), (0, "Probably not"))
"""By the least chance that no further order is late."""
_MOST_NAMED = 3


def risk_sentences(risks: Risks) -> list[str]:
    """The answer first, and last what was simulated."""
    return [*risk_answer(risks), *simulation_notes(risks)]


def risk_answer(risks: Risks) -> list[str]:
    """The first answers "Will it hold?"."""
    dated = [row for row in risks.rows if row["due"] is not None]
    on_time = [row for row in dated if not is_late_as_planned(row)]
    if not dated:
        return [_finish(risks), "No order has a due date, so none can be late."]
    if not on_time:
        subject = "Every order with a due date" if len(risks.rows) > 1 else "The order"
        return [f"{subject} is already late in the plan.", _finish(risks)]
    planned_late = len(dated) - len(on_time)
    sentences = [
        _headline(risks, len(on_time), planned_late),
        _expected(risks, len(dated), planned_late),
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
    return [
        {"Order": row["job"]}
        | ({"Chance late": late_chance_text(row), "Due": dues.get(row["job"], "")} if dues else {})
        | {title: moment_text(row[key], clock, problem.unit) for title, key in times.items()}
        for row in risks.rows
    ]


def chance_text(share: float) -> str:
    """Only what happened in no run, or in all, reads as certain."""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def late_chance_text(row: dict[str, Any]) -> str:
    if row["due"] is None:
        return ""
    return chance_text(row["late_chance"]) + (", late as planned" if is_late_as_planned(row) else "")


def _headline(risks: Risks, on_time: int, planned_late: int) -> str:
    if not risks.spread:
        return "Yes, if every step takes its planned time: no order ends later than planned."
    verdict = next(words for least, words in _VERDICTS if risks.hold_chance >= least)
    order = "further order" if planned_late else "order"
    if risks.hold_chance == 1:
        return f"{verdict}: no {order} was late in any run."
    subject = "the order" if on_time == 1 and not planned_late else f"at least one {order}"
    share = f"{chance_text(1 - risks.hold_chance)} of the runs" if risks.hold_chance else "every run"
    return f"{verdict}: {subject} was late in {share}."


def _expected(risks: Risks, dated: int, planned_late: int) -> str:
    mean = risks.expected_late
    if dated == 1 or not risks.spread or mean < 0.05:
        return ""
    about = f"{mean:,.0f}" if mean >= 10 else rounded(round(mean, 1))
    planned = f"{planned_late:,}" if planned_late else "none"
    return f"Late orders to expect: {about} of {dated:,}, where the plan has {planned}."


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
