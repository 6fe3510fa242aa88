"""Every choice that a user makes, in one flat record that a link, a saved file and the command line share."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any, NamedTuple

from ..copulas import COPULAS, ISOLINE_KINDS
from ..distributions import FAMILIES
from ..errors import HydrostatsError, check_choice, check_count
from ..fitting import METHODS, TRENDS
from ..fitting.comparison import DISTANCES, LIKELIHOOD_CRITERIA
from ..fitting.estimators.engine import methods_of
from ..fitting.limits.intervals import INTERVALS
from ..fitting.periods import DESIGN_PERIOD, PLOTTING_POSITIONS
from ..floods import METHOD as BULLETIN
from ..floods import SKEW_OPTIONS
from ..floods.bulletin import LARGEST_SKEW
from ..joint import JOINT_METHODS
from ..lowflow.recessions import LONGEST, SHORTEST
from ..lowflow.standardized import INDEX_METHODS, LONGEST_WINDOW
from ..regional import EXTENSIONS, GROWTH_FAMILIES
from ..series import POOLINGS, TAILS, WINDOWS, Tail
from ..stations import FLOW_UNITS
from .bulletin.flood_settings import TABLES, Rows, as_text, implied

SERIES = ("annual", "month", "mean", "droughts", "floods")
VARIABLES = {
    "droughts": ("deficit", "duration", "minimum"),
    "floods": ("peak", "volume", "duration", "rise_time"),
}
PAIRS = ("minima", "floods", "flood_durations", "droughts", "columns", "stations")
CONVENTIONS = ("adaptive", "usgs")
SAMPLE = ("record", "sample")  # the stages whose settings bear on the sample
BEST_COPULA = "lowest_aic"
MOST_REPLICATES = 10_000
LONGEST_PERIOD = 100_000
_AREAS = (0.001, 1e7)  # km²; the Amazon drains 7 million
_YEARS, _YEAR_LIST = (1, 9999), (0, 1000)


class _Rule(NamedTuple):
    stage: str  # the first step of the analysis that the setting bears on
    kind: type
    allowed: Any  # choices of text, or the two ends of a range
    size: tuple[int, int] | None  # least and most items, for a setting that is a list


def _setting(
    stage: str, default: Any, kind: type, allowed: Any = None, size: tuple[int, int] | None = None
) -> Any:
    return field(default=default, metadata={"rule": _Rule(stage, kind, allowed, size)})


@dataclass(frozen=True)
class Settings:
    """What the user has named. None stands for the usual value for the tail or the data.

    Under the `convention` "usgs" the usual values are fixed. Otherwise `defaults.py` adapts them.
    """

    unit: str | None = _setting("record", None, str, FLOW_UNITS)
    site_area: float | None = _setting("record", None, float, _AREAS)
    gauge_area: float | None = _setting("record", None, float, _AREAS)
    area_exponent: float = _setting("record", 1.0, float, (0.1, 2))

    convention: str = _setting("sample", "adaptive", str, CONVENTIONS)
    series: str = _setting("sample", "annual", str, SERIES)
    tail: Tail = _setting("sample", "low", str, TAILS)
    days: int | None = _setting("sample", None, int, (1, 365))
    year_start: int | None = _setting("sample", None, int, (1, 12))
    window: str = _setting("sample", "within", str, WINDOWS)
    max_missing_days: int | None = _setting("sample", None, int, (0, 364))
    season: tuple[int, int] | None = _setting("sample", None, int, (1, 12), size=(2, 2))
    keep: tuple[int, ...] = _setting("sample", (), int, _YEARS, _YEAR_LIST)
    month: int = _setting("sample", 9, int, (1, 12))
    statistic: str = _setting("sample", "mean", str, ("mean", "total"))
    variable: str | None = _setting("sample", None, str, {v for names in VARIABLES.values() for v in names})
    drought_threshold: float | None = _setting("sample", None, float, (-1e12, 1e12))
    pooling: str = _setting("sample", "inter_event", str, POOLINGS)
    min_days: int = _setting("sample", 1, int, (1, 365))
    floods: str = _setting("sample", "annual", str, ("annual", "threshold"))
    flood_threshold: float | None = _setting("sample", None, float, (-1e12, 1e12))
    separation: int = _setting("sample", 7, int, (1, 90))
    rate: float | None = _setting("sample", None, float, (0.01, 366))

    years: tuple[int, int] | None = _setting("sample", None, int, _YEARS, size=(2, 2))
    exclude: tuple[int, ...] = _setting("sample", (), int, _YEARS, _YEAR_LIST)
    extend: str = _setting("sample", "none", str, ("none", *EXTENSIONS))
    long_gauge: str | None = _setting("sample", None, str)

    gauges_out: tuple[str, ...] = _setting("region", (), str, size=(0, 1000))
    growth_family: str | None = _setting("region", None, str, GROWTH_FAMILIES)

    family: str | None = _setting("model", None, str, FAMILIES)
    method: str | None = _setting("model", None, str, (*METHODS, BULLETIN))
    trend: str | None = _setting("model", None, str, TRENDS)
    design_year: int | None = _setting("model", None, int, _YEARS)
    second_season: int | None = _setting("model", None, int, (1, 12))
    floor: float | None = _setting("model", None, float, (0, 1e12))
    censored_below: float | None = _setting("model", None, float, (-1e12, 1e12))

    regional_skew: float | None = _setting("floods", None, float, (-LARGEST_SKEW, LARGEST_SKEW))
    regional_skew_mse: float | None = _setting("floods", None, float, (0, 100))
    skew_option: str | None = _setting("floods", None, str, SKEW_OPTIONS)
    low_outlier_threshold: float | None = _setting("floods", None, float, (0, 1e12))
    keep_regulated: bool = _setting("floods", False, bool)
    thresholds: Rows | None = _setting("floods", None, tuple)
    intervals: Rows = _setting("floods", (), tuple)

    return_period: float | None = _setting("limits", None, float, (0.01, LONGEST_PERIOD))
    level: float = _setting("limits", 0.9, float, (0.5, 0.999))
    interval: str | None = _setting("limits", None, str, INTERVALS)
    replicates: int | None = _setting("limits", None, int, (100, MOST_REPLICATES))
    seed: int = _setting("limits", 0, int, (0, 2**31 - 1))
    positions: str = _setting("plot", "weibull", str, PLOTTING_POSITIONS)

    families: tuple[str, ...] | None = _setting("comparison", None, str, FAMILIES, size=(0, len(FAMILIES)))
    methods: tuple[str, ...] = _setting("comparison", ("mle",), str, METHODS, size=(0, len(METHODS)))
    rank_by: str | None = _setting("comparison", None, str, LIKELIHOOD_CRITERIA + DISTANCES)

    permit_season: tuple[int, int, int, int] | None = _setting("lowflows", None, int, (1, 31), size=(4, 4))
    ratio_season: tuple[int, int, int, int] | None = _setting("lowflows", None, int, (1, 31), size=(4, 4))
    seasonality_percent: int = _setting("lowflows", 95, int, (1, 99))
    recession_days: int | None = _setting("lowflows", None, int, (SHORTEST, LONGEST))
    recession_percent: int = _setting("lowflows", 70, int, (1, 99))
    draft: float | None = _setting("lowflows", None, float, (0, 1e12))
    index_months: int = _setting("lowflows", 3, int, (1, LONGEST_WINDOW))
    index_method: str = _setting("lowflows", "gamma", str, INDEX_METHODS)
    index_reference: tuple[int, int] | None = _setting("lowflows", None, int, _YEARS, size=(2, 2))

    pairs: str | None = _setting("pairs", None, str, PAIRS)
    second_days: int = _setting("pairs", 30, int, (1, 365))
    second_column: str | None = _setting("pairs", None, str)
    second_tail: Tail | None = _setting("pairs", None, str, TAILS)
    margin_x: str | None = _setting("joint", None, str, FAMILIES)
    margin_y: str | None = _setting("joint", None, str, FAMILIES)
    margin_method: str | None = _setting("joint", None, str, METHODS)
    copula: str | None = _setting("joint", None, str, (*COPULAS, BEST_COPULA))
    rotation: int = _setting("joint", 0, int, (0, 270))
    joint_method: str = _setting("joint", "ifm", str, JOINT_METHODS)
    kind: str = _setting("isolines", "and", str, ISOLINE_KINDS)
    line_ends: str | None = _setting("isolines", None, str, ("likely", "paper"))
    joint_periods: tuple[float, ...] = _setting(
        "isolines", (10.0, 50.0, 100.0), float, (0.01, LONGEST_PERIOD), (0, 8)
    )

    def __post_init__(self) -> None:
        for name, rule in _RULES.items():
            value = getattr(self, name)
            if value is not None or _DEFAULTS[name] is not None:
                object.__setattr__(self, name, _checked(name, rule, value))

    @property
    def n_days(self) -> int:
        return self.days or (7 if self.tail == "low" else 1)

    @property
    def first_month(self) -> int:
        return self.year_start or (4 if self.tail == "low" and self.series != "mean" else 10)

    def period_for(self, tail: Tail) -> float:
        return self.return_period or DESIGN_PERIOD[tail]

    def changed(self, **changes: Any) -> "Settings":
        """With `changes`. Settings that made sense only before them go back to their defaults."""
        _check_names(changes)
        changes = implied(changes)
        reset: dict[str, Any] = {}
        if any(changes.get(name, getattr(self, name)) != getattr(self, name) for name in ("tail", "series")):
            reset = dict.fromkeys(
                (
                    "days",
                    "year_start",
                    "return_period",
                    "variable",
                    "pairs",
                    "margin_x",
                    "margin_y",
                    "floor",
                    "censored_below",
                    "second_season",
                    "design_year",
                )
            )
            reset |= {"keep": (), "exclude": ()}  # they name years that start in another month
            if self.pairs in ("columns", "stations"):
                del reset["pairs"]
        if changes.get("tail", self.tail) != self.tail:
            reset["season"] = None
        family = FAMILIES.get(changes.get("family", ""))
        if family is not None and self.method not in (None, *methods_of(family)):
            reset["method"] = "mle"
        if changes.get("unit", self.unit) != self.unit:
            reset |= {
                "drought_threshold": None,
                "flood_threshold": None,
                "draft": None,
                "floor": None,
                "censored_below": None,
            }
        if changes.get("years", self.years) != self.years or not changes.get("trend", self.trend):
            reset["design_year"] = None
        if changes.get("pairs", self.pairs) != self.pairs:
            reset |= {"margin_x": None, "margin_y": None, "copula": None, "rotation": 0}
        if changes.get("method") == BULLETIN:
            reset |= {
                "family": None,
                "trend": None,
                "design_year": None,
                "floor": None,
                "censored_below": None,
            }
        elif self.method == BULLETIN and ("days" in reset or "method" in reset):
            reset["method"] = None  # its tables are kept for when it is chosen again
        return replace(self, **(reset | changes))

    def of_stages(self, *stages: str) -> dict[str, Any]:
        """The values that bear on these stages."""
        return {name: getattr(self, name) for name, rule in _RULES.items() if rule.stage in stages}

    def key(self, *stages: str) -> tuple[Any, ...]:
        return tuple(self.of_stages(*stages).values())

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _RULES}

    def named(self) -> dict[str, Any]:
        """The settings that differ from their defaults."""
        return {name: value for name, value in self.to_dict().items() if value != _DEFAULTS[name]}

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Settings":
        _check_names(values)
        return cls(**values)

    def to_query(self, base: "Settings") -> dict[str, str]:
        """The settings that differ from `base`, as the text of a URL."""
        return {name: _text(value) for name, value in self.to_dict().items() if value != getattr(base, name)}

    def with_query(self, query: Mapping[str, str]) -> "Settings":
        """With the settings that `to_query` wrote. Names that are not settings are ignored."""
        changes = {name: _parsed(name, text) for name, text in query.items() if name in _RULES}
        return replace(self.changed(family=changes.get("family", self.family)), **changes)


_RULES: dict[str, _Rule] = {f.name: f.metadata["rule"] for f in fields(Settings)}
_DEFAULTS = {f.name: f.default for f in fields(Settings)}
_USUAL = "default"


def _check_names(values: Mapping[str, Any]) -> None:
    for name in values:
        check_choice("setting", name, _RULES)


def _checked(name: str, rule: _Rule, value: Any) -> Any:
    if name in TABLES:
        return TABLES[name](value)
    if rule.kind is bool:
        if not isinstance(value, bool):
            raise HydrostatsError(f"The setting {name} must be True or False, not {value!r}.")
        return value
    if rule.size is not None:
        if rule.size is _YEAR_LIST:  # in any order and container, or one alone
            listed = value if isinstance(value, Iterable) else () if value is None else (value,)
            value = sorted({_checked(name, rule._replace(size=None), year) for year in listed})
        if not isinstance(value, list | tuple) or not rule.size[0] <= len(value) <= rule.size[1]:
            size = " to ".join(map(str, dict.fromkeys(rule.size)))
            raise HydrostatsError(f"The setting {name} must be a list of {size} items.")
        return tuple(_checked(name, rule._replace(size=None), item) for item in value)
    if rule.kind is int:
        return check_count(f"The setting {name}", value, *rule.allowed)
    if rule.kind is float:
        low, high = rule.allowed
        if isinstance(value, bool) or not isinstance(value, Real) or not low <= value <= high:
            raise HydrostatsError(
                f"The setting {name} must be a number from {low:g} to {high:g}, not {value!r}."
            )
        return float(value)
    allowed: Collection[str] | None = rule.allowed
    if allowed is not None:
        check_choice(name.replace("_", " "), value, allowed)
    elif not isinstance(value, str):
        raise HydrostatsError(f"The setting {name} must be text, not {value!r}.")
    return value


def _text(value: Any) -> str:
    if isinstance(value, tuple) and value and isinstance(value[0], tuple):
        return as_text(value)
    if isinstance(value, tuple):
        return ",".join(map(_text, value))
    if isinstance(value, float) and value == math.floor(value):
        return str(int(value))
    return _USUAL if value is None else str(value)


def _parsed(name: str, text: str) -> Any:
    rule = _RULES[name]
    if text == _USUAL:
        return _DEFAULTS[name]
    if name in TABLES:
        return text
    if rule.kind is bool:
        return {"True": True, "False": False}.get(text, text)
    try:
        return rule.kind(text) if rule.size is None else tuple(rule.kind(i) for i in text.split(",") if i)
    except ValueError:
        raise HydrostatsError(f"The setting {name} must be a number, not {text!r}.") from None
