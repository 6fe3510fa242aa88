import numpy as np
import pytest
from scipy import integrate, stats

import hydrostats as hs
from hydrostats.lowflow.mixed import joined_seasons, season_samples
from tests.lowflow.models import mixed_weibulls
from tests.series.records import flat_brook


def test_independent_weibulls_of_one_shape_mix_to_a_weibull():
    model, known = mixed_weibulls((1, 3, 2), (1, 4, 2), 1), stats.weibull_min(2, 1, 2.4)
    x, p = np.array([0.5, 1.5, 3, 6]), np.array([0, 1e-6, 0.1, 0.5, 0.999, 1])
    np.testing.assert_allclose(model.cdf(x), known.cdf(x))
    np.testing.assert_allclose(model.pdf(x), known.pdf(x))
    np.testing.assert_allclose(model.ppf(p), known.ppf(p), rtol=1e-8)
    assert model.return_period(known.ppf(0.05)) == pytest.approx(20)


def test_dependent_seasons_follow_the_gumbel_copula():
    model = mixed_weibulls((1, 3, 2), (1, 3, 2), 2)
    u = stats.weibull_min(2, 1, 3).cdf(2.5)
    assert model.cdf(2.5) == pytest.approx(2 * u - u ** np.sqrt(2))
    assert integrate.quad(model.pdf, 1, 2.5)[0] == pytest.approx(model.cdf(2.5))
    assert stats.kstest(model.sample(2000), model.cdf).pvalue > 0.01


def test_dry_years_of_either_season_are_dry_years():
    model = mixed_weibulls((1, 3, 2, 0.1), (1, 4, 2, 0.2), 1)
    assert model.p0 == pytest.approx(1 - 0.9 * 0.8)
    assert model.design_value(3.6) == 0 and model.cdf(model.design_value(3.5)) == pytest.approx(1 / 3.5)


@pytest.mark.parametrize(("year_start", "split"), [(4, 11), (10, 5), (1, 7), (6, 1)])
def test_each_year_is_paired_with_its_own_two_seasons(year_start, split):
    annual = hs.annual_minima(flat_brook(), 1, year_start)
    first, second = season_samples(flat_brook(), annual, split).values()
    assert np.minimum(first.values, second.values).equals(annual.values)


def test_the_design_value_is_never_above_either_seasons():
    model, periods = hs.fit_mixed(flat_brook()), [2, 10, 100]
    assert list(model.seasons) == ["April to October", "November to March"]
    assert all((model.design_value(periods) <= s.design_value(periods)).all() for s in model.seasons.values())
    assert hs.fit_mixed(flat_brook(), dependent=False).design_value(2) < model.design_value(2)


def fitted(summer, winter, dependent=True):
    parts = {"summer": hs.as_sample(summer, "low"), "winter": hs.as_sample(winter, "low")}
    return joined_seasons(
        parts, hs.as_sample(np.minimum(summer, winter), "low"), "lognormal", "mle", dependent
    )


def test_the_dependence_is_recovered():
    assert fitted(*np.exp(hs.copula("gumbel", 2).sample(1000).T)).copula.theta == pytest.approx(2, abs=0.15)


def test_where_one_season_is_always_lower_the_limits_are_its_own():
    summer, winter = np.random.default_rng(0).lognormal(0, 0.3, (2, 30))
    model = fitted(summer, 100 * winter)
    mixed, own = (m.design_table(replicates=200) for m in (model, model.seasons["summer"]))
    np.testing.assert_allclose(mixed, own, rtol=1e-6)


def test_two_like_and_independent_seasons_halve_the_variance():
    # F = 1 − (1 − Fs)², so the quantile is each season's at 1 − √(1 − p), and its error is their mean error.
    values = np.exp(0.3 * stats.norm.ppf((np.arange(400) + 0.5) / 400))
    model = fitted(values, values, dependent=False)
    mixed = model.design_table([10], interval="asymptotic").iloc[0]
    one = model.seasons["summer"].design_table([1 / (1 - np.sqrt(0.9))], interval="asymptotic").iloc[0]
    assert mixed.value == pytest.approx(one.value)
    assert mixed.upper - mixed.lower == pytest.approx((one.upper - one.lower) / np.sqrt(2), rel=0.01)
