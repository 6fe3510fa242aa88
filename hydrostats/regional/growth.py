"""Growth curves: three-parameter families with mean 1, fitted to a region's L-CV and L-skewness."""

from typing import NamedTuple

import numpy as np

from ..distributions import get_family
from ..distributions.family import Family, Shape
from ..distributions.skewed import LogNormal3
from ..distributions.special import Array, normal_scores, quiet
from ..errors import check_choice
from ..fitting.estimators.matching import match_statistics

_NODES = normal_scores(-20, 20, 0.2)


class _GeneralisedNormal(LogNormal3):
    """The three-parameter log-normal, with its mirror image for negative skew."""

    shapes = (Shape("sigma", -5, 5),)


class GrowthFamily(NamedTuple):
    label: str
    family: Family

    @quiet
    def theta(self, t3: Array) -> Array:
        """Of the curves with λ₁ = 0, λ₂ = 1 and each L-skewness."""
        return match_statistics(self.family, "lmom", (0.0, 1.0, np.atleast_1d(t3)))[0]

    def factors(self, t3: Array | float, p: Array) -> Array:
        """K in growth = 1 + t·K, by L-skewness (rows) and probability of a lower value (columns)."""
        return self.family.quantile(p, 1 - p, self.theta(np.asarray(t3)))

    @quiet
    def kurtosis(self, t3: Array | float) -> Array:
        """τ₄ at each τ₃."""
        p, q, weight = _NODES
        x = self.family.quantile(p, q, self.theta(np.asarray(t3))) * weight
        return (x @ ((p - q) * (1 - 10 * p * q))) / (x @ (p - q))

    def parameters(self, t: float, t3: float) -> dict[str, float]:
        """As Hosking writes them: ξ, α and k, or μ, σ and γ, or the Weibull's ζ, β and δ."""
        t = float(t)
        location, log_scale, shape = self.theta(np.asarray(t3))[0].tolist()
        location, scale = 1 + t * location, t * float(np.exp(log_scale))
        if self.family.name == "pearson3":
            return {"mu": location, "sigma": scale, "gamma": 2 * float(np.sinh(shape))}
        if self.family.name == "gev_min":
            return {"zeta": location - scale / shape, "beta": scale / shape, "delta": 1 / shape}
        return {"xi": location, "alpha": scale, "k": -shape}


GROWTH_FAMILIES = {
    "glo": GrowthFamily("Generalised logistic", get_family("glo")),
    "gev": GrowthFamily("GEV", get_family("gev")),
    "gno": GrowthFamily("Generalised normal", _GeneralisedNormal()),
    "pe3": GrowthFamily("Pearson III", get_family("pearson3")),
    "gpa": GrowthFamily("Generalised Pareto", get_family("gpd")),
    "weibull": GrowthFamily("Weibull", get_family("gev_min")),
}
_AT_SITE_NAMES = {found.family.name: name for name, found in GROWTH_FAMILIES.items()} | {
    "weibull3": "weibull"
}


def growth_family_name(name: str) -> str:
    """Hosking's abbreviation, given that or the name that `fit` knows the family by."""
    name = _AT_SITE_NAMES.get(name, name) if isinstance(name, str) else name
    check_choice("growth curve", name, GROWTH_FAMILIES)
    return name
