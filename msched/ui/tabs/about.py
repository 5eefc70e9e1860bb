"""How it works."""

import streamlit as st

from msched.reports.labels import method_label
from msched.reports.sentences import CALENDAR_NOTE
from msched.ui.visitor.view import View


def _bullets(title: str, lines: list[str]) -> None:
    st.markdown(f"#### {title}\n" + "\n".join(f"- {line}" for line in lines), anchors=False)


def about_tab(view: View) -> None:
    family = view.state.family
    description = family.description
    with st.container(width=820):
        st.write(description.situation)
        _bullets("The rules", list(description.rules))
        _bullets("What the model leaves out", [*description.left_out, f"With a calendar: {CALENDAR_NOTE}"])
        _bullets(
            "The methods",
            [
                f"**{method_label(view.problem, method.name)}** (`{method.name}`). {method.about}"
                for method in family.methods
            ],
        )
        st.write(
            "*Proven optimal* means that no plan under these rules is better. Otherwise the page says how far "
            "from optimal a plan can be at most. Every plan passes a separate check of the rules before it is shown."
        )
        if family.paper:
            st.markdown(f"#### The paper\n{family.paper.citation}", anchors=False)
            _bullets("Where our reading differs from its text", list(family.paper.readings))
