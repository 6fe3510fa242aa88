"""How fast station files are read, on synthetic daily records. Run `python -m benchmarks.reading`."""

import io
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from hydrostats.stations import read_station

CENTURY = 36_525

# The header, a row, the date format, and what pandas must be told.
LAYOUTS: dict[str, tuple[str, str, str, dict[str, Any]]] = {
    "plain CSV": ("date,flow", "{},{}", "%Y-%m-%d", {}),
    "quoted CSV": ('"date","flow"', '"{}",{}', "%Y-%m-%d", {}),
    "USGS RDB": (
        "# Synthetic\nagency_cd\tsite_no\tdate\t1_00060_00003\t1_00060_00003_cd\n5s\t15s\t20d\t14n\t10s",
        "USGS\t09999991\t{}\t{}\tA",
        "%Y-%m-%d",
        {"sep": "\t", "skiprows": [0, 2]},
    ),
    "day-first, decimal comma": ("date;flow", "{};{}", "%d.%m.%Y", {"sep": ";", "decimal": ","}),
    "spaces, split dates": ("year month day flow", "{} {:>8}", "%Y %m %d", {"sep": r"\s+"}),
}


def _file(layout: str, rows: int, step: str = "D", clock: str = "") -> bytes:
    header, row, form, options = LAYOUTS[layout]
    dates = pd.date_range("1920-01-01", periods=rows, freq=step).strftime(form + clock)
    flows = np.random.default_rng(0).lognormal(2, 1, rows)
    cells = (f"{flow:.2f}".replace(".", options.get("decimal", ".")) for flow in flows)
    return "\n".join([header, *map(row.format, dates, cells)]).encode()


def _with_pandas(content: bytes, layout: str) -> pd.DataFrame:
    header, _, form, options = LAYOUTS[layout]
    if "date" in header:
        return pd.read_csv(io.BytesIO(content), parse_dates=["date"], date_format=form, **options)
    table = pd.read_csv(io.BytesIO(content), **options)
    return table.assign(date=pd.to_datetime(table[["year", "month", "day"]]))


def _ratio(work: Callable[[], object], peer: Callable[[], object], repeats: int) -> float:
    """The best time of `work` over that of `peer`, run in turn so that both meet the same load."""
    best = [np.inf, np.inf]
    for _ in range(repeats):
        for k, call in enumerate((work, peer)):
            start = time.process_time()
            call()
            best[k] = min(best[k], time.process_time() - start)
    return best[0] / best[1]


def _peak_memory(content: bytes) -> int:
    tracemalloc.start()
    try:
        read_station(content)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _result(work: str, peer: str, ratio: float, most: int) -> dict[str, object]:
    return {
        "work": work,
        "peer": peer,
        "measured": f"{ratio:.1f}×",
        "target": f"≤ {most}×",
        "met": bool(ratio <= most),
    }


def run() -> list[dict[str, object]]:
    results = []
    for layout in LAYOUTS:
        content = _file(layout, CENTURY)
        ratio = _ratio(partial(read_station, content), partial(_with_pandas, content, layout), 9)
        results.append(
            _result(f"Time to read 100 daily years, {layout}", "pandas.read_csv, told the layout", ratio, 5)
        )
    # Hourly rows, because a thousand years of days would pass the last date that can be held.
    small, large = (_file("plain CSV", rows, "h", " %H:%M") for rows in (CENTURY, 10 * CENTURY))
    slower = _ratio(partial(read_station, large), partial(read_station, small), 3)
    results.append(_result("Time to read 365,250 rows", "a tenth of the rows", slower, 15))
    results.append(
        _result(
            "Memory to read 365,250 rows",
            "a tenth of the rows",
            _peak_memory(large) / _peak_memory(small),
            12,
        )
    )
    return results


def main() -> None:
    for result in run():
        print(
            "{work}: {measured} against {peer} (target {target})".format(**result),
            "met" if result["met"] else "MISSED",
        )


if __name__ == "__main__":
    main()
