"""The form for a new order: typed, like an existing one, or from a file."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Literal

import streamlit as st

from msched.files.added_orders import read_added_orders
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror, page_key
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import Unfinished, duration_input, entry, row, show_notes
from msched.ui.tabs.replan.new_orders import drafted_job, families_of, free_name
from msched.ui.tabs.replan.uploads import file_input, shown_reading
from msched.ui.tabs.replan.wording import orders_text, route_text
from msched.ui.visitor.replan_entries import MOST_TYPED_STEPS, OrderDraft, OrderSource, StepDraft

OrderUse = Literal["rush", "enquiry"]
_SOURCES: dict[OrderSource, str] = {
    "typed": "Type it",
    "like": "Like an existing order",
    "file": "From a file",
}


def order_form(
    basis: Basis, use: OrderUse, draft: OrderDraft, taken: Collection[str]
) -> Callable[[], tuple[ShopJob, ...]]:
    """Gives a function for the orders, which raises InputError while something is missing or wrong."""
    shop, key = basis.shop, f"replan:{use}"
    entry(
        st.radio, "The order", key, draft, "source", options=list(_SOURCES), format_func=_SOURCES.get,
        horizontal=True, label_visibility="collapsed",
    )  # fmt: skip
    if draft.source == "file":
        return _from_a_file(basis, use)
    unnamed = free_name(use.capitalize(), {*shop.job_names, *taken})
    with row():
        entry(st.text_input, "Name", key, draft, "name", placeholder=unnamed, max_chars=60, width=150)
        if draft.source == "like":
            _model_input(shop, key, draft)
        else:
            if families := families_of(shop):
                entry(
                    st.selectbox, "Family", key, draft, "family", "", options=["", *families], width=150,
                    format_func=lambda name: name or "None", help="Within a family, no set-up is needed.",
                )  # fmt: skip
            if len(draft.steps) == 1:
                _step_inputs(shop, key, draft, 0)
    if draft.source == "typed" and len(draft.steps) > 1:
        for place in range(len(draft.steps)):
            with row():
                _step_inputs(shop, key, draft, place)
    return lambda: (drafted_job(draft, shop, draft.name.strip() or unnamed),)


def _model_input(shop: Shop, key: str, draft: OrderDraft) -> None:
    jobs = {job.name: job for job in shop.jobs}
    entry(
        st.selectbox, "Like order", key, draft, "like", options=list(jobs), width=480,
        format_func=lambda name: f"{name}: {route_text(jobs[name], shop)}", placeholder="Choose an order",
    )  # fmt: skip


def _step_inputs(shop: Shop, key: str, draft: OrderDraft, place: int) -> None:
    step, key, is_alone = draft.steps[place], f"{key}:{place}", len(draft.steps) == 1
    of_step = "" if is_alone else f", step {place + 1}"
    if len(shop.machines) > 1:
        mirror(
            st.multiselect, f"Machines{of_step}", f"{key}:machines",
            [name for name in step.machines if name in shop.machine_names], partial(setattr, step, "machines"),
            options=shop.machine_names, width=240, placeholder="Choose one or more",
        )  # fmt: skip
    duration_input(f"Run time{of_step}", key, step, "time", shop, "")
    duration_input(f"Set-up{of_step}", key, step, "setup", shop, "0")

    def remove() -> None:
        draft.steps = [other for other in draft.steps if other is not step] or [StepDraft()]

    def add() -> None:
        draft.steps = [*draft.steps, StepDraft()][:MOST_TYPED_STEPS]

    if not is_alone:
        st.button(f"Remove step {place + 1}", page_key(f"{key}:remove"), on_click=remove, type="tertiary")
    if place + 1 == len(draft.steps) < MOST_TYPED_STEPS:
        st.button("Add a step", page_key(f"{key}:add"), on_click=add, icon=":material/add:", type="tertiary")


def _from_a_file(basis: Basis, use: OrderUse) -> Callable[[], tuple[ShopJob, ...]]:
    file_input(basis, "The new orders (xlsx, CSV), laid out like a job list", use)
    if added := shown_reading(basis, use, read_added_orders):
        st.markdown(literal(f"{basis.state.files[use].name}: {orders_text(added.jobs)}."))
        show_notes(added.notes)

    def jobs() -> tuple[ShopJob, ...]:
        if added is None:
            raise Unfinished("Upload a file that can be read, or type the order.")
        return added.jobs

    return jobs
