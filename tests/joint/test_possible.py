"""No design event breaks the physics of its pair. The limits here are written out from the definitions."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import hydrostats as hs
from hydrostats.copulas import ISOLINE_KINDS

from .cases import drought_pairs, flat_brook, flood_pairs, floods, minima_pairs

DAY = 86_400 / 1e6  # hm³ in a day of 1 m³/s


def maxima_pairs():
    return hs.pair(hs.annual_maxima(flat_brook()), hs.annual_maxima(flat_brook(), 5))


CASES = {
    "minima": (minima_pairs, "logpearson3", lambda x, y: x <= y),
    "maxima": (maxima_pairs, "gev", lambda x, y: x >= y),
    "droughts": (drought_pairs, "weibull", lambda x, y: y <= x * DAY * hs.flow_duration(flat_brook()).q95),
    "floods": (flood_pairs, "gev", lambda x, y: y >= x * DAY),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("swapped", [False, True])
def test_every_event_can_happen_and_stays_on_its_line(case, swapped):
    make, family, allowed = CASES[case]
    order = slice(None, None, -1 if swapped else 1)
    joint = hs.fit_joint(*(make().x, make().y)[order], (family, family), margin_method="lmom")
    line = joint.isoline(0.01 / joint.rate)
    assert not allowed(*(line.x, line.y)[order]).all()
    for kind in ISOLINE_KINDS:
        events = joint.design_events(100, kind)
        assert allowed(*(events.x, events.y)[order]).all()
        on_line = events.drop("both_margins").query("x > 0 and y > 0")
        assert_allclose(joint.return_period(on_line.x, on_line.y, kind), 100, rtol=1e-5)
        assert ("impossible_end" in {finding.kind for finding in events.attrs["findings"]}) == (kind == "and")


def test_likely_ends_leave_about_a_twentieth_of_the_milder_values_beyond_them():
    joint = hs.fit_joint(flood_pairs(), margin_method="lmom")
    end = joint.design_events(20, likely=True).loc["severe_y"]
    drawn = joint.sample(400_000)
    alike = drawn[np.isclose(drawn.y, end.y, rtol=0.02)]
    assert (alike.x < end.x).mean() == pytest.approx(0.05, abs=0.02)


def test_margins_that_contradict_each_other_give_no_impossible_event():
    joint = hs.fit_joint(minima_pairs(), margins=("lognormal", "lognormal"))
    week, month = (hs.distribution("gumbel", loc=loc, scale=0.1) for loc in (0.62, 0.6))
    events = replace(joint, margins=(week, month), copula=hs.copula("independence")).design_events(10)
    assert events.loc["both_margins", ["x", "y", "rarer"]].isna().all()
    assert (events.x <= events.y).sum() == 3
    assert "impossible_margins" in {finding.kind for finding in events.attrs["findings"]}
    with pytest.raises(hs.HydrostatsError, match="margins contradict each other"):
        replace(joint, margins=(hs.distribution("gumbel", loc=9, scale=0.1), month)).design_events(10)


def test_there_is_no_limit_where_the_samples_tell_of_none():
    week, month = minima_pairs().x, minima_pairs().y
    assert hs.fit_joint(week.values.to_numpy(), month.values.to_numpy()).physical_limits == ()
    assert hs.fit_joint(week, replace(month, values=month.values / 2)).physical_limits == ()


def test_a_limit_gives_way_to_an_observed_pair():
    week, month = minima_pairs().x, minima_pairs().y
    lowered = month.values.mask(month.values.index == 1990, 0.98 * week.values)
    (limit,) = hs.fit_joint(week, replace(month, values=lowered)).physical_limits
    assert limit.slope == pytest.approx(0.98)


def test_no_flood_is_shorter_than_a_day():
    """With few ties, durations count as continuous, and a GEV then reaches below one day."""
    events = floods()
    events = replace(events, table=events.table.assign(duration=np.random.default_rng(0).permutation(79) + 1))
    joint = hs.fit_joint(events.sample("peak"), events.sample("duration"), margin_method="lmom")
    assert joint.isoline(0.01).y.min() < 1 <= joint.design_events(100).y.min()
