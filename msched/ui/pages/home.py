"""The home page."""

import functools

import streamlit as st

from msched.catalog.family import Family
from msched.catalog.methods import LISTED
from msched.charts.thumbnail import thumbnail
from msched.problems import families
from msched.studies.solving import solve
from msched.ui.elements.device import on_phone
from msched.ui.pages.frame import frame, page_file
from msched.ui.visitor.work_tracker import WorkTracker
from msched.ui.workspace.inputs import sample


@functools.cache
def _picture(problem: str, name: str, method: str = LISTED) -> str:
    return thumbnail(solve(sample(problem, name), method))


def _link_and_situation(family: Family) -> None:
    st.page_link(
        page_file(family.slug), label=f"**{family.description.title}**", icon=":material/arrow_forward:"
    )
    st.write(family.description.situation)


def home_page() -> None:
    with frame("home", "Which of these is your situation?", open_menu=True):
        st.write(
            "Pick one, upload your job list and move the sliders. You get the best plan beside your own order, "
            "and see what a shorter stop or a wider window would buy."
        )
        shop, *others = families().values()
        with st.container(
            border=True,
            horizontal=not on_phone(),
            width="stretch" if on_phone() else 797,
            vertical_alignment="center",
        ):
            st.image(_picture(shop.name, "week", "edd"), width="stretch" if on_phone() else 330)
            with st.container():
                _link_and_situation(shop)
        st.write("Or answer one question exactly, as a published paper asks it:")
        with st.container(horizontal=not on_phone()):
            for family in others:
                with st.container(border=True, width="stretch" if on_phone() else 255, height="stretch"):
                    st.image(_picture(family.name, family.default_sample), width="stretch")
                    _link_and_situation(family)
        st.caption(
            "Coloured bars are jobs and hatched ones are maintenance. Your browser keeps your work. "
            "The server holds it in memory while you are here, and never on its disk."
        )
        st.page_link(
            page_file("experiments"),
            label="How good are the methods? Rerun the papers' experiments",
            icon=":material/science:",
        )
        WorkTracker().close()
