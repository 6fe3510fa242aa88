"""The value in force of each setting that the user has not named. A named one always stands."""

from typing import TYPE_CHECKING, Any

from ..distributions import get_family
from ..fitting.estimators.engine import methods_of
from ..series.rules import USGS_START, YearRule, year_rule
from .calls import is_daily

if TYPE_CHECKING:
    from .results import Analysis

USGS: dict[str, Any] = {
    "max_missing_days": 0,
    "family": "logpearson3",
    "method": "mom",
    "interval": "calibrated",
}
# Many droughts last a day or two, and in logarithms those set the skew, and with it the far tail.
DROUGHT_MODEL = ("weibull", "lmom")


def rule(analysis: "Analysis") -> YearRule | None:
    """None unless the sample is each year's extreme, drawn from a finer record."""
    s, record = analysis.settings, analysis.record
    floods = s.series == "floods" and s.floods == "annual" and is_daily(record)
    if record.step in ("annual", "undated") or not (floods or s.series == "annual"):
        return None
    tail, days, window = ("high", 1, "within") if floods else (s.tail, s.n_days, s.window)
    start, allowed = s.year_start, s.max_missing_days
    if s.convention == "usgs":
        start, allowed = start or USGS_START[tail], allowed or 0
    choices = tail, days, start, window, allowed, s.season
    return analysis.remember(("rule", *choices), ("record",), lambda: year_rule(record, *choices))  # type: ignore[arg-type]


def _is_drought_size(analysis: "Analysis") -> bool:
    s = analysis.settings
    return (
        s.convention != "usgs"
        and s.series == "droughts"
        and s.variable != "minimum"
        and is_daily(analysis.record)
    )


def family(analysis: "Analysis") -> str:
    return analysis.settings.family or (DROUGHT_MODEL[0] if _is_drought_size(analysis) else "logpearson3")


def method(analysis: "Analysis") -> str:
    s = analysis.settings
    if s.method:
        return s.method
    usual = DROUGHT_MODEL[1] if _is_drought_size(analysis) else "mom"
    by_likelihood = s.trend or s.censored_below is not None
    return usual if usual in methods_of(get_family(family(analysis))) and not by_likelihood else "mle"


def interval(analysis: "Analysis") -> str:
    """A file without dates may be in any order. A Sample that a program hands over is in time order."""
    s, ordered = analysis.settings, analysis.sample.dated or analysis.source.sample is not None
    return s.interval or ("persistent" if ordered and s.convention != "usgs" else "calibrated")
