"""A file's first rows, with a choice of role over each column."""

from functools import partial

import streamlit as st

from msched.exports.text_fit import one_line
from msched.files.meaning.reading import Preview, ShownColumn
from msched.files.roles import IGNORE, ROLES, roles_for
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror, remembered
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands.lists import answer, change_upload

_WIDTH, _CHARACTERS = 140, 17


def role_pickers(state: PageState, tables: list[Preview]) -> None:
    table, shape = _shown_table(state, tables), state.family.columns
    roles = roles_for(shape)

    def give_role(column: ShownColumn, role: str) -> None:
        state.do(change_upload, lambda upload: upload.with_role(table, column, role))

    with st.container(horizontal=True, wrap=False, gap="xsmall", key="role_pickers"):
        for place, column in enumerate(table.columns):
            with st.container(width=_WIDTH, gap="xsmall"):
                if table.use != "changeovers":
                    mirror(
                        st.selectbox, literal(f"Role of {column.title}"), f"role:{table.no_column}:{place}",
                        column.role if column.role in roles else IGNORE, partial(give_role, column),
                        options=roles, format_func=lambda role: ROLES[role].label, label_visibility="collapsed",
                    )  # fmt: skip
                st.markdown(f"**{literal(one_line(column.title, _CHARACTERS))}**", help=_whole(column.title))
                st.text("\n".join(one_line(cell, _CHARACTERS) or "\xa0" for cell in column.cells))
    if len(table.machine_order) > 1 and shape.uses("route"):
        titles = {column.key: column.title for column in table.columns}
        mirror(
            st.multiselect, "Machines, in the order of the line", "machine_order", table.machine_order,
            state.action(answer, "machine_column"), options=list(titles), format_func=titles.get,
        )  # fmt: skip


def _shown_table(state: PageState, tables: list[Preview]) -> Preview:
    if len(tables) == 1:
        return tables[0]
    by_key = {table.no_column: table for table in tables}
    shown = remembered(
        st.segmented_control, "Table", "shown_table", state.sidebar.table, tables[0].no_column,
        options=list(by_key), required=True, label_visibility="collapsed",
        format_func=lambda key: literal(by_key[key].name + ("" if by_key[key].use else " (not read)")),
    )  # fmt: skip
    return by_key[shown]


def _whole(title: str) -> str | None:
    return literal(title) if len(title) > _CHARACTERS else None
