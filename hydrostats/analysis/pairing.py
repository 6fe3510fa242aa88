"""The joint side of an analysis: which two samples make the pairs, and the model of them."""

import re
import textwrap
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ..errors import HydrostatsError
from ..joint import CopulaRanking, JointModel, Pairs, fit_joint, pair, rank_copulas
from ..series import Events, Sample, Tail
from ..stations import FLOW_UNITS
from .calls import Call, events_call, is_daily, series_call
from .results import Analysis
from .settings import BEST_COPULA
from .source import Source

PAIRS = ("record", "sample", "pairs")
JOINT = (*PAIRS, "joint")
_EVENT_COLUMNS = {"floods": ("peak", "volume"), "droughts": ("duration", "deficit")}
_VOLUMES = ("hm3", "m3", "acre-ft", "ML")
# Family and estimator. The GEV and the GPD by likelihood give absurd values for the deficits of real rivers.
_USUAL_MARGINS = {"low": ("logpearson3", "mom"), "high": ("gev", "lmom"), "droughts": ("weibull", "lmom")}


def _places(*names: str) -> list[str]:
    """Two stations' names, short enough for an axis: the leading words, if those tell them apart."""
    heads = [re.split(r",| \(| (?:near|nr|at|above|below) ", name, flags=re.I)[0] for name in names]
    short = [textwrap.shorten(head, 24, placeholder="", break_long_words=False) for head in heads]
    return short if all(short) and short[0] != short[1] else ["the first station", "the second station"]


@dataclass(frozen=True)
class Pairing:
    analysis: Analysis

    @property
    def offered(self) -> tuple[str, ...]:
        """The ways in which this source gives pairs."""
        source = self.analysis.source
        own = ("minima", "droughts", "floods") if is_daily(source.record) else ()
        return (*own, *(("columns",) if source.other_columns else ()), "stations")

    @property
    def kind(self) -> str:
        s, offered = self.analysis.settings, self.offered
        usual = s.series if s.series in _EVENT_COLUMNS else "floods" if s.tail == "high" else "minima"
        return next(kind for kind in (s.pairs, usual, offered[0]) if kind in offered)

    @property
    def second_column(self) -> str:
        columns, wanted = self.analysis.source.other_columns, self.analysis.settings.second_column
        return wanted if wanted in columns else columns[0]

    @property
    def other(self) -> Source:
        """The source of y."""
        a = self.analysis
        if self.kind == "columns":
            options = {key: value for key, value in a.source.options.items() if key != "unit"}
            options["column"] = self.second_column
            return a.remember(("column", self.second_column), (), lambda: a.source.reread(options))
        if self.kind != "stations":
            return a.source
        if a.second is None:
            raise HydrostatsError("Pairs need a second station, a second column or a daily record.")
        return a.second

    @property
    def second_tail(self) -> Tail:
        s = self.analysis.settings
        return s.second_tail or self.other.record.tail or s.tail

    @property
    def calls(self) -> tuple[Call, Call]:
        a, kind, s = self.analysis, self.kind, self.analysis.settings
        if kind in _EVENT_COLUMNS:
            call = events_call(a.record, s, kind)
            return replace(call, column=_EVENT_COLUMNS[kind][0]), replace(
                call, column=_EVENT_COLUMNS[kind][1]
            )
        if kind == "minima":
            low = s.changed(series="annual", tail="low")
            return series_call(a.record, low), series_call(a.record, replace(low, days=s.second_days))
        if s.series in _EVENT_COLUMNS:
            s = s.changed(series="annual", tail=a.sample.tail)
        # The year keeps its start whatever the second tail, so that pairs share their twelve months.
        second = replace(s.changed(tail=self.second_tail), year_start=s.first_month, season=s.season)
        return series_call(a.record, s), series_call(self.other.record, second)

    @property
    def events(self) -> Events | None:
        return self.analysis.events(self.kind) if self.kind in _EVENT_COLUMNS else None

    @property
    def pairs(self) -> Pairs:
        return self.analysis.remember("pairs", PAIRS, lambda: pair(*self._samples()))

    @property
    def is_flood(self) -> bool:
        """Whether the pairs are a peak flow and a volume."""
        x, y = self.pairs.x, self.pairs.y
        by_units = x.tail == y.tail == "high" and x.unit in FLOW_UNITS and y.unit in _VOLUMES
        return self.kind == "floods" or by_units

    @property
    def most_severe(self) -> tuple[float, float]:
        """The observed pair with the highest sum of ranks."""
        table = self.pairs.table
        worst = table.iloc[int((table.u + table.v).argmax())]
        return float(worst.x), float(worst.y)

    def _samples(self) -> tuple[Sample, Sample]:
        a, events = self.analysis, self.events
        if events is not None:
            return events.sample(_EVENT_COLUMNS[self.kind][0]), events.sample(_EVENT_COLUMNS[self.kind][1])
        first, second = self.calls
        if self.kind == "minima":
            return first(a.record), second(a.record)
        here, there = _places(a.record.name, self.other.record.name)
        return (
            self._named(first(a.record), a.source, here),
            self._named(second(self.other.record), self.other, there),
        )

    def _named(self, sample: Sample, source: Source, place: str) -> Sample:
        plain = sample.label == "value"
        label = source.quantity if plain else sample.label
        if self.kind == "stations":
            return replace(sample, label=f"{label} at {place}")
        return replace(sample, label=label if plain else f"{label}, {source.quantity}")

    @property
    def ranking(self) -> CopulaRanking:
        return self.analysis.remember("copulas", PAIRS, lambda: rank_copulas(self.pairs))

    @property
    def _usual_margins(self) -> list[tuple[str, str]]:
        samples = self.pairs.x, self.pairs.y
        return [_USUAL_MARGINS.get(self.kind, _USUAL_MARGINS[sample.tail]) for sample in samples]

    @property
    def margins(self) -> tuple[str, str]:
        s, usual = self.analysis.settings, self._usual_margins
        return s.margin_x or usual[0][0], s.margin_y or usual[1][0]

    @property
    def options(self) -> dict[str, Any]:
        """The keywords of `fit_joint`.

        The usual copula is the Gumbel, whose severe values stay tied. The lowest AIC often goes to one
        whose severe values do not, which a short record cannot show and which makes joint extremes look rare.
        """
        s, usual = self.analysis.settings, self._usual_margins
        copula, rotation = s.copula, s.rotation
        if copula == BEST_COPULA:
            copula, rotation = self.ranking.best.family, self.ranking.best.rotation
        elif copula is None:
            copula, rotation = "gumbel" if self.pairs.tau > 0 else "frank", 0
        margin_method = s.margin_method
        if margin_method is None and self.margins == (usual[0][0], usual[1][0]):
            margin_method = usual[0][1] if usual[0] == usual[1] else "lmom"
        return {
            "margins": self.margins,
            "copula": copula,
            "rotation": rotation,
            "method": s.joint_method,
            "margin_method": margin_method,
        }

    @property
    def joint(self) -> JointModel:
        return self.analysis.remember("joint", JOINT, lambda: fit_joint(self.pairs, **self.options))

    @property
    def periods(self) -> list[float]:
        periods = sorted(self.analysis.settings.joint_periods)
        if not periods:
            raise HydrostatsError("Choose at least one return period.")
        return periods

    @property
    def isolines(self) -> pd.DataFrame:
        kind = self.analysis.settings.kind
        return self.analysis.remember(
            "isolines", (*JOINT, "isolines"), lambda: self.joint.isolines(self.periods, kind)
        )

    def design_events(self, period: float) -> pd.DataFrame:
        kind = self.analysis.settings.kind
        return self.analysis.remember(
            ("events", period, kind), JOINT, lambda: self.joint.design_events(period, kind)
        )
