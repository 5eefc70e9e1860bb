"""Widgets that mirror a value kept elsewhere."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, cast

import streamlit as st

from msched.catalog.parameters import Parameter
from msched.model.limits import MAX_FILE_BYTES
from msched.model.text import plain, tidy
from msched.model.ties import is_tie
from msched.ui.elements.device import on_phone

Value = TypeVar("Value")


@dataclass
class Choice(Generic[Value]):
    """What a visitor chose in one widget. None until they do."""

    value: Value | None = None

    def set(self, value: Value | None) -> None:
        self.value = value


@dataclass
class _WidgetState:
    page: str = ""
    revisions: Counter[str] = field(default_factory=Counter)
    received_files: dict[str, str] = field(default_factory=dict)
    labels: dict[str, tuple[Any, str]] = field(default_factory=dict)
    subjects: dict[str, object] = field(default_factory=dict)


def _widget_state() -> _WidgetState:
    state: _WidgetState = st.session_state.setdefault("widgets", _WidgetState())
    return state


def enter_page(page: str) -> None:
    _widget_state().page = page


def page_key(key: str) -> str:
    return f"{_widget_state().page}:{key}"


def _key_showing(name: str, value: Any, any_order: bool) -> str:
    """A value that was changed elsewhere gets a new widget.

    Were the old one set to it, a message already on its way from the browser would set it back.
    """
    revisions = _widget_state().revisions
    shown = st.session_state.get(f"{name}:{revisions[name]}", value)
    if isinstance(value, float):
        is_current = is_tie(shown, value)
    else:
        is_current = sorted(shown) == sorted(value) if any_order else shown == value
    if not is_current:
        revisions[name] += 1
    return f"{name}:{revisions[name]}"


def _renew_if_renamed(name: str, value: Any, label: str) -> None:
    """The browser would go on showing the old label of the chosen option."""
    state = _widget_state()
    old_value, old_label = state.labels.get(name, (value, label))
    if old_value == value and old_label != label:
        state.revisions[name] += 1
    state.labels[name] = value, label


def mirror(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    store: Callable[[Any], None],
    **keywords: Any,
) -> None:
    """Show `value` in the widget, and pass a change to `store` before the next run."""
    if "format_func" in keywords and value is not None and not isinstance(value, list):
        _renew_if_renamed(page_key(key), value, keywords["format_func"](value))
    key = _key_showing(page_key(key), value, any_order=widget is st.pills and isinstance(value, list))
    # The value is the default too: a widget that a slow browser mounts late would report any other as a change.
    if widget in (st.selectbox, st.radio):
        keywords["index"] = None if value is None else keywords["options"].index(value)
    else:
        keywords["default" if "options" in keywords else "value"] = value
    reported = value

    def changed() -> None:
        # Streamlit also calls this for a widget that is gone, if a late message still holds its old value.
        nonlocal reported
        if (new := st.session_state.get(key, reported)) != reported:
            reported = new
            store(new)

    widget(label, key=key, on_change=changed, **keywords)
    reported = st.session_state.get(key, value)


def remembered(
    widget: Callable[..., Any], label: str, key: str, choice: Choice[Value], default: Value, **keywords: Any
) -> Value:
    """A widget whose value lives in `choice`. It falls back to the default when its option is gone."""
    value, options = default if choice.value is None else choice.value, keywords.get("options")
    if options is not None and not keywords.get("accept_new_options"):
        if isinstance(value, list):
            value = cast(Value, [item for item in value if item in options])
        elif value not in options:
            value = default
    mirror(widget, label, key, value, choice.set, **keywords)
    return value


def once(action: Callable[[], None]) -> Callable[[], None]:
    """For a button whose action adds up. A busy browser can send one click twice: with a poll, and on its own."""
    waiting = [action]
    return lambda: waiting.pop()() if waiting else None


def lazy_expander(label: str, key: str = "", **keywords: Any) -> Any:
    """An expander whose `open` says whether to fill it."""
    return st.expander(label, key=page_key(key or label), on_change="rerun", **keywords)


def uploader(label: str, key: str, receive: Callable[[str, bytes], None], subject: object = None) -> None:
    """Passes a new file's name and content to `receive`. The box empties if `subject` changes in any other way."""
    name, state = page_key(key), _widget_state()
    if state.subjects.get(name, subject) != subject:
        state.revisions[name] += 1
    state.subjects[name], key = subject, f"{name}:{state.revisions[name]}"

    def changed() -> None:
        if (file := st.session_state.get(key)) and state.received_files.get(name) != file.file_id:
            state.received_files[name] = file.file_id
            state.subjects.pop(name, None)
            receive(file.name, file.getvalue())

    st.file_uploader(label, key=key, max_upload_size=MAX_FILE_BYTES // 2**20, on_change=changed)


def number_control(parameter: Parameter, value: float, label: str, store: Callable[[Any], None]) -> None:
    """A slider, with a box beside it for exact values. The slider widens to hold a typed value."""
    low, high, step = parameter.slider
    low = min(low, tidy(math.floor(value / step) * step))
    high = max(high, tidy(math.ceil(value / step) * step), low + step)
    kind = int if parameter.kind == "count" else float
    least, most = (kind(end) for end in parameter.allowed)
    slider, box = st.columns([7, 3], vertical_alignment="bottom", gap="small", wrap=not on_phone())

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
