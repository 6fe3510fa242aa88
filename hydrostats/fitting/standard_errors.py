"""Standard errors of the parameters of a fit by maximum likelihood."""

import numpy as np

from ..distributions.family import Family
from ..distributions.special import Array
from ..findings import remark
from .limits.asymptotic import free_coordinates, propagate

NEAR_SINGULAR = remark(
    "singular",
    "The observed information is near singular: the data hardly tell the parameters apart, and their "
    "standard errors mean little. Design values are steadier than the parameters.",
)
_VAGUE_SHAPE = 1.5  # a standard error as wide as the usual range of a shape coordinate


def parameter_errors(family: Family, theta: Array, covariance: Array | None) -> tuple[dict[str, float], bool]:
    """Standard errors of the parameters that are free and off their bounds, and whether to distrust them."""
    if covariance is None:
        return {}, True
    on_bound = {
        s.name for s, free in zip(family.shapes, free_coordinates(family, theta)[2:], strict=True) if not free
    }
    names = [p.name for p in family.params if p.held is None and p.name not in on_bound]
    errors = propagate(
        lambda t: np.stack([family.values(t)[name] for name in names], axis=-1), theta, covariance
    )
    found = {name: float(error) for name, error in zip(names, errors, strict=True) if 0 < error < np.inf}
    return found, bool((np.diag(covariance)[2:] > _VAGUE_SHAPE**2).any())
