"""A plan as one HTML file that opens offline and prints."""

from collections.abc import Sequence
from copy import deepcopy
from datetime import date
from html import escape
from typing import Any, NamedTuple

from msched.charts.breakdowns import time_use_chart
from msched.charts.gantt import gantt
from msched.charts.style import Figure
from msched.model.result import Result
from msched.model.text import date_text, rounded
from msched.problems import family_named
from msched.reports import sentences
from msched.reports.comparison_table import comparison_rows
from msched.reports.labels import method_label, plan_heading
from msched.reports.late_causes import late_rows
from msched.reports.order_answer import sureness
from msched.reports.plan_totals import lateness
from msched.reports.schedule_table import Records, headings_of, schedule_rows
from msched.reports.settings_table import settings_of
from msched.studies.comparing import Outcome, leader

_WIDTH = 700
_MOST_LANES = 24
_SHORT_CELL = 16
_STYLE = f"""
body {{ font: 14px/1.45 system-ui, sans-serif; color: #1b1f24; max-width: {_WIDTH}px; margin: 2em auto; }}
h1 {{ font-size: 1.6em; }} h2 {{ font-size: 1.15em; margin-top: 1.6em; break-after: avoid; }}
table {{ border-collapse: collapse; width: 100%; font-size: 12px; margin-bottom: 1em; }}
th, td {{ text-align: left; padding: 3px 6px; border-bottom: 1px solid #d5d8dc; overflow-wrap: anywhere; }}
.short, th {{ overflow-wrap: normal; }}
tr, figure {{ break-inside: avoid; margin: 0; }}
@page {{ size: A4; margin: 12mm; }}
@media print {{ body {{ margin: 0 auto; print-color-adjust: exact; }} }}
"""


class ReportSection(NamedTuple):
    """A part that the caller adds to the report, such as a what-if comparison."""

    title: str
    sentence: str
    tables: Sequence[Records] = ()
    figure: Figure | None = None


def report_bytes(
    plan: Result,
    outcomes: Sequence[Outcome],
    caveats: Sequence[str] = (),
    cautions: Sequence[str] = (),
    sections: Sequence[ReportSection] = (),
) -> bytes:
    """`caveats` qualify the answer, `cautions` say how the list was read, and `sections` follow the comparison."""
    problem = plan.scenario
    title = family_named(problem.problem).description.title
    results = [plan, *(o.result for o in outcomes if o.result and o.method != plan.method)]
    # A shop's poorer plans run on for days, which would leave this one too narrow to read.
    shown = (
        [plan]
        if sentences.counts_orders(plan)
        else results[: max(1, _MOST_LANES // len(problem.machine_names))]
    )
    label = method_label(problem, plan.method)
    paragraphs = [" ".join([sentences.answer(results), *caveats])]
    if sentences.counts_orders(plan):
        paragraphs.append(sureness(results))
    if lateness(plan) and not (sentences.counts_orders(plan) and plan is leader(results)):
        paragraphs.append(f"{label}: {sentences.lateness_answer(plan)}")
    if problem.calendar:
        paragraphs.append(sentences.CALENDAR_NOTE)
    body = [
        f"<h1>{escape(title)}</h1>",
        *(f"<p>{escape(sentence)}</p>" for sentence in paragraphs),
        _notes(cautions),
        _chart(gantt([(plan_heading(result), result) for result in shown]), with_library=True),
        *(["<h2>Late orders</h2>" + html_table(late)] if (late := late_rows(plan)) else []),
        "<h2>Comparison</h2>" + html_table(comparison_rows(problem, outcomes)),
        *map(_section, sections),
        "<h2>Where the time goes</h2>" + _chart(time_use_chart(shown), with_library=False),
        "<h2>Settings</h2>"
        + html_table([{"Setting": k, "Value": v} for k, v in settings_of(problem).items()]),
        f"<h2>Schedule: {escape(label)}</h2>" + html_table(schedule_rows(plan)),
    ]
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    return f'<!doctype html><html lang="en"><head>{head}</head><body>{"".join(body)}</body></html>'.encode()


def _notes(cautions: Sequence[str]) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in cautions)
    return items and f"<h2>How the list was read</h2><ul>{items}</ul>"


def _section(section: ReportSection) -> str:
    parts = [f"<h2>{escape(section.title)}</h2><p>{escape(section.sentence)}</p>"]
    parts += [html_table(records) for records in section.tables if records]
    if section.figure is not None:
        # The caller's figure may be on screen, so a copy takes the report's size.
        parts.append(_chart(deepcopy(section.figure), with_library=False))
    return "".join(parts)


def _chart(figure: Figure, with_library: bool) -> str:
    figure.update_layout(template="plotly_white", width=_WIDTH)
    markup = figure.to_html(full_html=False, include_plotlyjs=with_library, config={"displayModeBar": False})
    return f"<figure>{markup}</figure>"


def html_table(records: Records) -> str:
    def text(value: Any) -> str:
        if isinstance(value, date):
            return date_text(value)
        return rounded(value) if isinstance(value, int | float) else escape(value or "")

    def cell(value: Any) -> str:
        """Only a long text may break inside a word."""
        shown = text(value)
        return f'<td class="short">{shown}</td>' if len(shown) <= _SHORT_CELL else f"<td>{shown}</td>"

    headings = headings_of(records)
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    rows = "".join(f"<tr>{''.join(cell(record.get(key)) for key in headings)}</tr>" for record in records)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
