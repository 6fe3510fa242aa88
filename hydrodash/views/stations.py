"""Take in several gauges, show them as one table, and open one of them."""

from dataclasses import replace
from typing import Any

import streamlit as st

from hydrostats import HydrostatsError
from hydrostats.analysis import Analysis
from hydrostats.analysis.gauges import region_wording
from hydrostats.analysis.gauges.gauge_files import holds_several
from hydrostats.analysis.gauges.network import Gauge, Network
from hydrostats.analysis.gauges.survey import Survey, has_region
from hydrostats.text import count

from .. import show, state
from ..uploads import File
from ..work import long_job

_MOST_ROWS, _TALL = 14, 470  # a longer table scrolls within this many pixels


def _with_files(network: Network, files: list[File], reader: dict[str, Any] | None = None) -> Network | None:
    try:
        with long_job("Reading the gauges.") as progress:
            return network.with_files(files, progress, reader)
    except HydrostatsError as error:
        state.tell(f"{error} Nothing was changed.")
        return None


def _among_own_gauges() -> Analysis:
    """With the visitor's record among their gauges. An example's are never mixed in."""
    analysis = state.current()
    source = analysis.source
    network = Network(tuple(gauge for gauge in analysis.network.gauges if not gauge.source.example))
    if source.example or network.find(source):
        return replace(analysis, network=network.updated(source))
    whole = holds_several(source) and _with_files(network, [(source.name, source.content)], source.options)
    if whole and whole.gauges:  # read anew as one of them, its column is no longer a guess
        return replace(analysis, source=(whole.find(source) or whole.gauges[0]).source, network=whole)
    return replace(analysis, network=network.with_source(source.record.name or source.name, source))


def _added(files: list[File]) -> Analysis | None:
    try:
        analysis = _among_own_gauges()
    except HydrostatsError as error:
        state.tell(str(error))
        return None
    network = _with_files(analysis.network, files) if files else analysis.network
    return None if network is None else replace(analysis, network=network)


def add_long_gauges(files: list[File]) -> None:
    """Keep the record, and extend it from the best of the gauges."""
    if analysis := _added(files):
        method = "move1" if analysis.settings.extend == "none" else analysis.settings.extend
        state.keep(analysis.changed(extend=method, long_gauge=None))


def add_gauges(files: list[File]) -> None:
    """Add to the visitor's region, or start one in place of an example."""
    if state.current().source.example:
        start_region(files)
    elif analysis := _added(files):
        state.keep(analysis)


def start_region(files: list[File]) -> bool:
    """Open the first of these gauges, with the others beside it. Returns whether there is one."""
    network = _with_files(Network(), files)
    if network and network.gauges:
        state.open_new(replace(Analysis.of(network.gauges[0].source), network=network))
    elif network:
        reasons = " ".join(f"{name}: {why}" for name, why in network.unread[:3])
        state.tell(f"No gauge could be read. {reasons} The record already loaded is unchanged.")
    return bool(network and network.gauges)


def offer_region() -> None:
    """Say so where the record's file holds other gauges, or others are loaded."""
    analysis = state.current()
    if has_region(analysis):
        text, label = f"This is one of {count(len(analysis.network.gauges), 'gauge')}.", "See them all"
    elif not analysis.source.example and holds_several(analysis.source):
        text, label = "This file seems to hold several gauges.", "Open them as a region"
    else:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(text, width="content")
        if st.button(label, type="tertiary", icon=":material/arrow_forward:"):
            if not has_region(analysis):
                add_gauges([])
            st.switch_page(state.page_file("region"), query_params=state.link_query())


def unread() -> None:
    show.cautions(f"{name} was not loaded. {why}" for name, why in state.current().network.unread)


def open_gauge(gauge: Gauge) -> None:
    if not gauge.is_read_from(state.current().source):
        state.open_new(Survey.of(state.current()).opened(gauge))


def _clicked(key: str) -> None:
    selection, gauges = st.session_state[key].selection, state.current().network.gauges
    rows = [*selection.rows, *(row for row, _ in selection.cells)]
    if rows and rows[0] < len(gauges):
        open_gauge(gauges[rows[0]])


def gauge_table(survey: Survey) -> None:
    table, analysis = region_wording.gauges_table(survey), state.current()
    key = f"gauge_table_{id(analysis.network)}"  # other gauges get a table with no selection
    here = analysis.network.find(analysis.source)
    with st.container(horizontal=True, vertical_alignment="center"):
        opened = f"{here.name} is open on the other pages. " if here else ""
        st.markdown(show.literal(f"{opened}Click a gauge to open it, or a heading to sort."), width="content")
        if here and st.button("See its frequency curve"):
            st.switch_page(state.page_file("fit"), query_params=state.link_query())
    show.grid(
        table,
        "gauges",
        key=key,
        on_select=lambda: _clicked(key),
        selection_mode="single-cell",
        height="content" if len(table) <= _MOST_ROWS else _TALL,
    )
