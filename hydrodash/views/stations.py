"""Several uploaded files as one table, a row a station."""

from dataclasses import replace
from typing import Any

import streamlit as st

import hydrostats as hs
from hydrostats.analysis import Settings
from hydrostats.analysis.flood_settings import for_other_stations
from hydrostats.stations import FLOW_UNITS
from hydrostats.text import number

from .. import show, state, widgets
from ..work import long_job
from .loading import load

_HEADINGS = {
    "file": "File",
    "series": "Series",
    "statistic": "Statistic",
    "value": "Value",
    "lower": "Lower limit",
    "upper": "Upper limit",
    "unit": "Unit",
    "n": "Values",
    "note": "Note",
}


def _settings() -> dict[str, Any]:
    """What the visitor has changed. A tail that is the file's own is left to each file."""
    analysis = state.current()
    usual = Settings(tail=analysis.source.record.tail or "low").to_dict()
    changed = {name: value for name, value in analysis.settings.to_dict().items() if value != usual[name]}
    if {"drought_threshold", "flood_threshold"} & set(changed) and analysis.record.unit in FLOW_UNITS:
        changed["unit"] = analysis.record.unit  # a threshold must mean the same flow at every station
    return for_other_stations(changed)


def _open(place: int) -> None:
    settings = _settings()
    if load(*st.session_state["files"][place]):
        state.keep(replace(state.current(), settings=replace(state.current().settings, **settings)))


def station_table() -> None:
    files = st.session_state.get("files")
    if not files:
        return
    settings, kept = _settings(), st.session_state.get("station_table")
    if kept is None or kept[0] is not files or kept[1] != settings:
        with long_job("Analysing the stations.") as progress:
            kept = st.session_state["station_table"] = (
                files,
                settings,
                hs.analyze_stations(files, progress=progress, **settings),
            )
    table = kept[2]
    with st.container(border=True):
        st.markdown(f"**{len(files)} stations**, each with the settings below and those on Fit.")
        shown = table.assign(note=table.reason + table.cautions)[list(_HEADINGS)].rename(columns=_HEADINGS)
        numbers = ["Value", "Lower limit", "Upper limit"]
        show.grid(shown.assign(**{name: shown[name].map(number) for name in numbers}))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            here = next((i for i, file in enumerate(files) if file[1] is state.current().source.content), 0)
            widgets.select(
                "Station to look at", "station", {i: name for i, (name, _) in enumerate(files)}, here, _open
            )
            show.download(table, "stations")
