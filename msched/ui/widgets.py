"""Widgets that mirror a value kept elsewhere, and displays in which users' text stays text."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from msched.charts.style import Figure
from msched.core.limits import MAX_FILE_BYTES
from msched.core.parameters import Parameter
from msched.core.text import plain, tidy
from msched.files.typed import TypedList

# Streamlit turns these into links, emoji or arrows even when they are escaped.
_REWRITTEN = re.compile(r"://|www\.|\w@\w|:[\w/+-]+:(?!\d)|:material|<-|->|--$|[<>~]=", re.IGNORECASE)
_MOST_STATIC_ROWS = 25


def literal(text: str) -> str:
    """Markdown that shows exactly this text."""

    def word(found: re.Match[str]) -> str:
        if _REWRITTEN.search(found[0]):
            fence = "`" * (max(map(len, re.findall("`+", found[0])), default=0) + 1)
            return f"{fence} {found[0]} {fence}"
        return re.sub(r"[\\`*_\[\]<>#|~$&!]|^[-+=]|(?<=^\d)[.)]$|:(?=\w)(?!\d)", r"\\\g<0>", found[0])

    return "  \n".join(re.sub(r"\S+", word, line.strip()) for line in text.split("\n"))


def mirror(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    store: Callable[[Any], None],
    **keywords: Any,
) -> None:
    """Show `value` in the widget, and pass a change to `store` before the next run."""
    key = f"{st.session_state['page']}:{key}"
    if st.session_state.get(key, value) != value:
        st.session_state[key] = value
    # The value is the default too: a widget that a slow browser mounts late would report any other as a change.
    if widget in (st.selectbox, st.radio):
        keywords["index"] = None if value is None else keywords["options"].index(value)
    else:
        keywords["default" if "options" in keywords else "value"] = value
    widget(label, key=key, on_change=lambda: store(st.session_state[key]), **keywords)


def remembered(
    widget: Callable[..., Any], label: str, kept: dict[str, Any], key: str, default: Any, **keywords: Any
) -> Any:
    """A widget whose value lives in `kept`. It falls back to the default when its option is gone."""
    value, options = kept.get(key, default), keywords.get("options")
    if options is not None and not keywords.get("accept_new_options"):
        value = (
            [item for item in value if item in options]
            if isinstance(value, list)
            else value
            if value in options
            else default
        )
    mirror(widget, label, key, value, lambda new: kept.__setitem__(key, new), **keywords)
    return value


def uploader(label: str, key: str, receive: Callable[[str, bytes], None]) -> None:
    """Passes a new file's name and content to `receive`."""
    key = f"{st.session_state['page']}:{key}"

    def changed() -> None:
        if file := st.session_state[key]:
            receive(file.name, file.getvalue())

    st.file_uploader(label, key=key, max_upload_size=MAX_FILE_BYTES // 2**20, on_change=changed)


def number_control(parameter: Parameter, value: float, label: str, store: Callable[[Any], None]) -> None:
    """A slider, with a box beside it for exact values. The slider widens to hold a typed value."""
    low, high, step = parameter.slider
    low = min(low, tidy(math.floor(value / step) * step))
    high = max(high, tidy(math.ceil(value / step) * step), low + step)
    kind = int if parameter.kind == "count" else float
    least, most = (kind(end) for end in parameter.allowed)
    slider, box = st.columns([7, 3], vertical_alignment="bottom", gap="small")

    def keep(new: float) -> None:
        store(plain(tidy(new)))

    with slider:
        shown = {"format": "%g"} if kind is float else {}
        ends = {"min_value": kind(low), "max_value": kind(high), "step": kind(step)}
        only_one = parameter.allowed[0] == parameter.allowed[1]
        mirror(
            st.slider,
            label,
            f"{parameter.name}:{low}:{high}:{step}",
            kind(value),
            keep,
            disabled=only_one,
            **ends,
            **shown,
        )
    with box:
        shown = {"format": "%.10g"} if kind is float else {}
        ends = {"min_value": min(least, kind(value)), "max_value": max(most, kind(value)), "step": kind(step)}
        key = f"{parameter.name}:exact:{ends['max_value']}"
        mirror(
            st.number_input,
            f"Exact value: {label}",
            key,
            kind(value),
            keep,
            label_visibility="collapsed",
            **ends,
            **shown,
        )


def table(records: Sequence[Mapping[str, Any]]) -> None:
    """Short tables of text wrap their cells; long ones scroll."""
    if len(records) > _MOST_STATIC_ROWS:
        st.dataframe(list(records), hide_index=True, placeholder="")
    elif records:
        st.table(
            [{literal(key): literal(str(value)) for key, value in row.items()} for row in records],
            hide_index=True,
            border="horizontal",
        )


def chart(figure: Figure, key: str, alt: str, **keywords: Any) -> Any:
    config = {
        "displaylogo": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "sendChartToCloud"],
    }
    return st.plotly_chart(figure, key=key, alt=alt, config=config, **keywords)


@dataclass
class Draft:
    """A table being edited. The editor is always fed `first_rows`, never its own output."""

    typed: TypedList
    edited: bool = False
    revision: int = 0

    def __post_init__(self) -> None:
        self.first_rows = self.typed.rows

    def restart(self, typed: TypedList) -> None:
        self.typed, self.first_rows, self.edited, self.revision = typed, typed.rows, False, self.revision + 1

    def edit(self, key: str, columns: Mapping[int, Any] | None = None, fixed_rows: bool = False) -> bool:
        """Show the editor. Returns whether a cell has changed since the last run."""
        import pandas as pd

        key = f"{st.session_state['page']}:{key}:{self.revision}"
        if key not in st.session_state:  # The editor was off screen, and has forgotten its edits.
            self.first_rows = self.typed.rows
        header = self.typed.header
        config = {
            f"c{i}": (columns or {}).get(i) or st.column_config.TextColumn(title)
            for i, title in enumerate(header)
        }
        frame = pd.DataFrame(self.first_rows, columns=list(config), dtype="string")
        output = st.data_editor(
            frame,
            key=key,
            column_config=config,
            hide_index=True,
            num_rows="fixed" if fixed_rows else "dynamic",
            placeholder="",
        )
        rows = output.fillna("").astype(str).to_numpy().tolist()
        changed: bool = rows != self.typed.rows
        self.typed, self.edited = self.typed._replace(rows=rows), self.edited or changed
        return changed
