"""What a family of distributions declares, and the batched operations that follow from it.

A family gives its formulas in standard form: for z = (x − location)/scale and its shape coordinates.
Everything else works on `theta`, an array whose last axis is (location, ln scale, *shapes). Those
coordinates change with the unit of the data in one known way, which is why no estimator depends on it.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from .special import Array, Pair, normal_scores, quiet

Triple = tuple[Any, Any, Any]
Values = dict[str, Any]

_LN10 = np.log(10)
_COARSE_NODES = normal_scores(-7.5, 15, 0.3)


@dataclass(frozen=True)
class Param:
    """A parameter as users see it. `held` is the value at which a redundant one is kept in a fit."""

    name: str
    symbol: str
    role: Literal["location", "scale", "shape"]
    lower: float = -np.inf
    upper: float = np.inf
    closed: bool = False
    held: float | None = None


@dataclass(frozen=True)
class Shape:
    """The range over which estimators search one shape coordinate, which stands for parameter `name`.

    Past `singular_below` and `singular_above` the likelihood has no maximum. `error` is roughly the
    standard error of an estimate times √n; it sets the spacing of simulation grids.
    """

    name: str
    lower: float
    upper: float
    singular_below: float | None = None
    singular_above: float | None = None
    error: float = 0.8


LOC = Param("loc", "μ", "location")
SCALE = Param("scale", "σ", "scale", lower=0)


def positive(name: str, symbol: str, held: float | None = None) -> Param:
    return Param(name, symbol, "shape", lower=0, held=held)


class Family:
    name: str
    label: str
    formula: str
    support: str = "all x"
    source: str
    params: tuple[Param, ...] = (LOC, SCALE)
    note: str = ""
    same_as: str | None = None  # the family of which this one is another name

    shapes: tuple[Shape, ...] = ()
    tries: tuple[tuple[float, ...], ...] = ((),)  # shape coordinates from which searches start
    searches: int = 1  # starts that a search needs as a rule; a single fit takes more
    located: bool = True  # False: no location, and the support is x > 0
    in_logs: bool = False  # True: the standard form describes log10 x
    threshold_is_minimum: bool = False  # the density is highest at the lower bound
    matches_moments: bool = True  # `mom` and `lmom` are defined

    # The standard form, which each family supplies.

    def standard_logpdf(self, z: Array, /, *s: Any) -> Array:
        """May be NaN outside the support."""
        raise NotImplementedError

    def standard_tails(self, z: Array, /, *s: Any) -> Pair:
        """The CDF and the survival function, each exact in its own tail."""
        raise NotImplementedError

    def standard_quantile(self, p: Array, q: Array, /, *s: Any) -> Array:
        """The value with CDF p and survival q = 1 − p."""
        raise NotImplementedError

    def standard_draw(self, rng: np.random.Generator, size: tuple[int, ...], /, *s: Any) -> Array:
        p = np.maximum(rng.random(size), 2.0**-54)
        return self.standard_quantile(p, 1 - p, *s)

    def standard_moments(self, *s: Any) -> Triple:
        """Mean, standard deviation and skew, where `matches_moments`."""
        raise NotImplementedError

    def standard_lmoments(self, *s: Any) -> Triple:
        """λ1, λ2 and τ3."""
        p, q, weight = _COARSE_NODES
        z = self.standard_quantile(p, q, *(np.asarray(shape)[..., None] for shape in s)) * weight
        l2 = (z * (p - q)).sum(-1)
        return z.sum(-1), l2, (z * (1 - 6 * p * q)).sum(-1) / l2

    def moment_limit(self, theta: Array) -> float:
        """Moments exist below this order."""
        return np.inf

    def closed_form(self, method: str, x: Array) -> Pair | None:
        """An estimator of the family's own, for sorted rows `x`: theta, and which rows sit on a bound."""
        return None

    def mgf(self, t: Array, theta: Array) -> Array | None:
        """The moment generating function, where it has a closed form."""
        return None

    def derived(self, v: Values) -> Values:
        """Functions of the parameters that are worth showing beside them."""
        return {"Hosking's k": -v["xi"]} if "xi" in v else {}

    def standard(self, v: Values) -> tuple[Any, ...]:
        """Parameters by name -> (location, ln scale, *shapes)."""
        return (v.get("loc", 0.0), np.log(v["scale"]), *(v[shape.name] for shape in self.shapes))

    def natural(self, loc: Any, log_scale: Any, /, *s: Any) -> Values:
        """The inverse of `standard`. It may leave out held parameters."""
        return {"loc": loc, "scale": np.exp(log_scale)} | {
            shape.name: value for shape, value in zip(self.shapes, s, strict=True)
        }

    # Batched operations. `x` has the shape of `theta`, but with values along the last axis.

    @property
    def k(self) -> int:
        """The number of identifiable parameters."""
        return 1 + self.located + len(self.shapes)

    @property
    def positive_only(self) -> bool:
        return self.in_logs or not self.located

    @quiet
    def theta(self, values: Values) -> Array:
        return np.stack(np.broadcast_arrays(*self.standard(values)), axis=-1).astype(float)

    @quiet
    def values(self, theta: Array) -> Values:
        found = self.natural(*np.moveaxis(theta, -1, 0))
        return {
            p.name: found[p.name] if p.held is None else np.full(theta.shape[:-1], p.held)
            for p in self.params
        }

    def forward(self, x: Array) -> Array:
        """Data -> the scale on which the family has its location and scale."""
        return np.log10(np.maximum(x, 0)) if self.in_logs else x

    def backward(self, y: Array) -> Array:
        return 10.0**y if self.in_logs else y

    def reduce(self, y: Array, theta: Array) -> tuple[Any, ...]:
        """The arguments of the standard form: z, then the shapes."""
        loc, log_scale, *s = columns(theta)
        return ((y - loc) * np.exp(-log_scale), *s)

    @quiet
    def logpdf(self, x: Array, theta: Array) -> Array:
        log_f = self.standard_logpdf(*self.reduce(self.forward(x), theta)) - theta[..., 1:2]
        if self.in_logs:
            log_f = log_f - np.log(x * _LN10)
        undefined = np.isnan(x) | np.isnan(theta[..., 1:2])
        return np.where(np.isnan(log_f) & ~undefined, -np.inf, log_f)

    @quiet
    def tails(self, x: Array, theta: Array) -> Pair:
        return self.standard_tails(*self.reduce(self.forward(x), theta))

    @quiet
    def quantile(self, p: Array, q: Array, theta: Array) -> Array:
        loc, log_scale, *s = columns(theta)
        return self.backward(loc + np.exp(log_scale) * self.standard_quantile(p, q, *s))

    @quiet
    def draw(self, rng: np.random.Generator, size: tuple[int, ...], theta: Array) -> Array:
        loc, log_scale, *s = columns(theta)
        return self.backward(loc + np.exp(log_scale) * self.standard_draw(rng, size, *s))


def columns(theta: Array) -> list[Array]:
    """Each coordinate of `theta`, shaped to broadcast against rows of values."""
    return [theta[..., i : i + 1] for i in range(theta.shape[-1])]
