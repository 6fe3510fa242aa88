"""Agreement with SciPy, lmoments3 and the papers' formulas written out plainly."""

import numpy as np
import pytest
from lmoments3 import distr, lmom_ratios
from scipy import integrate, special, stats

import hydrostats as hs
from hydrostats.distributions import FAMILIES
from hydrostats.fitting.ratios import family_ratios, sample_ratios

P = np.array([1e-4, 0.05, 0.5, 0.9, 0.9999])
SCIPY = [
    ("normal", {"loc": 3, "scale": 2}, stats.norm(3, 2)),
    ("lognormal", {"mu": 1, "sigma": 0.5}, stats.lognorm(0.5, scale=np.e)),
    ("lognormal3", {"loc": -2, "mu": 1, "sigma": 0.5}, stats.lognorm(0.5, -2, np.e)),
    ("gamma", {"shape": 0.6, "scale": 2}, stats.gamma(0.6, scale=2)),
    ("gengamma", {"mu": 1, "sigma": 0.25, "q": 0.5}, stats.gengamma(4, 2, scale=np.e / 2)),
    ("gengamma", {"mu": 1, "sigma": 0.25, "q": -0.5}, stats.gengamma(4, -2, scale=np.e * 2)),
    ("gengamma", {"mu": 1, "sigma": 0.25, "q": 0}, stats.lognorm(0.25, scale=np.e)),
    *(("pearson3", {"loc": 3, "scale": 2, "skew": g}, stats.pearson3(g, 3, 2)) for g in (-1, 0, 0.01, 1.8)),
    ("gumbel", {"loc": 3, "scale": 2}, stats.gumbel_r(3, 2)),
    ("gumbel_min", {"loc": 3, "scale": 2}, stats.gumbel_l(3, 2)),
    *(("gev", {"loc": 3, "scale": 2, "xi": xi}, stats.genextreme(-xi, 3, 2)) for xi in (-0.3, 0, 0.2)),
    ("gev_min", {"loc": 3, "scale": 2, "beta": 0.25}, stats.weibull_min(4, -5, 8)),
    ("weibull", {"scale": 2, "shape": 3}, stats.weibull_min(3, scale=2)),
    ("weibull3", {"loc": 1, "scale": 2, "shape": 3}, stats.weibull_min(3, 1, 2)),
    ("rayleigh", {"scale": 2}, stats.rayleigh(scale=2)),
    ("glo", {"loc": 3, "scale": 2, "xi": 0.2}, stats.fisk(5, -7, 10)),
    ("glo", {"loc": 3, "scale": 2, "xi": 0}, stats.logistic(3, 2)),
    *(("gpd", {"loc": 3, "scale": 2, "xi": xi}, stats.genpareto(xi, 3, 2)) for xi in (-0.3, 0, 0.2)),
    ("exponential", {"scale": 2}, stats.expon(scale=2)),
    ("exponential2", {"loc": 1, "scale": 2}, stats.expon(1, 2)),
]
X = stats.gamma(4, scale=5).rvs(50, random_state=4)


@pytest.mark.parametrize(("name", "params", "oracle"), SCIPY)
def test_formulas_agree_with_scipy(name, params, oracle):
    ours, x = hs.distribution(name, **params), oracle.ppf(P)
    for function, argument in (("ppf", P), ("pdf", x), ("cdf", x), ("sf", x)):
        np.testing.assert_allclose(
            getattr(ours, function)(argument), getattr(oracle, function)(argument), rtol=1e-7
        )
    np.testing.assert_allclose(
        ours.moments(), np.add(oracle.stats("mvsk"), [0, 0, 0, 3]), rtol=1e-6, atol=1e-8
    )


def test_density_at_zero_is_its_limit():
    assert [hs.distribution("weibull", scale=2, shape=k).pdf(0) for k in (0.5, 1, 2)] == pytest.approx(
        [np.inf, 0.5, 0]
    )


def test_moments_that_do_not_exist():
    moments = hs.distribution("gev", loc=0, scale=1, xi=0.6).moments()
    assert moments.mean == pytest.approx((special.gamma(0.4) - 1) / 0.6)
    assert moments.variance == np.inf


@pytest.mark.parametrize(
    ("name", "oracle"),
    [
        ("normal", distr.nor),
        ("gamma", distr.gam),
        ("pearson3", distr.pe3),
        ("gumbel", distr.gum),
        ("gev", distr.gev),
        ("glo", distr.glo),
        ("gpd", distr.gpa),
        ("lognormal3", distr.gno),
        ("weibull3", distr.wei),
        ("exponential2", distr.exp),
    ],
)
def test_l_moment_fits_agree_with_lmoments3(name, oracle):
    p = [0.05, 0.5, 0.99]
    # Hosking's rational approximations are good to about 1e-5.
    np.testing.assert_allclose(hs.fit(X, name, "lmom").ppf(p), oracle(**oracle.lmom_fit(X)).ppf(p), rtol=1e-4)


@pytest.mark.parametrize(
    "name", [n for n, f in FAMILIES.items() if f.matches_moments and n not in ("logpearson3", "cfgmwem")]
)
def test_moment_fits_have_the_sample_moments(name):
    k = FAMILIES[name].k
    sample = X.mean(), X.var(ddof=1), stats.skew(X, bias=False)
    np.testing.assert_allclose(hs.fit(X, name, "mom").distribution.moments()[:k], sample[:k], rtol=1e-6)
    model = hs.fit(X, name, "lmom")
    polynomials = (lambda u: 1, lambda u: 2 * u - 1, lambda u: 6 * u * u - 6 * u + 1)
    l1, l2, l3 = (integrate.tanhsinh(lambda u, f=f: model.ppf(u) * f(u), 0, 1).integral for f in polynomials)
    np.testing.assert_allclose([l1, l2, l3 / l2][:k], lmom_ratios(X, 3)[:k], rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "oracle", "held"),
    [
        ("normal", stats.norm, {}),
        ("lognormal", stats.lognorm, {"floc": 0}),
        ("lognormal3", stats.lognorm, {}),
        ("gamma", stats.gamma, {"floc": 0}),
        ("pearson3", stats.pearson3, {}),
        ("gumbel", stats.gumbel_r, {}),
        ("gev", stats.genextreme, {}),
        ("weibull", stats.weibull_min, {"floc": 0}),
        ("weibull3", stats.weibull_min, {}),
        ("rayleigh", stats.rayleigh, {"floc": 0}),
        ("exponential2", stats.expon, {}),
    ],
)
def test_likelihood_fits_agree_with_scipy(name, oracle, held):
    theirs = oracle.logpdf(X, *oracle.fit(X, **held)).sum()
    assert theirs - 1e-8 <= hs.fit(X, name, "mle").loglik <= theirs + 1e-3


def test_l_moment_ratios():
    assert sample_ratios(hs.as_sample(X, "high")) == pytest.approx(tuple(lmom_ratios(X, 4)[2:]))
    t3, t4 = family_ratios(FAMILIES["glo"])
    np.testing.assert_allclose(t4, (1 + 5 * t3**2) / 6, atol=1e-6)
    assert np.ravel(family_ratios(FAMILIES["gumbel"])) == pytest.approx([0.1699, 0.1504], abs=1e-4)


@pytest.mark.parametrize("lam", [-1, -0.4, 0.7, 1])
def test_cfgmwem_formulas(lam):
    theta, member = 0.3, hs.distribution("cfgmwem", theta=0.3, lam=lam)
    for k in (1, 2, 5):
        raw = special.factorial(k) * theta**-k * (1 + lam - 3 * lam / 2**k + 2 * lam / 3**k)
        assert member.moment(k) == pytest.approx(raw, rel=1e-8)
    assert member.mgf(0.1) == pytest.approx(
        integrate.quad(lambda x: np.exp(0.1 * x) * member.pdf(x), 0, 400)[0]
    )
    assert member.mgf(0.7) == np.inf
    assert member.hazard([0, 200]) == pytest.approx([theta * (1 + lam), theta * (2 if lam == -1 else 1)])
    if lam > 0:  # a bathtub
        assert member.hazard(2.0) < min(member.hazard([0, 200]))


def test_cfgmwem_closed_forms_match_their_moments():
    x = hs.distribution("cfgmwem", theta=2, lam=-0.3).sample(500)
    fitted = hs.fit(x, "cfgmwem", "mom").distribution
    assert [fitted.moment(1), fitted.moment(2)] == pytest.approx([x.mean(), (x**2).mean()])
    theta, lam = hs.fit(x, "cfgmwem", "lmom").params.values()
    assert [(6 + lam) / (6 * theta), (30 + 10 * lam - lam**2) / (60 * theta)] == pytest.approx(
        list(lmom_ratios(x, 2))
    )
    for method in ("mom", "lmom"):
        narrow = hs.fit(X, "cfgmwem", method)
        assert narrow.params["lam"] == -1
        assert "bound" in narrow.warnings[0]


def test_mixture_formulas():
    x, p, gamma = np.array([0.5, 8, 60]), 0.3, special.gamma
    alpha, s = 0.8, 10 * np.sqrt(10)
    mwr, z = hs.distribution("mwr", p=p, alpha=alpha, beta=5, delta=10), (x / s) ** (2 * alpha)
    norm = gamma(1 + 1 / (2 * alpha))
    np.testing.assert_allclose(mwr.pdf(x), 2 * alpha / x * z * np.exp(-z) * (p + (1 - p) * x / s / norm))
    assert mwr.moment(2) == pytest.approx(
        s**2 * (p * gamma(1 + 1 / alpha) + (1 - p) * gamma(1 + 1.5 / alpha) / norm)
    )
    a, b, lam = 2.5, 0.7, 0.4
    mixing = p / gamma(a) + (1 - p) * lam * x / gamma(a + 1 / b)
    density = lam * b * (lam * x) ** (a * b - 1) * np.exp(-((lam * x) ** b)) * mixing
    np.testing.assert_allclose(hs.distribution("mgg", p=p, alpha=a, beta=b, lam=lam).pdf(x), density)
    b, theta = 1.6, 5.0
    mixing = p + (1 - p) * x * theta ** (-1 / b) / gamma(1 - 1 / b)
    density = theta * b * x ** (-b - 1) * np.exp(-theta * x**-b) * mixing
    np.testing.assert_allclose(hs.distribution("meiw", p=p, beta=b, theta=theta).pdf(x), density)


def test_generalised_gumbel_formulas():
    x, a, b, c = np.array([-1.0, 2, 9]), 0.6, 2.5, 1.7
    g = stats.gumbel_r(2, 3).cdf(x)
    topp_leone = 1 - (1 - g) ** 2
    for name, shapes, cdf in [
        ("exp_gumbel", {"a": a}, g**a),
        ("tl_gumbel", {"c": c}, topp_leone**c),
        ("kumaraswamy_gumbel", {"a": a, "b": b}, 1 - (1 - g**a) ** b),
        ("beta_gumbel", {"a": a, "b": b}, special.betainc(a, b, g)),
        ("mcdonald_gumbel", {"a": a, "b": b, "c": c}, special.betainc(a, b, g**c)),
        ("btl_gumbel", {"a": a, "b": b, "c": c}, special.betainc(a, b, topp_leone**c)),
    ]:
        np.testing.assert_allclose(hs.distribution(name, mu=2, sigma=3, **shapes).cdf(x), cdf, err_msg=name)


def test_moments_that_barely_exist():
    variance = hs.distribution("gev", loc=0, scale=1, xi=0.499).moments().variance
    assert variance == pytest.approx(stats.genextreme(-0.499).var(), rel=1e-3)
