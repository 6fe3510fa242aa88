import streamlit as st

from hydrodash.views import fit, series

if series.has_sample():
    top = st.container()
    fit.controls()
    with top:
        answered = fit.answer()
    if answered:
        fit.details()
