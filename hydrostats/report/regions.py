"""A region, and a record's long gauges, in sentences, tables and lines of Python."""

import numpy as np
import pandas as pd

from ..analysis.calls import arguments
from ..analysis.gauges.survey import RUNS, Row, Survey
from ..analysis.study import Study
from ..regional import GROWTH_FAMILIES
from ..regional.checks import verdict
from ..text import count, number, titled, unit_label
from . import snippets, wording

_SYMBOLS = dict(
    zip(("xi", "alpha", "mu", "sigma", "gamma", "zeta", "beta", "delta"), "ξαμσγζβδ", strict=True)
)
_NUMBERS = ["Value", "Lower limit", "Upper limit"]


def _said(row: Row) -> str:
    grave = [finding.text for finding in row.findings if finding.weight == "changes_answer"]
    return row.reason or " ".join(grave)


def gauges_table(survey: Survey) -> pd.DataFrame:
    """Each gauge by itself, in the order of the network, and then what could not be read."""
    rows = [
        {
            "Gauge": name,
            "Statistic": wording.design_name(row.sample, row.period) if row.sample else "",
            **dict(zip(_NUMBERS, (row.value, row.lower, row.upper), strict=True)),
            "Unit": unit_label(row.sample.unit) if row.sample else "",
            "Years": round(len(row.sample.values) / row.sample.rate) if row.sample else 0,
            "Area (km²)": area,
            "Findings": _said(row),
        }
        for (name, row), area in zip(survey.rows().items(), survey.places.area, strict=True)
    ]
    blank = {"Statistic": "", "Unit": "", "Years": 0}
    rows += [blank | {"Gauge": name, "Findings": why} for name, why in survey.analysis.network.unread]
    table = pd.DataFrame(rows)
    return table.drop(columns=[name for name in ("Unit", "Area (km²)") if not table[name].any()])


def headline(survey: Survey) -> tuple[str, str, str, str]:
    """The growth factor, its bounds, what it means, and its basis."""
    region, row = survey.region, survey.band.loc[survey.period]
    sample = next(iter(region.samples.values()))
    years = int(region.sites.n.sum() + region.sites.dry.sum())
    return (
        f"Regional {wording.design_name(sample, survey.period)} = {number(row.growth)} × a gauge's mean",
        f"({100 * survey.settings.level:g}% bounds {number(row.lower)} to {number(row.upper)})",
        f"The region is {verdict(region.heterogeneity.H1)}: H₁ = {region.heterogeneity.H1:z.1f}.",
        f"{GROWTH_FAMILIES[region.family].label} growth curve by L-moments, from "
        f"{count(len(region.sites), 'gauge')} and {count(years, 'year')} in all. The mean is that of a "
        f"gauge's {sample.label}.",
    )


def values_table(survey: Survey) -> pd.DataFrame:
    """Each pooled gauge's regional value beside its own."""
    design, rows = survey.design, survey.rows()
    own = np.array([(row.value, row.lower, row.upper) for row in map(rows.__getitem__, design.index)])
    return pd.DataFrame(
        {
            "Gauge": design.index,
            "Regional value": design.value.to_numpy(),
            "Lower bound": design.lower.to_numpy(),
            "Upper bound": design.upper.to_numpy(),
            "Own value": own[:, 0],
            "Own lower limit": own[:, 1],
            "Own upper limit": own[:, 2],
            "Unit": [unit_label(survey.samples[name].unit) for name in design.index],
        }
    )


def growth_table(survey: Survey) -> pd.DataFrame:
    growth = survey.growth
    names = {"growth": "Growth factor", "lower": "Lower bound", "upper": "Upper bound"}
    periods = {"Return period (years)": [wording.years(period) for period in growth.index]}
    return pd.DataFrame(periods | {heading: growth[name].to_numpy() for name, heading in names.items()})


def moments_table(survey: Survey) -> pd.DataFrame:
    region, sites = survey.region, survey.region.sites
    names = {"n": "Years with flow", "dry": "Dry years", "mean": "Mean", "t": "L-CV", "t3": "L-skewness"}
    columns = {heading: sites[name].to_numpy() for name, heading in (names | {"t4": "L-kurtosis"}).items()}
    odd = ["yes" * (name in region.discordant) for name in sites.index]
    return pd.DataFrame(
        {"Gauge": sites.index, **columns, "D": region.discordancy.to_numpy(), "Discordant": odd}
    )


def heterogeneity_table(survey: Survey) -> pd.DataFrame:
    h = survey.region.heterogeneity
    return pd.DataFrame(
        {
            "Measure": ["H₁", "H₂", "H₃"],
            "Scatter of": ["L-CV", "L-CV and L-skewness", "L-skewness and L-kurtosis"],
            "Value": h.to_numpy(),
            "Verdict": [verdict(value).capitalize() for value in h],
        }
    )


def goodness_table(survey: Survey) -> pd.DataFrame:
    table = survey.region.goodness
    return pd.DataFrame(
        {
            "Growth curve": [GROWTH_FAMILIES[name].label for name in table.index],
            "L-kurtosis": table.tau4.to_numpy(),
            "Z": table.Z.to_numpy(),
            "Verdict": np.where(table.accepted, "Accepted", "Rejected"),
        }
    )


def method(survey: Survey) -> str:
    region = survey.region
    r = "none" if region.correlation is None else f"{region.correlation:.2f}"
    params = ", ".join(
        f"{_SYMBOLS.get(name, name)} = {number(value, 4)}" for name, value in region.params.items()
    )
    return (
        f"Hosking and Wallis's index-flow method. The growth curve has {params}. H and Z come from {RUNS} "
        f"simulated regions. The bounds come from {RUNS} more, as mixed as this one and with its correlation "
        f"between gauges ({r}). They take the years as independent."
    )


def ranking_table(analysis: Study) -> pd.DataFrame:
    ranked = analysis.index_ranking
    return pd.DataFrame(
        {
            "Long gauge": ranked.index,
            "Correlation": ranked.correlation.to_numpy(float),
            "Common years": ranked.common.fillna(0).to_numpy(int),
            "Further years": ranked.further.fillna(0).to_numpy(int),
            titled("worth by MOVE.1", "years"): ranked.effective_length.fillna(0).round().to_numpy(int),
            "Note": ranked.reason.to_numpy(),
        }
    )


def snippet(survey: Survey) -> str:
    lines, s = ["import hydrostats as hs", "", "gauges = {}"], survey.settings
    for name in survey.region.sites.index:
        one = Study(survey.analysis.network[name].source, survey.measured[name])
        options = snippets.named_settings(one, "record", "sample")
        lines += [
            snippets.reading(one.source),
            f"gauges[{name!r}] = hs.analyze({arguments('record', **options)}).sample",
        ]
    options = {"family": s.growth_family} if s.growth_family else {}
    return "\n".join(
        [
            *lines,
            f"region = hs.region({arguments('gauges', **options, runs=RUNS, seed=s.seed)})",
            f"table = region.design_table({survey.period:g}, level={s.level!r})",
            "print(region.discordancy, region.heterogeneity, region.goodness, table, sep='\\n')",
        ]
    )
