"""The quick searches of simulated samples end where the general search does."""

import numpy as np
import pytest
from scipy import stats

from hydrostats.distributions import FAMILIES
from hydrostats.fitting.estimators import engine, threshold
from hydrostats.fitting.estimators.engine import Status, estimate

# Shapes through zero, and up to or past those at which the likelihood loses its maximum.
SHAPES = {
    "gev": (-1.1, 0.6),
    "gev_min": (-0.6, 1.1),
    "weibull3": (0.01, 1.1),
    "pearson3": (-1, 1),
    "logpearson3": (-1, 1),
}


def samples(name, n, count=60):
    theta = np.c_[np.ones(count), np.full(count, -1), np.linspace(*SHAPES[name], count)]
    return FAMILIES[name].draw(np.random.default_rng(n), (count, n), theta)


def general(monkeypatch, name, method, x):
    monkeypatch.setattr(engine, "THRESHOLDS", {})
    return estimate(FAMILIES[name], method, x)


@pytest.mark.parametrize("n", [30, 80])
@pytest.mark.parametrize("method", ["mle", "mps", "ad"])
@pytest.mark.parametrize("name", threshold.THRESHOLDS)
def test_it_agrees_with_the_general_search(monkeypatch, name, method, n):
    x = samples(name, n)
    quick = estimate(FAMILIES[name], method, x)
    slow = general(monkeypatch, name, method, x)
    ended = slow.status != Status.NOT_CONVERGED
    assert (quick.status == slow.status)[ended].all()
    assert (quick.status == Status.UNBOUNDED).any() == (method == "mle")
    np.testing.assert_allclose(quick.theta[ended], slow.theta[ended], atol=1e-3)


def test_the_general_search_takes_the_rows_that_are_not_settled(monkeypatch):
    x = samples("gev_min", 40)
    x[0, 0], x[1] = np.nan, np.r_[np.zeros(39), 1]
    monkeypatch.setattr(threshold, "_ITERATIONS", 0)
    quick = estimate(FAMILIES["gev_min"], "mle", x)
    np.testing.assert_allclose(quick.theta, general(monkeypatch, "gev_min", "mle", x).theta)


@pytest.mark.parametrize(
    ("name", "peer", "shape"),
    [("gev", stats.genextreme, lambda s: -s), ("pearson3", stats.pearson3, lambda s: 2 * np.sinh(s))],
)
def test_scipy_cannot_improve_on_a_maximum(name, peer, shape):
    x = samples(name, 80, 8)[2:-2]
    for row, (loc, log_scale, s) in zip(x, estimate(FAMILIES[name], "mle", x).theta, strict=True):
        ours = shape(s), loc, np.exp(log_scale)
        theirs = peer.fit(row, ours[0], loc=loc, scale=ours[2])
        assert peer.nnlf(ours, row) < peer.nnlf(theirs, row) + 1e-8
