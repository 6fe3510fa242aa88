"""From a file to an analysis of it."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..stations import read_station
from .results import Analysis
from .source import Source

File = str | os.PathLike[str] | tuple[str, bytes]


def file_name(file: File) -> str:
    return file[0] if isinstance(file, tuple) else os.fspath(file)


def open_file(file: File, reader: dict[str, Any], settings: dict[str, Any]) -> Analysis:
    """An analysis of one file, whose tail comes from the file unless `settings` name it."""
    if isinstance(file, tuple):
        source = Source.read(*file, reader)
    else:
        source = Source(Path(file).name, b"", reader, read_station(file, **reader))
    analysis = Analysis.of(source)
    return replace(analysis, settings=replace(analysis.settings, **settings))
