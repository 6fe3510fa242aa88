"""What an analysis takes from its neighbours: years from a long gauge, or flows for an ungauged site."""

from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from ...errors import HydrostatsError
from ...findings import Remedy, caution
from ...regional import extend, rank_long_gauges, transfer
from ...regional.extension import Relation, fitted_line, relate
from ...regional.move import Line
from ...series import Sample
from ...series.selection import years_of
from ...stations import Record
from ..bulletin.flood_settings import for_other_stations
from ..settings import SAMPLE, Settings
from .network import Gauge, heading_of

if TYPE_CHECKING:
    from ..results import Analysis

EXTEND = Remedy("Extend it from a long gauge", {"extend": "move1"})
UNEXTENDED = Remedy("Use the measured years alone", {"extend": "none"})
# The choices that are about one record, and would mean nothing at another gauge.
_OWN = (
    "keep", "exclude", "floor", "censored_below", "design_year",
    "extend", "long_gauge", "gauge_area", "site_area", "area_exponent",
)  # fmt: skip


def shared_settings(settings: Settings) -> Settings:
    shared = for_other_stations(settings.to_dict())
    return Settings(**{name: value for name, value in shared.items() if name not in _OWN})


def other_gauges(analysis: "Analysis") -> list[Gauge]:
    return [gauge for gauge in analysis.network.gauges if not gauge.is_read_from(analysis.source)]


def unextended(analysis: "Analysis") -> "Analysis":
    return replace(analysis, settings=replace(analysis.settings, extend="none", long_gauge=None))


def long_settings(analysis: "Analysis") -> Settings:
    """Those that draw the same series from a long gauge, over years that start in the same month.

    A period that cuts the measured years is about those alone. One that holds them all limits the estimates.
    """
    rule, s = analysis.rule, shared_settings(analysis.settings)
    cuts = s.years and not set(years_of(analysis.whole_sample)) <= set(range(s.years[0], s.years[1] + 1))
    start = rule.start if rule else s.year_start or analysis.source.record.year_start
    return replace(s, years=None if cuts else s.years, unit=None, year_start=start)


def long_samples(analysis: "Analysis") -> dict[str, Sample | str]:
    """Each other gauge's series, or the reason that it has none."""
    own = unextended(analysis)

    def draw(gauge: Gauge) -> Sample | str:
        settings = replace(long_settings(own), tail=gauge.tail or own.settings.tail)
        try:
            return type(own)(gauge.source, settings).sample
        except HydrostatsError as error:
            return str(error)

    return own.remember("long samples", SAMPLE, lambda: {g.name: draw(g) for g in other_gauges(own)})


def ranking(analysis: "Analysis") -> pd.DataFrame:
    """`rank_long_gauges` of the other gauges."""
    own = unextended(analysis)
    return own.remember("ranking", SAMPLE, lambda: rank_long_gauges(own.sample, long_samples(own)))


def long_gauge(analysis: "Analysis") -> str | None:
    """The one named, or else the best."""
    name, ranked = analysis.settings.long_gauge, ranking(analysis).index
    if name is not None and name not in ranked:
        raise HydrostatsError(f"No other gauge named {name!r} is loaded.")
    return name or next(iter(ranked), None)


def relation(analysis: "Analysis", name: str) -> tuple[Relation, Line | None, Sample, Sample]:
    """With a long gauge: the common years, the line if there is one, and the two samples."""
    short, long, s = unextended(analysis).sample, long_samples(analysis)[name], analysis.settings
    if isinstance(long, str):
        raise HydrostatsError(long)
    found, method = relate(short, long), "move1" if s.extend == "none" else s.extend
    return found, analysis.attempt(lambda _: fitted_line(short, found, method)), short, long


def extended(analysis: "Analysis", sample: Sample) -> Sample:
    """The sample as the settings extend it. Where that cannot be done it stays as it is, and says why."""
    method = analysis.settings.extend
    if method == "none":
        return sample
    try:
        if sample.rate != 1 or isinstance(sample.values.index, pd.DatetimeIndex):
            raise HydrostatsError("Only a series with one value a year can be.")
        if (name := long_gauge(analysis)) is None:
            raise HydrostatsError("Load a long gauge nearby, which shares 10 years or more with it.")
        if isinstance(long := long_samples(analysis)[name], str):
            raise HydrostatsError(f"{name} has no such series. {long}")
        return extend(sample, long, method, name=name)
    except HydrostatsError as error:
        refusal = caution(
            "not_extended",
            f"The record is not extended. {error}",
            UNEXTENDED,
        )
        return replace(sample, findings=(*sample.findings, refusal))


def gauge_area(analysis: "Analysis") -> float | None:
    """In km²: as the user gave it, or from a table of sites, or from the file's heading."""
    gauge = analysis.network.find(analysis.source)
    return analysis.settings.gauge_area or (gauge.catchment if gauge else heading_of(analysis.source)).area


def areas(analysis: "Analysis") -> tuple[float, float, float]:
    """The arguments of `transfer`."""
    s, area = analysis.settings, gauge_area(analysis)
    if area is None or s.site_area is None:
        raise HydrostatsError("Transfer to an ungauged site needs the gauge's area, and its file gives none.")
    return area, s.site_area, s.area_exponent


def transferred(analysis: "Analysis", record: Record) -> Record:
    """Pages can always have a record: where it cannot be transferred, it is the sample that is refused."""
    if analysis.settings.site_area is None:
        return record
    try:
        return replace(
            transfer(record, *areas(analysis)), name=f"Ungauged site, from {record.name or 'a gauge'}"
        )
    except HydrostatsError:
        return record


def borrowed(analysis: "Analysis", sample: Sample) -> Sample:
    """The record's sample, with what the settings take from other gauges and what must be said of that."""
    if analysis.settings.site_area is not None:
        findings = transfer(replace(sample, unit=analysis.record.unit), *areas(analysis)).findings
        sample = replace(sample, findings=findings)  # its values are the record's, which has moved already
    return extended(analysis, sample)
