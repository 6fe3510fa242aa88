import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from hydrostats import HydrostatsError, distribution
from hydrostats.copulas import COPULAS, ISOLINE_KINDS, copula
from hydrostats.joint import JointModel, danube_model, fit_joint, isoline_meaning
from tests.copulas.cases import MODERATE, ROTATIONS, STRONG

from .cases import drought_pairs, flood_pairs, gumbel_margins, minima_pairs

MARGINS = distribution("gev", loc=30, scale=10, xi=0.2), distribution("weibull", scale=3, shape=2)
PEERS = stats.genextreme(-0.2, 30, 10), stats.weibull_min(2, scale=3)
every_kind = pytest.mark.parametrize("kind", ISOLINE_KINDS)


def test_the_papers_isoline_runs_between_its_two_events():
    joint = danube_model()
    ends = [[8756, 201], [5130, 4526]]
    assert_allclose(joint.isoline(0.01).iloc[[0, -1]], ends, atol=0.5)
    events = joint.design_events(100)
    assert_allclose(events.loc[["severe_x", "severe_y"], ["x", "y"]], ends, atol=0.5)
    both = (
        -np.log1p(np.expm1(-0.0604409) ** 2 / np.expm1(-6.04409)) / 6.04409
    )  # Frank's is its own survival copula
    found = events.loc["both_margins"]
    assert_allclose([found["x"], found["y"]], [8756, 4526], atol=0.5)
    assert_allclose([found["return_period"], found["rarer"]], [1 / both, 0.01 / both], rtol=1e-9)


@pytest.mark.parametrize("rate", [1, 2.5])
def test_return_periods_of_the_gumbel_case(rate):
    joint = JointModel(MARGINS, copula("gumbel", theta=2), rate=rate)
    x, y = (peer.ppf(0.99) for peer in PEERS)
    expected = {"x": 100, "y": 100, "or": 70.86, "kendall": 140.72, "and": 169.86, "y_given_x": 1.6986}
    table = joint.return_periods(x, y)
    assert_allclose(table.loc[list(expected), "return_period"] * rate, list(expected.values()), rtol=1e-4)
    assert joint.return_period(x, y, kind="kendall") * rate == pytest.approx(140.72, abs=0.01)
    line = joint.isolines(50)
    assert_allclose(joint.probability(line["x"], line["y"]), 1 / (50 * rate), rtol=1e-6)


@pytest.mark.parametrize("name", COPULAS)
@pytest.mark.parametrize("rotation", ROTATIONS)
@pytest.mark.parametrize("thetas", [MODERATE, STRONG], ids=["moderate", "strong"])
def test_lines_meet_their_probability_and_are_smooth(name, rotation, thetas):
    cop = copula(name, thetas[name], rotation)
    joint = JointModel(MARGINS, cop, tails=("high", "low"))
    for kind in ISOLINE_KINDS:
        lines = joint.isolines([2, 100, 10_000], kind)
        assert np.isfinite(lines.to_numpy()).all()
        p, x, y = lines[["probability", "x", "y"]].to_numpy().T.reshape(3, 3, -1)
        u, v = PEERS[0].cdf(x), PEERS[1].sf(y)
        c = cop.cdf(u, v)
        if kind == "kendall":
            assert_allclose(1 - cop.kendall_function([c.min(1), c.max(1)]), [p[:, 0]] * 2, rtol=1e-6)
        else:
            assert_allclose(1 - u - v + c if kind == "and" else 1 - c, p, rtol=1e-6)
        dx, dy = (-np.diff(w) / np.ptp(w, axis=1, keepdims=True) for w in (x, y))
        assert min(dx.min(), dy.min()) > -1e-9
        assert np.degrees(np.abs(np.diff(np.arctan2(dy, dx)))).max() < 6


@every_kind
@pytest.mark.parametrize("tails", [("high", "high"), ("low", "low"), ("high", "low"), ("low", "high")])
def test_probabilities_agree_with_direct_simulation(kind, tails):
    n, p = 200_000, 0.05
    scores = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], n).T
    signs = np.array([[1 if tail == "high" else -1] for tail in tails])
    severity = signs * [peer.ppf(stats.norm.cdf(z)) for peer, z in zip(PEERS, signs * scores, strict=True)]
    line = signs * JointModel(MARGINS, copula("gaussian", 0.6), tails=tails).isoline(p, kind).to_numpy().T
    noise = 4 * np.sqrt(p / n)
    if kind == "kendall":
        beyond = severity[1] > np.interp(severity[0], *line[:, ::-1], left=np.inf)
        assert beyond.mean() == pytest.approx(p, abs=noise)
    else:
        for point in line.T[::40]:
            worse = severity > point[:, None]
            assert (worse.all(0) if kind == "and" else worse.any(0)).mean() == pytest.approx(p, abs=noise)


def test_the_most_likely_event_has_the_highest_joint_density():
    cop = copula("gumbel", 2)
    joint = JointModel(MARGINS, cop)

    def on_line(x):
        u = PEERS[0].cdf(x)
        v = optimize.brentq(lambda v: 1 - u - v + cop.cdf(u, v) - 0.01, 0, 1, xtol=1e-14)
        return PEERS[1].ppf(v), cop.pdf(u, v) * PEERS[0].pdf(x) * PEERS[1].pdf(PEERS[1].ppf(v))

    best = optimize.minimize_scalar(lambda x: -on_line(x)[1], bounds=(50, PEERS[0].ppf(0.9899)))
    found = joint.design_events(100).loc["most_likely"]
    assert_allclose([found["x"], found["y"]], [best.x, on_line(best.x)[0]], rtol=1e-4)
    middle = joint.isolines(100).iloc[100]
    assert middle["density"] == pytest.approx(on_line(middle["x"])[1], rel=1e-6)
    assert list(joint.design_events(100, "or").index) == ["most_likely", "both_margins"]


@every_kind
def test_drought_lines_stay_clear_of_zero_deficits(kind):
    joint = fit_joint(drought_pairs(), margins=("weibull", "weibull"))
    lines = joint.isolines([1, 100, 10_000], kind)
    assert_allclose(joint.return_period(lines["x"], lines["y"], kind), lines["return_period"], rtol=1e-6)
    assert lines["x"].min() >= 1
    assert lines["y"].min() >= 0


def test_simulated_droughts_have_whole_days_and_zero_deficits():
    drawn = fit_joint(drought_pairs(), margins=("weibull", "weibull")).sample(20_000)
    assert (drawn["x"] == drawn["x"].round()).all()
    assert (drawn["y"] == 0).mean() == pytest.approx((drought_pairs().y.values == 0).mean(), abs=0.012)


def test_an_intermittent_river_has_lines_only_above_its_share_of_zeros():
    x, y = np.maximum(minima_pairs().table[["x", "y"]].to_numpy().T - [[0.22], [0.25]], 0)
    joint = fit_joint(x, y, ("weibull", "weibull"), tails=("low", "low"))
    assert joint.return_periods(0, 0).loc["x", "probability"] == pytest.approx(np.mean(x == 0))
    lines = joint.isolines([2, 10, 100])
    assert set(lines["return_period"]) == {2, 10}
    assert_allclose(joint.probability(lines["x"], lines["y"]), lines["probability"], rtol=1e-6)
    stops, missing = lines.attrs["warnings"]
    assert "10-year AND line stops where x reaches zero" in stops
    assert "no 100-year AND line" in missing
    with pytest.raises(HydrostatsError, match="simply 0"):
        joint.design_events(100)


def test_a_line_below_zero_flow_says_so():
    joint = fit_joint(minima_pairs(), margins=("normal", "lognormal"))
    assert not joint.isoline(0.2).attrs["warnings"]
    assert "passes below zero 7-day minimum flow" in joint.isoline(0.01).attrs["warnings"][0]
    events = joint.design_events(100)
    assert events["x"].min() == 0
    assert "reported as 0" in events.attrs["warnings"][-1]


@every_kind
def test_band_meets_the_margins_own_error_and_surrounds_the_line(kind):
    joint, seen = fit_joint(*gumbel_margins("gumbel", 2, 200), ("gumbel", "gumbel")), []
    band = joint.band(100, kind, progress=seen.append)
    assert (joint.return_period(band["x_mild"], band["y_mild"], kind) < 100).all()
    assert (joint.return_period(band["x_severe"], band["y_severe"], kind) > 100).all()
    assert (band.attrs["failed"], seen[-1]) == (0, 1)
    if kind != "kendall":
        # At this end the line is the 100-year x alone, whose likelihood estimate has a known error.
        reduced = -np.log(-np.log(0.99))
        error = joint.margins[0].params["scale"] * np.sqrt(
            (1.1087 + 0.514 * reduced + 0.6079 * reduced**2) / 200
        )
        end = band.iloc[0 if kind == "and" else -1]
        assert end["x_severe"] - end["x_mild"] == pytest.approx(2 * 1.645 * error, rel=0.12)


@pytest.mark.parametrize("method", ["mpl", "itau", "mle", "umm"])
def test_bands_follow_their_seed(method):
    joint = fit_joint(flood_pairs(), margins=("lognormal", "gamma"), method=method)
    first, again, other = (joint.band(10, replicates=19, seed=seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)


def test_band_counts_the_replicates_that_fail():
    x, y = gumbel_margins("gumbel", 2, 12)
    x[x.argsort()[:6]] = 0
    band = fit_joint(x, y, ("exponential", "gumbel"), margin_method="lmom").band(10, replicates=999)
    # A margin needs five values above zero.
    assert band.attrs["failed"] / 999 == pytest.approx(stats.binom.cdf(4, 12, 0.5), abs=0.04)
    assert f"{band.attrs['failed']} of the 999 replicates" in band.attrs["warnings"][0]


def test_meaning_names_the_variables_and_their_directions():
    assert "duration is higher and flow is also lower" in isoline_meaning(
        "and", ("duration", "flow"), ("high", "low")
    )
    assert "x is higher or y is higher" in isoline_meaning("or")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda joint: joint.isoline(100), "probability must be from"),
        (lambda joint: joint.isoline(0.01, "xor"), "Unknown kind"),
        (lambda joint: joint.isolines([1]), "return period"),
        (lambda joint: joint.isolines(range(2, 40)), "at most 20"),
        (lambda joint: joint.return_period(np.nan, 3), "must be numbers"),
        (lambda joint: joint.band(100), "fit_joint"),
        (lambda joint: JointModel(("gev", "gev"), joint.copula), "Make each margin"),
        (lambda joint: fit_joint(flood_pairs()).band(100, replicates=10**6), "19 to 10,000"),
    ],
)
def test_bad_requests_are_refused_by_their_cause(call, message):
    with pytest.raises(HydrostatsError, match=message):
        call(danube_model())
