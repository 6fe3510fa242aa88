"""Several uploaded files as one table, a row a station."""

from dataclasses import replace
from typing import Any

import streamlit as st

import hydrostats as hs
from hydrostats.analysis import Settings
from hydrostats.text import number

from .. import show, state, widgets
from ..work import long_job
from .loading import load

_HEADINGS = {
    "file": "File", "station": "Station", "statistic": "Statistic", "value": "Value", "lower": "Lower limit",
    "upper": "Upper limit", "unit": "Unit", "n": "Years", "reason": "Problem", "cautions": "Cautions",
}  # fmt: skip


def _settings() -> dict[str, Any]:
    """What the visitor has changed. A tail that is the file's own is left to each file."""
    analysis = state.current()
    usual = Settings(tail=analysis.source.record.tail or "low").to_dict()
    return {name: value for name, value in analysis.settings.to_dict().items() if value != usual[name]}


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
        shown = table[list(_HEADINGS)].rename(columns=_HEADINGS)
        numbers = ["Value", "Lower limit", "Upper limit"]
        show.grid(
            shown.assign(**{name: shown[name].map(number) for name in numbers}),
            height=min(38 + 35 * len(files), 300),
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            here = next((i for i, file in enumerate(files) if file[1] is state.current().source.content), 0)
            widgets.select(
                "Station to look at", "station", {i: name for i, (name, _) in enumerate(files)}, here, _open
            )
            show.download(table, "stations")
