"""Synthetic rivers, and the files that they would come in."""

import numpy as np
import pandas as pd
from scipy import signal, stats


def river(seed, years=40, wettest=70):
    """Daily flows from 1980, which are highest about the day of the year `wettest`."""
    days = pd.date_range("1980-01-01", f"{1979 + years}-12-31")
    weather = signal.lfilter([0.1], [1, -0.98], np.random.default_rng(seed).standard_normal(len(days)))
    season = 0.9 * np.cos(2 * np.pi * (days.day_of_year.to_numpy() - wettest) / 365.25)
    return pd.Series(10 * np.exp(weather + season), days).round(3)


def annual(seed, n):
    """Log-normal quantiles with a median of 1, shuffled over the years up to 2010."""
    values = stats.lognorm.ppf((np.arange(n) + 0.5) / n, 0.25 * np.log(10))
    return pd.Series(np.random.default_rng(seed).permutation(values), range(2011 - n, 2011)).round(3)


def neighbour(values, factor, noise=0.3):
    return (factor * values * np.random.default_rng(101).lognormal(0, noise, len(values))).round(3)


def csv(heading, rows):
    lines = (
        ",".join(f"{c:%Y-%m-%d}" if isinstance(c, pd.Timestamp) else str(c) for c in row) for row in rows
    )
    return "\n".join([heading, *lines]).encode()


def peak_file(values, historical=(), codes=None):
    """As the USGS gives it. `historical` are rows of year and flow, and `codes` go by year."""
    rows = [(*flood, "7") for flood in historical]
    rows += [(year, flow, (codes or {}).get(year, "")) for year, flow in values.items()]
    head = "# U.S. Geological Survey\nagency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd\n5s\t15s\t10d\t8s\t33s\n"
    return (head + "".join(f"USGS\t09990000\t{y}-04-12\t{q:.0f}\t{code}\n" for y, q, code in rows)).encode()
