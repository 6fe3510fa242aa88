"""Raynal-Villaseñor's worksheet on the GEV for minima."""

import pandas as pd
import streamlit as st

import hydrostats as hs
from hydrostats.plots import frequency as plots
from hydrostats.report import tables, wording

from .. import show, state


def worksheet_tab() -> None:
    analysis = state.current()
    sample, level = analysis.sample, analysis.settings.level
    band, periods = analysis.design.band.index, analysis.design.table.index
    sheet = analysis.cached(
        "worksheet", ("record", "sample", "limits"), lambda: hs.gev_minima_worksheet(sample, periods, level)
    )
    model = sheet.model
    st.caption(
        "The GEV for minima by moments, step by step, after Raynal-Villaseñor. It ignores the distribution "
        "chosen above."
    )
    show.cautions(
        text for text in (*model.warnings, *sheet.table.attrs["warnings"]) if text not in analysis.cautions
    )
    first, second, third = st.columns([2, 2, 5])
    with first:
        st.markdown("**1. Sample statistics**")
        show.table(tables.summary_table(sheet.summary, sample.unit).iloc[:7])
    with second:
        st.markdown("**2. Moment estimates**")
        gammas = pd.DataFrame({"Parameter": [f"Γ(1 + {r}β)" for r in ("", 2, 3)], "Estimate": sheet.gammas})
        show.table(pd.concat([tables.parameter_table(model), gammas]), digits=5)
        st.caption("β gives the model the sample's skew; α and ω then match its deviation and mean.")
    with third:
        st.markdown("**3. Design values**")
        show.table(tables.design_table(sheet.table, sample.unit), "gev-worksheet")
        st.caption(f"Limits: {sheet.table.attrs['method']}.")
    st.markdown("**4. Beside its rivals, all by moments**")
    show.table(tables.comparison_table(sheet.rivals, ["sef", "mard"]), "gev-rivals")

    own = {wording.model_name(model, with_method=False): model}
    limits = model.design_table(band, level, interval="asymptotic")
    figures = {
        "Histogram and density": plots.density_figure(sample, own),
        "Frequency curves of the four models": plots.frequency_figure(
            sample, wording.leaders(sheet.rivals), small=True
        ),
        "Design values and limits": plots.frequency_figure(sample, own, band=limits, small=True),
    }
    for column, (title, figure) in zip(st.columns(3), figures.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            show.chart(figure, title)
