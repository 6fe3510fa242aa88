from dataclasses import replace

import lmoments3
import numpy as np
import pandas as pd
import pytest
from lmoments3 import distr
from scipy import special, stats

import hydrostats as hs
from hydrostats.regional.kappa import fit_kappa

from .cases import case, neighbours, yearly


def gauges(count=8, years=40, correlation=0.0, sigma=0.35, seed=0, tail="low"):
    """Log-normal gauges whose true mean is 1."""
    z = np.random.default_rng(seed).standard_normal((count + 1, years))
    sigma = np.broadcast_to(sigma, count)[:, None]
    values = np.exp(sigma * (correlation**0.5 * z[0] + (1 - correlation) ** 0.5 * z[1:]) - sigma**2 / 2)
    return {f"g{i}": yearly(row, tail=tail) for i, row in enumerate(values)}


def kinds(region):
    return {finding.kind for finding in region.findings}


def test_the_cascades_summary():
    _, data, check = case("f-discordancy-kappa")
    region = hs.region(data)
    check("D", region.discordancy)
    check("regional_ratios", region.ratios)
    check("V", region.dispersion)
    check("kappa", region.kappa)


def test_the_cascades_tests():
    settings, data, check = case("f-H-and-Z")
    region = hs.region(data, runs=settings["runs"])
    check("H", region.heterogeneity)
    check("tau4", region.goodness.tau4[settings["families"]])
    check("Z", region.goodness.Z[settings["families"]])
    assert region.family == "gno"


def test_the_cascades_growth_curve():
    settings, data, check = case("f-growth-gno")
    region = hs.region(data, settings["family"])
    check("parameters", list(region.params.values()))
    check("growth", region.growth(settings["F"]))


def test_the_cascades_error_bounds():
    settings, data, check = case("f-simulation-bounds")
    region = hs.region(data, settings["family"], correlation=settings["correlation"], runs=settings["runs"])
    trials, p = region.simulate(settings["lcv_range"], shuffle=False), np.array([settings["F"]])
    ratios = trials.means * (trials.fitted_growth(p) / trials.true_growth(p))[..., 0]
    check("site_ratio_5_95", np.quantile(ratios[:, settings["site"] - 1], [0.05, 0.95]))
    # The book found its range of L-CV by trial, as the one that matches H₁.
    assert replace(region, runs=500).simulate().spread == pytest.approx(settings["lcv_range"], abs=0.003)


def test_the_low_flow_growth_curve_of_lfstat():
    settings, data, check = case("f-low-flow-weibull")
    flow = data.iloc[:, 0].set_axis(pd.to_datetime(data.index))
    decades = {str(first): flow[f"{first - 1}-09" : f"{last}-08"] for first, last in settings["sites"]}
    samples = {name: hs.annual_minima(part, 7, 9, "centered", 300) for name, part in decades.items()}
    region = hs.region(samples, settings["family"])
    check("index_flows", region.sites["mean"])
    check("growth", region.growth_table([1 / settings["F"]]).growth)


@pytest.mark.parametrize("family", ["glo", "gev", "gno", "pe3", "gpa", "weibull"])
@pytest.mark.parametrize("t3", [-0.1, 0.3])
def test_growth_curves_agree_with_lmoments3(family, t3):
    table = pd.DataFrame({"n": 30, "mean": [1, 2], "t": 0.2, "t3": t3, "t4": 0.15})
    peer, p = getattr(distr, family[:3]), [0.01, 0.5, 0.99]
    expected = peer.ppf(p, **peer.lmom_fit(lmom_ratios=[1, 0.2, t3]))
    assert hs.region(table, family).growth(p) == pytest.approx(expected, abs=2e-5)


def test_the_kappa_has_the_ratios_asked_for_or_is_the_logistic():
    z = np.arange(-7, 7, 0.01)
    p, weight = special.ndtr(z), stats.norm.pdf(z) * 0.01
    legendre = np.stack([special.eval_sh_legendre(order, p) for order in range(4)]) * weight
    gumbel, exponential = (0.169925, 0.150375), (1 / 3, 1 / 6)  # k = 0, with h = 0 and h = 1
    grid = [(t3, (1 + 5 * t3**2) / 6 - gap) for t3 in (-0.3, 0, 0.2, 0.5) for gap in (-0.05, 0.01, 0.1, 0.2)]
    for t3, t4 in [gumbel, exponential, *grid]:
        l1, l2, l3, l4 = legendre @ fit_kappa(0.25, t3, t4).quantile(p)
        assert (l1, l2, l3 / l2, l4 / l2) == pytest.approx(
            (1, 0.25, t3, min(t4, (1 + 5 * t3**2) / 6)), abs=2e-4
        )


def test_samples_give_the_lmoments_of_lmoments3():
    samples = gauges()
    region = hs.region(samples)
    for name, sample in samples.items():
        l1, l2, t3, t4 = lmoments3.lmom_ratios(sample.values.to_numpy(), 4)
        assert region.sites.loc[name].tolist() == pytest.approx([40, l1, l2 / l1, t3, t4, 0])
    assert region.discordancy.index.tolist() == list(samples)
    columns = pd.DataFrame({name: sample.values for name, sample in samples.items()})
    assert hs.region(columns).discordancy.equals(region.discordancy)


def test_bounds_hold_the_truth_about_nine_times_in_ten():
    truth, held = np.exp(0.35 * special.ndtri(0.1) - 0.35**2 / 2), []
    for seed in range(50):
        table = hs.region(gauges(12, 25, correlation=0.5, seed=seed), "gno", runs=200).design_table(10)
        held.append(((table.lower <= truth) & (truth <= table.upper)).mean())
    assert 0.82 < np.mean(held) < 0.97


def test_gauges_that_move_as_one_are_worth_one_gauge():
    region = hs.region(gauges(9, 60, correlation=0.6), "gno")
    assert region.correlation == pytest.approx(0.6, abs=0.1)
    apart, as_one = (replace(region, given_correlation=r).simulate(spread=0).t.std() for r in (0, 1))
    assert as_one / apart == pytest.approx(np.sqrt(9), rel=0.1)


def test_a_mixed_region_is_said_to_be_one():
    assert not kinds(hs.region(gauges())) & {"heterogeneous", "discordant"}
    mixed = hs.region(gauges(12, sigma=[0.3] * 11 + [1.0]))
    found = {finding.kind: finding for finding in mixed.findings}
    assert "heterogeneous" in found["heterogeneous"].text
    assert found["discordant"].remedies[0].settings == {"gauges_out": ("g11",)}


def test_dry_years_are_kept_as_a_chance_of_zero():
    samples = gauges()
    for name, dry in (("g0", 2), ("g1", 4), ("g2", 16), ("g3", 37)):
        samples[name] = yearly(np.r_[np.zeros(dry), samples[name].values.iloc[dry:]])
    region = hs.region(samples)
    table = region.design_table(10)
    assert table.value["g0"] == pytest.approx(
        samples["g0"].values.iloc[2:].mean() * region.growth(0.05 / 0.95)
    )
    assert table.lower["g0"] == 0 < table.lower["g4"]
    assert table.value["g1"] == 0 < table.upper["g1"]
    assert not table.loc["g2"].any()
    assert list(region.left_out) == ["g3"] and {"zero_flows", "gauge_left_out"} <= kinds(region)


def test_a_negative_growth_curve_is_flagged_and_reported_as_zero():
    region = hs.region(gauges(sigma=1.0), "glo")
    assert region.growth(0.001) < 0
    assert "negative_growth" in {finding.kind for finding in region.findings_at(1000)}
    for table in (region.growth_table([1000]), region.design_table(1000)):
        assert not table.iloc[:, 0].any() and np.isfinite(table.to_numpy()).all()


def test_estimated_years_are_not_pooled_and_few_gauges_have_no_discordancy():
    short, long = neighbours()
    region = hs.region({"short": hs.extend(short, long), "long": long})
    assert region.sites.n.tolist() == [12, 50]
    assert region.discordancy.isna().all() and "few_gauges" in kinds(region)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (gauges(1), "at least 2 gauges"),
        (gauges(1) | {"held": [2, 2, 2, 2, 2, 9]}, "held is left out. Its values are constant"),
        (list(gauges().values()), "by name"),
        (gauges(3) | {"peaks": yearly(range(1, 20), tail="high")}, "low flows and others floods"),
        (gauges(3) | {"odd": [1, "two"]}, "Gauge odd: Value 2"),
        (pd.DataFrame({"n": 30, "mean": 1, "t": [0.2, 1.4], "t3": 0, "t4": 0}), "site 1 are not possible"),
    ],
)
def test_refusals_name_their_cause(given, cause):
    with pytest.raises(hs.HydrostatsError, match=cause):
        hs.region(given)


@pytest.mark.parametrize("family", ["gno", "pe3", "glo", "weibull"])
def test_the_bounds_of_a_rarer_low_flow_are_never_higher(family):
    """In a heterogeneous region whose curve nears zero, ratios of true to fitted growth have no bound."""
    samples = gauges(12, 30, correlation=0.4, sigma=np.linspace(0.2, 1.2, 12))
    samples["g0"] = yearly(np.r_[0, samples["g0"].values.iloc[1:]])
    region, periods = hs.region(samples, family, runs=200), [2, 5, 10, 20, 50, 100, 500]
    by_gauge = np.array([region.design_table(period).to_numpy()[:, :3] for period in periods])
    for value, lower, upper in (region.growth_table(periods).to_numpy().T[:3], by_gauge.T):
        assert (np.diff(lower) <= 0).all() and (np.diff(upper) <= 0).all()
        assert ((lower <= value) & (value <= upper)).all()


def test_low_flow_bounds_are_those_of_hosking_and_wallis_where_the_curve_is_clear_of_zero():
    region = hs.region(gauges(12, 40, sigma=np.linspace(0.2, 0.3, 12)), "gno")
    trials, p = region.simulate(), np.array([0.1])
    ratios = np.quantile(trials.fitted_growth(p) / trials.true_growth(p), [0.95, 0.05])
    row = region.growth_table([10]).iloc[0]
    assert [row.lower, row.upper] == pytest.approx(row.growth / ratios, rel=0.01)
