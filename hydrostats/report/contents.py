"""What the report and the workbook both say about an analysis."""

import pandas as pd

from .._version import __version__
from ..analysis import Study
from ..distributions import get_family
from ..findings import Finding
from ..fitting.limits.intervals import INTERVALS
from ..floods import METHOD as BULLETIN
from ..text import year_ranges
from . import wording

HEADINGS = {"changes_answer": "Caution", "for_information": "Note"}


def facts(analysis: Study) -> pd.DataFrame:
    """The source and every setting that bears on the design value."""
    s, record, call = analysis.settings, analysis.record, analysis.series_call
    options = [
        f"{name.replace('_', ' ')} {year_ranges(value) if name == 'keep' else value}"
        for name, value in call.options.items()
        if value is not None
    ]
    limits = "Cohn's" if analysis.method == BULLETIN else f"{INTERVALS[analysis.interval]}, seed {s.seed}"
    rows = [
        ("Station", record.name),
        ("File", analysis.source.name),
        ("Credit", analysis.source.credit),
        ("Record", wording.span(record)),
        ("Series", wording.series_line(analysis)),
        ("Series settings", ", ".join(options)),
        ("Period of record", "{} to {}".format(*s.years) if s.years else ""),
        ("Left out by choice", year_ranges(s.exclude)),
        (
            "Defaults",
            "fixed, by the USGS rule"
            if s.convention == "usgs"
            else "the USGS rule, unless a finding says otherwise",
        ),
        ("Tail", analysis.sample.tail),
        ("Model", analysis.model.label),
        ("Limits", f"{100 * s.level:g}%, {limits}"),
        ("Plotting position", s.positions.capitalize()),
        ("Version", f"Hydrostats {__version__}"),
    ]
    return pd.DataFrame([row for row in rows if row[1]], columns=["Item", "Value"])


def method(analysis: Study) -> list[str]:
    family, sample = get_family(analysis.model.family), analysis.sample
    chance = "1/T" if sample.rate == 1 else f"1/({sample.rate:.4g}·T)"
    sentences = [
        f"{wording.definition(family)} {family.note} Source: {family.source}.",
        f"The T-year value is the quantile at {chance if sample.tail == 'low' else f'1 − {chance}'}.",
        wording.basis(analysis),
        "The limits allow for sampling error and for runs of dry and wet years. They take the family as "
        "right and the gauge as exact."
        if analysis.answer.attrs["interval"] == "persistent"
        else "The limits allow for sampling error alone. They take the family as right, the values as "
        "independent, the river as unchanging and the gauge as exact.",
    ]
    sentences[1:1] = analysis.model.assumptions
    return sentences


def stated(analysis: Study, finding: Finding) -> str:
    """A finding in print, with what each remedy would give."""
    ways = [f"{remedy.label}: {wording.outcome(analysis, remedy)}" for remedy in finding.remedies]
    return f"{finding.text} ({'. '.join(ways)}.)" if ways else finding.text


def data_notes(analysis: Study) -> list[str]:
    return list(dict.fromkeys((*analysis.record.notes, *analysis.sample.notes)))
