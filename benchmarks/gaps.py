"""`python -m benchmarks.gaps`: cut gaps into real records, and see what the rule for keeping years does."""

import numpy as np
import pandas as pd

import hydrostats as hs
from hydrostats.series.daily import as_daily
from hydrostats.series.gaps import MARGIN, UNLIKELY, hiding_probabilities
from tests.shared import SHARED

from .common import print_table

RULES = {
    "7Q10": ("low", 7, hs.annual_minima, (4, 3), 10),
    "100-year flood": ("high", 1, hs.annual_maxima, (10, 9), 100),
}
GAPS = {
    "Six of 1 to 3 days": (6, 1, 3),
    "One of 5 to 30 days": (1, 5, 30),
    "One of 30 to 120 days": (1, 30, 120),
}


def with_gaps(flows: pd.Series, rng: np.random.Generator, number: int, least: int, most: int) -> pd.Series:
    values = flows.to_numpy().copy()
    years = np.flatnonzero(rng.random(len(values) // 365) < 0.6).repeat(number)
    for start in 365 * years + rng.integers(365, size=len(years)):
        values[start : start + rng.integers(least, most + 1)] = np.nan
    return pd.Series(values, flows.index)


def row(rivers: pd.DataFrame, name: str, gaps: str) -> list[str]:
    tail, days, extremes, months, period = RULES[name]
    rng, kept, wrong, errors = np.random.default_rng(0), [], [], []
    for _, flows in rivers.items():
        whole, cut = extremes(flows), with_gaps(flows.dropna(), rng, *GAPS[gaps])
        chances = hiding_probabilities(as_daily(cut, ""), tail, days, months)
        gappy = whole.values.index.intersection(list(chances))
        keep = [year for year in gappy if chances[year] < UNLIKELY]
        samples = whole, extremes(cut, keep=keep), extremes(cut)
        kept += list(gappy.isin(keep))
        wrong += list(abs(np.log(samples[1].values[keep] / whole.values[keep])) > np.log1p(MARGIN))
        if len(samples[2].values) < 5:  # the strict rule leaves too few to fit
            continue
        logs = np.log([hs.fit(sample, "logpearson3", "mom").design_value(period) for sample in samples])
        errors.append(logs[1:] - logs[0])
    ours, strict = np.sqrt(np.mean(np.square(errors), axis=0))
    shares = np.mean(kept), np.mean(wrong), np.mean(errors, axis=0)[0], ours, strict
    return [name, gaps, *(f"{share:z.0%}".replace("-", "−") for share in shares)]


if __name__ == "__main__":
    daily = pd.read_csv(SHARED / "rivers/appalachian_daily.csv.gz", index_col=0, parse_dates=True)
    print_table(
        [
            "Value",
            "Gaps in a year",
            "Years kept",
            "Of them, 10% wrong",
            "Bias",
            "RMS error",
            "With complete years only",
        ],
        (row(daily, name, gaps) for name in RULES for gaps in GAPS),
    )
