"""The record, the sample drawn from it, and what can be said of both before any fit."""

import pandas as pd
import streamlit as st

import hydrostats as hs
from hydrostats.findings import texts
from hydrostats.plots import record as plots
from hydrostats.report import frequency, records, snippets, tables, wording
from hydrostats.text import count, number, titled

from .. import show, state, widgets
from .answer import Answer
from .findings import findings
from .reading import reading_tab
from .years import years_tab


def welcome() -> None:
    st.html(
        '<div class="welcome"><h1>Hydrostats</h1><span>Design low flows and floods from a river gauge’s '
        "record, with honest limits.</span></div>"
    )


def overview() -> None:
    analysis = state.current()
    record, sample = analysis.record, analysis.attempt(lambda a: a.sample)
    figure = records.overview(analysis)
    if record.step in ("annual", "undated") or (sample and sample.estimated):
        if sample is not None:
            show.chart(figure.draw(), figure.caption)
        return
    plot = st.container()
    first, last = record.values.index[[0, -1]].year
    with st.container(horizontal=True, vertical_alignment="center"):
        log = st.toggle(
            "Log scale", (sample.tail if sample else "low") == "low" or analysis.settings.series == "droughts"
        )
        years = None
        if last > first:
            st.markdown("Zoom", width="content")
            years = st.slider(
                "Years shown", first, last, (first, last), key="about_years", label_visibility="collapsed"
            )
    with plot:
        show.chart(figure.draw(years=years, log=log), figure.caption)


def next_step(answer: Answer) -> None:
    analysis = state.current()
    found = analysis.findings if answer.finish() else ()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(show.literal(wording.next_step(analysis, found)), width="stretch")
        if st.button("See the frequency curve", type="primary"):
            st.switch_page(state.page_file("fit"), query_params=state.link_query())


def details() -> None:
    analysis = state.current()
    sections = {}
    if (sample := analysis.attempt(lambda a: a.sample)) is not None:
        sections["Summary"] = _summary
        # Not on the first tab, since a grid brings a megabyte of scripts that would hold up the first chart.
        sections["Values"] = lambda: show.table_of(
            records.values(analysis), "Sample", True, height=385, width=640
        )
        sections["Checks"] = _checks
        if analysis.shown_events:
            sections["Events"] = _events
        if sample.dated:
            sections["Years used"] = years_tab
    sections["How the file was read"] = reading_tab
    if sample is not None:
        if sample.dates is not None:
            sections["Season"] = _season
        sections["Python"] = lambda: show.python(snippets.for_sample(analysis))
    widgets.tabs("data_tabs", sections)


def _summary() -> None:
    analysis = state.current()
    sample = analysis.sample
    left, right = st.columns([1, 2], gap="medium")
    with left:
        show.table(tables.summary_table(hs.summarize(sample), sample.unit), "summary")
    with right:
        notes = texts(records.reading(analysis).findings)
        show.notes([wording.reading_line(analysis), analysis.source.credit, *notes])


def _checks() -> None:
    section = records.checks(state.current())
    show.notes(section.paragraphs)
    show.table_of(section, "Checks")


def _events() -> None:
    events = state.current().shown_events
    assert events is not None
    st.write(
        f"{count(len(events.table), events.kind)} in {events.years:.0f} years: {number(events.rate)} a year."
    )
    table = pd.DataFrame(
        {
            titled(name.replace("_", " "), events.units.get(name, "")): column.dt.strftime("%Y-%m-%d")
            if column.dtype.kind == "M"
            else column
            for name, column in events.table.items()
        }
    )
    show.grid(table, "events")
    show.notes(events.notes)


def _season() -> None:
    sample = state.current().sample
    timing = hs.extreme_timing(sample)
    if answer := state.current().attempt(frequency.answer):
        findings([f for f in answer.findings if f.kind == "year_boundary"], "findings", answer.outcome)
    show.chart(plots.timing_figure(timing, sample), "Number of extremes in each month")
