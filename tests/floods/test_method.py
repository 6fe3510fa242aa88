"""Each step against SciPy, a derivation or a simulation. All records here are synthetic."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import hydrostats as hs
from hydrostats.floods import expected_moments as ema
from hydrostats.floods.covariance import Perception, covariance, grid, raw_covariance
from hydrostats.floods.low_outliers import grubbs_beck, p_values
from hydrostats.floods.pearson import expected_powers, partial_moments

INF = np.inf


def peaks(n=50, skew=0.2, sd=0.25):
    """Evenly spread quantiles of a log-Pearson III, in shuffled years from 1951."""
    logs = stats.pearson3.ppf((np.arange(n) + 0.5) / n, skew, 3, sd)
    return pd.Series(np.random.default_rng(0).permutation(10**logs), np.arange(1951, 1951 + n))


@pytest.mark.parametrize("skew", [-1.4, -0.3, 0, 1e-5, 0.003, 0.8])
@pytest.mark.parametrize("ends", [(-INF, -0.5), (-1, 0.7), (1.2, INF)])
def test_partial_moments_are_the_integrals(skew, ends):
    x = np.linspace(max(ends[0], -35), min(ends[1], 35), 20_001)
    density = stats.pearson3.pdf(x, skew)
    expected = [integrate.simpson(x**j * density, x=x) for j in range(7)]
    assert partial_moments(*np.array(ends), np.array(skew), 6) == pytest.approx(expected, rel=2e-4, abs=1e-7)


def test_an_interval_far_above_the_mean_keeps_its_digits():
    assert expected_powers(np.array(12.0), INF, 0.0)[0] == pytest.approx(stats.truncnorm.mean(12, INF))


def test_an_interval_outside_the_support_stands_for_its_nearer_end():
    assert expected_powers(np.array(-INF), -3.0, 1.0).tolist() == [-3, 9, -27]


def test_without_censoring_it_is_the_method_of_moments():
    logs = np.log10(peaks())
    flood = hs.bulletin17c(peaks())
    expected = {"loc": logs.mean(), "scale": logs.std(), "skew": stats.skew(logs, bias=False)}
    assert flood.params == pytest.approx(expected)
    assert flood.design_value(100) == pytest.approx(10 ** stats.pearson3.ppf(0.99, **expected))
    assert (flood.low_outlier_threshold, flood.low_outlier_count) == (0, 0)


def test_the_fit_reproduces_its_own_expected_moments():
    flood = hs.bulletin17c(peaks(), thresholds=[(1851, 1950, 5000)], intervals=[(1900, 6000, 9000)])
    fitted, (mean, sd, skew) = stats.pearson3(**flood.params), flood.params.values()
    logs = np.log10(peaks().to_numpy())

    def total(power, bias):
        def within(low, high):
            return fitted.expect(lambda x: (x - mean) ** power, lb=low, ub=high, conditional=True)

        censored = 99 * within(0, np.log10(5000)) + within(*np.log10([6000, 9000]))
        return (bias * ((logs - mean) ** power).sum() + censored) / 150

    found = total(1, 1), total(2, 50 / 49), total(3, 50**2 / (49 * 48))
    assert found == pytest.approx((0, sd**2, skew * sd**3), abs=1e-8)


def test_newtons_jumps_end_where_the_plain_rounds_do(monkeypatch):
    options = {"thresholds": [(1751, 1950, 4000)], "low_outlier_threshold": 700}
    quick = hs.bulletin17c(peaks(), **options).params
    monkeypatch.setattr(ema, "_NEWTON_ROUNDS", 0)
    assert hs.bulletin17c(peaks(), **options).params == pytest.approx(quick, abs=1e-7)


def test_the_skews_are_weighted_by_their_mean_square_errors():
    flood = hs.bulletin17c(peaks(), -0.4, 0.12)
    station = flood.station_skew
    mse = 10 ** (-0.33 + 0.08 * station - (0.94 - 0.26 * station) * np.log10(5))
    assert flood.station_skew_mse == pytest.approx(mse)
    assert flood.params["skew"] == pytest.approx((0.12 * station - 0.4 * mse) / (0.12 + mse))
    assert hs.bulletin17c(peaks(), -0.4, 0.12, skew_option="station").params["skew"] == station
    assert hs.bulletin17c(peaks(), -0.4, 0.12, skew_option="regional").params["skew"] == -0.4
    assert hs.bulletin17c(peaks(), -0.4, 0).params["skew"] == -0.4


@pytest.mark.parametrize("rank", [1, 4, 15])
def test_p_values_are_the_chances_in_normal_samples(rank):
    samples = np.sort(np.random.default_rng(rank).normal(size=(20_000, 40)))
    w = (samples[:, rank - 1] - samples[:, rank:].mean(1)) / samples[:, rank:].std(1, ddof=1)
    for share in (0.01, 0.1):
        sample = samples[np.argsort(w)[int(share * len(w))]]
        assert p_values(sample)[rank - 1] == pytest.approx(share, rel=0.25)


def test_low_outliers_that_mask_each_other_are_all_found():
    flows = np.sort(peaks().to_numpy())
    flows[:8] = np.linspace(10, 12, 8)
    found = grubbs_beck(flows)
    assert found.p_values[0] > 0.005
    assert found.threshold >= flows[8]


def test_a_censored_peak_no_longer_matters():
    tiny, zero = peaks(), peaks()
    tiny[tiny.idxmin()], zero[zero.idxmin()] = 0.5, 0
    first, second = hs.bulletin17c(tiny), hs.bulletin17c(zero)
    assert (first.low_outlier_count, first.low_outlier_threshold) == (1, np.sort(tiny)[1])
    assert first.params == pytest.approx(second.params)
    assert first.design_value(100) == pytest.approx(hs.bulletin17c(peaks()).design_value(100), rel=0.02)


def test_half_zeros_take_the_single_test():
    flows = np.r_[np.zeros(20), 0.01, peaks(19)]
    assert grubbs_beck(flows).threshold == peaks(19).min()
    assert hs.bulletin17c(flows).low_outlier_count == 21


def test_without_censoring_the_raw_covariance_is_that_of_sample_moments():
    mu = [stats.pearson3.moment(order, 0.5) for order in range(7)]
    expected = [[(mu[i + j] - mu[i] * mu[j]) / 40 for j in (1, 2, 3)] for i in (1, 2, 3)]
    found = raw_covariance(np.array([[-INF]]), np.array([[INF]]), np.array([40]), np.array([[0.5]]))
    assert found[0] == pytest.approx(np.array(expected), abs=1e-7)


def test_the_grid_has_the_mean_and_covariance_asked_for():
    centre, matrix = (
        np.array([1, 2, 0.3]),
        np.array([[0.2, 0.05, 0.02], [0.05, 0.3, -0.1], [0.02, -0.1, 0.4]]),
    )
    points, weights = grid(centre, matrix)
    assert weights @ points == pytest.approx(centre)
    assert np.cov(points.T, aweights=weights, ddof=0) == pytest.approx(matrix)


def test_the_covariance_under_censoring_is_that_of_simulated_fits():
    x = stats.pearson3.rvs(0.3, size=(250, 2000), random_state=np.random.default_rng(0))
    threshold = np.where(np.arange(2000) < 1500, 1.5, -0.7)
    fits = [
        ema.expected_moments(np.where(row < threshold, -INF, row), np.maximum(row, threshold)) for row in x
    ]
    matrix, solved = covariance(np.array([[0, 1, 0.3]]), Perception.of(threshold, np.full(2000, INF)))
    assert solved
    assert np.sqrt(np.diag(matrix[0])) == pytest.approx(np.std(fits, axis=0), rel=0.12)


def test_with_a_known_zero_skew_the_limits_are_near_the_exact_normal_ones():
    flood = hs.bulletin17c(peaks(60, skew=0), 0, 0)
    factors = stats.nct.ppf([0.05, 0.95], 59, stats.norm.ppf(0.99) * np.sqrt(60)) / np.sqrt(60)
    exact = 10 ** (flood.params["loc"] + flood.params["scale"] * factors)
    assert flood.design_table([100]).loc[100, ["lower", "upper"]].tolist() == pytest.approx(exact, rel=0.01)


def test_limits_do_not_depend_on_the_other_periods_and_never_turn_back():
    flood = hs.bulletin17c(peaks(12, skew=-0.9, sd=0.6))
    periods = [1.01, 1.25, 2, 5, 10, 50, 100, 500, 1000]
    table = flood.design_table(periods, level=0.99)
    assert (table.diff().dropna() >= -1e-9).all(axis=None)
    assert flood.design_table([500], level=0.99).iloc[0].tolist() == pytest.approx(table.loc[500].tolist())


def test_historical_years_narrow_the_limits():
    longer = hs.bulletin17c(peaks(), thresholds=[(1751, 1950, 5000)], intervals=[(1800, 5500)])
    spans = [(t := flood.design_table([100])).upper / t.lower for flood in (longer, hs.bulletin17c(peaks()))]
    assert spans[0][100] < 0.8 * spans[1][100]


def test_plotting_positions_share_out_the_chance_of_passing_each_threshold():
    """Three of 100 years pass 3,500: one gauged and two historical. The other 49 gauged share the rest."""
    flood = hs.bulletin17c(peaks(), thresholds=[(1901, 1950, 3500)], intervals=[(1910, 9000), (1920, 8000)])
    points = flood.observed()
    expected = np.r_[0.03 * np.arange(1, 4) / 4, 0.03 + 0.97 * np.arange(1, 50) / 50]
    assert points.probability.to_numpy() == pytest.approx(expected)
    assert points.index[:3].tolist() == [1910, 1920, peaks().idxmax()]


@pytest.mark.parametrize("formula", ["weibull", "cunnane"])
def test_without_thresholds_the_plotting_positions_are_the_usual_ones(formula):
    usual = hs.plotting_positions(hs.as_sample(peaks(), "high"), formula)
    ours = hs.bulletin17c(peaks()).observed(formula)[usual.columns]
    pd.testing.assert_frame_equal(ours, usual, check_names=False)


def test_a_change_of_unit_changes_nothing_else():
    """So wide a record reaches PeakFQ's least flow, which is in ft³/s."""
    flows = peaks(40, skew=-1, sd=1.5) / 1000
    flows[flows < flows.quantile(0.3)] = 0
    record = hs.Record(flows, "annual", "ft3/s")
    feet, metres = (hs.bulletin17c(r).design_table([100]) for r in (record, record.to_unit("m3/s")))
    assert metres.to_numpy() == pytest.approx(feet.to_numpy() * 0.3048**3, rel=1e-5)
