"""Brazil's ANA (HidroWeb): a row for each month and consistency level."""

import numpy as np
import pandas as pd

from ...text import count
from ..document import Document, Format
from ..layout.table import Table
from ..options import Log
from ..time.dates import Stamps
from ..vocabulary import words

_UNITS = {"vazao01": "m3/s", "cota01": "cm", "chuva01": "mm"}


class Ana(Format):
    agency = "ANA"

    def recognises(self, document: Document) -> bool:
        return document.has_columns("estacaocodigo") or document.has_columns("nivelconsistencia")

    def unit(self, table: Table, column: str, keys: dict[str, str]) -> str:
        measured = ".." in column or words(column) <= {"maxima", "minima", "media", "total"}
        return next((unit for name, unit in _UNITS.items() if measured and table.has(name)), "")

    def preferred_rows(self, table: Table, stamps: Stamps, log: Log) -> np.ndarray | None:
        """Checked data (level 2) replace raw data (level 1), and daily means replace readings."""
        if (level := table.find("NivelConsistencia")) is None:
            return None
        rank = 2 * table.columns[level].integers
        if (daily_mean := table.find("MediaDiaria")) is not None:
            rank = rank + (table.columns[daily_mean].integers == 1)
        keep = rank == pd.Series(rank).groupby(stamps.months * 32 + stamps.day).transform("max").to_numpy()
        if keep.all():
            return None
        rows = count(int((~keep).sum()), "row")
        log.note(f"{rows} gave way to checked data (NivelConsistencia 2) or daily means for the same dates.")
        return np.flatnonzero(keep)
