import numpy as np
import pytest

from hydrostats.errors import HydrostatsError
from hydrostats.series import annual_minima, extreme_timing, synthetic_record


@pytest.mark.parametrize("seed", range(5))
def test_a_synthetic_river_behaves_like_a_river(seed):
    record = synthetic_record(seed)
    flow, minima = record.values, annual_minima(record)
    assert (len(minima.values), minima.excluded, record.name) == (40, {}, f"Synthetic river {seed}")
    assert flow.min() > 0
    assert flow.autocorr() > 0.7
    assert flow.skew() > 1.5
    assert flow[flow.index.month == 2].median() > 2 * flow[flow.index.month == 9].median()
    assert 0.2 < minima.values.std() / minima.values.mean() < 1
    assert extreme_timing(minima).hint == ""
    assert all(value == float(f"{value:.4g}") for value in flow)


def test_the_seed_alone_decides_the_record():
    assert synthetic_record(7, 5, True, True).values.equals(synthetic_record(7, 5, True, True).values)
    assert len({synthetic_record(seed, 2).values.mean() for seed in range(10)}) == 10


def test_gaps_spoil_one_year_in_ten_and_nothing_else():
    whole, gappy = synthetic_record(1).values, synthetic_record(1, gaps=True).values
    assert len(annual_minima(gappy).excluded) == 4
    assert gappy.dropna().equals(whole[gappy.notna()])


@pytest.mark.parametrize("seed", range(3))
def test_dry_spells_give_some_zero_minima(seed):
    minima = annual_minima(synthetic_record(seed, dry_spells=True)).values
    assert 0.15 <= np.mean(minima == 0) <= 0.35


@pytest.mark.parametrize(("seed", "years", "cause"), [(-1, 40, "seed"), ("A", 40, "seed"), (1, 1, "years")])
def test_bad_options_are_named(seed, years, cause):
    with pytest.raises(HydrostatsError, match=cause):
        synthetic_record(seed, years)
