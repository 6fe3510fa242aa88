"""A source and its settings, with every result worked out when it is first asked for."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..findings import Finding, Remedy, texts
from ..fitting import Comparison, Model, TrendModel, compare
from ..fitting.bootstrap import Progress, is_slow
from ..fitting.comparison import LIKELIHOOD_CRITERIA, SHORT_LISTS, p_values
from ..fitting.durations import tabulate_durations
from ..fitting.periods import STANDARD_PERIODS
from ..floods import METHOD as BULLETIN
from ..series import Events, Sample, Screening, screen
from ..series.rules import YearRule
from ..series.selection import years_of
from ..stations import Record
from ..stations.units import FLOW_UNITS, conversion
from . import defaults
from .bulletin.flood_settings import converted
from .bulletin.model import FLOOD_PERIODS
from .calls import Call, series_call
from .censoring import censored_below
from .checks import gather
from .design import Design, design_of
from .gauges.borrowing import transferred
from .gauges.network import Network
from .models import fit_model
from .samples import chosen_record, draw_sample, whole_sample
from .settings import SAMPLE, Settings
from .source import Source

T = TypeVar("T")

_NO_GAUGES = Network()
_REMEMBERED = 120
_MODEL = (*SAMPLE, "model", "floods")
_LIMITS = (*_MODEL, "limits")
_REFUSED_AT_ONCE = {
    "years",
    "exclude",
    "trend",
    "design_year",
    "floor",
    "censored_below",
    "second_season",
    "site_area",
}


def _identity(model: Model) -> Hashable:
    """One family and estimator may be fitted with or without a trend, a floor or a gauge's limit."""
    return model.label, *model.params.values()


@dataclass(frozen=True, eq=False)
class Analysis:
    """What the dashboard shows, a report prints and a saved file holds.

    `hs.analyze` returns one. `second` is a station to pair with, and `network` holds the gauges
    that the record can be extended from or pooled with. `saved_by` is the release that saved a reopened one.
    """

    source: Source
    settings: Settings = field(default_factory=Settings)
    second: Source | None = None
    network: Network = field(default=_NO_GAUGES, repr=False)
    _memory: OrderedDict[Hashable, Any] = field(default_factory=OrderedDict, repr=False)
    saved_by: str = field(default="", repr=False)

    @classmethod
    def of(cls, source: Source) -> "Analysis":
        """With the usual settings for the record."""
        return cls(source, Settings(tail=source.record.tail or "low"))

    def changed(self, **settings: Any) -> "Analysis":
        """With other settings, or the file read with further `reader` options. Untouched results are kept.

        A choice of years or a trend that gives no model is refused here. Other settings are not, since the
        way from one good model to another may lead through a bad one.
        """
        reader = settings.pop("reader", None)
        other = replace(self, settings=self.settings.changed(**settings))
        old, new = (a.settings.unit or self.source.record.unit for a in (self, other))
        if old != new and old in FLOW_UNITS:  # a flood history is too much work to be cleared
            flows = converted(self.settings.to_dict(), conversion(old, new))
            flows = {name: value for name, value in flows.items() if name not in settings}
            other = replace(other, settings=replace(other.settings, **flows))
        if reader:
            source = self.source.reread(self.source.options | reader)
            other = replace(other, source=source)
            if "tail" not in settings and source.record.tail not in (None, self.source.record.tail):
                other = other.changed(tail=source.record.tail)
        if "tail" in settings:
            other = replace(other, source=other.source.with_tail_named())
        if any(getattr(other.settings, name) for name in _REFUSED_AT_ONCE.intersection(settings)):
            _ = other.model
        return other

    def __repr__(self) -> str:
        return f"<Analysis of {self.record.name or 'a sample'}>"

    def _repr_html_(self) -> str:
        from .wording import result_card  # which imports this module

        return result_card(self)

    def remember(self, name: Hashable, stages: tuple[str, ...], work: Callable[[], T]) -> T:
        """The result of `work`, which depends on the sources, `name` and the settings of `stages` alone."""
        key = self._key(name, stages)
        result = self._memory.pop(key) if key in self._memory else work()
        self._memory[key] = result
        while len(self._memory) > _REMEMBERED:
            self._memory.popitem(last=False)
        return result

    def knows(self, name: Hashable, stages: tuple[str, ...]) -> bool:
        return self._key(name, stages) in self._memory

    def _key(self, name: Hashable, stages: tuple[str, ...]) -> Hashable:
        if "network" in stages:  # the same whichever of its gauges is open
            return name, self.network
        # Of the model's settings, only the detection limit bears on pairs.
        second = (self.second, self.settings.censored_below) if "pairs" in stages else None
        return name, self.source, second, self.network, self.settings.key(*stages)

    @property
    def record(self) -> Record:
        record, s = self.source.record, self.settings
        if not (s.unit or s.site_area):
            return record
        return self.remember(
            "record", ("record",), lambda: transferred(self, record.to_unit(s.unit) if s.unit else record)
        )

    @property
    def series_call(self) -> Call:
        return self.remember("call", SAMPLE, lambda: series_call(self.record, self.pinned_settings))

    def events(self, kind: str) -> Events:
        """Of the whole record. Floods do not take the years of a low-flow analysis."""
        s = self.settings
        if s.series != kind:
            own: dict[str, Any] = {} if s.tail == "high" else {"year_start": None, "keep": ()}
            return replace(self, settings=replace(s, series=kind, **own)).events(kind)
        return self.remember(kind, SAMPLE, lambda: self.series_call(self.record))

    @property
    def shown_events(self) -> Events | None:
        """The events that the sample is drawn from, if it is."""
        return self.events(self.settings.series) if self.series_call.column else None

    @property
    def rule(self) -> YearRule | None:
        return defaults.rule(self)

    @property
    def pinned_settings(self) -> Settings:
        """With the year rule in force named, so that other series of this record can share its years."""
        s, rule = self.settings, self.rule
        if rule is None:
            return s
        return replace(
            s, year_start=rule.start, max_missing_days=s.max_missing_days or 0, keep=s.keep + rule.keep
        )

    @property
    def whole_sample(self) -> Sample:
        s = self.settings
        if s.years or s.exclude:
            return replace(self, settings=replace(s, years=None, exclude=())).whole_sample
        return self.remember("whole sample", SAMPLE, lambda: whole_sample(self))

    @property
    def sample(self) -> Sample:
        return self.remember("sample", SAMPLE, lambda: draw_sample(self))

    @property
    def chosen_record(self) -> Record:
        """The record within the period of record, and blank in the years that are left out."""
        return self.remember("chosen record", SAMPLE, lambda: chosen_record(self))

    @property
    def screening(self) -> Screening:
        return self.remember("screening", SAMPLE, lambda: screen(self.sample))

    @property
    def family(self) -> str:
        return defaults.family(self)

    @property
    def method(self) -> str:
        return defaults.method(self)

    @property
    def interval(self) -> str:
        return defaults.interval(self)

    @property
    def model(self) -> Model:
        return self.remember("model", _MODEL, lambda: fit_model(self))

    @property
    def period(self) -> float:
        return self.settings.period_for(self.sample.tail)

    @property
    def limit_options(self) -> dict[str, Any]:
        s = self.settings
        return {"level": s.level, "interval": self.interval, "replicates": s.replicates, "seed": s.seed}

    @property
    def value(self) -> float:
        """The design value. It is NaN where too few years have any flow to give one."""
        return float(self.model.curve(np.array([self.period]))[0])

    @property
    def value_by_year(self) -> pd.Series:
        """The design value from the sample's first year to its last. Only a trend makes it change."""
        if isinstance(self.model, TrendModel):
            return self.model.through_years(self.period)
        return pd.Series(self.value, years_of(self.sample)[[0, -1]])

    @property
    def limits(self) -> tuple[float, float]:
        row = self.answer.loc[self.period]
        return float(row.lower), float(row.upper)

    @property
    def answer(self) -> pd.DataFrame:
        """A design table that has the chosen period, without the cost of the others unless it is paid."""
        if self.knows("design", _LIMITS):
            return self.design.table
        return self.remember(
            "answer", _LIMITS, lambda: self.model.design_table([self.period], **self.limit_options)
        )

    @property
    def independent_limits(self) -> tuple[float, float] | None:
        """The limits for independent years, where those in force allow for persistence."""
        if self.answer.attrs["interval"] != "persistent":
            return None
        return self.changed(interval="calibrated").limits

    @property
    def limits_are_quick(self) -> bool:
        """Whether this model has had limits of this kind before, so that its simulation is cached."""
        return self.knows(("simulated", self.interval), _MODEL)

    @property
    def design(self) -> Design:
        return self.work_out_design()

    def work_out_design(self, progress: Progress | None = None) -> Design:
        usual = FLOOD_PERIODS if self.method == BULLETIN else STANDARD_PERIODS
        options = self.limit_options | {"progress": progress}
        design = self.remember("design", _LIMITS, lambda: design_of(self.model, self.period, usual, options))
        self.remember(("simulated", self.interval), _MODEL, lambda: True)
        return design

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Everything to be said of the design value, the gravest first. Each remedy is known to work."""

        def tried(finding: Finding) -> Finding:
            return replace(finding, remedies=tuple(r for r in finding.remedies if self.remedied(r)))

        return self.remember("findings", _LIMITS, lambda: tuple(map(tried, gather(self))))

    @property
    def cautions(self) -> tuple[str, ...]:
        return texts(gather(self))

    def remedied(self, remedy: Remedy) -> "Analysis | None":
        """The analysis with a remedy applied, or None if that gives no value."""

        def apply() -> tuple[Source, Settings] | None:
            other = self.changed(**remedy.settings)
            return (other.source, other.settings) if np.isfinite(other.value) else None

        found = self.remember(
            ("remedy", repr(remedy.settings)), _LIMITS, lambda: self.attempt(lambda _: apply())
        )
        return found and replace(self, source=found[0], settings=found[1])

    @property
    def durations(self) -> pd.DataFrame:
        """Design values for several window lengths, over this analysis's years and by its kind of model."""
        pinned = replace(self, settings=replace(self.pinned_settings, floor=None))
        return self.remember(
            "durations",
            _MODEL,
            lambda: tabulate_durations(lambda n: pinned.changed(days=n).model, self.settings.tail),
        )

    @property
    def compare_options(self) -> dict[str, Any]:
        s = self.settings
        limit = censored_below(self, s.methods)
        unusable = s.rank_by in LIKELIHOOD_CRITERIA and "mle" not in s.methods
        return {
            "families": SHORT_LISTS[self.sample.tail] if s.families is None else s.families,
            "method": s.methods,
            "return_period": self.period,
            "by": None if unusable else s.rank_by,
        } | ({} if limit is None else {"censored_below": limit})

    def comparison(self, progress: Progress | None = None) -> Comparison:
        options = self.compare_options
        return self.remember(
            ("comparison", *options.values()),
            SAMPLE,
            lambda: compare(self.sample, **options, progress=progress),
        )

    def p_values(self, model: Model) -> dict[str, float]:
        """The tests of a model of this sample. Slow fits get fewer replicates."""
        known = self.remember("p-values", SAMPLE, dict[Hashable, dict[str, float]])
        if (key := _identity(model)) not in known:
            slow = is_slow(model.definition, model.method) or model.n > 500
            known[key] = p_values(model, 199 if slow else 999)
        return known[key]

    def has_p_values(self, model: Model) -> bool:
        return _identity(model) in self.remember("p-values", SAMPLE, dict)

    def detached(self) -> "Analysis":
        """A copy that another thread may use."""
        return replace(self, _memory=self._memory.copy())

    def attempt(self, result: Callable[["Analysis"], T]) -> T | None:
        """A result, or None where it cannot be had."""
        try:
            return result(self)
        except HydrostatsError:
            return None
