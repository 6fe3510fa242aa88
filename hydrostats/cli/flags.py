"""The flags that both commands take."""

import argparse
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..analysis.bulletin.flood_settings import TABLES, as_text
from ..analysis.settings import CONVENTIONS, SERIES
from ..distributions import FAMILIES
from ..errors import HydrostatsError
from ..fitting import METHODS, TRENDS
from ..fitting.limits.intervals import INTERVALS
from ..floods import METHOD as BULLETIN
from ..floods import SKEW_OPTIONS
from ..lowflow.standardized import INDEX_METHODS
from ..regional import EXTENSIONS
from ..series import TAILS, WINDOWS
from ..stations import FLOW_UNITS

_YEAR_LIST: dict[str, Any] = {"type": int, "nargs": "+", "metavar": "YEAR"}
_DAY_SEASON: dict[str, Any] = {"type": int, "nargs": 4, "metavar": ("MONTH", "DAY", "MONTH", "DAY")}
_SETTINGS: dict[str, dict[str, Any]] = {
    "tail": {"choices": TAILS, "help": "low flows or floods (default: low, unless the file holds peaks)"},
    "days": {"type": int, "help": "length of the window (default: 7 for low flows, 1 for floods)"},
    "year_start": {
        "type": int,
        "metavar": "MONTH",
        "help": "first month of the year (default: 4 or 10, unless that miscounts)",
    },
    "season": {"type": int, "nargs": 2, "metavar": ("FIRST", "LAST"), "help": "use these months only"},
    "window": {"choices": WINDOWS, "help": "which year a window belongs to (default: within)"},
    "max_missing_days": {
        "type": int,
        "metavar": "N",
        "help": "missing days allowed in a year (default: 0, unless that loses too much)",
    },
    "keep": _YEAR_LIST | {"help": "use these years whatever their gaps"},
    "years": {"type": int, "nargs": 2, "metavar": ("FIRST", "LAST"), "help": "the period of record"},
    "exclude": _YEAR_LIST | {"help": "leave these years out"},
    "extend": {"choices": ("none", *EXTENSIONS), "help": "estimate missing years from one of --gauges"},
    "long_gauge": {"metavar": "NAME", "help": "the gauge to extend from (default: the best correlated)"},
    "site_area": {"type": float, "metavar": "KM2", "help": "transfer the flows to an ungauged site"},
    "gauge_area": {"type": float, "metavar": "KM2", "help": "default: the area in the file's heading"},
    "area_exponent": {"type": float, "help": "power of the ratio of areas (default: 1)"},
    "convention": {
        "choices": CONVENTIONS,
        "help": "usgs never departs from the USGS rule (default: adaptive)",
    },
    "series": {"choices": SERIES, "help": "what is fitted (default: annual, each year's extreme)"},
    "variable": {"metavar": "NAME", "help": "of droughts or floods: deficit, duration, peak, volume, ..."},
    "drought_threshold": {"type": float, "metavar": "FLOW", "help": "default: Q95"},
    "family": {
        "choices": FAMILIES,
        "metavar": "NAME",
        "help": f"default: logpearson3; any of {', '.join(FAMILIES)}",
    },
    "method": {"choices": (*METHODS, BULLETIN), "help": "estimator (default: mom)"},
    "trend": {"choices": TRENDS, "help": "fit a trend, by maximum likelihood"},
    "design_year": {
        "type": int,
        "metavar": "YEAR",
        "help": "the year that a trend's value is for (default: the last)",
    },
    "floor": {
        "type": float,
        "metavar": "FLOW",
        "help": "a flow that the river is held at, such as a dam's release",
    },
    "regional_skew": {"type": float, "metavar": "SKEW", "help": "for Bulletin 17C, as are the next six"},
    "regional_skew_mse": {"type": float, "metavar": "MSE", "help": "its mean square error"},
    "skew_option": {"choices": SKEW_OPTIONS, "help": "the skew to use (default: weighted)"},
    "low_outlier_threshold": {"type": float, "metavar": "FLOW", "help": "default: by the Grubbs-Beck test"},
    "keep_regulated": {"action": "store_const", "const": True, "help": "use regulated and urban peaks"},
    "thresholds": {
        "metavar": "FIRST:LAST:FLOW,...",
        "help": "perception thresholds (default: from the file)",
    },
    "intervals": {"metavar": "YEAR:LOWER[:UPPER],...", "help": "historical floods, and bounds on peaks"},
    "second_season": {
        "type": int,
        "metavar": "MONTH",
        "help": "fit the mixed distribution of two seasons, the second starting in this month",
    },
    "censored_below": {
        "type": float,
        "metavar": "FLOW",
        "help": "a gauge's limit: values at or below it count only as lying below it",
    },
    "return_period": {"type": float, "metavar": "YEARS", "help": "default: 10 for low flows, 100 for floods"},
    "level": {"type": float, "help": "confidence level (default: 0.9)"},
    "interval": {
        "choices": INTERVALS,
        "help": "kind of limits (default: persistent, or calibrated for undated values)",
    },
    "seed": {"type": int, "help": "seed of the simulation (default: 0)"},
    "permit_season": _DAY_SEASON | {"help": "of the seasonal 7Q10 (default: the four driest months)"},
    "ratio_season": _DAY_SEASON | {"help": "of the seasonality ratio (default: 4 1 10 31)"},
    "seasonality_percent": {"type": int, "metavar": "P", "help": "the low flow of seasonality (default: 95)"},
    "recession_days": {"type": int, "metavar": "N", "help": "length of a recession segment (default: 7)"},
    "recession_percent": {"type": int, "metavar": "P", "help": "threshold of the segments (default: 70)"},
    "draft": {"type": float, "metavar": "FLOW", "help": "a reservoir's yield (default: half the mean flow)"},
    "index_months": {"type": int, "metavar": "N", "help": "window of the drought index (default: 3)"},
    "index_method": {"choices": INDEX_METHODS, "help": "of the drought index (default: gamma)"},
    "index_reference": {
        "type": int,
        "nargs": 2,
        "metavar": ("FIRST", "LAST"),
        "help": "the index's reference years",
    },
    "unit": {"choices": FLOW_UNITS, "help": "convert the flows to this unit"},
}
_READER = (
    "column",
    "sheet",
    "select",
    "date_order",
    "decimal",
    "delimiter",
    "encoding",
    "time_column",
    "duplicates",
    "step",
    "year_label",
    "member",
    "lines",
    "start",
)


def shared_flags() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    for name, options in _SETTINGS.items():
        shared.add_argument("--" + name.replace("_", "-"), **options)
    reading = shared.add_argument_group("reading the file", "Each overrides a guess of the reader.")
    for name in _READER:
        reading.add_argument("--" + name.replace("_", "-"))
    reading.add_argument("--header", type=int, metavar="LINE")
    reading.add_argument("--missing", action="append", metavar="CODE")
    reading.add_argument("--file-unit", metavar="UNIT", help="the unit that the file is in")
    return shared


def chosen_options(given: argparse.Namespace) -> tuple[dict[str, Any], dict[str, Any]]:
    """The reader's keywords and the settings that were named."""
    chosen = {name: value for name, value in vars(given).items() if value is not None}
    settings = {name: chosen[name] for name in _SETTINGS if name in chosen}
    reader = {name: chosen[name] for name in (*_READER, "header", "missing") if name in chosen}
    if given.file_unit:
        reader["unit"] = given.file_unit
    return reader, settings


def as_flags(settings: Mapping[str, Any]) -> str:
    """The flags that give these settings, and these options of the reader under the key "reader"."""
    reader = {"file_unit" if name == "unit" else name: v for name, v in settings.get("reader", {}).items()}
    words = []
    for name, value in (*((n, v) for n, v in settings.items() if n != "reader"), *reader.items()):
        flag, values = "--" + name.replace("_", "-"), value if isinstance(value, list | tuple) else [value]
        if value is None:
            words += ["without", flag]
            continue
        if name in TABLES or value is True:
            words.append(flag if value is True else f"{flag}={as_text(value)}")
            continue
        texts = [f"{item:.12g}" if isinstance(item, float) else str(item) for item in values]
        words += [f"{flag}={text}" for text in texts] if name == "missing" else [flag, *texts]
    return shlex.join(words)


def check_output(path: Path, inputs: Sequence[Path]) -> None:
    if not path.parent.is_dir() or path.is_dir():
        raise HydrostatsError(f"Cannot write {path}: it must be a file in a folder that exists.")
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise HydrostatsError(f"{path} is also an input file. Choose another name for the output.")
