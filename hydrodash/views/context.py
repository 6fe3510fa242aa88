"""The line at the top of every page that says what is being analysed."""

from html import escape

import streamlit as st

from hydrostats.analysis import wording
from hydrostats.text import shorten

from .. import show, state


def context_line() -> None:
    analysis = state.current()
    record, sample = analysis.source.record, analysis.attempt(lambda a: a.sample)
    name = (analysis.attempt(lambda a: a.record) or record).name  # a transfer renames it
    parts = {
        "Example" if analysis.source.example else "Record": f"{shorten(name, 70)}, {wording.span(record)}",
        "Series": "none yet" if sample is None else wording.series_line(analysis),
        "Tail": analysis.settings.tail if sample is None else sample.tail,
    }
    if st.session_state["page"] == "Joint":  # its pairs are chosen on the page, and may be other series
        del parts["Series"], parts["Tail"]
    spans = "".join(f"<span><b>{name}</b> {escape(text)}</span>" for name, text in parts.items())
    # One container, so that a passing message does not shift, and so redraw, the page below it.
    with st.container():
        st.html(f'<div class="context">{spans}</div>')
        if "problem" in st.session_state:
            show.problem(st.session_state.pop("problem"))
