"""Tables in HTML, in which only a word too long for any column may break."""

from collections.abc import Iterator
from datetime import date
from html import escape
from typing import Any

from msched.exports.text_fit import widest_word
from msched.exports.work_list_layout import DETAILS_COLUMN, PADDING, Cell, Layout, list_title
from msched.model.result import Result
from msched.model.text import date_text, rounded
from msched.reports.schedule_table import Records, headings_of
from msched.reports.work_lists import Entry, work_lists

TABLE_STYLE = """
table { border-collapse: collapse; width: 100%; font-size: 12px; margin-bottom: 1em; word-break: keep-all; }
th, td { text-align: left; vertical-align: top; padding: 3px 6px; border-bottom: 1px solid #d5d8dc; }
table, tbody, tr { break-inside: avoid; }
.long { overflow-wrap: anywhere; }
.whole { white-space: nowrap; }
.machine { break-before: page; }
.work { font-family: Arial, "Liberation Sans", sans-serif; }
.work th, .work td { padding: 4px; border: 0; }
.work tbody, .work thead { border-bottom: 1px solid #777; }
.work .title th { font-size: 16px; padding-top: 12px; overflow-wrap: anywhere; }
.work .title span { float: right; font-size: 12px; font-weight: normal; margin: 4px 0 0 1em; }
.work .tick { font-size: 18px; line-height: 1; }
.work .details td { padding-top: 0; overflow-wrap: anywhere; }
.work .maintenance, .work .downtime { background: #e4e4e4; }
"""
_WIDEST_WORD = 32
_LONGEST_WHOLE = 12


def html_table(records: Records) -> str:
    headings = headings_of(records)
    head = "".join(_cell("th", heading) for heading in headings)
    rows = "".join(
        f"<tr>{''.join(_cell('td', record.get(key)) for key in headings)}</tr>" for record in records
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"


def _cell(tag: str, value: Any) -> str:
    if isinstance(value, date):
        text = date_text(value)
    else:
        text = rounded(value) if isinstance(value, int | float) else value or ""
    return f"<{tag}{_wrapping(text) if tag == 'td' else ''}>{escape(text)}</{tag}>"


def _wrapping(text: str) -> str:
    """A short text stays on one line, where a browser would break it at a hyphen or before its unit."""
    if len(text) <= _LONGEST_WHOLE:
        return ' class="whole"' if " " in text or "-" in text else ""
    return ' class="long"' if widest_word(text) > _WIDEST_WORD else ""


def work_lists_html(plan: Result, plan_name: str) -> Iterator[str]:
    """A table for each machine and day. Its head names both, since a browser repeats that on every page."""
    lists = work_lists(plan)
    layout = Layout(plan.scenario, lists)
    whole = sum(column.width + PADDING for column in layout.columns)
    widths = "".join(f'<col style="width:{(width + PADDING) / whole:.1%}">' for _, width in layout.columns)
    headings = "".join(f"<th>{escape(heading)}</th>" for heading, _ in layout.columns)
    count = len(layout.columns)
    for machine, days in lists.items():
        yield '<section class="machine">'
        for day in days:
            title = escape(list_title(machine, day))
            yield (
                f'<table class="work"><colgroup>{widths}</colgroup><thead><tr class="title">'
                f'<th colspan="{count}"><span>{escape(plan_name)}</span>{title}</th></tr>'
                f"<tr>{headings}</tr></thead>"
            )
            yield from (_entry(entry, layout) for entry in day.entries)
            if day.closing:
                yield f'<tbody><tr><td colspan="{count}">{day.closing}</td></tr></tbody>'
            yield "</table>"
        yield "</section>"


def _entry(entry: Entry, layout: Layout) -> str:
    tick, *cells = layout.cells(entry)
    rows = f'<tr><td class="tick">{tick.text}</td>{"".join(map(_entry_cell, cells))}</tr>'
    if details := layout.details(entry):
        rest = len(layout.columns) - DETAILS_COLUMN
        rows += (
            f'<tr class="details"><td colspan="{DETAILS_COLUMN}"></td>'
            f'<td colspan="{rest}">{escape(details)}</td></tr>'
        )
    return f'<tbody class="{entry.kind}">{rows}</tbody>'


def _entry_cell(cell: Cell) -> str:
    text = "<br>".join(map(escape, (cell.text, *cell.remarks)))
    wrapping = "" if cell.remarks and len(cell.text) <= _LONGEST_WHOLE else _wrapping(cell.text)
    return f"<td{wrapping}><strong>{text}</strong></td>" if cell.is_strong else f"<td{wrapping}>{text}</td>"
