"""The gauges of an analysis's network under its settings: each one alone, and all of them pooled."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import HydrostatsError
from ...findings import Finding, Remedy, caution
from ...fitting.bootstrap import Progress
from ...fitting.periods import STANDARD_PERIODS
from ...regional import Region, region
from ...regional.areas import NOT_FLOWS
from ...regional.checks import names
from ...series import Sample
from ...stations import FLOW_UNITS
from ..checks import gather
from ..corrections import corrected
from ..results import Analysis
from ..settings import Settings
from .borrowing import shared_settings
from .network import Gauge

RUNS = 500  # Hosking and Wallis's number, which keeps a changed choice of gauges quick
_CURVE = (1.01, 1.1, 1.5, 200.0, 500.0)  # return periods that the plot needs, beside the table's
_NETWORK = ("network",)
_ROW_STAGES = ("record", "sample", "model", "floods", "limits")


class Row(NamedTuple):
    """One gauge's own result, or the `reason` that it has none."""

    sample: Sample | None = None
    period: float = np.nan
    value: float = np.nan
    lower: float = np.nan
    upper: float = np.nan
    findings: tuple[Finding, ...] = ()
    reason: str = ""


def has_region(analysis: Analysis) -> bool:
    network = analysis.network
    return bool(network.gauges) and len(network.gauges) + len(network.unread) > 1


@dataclass(frozen=True, eq=False)
class Survey:
    analysis: Analysis

    @classmethod
    def of(cls, analysis: Analysis) -> "Survey":
        """With the open gauge as it is read now."""
        network = analysis.network.updated(analysis.source)
        return cls(analysis if network is analysis.network else replace(analysis, network=network))

    @cached_property
    def settings(self) -> Settings:
        s, unit = shared_settings(self.analysis.settings), self.analysis.source.record.unit
        # A threshold must mean the same flow at every gauge.
        thresholds = s.drought_threshold is not None or s.flood_threshold is not None
        return replace(s, unit=s.unit or unit) if thresholds and unit in FLOW_UNITS else s

    def opened(self, gauge: Gauge) -> Analysis:
        """The analysis of one gauge. A file of annual peaks or minima keeps its own tail."""
        record, s = gauge.source.record, self.settings
        s = s.changed(tail=gauge.tail or s.tail)
        if s.unit and record.unit not in FLOW_UNITS:
            s = replace(s, unit=None)
        return replace(self.analysis, source=gauge.source, settings=s, second=None)

    def rows(self, progress: Progress | None = None) -> dict[str, Row]:
        key = "rows", self.settings.key(*_ROW_STAGES)
        found = self.analysis.remember(key, _NETWORK, dict[str, Row])  # filled in turn, so it can be resumed
        gauges = self.analysis.network.gauges
        for gauge in gauges[len(found) :]:
            found[gauge.name] = _row(Analysis(gauge.source, self.opened(gauge).settings))
            if progress:
                progress(len(found) / len(gauges))
        return found

    @cached_property
    def samples(self) -> dict[str, Sample]:
        """Of the gauges that can be pooled, in or out. A water level has no true zero, so it cannot."""
        found = {name: row.sample for name, row in self.rows().items() if row.sample is not None}
        tails = [sample.tail for sample in found.values()]
        tail = self.settings.tail if self.settings.tail in tails else next(iter(tails), None)
        return {name: s for name, s in found.items() if s.tail == tail and s.unit not in NOT_FLOWS}

    @property
    def chosen(self) -> dict[str, Sample]:
        return {name: sample for name, sample in self.samples.items() if name not in self.settings.gauges_out}

    @cached_property
    def region(self) -> Region:
        s = self.settings
        key = s.key("record", "sample", "region"), s.seed
        # Only one is kept, as its simulations are large.
        last = self.analysis.remember("last region", _NETWORK, dict[object, Region])
        if (found := last.get(key)) is None:
            found = region(self.chosen, s.growth_family, runs=RUNS, seed=s.seed)
            last.clear()
            last[key] = found
        return found

    @property
    def period(self) -> float:
        return self.settings.period_for(self.region.tail or self.settings.tail)

    @cached_property
    def design(self) -> pd.DataFrame:
        return self.region.design_table(self.period, self.settings.level)

    @cached_property
    def band(self) -> pd.DataFrame:
        """A growth table with enough return periods to draw."""
        periods = sorted({*_CURVE, *STANDARD_PERIODS, self.period})
        return self.region.growth_table(periods, self.settings.level)

    @property
    def growth(self) -> pd.DataFrame:
        return self.band.loc[sorted({*STANDARD_PERIODS, self.period})]

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        def whole(remedy: Remedy) -> Remedy:
            if "gauges_out" not in remedy.settings:
                return remedy
            return Remedy(
                remedy.label, {"gauges_out": self.settings.gauges_out + remedy.settings["gauges_out"]}
            )

        found = self.region.findings_at(self.period)
        found += corrected(self.analysis, bounds=self.region.tail == "low")
        if apart := [name for name in self.rows() if name not in self.samples]:
            text = f"Not pooled, for want of the same series of flows as the rest: {names(apart)}."
            found += (caution("gauge_left_out", text),)
        return tuple(replace(finding, remedies=tuple(map(whole, finding.remedies))) for finding in found)

    @cached_property
    def years(self) -> dict[str, np.ndarray]:
        """Those in which each gauge has a value of the series."""
        dated = {name: row.sample for name, row in self.rows().items() if row.sample and row.sample.dated}
        indexes = {name: sample.values.index for name, sample in dated.items()}
        return {name: np.unique(getattr(index, "year", index)) for name, index in indexes.items()}

    @cached_property
    def places(self) -> pd.DataFrame:
        """`area`, `longitude` and `latitude` by gauge, NaN where unknown."""
        gauges = self.analysis.network.gauges
        return pd.DataFrame([g.catchment for g in gauges], [g.name for g in gauges], dtype=float)

    @property
    def positions(self) -> pd.DataFrame:
        return self.places.dropna(subset=["longitude", "latitude"])


def _row(analysis: Analysis) -> Row:
    row = Row()
    try:
        row = Row(analysis.sample, analysis.period)
        analysis.model.design_value(analysis.period)  # raises the reason where a mostly dry river has none
        lower, upper = analysis.limits
        return row._replace(value=analysis.value, lower=lower, upper=upper, findings=tuple(gather(analysis)))
    except HydrostatsError as error:
        return row._replace(reason=str(error))
