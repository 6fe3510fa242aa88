"""An ordinary member of each family, and a range of values round it, for exploring."""

import numpy as np

from .family import Family, Param
from .frozen import Distribution, distribution


def _rounded(value: float) -> float:
    return float(f"{value:.3g}") if abs(value) > 1e-9 else 0.0


def typical(family: Family) -> Distribution:
    """Values near 10, and the middle of the shapes from which searches start."""
    frame = (1.0, 0.2) if family.in_logs else (10.0, 3.0) if family.located else (0.0, 10.0)
    theta = np.array([frame[0], np.log(frame[1]), *np.median(family.tries, axis=0)])
    return distribution(family.name, **{name: _rounded(float(v)) for name, v in family.values(theta).items()})


def slider_values(param: Param, value: float) -> list[float]:
    """Valid values on both sides of `value`, which is one of them."""
    steps = np.linspace(-1, 1, 41)
    if param.closed:
        grid = param.lower + (param.upper - param.lower) * (steps + 1) / 2
    elif np.isfinite(param.lower):
        grid = param.lower + (value - param.lower) * 8**steps
    else:
        grid = value + max(abs(value), 2 if param.name == "skew" else 1) * steps
    return sorted({value, *map(_rounded, grid)})
