"""`hs.analyze`: from anything that holds flows to what the dashboard would show for it."""

import os
from pathlib import Path
from typing import Any

from .analysis import Analysis
from .analysis.opening import open_data, with_gauges
from .export import project
from .stations.decode.files import MAX_BYTES


def analyze(
    data: Any, *, reader: dict[str, Any] | None = None, gauges: Any = None, **settings: Any
) -> Analysis:
    """The design value of a gauge file, a saved analysis, a Record, a Sample or a pandas table.

    By default it is the 7Q10 by Log-Pearson III, or the 100-year flood for a file of peaks. Any setting may
    be a keyword, and `reader` holds keywords of `read_station`. The result has `value`, `limits`, `sample`,
    `model` and `findings`, and `changed(**settings)` gives another. `gauges` are the long records that
    `extend="move1"` chooses among: a list of files, or records by name.
    """
    if hasattr(data, "read"):
        content = data.read(MAX_BYTES + 1)
        name = Path(str(getattr(data, "name", ""))).name
        data = name, content.encode() if isinstance(content, str) else content
    if (saved := _saved(data)) is not None:
        analysis = project.load(saved).changed(reader=reader, **settings)
    else:
        analysis = open_data(data, dict(reader or {}), settings)
    if gauges is not None:
        analysis = with_gauges(analysis, gauges)
    _ = analysis.value  # so that whatever is wrong is raised by this call
    return analysis


def _saved(data: Any) -> bytes | None:
    if isinstance(data, str | os.PathLike) and os.path.isfile(data):
        with open(data, "rb") as file:
            return Path(data).read_bytes() if project.is_saved_analysis(file.read(200)) else None
    content = data[-1] if isinstance(data, tuple) and data else data
    return content if isinstance(content, bytes) and project.is_saved_analysis(content) else None
