"""How the file was read, beside its raw lines, with each guess open to change."""

from functools import partial
from typing import Any

import streamlit as st

from hydrostats import AmbiguousFileError, HydrostatsError
from hydrostats.analysis import Analysis, tables
from hydrostats.stations import Choice
from hydrostats.stations.layout.stacked_series import shown_series
from hydrostats.text import count

from .. import show, state, widgets
from .loading import Refusal


def _reread(options: dict[str, Any]) -> None:
    analysis = state.current()
    try:
        source = analysis.source.reread(options)
    except AmbiguousFileError as error:
        st.session_state["about_refusal"] = Refusal(
            analysis.source.name, analysis.source.content, options, False, error
        )
        return
    except HydrostatsError as error:
        state.tell(f"The file cannot be read that way, so the last reading stands. {error}")
        return
    before, after = analysis.source.record, source.record
    settings = analysis.settings
    if after.unit != before.unit:
        settings = settings.changed(unit=None)
    if after.tail not in (None, before.tail):
        settings = settings.changed(tail=after.tail)
    if after.step != before.step:
        settings = settings.changed(series="annual")
    state.open_new(Analysis(source, settings, analysis.second))


def _override(option: str, value: Any) -> None:
    options = state.current().source.options
    # Another sheet or file has other columns, so what was settled for this one no longer holds.
    if option in ("sheet", "member"):
        options = {"member": options["member"]} if "member" in options else {}
    _reread(options | {option: value})


def _control(choice: Choice) -> None:
    apply = partial(_override, choice.option)
    label, key = show.literal(choice.label), f"read_{choice.option}"
    options = {option: tables.shown_choice(option) for option in choice.alternatives}
    if choice.option == "tail":
        options = {tail: widgets.TAIL_LABELS[str(tail)] for tail in options}
    elif choice.option == "select":
        options = {series: shown_series(str(series)) for series in options}
    if isinstance(choice.value, tuple):
        widgets.several(
            label, key, options, choice.value, apply, accept_new_options=True, placeholder="None; type one"
        )
    else:
        widgets.select(label, key, options, choice.value, apply)


def reading_tab() -> None:
    source = state.current().source
    record, reading = source.record, source.record.reading
    if reading is None:
        return
    left, right = st.columns(2)
    with left:
        columns = st.columns(3)
        for place, choice in enumerate(reading.choices.values()):
            with columns[place % 3]:
                _control(choice)
        if source.options and not source.example:
            st.button("Back to the reader's own guesses", on_click=_reread, args=({},))
        show.table(tables.reading_table(record).tail(3))
    with right:
        st.caption("The first lines of the file")
        lines = "\n".join(line[:300] for line in reading.lines)
        st.code(lines, language=None, line_numbers=True, height=320)
        skipped = reading.skipped_rows
        listed = ", ".join(map(str, skipped[:12])) + (" and more" if len(skipped) > 12 else "")
        show.notes(
            [f"{count(len(skipped), 'line')} held no data: {listed}." if skipped else "", *record.notes]
        )
