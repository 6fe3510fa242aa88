"""The mixed distribution on Fit: its control, and each season's own fit."""

import streamlit as st

from hydrostats.analysis.calls import is_daily
from hydrostats.lowflow import MixedModel
from hydrostats.plots.lowflows import mixed_figure
from hydrostats.report import tables
from hydrostats.report.seasons import season_table

from .. import history, show, state, widgets


def season_control() -> None:
    analysis = state.current()
    s = analysis.settings
    if not is_daily(analysis.record) or (s.series, s.tail) != ("annual", "low"):
        return

    def apply(month: int | None) -> None:
        history.apply("Fit two seasons" if month else "Fit one distribution", {"second_season": month})

    months = {m: f"The second from {name}" for m, name in widgets.MONTH_LABELS.items()}
    widgets.setting("second_season", {None: "No"} | months, apply=apply)


def seasons_tab() -> None:
    analysis = state.current()
    model = analysis.model
    assert isinstance(model, MixedModel)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        figure = mixed_figure(model, analysis.settings.positions)
        show.chart(figure, "The frequency curves of the two seasons, and of the lower of the two")
        show.table(season_table(model, analysis.period), "two-seasons")
    with right:
        show.table(tables.parameter_table(model), "parameters")
