"""Simulated regions beside a loop over lmoments3, and a changed choice of gauges on the Region page."""

from collections.abc import Iterator

import lmoments3
import numpy as np
from lmoments3 import distr

from hydrostats.regional.kappa import fit_kappa
from hydrostats.regional.simulation import kappa_regions
from hydrostats.regional.sites import dispersion

from .common import Result, faster, seconds

GAUGES, RUNS = 25, 500


def simulation() -> Result:
    n = np.random.default_rng(0).integers(20, 61, GAUGES)
    kappa = fit_kappa(0.25, 0.15, 0.14)
    found = {}

    def batch() -> None:
        found["ours"] = kappa_regions(kappa, n, RUNS, 0)

    def loop() -> None:
        rng, ratios = np.random.default_rng(1), np.empty((3, RUNS, GAUGES))
        for run, site in np.ndindex(RUNS, GAUGES):
            values = distr.kap.ppf(rng.random(n[site]), kappa.k, kappa.h, kappa.xi, kappa.alpha)
            l1, l2, t3, t4 = lmoments3.lmom_ratios(values, 4)
            ratios[:, run, site] = l2 / l1, t3, t4
        found["theirs"] = ratios

    times = seconds(batch, 7), seconds(loop)
    ours, theirs = (dispersion(ratios, n).mean(1) for ratios in found.values())
    agree = bool(np.allclose(ours, theirs, rtol=0.03))
    work = f"{RUNS} simulated regions of {GAUGES} gauges"
    return faster(work, "lmoments3 in a loop", *times, 50, agree)


def run() -> Iterator[Result]:
    yield simulation()
