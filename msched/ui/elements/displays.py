"""Text, tables and charts in which users' text stays text."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from msched.charts.gantt import gantt
from msched.charts.gantt_layers import Plans
from msched.charts.gantt_look import GanttLook
from msched.charts.style import Figure
from msched.model.errors import InputError
from msched.ui.elements.device import on_phone, room_for_toolbar

# Streamlit turns these into links, emoji or arrows even when they are escaped.
_REWRITTEN = re.compile(r"://|www\.|\w@\w|:[\w/+-]+:(?!\d)|:material|<-|->|--$|[<>~]=", re.IGNORECASE)
_AMOUNT = re.compile(r"[\d,.]+ \w+")
_MOST_STATIC_ROWS = 25


def literal(text: str) -> str:
    """Markdown that shows exactly this text."""

    def word(found: re.Match[str]) -> str:
        if _REWRITTEN.search(found[0]):
            fence = "`" * (max(map(len, re.findall("`+", found[0])), default=0) + 1)
            return f"{fence} {found[0]} {fence}"
        return re.sub(r"[\\`*_\[\]<>#|~$&!]|^[-+=]|(?<=^\d)[.)]$|:(?=\w)(?!\d)", r"\\\g<0>", found[0])

    return "  \n".join(re.sub(r"\S+", word, line.strip()) for line in text.split("\n"))


def show_fault(fault: InputError | str) -> None:
    text = str(fault)
    st.error(literal(text[:1].upper() + text[1:]), icon=":material/error:")


def table(records: Sequence[Mapping[str, Any]], scroll: bool = False) -> None:
    """Short tables of text wrap their cells; long ones scroll. With `scroll`, the first column stays in view."""
    if records and (scroll or len(records) > _MOST_STATIC_ROWS):
        room_for_toolbar()
        pinned = {next(iter(records[0])): st.column_config.Column(pinned=scroll)}
        st.dataframe(list(records), hide_index=True, placeholder="", column_config=pinned)
    elif records:
        st.table(
            [{literal(key): _cell(str(value)) for key, value in row.items()} for row in records],
            hide_index=True,
            border="horizontal",
        )


def _cell(text: str) -> str:
    """A number and its unit stay on one line."""
    return literal(text.replace(" ", "\xa0") if _AMOUNT.fullmatch(text) else text)


def chart(figure: Figure, key: str, alt: str, **keywords: Any) -> Any:
    config = {
        "displaylogo": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "sendChartToCloud"],
    }
    if on_phone():
        # A swipe then scrolls the page. The toolbar still switches zooming on.
        figure.update_layout(dragmode=False)
    return st.plotly_chart(figure, key=key, alt=alt, config=config, **keywords)


def gantt_chart(plans: Plans, key: str, alt: str, look: GanttLook | None = None, **keywords: Any) -> None:
    chart(gantt(plans, on_phone(), look), key, alt, **keywords)
