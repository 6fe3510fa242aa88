"""A copula fit with 1,000 bootstrap refits, beside a loop over pyvinecopulib.

Both sides fit 85 synthetic pairs by pseudo-likelihood, then draw, rank and refit each replicate.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pyvinecopulib as pv

from hydrostats.copulas import COPULAS, copula
from hydrostats.copulas.likelihood import most_likely, points_at
from hydrostats.copulas.ranks import positions
from hydrostats.copulas.rotation import Rotated

from .common import Result, faster, seconds

N, REPLICATES = 85, 1000
THETAS = {"clayton": 2.0, "frank": 6.0, "gumbel": 2.0, "joe": 2.9, "gaussian": 0.7}


def _ours(name: str, pairs: np.ndarray) -> np.ndarray:
    rotated = Rotated(COPULAS[name])

    def refit(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return rotated.family.theta(most_likely(rotated, points_at(positions(u)), points_at(positions(v)))[0])

    return refit(*rotated.draw(np.random.default_rng(0), (REPLICATES, N), refit(*pairs.T[:, None])))


def _peer(name: str, pairs: np.ndarray) -> np.ndarray:
    controls = pv.FitControlsBicop(parametric_method="mle")

    def refit(points: np.ndarray) -> pv.Bicop:
        model = pv.Bicop(family=getattr(pv.BicopFamily, name))
        model.fit(pv.to_pseudo_obs(points), controls)
        return model

    fitted = refit(pairs)
    return np.array([refit(fitted.sample(N, seeds=[i])).parameters[0, 0] for i in range(REPLICATES)])


def run() -> Iterator[Result]:
    for name, theta in THETAS.items():
        pairs = copula(name, theta).sample(N)
        ours, peer = partial(_ours, name, pairs), partial(_peer, name, pairs)
        first, second = ours(), peer()
        agree = abs(first.mean() - second.mean()) < 4 * second.std() * np.sqrt(2 / REPLICATES)
        work, note = (
            f"{COPULAS[name].label} copula with 1,000 bootstrap refits",
            "" if agree else "; the estimates differ",
        )
        yield faster(work, "pyvinecopulib in a loop", seconds(ours, 3), seconds(peer, 3), 3, agree, note)
