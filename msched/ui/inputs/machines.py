"""A shop's machines in three tables: their rules, their downtime and their changeovers."""

from typing import Any

import streamlit as st

from msched.files.machine_tables import MachineTables, Rows, changeover_rows, downtime_rows
from msched.files.meaning import machine_cells as cells
from msched.model.errors import InputError
from msched.problems.shop.problem import Shop
from msched.reports.present import now_text, services_under_way
from msched.ui.elements.displays import literal
from msched.ui.elements.edited_table import edit_table
from msched.ui.elements.widgets import lazy_expander
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands import machines
from msched.ui.workspace.inputs import Inputs

_HELP = {
    "How many": "Machines that are alike. Each can do the same steps, under the same rules.",
    "Service": "By running hours: an hour meter or tool life. By the clock: idle time counts too. Once: a single "
    "visit between 'Not before' and 'Done by'.",
    "Takes": "How long the service takes, such as 45 min.",
    "After at most": "The most time from one service to the next, such as 10 h.",
    "Run so far": "The time since the last service, when the plan starts.",
    "Or after steps": "The most steps from one service to the next.",
    "Steps so far": "The steps since the last service, when the plan starts.",
    "Not before": "Once: the earliest start. By the clock: the least time from one service to the next.",
    "Done by": "Once: when the service must be over.",
    "Own shifts": "Such as Mon-Fri 06:00-14:00; Sat 06:00-12:00. Empty for the shop's shifts.",
    "Work may pause": "Whether a step may be interrupted by a service or downtime.",
    "Set up for": "The family that it is set up for when the plan starts.",
}
_CHOICES = {"Service": [*cells.KINDS.values(), cells.NO_SERVICE], "Work may pause": [cells.YES, cells.NO]}


def machine_inputs(state: PageState, inputs: Inputs) -> None:
    shop, tables = machines.listed_shop(inputs), inputs.tuning.machines
    if shop is None:
        return
    if not (panel := lazy_expander("Machines: services, shifts, downtime and changeovers")).open:
        return
    with panel:
        st.caption(
            "For a 45 min service after at most 10 running hours, with 3 hours run so far, enter just that: "
            "By running hours, 45 min, 10 h, 3 h. More columns are on the right."
        )
        if shop.now:
            st.caption(literal(_present_text(shop)))
        edit_table(
            "rules", cells.RULE_HEADER, machines.shown_rules(shop, tables), state.action(machines.type_rules),
            dict(enumerate(map(_rule_column, cells.RULE_HEADER))), fixed_rows=True,
        )  # fmt: skip
        downtime, changeovers = st.columns(2)
        with downtime:
            _downtime(state, shop, tables)
        with changeovers:
            _changeovers(state, shop, tables)
        st.button(
            "Discard my changes to the machines",
            on_click=state.action(machines.discard_tables),
            disabled=tables == MachineTables(),
        )


def _present_text(shop: Shop) -> str:
    ends = {block.machine: block.end for block in services_under_way(shop)}
    return " ".join(
        [
            f"The counts so far and 'Set up for' hold at {now_text(shop)}, with the steps in progress counted in full.",
            *(f"{machine} is being serviced until {shop.moment_text(end)}." for machine, end in ends.items()),
        ]
    )


def _rule_column(title: str) -> Any:
    if title in _CHOICES:
        width = 150 if title == "Service" else None
        return st.column_config.SelectboxColumn(
            title, options=_CHOICES[title], help=_HELP[title], width=width
        )
    is_name = title == cells.RULE_HEADER[0]
    return st.column_config.TextColumn(title, help=_HELP.get(title), disabled=is_name, pinned=is_name)


def _downtime(state: PageState, shop: Shop, tables: MachineTables) -> None:
    written = "dates like 2027-01-05 14:30" if shop.calendar else "times from the start of the plan"
    st.caption(f"**Downtime**, as {written}")
    try:
        names = MachineTables(tables.rules)(shop).machine_names
    except InputError:  # The page names that fault.
        names = shop.machine_names
    typed = tables.downtime
    shown = downtime_rows(shop) if typed is None else typed
    columns = _machine_column(names, shown)
    edit_table("downtime", cells.DOWNTIME_HEADER, shown, state.action(machines.type_downtime), columns)


def _changeovers(state: PageState, shop: Shop, tables: MachineTables) -> None:
    st.caption("**Changeovers** between families, in place of the set-up")
    typed = tables.changeovers
    shown = changeover_rows(shop) if typed is None else typed
    columns = _machine_column([cells.ALL_MACHINES, *shop.machine_names], shown)
    used = (job.family_of(step) for job in shop.jobs for step in job.steps)
    families = sorted({family for family in (*used, *(cell for row in shown for cell in row[1:3])) if family})
    columns |= {
        place: st.column_config.SelectboxColumn(cells.CHANGEOVER_HEADER[place], options=families)
        for place in (1, 2)
    }
    edit_table(
        "changeovers", cells.CHANGEOVER_HEADER, shown, state.action(machines.type_changeovers), columns
    )


def _machine_column(names: list[str], rows: Rows) -> dict[int, Any]:
    options = list(dict.fromkeys([*names, *(row[0] for row in rows if row[0])]))
    return {0: st.column_config.SelectboxColumn("Machine", options=options)}
