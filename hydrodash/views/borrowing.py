"""Extend the record from a long gauge, or move it to an ungauged site."""

import streamlit as st

from hydrostats import HydrostatsError
from hydrostats.analysis import extension, transfer
from hydrostats.plots.record import sample_figure
from hydrostats.plots.regional import relation_figure
from hydrostats.regional import EXTENSIONS
from hydrostats.report import regions

from .. import show, state, widgets
from ..uploads import uploader
from .stations import add_long_gauges, unread

TITLE = "Extend or transfer"
_PLOTS, _MOST_ROWS = 3, 5  # relations and long gauges in view at once


def opens_itself(tabs: str) -> None:
    """Open this tab when a remedy has asked for extension, since the visitor must load or check a gauge."""
    wanted = state.current().settings.extend != "none"
    if wanted and st.session_state.get("about_extending") is False:
        st.session_state[tabs] = TITLE
    st.session_state["about_extending"] = wanted


def borrowing_tab() -> None:
    left, right = st.columns([1, 2], gap="medium")
    with left:
        _extension_controls()
        _transfer_controls()
    with right:
        unread()
        if state.current().other_gauges:
            _long_gauges()
        else:
            st.info(
                "A long gauge nearby, whose flows rise and fall with this one's, can estimate the years that "
                "this record lacks. Upload one or several: they are ranked by their correlation with it."
            )


def _extension_controls() -> None:
    analysis = state.current()
    uploader("Long gauges nearby", "long_gauges", add_long_gauges, accept_multiple_files=True)
    widgets.setting("extend", {"none": "None"} | EXTENSIONS, control=widgets.buttons)
    if analysis.settings.extend != "none" and len(names := analysis.index_ranking.index) > 1:
        options = {None: "The best correlated"} | {name: name for name in names}
        widgets.setting("long_gauge", options)


def _transfer_controls() -> None:
    analysis = state.current()
    with st.expander(
        "Transfer to an ungauged site", bool(analysis.settings.site_area or analysis.settings.gauge_area)
    ):
        known = transfer.gauge_area(analysis)
        widgets.setting("gauge_area", placeholder=f"{known:g}" if known else "Needed")
        widgets.setting("site_area", placeholder="No transfer")
        widgets.setting("area_exponent", step=0.05)


def _long_gauges() -> None:
    analysis = state.current()
    table = regions.ranking_table(analysis)
    show.grid(
        table if table.Note.any() else table.drop(columns="Note"),
        "long-gauges",
        height="content" if len(table) <= _MOST_ROWS else 200,
    )
    ranked = analysis.index_ranking
    related = ranked.index[ranked.correlation.notna()].tolist()
    if len(related) > _PLOTS:
        first = list(dict.fromkeys([analysis.index_gauge or related[0], *related]))[:_PLOTS]
        chosen, choose = widgets.kept("relations", None)
        shown = [name for name in chosen or first if name in related] or related[:_PLOTS]
        widgets.several("Relations to plot", "relations", {name: name for name in related}, shown, choose)
        related = shown
    if related:
        st.caption("Dots are the common years. Triangles are the years that each gauge would estimate.")
    for start in range(0, len(related), _PLOTS):
        names = related[start : start + _PLOTS]
        for place, name in zip(st.columns(min(len(related), _PLOTS)), names, strict=False):
            with place:
                _relation(name, ranked.correlation[name])
    if analysis.sample.estimated:
        show.chart(sample_figure(analysis.sample, 260), "Measured and estimated years")


def _relation(name: str, correlation: float) -> None:
    st.caption(show.literal(f"{name}: r = {correlation:.2f}"))
    try:
        study = state.current()
        figure = relation_figure(
            *extension.relation(study.unextended.sample, study.index_samples[name], study.settings), name
        )
    except HydrostatsError as error:
        show.problem(str(error))
    else:
        show.chart(figure, "This gauge against a long one", key=f"relation_{name}")
