"""The form for a new order: typed, like an existing one, or from a file."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from msched.model.errors import InputError
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.studies.model_orders import model_orders
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror, once, page_key, uploader
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import Field, Unfinished, duration_input, entry, row, show_notes
from msched.ui.tabs.replan.new_orders import drafted_job, families_of, free_name
from msched.ui.tabs.replan.uploads import added_orders, show_refusal
from msched.ui.tabs.replan.wording import orders_text, route_text
from msched.ui.workspace.commands.replanning import set_order_file
from msched.ui.workspace.corrections import MOST_TYPED_STEPS, OrderDraft, OrderSource, OrderUse, StepDraft
from msched.ui.workspace.uploads import Upload

_SOURCES: dict[OrderSource, str] = {
    "typed": "Type it",
    "like": "Like an existing order",
    "file": "From a file",
}


def order_form(basis: Basis, use: OrderUse) -> Callable[[], tuple[ShopJob, ...]]:
    """Gives a function for the orders, which raises InputError while something is missing or wrong."""
    shop, field = basis.shop, partial(basis.field, use)
    draft: OrderDraft = getattr(basis.drafts, use)
    entry(
        st.radio, "The order", field("source"), options=list(_SOURCES), format_func=_SOURCES.get,
        horizontal=True, label_visibility="collapsed",
    )  # fmt: skip
    if draft.source == "file":
        return _from_a_file(basis, use)
    unnamed = free_name(use.capitalize(), {*shop.job_names, *(job.name for job in basis.corrections.added)})
    with row():
        entry(st.text_input, "Name", field("name"), placeholder=unnamed, max_chars=60, width=150)
        if draft.source == "like":
            _model_input(shop, field("like"))
        else:
            if families := families_of(shop):
                entry(
                    st.selectbox, "Family", field("family"), "", options=["", *families], width=150,
                    format_func=lambda name: name or "None", help="Within a family, no set-up is needed.",
                )  # fmt: skip
            if len(draft.steps) == 1:
                _step_inputs(shop, field("steps"), 0)
    if draft.source == "typed" and len(draft.steps) > 1:
        for place in range(len(draft.steps)):
            with row():
                _step_inputs(shop, field("steps"), place)
    return lambda: (drafted_job(draft, shop, draft.name.strip() or unnamed),)


def _model_input(shop: Shop, field: Field) -> None:
    jobs = model_orders(shop)
    entry(
        st.selectbox, "Like order", field, options=list(jobs), width=480,
        format_func=lambda name: f"{name}: {route_text(jobs[name], shop)}", placeholder="Choose an order",
    )  # fmt: skip


def _step_inputs(shop: Shop, steps: Field, place: int) -> None:
    drafts: tuple[StepDraft, ...] = steps.read()
    step, key, is_alone = drafts[place], f"{steps.key}:{place}", len(drafts) == 1
    of_step = "" if is_alone else f", step {place + 1}"

    def store(name: str, value: Any) -> None:
        steps.store(
            tuple(
                own.with_fields(**{name: value}) if at == place else own
                for at, own in enumerate(steps.read())
            )
        )

    if len(shop.machines) > 1:
        mirror(
            st.multiselect, f"Machines{of_step}", f"{key}:machines",
            [name for name in step.machines if name in shop.machine_names],
            lambda names: store("machines", tuple(names)),
            options=shop.machine_names, width=240, placeholder="Choose one or more",
        )  # fmt: skip
    duration_input(
        f"Run time{of_step}", Field(f"{key}:time", lambda: step.time, partial(store, "time")), shop, ""
    )
    duration_input(
        f"Set-up{of_step}", Field(f"{key}:setup", lambda: step.setup, partial(store, "setup")), shop, "0"
    )

    def remove() -> None:
        # A second click must not take the step that has moved up.
        if len(now := steps.read()) == len(drafts):
            steps.store((*now[:place], *now[place + 1 :]))

    def add() -> None:
        steps.store((*steps.read(), StepDraft())[:MOST_TYPED_STEPS])

    if not is_alone:
        st.button(f"Remove step {place + 1}", page_key(f"{key}:remove"), on_click=remove, type="tertiary")
    if place + 1 == len(drafts) < MOST_TYPED_STEPS:
        st.button(
            "Add a step", page_key(f"{key}:add"), on_click=once(add), icon=":material/add:", type="tertiary"
        )


def _from_a_file(basis: Basis, use: OrderUse) -> Callable[[], tuple[ShopJob, ...]]:
    uploader(
        "The new orders (xlsx, CSV), laid out like a job list", f"replan:{use}:file",
        lambda *file: basis.view.state.do(set_order_file, use, Upload(*file)),
    )  # fmt: skip
    added = added_orders(basis, use)
    if isinstance(added, InputError):
        show_refusal(basis, use, added)
    elif added:
        st.markdown(literal(f"{basis.drafts.files[use].name}: {orders_text(added.jobs)}."))
        show_notes(added.notes)

    def jobs() -> tuple[ShopJob, ...]:
        if added is None or isinstance(added, InputError):
            raise Unfinished("Upload a file that can be read, or type the order.")
        return added.jobs

    return jobs
