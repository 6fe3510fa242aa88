"""The value in force of each setting that the user has not named. A named one always stands."""

from typing import Any

from ..distributions import get_family
from ..fitting.estimators.engine import methods_of
from ..series.rules import USGS_START
from ..stations import Record
from .calls import is_daily
from .settings import Settings

USGS: dict[str, Any] = {
    "max_missing_days": 0,
    "family": "logpearson3",
    "method": "mom",
    "interval": "calibrated",
}
# Many droughts last a day or two, and in logarithms those set the skew, and with it the far tail.
DROUGHT_MODEL = ("weibull", "lmom")


def year_choices(s: Settings, record: Record) -> tuple[Any, ...] | None:
    """The arguments of `year_rule`, or None unless the sample is each year's extreme of a finer record."""
    floods = s.series == "floods" and s.floods == "annual" and is_daily(record)
    if record.step in ("annual", "undated") or not (floods or s.series == "annual"):
        return None
    tail, days, window = ("high", 1, "within") if floods else (s.tail, s.n_days, s.window)
    start, allowed = s.year_start, s.max_missing_days
    if s.convention == "usgs":
        start, allowed = start or USGS_START[tail], allowed or 0
    return tail, days, start, window, allowed, s.season


def _is_drought_size(s: Settings, record: Record) -> bool:
    return s.convention != "usgs" and s.series == "droughts" and s.variable != "minimum" and is_daily(record)


def family(s: Settings, record: Record) -> str:
    return s.family or (DROUGHT_MODEL[0] if _is_drought_size(s, record) else "logpearson3")


def method(s: Settings, record: Record) -> str:
    if s.method:
        return s.method
    usual = DROUGHT_MODEL[1] if _is_drought_size(s, record) else "mom"
    by_likelihood = s.trend or s.censored_below is not None
    return usual if usual in methods_of(get_family(family(s, record))) and not by_likelihood else "mle"


def interval(s: Settings, in_time_order: bool) -> str:
    return s.interval or ("persistent" if in_time_order and s.convention != "usgs" else "calibrated")
