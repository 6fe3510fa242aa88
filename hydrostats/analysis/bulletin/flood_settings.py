"""The settings of Bulletin 17C. Its tables are tuples of rows, with None for an open end, so that they
hash, go into JSON, and read as text: 1890:1929:18000,1975:1980:900."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from ...errors import HydrostatsError
from ...floods import METHOD
from ...floods.rows import check_intervals, check_thresholds

Row = tuple[Any, ...]
Rows = tuple[Row, ...]

NAMES = (
    "regional_skew", "regional_skew_mse", "skew_option", "low_outlier_threshold", "keep_regulated",
    "thresholds", "intervals",
)  # fmt: skip
_MOST_ROWS = 500


def threshold_rows(value: Any) -> Rows:
    """An infinite upper end, which is the usual one, is left off."""
    return _plain([row if row.upper < math.inf else row[:3] for row in check_thresholds(_listed(value))])


def interval_rows(value: Any) -> Rows:
    return _plain([row if row.lower < row.upper else row[:2] for row in check_intervals(_listed(value))])


TABLES: dict[str, Callable[[Any], Rows]] = {"thresholds": threshold_rows, "intervals": interval_rows}


def _plain(rows: list[Row]) -> Rows:
    if len(rows) > _MOST_ROWS:
        raise HydrostatsError(
            f"A table of floods or thresholds may have {_MOST_ROWS} rows, not {len(rows):,}."
        )
    return tuple(tuple(None if cell == math.inf else cell for cell in row) for row in rows)


def _listed(value: Any) -> Any:
    if not isinstance(value, str):
        return () if value is None else value
    try:
        return [[float(cell) if cell else None for cell in row.split(":")] for row in value.split(",") if row]
    except ValueError:
        raise HydrostatsError(
            f"Cannot read the rows {value!r:.60}. Write numbers with colons between them and commas between "
            "rows, as in 1890:1929:18000,1975:1980:900."
        ) from None


def as_text(rows: Rows) -> str:
    return ",".join(":".join("" if c is None else str(c).removesuffix(".0") for c in row) for row in rows)


def implied(named: Mapping[str, Any]) -> dict[str, Any]:
    """With what goes without saying: these settings ask for Bulletin 17C, and that is for floods."""
    named = {name: TABLES[name](v) if name in TABLES and v is not None else v for name, v in named.items()}
    asked = [name for name in NAMES if _is_given(named.get(name))]
    if asked and named.setdefault("method", METHOD) != METHOD:
        raise HydrostatsError(
            f"The setting {asked[0]} belongs to Bulletin 17C, but another method is named. Leave out one or "
            "the other."
        )
    return {"tail": "high"} | named if named.get("method") == METHOD else named


def _is_given(value: object) -> bool:
    """A skew of 0 is given; an empty table is not."""
    return bool(value) if isinstance(value, bool | tuple) else value is not None


def for_other_stations(named: Mapping[str, Any]) -> dict[str, Any]:
    """Less one river's own flows, and less what is only being kept while another method is in use."""
    dropped = (*TABLES, "low_outlier_threshold") if named.get("method") == METHOD else NAMES
    return {name: value for name, value in named.items() if name not in dropped}


def converted(settings: Mapping[str, Any], factor: float) -> dict[str, Any]:
    """Those of the settings that are flows, in another unit."""

    def scaled(rows: Rows | None, years: int) -> Rows | None:
        return rows and tuple(
            (*row[:years], *(flow and flow * factor for flow in row[years:])) for row in rows
        )

    low = settings["low_outlier_threshold"]
    return {
        "low_outlier_threshold": low and low * factor,
        "thresholds": scaled(settings["thresholds"], 2),
        "intervals": scaled(settings["intervals"], 1),
    }
