"""The date that an enquiry can be promised for, in words."""

from typing import Any

from msched.model.text import counted, listing, quoted, span_text
from msched.model.ties import is_lower
from msched.reports.labels import due_text
from msched.reports.plan_totals import lateness
from msched.studies.promising import Promise
from msched.studies.replanning import shop_of

_MOST_NAMED = 4


def promise_sentences(promise: Promise) -> list[str]:
    """The first is the headline."""
    shop, rows = shop_of(promise.plan), promise.rows
    subject = f"Order {quoted(rows[0]['job'])}" if len(rows) == 1 else f"All {len(rows):,} orders"
    end, first_end = (max(row[key] for row in rows) for key in ("end", "first_end"))
    others = (
        f"if {counted(len(promise.moved_back), 'other order')} {_move(promise.moved_back)} back"
        if promise.moved_back
        else "and no other order moves back"
    )
    headline = f"{subject} can be done by {shop.moment_text(end)}, {others}."
    sentences = [headline, _who_moves_back(promise), _against_the_asked_date(promise)]
    if promise.payers:
        names = listing([quoted(row["job"]) for row in promise.payers], most=_MOST_NAMED)
        sentences.append(
            f"Going first gives {shop.moment_text(first_end)}, and makes {counted(len(promise.payers), 'order')} "
            f"late or later: {names}."
        )
        if further := _unharmed_by_going_first(promise):
            sentences.append(
                f"Then {counted(len(further), 'further order')} {_move(further)} back without getting late."
            )
        sentences.append(
            "It is proven that no harmless plan is sooner."
            if promise.is_earliest
            else "A longer search may find a harmless plan that is sooner."
        )
    else:
        sentences.append("Going first would be no sooner.")
    if promise.held_steps:
        steps, verb = counted(promise.held_steps, "step"), "stays" if promise.held_steps == 1 else "stay"
        sentences.append(f"{steps} that you keep or run next {verb} ahead of the enquiry.")
    return [sentence for sentence in sentences if sentence]


def _move(rows: list[dict[str, Any]]) -> str:
    return "moves" if len(rows) == 1 else "move"


def _who_moves_back(promise: Promise) -> str:
    if not (rows := promise.moved_back):
        return ""
    unit = promise.plan.scenario.unit
    named = listing(
        [f"{quoted(row['job'])} by {span_text(row['by'], unit)}" for row in rows], most=_MOST_NAMED
    )
    return f"Moved back, but not made late: {named}."


def _unharmed_by_going_first(promise: Promise) -> list[dict[str, Any]]:
    payers = {row["job"] for row in promise.payers}
    return [row for row in promise.first_moved_back if row["job"] not in payers] if payers else []


def _against_the_asked_date(promise: Promise) -> str:
    new = {row["job"] for row in promise.rows}
    asked = [entry for entry in lateness(promise.plan) if entry.job in new]
    missed = [entry for entry in asked if entry.amount > 0]
    if not missed:
        return "That meets the date that was asked for." if asked else ""
    if len(new) > 1:
        return f"That misses the date asked for {listing([quoted(e.job) for e in missed], most=_MOST_NAMED)}."
    return f"That is {span_text(missed[0].amount, promise.plan.scenario.unit)} after the date that was asked for."


def promise_rows(promise: Promise) -> list[dict[str, str]]:
    shop = shop_of(promise.plan)
    asked = {entry.job: due_text(entry, shop.clock(), shop.unit) for entry in lateness(promise.plan)}
    has_dates = any(row["job"] in asked for row in promise.rows)
    return [
        {
            "Order": row["job"],
            **({"Asked for": asked.get(row["job"], "")} if has_dates else {}),
            "Harming no other order": shop.moment_text(row["end"]),
            "If it goes first": shop.moment_text(row["first_end"]),
        }
        for row in promise.rows
    ]


def payer_rows(promise: Promise) -> list[dict[str, str]]:
    shop, entries = shop_of(promise.first), {entry.job: entry for entry in lateness(promise.first)}

    def shown(row: dict[str, Any]) -> dict[str, str]:
        entry = entries[row["job"]]
        was_late = is_lower(entry.due, row["end_before"])
        return {
            "Order": row["job"],
            "Due": due_text(entry, shop.clock(), shop.unit),
            "Was to end": shop.moment_text(row["end_before"]) + (" (late)" if was_late else ""),
            "Would end": shop.moment_text(row["end"]),
            "Late by": span_text(entry.amount, shop.unit),
        }

    return list(map(shown, promise.payers))


def moved_back_rows(promise: Promise, goes_first: bool = False) -> list[dict[str, str]]:
    """The orders that end later without harm. For going first, those beside the payers, if it is another plan."""
    shop = shop_of(promise.plan)
    dues = {entry.job: due_text(entry, shop.clock(), shop.unit) for entry in lateness(promise.plan)}
    return [
        {
            "Order": row["job"],
            **({"Due": dues.get(row["job"], "")} if dues else {}),
            "Was to end": shop.moment_text(row["end_before"]),
            "Would end": shop.moment_text(row["end"]),
            "Moves back by": span_text(row["by"], shop.unit),
        }
        for row in (_unharmed_by_going_first(promise) if goes_first else promise.moved_back)
    ]


def promise_tables(promise: Promise) -> dict[str, list[dict[str, str]]]:
    """What becomes of the other orders, by title. A table with no rows is left out."""
    tables = {
        "Who moves back for this date": moved_back_rows(promise),
        "Who pays if it goes first": payer_rows(promise),
        "Who else moves back if it goes first": moved_back_rows(promise, goes_first=True),
    }
    return {title: rows for title, rows in tables.items() if rows}
