"""The peer of the page benchmarks: one control and three small figures, with no analysis."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

x = np.linspace(0, st.number_input("Setting", value=1.0), 200)
for power in (1, 2, 3):
    st.plotly_chart(go.Figure(go.Scatter(x=x, y=x**power)))
