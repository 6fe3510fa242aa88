"""One model: its controls, its answer, and the ways of looking at it."""

from typing import Any

import streamlit as st

import hydrostats as hs
from hydrostats.distributions import FAMILIES
from hydrostats.fitting.estimators.engine import methods_of
from hydrostats.fitting.limits.intervals import INTERVALS
from hydrostats.fitting.periods import PLOTTING_POSITIONS
from hydrostats.floods import METHOD as BULLETIN
from hydrostats.floods import FloodModel
from hydrostats.plots import frequency as plots
from hydrostats.report import snippets, tables, wording
from hydrostats.text import titled

from .. import show, state, widgets
from ..work import long_job
from . import borrowing, floods
from .answer import Answer
from .two_seasons import season_control, seasons_tab
from .worksheet import worksheet_tab
from .years import years_tab

_LEVELS = (0.68, 0.8, 0.9, 0.95, 0.99)


def _log_scale() -> tuple[bool, widgets.Apply]:
    sample = state.current().sample
    chosen, change = widgets.kept(f"log_{sample.tail}", None)
    usual = bool(plots.suits_logs(sample)) or state.current().method == BULLETIN
    return usual if chosen is None else chosen, change


def controls() -> None:
    analysis = state.current()
    s = analysis.settings
    columns = st.columns([4, 3, 3, 2], vertical_alignment="bottom")
    with columns[0]:
        widgets.setting("family", widgets.FAMILY_LABELS, analysis.family)
    with columns[1]:
        special = [BULLETIN] if analysis.suits_bulletin else []
        widgets.setting(
            "method",
            widgets.method_labels((*methods_of(FAMILIES[analysis.family]), *special, analysis.method)),
            analysis.method,
        )
    with columns[2]:
        widgets.return_period(analysis.period)
    with columns[3], st.popover("Options", width="stretch"):
        left, right = st.columns(2, width=560)
        with left:
            widgets.setting("level", {level: f"{100 * level:g}%" for level in sorted({*_LEVELS, s.level})})
            widgets.setting(
                "interval",
                {name: label.capitalize() for name, label in INTERVALS.items()},
                analysis.interval,
                disabled=analysis.method == BULLETIN,
            )
            widgets.setting("replicates", placeholder="Automatic")
            widgets.setting("seed")
        with right:
            widgets.setting("censored_below")
            widgets.setting("floor")
            season_control()
            widgets.setting("positions", {name: name.capitalize() for name in PLOTTING_POSITIONS})
            widgets.toggle("Log scale", "fit_log", *_log_scale())


def details(answer: Answer) -> None:
    analysis = state.current()
    sections = {"Frequency curve": lambda: _curve(answer)}
    flood = analysis.model if isinstance(analysis.model, FloodModel) else None
    if flood:
        sections["Peaks and thresholds"] = lambda: floods.peaks_tab(flood)
        sections["Parameters and years"] = lambda: floods.details_tab(flood)
    if analysis.sample.dated:
        sections["Years and trend"] = years_tab
    if analysis.settings.second_season:
        sections["Two seasons"] = seasons_tab
    if analysis.model.distribution is not None and not flood:
        sections |= {
            "Density and CDF": _density,
            "Q-Q and P-P": _agreement,
            "Parameters and fit": _parameters,
        }
    sections["Return period of a flow"] = _return_period
    if analysis.sample.days and not flood:
        sections["n-day flows"] = _durations
    if analysis.sample.tail == "low":
        sections["GEV worksheet"] = worksheet_tab
    sections[borrowing.TITLE] = borrowing.borrowing_tab
    borrowing.opens_itself("fit_tabs")
    sections["Python"] = lambda: show.python(snippets.for_fit(analysis))
    # The paper's own settings open on its worksheet.
    s = analysis.settings
    paper = (s.family, s.method, s.interval) == (
        "gev_min",
        "mom",
        "asymptotic",
    ) and "GEV worksheet" in sections
    widgets.tabs("fit_tabs", sections, "GEV worksheet" if paper else None)


def _models() -> dict[str, hs.Model]:
    model = state.current().model
    return {wording.model_name(model, with_method=False): model}


def _curve(answer: Answer) -> None:
    analysis = state.current()
    sample, (left, right) = analysis.sample, st.columns([3, 2])
    options: dict[str, Any] = {
        "period": analysis.period,
        "formula": analysis.settings.positions,
        "log": _log_scale()[0],
    }
    with left:
        place = st.empty()
    if answer.pending:
        with place:
            show.chart(
                plots.frequency_figure(sample, _models(), **options), "Frequency curve and observed values"
            )
    if not answer.finish():
        return
    design = analysis.design
    with place:
        figure = plots.frequency_figure(sample, _models(), band=design.band, **options)
        show.chart(figure, "Frequency curve with its limits and the observed values")
    with right:
        show.table(tables.design_table(design.table, sample.unit), "design-values")
        show.notes(wording.table_notes(analysis))


def _density() -> None:
    sample = state.current().sample
    left, right = st.columns(2)
    with left:
        show.chart(plots.density_figure(sample, _models()), "Histogram with the fitted density")
    with right:
        show.chart(plots.cdf_figure(sample, _models()), "Observed and fitted CDF")


def _agreement() -> None:
    model, formula = state.current().model, state.current().settings.positions
    left, right = st.columns(2)
    with left:
        st.caption("Q-Q: points off the line at the ends show a misfit in the tails.")
        show.chart(plots.qq_figure(model, formula), "Q-Q plot")
    with right:
        st.caption("P-P: points off the line show a misfit in the middle.")
        show.chart(plots.pp_figure(model, formula), "P-P plot")


def _parameters() -> None:
    analysis = state.current()
    model, family = analysis.model, FAMILIES[analysis.model.family]
    left, right = st.columns([2, 3])
    with right:
        show.table(tables.goodness_table(model.goodness(), model.method == "mle"), "measures-of-fit")
    with left:
        show.table(tables.parameter_table(model), "parameters")
        show.notes([wording.definition(family), family.note])
        with long_job("Testing the fit."), st.spinner("Testing the fit."):
            tests = analysis.p_values(model)
        if tests:
            st.markdown("**{}** {}".format(*wording.fit_verdict(tests)))


def _return_period() -> None:
    analysis = state.current()
    model, sample = analysis.model, analysis.sample
    low = sample.tail == "low"
    worst = float(sample.values.min() if low else sample.values.max())
    label = show.literal(f"What is the return period of this value? {titled(sample.label, sample.unit)}")
    value = st.number_input(
        label,
        value=float(f"{worst:.4g}"),
        format="%g",
        width=520,
        help="It starts at the most severe value on record.",
    )
    words, findings = wording.rarity(model, value)
    show.answer(*words)
    show.cautions(finding.text for finding in findings)


def _durations() -> None:
    analysis = state.current()
    table, unit = analysis.durations, analysis.sample.unit
    show.cautions(table.attrs["warnings"])
    left, right = st.columns(2)
    with left:
        show.chart(plots.durations_figure(table, unit), "n-day flows against return period")
    with right:
        show.table(
            tables.by_period_table(table, "Days", [str(days) for days in table.index], unit),
            "n-day-flows",
            3,
        )
        st.caption("Each row is the same family and estimator, fitted to its own series.")
