"""From a source and its settings to the sample that is fitted."""

from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from ..series import Sample, as_sample
from ..series.inputs import DAYS_A_YEAR
from ..series.selection import select_years
from .calls import is_daily

if TYPE_CHECKING:
    from .results import Analysis


def whole_sample(analysis: "Analysis") -> Sample:
    """Before any year is chosen or left out."""
    source, record, s, call = analysis.source, analysis.record, analysis.settings, analysis.series_call
    if source.sample is not None:
        given = replace(source.sample, values=record.values, unit=record.unit)
        return as_sample(given, s.tail, rate=s.rate)
    if call.column:
        return analysis.events(s.series).sample(call.column)
    sample = call(record)
    return replace(sample, label=source.quantity) if sample.label == "value" else sample


def chosen_years(analysis: "Analysis", sample: Sample) -> Sample:
    """Any sample of this record, cut to the period and less the years left out."""
    s, record, watched = analysis.settings, analysis.record, None
    if (s.years or s.exclude) and is_daily(record) and isinstance(sample.values.index, pd.DatetimeIndex):
        watched = (
            record.values.dropna().index.normalize().unique().year.value_counts().sort_index() / DAYS_A_YEAR
        )
    return select_years(sample, s.years, s.exclude, watched)


def draw_sample(analysis: "Analysis") -> Sample:
    return chosen_years(analysis, analysis.whole_sample)
