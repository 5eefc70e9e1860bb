"""A chart's zoom, kept while better plans replace the one drawn."""

import zlib
from pathlib import Path

import streamlit as st

from msched.charts.style import Figure

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")


def with_kept_zoom(figure: Figure, view: object) -> Figure:
    """The zoom along the time axis stays until `view` changes. The page must call `keep_zoom` too."""
    figure.layout.meta = {"view": str(zlib.crc32(repr(view).encode())), "range": figure.layout.xaxis.range}
    return figure


def keep_zoom() -> None:
    st.components.v2.component("msched_kept_zoom", js=_SCRIPT)(key="kept_zoom")
