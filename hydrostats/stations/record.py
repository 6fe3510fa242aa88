"""A gauge's values in time order."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

Step = Literal["subdaily", "daily", "monthly", "annual", "undated"]


@dataclass(frozen=True, eq=False)
class Record:
    """One station's values, NaN where missing, indexed by date, year or position.

    `unit` is plain ASCII ("m3/s", "ft3/s", "L/s", "ML/day", "mm/day", ...), or "" when unknown.
    `notes` lists each guess that the reader made.
    """

    values: pd.Series
    step: Step
    unit: str = ""
    name: str = ""
    notes: tuple[str, ...] = ()
