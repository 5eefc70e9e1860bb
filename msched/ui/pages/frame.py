"""What every page has around it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from msched.problems import families
from msched.ui.elements.device import on_phone
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import enter_page
from msched.ui.inputs.keeping import keep_work
from msched.ui.server.memory import keep_uploads_in_memory
from msched.ui.server.private_errors import without_users_text
from msched.ui.visitor.visitor_state import Address, visitor_state

# For a Material icon here, the browser would call Google's font server.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path fill="#2B83BA" d="M1 2h8v3H1zm6 9h8v3H7z"/>'
    '<path fill="#E69F00" d="M4 6.5h8v3H4z"/></svg>'
)


def page_file(slug: str) -> str:
    return f"pages/{slug}.py"


@contextmanager
def frame(page: str, title: str, open_menu: bool = False) -> Iterator[Any]:
    """Gives the place beside the title."""
    keep_uploads_in_memory()
    st.set_page_config(f"{title} · msched", _ICON, "wide", initial_sidebar_state=350)
    enter_page(page)
    with (
        st.sidebar.container()
        if open_menu
        else st.sidebar.popover("Pages", icon=":material/menu:", width="stretch", key=f"menu:{page}")
    ):
        st.page_link("app.py", label="Home", icon=":material/home:")
        for family in families().values():
            st.page_link(
                page_file(family.slug), label=family.description.title, icon=":material/view_timeline:"
            )
        st.page_link(page_file("experiments"), label="Experiments", icon=":material/science:")
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.title(title, anchor=False)
    if on_phone() and not open_menu:
        st.caption("The settings and the other pages are behind » at the top left.")
    visitor, warnings = visitor_state(), st.container()
    if visitor.storage.first_address is None:
        visitor.storage.first_address = Address(page, st.query_params.to_dict())
    with without_users_text():
        yield heading
        for text in (*visitor.notices, *keep_work(visitor, page)):
            warnings.warning(literal(text))
