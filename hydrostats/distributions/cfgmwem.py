"""The conditional Farlie-Gumbel-Morgenstern distribution with exponential marginals."""

from typing import Any

import numpy as np

from .family import Family, Param, Shape, Triple, Values
from .special import Array, Pair, invert
from .statistics import sample_lmoments


class CFGMWEM(Family):
    name, label = "cfgmwem", "CFGMWEM"
    formula, support = "1 − F = (1 + λ)E − 3λE² + 2λE³, E = exp(−θx)", "x ≥ 0"
    source = "Ünözkan and Yilmaz"
    params = (Param("theta", "θ", "scale", lower=0), Param("lam", "λ", "shape", -1, 1, closed=True))
    note = (
        "λ = 0 is the exponential. The hazard is a bathtub for λ > 0 and an upside-down one for −1 < λ < 0."
    )
    located = False
    shapes = (Shape("lam", -1, 1, error=2.0),)
    tries = ((-0.9,), (0.0,), (0.9,))
    searches = 2

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        lam = s[0]
        return np.where(z < 0, -np.inf, np.log(1 + lam + 6 * lam * np.exp(-z) * np.expm1(-z)) - z)

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        lam, z = s[0], np.maximum(z, 0)
        h, e = -np.expm1(-z), np.exp(-z)
        lower, upper = h * (1 + lam - lam * h * (3 - 2 * h)), e * (1 + lam - lam * e * (3 - 2 * e))
        return np.where(z < 1, lower, 1 - upper), np.where(z < 1, 1 - lower, upper)

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        # F ≤ 3z and 1 − F ≤ 3·exp(−z) bracket the root.
        low, high = np.log(p / 3) + 0 * s[0], np.log(np.log(3 / q))
        return np.exp(
            invert(
                lambda t: self.standard_tails(np.exp(t), *s),
                lambda t: self.standard_logpdf(np.exp(t), *s) + t,
                p,
                q,
                low,
                high,
            )
        )

    def standard_moments(self, *s: Any) -> Triple:
        lam = s[0]
        m1, m2, m3 = 1 + lam / 6, 2 + 17 * lam / 18, 6 + 151 * lam / 36
        variance = m2 - m1 * m1
        return m1, np.sqrt(variance), (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5

    def closed_form(self, method: str, x: Array) -> Pair | None:
        mean = x.mean(-1)
        if method == "mom":
            raw = (x * x).mean(-1) / mean**2
            ratio = np.clip(raw, 38 / 25, 106 / 49)
            lam = (102 - np.sqrt(10404 - 4752 * ratio)) / (6 * ratio) - 6
        else:
            raw = 1 - sample_lmoments(x)[1] / mean
            ratio = np.clip(raw, 31 / 70, 31 / 50)
            lam = 5 * ratio - 5 * np.sqrt(ratio * ratio + 2.4 * ratio - 1.2)
        outside = ratio != raw
        lam = np.where(outside, np.sign(lam), np.clip(lam, -1, 1))
        return np.stack([np.zeros_like(lam), np.log(6 * mean / (6 + lam)), lam], axis=-1), outside

    def mgf(self, t: Array, theta: Array) -> Array:
        u, lam = t * np.exp(theta[1]), theta[2]
        first = (1 + lam) / (1 - u) if lam > -1 else 0.0
        return np.where(u < (1 if lam > -1 else 2), first - 6 * lam / (2 - u) + 6 * lam / (3 - u), np.inf)

    def standard(self, v: Values) -> tuple[Any, ...]:
        return 0.0, -np.log(v["theta"]), v["lam"]

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        return {"theta": np.exp(-log_scale), "lam": s[0]}
