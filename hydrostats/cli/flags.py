"""The flags that both commands take."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..distributions import FAMILIES
from ..errors import HydrostatsError
from ..fitting import METHODS
from ..fitting.limits.intervals import INTERVALS
from ..series import TAILS, WINDOWS
from ..stations import FLOW_UNITS

_SETTINGS: dict[str, dict[str, Any]] = {
    "tail": {"choices": TAILS, "help": "low flows or floods (default: low, unless the file holds peaks)"},
    "days": {"type": int, "help": "length of the window (default: 7 for low flows, 1 for floods)"},
    "year_start": {"type": int, "metavar": "MONTH", "help": "first month of the year (default: 4 or 10)"},
    "season": {"type": int, "nargs": 2, "metavar": ("FIRST", "LAST"), "help": "use these months only"},
    "window": {"choices": WINDOWS, "help": "which year a window belongs to (default: within)"},
    "max_missing_days": {"type": int, "metavar": "N", "help": "missing days allowed in a year (default: 0)"},
    "family": {
        "choices": FAMILIES,
        "metavar": "NAME",
        "help": f"default: logpearson3; any of {', '.join(FAMILIES)}",
    },
    "method": {"choices": METHODS, "help": "estimator (default: mom)"},
    "return_period": {"type": float, "metavar": "YEARS", "help": "default: 10 for low flows, 100 for floods"},
    "level": {"type": float, "help": "confidence level (default: 0.9)"},
    "interval": {"choices": INTERVALS, "help": "kind of limits (default: calibrated)"},
    "seed": {"type": int, "help": "seed of the simulation (default: 0)"},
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


def check_output(path: Path, inputs: Sequence[Path]) -> None:
    if not path.parent.is_dir() or path.is_dir():
        raise HydrostatsError(f"Cannot write {path}: it must be a file in a folder that exists.")
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise HydrostatsError(f"{path} is also an input file. Choose another name for the output.")
