"""A Bulletin 17C analysis with its limits, beside a first use of calibrated limits on the same peaks."""

from collections.abc import Iterator
from itertools import count

import numpy as np
import pandas as pd

import hydrostats as hs

from .common import Result, print_results, seconds, within

PERIODS = (1.01, 1.1, 1.5, 2, 5, 10, 20, 50, 100, 200, 500)
REGIONAL = {"regional_skew": -0.2, "regional_skew_mse": 0.12}


def synthetic_peaks(n: int, dry: int = 0) -> pd.Series:
    flows = hs.distribution("logpearson3", loc=3, scale=0.3, skew=0.2).sample(n, seed=n)
    flows[:dry] = np.linspace(0, 20, dry)
    return pd.Series(flows, np.arange(2021 - n, 2021))


def run() -> Iterator[Result]:
    history = {"thresholds": [(1, 1799, 15_000), (1800, 1940, 6000)], "intervals": [(1862, 7000, 9000)]}
    seeds = count(1)  # simulations are cached by seed, so each new one is a first use
    for name, peaks, options in (
        ("20 peaks, regional skew", synthetic_peaks(20), REGIONAL),
        ("80 peaks with low outliers, regional skew", synthetic_peaks(80, dry=12), REGIONAL),
        ("80 peaks, 1,940 historical years, regional skew", synthetic_peaks(80), REGIONAL | history),
    ):

        def bulletin(peaks: pd.Series = peaks, options: dict = options) -> None:
            hs.bulletin17c(peaks, **options).design_table(PERIODS)

        def calibrated(peaks: pd.Series = peaks) -> None:
            hs.fit(peaks, "logpearson3", "mom", tail="high").design_table(PERIODS, seed=next(seeds))

        work, peer = f"Bulletin 17C with limits: {name}", "a first use of calibrated limits"
        yield within(work, peer, seconds(bulletin, 5), seconds(calibrated, 5), 1)


if __name__ == "__main__":
    print_results(run())
