"""The same analysis of many files, a row a station."""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import HydrostatsError
from ..fitting.bootstrap import Progress
from ..stations import read_station
from .results import Analysis
from .settings import Settings
from .source import Source
from .wording import design_name

File = str | os.PathLike[str] | tuple[str, bytes]

COLUMNS = (
    "file", "station", "statistic", "series", "value", "lower", "upper", "unit", "n", "years_left_out",
    "family", "method", "level", "interval", "cautions", "reason",
)  # fmt: skip
_IN_FLIGHT = 256  # files handed to an executor at once


def analyze_stations(
    files: Iterable[File],
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
    reader: dict[str, Any] | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """A design value with limits for each path or (name, bytes), in the order given.

    By default it is the 7Q10 by Log-Pearson III, or the 100-year value for a file of peaks. `settings`
    are those of a saved analysis, and `reader` holds keywords of `read_station`. A file that fails gets
    its `reason`, and the rest go on. Without an `executor` the work is done here, one file at a time.
    """
    Settings.from_dict(settings)
    listed: list[File] = [files] if isinstance(files, str | os.PathLike) else list(files)
    rows = []
    for row in _rows(listed, executor, reader or {}, settings):
        rows.append(row)
        if progress:
            progress(len(rows) / len(listed))
    table = pd.DataFrame(rows, columns=list(COLUMNS)).astype({"n": "Int64", "years_left_out": "Int64"})
    words = ["station", "statistic", "series", "unit", "family", "method", "interval", "cautions", "reason"]
    table[words] = table[words].astype(object).fillna("")
    return table


def _rows(
    files: list[File], executor: Executor | None, reader: dict[str, Any], settings: dict[str, Any]
) -> Iterator[dict[str, Any]]:
    if executor is None:
        yield from (station_row(file, reader, settings) for file in files)
        return
    waiting: deque[tuple[File, Future[dict[str, Any]]]] = deque()
    for file in files:
        waiting.append((file, executor.submit(station_row, file, reader, settings)))
        if len(waiting) >= _IN_FLIGHT:
            yield _collected(*waiting.popleft())
    yield from (_collected(*job) for job in waiting)


def _collected(file: File, future: Future[dict[str, Any]]) -> dict[str, Any]:
    try:
        return future.result()
    except Exception as error:  # a lost worker must not take the finished rows with it
        return {"file": _name(file), "reason": f"The worker failed: {error!r}"}


def _name(file: File) -> str:
    return file[0] if isinstance(file, tuple) else os.fspath(file)


def open_file(file: File, reader: dict[str, Any], settings: dict[str, Any]) -> Analysis:
    """An analysis of one file, whose tail comes from the file unless `settings` name it."""
    if isinstance(file, tuple):
        source = Source.read(*file, reader)
    else:
        source = Source(Path(file).name, b"", reader, read_station(file, **reader))
    analysis = Analysis.of(source)
    return replace(analysis, settings=replace(analysis.settings, **settings))


def station_row(file: File, reader: dict[str, Any], settings: dict[str, Any]) -> dict[str, Any]:
    row: dict[str, Any] = {"file": _name(file)}
    try:
        analysis = open_file(file, reader, settings)
        row |= {"station": analysis.record.name, "unit": analysis.record.unit}
        sample, period = analysis.sample, analysis.period
        row |= {"statistic": design_name(sample, period), "unit": sample.unit, "n": len(sample.values)}
        row |= {"series": sample.label, "years_left_out": len(sample.excluded)}
        model = analysis.model
        model.design_value(period)  # raises the reason where a mostly dry river has none
        table = model.design_table([period], **analysis.limit_options)
        row |= table.iloc[0][["value", "lower", "upper"]].to_dict()
        row |= {"family": model.family, "method": model.method} | {
            k: table.attrs[k] for k in ("level", "interval")
        }
        row["cautions"] = " ".join(analysis.cautions_with(table.attrs["warnings"]))
    except HydrostatsError as error:
        row["reason"] = str(error)
    except Exception as error:  # one odd file must not stop a thousand
        row["reason"] = f"Unexpected error: {error!r}"
    return row
