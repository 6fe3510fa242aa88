"""Extend the record from a long gauge, or move it to an ungauged site."""

import streamlit as st

from hydrostats import HydrostatsError
from hydrostats.analysis.gauges import borrowing, region_wording
from hydrostats.plots.record import sample_figure
from hydrostats.plots.regional import relation_figure
from hydrostats.regional import EXTENSIONS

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
        if borrowing.other_gauges(state.current()):
            _long_gauges()
        else:
            st.info(
                "A long gauge nearby, whose flows rise and fall with this one's, can estimate the years that "
                "this record lacks. Upload one or several: they are ranked by their correlation with it."
            )


def _extension_controls() -> None:
    analysis = state.current()
    uploader("Long gauges nearby", "long_gauges", add_long_gauges, accept_multiple_files=True)
    widgets.buttons(
        "Extension",
        "extend",
        {"none": "None"} | EXTENSIONS,
        help=(
            "MOVE.1 estimates every year that the long gauge has. MOVE.3, from Bulletin 17C, adds only as "
            "many years as the long gauge is worth."
        ),
    )
    if len(names := borrowing.ranking(analysis).index) > 1:
        options = {None: "The best correlated"} | {name: name for name in names}
        widgets.select("From", "long_gauge", options)


def _transfer_controls() -> None:
    analysis = state.current()
    with st.expander("Transfer to an ungauged site", analysis.settings.site_area is not None):
        known = borrowing.gauge_area(analysis)
        widgets.optional_number("Area at the gauge (km²)", "gauge_area", f"{known:g}" if known else "Needed")
        widgets.optional_number(
            "Area at the site (km²)",
            "site_area",
            "No transfer",
            help="Best from 0.5 to 1.5 times the gauge's.",
        )
        widgets.number(
            "Exponent",
            "area_exponent",
            0.1,
            2.0,
            step=0.05,
            help="Flows scale as the ratio of areas to this power.",
        )


def _long_gauges() -> None:
    analysis = state.current()
    table = region_wording.ranking_table(analysis)
    show.grid(
        table if table.Note.any() else table.drop(columns="Note"),
        "long-gauges",
        height="content" if len(table) <= _MOST_ROWS else 200,
    )
    ranked = borrowing.ranking(analysis)
    related = ranked.index[ranked.correlation.notna()].tolist()
    if len(related) > _PLOTS:
        first = list(dict.fromkeys([borrowing.long_gauge(analysis), *related]))[:_PLOTS]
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
        figure = relation_figure(*borrowing.relation(state.current(), name), name)
    except HydrostatsError as error:
        show.problem(str(error))
    else:
        show.chart(figure, "This gauge against a long one", key=f"relation_{name}")
