"""The cases of topics a to d in `../shared/lowflow`: published results, and derivations by others."""

import json

import numpy as np
import pandas as pd
import pytest

import hydrostats as hs
from hydrostats.lowflow.permits import excursion_days, running_harmonic_means
from hydrostats.lowflow.storage import sequent_peak
from tests.lowflow.models import mixed_weibulls
from tests.series.records import days
from tests.shared import shared


def harmonic_mean(_, flows):
    return {"harmonic_mean": hs.harmonic_mean(flows)}


def biological_flow(_, base_flow, dips, m, years, trial, **record):
    flow = np.full(record["days"], float(base_flow))
    for dip in dips:
        flow[dip["first_index"] :][: dip["days"]] = dip["flow"]
    low = np.flatnonzero(running_harmonic_means(flow, m) < trial)
    return {
        "design_flow": hs.biological_flow(days(flow), m, years),
        "excursions_at_trial": excursion_days(low, m) / m,
    }


def seasonal_minima(data, first, last, n, years, ramp=None):
    if ramp:
        data = days(ramp["first_flow"] + ramp["step"] * np.arange(ramp["days"]), first=ramp["start"])
    return {"minima": hs.seasonal_minima(data, first, last, n).values[years]}


def log_pearson3(data, **settings):
    model = hs.fit(data.to_numpy(), "logpearson3", "mom", tail="low")
    moments = zip(("log_mean", "log_sd", "log_skew"), model.params.values(), strict=True)
    return dict(moments) | {"quantiles": model.ppf(settings["F"])}


def recession(data, kind, threshold_percent, length, peak_factor):
    return {"C": getattr(hs.recession(data, length, threshold_percent, peak_factor=peak_factor), kind)}


def seasonality_ratio(data, first, last, percent):
    return {"ratio": hs.seasonality(data, first, last, percent).ratio}


def seasonality_index(data, percent):
    found = hs.seasonality(data, percent=percent)
    return {"theta": found.angle, "day": found.day, "r": found.strength}


def mixed(_, summer, winter, theta, flow, **settings):
    model = mixed_weibulls(*((s["zeta"], s["beta"], s["delta"]) for s in (summer, winter)), theta)
    return {"F": model.cdf(flow), "quantile": model.design_value(settings["T"])}


def drawdowns(data, draft):
    table = hs.reservoir_storage(data, draft, passes=1, skip_gaps=True).drawdowns
    return {"volumes": table.volume, "durations": table.days}


def storage_yield(_, flows, drafts):
    return {
        name: [sequent_peak(np.tile(flows, passes), float(draft)).max() for draft in drafts]
        for passes, name in enumerate(("one_pass", "two_passes"), 1)
    }


def standardised_index(data, kind, months, dates, reference=None):
    return {"index": hs.standardized_index(data, months, kind, reference).values[dates]}


CASES = {
    "a-harmonic-zeros": harmonic_mean,
    "a-1B3-cluster-cap": biological_flow,
    "a-4B3-harmonic": biological_flow,
    "a-summer-minima": seasonal_minima,
    "a-summer-7Q10": log_pearson3,
    "a-day-bounds-over-new-year": seasonal_minima,
    "b-master-curve": recession,
    "c-ratio": seasonality_ratio,
    "c-index": seasonality_index,
    "c-mixed-independent": mixed,
    "d-sequent-peak-2004": drawdowns,
    "d-storage-yield-wrap": storage_yield,
    "d-index-ranks": standardised_index,
    "d-index-gamma-1": standardised_index,
}


def series(name):
    table = pd.read_csv(shared(f"lowflow/{name}"), index_col=0)
    return table.iloc[:, 0].set_axis(
        pd.to_datetime(table.index) if table.index.name == "date" else table.index
    )


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    cases = json.loads(shared("lowflow/cases.json").read_text(encoding="utf-8"))["cases"]
    case = next(case for case in cases if case["id"] == name)
    found = CASES[name](case["data"] and series(case["data"]), **case["settings"])
    for key, expected in case["expected"].items():
        np.testing.assert_allclose(found[key], expected, rtol=0, atol=case["tolerance"][key], err_msg=key)


def test_the_ngaruroro_by_individual_segments():
    """Table 3.1 of the guidance to the WMO's software, as lfstat's tests record it."""
    assert hs.recession(series("data/ngaruroro_daily.csv.gz")).individual == pytest.approx(20.7, abs=0.05)
