import streamlit as st

from hydrodash import show
from hydrodash.views import compare, series

if series.has_sample():
    top = st.container()
    compare.controls()
    with show.guarded():
        with top:
            result = compare.comparison()
            compare.verdict()
        compare.ranked_table(result)
        compare.model_choice(result)
        compare.details(result)
