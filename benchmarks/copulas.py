"""A copula fit with 1,000 bootstrap refits, beside a loop over pyvinecopulib, and the time of a page's fit.

Both sides fit 85 synthetic pairs by pseudo-likelihood, then draw, rank and refit each replicate.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pyvinecopulib as pv

from hydrostats.copulas import COPULAS, copula, danube_model, fit_joint
from hydrostats.copulas.dependence import most_likely, points_at
from hydrostats.copulas.form import Form
from hydrostats.copulas.ranks import positions

N, REPLICATES = 85, 1000
THETAS = {"clayton": 2.0, "frank": 6.0, "gumbel": 2.0, "joe": 2.9, "gaussian": 0.7}


def _ours(name: str, pairs: np.ndarray) -> np.ndarray:
    form = Form(COPULAS[name])

    def refit(u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return form.family.theta(most_likely(form, points_at(positions(u)), points_at(positions(v)))[0])

    return refit(*form.draw(np.random.default_rng(0), (REPLICATES, N), refit(*pairs.T[:, None])))


def _peer(name: str, pairs: np.ndarray) -> np.ndarray:
    controls = pv.FitControlsBicop(parametric_method="mle")

    def refit(points: np.ndarray) -> pv.Bicop:
        model = pv.Bicop(family=getattr(pv.BicopFamily, name))
        model.fit(pv.to_pseudo_obs(points), controls)
        return model

    fitted = refit(pairs)
    return np.array([refit(fitted.sample(N, seeds=[i])).parameters[0, 0] for i in range(REPLICATES)])


def _timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _page(x: np.ndarray, y: np.ndarray) -> None:
    fit_joint(x, y, ("gev", "gev"), "gumbel", margin_method="lmom").isolines([10, 50, 100])


def run() -> list[dict[str, object]]:
    results: list[dict[str, object]] = []
    for name, theta in THETAS.items():
        pairs = copula(name, theta).sample(N)
        ours, peer = partial(_ours, name, pairs), partial(_peer, name, pairs)
        first, second = ours(), peer()
        agree = abs(first.mean() - second.mean()) < 4 * second.std() * np.sqrt(2 / REPLICATES)
        fastest = np.min([[_timed(ours), _timed(peer)] for _ in range(3)], axis=0)
        ratio = fastest[1] / fastest[0]
        results.append(
            {
                "work": f"{COPULAS[name].label} copula fit with 1,000 bootstrap refits",
                "peer": "a loop over pyvinecopulib",
                "measured": f"{ratio:.1f}× faster" + ("" if agree else ", but the estimates differ"),
                "target": "≥ 3×",
                "met": bool(ratio >= 3 and agree),
            }
        )
    page = partial(_page, *danube_model().sample(N).to_numpy().T)
    seconds = np.median([_timed(page) for _ in range(15)])
    results.append(
        {
            "work": "Joint fit of 85 pairs with three isolines",
            "peer": "the clock",
            "measured": f"{1000 * seconds:.0f} ms",
            "target": "≤ 50 ms",
            "met": bool(seconds <= 0.05),
        }
    )
    return results


def main() -> None:
    for result in run():
        print(
            "{work}: {measured} against {peer} (target {target})".format(**result),
            "met" if result["met"] else "MISSED",
        )


if __name__ == "__main__":
    main()
