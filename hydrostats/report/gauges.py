"""What the report and the workbook say of a record's long gauges, and of a region."""

from collections.abc import Iterator

import pandas as pd
import plotly.graph_objects as go

from ..analysis import Study
from ..analysis.extension import relation
from ..analysis.gauges.survey import Survey, has_region
from ..errors import HydrostatsError
from ..plots import regional as plots
from ..plots.record import sample_figure
from . import regions
from .contents import HEADINGS

# A paragraph, a table with its name, or a figure with its caption.
Part = str | tuple[str, pd.DataFrame] | tuple[str, go.Figure]


def sections(analysis: Study, figures: bool = True) -> Iterator[tuple[str, list[Part]]]:
    if analysis.sample.estimated and analysis.settings.extend != "none":
        yield "Record extension", list(_extension(analysis, figures))
    if has_region(analysis):
        survey = Survey(analysis)
        yield "Gauges", list(_gauges(survey, figures))
        try:
            yield "Region", list(_region(survey, figures))
        except HydrostatsError as error:
            yield "Region", [f"Left out: {error}"]


def sheets(analysis: Study) -> dict[str, pd.DataFrame]:
    """Each table under its name, and the sentences on a sheet of their own."""
    parts = [(heading, part) for heading, parts in sections(analysis, figures=False) for part in parts]
    said = pd.DataFrame([pair for pair in parts if isinstance(pair[1], str)], columns=["Item", "Value"])
    tables = dict(part for _, part in parts if not isinstance(part, str))
    return ({"Other gauges": said} if len(said) else {}) | tables


def _extension(analysis: Study, figures: bool) -> Iterator[Part]:
    yield from (finding.text for finding in analysis.sample.findings if finding.kind == "extended")
    yield "Long gauges", regions.ranking_table(analysis)
    if figures and (name := analysis.index_gauge):
        yield (
            "The relation with the long gauge: common years as dots, and estimates as triangles.",
            plots.relation_figure(
                *relation(analysis.unextended.sample, analysis.index_samples[name], analysis.settings), name
            ),
        )
        yield "Measured and estimated years.", sample_figure(analysis.sample, 280)


def _gauges(survey: Survey, figures: bool) -> Iterator[Part]:
    table = regions.gauges_table(survey)
    yield (
        "Gauges",
        table.drop(columns="Findings") if figures else table,
    )  # a printed page has no room for them
    if figures:
        yield from (f"{row.Gauge}: {row.Findings}" for row in table.itertuples() if row.Findings)
    if figures and survey.years:
        yield "The years that each gauge covers.", plots.coverage_figure(survey.years, survey.chosen)
    if figures and len(survey.positions):
        yield "Where the gauges are.", plots.map_figure(survey.positions, survey.chosen)


def _region(survey: Survey, figures: bool) -> Iterator[Part]:
    region = survey.region
    yield "{} {}. {} {}".format(*regions.headline(survey))
    yield from (f"{HEADINGS[finding.weight]}: {finding.text}" for finding in survey.findings)
    if out := [name for name in survey.samples if name not in survey.chosen]:
        yield f"Left out by choice: {', '.join(out)}."
    if figures:
        yield "The growth curve and its bounds.", plots.growth_figure(region, survey.band, survey.period)
    yield "Growth curve", regions.growth_table(survey)
    yield "Regional values", regions.values_table(survey)
    if figures:
        yield "The L-moment ratio diagram.", plots.ratio_diagram(region)
    yield "L-moments", regions.moments_table(survey)
    yield "Heterogeneity", regions.heterogeneity_table(survey)
    yield "Regional fit", regions.goodness_table(survey)
    yield regions.method(survey)
