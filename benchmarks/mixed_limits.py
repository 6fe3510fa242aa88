"""How often the 90% limits of the mixed distribution hold the truth: `python -m benchmarks.mixed_limits`."""

from collections.abc import Iterator

import numpy as np

import hydrostats as hs
from hydrostats.lowflow.mixed import joined_seasons

from .common import print_table

YEARS, RIVERS, PERIODS = 40, 400, (2, 10, 50)
SUMMER = {"loc": 1.0, "scale": 3.0, "shape": 2.0}
# The winter's Weibull, and the Gumbel copula's θ.
CASES = {
    "Alike and independent": ({"loc": 1.0, "scale": 3.5, "shape": 2.0}, 1.0),
    "Alike, τ = 0.5": ({"loc": 1.0, "scale": 3.5, "shape": 2.0}, 2.0),
    "A steady winter, τ = 0.23": ({"loc": 2.0, "scale": 1.5, "shape": 2.5}, 1.3),
}


def coverage() -> Iterator[list[str]]:
    for name, (winter, theta) in CASES.items():
        seasons = [hs.distribution("weibull3", **params) for params in (SUMMER, winter)]

        def minima(size: int, seed: int, seasons=seasons, theta=theta) -> list[np.ndarray]:
            chances = hs.copula("gumbel", theta).sample(size, seed).T
            return [season.ppf(p) for season, p in zip(seasons, chances, strict=True)]

        truth = np.quantile(np.minimum(*minima(2_000_000, RIVERS)), 1 / np.array(PERIODS))
        held = []
        for seed in range(RIVERS):
            values = minima(YEARS, seed)
            parts = {key: hs.as_sample(x, "low") for key, x in zip(("summer", "winter"), values, strict=True)}
            model = joined_seasons(parts, hs.as_sample(np.minimum(*values), "low"), "weibull3", "lmom")
            table = model.design_table(PERIODS, 0.9, interval="calibrated")
            held.append((table.lower <= truth) & (truth <= table.upper))
        yield [name, *(f"{share:.0%}" for share in np.mean(held, axis=0))]


if __name__ == "__main__":
    print_table(["Seasons", *(f"T = {period}" for period in PERIODS)], coverage())
