"""The published cases in ../shared/lowflow, and made-up gauges with a known relation."""

import json

import numpy as np
import pandas as pd

import hydrostats as hs
from tests.shared import shared


def case(name):
    """Its settings, its data, and a check of a result against the published figure."""
    cases = json.loads(shared("lowflow/cases.json").read_text(encoding="utf-8"))["cases"]
    found = next(one for one in cases if one["id"] == name)
    data = pd.read_csv(shared(f"lowflow/{found['data']}"), index_col=0) if found["data"] else None

    def check(key, value):
        misses = np.abs(np.asarray(value, float) - found["expected"][key])
        assert (misses <= found["tolerance"][key]).all(), (key, value)

    return found["settings"], data, check


def yearly(values, first=1951, tail="low"):
    return hs.as_sample(pd.Series(values, np.arange(first, first + len(values))), tail)


def neighbours(r=0.95, shared_years=12, years=50, seed=0, tail="low"):
    """A short log-normal record, which is the last years of the long one's span, and the long one."""
    x, noise = np.random.default_rng(seed).standard_normal((2, years))
    y = r * x + np.sqrt(1 - r * r) * noise
    first = 1951 + years - shared_years
    return yearly(np.exp(0.4 * y[-shared_years:]), first, tail), yearly(20 * np.exp(0.5 * x), tail=tail)
