"""From a file, or values in memory, to an analysis."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import HydrostatsError
from ..series import Tail, as_sample
from ..series.daily import as_read
from ..series.inputs import has_time
from ..stations import Record, read_station
from ..stations.decode.files import load
from ..stations.decode.frames import as_csv
from .bulletin.flood_settings import implied
from .results import Analysis
from .settings import Settings
from .source import Source

File = str | os.PathLike[str] | tuple[str, bytes]


def file_name(file: File) -> str:
    return file[0] if isinstance(file, tuple) else os.fspath(file)


def open_data(data: Any, reader: dict[str, Any], settings: dict[str, Any]) -> Analysis:
    """An analysis of a file or of values, whose tail comes from the data unless `settings` name it."""
    settings = implied(settings)
    source = _source(data, reader, settings.get("tail"))
    analysis = Analysis.of(source.with_tail_named() if "tail" in settings else source)
    return replace(analysis, settings=Settings.from_dict(analysis.settings.to_dict() | settings))


def with_gauges(analysis: Analysis, gauges: Any) -> Analysis:
    """With other gauges loaded: a list of files, or anything that `open_data` takes, by name."""
    network = analysis.network
    if isinstance(gauges, Mapping):
        for name, data in gauges.items():
            network = network.with_source(str(name), _source(data, {}, analysis.settings.tail))
        return replace(analysis, network=network)
    files = [gauges] if isinstance(gauges, str | os.PathLike) else gauges
    if not isinstance(files, list | tuple) or not all(isinstance(file, str | os.PathLike) for file in files):
        raise HydrostatsError("Give the gauges as a list of paths, or by name: gauges={'Upper': record}.")
    network = network.with_files((Path(file).name, _content(file)) for file in files)
    if network.unread and not network.gauges:
        raise HydrostatsError("Could not read {}. {}".format(*network.unread[0]))
    return replace(analysis, network=network)


def _content(path: str | os.PathLike[str]) -> bytes:
    content = load(path)[0]
    return content if isinstance(content, bytes) else content.encode()


def _source(data: Any, reader: dict[str, Any], tail: Tail | None) -> Source:
    if isinstance(data, tuple) and len(data) == 2 and isinstance(data[1], bytes):
        return Source.read(data[0], data[1], reader)
    if isinstance(data, str | os.PathLike):
        record = read_station(data, **reader)  # first, since it names what is wrong with a path
        return Source(Path(data).name, Path(data).read_bytes(), reader, record)
    if isinstance(data, bytes):
        return Source.read("", data, reader)
    # A Series needs the reader only if it is to be told something, or may hold several stations.
    if isinstance(data, pd.DataFrame) or (isinstance(data, pd.Series) and (reader or data.index.nlevels > 1)):
        return Source.read("", as_csv(data), reader)
    if reader:
        raise HydrostatsError(
            "The reader's options apply to a file or a table, and these values are neither."
        )
    if isinstance(data, Record) or has_time(data):
        return Source("", b"", {}, as_read(data))
    sample = as_sample(data, tail)
    by_year = sample.dated and not isinstance(sample.values.index, pd.DatetimeIndex)
    record = Record(sample.values, "annual" if by_year else "undated", sample.unit, tail=sample.tail)
    return Source("", b"", {}, record, sample=sample)
