"""The low-flow indices of an analysis's record, over its years and under its settings."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from ... import lowflow
from ...lowflow.regime import SUMMER
from ...lowflow.seasons import DaySeason, dry_season
from ...stations import Record
from ...text import year_ranges
from ..calls import Call, arguments
from ..results import Analysis
from ..settings import SAMPLE
from ..snippets import named_settings


@dataclass(frozen=True)
class LowFlows:
    given: Analysis

    @cached_property
    def analysis(self) -> Analysis:
        """Of the annual 7-day minima. A model chosen for another kind of series is not carried over."""
        given, s = self.given, self.given.settings
        if (s.series, s.tail) != ("annual", "low"):
            usual = type(s)().of_stages("model")
            s = replace(s.changed(series="annual", tail="low"), **usual)
        if s.n_days != 7:
            s = replace(s, days=None, floor=None)
        return replace(given, settings=replace(s, return_period=None))

    @property
    def record(self) -> Record:
        return self.analysis.chosen_record

    @property
    def years_note(self) -> tuple[str, ...]:
        s = self.analysis.settings
        period = ("Only the years {} to {} are used.".format(*s.years),) if s.years else ()
        return period + ((f"Left out by choice: {year_ranges(s.exclude)}.",) if s.exclude else ())

    @property
    def cutting_code(self) -> tuple[str, ...]:
        """The line that cuts `record` to the chosen years, if any are."""
        options = arguments("record", **named_settings(self.analysis, "sample"))
        return (f"record = hs.analyze({options}).chosen_record",) if self.years_note else ()

    def result(self, call: Call) -> Any:
        return self.analysis.remember(call.code(), SAMPLE, lambda: call(self.record))

    @property
    def permit_season(self) -> DaySeason:
        named = self.given.settings.permit_season
        if named is None:
            return self.analysis.remember("dry season", SAMPLE, lambda: dry_season(self.record))
        return DaySeason.of(named[:2], named[2:])

    @property
    def ratio_season(self) -> DaySeason:
        named = self.given.settings.ratio_season
        return SUMMER if named is None else DaySeason.of(named[:2], named[2:])

    @property
    def recession_call(self) -> Call:
        s = self.given.settings
        return Call(lowflow.recession, {"days": s.recession_days, "percent": s.recession_percent})

    @property
    def seasonality_call(self) -> Call:
        percent = self.given.settings.seasonality_percent
        return Call(lowflow.seasonality, self.ratio_season._asdict() | {"percent": percent})

    @property
    def storage_call(self) -> Call:
        return Call(lowflow.reservoir_storage, {"draft": self.given.settings.draft, "skip_gaps": True})

    @property
    def index_call(self) -> Call:
        s = self.given.settings
        options = {"months": s.index_months, "method": s.index_method, "reference": s.index_reference}
        return Call(lowflow.standardized_index, options)

    @property
    def duration(self) -> lowflow.FlowDuration:
        return self.result(Call(lowflow.flow_duration, {}))

    @property
    def base_flow(self) -> lowflow.BaseFlow:
        return self.result(Call(lowflow.base_flow, {}))

    @property
    def recession(self) -> lowflow.Recession:
        return self.result(self.recession_call)

    @property
    def seasonality(self) -> lowflow.Seasonality:
        return self.result(self.seasonality_call)

    @property
    def storage(self) -> lowflow.Storage:
        """Only the last yield is kept, since each result holds the whole record twice."""
        kept = self.analysis.remember("storage", SAMPLE, dict[str, lowflow.Storage])
        call = self.storage_call
        if (found := kept.get(call.code())) is None:
            found = call(self.record)
            kept.clear()
            kept[call.code()] = found
        return found

    @property
    def storage_curve(self) -> pd.Series:
        return self.analysis.remember("storage curve", SAMPLE, lambda: self.storage.curve)

    @property
    def index(self) -> lowflow.StandardizedIndex:
        return self.result(self.index_call)

    def of_days(self, days: int) -> Analysis:
        """The analysis of another window, over the same years."""
        if days == 7:
            return self.analysis
        return replace(self.analysis, settings=replace(self.analysis.pinned_settings, days=days, floor=None))
