"""What the visitor reads the page on."""

import streamlit as st


def on_phone() -> bool:
    return "Mobi" in st.context.headers.get("User-Agent", "")


def room_for_toolbar() -> None:
    """On a touch screen a grid's toolbar is always shown, over whatever is above the grid."""
    if on_phone():
        st.space("small")
