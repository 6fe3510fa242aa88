"""L-skewness and L-kurtosis of a sample and of the families, for the L-moment ratio diagram."""

from functools import cache

import numpy as np

from ..distributions.family import Family
from ..distributions.special import Pair, normal_scores, quiet
from ..distributions.statistics import sample_lmoments
from ..series import Sample
from .checks import dry_share

_NODES = normal_scores(-20, 20, 0.2)


def sample_ratios(sample: Sample) -> tuple[float, float]:
    """t3 and t4 of the values that a family is fitted to."""
    x = np.sort(sample.values.to_numpy(float))
    x = x[x > 0] if dry_share(x) else x
    if len(x) < 4:
        return np.nan, np.nan
    return float(sample_lmoments(x)[2]), float(sample_lmoments(x)[3])


def has_locus(family: Family) -> bool:
    """With two shapes, or fitted to logarithms, a family fills an area of the diagram and not a line."""
    return len(family.shapes) < 2 and not family.in_logs


@cache
@quiet
def family_ratios(family: Family) -> Pair:
    """τ3 and τ4 along the family's shape; a single point if it has none."""
    p, q, weight = _NODES
    grids = [np.linspace(max(s.lower, -4), min(s.upper, 4), 161) for s in family.shapes]
    if family.matches_moments and grids:
        grids = [grids[0][np.abs(family.standard_lmoments(*grids)[2]) < 0.85]]
    z = np.atleast_2d(family.standard_quantile(p, q, *(grid[:, None] for grid in grids))) * weight
    l2, l3, l4 = (z @ legendre for legendre in (p - q, 1 - 6 * p * q, (p - q) * (1 - 10 * p * q)))
    return l3 / l2, l4 / l2
