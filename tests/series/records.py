"""Records built by hand."""

from functools import cache

import numpy as np
import pandas as pd

from hydrostats.stations.record import Record
from tests.shared import ROOT


def steady(first, last, value=10.0, freq="D"):
    return pd.Series(value, index=pd.date_range(first, last, freq=freq))


def days(values, unit="", first="2000-01-01"):
    index = pd.date_range(first, periods=len(values))
    return Record(pd.Series(np.array(values, float), index=index), "daily", unit)


@cache
def flat_brook():
    table = pd.read_csv(ROOT / "hydrostats/examples/flat_brook.csv.gz", index_col=0, parse_dates=True)
    return Record(table.iloc[:, 0], "daily", "m3/s")
