"""How often the 90% limits of fits with a trend or censored values hold the truth, on synthetic records.

python -m benchmarks.likelihood [RECORDS]
"""

import sys
from typing import Any

import numpy as np
import pandas as pd
from scipy import signal, special

import hydrostats as hs

from .common import print_table

YEARS = np.arange(1981, 2021)
FAMILIES: dict[str, tuple[dict[str, float], str, int]] = {
    "lognormal": ({"mu": 0, "sigma": 0.7}, "low", 10),
    "logpearson3": ({"loc": 0, "scale": 0.3, "skew": -0.5}, "low", 10),
    "weibull3": ({"loc": 1, "scale": 3, "shape": 2.2}, "low", 10),
    "gev": ({"loc": 10, "scale": 3, "xi": 0.1}, "high", 100),
}
# The trend that is fitted, the share of values that are censored, and the lag-one correlation.
CASES = {
    "Location": ("location", 0, 0),
    "Location and scale": ("location_scale", 0, 0),
    "Location, ρ = 0.4": ("location", 0, 0.4),
    "30% censored": (None, 0.3, 0),
    "30% censored, ρ = 0.4": (None, 0.3, 0.4),
}


def coverage(family: str, trend: str | None, censored: float, rho: float, records: int) -> str:
    """Of calibrated and of persistent limits, among the records that can be fitted.

    A slope in location moves the estimates and the truth alike, so the records need none.
    """
    params, tail, period = FAMILIES[family]
    true = hs.distribution(family, **params)
    truth = true.ppf(1 / period if tail == "low" else 1 - 1 / period)
    options: dict[str, Any] = {"trend": trend, "censored_below": true.ppf(censored) if censored else None}
    noise = np.random.default_rng(0).standard_normal((records, 2 * len(YEARS)))
    scores = signal.lfilter([np.sqrt(1 - rho**2)], [1, -rho], noise)[:, len(YEARS) :]
    held = []
    for seed, values in enumerate(true.ppf(special.ndtr(scores))):
        try:
            model = hs.fit(pd.Series(values, YEARS), family, tail=tail, **options)
        except hs.HydrostatsError:
            continue
        tables = (
            model.design_table([period], interval=interval, replicates=800, seed=seed).iloc[0]
            for interval in ("calibrated", "persistent")
        )
        held.append([row.lower <= truth <= row.upper for row in tables])
    return "{:.0%}, {:.0%}".format(*np.mean(held, axis=0))


if __name__ == "__main__":
    records = int(sys.argv[1]) if sys.argv[1:] else 200
    rows = ([family, *(coverage(family, *case, records) for case in CASES.values())] for family in FAMILIES)
    print_table(["Family", *CASES], rows)
