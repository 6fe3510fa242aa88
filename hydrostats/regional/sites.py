"""Each gauge of a region as its L-moments, and what follows from those with no simulation."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special as sc

from ..distributions.special import Array
from ..distributions.statistics import sample_lmoments
from ..errors import HydrostatsError
from ..series import Sample
from ..series.bounds import upper_bounds
from ..series.peak_codes import GREATER_THAN, coded
from ..text import count

RATIOS = ["t", "t3", "t4"]
COLUMNS = ["n", "mean", *RATIOS]
FEWEST_VALUES = 5  # t4 needs four, and is then fixed by them
FEWEST_FOR_DISCORDANCY = 5
# Hosking and Wallis's critical values of D for 5 to 14 sites. For more it is 3.
_CRITICAL = (1.333, 1.648, 1.917, 2.140, 2.329, 2.491, 2.632, 2.757, 2.869, 2.971, 3.0)
_FEWEST_SHARED = 8  # years that two gauges must share for their correlation to count


class Site(NamedTuple):
    """The L-moments of the `n` measured values above zero, and the number of `dry` years."""

    n: int
    mean: float
    t: float
    t3: float
    t4: float
    dry: int


def site_of(sample: Sample) -> Site:
    """Raises where the gauge cannot be pooled. Estimated years would count a neighbour twice."""
    x = np.sort(sample.measured.to_numpy(float))
    wet = x[x > 0]
    if sample.rate != 1:
        raise HydrostatsError("It does not hold one value a year. Take annual minima or maxima.")
    if not np.isfinite(x).all() or (x < 0).any():
        raise HydrostatsError(
            "It has values that are negative or not finite. Check for a missing-value code."
        )
    if len(wet) < FEWEST_VALUES:
        raise HydrostatsError(f"It has {count(len(wet), 'value')} above zero, and needs {FEWEST_VALUES}.")
    if min(wet[-1] - wet[1], wet[-2] - wet[0]) <= 1e-9 * wet[-1]:  # t3 would be undefined or ±1
        raise HydrostatsError("Its values are constant, or all but one are.")
    l1, l2, t3, t4 = map(float, sample_lmoments(_completed(sample)))
    return Site(len(wet), l1, l2 / l1, t3, t4, len(x) - len(wet))


def bounded(sample: Sample) -> tuple[Array, Array]:
    """Which of the values above zero are only upper bounds, and which only lower bounds."""
    wet = sample.values.to_numpy() > 0
    return upper_bounds(sample) & wet, coded(sample, GREATER_THAN) & wet


def _completed(sample: Sample) -> Array:
    """The measured values above zero in rising order, with a stand-in for each that is only a bound.

    The stand-ins are evenly spaced quantiles, beyond their bound, of a log-normal fitted to the censored
    sample by likelihood. This is the robust substitution of Kroll and Stedinger (1996).
    """
    x = sample.values.to_numpy(float)
    used = (x > 0) & ~sample.values.index.isin(sample.estimated)
    x, (below, above) = x[used], (marks[used] for marks in bounded(sample))
    if not (below | above).any():
        return np.sort(x)
    if (exact := ~(below | above)).sum() < max(FEWEST_VALUES, len(x) / 2):
        raise HydrostatsError("Too many of its values are only bounds. Fit it alone, as a censored sample.")
    from scipy import stats

    z = np.log(x / np.median(x))
    mean, sd = stats.norm.fit(stats.CensoredData(z[exact], left=z[below], right=z[above]))
    filled = [z[exact]]
    for side, marks in ((1, below), (-1, above)):
        for bound, k in zip(*np.unique(z[marks], return_counts=True), strict=True):
            shares = (np.arange(k) + 0.5) / k * sc.ndtr(side * (bound - mean) / sd)
            filled.append(mean + side * sd * sc.ndtri(shares))
    return np.median(x) * np.exp(np.sort(np.concatenate(filled)))


def checked_summary(table: pd.DataFrame) -> pd.DataFrame:
    """A published table of L-moments as a region's sites. A column of names becomes the index."""
    named = [name for name in table.columns if str(name).lower() in ("site", "name", "station", "gauge")]
    table = table.set_index(named[0]) if named else table
    sites = table[COLUMNS].apply(pd.to_numeric, errors="coerce").astype(float).rename_axis("gauge")
    sound = (sites.n >= FEWEST_VALUES) & (sites.n <= 10_000) & (sites.n % 1 == 0) & (sites["mean"] > 0)
    sound &= np.isfinite(sites["mean"]) & (sites.t > 0) & (sites[RATIOS].abs() < 1).all(axis=1)
    if not sound.all():
        raise HydrostatsError(
            f"The L-moments of site {sites.index[~sound][0]} are not possible. Each site needs a whole n of "
            f"{FEWEST_VALUES} to 10,000, a mean above 0, t from 0 to 1, and t3 and t4 from −1 to 1."
        )
    return sites.astype({"n": int}).assign(dry=0)


def regional_average(ratios: Array, n: Array) -> Array:
    """Weighted by record length, over the last axis."""
    return ratios @ (n / n.sum())


def dispersion(ratios: Array, n: Array) -> Array:
    """V₁, V₂ and V₃ of (t, t₃, t₄), which lie along the first axis, with the sites along the last."""
    t, t3, t4 = (ratios - regional_average(ratios, n)[..., None]) ** 2
    v1, v2, v3 = regional_average(np.stack([t, np.sqrt(t + t3), np.sqrt(t3 + t4)]), n)
    return np.stack([np.sqrt(v1), v2, v3])


def discordancy(ratios: Array) -> Array:
    """Dᵢ = (N/3) uᵢᵀS⁻¹uᵢ, about the unweighted average. NaN where the sites are too few or too alike."""
    u = ratios.T - ratios.mean(1)
    if len(u) < FEWEST_FOR_DISCORDANCY or np.linalg.matrix_rank(u, tol=1e-9) < 3:
        return np.full(len(u), np.nan)
    return len(u) / 3 * (np.linalg.qr(u)[0] ** 2).sum(1)


def critical_discordancy(sites: int) -> float:
    place = sites - FEWEST_FOR_DISCORDANCY
    return _CRITICAL[min(place, len(_CRITICAL) - 1)] if place >= 0 else np.nan


class Overlap(NamedTuple):
    """Which years each gauge has, as places on one calendar, and their mean correlation (None: unknown)."""

    years: list[Array]
    correlation: float | None


def overlap_of(samples: Mapping[str, Sample], n: Array) -> Overlap:
    """The correlation is that of normal scores, which is what the simulation draws.

    Without years, the records are taken to start together, as in Hosking and Wallis.
    """
    wet = [_wet_years(sample) for sample in samples.values()]
    if not wet or any(found is None for found in wet):
        return Overlap([np.arange(length) for length in n], None)
    known = [found for found in wet if found is not None]
    calendar = np.unique(np.concatenate([years for years, _ in known]))
    places = [np.searchsorted(calendar, years) for years, _ in known]
    table = np.full((len(calendar), len(known)), np.nan)
    for site, (_, values) in enumerate(known):
        table[places[site], site] = values
    scores = pd.DataFrame(sc.ndtri(pd.DataFrame(table).rank().to_numpy() / (n + 1)))
    pairs = np.triu_indices(len(known), 1)
    each = scores.corr(min_periods=_FEWEST_SHARED).to_numpy()[pairs]
    present = 1.0 - np.isnan(table)
    shared = np.where(np.isnan(each), 0, (present.T @ present)[pairs])
    return Overlap(places, float(np.nan_to_num(each) @ shared / shared.sum()) if shared.any() else None)


def _wet_years(sample: Sample) -> tuple[Array, Array] | None:
    values = sample.measured
    years = values.index.year if isinstance(values.index, pd.DatetimeIndex) else values.index
    if not sample.dated or not years.is_unique:
        return None
    wet = values.to_numpy() > 0
    return years.to_numpy()[wet], values.to_numpy()[wet]
