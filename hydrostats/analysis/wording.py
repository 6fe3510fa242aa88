"""An analysis in names and sentences."""

import math

import pandas as pd

from ..distributions import get_family
from ..distributions.family import Family
from ..findings import Finding
from ..fitting import METHODS, Comparison, Model
from ..series import Sample
from ..stations import Record
from ..text import MONTHS, count, number, quantity, unit_label
from .results import Analysis

SHORT_METHODS = {
    "mom": "Moments",
    "lmom": "L-moments",
    "mle": "Maximum likelihood",
    "mps": "Maximum spacing",
    "ad": "Anderson-Darling",
    "cvm": "Cramér-von Mises",
}


def years(period: float) -> str:
    return f"{period:,.6g}"


def span(record: Record) -> str:
    index = record.values.index
    if isinstance(index, pd.DatetimeIndex):
        return f"{record.step if record.step != 'undated' else 'events'}, {index[0].year} to {index[-1].year}"
    return f"annual, {index[0]} to {index[-1]}" if record.step == "annual" else "undated"


def size(sample: Sample) -> str:
    n = len(sample.values)
    if sample.rate != 1:
        return f"{count(n, 'event' if sample.dated else 'value')}, {number(sample.rate)} a year"
    return count(n, "year" if sample.dated else "value")


def series_line(analysis: Analysis) -> str:
    sample, season = analysis.sample, analysis.settings.season
    parts = [sample.label, size(sample)]
    if sample.year_start is not None:
        first, last = (
            season
            if season and analysis.series_call.options.get("season")
            else (sample.year_start, sample.year_start - 1)
        )
        parts.append(f"{MONTHS[first - 1]} to {MONTHS[last - 1]}")
    return ", ".join(parts)


def design_name(sample: Sample, period: float) -> str:
    if sample.days and sample.tail == "low":
        return f"{sample.days}Q{period:g}"
    return (
        f"{years(period)}-year {'flood' if sample.days == 1 else 'low' if sample.tail == 'low' else 'value'}"
    )


def headline(analysis: Analysis) -> tuple[str, str]:
    """The design value, and its limits."""
    sample, design = analysis.sample, analysis.design
    name, row = design_name(sample, design.period), design.row
    if math.isnan(row.value):
        return f"{name} cannot be estimated", ""
    limits = f"{100 * analysis.settings.level:g}% limits {number(row.lower)} to {number(row.upper)}"
    return f"{name} = {quantity(row.value, sample.unit)}", limits


def meaning(analysis: Analysis) -> str:
    sample, period = analysis.sample, analysis.period
    when = f"In one year out of {years(period)}" if sample.rate == 1 else f"Once in {years(period)} years"
    low = sample.tail == "low"
    if sample.days:
        stretch = {1: "day", 7: "week"}.get(sample.days, f"{sample.days}-day spell")
        subject = f"the mean flow of the {'driest' if low else 'wettest'} {stretch}"
    else:
        subject = f"the {sample.label}"
    if low and analysis.design.row.value == 0:
        return f"{when} or more, on average, {subject} is zero."
    return f"{when}, on average, {subject} {'falls below' if low else 'exceeds'} this."


def basis(analysis: Analysis) -> str:
    attrs = analysis.design.table.attrs
    words = f"{analysis.model.label}, from {size(analysis.sample)}. Limits: {attrs['method']}"
    if attrs["replicates"]:
        failed = f", of which {attrs['failed']:,} gave no fit" if attrs["failed"] else ""
        words += f" ({attrs['replicates']:,} samples{failed})"
    return words + "."


def reading_line(analysis: Analysis) -> str:
    sample, record = analysis.sample, analysis.source.record
    left_out = f", {count(len(sample.excluded), 'year')} left out" if sample.excluded else ""
    column = record.reading and record.reading.choices.get("column")
    unit = f"in {unit_label(record.unit)}" if record.unit else "with no unit stated"
    return f"{f'Read from {column.value}' if column else 'Read'}, {unit}: {size(sample)}{left_out}."


def fit_verdict(tests: dict[str, float]) -> tuple[str, str]:
    """What the bootstrap test of a model says, and its evidence."""
    return (
        f"The data {'contradict' if tests['ad_p'] < 0.05 else 'do not contradict'} this model.",
        f"Bootstrap p-values: A² {tests['ad_p']:.3f}, W² {tests['cvm_p']:.3f}, KS {tests['ks_p']:.3f}, from "
        f"{tests['replicates'] - tests['failed']} of {tests['replicates']} refitted samples. The classical "
        f"KS p-value, {tests['ks_p_classical']:.3f}, ignores the fitting and is too kind.",
    )


def rarity(model: Model, value: float) -> tuple[tuple[str, str, str], tuple[Finding, ...]]:
    """The return period of a value, what the record says of it, and the findings at that period."""
    sample, period, low = model.data, model.return_period(value), model.tail == "low"
    seen = int((sample.values <= value if low else sample.values >= value).sum())
    record = f"The record has {seen} as {'low' if low else 'high'} in {size(sample)}."
    if math.isinf(period):
        never = "The fitted curve never reaches this value, which does not mean that the river cannot."
        return ("Beyond the model's range", never, record), ()
    side = f"for a value at or {'below' if low else 'above'} {quantity(value, sample.unit, 4)}"
    rounded = float(f"{period:.3g}") * (1 + 1e-12)
    findings = model.findings_at(rounded) if rounded * sample.rate > 1 else ()
    return (f"Return period = {number(period)} years", side, record), findings


def definition(family: Family) -> str:
    standard = ", with z = (x − μ)/σ" if "z" in family.formula + family.support else ""
    return f"{family.label}: {family.formula}{standard}. Support: {family.support}."


def model_name(model: Model, with_method: bool = True) -> str:
    label = get_family(model.family).label
    return f"{label} ({METHODS[model.method]})" if with_method else label


def leaders(comparison: Comparison, most: int = 7) -> dict[str, Model]:
    """The best fits, by the names that they have in a legend."""
    several = comparison.table.method.nunique() > 1
    return {model_name(model, several): model for model in list(comparison.models.values())[:most]}
