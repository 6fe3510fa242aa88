"""From a source and its settings to the sample that is fitted."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..series import Sample, as_sample
from ..series.inputs import DAYS_A_YEAR
from ..series.selection import select_years
from ..series.years import months_of
from ..stations import Record
from .calls import is_daily
from .gauges.borrowing import borrowed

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
    return borrowed(analysis, chosen_years(analysis, analysis.whole_sample))


def chosen_record(analysis: "Analysis") -> Record:
    s, record = analysis.settings, analysis.record
    index = record.values.index
    if not (s.years or s.exclude) or not isinstance(index, pd.DatetimeIndex):
        return record
    first, last = months_of(analysis.whole_sample.year_start or 1, s.season if analysis.rule else None)
    years = index.year - (index.month < first) + (last < first)
    earliest, latest = s.years or (years[0], years[-1])
    values = record.values.mask(np.isin(years, s.exclude))[(years >= earliest) & (years <= latest)]
    if not values.notna().any():
        raise HydrostatsError("The record has no flows in the chosen years. Choose others.")
    return replace(record, values=values)
