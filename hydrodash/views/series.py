"""The controls that turn a record into a sample."""

import streamlit as st

from hydrostats import HydrostatsError, NoCompleteYearError
from hydrostats.analysis import Analysis
from hydrostats.analysis.calls import is_daily, series_offered
from hydrostats.analysis.settings import VARIABLES
from hydrostats.stations import FLOW_UNITS
from hydrostats.text import MONTHS, titled, unit_label

from .. import history, show, state, widgets
from .findings import findings

_SERIES = {
    "annual": "Annual extremes",
    "month": "One month of each year",
    "mean": "Annual means",
    "droughts": "Drought events",
    "floods": "Flood events",
}
_WINDOWS = {
    "within": "All its days (USGS)",
    "trailing": "Its last day (fasstr, xhydro)",
    "centered": "Its middle day (lfstat)",
    "leading": "Its first day (DFLOW)",
}
_POOLINGS = {
    "inter_event": "Inter-event",
    "moving_average": "10-day moving average",
    "sequent_peak": "Sequent peak",
    "none": "None",
}


def series_controls() -> None:
    analysis = state.current()
    record, s = analysis.source.record, analysis.settings
    offered = series_offered(record)
    series = s.series if s.series in offered else "annual"
    left, right = st.columns(2)
    with left:
        if series in VARIABLES:
            names = {name: name.replace("_", " ").capitalize() for name in VARIABLES[series]}
            widgets.select("Variable", "variable", names, help="The property of each event that is fitted.")
        else:
            widgets.buttons(
                "Tail", "tail", widgets.TAIL_LABELS, help="Which end is severe: low values or high ones."
            )
    with right:
        if len(offered) > 1:
            widgets.select("Series", "series", {name: _SERIES[name] for name in offered})
        elif record.step == "undated":
            widgets.optional_number(
                "Values a year",
                "rate",
                "1",
                help="For peaks over a threshold: the number of values over the number of years.",
            )
    if series in VARIABLES:
        event_controls(series)
    elif len(offered) > 1:
        _period_controls(analysis, series)
    if len(offered) > 1 or record.unit in FLOW_UNITS:
        with st.popover("More series options", width="stretch"):
            _more(analysis, series)


def _period_controls(analysis: Analysis, series: str) -> None:
    s = analysis.settings
    left, right = st.columns(2)
    with left:
        if series == "month":
            widgets.select("Month", "month", widgets.MONTH_LABELS)
        elif series == "annual" and is_daily(analysis.source.record):
            widgets.number(
                "Days averaged", "days", 1, 365, s.n_days, help="The n of the n-day flow: 7 gives the 7Q10."
            )
    with right:
        if series == "month":
            widgets.select("Statistic", "statistic", {"mean": "Mean flow", "total": "Total volume"})
        else:
            widgets.select(
                "Year starts in",
                "year_start",
                widgets.MONTH_LABELS,
                analysis.pinned_settings.first_month,
                disabled=series == "annual" and bool(s.season),
                help="Choose a month far from the season of the extremes. A year is named for its end.",
            )


def event_controls(kind: str, stacked: bool = False) -> None:
    analysis = state.current()
    unit = analysis.source.record.unit if analysis.settings.unit is None else analysis.settings.unit
    left, right = (st.container(), st.container()) if stacked else st.columns(2)
    threshold = show.literal(titled("threshold", unit))
    if kind == "droughts":
        with left:
            widgets.optional_number(
                threshold,
                "drought_threshold",
                "Q95",
                help="A drought is a run of days at or below this flow.",
            )
        with right:
            widgets.select(
                "Pooling",
                "pooling",
                _POOLINGS,
                help="How droughts that follow one another closely are joined.",
            )
        return
    with left:
        widgets.select(
            "Floods", "floods", {"annual": "Largest of each year", "threshold": "All over a threshold"}
        )
    if analysis.settings.floods == "threshold":
        with right:
            widgets.optional_number(
                threshold,
                "flood_threshold",
                "2.5 floods a year",
            )


def _more(analysis: Analysis, series: str) -> None:
    record, s = analysis.source.record, analysis.settings
    if record.unit in FLOW_UNITS:
        widgets.select(
            "Show flows in", "unit", {unit: unit_label(unit) for unit in FLOW_UNITS}, s.unit or record.unit
        )
    if record.step in ("annual", "undated"):
        return
    if series == "droughts":
        widgets.number("Shortest drought (days)", "min_days", 1, 365)
        return
    if series == "floods" and s.floods == "threshold":
        widgets.number("Days between peaks", "separation", 1, 90, help="Closer peaks count as one flood.")
        return
    widgets.optional_number(
        "Missing days allowed",
        "max_missing_days",
        "Automatic",
        help="A year with more is left out. Automatic allows none, unless that loses too much of the record.",
    )
    widgets.select(
        "Defaults",
        "convention",
        {"adaptive": "USGS rule, unless it misreads this record", "usgs": "USGS rule and independent years"},
    )
    if series == "floods":
        widgets.select(
            "Year starts in", "year_start", widgets.MONTH_LABELS, analysis.pinned_settings.year_start or 10
        )
    if series == "annual" and is_daily(record):
        widgets.select("A window belongs to the year of", "window", _WINDOWS)
    if series in ("annual", "floods"):
        _season(s.season)


def _season(season: tuple[int, int] | None) -> None:
    widgets.toggle(
        "Use one season only",
        "seasonal",
        bool(season),
        lambda on: state.change(season=(5, 10) if on else None),
    )
    if season:
        first, last = season
        widgets.select(
            "From", "season_from", widgets.MONTH_LABELS, first, lambda new: state.change(season=(new, last))
        )
        widgets.select(
            "To", "season_to", widgets.MONTH_LABELS, last, lambda new: state.change(season=(first, new))
        )


def has_sample(link: bool = True) -> bool:
    """Whether the settings give a sample. If not, say why, and offer the way out."""
    try:
        _ = state.current().sample
    except HydrostatsError as error:
        show.problem(str(error))
        if isinstance(error, NoCompleteYearError) and error.season:
            months = " to ".join(MONTHS[month - 1] for month in error.season)
            st.button(
                f"Use the season {months}",
                type="primary",
                on_click=state.change,
                kwargs={"season": error.season},
            )
        if history.latest():
            findings(())  # its Undo button
        if link:
            st.page_link(state.page_file("data"), label="Change the series on the Data page")
        return False
    return True
