"""Limits of peaks over a threshold and of droughts, whose rate is uncertain too."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hydrostats as hs
from benchmarks.persistence import CLUSTERS, event_sample
from hydrostats.fitting.limits import rates
from hydrostats.fitting.limits.persistence import independent
from hydrostats.fitting.limits.rates import is_events

TRUTH = hs.distribution("gpd", loc=50, scale=20, xi=0.1)


def events(counts, years=None):
    """So many events in each winter, ten days apart."""
    dates = [
        pd.Timestamp(1980 + year, 12, 10) + pd.Timedelta(days=10 * place)
        for year, count in enumerate(counts)
        for place in range(count)
    ]
    values = pd.Series(TRUTH.sample(len(dates)), dates)
    rate = len(dates) / (years or len(counts))
    return hs.Sample(values, "high", rate=rate, dated=True, dates=values.index.to_series())


@pytest.mark.parametrize("name", ["Poisson, 1.5 a year", "And larger in those years"])
def test_limits_hold_the_one_and_two_year_values(name):
    rng, periods = np.random.default_rng(0), np.array([1, 2])
    true, held = TRUTH.isf(1 / (CLUSTERS[name][0] * periods)), []
    for _ in range(60):
        model = hs.fit(event_sample(TRUTH, CLUSTERS[name], 40, rng), "gpd", "lmom")
        tables = [
            model.design_table(periods, interval=k, replicates=200) for k in ("calibrated", "persistent")
        ]
        held.append([(table.lower <= true) & (true <= table.upper) for table in tables])
    calibrated, persistent = np.mean(held, axis=(0, 2))
    assert calibrated < 0.8
    assert persistent > 0.86


def rate_error(sample):
    """Without any persistence of the counts."""
    return rates.rate_error(sample, lambda counts, times: independent(times))


def test_steady_counts_have_poissons_error():
    assert rate_error(events([3] * 12)).log_rate == pytest.approx(1 / 6)


def test_scattered_counts_have_the_standard_error_of_their_mean():
    """The winters run over the new year, and must not be cut in two."""
    counts = np.array([6, 0, 0, 7, 1, 0, 8, 0, 5, 0, 1, 6, 0, 0, 7, 1, 0, 8, 0, 5])
    expected = counts.std(ddof=1) / np.sqrt(len(counts)) / counts.mean()
    assert rate_error(events(counts)).log_rate == pytest.approx(expected, rel=0.02)


def test_a_gap_in_the_record_is_not_a_lull():
    assert rate_error(events([3] * 6 + [0] * 10 + [3] * 6, years=12)).log_rate == pytest.approx(1 / 6)


def test_sorted_undated_peaks_still_have_an_uncertain_rate():
    model = hs.fit(hs.as_sample(np.sort(TRUTH.sample(49)), "high", rate=2), "gpd", "lmom")
    known, table = (model.design_table([1], interval=k, replicates=200) for k in ("calibrated", "persistent"))
    assert table.attrs["rate_error"] == pytest.approx(1 / 7)
    assert "order_unknown" in [finding.kind for finding in table.attrs["findings"]]
    assert table.lower[1] < known.lower[1] < known.upper[1] < table.upper[1]


def test_the_low_tail_mirrors_the_high_one():
    """The sizes of droughts have the same prior of persistence as low flows."""
    high = replace(events([2, 1, 3, 0, 2] * 6), label="drought deficit")
    low = replace(high, values=1000 - high.values, tail="low")
    a, b = (hs.fit(s, "normal", "mom").design_table([1, 2], interval="persistent") for s in (high, low))
    assert 1000 - b.upper.to_numpy() == pytest.approx(a.lower, abs=0.1 * high.values.std())


def test_only_values_that_come_when_they_will_are_events():
    def regular(step):
        return hs.as_sample(pd.Series(TRUTH.sample(40), pd.date_range("1980", periods=40, freq=step)), "high")

    assert not any(is_events(regular(step)) for step in ("D", "MS", "YS"))
    assert is_events(events([2, 0] * 10))  # though their rate is exactly 1
