"""Choosing the plan that the page follows."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from msched.reports.labels import method_label
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror
from msched.ui.visitor.view import View
from msched.ui.workspace.applying import has_saved_plan
from msched.ui.workspace.commands.plans import follow
from msched.ui.workspace.plans import OWN, SAVED, title_of


def plan_choice(
    view: View, widget: Callable[..., Any], label: str, key: str, methods: Iterable[str], **keywords: Any
) -> None:
    """Beside these methods it offers the visitor's own plans. It is left out where there is nothing to choose."""
    workspace, title = view.workspace, view.followed.title
    if not view.own_runs:
        return
    own = workspace.own_order
    has_own_order = own is not None and own.scenario.job_names == view.problem.job_names
    given = [OWN] * has_own_order + [SAVED] * has_saved_plan(workspace)
    followed = workspace.follows if title and workspace.follows in given else view.plan.method
    options = list(dict.fromkeys([*given, *(method for method in methods if method != title), followed]))

    def name_of(which: str) -> str:
        name = (
            (which == followed and title)
            or title_of(which, view.problem)
            or method_label(view.problem, which)
        )
        return name if widget is st.selectbox else literal(name)

    if len(options) > 1:
        mirror(
            widget,
            label,
            key,
            followed,
            view.state.action(follow),
            options=options,
            format_func=name_of,
            **keywords,
        )


def any_plan_choice(view: View, label: str, key: str) -> None:
    methods = [result.method for result in view.results]
    plan_choice(
        view, st.selectbox, label, key, methods, width=260,
        help="The page then follows it: the sentence, the charts and the downloads are all about one plan.",
    )  # fmt: skip
