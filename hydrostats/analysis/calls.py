"""Settings as calls of the public functions. The analysis runs these and the snippets print them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..series import (
    Sample,
    annual_maxima,
    annual_means,
    annual_minima,
    as_sample,
    drought_events,
    flood_events,
    flood_threshold,
    monthly_series,
)
from ..stations import Record
from .needs import VARIABLES
from .settings import Settings


@dataclass(frozen=True)
class Call:
    """A function of a record; `column` picks the sample of the events that it returns."""

    function: Callable[..., Any]
    options: dict[str, Any]
    column: str | None = None

    def __call__(self, record: Record) -> Any:
        return self.function(record, **self.options)

    def sample(self, record: Record) -> Sample:
        return self(record).sample(self.column) if self.column else self(record)

    def code(self, record: str = "record") -> str:
        return f"hs.{self.function.__name__}({arguments(record, **self.options)})" + (
            f".sample({self.column!r})" if self.column else ""
        )


def arguments(*code: str, **options: Any) -> str:
    return ", ".join([*code, *(f"{name}={value!r}" for name, value in options.items() if value is not None)])


def is_daily(record: Record) -> bool:
    return record.step in ("daily", "subdaily")


def series_offered(record: Record) -> tuple[str, ...]:
    if is_daily(record):
        return "annual", "month", "mean", "droughts", "floods"
    return ("annual", "month", "mean") if record.step == "monthly" else ("annual",)


def year_options(s: Settings) -> dict[str, Any]:
    return {
        "year_start": s.first_month,
        "window": s.window,
        "max_missing_days": s.max_missing_days or 0,
        "season": s.season,
    } | _kept(s)


def _kept(s: Settings) -> dict[str, Any]:
    return {"keep": list(s.keep)} if s.keep else {}


def series_call(record: Record, s: Settings) -> Call:
    if record.step in ("annual", "undated"):
        return Call(as_sample, {"tail": s.tail, "rate": s.rate})
    if s.series in VARIABLES:
        column = s.variable if s.variable in VARIABLES[s.series] else VARIABLES[s.series][0]
        return _events_call(record, s, column)
    gaps = {"tail": s.tail, "max_missing_days": s.max_missing_days or 0}
    if s.series == "month":
        return Call(monthly_series, {"month": s.month, "statistic": s.statistic} | gaps)
    if s.series == "mean":
        return Call(annual_means, {"year_start": s.first_month} | gaps)
    return Call(annual_minima if s.tail == "low" else annual_maxima, {"days": s.n_days} | year_options(s))


def _events_call(record: Record, s: Settings, column: str) -> Call:
    if s.series == "droughts":
        options = {"threshold": s.drought_threshold, "pooling": s.pooling, "min_days": s.min_days}
        return Call(drought_events, options, column)
    if s.floods == "threshold":
        threshold = (
            flood_threshold(record, separation=s.separation)
            if s.flood_threshold is None
            else s.flood_threshold
        )
        return Call(flood_events, {"threshold": float(threshold), "separation": s.separation}, column)
    years = {
        "year_start": s.year_start or 10,
        "max_missing_days": s.max_missing_days or 0,
        "season": s.season,
    }
    return Call(flood_events, years | _kept(s), column)
