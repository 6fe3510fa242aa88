"""The kinds of model, which of them combine, and the fit that the settings ask for."""

from collections.abc import Callable, Collection, Mapping
from itertools import combinations
from typing import Any, NamedTuple

from ..distributions import get_family
from ..distributions.registry import CLASSIC
from ..errors import HydrostatsError
from ..fitting import Model, fit
from ..fitting.estimators.engine import methods_of
from ..fitting.variants.censoring import MARKED
from ..fitting.variants.floor import fit_above_floor
from ..floods import METHOD as BULLETIN
from ..lowflow import fit_mixed
from ..series import Sample
from ..series.bounds import is_censored
from ..stations import Record
from .bulletin17c import fit_bulletin
from .settings import Settings


class Request(NamedTuple):
    """All that a fit needs. `family` and `method` are those in force, named or not."""

    sample: Sample
    record: Record
    settings: Settings
    family: str
    method: str

    @property
    def censored_below(self) -> float | str | None:
        plain = self.family in CLASSIC and all(_KINDS[name].fit is _ordinary for name in asked(self.settings))
        return detection_limit(self.settings, self.sample, [self.method] * plain)


def _ordinary(r: Request) -> Model:
    trend, year = r.settings.trend, r.settings.design_year if r.settings.trend else None
    return fit(r.sample, r.family, r.method, trend=trend, year=year, censored_below=r.censored_below)


def _above_floor(r: Request) -> Model:
    return fit_above_floor(r.sample, r.family, r.method, r.settings.floor or 0.0)


def _mixed(r: Request) -> Model:
    s = r.settings
    return fit_mixed(r.record, r.sample, s.second_season, r.family, r.method, window=s.window)  # type: ignore[arg-type]


class _Kind(NamedTuple):
    words: str
    fit: Callable[[Request], Model]


# By the setting that asks for each. Those that share a function combine, and no others do.
_KINDS = {
    "trend": _Kind("a trend", _ordinary),
    "censored_below": _Kind("a detection limit", _ordinary),
    "floor": _Kind("a floor", _above_floor),
    "second_season": _Kind("two seasons", _mixed),
    BULLETIN: _Kind("Bulletin 17C", lambda r: fit_bulletin(r.sample, r.record, r.settings, r.family)),
}


def asked(s: Settings) -> dict[str, str]:
    """The words for each option of the model that is named."""
    named = {*s.named(), s.method}
    return {name: kind.words for name, kind in _KINDS.items() if name in named}


def _clash(options: Collection[str]) -> tuple[str, str] | None:
    return next(((a, b) for a, b in combinations(options, 2) if _KINDS[a].fit is not _KINDS[b].fit), None)


def go_together(named: Mapping[str, Any]) -> bool:
    """Whether these settings of the model could be fitted at once."""
    s = Settings(**named)
    if _clash(options := asked(s)):
        return False
    if s.method == BULLETIN:
        return s.family in (None, "logpearson3")
    if any(_KINDS[name].fit is _ordinary for name in options):
        return s.method in (None, "mle")
    return not (s.family and s.method) or s.method in methods_of(get_family(s.family))


def fit_model(request: Request) -> Model:
    options = asked(request.settings)
    if clash := _clash(options):
        first, second = map(options.__getitem__, clash)
        raise HydrostatsError(
            f"{first.capitalize()} and {second} cannot be fitted together. Choose one of them."
        )
    return next((_KINDS[name].fit for name in options), _ordinary)(request)


def detection_limit(s: Settings, sample: Sample, methods: Collection[str]) -> float | str | None:
    """The one that was named. Otherwise the file's own censored values, if all `methods` can take them."""
    if s.censored_below is not None:
        return s.censored_below
    usable = set(methods) == {"mle"} and s.convention != "usgs" and sample.effective_length is None
    return MARKED if usable and is_censored(sample).any() else None
