"""Pairs that several test modules use."""

from functools import cache

import numpy as np
import pandas as pd

from hydrostats.copulas import copula
from hydrostats.joint import pair
from hydrostats.series import annual_minima, drought_events, flood_events
from hydrostats.stations import Record
from tests.shared import ROOT


@cache
def flat_brook():
    table = pd.read_csv(ROOT / "hydrostats/examples/flat_brook.csv.gz", index_col=0, parse_dates=True)
    return Record(table.iloc[:, 0], "daily", unit="m3/s")


@cache
def floods():
    return flood_events(flat_brook())


@cache
def flood_pairs():
    return pair(floods().sample("peak"), floods().sample("volume"))


@cache
def drought_pairs():
    events = drought_events(flat_brook())
    return pair(events.sample("duration"), events.sample("deficit"))


@cache
def minima_pairs():
    return pair(annual_minima(flat_brook(), 7), annual_minima(flat_brook(), 30))


def gumbel_margins(name, theta, n, seed=0, rotation=0):
    """Synthetic x and y, which are Gumbel with (100, 20) and (10, 1.5)."""
    u, v = copula(name, theta, rotation).sample(n, seed).T
    return 100 - 20 * np.log(-np.log(u)), 10 - 1.5 * np.log(-np.log(v))
