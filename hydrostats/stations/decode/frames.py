"""A pandas table as the file that it would be saved as, so that it is read by the same rules."""

import numpy as np
import pandas as pd

from ...errors import HydrostatsError
from .sheet_text import number_text


def as_csv(table: pd.DataFrame | pd.Series) -> bytes:
    unit = table.attrs.get("units") or table.attrs.get("unit")
    frame = table.to_frame("value" if table.name is None else table.name) if table.ndim == 1 else table
    if frame.empty:
        raise HydrostatsError("The table is empty.")
    if isinstance(frame.columns, pd.DatetimeIndex | pd.PeriodIndex):
        frame = frame.T
    labels = _index_names(frame.index)
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    if list(frame.columns) == list(range(len(names))):
        names = [f"column {j}" for j in range(len(labels) + 1, len(labels) + len(names) + 1)]
    text = frame.set_axis(names, axis=1).to_csv(
        index=bool(labels), index_label=labels or None, na_rep="NA", float_format=_number, lineterminator="\n"
    )
    return ((f"# Unit: {unit}\n" if isinstance(unit, str) else "") + text).encode(errors="replace")


def _number(value: np.floating) -> str:
    return number_text(str(value))


def _index_names(index: pd.Index) -> list[str]:
    """A name for each level of the index, or none if it only numbers the rows."""
    if index.nlevels == 1 and index.name is None and pd.api.types.is_integer_dtype(index):
        return ["year"] if index.min() >= 1500 and index.max() <= 2200 else []
    timed = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
    return ["date"] if timed else ["index" if name is None else str(name) for name in index.names]
