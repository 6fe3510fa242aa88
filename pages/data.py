import streamlit as st

from hydrodash import show
from hydrodash.views import data, loading, series, stations

loading.follow_example()
with st.container():
    loading.refusal()
    stations.station_table()
controls, plot = st.columns([1, 2], gap="medium")
with controls:
    loading.load_controls()
    series.series_controls()
with plot, show.guarded():
    data.overview()
    if series.has_sample(link=False):
        data.next_step()
with show.guarded():
    data.details()
