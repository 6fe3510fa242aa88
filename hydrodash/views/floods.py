"""Bulletin 17C on Fit: the peaks through time, what the analyst adds to them, and the fit's details."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from hydrostats import Analysis, HydrostatsError
from hydrostats.analysis.flood_rows import interval_rows, threshold_rows
from hydrostats.analysis.settings import RULES
from hydrostats.floods import METHOD, as_peaks, suggested_thresholds
from hydrostats.floods.rows import check_intervals, check_thresholds
from hydrostats.report import frequency, wording
from hydrostats.text import titled

from .. import history, show, state

_SKEWS = {"weighted": "Weighted", "station": "Station's alone", "regional": "Region's alone"}
_THRESHOLD_HELP = (
    "In these years, any flood above the threshold would have been noted, so a year with no peak was below "
    "it. A blank threshold says that nothing is known. A later row overrides an earlier one."
)
_FLOOD_HELP = (
    "Give a known flow in both columns, or bounds on it. Leave one blank for “less than” or “greater than”. "
    "A row replaces that year's peak. The rows from the file's codes come back if they are deleted: leave "
    "such a year out under Years and trend."
)


def peaks_tab() -> None:
    show.figure_of(frequency.fit(state.current()), "peaks", height=270)
    inputs()


def details_tab() -> None:
    section, (left, right) = frequency.fit(state.current()), st.columns([2, 3])
    with left:
        show.table_of(section, "Bulletin 17C")
    with right:
        show.table_of(section, "Years of Bulletin 17C", scrolls=True)


def inputs_after_refusal() -> None:
    """What was entered may be why there is no model, so it must stay within reach."""
    analysis = state.current()
    if analysis.method == METHOD and analysis.attempt(lambda a: as_peaks(a.sample)) is not None:
        inputs()


def inputs() -> None:
    """One form, since a half-typed row, or a skew without its error, would give no model."""
    analysis = state.current()
    s, unit = analysis.settings, analysis.sample.unit
    coded = as_peaks(analysis.sample, s.keep_regulated)
    peaks = coded.with_intervals(check_intervals(s.intervals))
    suggested = suggested_thresholds(peaks)
    ranges = suggested if s.thresholds is None else check_thresholds(s.thresholds)
    # New values make new widgets, which forget what was typed in the old ones.
    key = f"flood_{hash((s.key('floods'), peaks.intervals, ranges))}"

    with st.form(key, border=False, enter_to_submit=False):
        left, middle, right = st.columns([6, 7, 6], gap="medium")
        with left:
            st.markdown("**Historical floods and intervals**", help=_FLOOD_HELP)
            flows = [titled("at least", unit), titled("at most", unit)]
            rows = sorted([*peaks.intervals, *((year, None, None) for year in peaks.unmeasured)])
            floods = _editor(f"{key}_floods", rows, ["Water year"], flows)
            floods = floods[floods[flows].notna().any(axis=1) | ~floods["Water year"].isin(coded.unmeasured)]
        with middle:
            st.markdown("**Perception thresholds**", help=_THRESHOLD_HELP)
            flows = [titled("threshold", unit), "Upper end"]
            thresholds = _editor(f"{key}_thresholds", ranges, ["First year", "Last year"], flows)
        with right:
            chosen = _options(key, analysis)
        with st.container(horizontal=True, vertical_alignment="center"):
            submitted = st.form_submit_button("Apply", type="primary")
            if headline := analysis.attempt(wording.headline):  # the answer has scrolled out of sight
                st.caption(show.literal("Now: {} ({})".format(*headline)))
    if not submitted:
        return
    try:
        in_file = set(interval_rows(coded.intervals))
        chosen["intervals"] = tuple(row for row in interval_rows(floods) if row not in in_file)
        if (edited := threshold_rows(thresholds)) != threshold_rows(ranges):
            chosen["thresholds"] = edited
        _ = analysis.changed(**chosen).limits
    except HydrostatsError as error:
        show.problem(f"{error} Nothing was changed.")
    else:
        history.apply("Change the Bulletin 17C inputs", chosen)
        st.rerun()


def _editor(key: str, rows: Sequence[Any], years: list[str], flows: list[str]) -> pd.DataFrame:
    """An open end is a blank cell, and a row left wholly blank is dropped."""
    table = pd.DataFrame(list(rows), columns=[*years, *flows], dtype=float).replace(
        float("inf"), float("nan")
    )
    columns = {name: st.column_config.NumberColumn(format="%d", step=1) for name in years}
    columns |= {name: st.column_config.NumberColumn(format="%.6g", min_value=0) for name in flows}
    edited = st.data_editor(
        table, key=key, num_rows="dynamic", hide_index=True, column_config=columns, placeholder=""
    )
    return edited.dropna(how="all")


def _options(key: str, analysis: Analysis) -> dict[str, Any]:
    s = analysis.settings

    def number(name: str, blank: str, label: str = "") -> Any:
        rule = RULES[name]
        box: dict[str, Any] = {
            "format": "%g",
            "placeholder": blank,
            "help": rule.help,
            "key": f"{key}_{name}",
        }
        least, most = map(float, rule.values.allowed)
        return st.number_input(label or rule.label, least, most, getattr(s, name), **box)

    chosen, (left, right) = {}, st.columns(2)
    with left:
        chosen["regional_skew"] = number("regional_skew", "None")
        option = st.selectbox(
            "Skew to use",
            list(_SKEWS),
            list(_SKEWS).index(s.skew_option or "weighted"),
            _SKEWS.__getitem__,
            key=f"{key}_option",
        )
        chosen["skew_option"] = None if option == "weighted" else option
    with right:
        chosen["regional_skew_mse"] = number("regional_skew_mse", "None", "Its MSE")
        chosen["low_outlier_threshold"] = number("low_outlier_threshold", "By test")
    if analysis.sample.peak_codes is not None:
        label = RULES["keep_regulated"].label
        chosen["keep_regulated"] = st.checkbox(label, s.keep_regulated, key=f"{key}_regulated")
    return chosen
