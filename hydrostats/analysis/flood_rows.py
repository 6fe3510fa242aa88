"""The tables of Bulletin 17C as settings. They are tuples of rows, with None for an open end, so that they
hash, go into JSON, and read as text: 1890:1929:18000,1975:1980:900."""

import math
from typing import Any

from ..errors import HydrostatsError
from ..floods.rows import check_intervals, check_thresholds

Row = tuple[Any, ...]
Rows = tuple[Row, ...]

_MOST_ROWS = 500


def threshold_rows(value: Any) -> Rows:
    """An infinite upper end, which is the usual one, is left off."""
    return _plain([row if row.upper < math.inf else row[:3] for row in check_thresholds(_listed(value))])


def interval_rows(value: Any) -> Rows:
    return _plain([row if row.lower < row.upper else row[:2] for row in check_intervals(_listed(value))])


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
