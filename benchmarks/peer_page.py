"""The dashboard's peer: a bare Streamlit page that solves nothing, and draws the jobs in the order given.

It uses the words that the benchmark waits for on the real pages.
"""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

file = st.sidebar.file_uploader("Jobs")
share = st.sidebar.slider("Job times", 50.0, 150.0, 100.0, 5.0)
listed = pd.read_csv(file, index_col=0).to_numpy() if file else np.arange(1.0, 11)[:, None]
times = listed * share / 100
ends = times.cumsum(axis=0)
lanes = np.indices(times.shape)[1]
heading = f"Best plan: {ends.max():.0f}."

st.subheader(heading)
bars = go.Bar(orientation="h", y=lanes.ravel(), base=(ends - times).ravel(), x=times.ravel())
st.plotly_chart(go.Figure(bars, {"annotations": [{"text": heading}]}), key="gantt")
st.caption("All methods have finished.")
