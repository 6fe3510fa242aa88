"""Likelihoods that overstate how well a model fits: degenerate fits, and spikes on rounded values."""

import numpy as np

from ..distributions.special import quiet
from .model import Model

# By the kind of finding that shows it. AIC assumes a maximum inside the range of the parameters.
_DEGENERATE = {"on_bound": "sits on a bound", "not_converged": "did not converge"}


def degeneracy(model: Model) -> str:
    """Why the fit is degenerate, in words that follow its name, or "" if it is sound."""
    return next((_DEGENERATE[f.kind] for f in model.findings if f.kind in _DEGENERATE), "")


@quiet
def rounding_gain(model: Model, step: float) -> float:
    """How much of the log-likelihood goes when each density gives way to its mean over the rounding step.

    A smooth curve loses almost nothing. One with a spike on tied values loses what the spike had won.
    """
    x = model.data.values.to_numpy(float)
    x = x[~model.censored.to_numpy()]
    x, shape = x[x != 0] if model.p0 else x, model.positive_part
    ends = np.array([x - step / 2, x + step / 2])
    lower, upper = shape.cdf(ends), shape.sf(ends)
    chance = np.where(lower[0] < 0.5, lower[1] - lower[0], upper[0] - upper[1])
    gains = shape.logpdf(x) - np.log(chance / step)
    return float(gains[np.isfinite(gains)].sum())
