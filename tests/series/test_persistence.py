"""The likelihood of a memory, and the p-values of a trend and a step that allow for it."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

import hydrostats as hs
from hydrostats.series.hypotheses import mann_kendall, persistent_step, persistent_trend, pettitt
from hydrostats.series.persistence import Process, inflation, log_likelihoods, variance_inflation

YEARS = np.arange(50)


def rejected(records):
    """The shares rejected at 5%: by Mann-Kendall, by Pettitt, and by each allowing for persistence."""
    found = []
    for x in records:
        trend, (_, step, before) = mann_kendall(x)[1], pettitt(x)
        found.append(
            (trend, step, persistent_trend(x, YEARS, trend), persistent_step(x, YEARS, step, before))
        )
    return (np.array(found) < 0.05).mean(0)


def test_runs_are_seldom_taken_for_a_trend_or_a_step():
    shares = rejected(Process(decay=0.4).draw(YEARS, 300, np.random.default_rng(0)))
    assert shares[:2].min() > 0.13
    assert shares[2:].max() <= 0.09


def test_a_real_trend_or_step_is_still_found():
    noise = np.random.default_rng(0).standard_normal((60, 50))
    assert rejected(noise + 2 * YEARS / 50)[2] > 0.85
    assert rejected(noise + 1.5 * (YEARS >= 25))[3] > 0.85


def test_the_restricted_likelihood_is_that_of_the_contrasts():
    times = np.r_[0:8, 11:20]
    x = np.random.default_rng(1).standard_normal(len(times))
    contrasts = linalg.null_space(np.vander(times, 2).T)
    processes, expected = (Process(), Process(decay=0.5), Process(hurst=0.8)), []
    for process in processes:
        y, matrix = x @ contrasts, contrasts.T @ process.matrix(times) @ contrasts
        variance = y @ np.linalg.solve(matrix, y) / len(y)
        expected.append(stats.multivariate_normal(cov=variance * matrix).logpdf(y))
    assert log_likelihoods(processes, x, times, times) == pytest.approx(expected - np.max(expected))


def test_the_mean_of_fractional_noise_follows_hursts_law():
    assert inflation((Process(hurst=0.8),), np.ones(50), YEARS) == pytest.approx([50 ** (2 * 0.8 - 1)])


def test_the_variance_of_a_long_ar1_record_follows_bartletts_formula():
    found = variance_inflation((Process(), Process(decay=0.6)), np.arange(2000))
    assert found == pytest.approx([1, (1 + 0.6**2) / (1 - 0.6**2)], rel=0.01)


@pytest.mark.parametrize("values", [np.arange(40.0), np.arange(3000.0), np.r_[np.zeros(20), 1:21]])
def test_screening_gives_the_second_p_value_to_the_trend_and_the_step(values):
    table = hs.screen(pd.Series(values, pd.date_range("2000", periods=len(values)))).table
    second = table.p_persistent.dropna()
    assert list(second.index) == ["Trend", "Change point"]
    assert second.between(table.p_value[second.index], 1).all()
    assert second["Trend"] < 0.05
