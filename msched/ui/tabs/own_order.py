"""Scoring an order that the visitor makes."""

from functools import partial

import streamlit as st

from msched.catalog.methods import LISTED
from msched.exports.csv_files import job_list_csv
from msched.files.editable import EditableList
from msched.files.meaning.values import CellReader
from msched.files.options import ReadOptions
from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.schedule import start_order
from msched.model.text import percent
from msched.model.ties import is_tie
from msched.reports import sentences
from msched.reports.labels import method_label, plan_heading
from msched.studies.solving import solve
from msched.ui.elements.displays import gantt_chart, literal
from msched.ui.elements.widgets import remembered
from msched.ui.visitor.view import View


def _numbered(names: list[str]) -> EditableList:
    return EditableList(
        ["Position", "Job"], ["weight", "name"], [[str(n), name] for n, name in enumerate(names, 1)]
    )


def _names_in_order(view: View, method: str) -> list[str]:
    names, plan = view.problem.job_names, view.result(method)
    if plan is None or method == LISTED:
        return names
    return [names[job] for job in start_order(plan.blocks, names)]


def own_order_tab(view: View) -> None:
    state, problem = view.state.own_order, view.problem
    editor, plans = st.columns([3, 7])
    with editor:
        methods = list(dict.fromkeys([LISTED, *(result.method for result in view.results)]))
        origin = remembered(
            st.selectbox,
            "Start from",
            "order_origin",
            state.start_from,
            LISTED,
            options=methods,
            format_func=partial(method_label, problem),
        )
        if state.made_from != (origin, problem.job_names):
            state.table.restart(_numbered(_names_in_order(view, origin)))
            state.made_from = origin, problem.job_names
        st.caption("Type a new position for a job, and the others make room.")
        changed = state.table.edit(
            "order", {1: st.column_config.TextColumn("Job", disabled=True)}, fixed_rows=True
        )
    with plans:
        try:
            names = [state.table.cells.rows[place][1] for place in new_places(state.table.cells)]
        except InputError as fault:
            st.error(literal(str(fault)))
            return
        if changed:
            state.table.restart(_numbered(names))
            st.rerun()
        jobs = {job.name: job for job in problem.jobs}
        own = solve(problem.with_fields(jobs=tuple(jobs[name] for name in names)), LISTED)
        _score(view, own)


def new_places(positions: EditableList) -> list[int]:
    """The rows' indices by their first cells. A row that is given a taken position goes there."""
    table = positions.table()
    cells = CellReader(table, ReadOptions(decimal="point"), [])
    keys = [(cells.number(row, 0), row.number) for row in table.rows]
    cells.finish()
    ranked = sorted(keys, key=lambda key: (key[0], key[0] - key[1]))
    return [number - 1 for _, number in ranked]


def standing(own: Result, best: Result) -> str:
    excess = own.objective - best.objective
    if is_tie(own.objective, best.objective):
        return "as good as"
    if not best.objective:
        return "above"
    return f"{percent(excess / best.objective)} {'above' if excess > 0 else 'below'}"


def _score(view: View, own: Result) -> None:
    best = view.leader
    st.markdown(f"**{literal(plan_heading(own, 'This order'))}, {standing(own, best)} the best plan.**")
    plans = [(plan_heading(best, "Best plan"), best), (plan_heading(own, "This order"), own)]
    gantt_chart(plans, "own_gantt", "The best plan and your own order on one time axis")
    st.caption(f"{view.state.family.method(LISTED).about} {sentences.lateness_answer(own)}")
    st.download_button(
        "Job list in this order",
        partial(job_list_csv, own.scenario, None, view.state.own_columns),
        "jobs.csv",
        "text/csv",
        on_click="ignore",
    )
