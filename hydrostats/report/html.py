"""One HTML file that holds its own scripts and styles, so that it opens offline."""

from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files

import plotly.graph_objects as go
import plotly.io as pio
from plotly.offline import get_plotlyjs

from ..analysis import Pairing, Study, comparing
from ..analysis.checks import findings_of
from ..analysis.joint.findings import joint_findings
from ..analysis.low_flows import LowFlows
from ..errors import HydrostatsError
from ..findings import texts
from ..floods import FloodModel
from ..joint import isoline_meaning
from ..plots.floods import peaks_figure
from ..plots.frequency import density_figure, frequency_figure, qq_figure
from ..plots.isolines import isoline_figure
from ..plots.record import hydrograph_figure, sample_figure
from ..stations.options import without_keywords
from . import bulletin, contents, gauges, snippets, tables, wording
from .files import html_table
from .isolines import design_event_table, joint_basis
from .low_flow_figures import FIGURES
from .low_flows import PARTS

_WIDTH = 690  # pixels, which fit both A4 and Letter
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src "
    "data: blob:"
)


def html_report(
    analysis: Study, *, comparison: bool = True, joint: bool = False, low_flows: bool = False
) -> bytes:
    title = escape(f"Frequency analysis: {analysis.record.name}")
    parts = [*_result(analysis), *_data(analysis)]
    for wanted, heading, section in (
        (comparison, "Other models", _comparison),
        (low_flows, "Low flows", _low_flows),
        (joint, "Joint analysis", _joint),
    ):
        if wanted:
            try:
                parts += [f"<h2>{heading}</h2>", *section(analysis)]
            except HydrostatsError as error:
                parts += [f"<h2>{heading}</h2>", _paragraph(f"Left out: {error}")]
    parts += [*_gauges(analysis), *_appendix(analysis)]
    style = (files(__package__) / "report.css").read_text(encoding="utf-8")
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<title>{title}</title><style>{style}</style><script>{get_plotlyjs()}</script></head>"
        f"<body><h1>{title}</h1>{''.join(parts)}</body></html>"
    ).encode()


def _result(analysis: Study) -> Iterator[str]:
    model, sample, design = analysis.model, analysis.sample, analysis.design
    value, limits = wording.headline(analysis)
    yield (
        f'<p class="answer"><strong>{escape(value)}</strong> {escape(limits and f"({limits})")}<br>'
        f"{escape(wording.meaning(analysis))}<br>{escape(wording.basis(analysis))} "
        f"{escape(wording.independence(analysis))}</p>"
    )
    yield "<h2>Cautions</h2>"
    grave = [finding for finding in findings_of(analysis) if finding.weight == "changes_answer"]
    stated = [contents.stated(analysis, finding) for finding in grave]
    yield _list(stated, "cautions") or _paragraph("The fit and the checks of the sample raised none.")
    yield _list(f"Note: {contents.stated(analysis, f)}" for f in findings_of(analysis) if f not in grave)
    yield "<h2>Design values</h2>"
    models, formula = {wording.model_name(model, False): model}, analysis.settings.positions
    curve = frequency_figure(sample, models, band=design.band, period=design.period, formula=formula)
    yield _figure(curve, "The fitted frequency curve, its limits and the observed values.")
    yield html_table(tables.design_table(design.table, sample.unit))
    yield "<h2>Fit</h2>"
    if isinstance(model, FloodModel):
        yield html_table(bulletin.summary_table(model))
        yield _figure(peaks_figure(model), "The peaks through time, with thresholds and censored years.")
        if len(history := bulletin.history_table(model)):
            yield html_table(history)
        return
    yield html_table(tables.parameter_table(model))
    if model.distribution is not None:
        yield _figure(density_figure(sample, models, 270), "Histogram and fitted density.")
        yield _figure(qq_figure(model, formula), "Observed values against fitted quantiles.", 270)
        yield html_table(tables.goodness_table(model.goodness(), model.method == "mle"))


def _data(analysis: Study) -> Iterator[str]:
    record, sample = analysis.record, analysis.sample
    yield "<h2>Data and settings</h2>"
    yield html_table(contents.facts(analysis))
    if record.step in ("annual", "undated"):
        yield _figure(sample_figure(sample, 280), "The sample.")
    else:
        plot = hydrograph_figure(
            record, sample, events=analysis.shown_events, log=sample.tail == "low", height=280
        )
        yield _figure(plot, "The record, with its gaps and the values drawn from it.")
    yield "<h2>How the file was read</h2>"
    yield html_table(tables.reading_table(record)) + _list(
        map(without_keywords, contents.data_notes(analysis))
    )
    yield "<h2>Years left out</h2>"
    yield html_table(tables.excluded_table(sample)) if sample.excluded else _paragraph("None.")
    yield "<h2>Checks</h2>"
    yield html_table(tables.checks_table(analysis))


def _comparison(analysis: Study) -> Iterator[str]:
    comparison = analysis.comparison()
    table = tables.comparison_table(comparison, list(dict.fromkeys([comparison.by, "weight", "ad"])))
    yield _paragraph(comparison.verdict)
    yield _list(texts(comparing.about_ranking(analysis, comparison)), "cautions")
    yield html_table(table.drop(columns="Note"))
    noted = table[table.Note != ""]
    yield _list(f"{name}: {note}" for name, note in zip(noted.Distribution, noted.Note, strict=True))
    curves = frequency_figure(
        analysis.sample, wording.leaders(comparison), formula=analysis.settings.positions
    )
    yield _figure(curves, "The frequency curves of the leading models.")


def _low_flows(analysis: Study) -> Iterator[str]:
    flows = LowFlows(analysis)
    for title, make in PARTS.items():
        yield f"<h3>{title}</h3>"
        try:
            part = make(flows)
        except HydrostatsError as error:
            yield _paragraph(f"Left out: {error}")
            continue
        yield _paragraph(f"{part.answer} {part.meaning} {part.basis}")
        if title in FIGURES:
            caption, draw = FIGURES[title]
            yield _figure(draw(flows), caption)
        yield html_table(part.table, 3) + _list(part.notes)


def _joint(analysis: Study) -> Iterator[str]:
    pairing = Pairing(analysis)
    joint, events = pairing.joint, pairing.design_events(pairing.periods[-1])
    yield _paragraph(
        f"{isoline_meaning(analysis.settings.kind, joint.labels, joint.tails)} {joint_basis(pairing)}"
    )
    yield _list([finding.text for finding in joint_findings(pairing)], "cautions")
    yield _figure(
        isoline_figure(joint, pairing.isolines, events=events, log=pairing.suits_logs),
        "Isolines over the observed pairs.",
    )
    yield html_table(design_event_table(joint, events))


def _gauges(analysis: Study) -> Iterator[str]:
    for heading, parts in gauges.sections(analysis):
        yield f"<h2>{heading}</h2>"
        for part in parts:
            if isinstance(part, str):
                yield _paragraph(part)
            else:
                yield _figure(part[1], part[0]) if isinstance(part[1], go.Figure) else html_table(part[1])


def _appendix(analysis: Study) -> Iterator[str]:
    yield "<h2>Method</h2>"
    yield from map(_paragraph, contents.method(analysis))
    yield f"<pre>{escape(snippets.for_fit(analysis))}</pre>"
    yield "<h2>The sample</h2>"
    if isinstance(analysis.model, FloodModel):
        yield html_table(bulletin.years_table(analysis.model, analysis.settings.positions))
        return
    table = tables.sample_table(analysis.sample).drop(columns="From", errors="ignore")
    rows = -(-len(table) // 3)
    columns = "".join(html_table(table.iloc[i : i + rows]) for i in range(0, len(table), rows))
    yield f'<div class="side-by-side">{columns}</div>'


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def _list(items: Iterable[str], style: str = "") -> str:
    entries = "".join(f"<li>{escape(item)}</li>" for item in items)
    return entries and f'<ul class="{style}">{entries}</ul>'


def _figure(figure: go.Figure, caption: str, height: int | None = None) -> str:
    # Streamlit makes its own template the default, whose colours are placeholders that print as black.
    spec = figure.to_dict()
    spec["layout"] |= {"template": pio.templates["plotly_white"].to_plotly_json(), "width": _WIDTH}
    spec["layout"]["height"] = height or spec["layout"]["height"]
    plot = pio.to_html(
        spec, {"displayModeBar": False}, include_plotlyjs=False, full_html=False, validate=False
    )
    return f"<figure>{plot}<figcaption>{escape(caption)}</figcaption></figure>"
