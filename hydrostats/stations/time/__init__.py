"""Which cells tell the time; dates; the step."""

from typing import NamedTuple

from ..layout.table import Table
from ..options import Log
from .date_columns import find_timing
from .split_dates import Timing
from .wide_tables import Spread, complete_timing, find_spreads


class DatedTable(NamedTuple):
    """A table, the time of each row if it has one, and any runs of month or day columns."""

    table: Table
    timing: Timing | None
    spreads: list[Spread]


def find_time(table: Table, log: Log) -> DatedTable:
    spreads = find_spreads(table, log)
    timing = find_timing(table, spreads[0].columns if spreads else [], log)
    dated = spreads and log.options.time_column != ("none",)
    wide = complete_timing(table, spreads[0], timing, log) if dated else None
    return DatedTable(table, wide or timing, spreads if wide else [])
