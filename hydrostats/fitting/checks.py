"""What a sample must be for a family to be fitted to it."""

import numpy as np

from ..distributions.family import Family
from ..distributions.special import Array
from ..errors import HydrostatsError
from ..text import number
from .zeros import FEWEST_DISTINCT, fewest_values


def check_sample(family: Family, x: Array) -> None:
    """`x` is sorted."""
    if len(x) < fewest_values(family):
        raise HydrostatsError(
            f"Too few values: {family.label} needs at least {fewest_values(family)}, and the sample has "
            f"{len(x)}."
        )
    if x[0] < 0 and family.positive_only:
        raise HydrostatsError(
            f"{family.label} is for positive values, but {int((x < 0).sum())} of these are negative "
            f"(down to {number(x[0])}). Check for a missing-value code, or choose a family such as the GEV."
        )


def dry_share(x: Array) -> float:
    """Among values of both signs a zero is just another value."""
    return float((x == 0).mean()) if x.min() >= 0 else 0.0


def lack_of_variety(family: Family, x: Array) -> str | None:
    """Why the sorted values `x` are too alike to fit, if they are."""
    distinct = 1 + int((np.diff(x) > 1e-9 * np.abs(x[1:])).sum())
    if distinct == 1:
        return f"the values are constant, all {number(x[0])}"
    if distinct < max(FEWEST_DISTINCT, family.k):
        return f"the values are almost constant, with only {distinct} distinct numbers"
    return None
