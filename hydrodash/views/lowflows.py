"""The Low flows page: a tab for each index of a daily record."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import streamlit as st

from hydrostats.analysis import permits
from hydrostats.analysis.calls import is_daily
from hydrostats.analysis.checks import findings_of
from hydrostats.analysis.low_flows import LowFlows
from hydrostats.analysis.permits import permit_flows
from hydrostats.fitting.bootstrap import Progress
from hydrostats.lowflow.seasons import DAYS, DaySeason
from hydrostats.plots import lowflows as plots
from hydrostats.plots.record import flow_duration_figure, hydrograph_figure
from hydrostats.report import indices, permit_tables
from hydrostats.report.section import Part
from hydrostats.text import count, titled

from .. import history, show, state, widgets
from ..work import long_job
from .series import has_sample

_YEARS_DRAWN = 2


def page() -> None:
    record = state.current().record
    sections: dict[str, Callable[[], object]] = {
        "Permit flows": _permits,
        "Monthly and seasonal 7Q10": _seasons,
        "Flow duration": _duration,
        "Base flow": _base_flow,
        "Recession": _recession,
        "Seasonality": _seasonality,
        "Storage": _storage,
        "Drought index": _drought_index,
    }
    if not is_daily(record):
        monthly = record.step == "monthly"
        st.info(
            f"This page needs daily flows, and this record is {record.step}."
            + " Only the two results below can be had from months." * monthly
        )
        st.page_link(state.page_file("data"), label="Load a daily record on the Data page")
        if not monthly:
            return
        sections = {name: sections[name] for name in ("Flow duration", "Drought index")}
    widgets.tabs("lowflows_tabs", sections)


def _flows() -> LowFlows:
    return LowFlows(state.current())


def _answer(work: Callable[[], Part]) -> Part | None:
    """Show the answer, or why there is none. The controls stay, since they may be the way out."""
    with st.container(), show.guarded():
        part = work()
        show.answer(part.answer, part.meaning, small=part.basis)
        return part
    return None


def _with_progress(work: Callable[[LowFlows, Progress], Part], flows: LowFlows) -> Part:
    with long_job("Working out the limits.") as progress:
        return work(flows, progress)


def _close(part: Part) -> None:
    show.notes(part.notes)
    with st.expander("Python"):
        show.python(part.script(state.current()))


def _permits() -> None:
    flows = _flows()
    if flows.analysis.attempt(lambda a: a.sample) is None:
        has_sample()  # which offers a seasonal gauge its season
    if not (part := _answer(lambda: _with_progress(permit_tables.permits, flows))):
        return
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show.table(part.table, "permit-flows", 3)
    with right:
        figure = plots.permit_figure(
            permit_flows(flows.analysis), flows.record.unit, flows.analysis.settings.level
        )
        show.chart(figure, "The permit flows, with their limits")
    found = flows.analysis.attempt(findings_of) or ()
    if grave := sum(finding.weight == "changes_answer" for finding in found):
        label = f"The 7Q10 comes with {count(grave, 'caution')}. See Fit before you rely on it."
        st.page_link(
            state.page_file("fit"), label=label, icon=":material/warning:", query_params=state.link_query()
        )
    _close(part)


def _season_controls(name: str, season: DaySeason, label: str) -> None:
    first, last = season
    widgets.select(
        f"{label} from",
        f"{name}_from",
        DAYS,
        first,
        lambda day: history.change(**{name: day + last}),
        width=200,
    )
    widgets.select(
        "To", f"{name}_to", DAYS, last, lambda day: history.change(**{name: first + day}), width=200
    )


def _seasons() -> None:
    flows = _flows()
    part = _answer(lambda: _with_progress(permit_tables.seasons, flows))
    left, right = st.columns([3, 2], gap="medium")
    with left, st.container(horizontal=True):
        _season_controls("permit_season", flows.permit_season, "Season")
    if not part:
        return
    table = permits.seasonal_flows(flows)
    lines = {table.index[0]: table.value.iloc[0], "Annual": flows.analysis.attempt(lambda a: a.value)}
    with left:
        figure = plots.monthly_figure(table[1:], lines, flows.record.unit, flows.analysis.settings.level)
        show.chart(figure, "Each month's 7Q10, with its limits")
    with right:
        show.table(part.table, "seasonal-7q10", 3)
    _close(part)


def _duration() -> None:
    flows = _flows()
    if not (part := _answer(lambda: indices.duration(flows))):
        return
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show.chart(flow_duration_figure(flows.duration), "Flow-duration curve")
        show.download(flows.duration.curve.reset_index(), "flow-duration-curve", "Download the curve")
    with right:
        show.table(part.table, "indices")
    _close(part)


def _years_drawn(flows: LowFlows, marked: pd.Index | pd.Series, key: str) -> tuple[int, int]:
    """A slider, which starts at the latest years that hold the most of the `marked` days."""
    first, last = flows.record.values.index[[0, -1]].year
    latest = last - _YEARS_DRAWN + 1
    if latest <= first:
        return first, last
    starts = np.arange(first - 1970, last - 1968).astype("datetime64[Y]")
    held = np.diff(np.searchsorted(marked.to_numpy(), starts)).clip(max=365)
    best = latest - int(np.convolve(held, np.ones(_YEARS_DRAWN), "valid")[::-1].argmax())
    year = st.slider("Two years from", first, latest, best, key=f"about_{key}_{first}_{last}")
    return year, year + _YEARS_DRAWN - 1


def _base_flow() -> None:
    flows = _flows()
    if not (part := _answer(lambda: indices.base_flow(flows))):
        return
    base = flows.base_flow
    left, right = st.columns([7, 3], gap="medium")
    with left:
        plot, years = st.container(), _years_drawn(flows, base.values.dropna().index, "base_flow")
    with plot:
        figure = hydrograph_figure(flows.record, base_flow=base.values, years=years, log=True)
        show.chart(figure, "Flow and base flow")
    with right:
        show.table(part.table, "base-flow-index", 3)
        daily = base.values.rename(titled("base flow", base.unit)).rename_axis("Date").reset_index()
        show.download(daily, "base-flow", "Download the daily base flow")
    _close(part)


def _recession() -> None:
    flows = _flows()
    part = _answer(lambda: indices.recession(flows))
    left, right = st.columns([3, 2], gap="medium")
    with right, st.container(horizontal=True):
        widgets.setting("recession_days", placeholder="7")
        widgets.setting("recession_percent", step=5)
    if not part:
        return
    found, (master, choose) = flows.recession, widgets.kept("master_curve", False)
    with left:
        if master:
            show.chart(plots.master_curve_figure(found), "Each day's flow against that of the day before")
        else:
            plot, years = st.container(), _years_drawn(flows, found.segments.start, "recession")
            with plot:
                show.chart(
                    plots.segments_figure(flows.record, found, years), "The segments on the hydrograph"
                )
    with right:
        widgets.toggle("Draw the master curve", "master_curve", master, choose)
        show.table(part.table, None, 3)
        with st.container(horizontal=True):
            show.download(part.table, "recession")
            show.download(indices.segment_table(flows), "recession-segments", "Download the segments")
    _close(part)


def _seasonality() -> None:
    flows = _flows()
    part = _answer(lambda: indices.seasonality(flows))
    left, right = st.columns(2, gap="medium")
    with right, st.container(horizontal=True):
        _season_controls("ratio_season", flows.ratio_season, "Season of the ratio")
        widgets.setting("seasonality_percent", step=5)
    if not part:
        return
    with left:
        show.chart(plots.seasonality_figure(flows.seasonality), "The low-flow days round the year")
    with right:
        show.table(part.table, "seasonality", 3)
    _close(part)


def _storage() -> None:
    flows = _flows()
    part = _answer(lambda: indices.storage(flows))
    left, right = st.columns([3, 2], gap="medium")
    with right:
        widgets.setting("draft", placeholder="Half the mean flow")
    if not part:
        return
    with left:
        show.chart(plots.storage_figure(flows.storage, flows.storage_curve), "Storage against yield")
    with right:
        show.table(part.table, "storage-yield", 3)
    _close(part)


def _drought_index() -> None:
    flows = _flows()
    part = _answer(lambda: indices.drought_index(flows))
    first, last = flows.record.values.index[[0, -1]].year
    with st.container(horizontal=True, gap="medium"):
        widgets.setting("index_months", width=200)
        widgets.setting("index_method", indices.INDEX_METHODS, control=widgets.buttons)
        if last > first:
            start, end = state.current().settings.index_reference or (first, last)
            period = min(max(start, first), last), max(min(end, last), first)
            change = widgets.bound("index_reference", period, lambda new: history.change(index_reference=new))
            st.slider("Reference period", first, last, period, width=420, **change)
    if not part:
        return
    index = flows.index
    show.chart(plots.index_figure(index), "The standardised streamflow index, month by month")
    if len(part.table):
        show.table(part.table, None, 3)
    with st.container(horizontal=True):
        show.download(part.table, "worst-droughts")
        show.download(index.values.reset_index(), "standardised-index", "Download the index")
    _close(part)
