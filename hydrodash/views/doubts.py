"""The reader's doubts, one question at a time, with a picture of each answer."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from hydrostats import Analysis, Record
from hydrostats.analysis import questions
from hydrostats.plots.choices import choice_figure
from hydrostats.stations import Doubt
from hydrostats.stations.preview import first_rows
from hydrostats.stations.record import MarkedLine

from .. import history, show, state

_MOST_PICTURED = 3
_LINE_WIDTH, _POINTER_WIDTH = 44, 640
_RAW = "font-size:.75rem;line-height:1.35;margin:0;overflow:hidden;white-space:pre;tab-size:2"


def question() -> None:
    analysis = state.current()
    doubts = analysis.source.record.doubts
    if not doubts:
        return
    doubt = doubts[0]
    with st.container(border=True, key="question", gap="xsmall"):
        more = f" (1 of {len(doubts)} questions)" if len(doubts) > 1 else ""
        st.markdown(f":material/help: **{show.literal(doubt.text)}**{more}")
        pictured = doubt.choices[:_MOST_PICTURED]
        for place, column in enumerate(st.columns(max(len(pictured), 2))[: len(pictured)]):
            with column, st.container(gap="xsmall"):
                _choice(analysis, doubt, place)
        with st.container(horizontal=True, vertical_alignment="center"):
            _other_answers(analysis, doubt)


def _answer(doubt: Doubt, choice: str | None) -> None:
    if choice:
        remedy = questions.answer(doubt, choice.strip())
        history.apply(remedy.label, remedy.settings)


def _choice(analysis: Analysis, doubt: Doubt, place: int) -> None:
    choice = doubt.choices[place]
    record = _read_as(analysis, doubt, choice)
    label = questions.choice_label(doubt, choice)
    st.button(
        show.literal(label + " (assumed)" * (place == 0)),
        key=f"answer_{place}",
        on_click=_answer,
        args=(doubt, choice),
        disabled=record is None,
        width="stretch",
    )
    if record is None:
        st.caption("The file cannot be read this way.")
        return
    figure = choice_figure(record, choice if doubt.option == "tail" else None)
    st.plotly_chart(figure, config={"staticPlot": True}, key=f"pictured_{place}", alt=f"The values: {label}")
    if record.reading and record.reading.excerpt:
        st.html(f'<pre style="{_RAW}">{_marked(record.reading.excerpt)}</pre>')


def _read_as(analysis: Analysis, doubt: Doubt, choice: str) -> Record | None:
    source = analysis.source
    if doubt.option == "tail" or choice == doubt.choices[0]:
        return source.record

    def read() -> Record | None:
        return analysis.attempt(lambda _: source.reread(source.options | {doubt.option: choice}).record)

    return analysis.cached(("read as", doubt.option, choice), (), read)


def _marked(lines: tuple[MarkedLine, ...]) -> str:
    """The lines as HTML, each moved along so far that its first chosen cell is in view."""
    shown = []
    for number, text, spans in lines:
        at = max(spans[0][1] - _LINE_WIDTH, 0) if spans else 0
        parts = [f"{number:>4}  " + "…" * bool(at)]
        for start, end in spans:
            parts += [escape(text[at:start]), f"<mark>{escape(text[start:end])}</mark>"]
            at = end
        shown.append("".join([*parts, escape(text[at:])]))
    return "\n".join(shown)


def _other_answers(analysis: Analysis, doubt: Doubt) -> None:
    key = f"about_answer_{doubt.option}"
    box: dict[str, Any] = {"key": key, "label_visibility": "collapsed", "width": 320}
    box["on_change"] = lambda: _answer(doubt, st.session_state[key])
    if doubt.option == "start":
        st.text_input("First date", placeholder="Or type it, as 1990-10-01", **box)
    elif rest := doubt.choices[_MOST_PICTURED:]:
        labelled = partial(questions.choice_label, doubt)
        st.selectbox(
            "Other choices", rest, None, labelled, placeholder=f"Other choices ({len(rest):,})", **box
        )
    source = analysis.source
    with st.popover("None of these: point at the columns", key="pointing", on_change="rerun") as menu:
        if menu.open:
            choices = source.record.reading.choices if source.record.reading else {}
            where: dict[str, Any] = {
                name: choices[name].value for name in ("member", "sheet") if name in choices
            }
            read = {name: choices[name].value for name in ("time_column", "column") if name in choices}
            pointer(source.content, source.options | where | read, partial(_pointed, where))


def _pointed(where: dict[str, Any], columns: dict[str, Any]) -> None:
    st.session_state["pointing"] = False
    history.apply("Choice of columns", {"reader": where | columns})


def pointer(content: bytes, options: dict[str, Any], apply: Callable[[dict[str, Any]], object]) -> bool:
    """Show the table's first rows, and ask which columns hold time and values. False if there is no table."""
    rows = first_rows(content, options)
    if rows is None:
        return False
    st.dataframe(rows, hide_index=True, width=_POINTER_WIDTH, row_height=24)
    names = list(rows.columns)
    times = [name for name in str(options.get("time_column", "")).split(" + ") if name in names]
    values = names.index(options["column"]) if options.get("column") in names else len(names) - 1

    def chosen() -> None:
        times, values = st.session_state["about_times"], st.session_state["about_values"]
        apply({"time_column": times or "none", "column": values})

    with st.form("pointer", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect("The date, or its parts", names, times, key="about_times", placeholder="No dates")
        st.selectbox("The values", names, values, key="about_values")
        st.form_submit_button("Read these columns", on_click=chosen)
    return True
