"""A source and its settings, with every result worked out when it is first asked for."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ..errors import HydrostatsError
from ..findings import Finding, texts
from ..fitting import Comparison, Model, compare, duration_table, fit
from ..fitting.bootstrap import Progress, is_slow
from ..fitting.cautions import about_limits
from ..fitting.comparison import LIKELIHOOD_CRITERIA, SHORT_LISTS, p_values
from ..fitting.periods import STANDARD_PERIODS
from ..series import Events, Sample, Screening, screen
from ..stations import Record
from .calls import Call, events_call, series_call, year_options
from .checks import CHECKS
from .settings import Settings
from .source import Source

T = TypeVar("T")

_REMEMBERED = 40
_SAMPLE = ("record", "sample")
_MODEL = (*_SAMPLE, "model")
# Probabilities of a value as severe, at which the frequency curve gets its limits.
_BAND = np.array([0.99, 0.975, 0.95, 0.9, 0.8, 0.65, 0.5, 0.35, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002])


class Design(NamedTuple):
    """`table` has the usual return periods and the chosen one, and `band` has enough to draw."""

    period: float
    table: pd.DataFrame
    band: pd.DataFrame
    limit_findings: tuple[Finding, ...]

    @property
    def row(self) -> pd.Series:
        return self.table.loc[self.period]


@dataclass(frozen=True, eq=False)
class Analysis:
    """What the dashboard shows, a report prints and a saved file holds.

    `second` is a station to pair with.
    """

    source: Source
    settings: Settings = field(default_factory=Settings)
    second: Source | None = None
    _memory: OrderedDict[Hashable, Any] = field(default_factory=OrderedDict, repr=False)

    @classmethod
    def of(cls, source: Source) -> "Analysis":
        """With the usual settings for the record."""
        return cls(source, Settings(tail=source.record.tail or "low"))

    def changed(self, **settings: Any) -> "Analysis":
        """With other settings. Results that they do not touch are kept."""
        return replace(self, settings=self.settings.changed(**settings))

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
        return name, self.source, self.second if "pairs" in stages else None, self.settings.key(*stages)

    @property
    def record(self) -> Record:
        record, unit = self.source.record, self.settings.unit
        return self.remember("record", ("record",), lambda: record.to_unit(unit)) if unit else record

    @property
    def series_call(self) -> Call:
        return self.remember("call", _SAMPLE, lambda: series_call(self.record, self.settings))

    def events(self, kind: str) -> Events:
        return self.remember(
            kind, _SAMPLE, lambda: events_call(self.record, self.settings, kind)(self.record)
        )

    @property
    def shown_events(self) -> Events | None:
        """The events that the sample is drawn from, if it is."""
        return self.events(self.settings.series) if self.series_call.column else None

    @property
    def sample(self) -> Sample:
        def draw() -> Sample:
            call = self.series_call
            if call.column:
                return self.events(self.settings.series).sample(call.column)
            sample = call(self.record)
            return replace(sample, label=self.source.quantity) if sample.label == "value" else sample

        return self.remember("sample", _SAMPLE, draw)

    @property
    def screening(self) -> Screening:
        return self.remember("screening", _SAMPLE, lambda: screen(self.sample))

    @property
    def model(self) -> Model:
        return self.remember(
            "model", _MODEL, lambda: fit(self.sample, self.settings.family, self.settings.method)
        )

    @property
    def period(self) -> float:
        return self.settings.period_for(self.sample.tail)

    @property
    def limit_options(self) -> dict[str, Any]:
        s = self.settings
        return {"level": s.level, "interval": s.interval, "replicates": s.replicates, "seed": s.seed}

    @property
    def design(self) -> Design:
        return self.work_out_design()

    def work_out_design(self, progress: Progress | None = None) -> Design:
        return self.remember("design", (*_MODEL, "limits"), lambda: self._design(progress))

    def _design(self, progress: Progress | None) -> Design:
        model, period = self.model, self.period
        listed = sorted({period, *(t for t in STANDARD_PERIODS if t * model.rate > 1)})
        periods = np.unique([*listed, *(1 / (model.rate * _BAND)).round(6)])
        band = model.design_table(periods, **self.limit_options, progress=progress)
        table = band.iloc[np.searchsorted(periods, listed)]
        general = {finding.kind for finding in model.findings_at(periods)} | {"outside_limits"}
        own = tuple(finding for finding in band.attrs["findings"] if finding.kind not in general)
        own += tuple(about_limits(model.fitted, table.value, table.lower, table.upper))
        findings = (*model.findings_at(listed), *own)
        table.attrs |= {"findings": findings, "warnings": texts(findings)}
        return Design(period, table, band, own)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Everything to be said of the chosen design value."""
        return tuple(dict.fromkeys(finding for check in CHECKS for finding in check(self)))

    @property
    def cautions(self) -> tuple[str, ...]:
        return texts(self.findings)

    @property
    def durations(self) -> pd.DataFrame:
        s = self.settings
        return self.remember(
            "durations",
            _MODEL,
            lambda: duration_table(self.record, s.family, s.method, tail=s.tail, **year_options(s)),
        )

    @property
    def compare_options(self) -> dict[str, Any]:
        s = self.settings
        unusable = s.rank_by in LIKELIHOOD_CRITERIA and "mle" not in s.methods
        return {
            "families": SHORT_LISTS[self.sample.tail] if s.families is None else s.families,
            "method": s.methods,
            "return_period": self.period,
            "by": None if unusable else s.rank_by,
        }

    def comparison(self, progress: Progress | None = None) -> Comparison:
        options = self.compare_options
        return self.remember(
            ("comparison", *options.values()),
            _SAMPLE,
            lambda: compare(self.sample, **options, progress=progress),
        )

    def p_values(self, model: Model) -> dict[str, float]:
        """The tests of a model of this sample. Slow fits get fewer replicates."""
        known = self.remember("p-values", _SAMPLE, dict[tuple[str, str], dict[str, float]])
        if (model.family, model.method) not in known:
            slow = is_slow(model.definition, model.method) or model.n > 500
            known[model.family, model.method] = p_values(model, 199 if slow else 999)
        return known[model.family, model.method]

    def has_p_values(self, model: Model) -> bool:
        return (model.family, model.method) in self.remember("p-values", _SAMPLE, dict)

    def detached(self) -> "Analysis":
        """A copy that another thread may use."""
        return replace(self, _memory=self._memory.copy())

    def attempt(self, result: Callable[["Analysis"], T]) -> T | None:
        """A result, or None where it cannot be had."""
        try:
            return result(self)
        except HydrostatsError:
            return None
