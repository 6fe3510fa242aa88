"""The published Bulletin 17C cases, and our figures beside theirs."""

import json
from contextlib import ExitStack
from unittest import mock

import numpy as np
import pandas as pd

import hydrostats as hs
from hydrostats.floods import expected_moments, skew
from tests.shared import SHARED, shared

_FILE = SHARED / "bulletin17c" / "cases.json"
CASES = {case["id"]: case for case in json.loads(_FILE.read_text())["cases"]} if _FILE.exists() else {}


def peaks(name):
    return pd.read_csv(shared(f"bulletin17c/data/{name}.csv"))


def conventions(case):
    """The 2012 program counted all years in the bias factors, and used the plain MSE of the skew."""
    stack = ExitStack()
    if case.get("bias_count") == "all_years":
        usual = expected_moments.bias_factors
        stack.enter_context(mock.patch.object(expected_moments, "bias_factors", lambda _, n: usual(n, n)))
    if case.get("skew_mse_option") == "plain":
        usual_mse = skew.Weighting.station_mse
        stack.enter_context(
            mock.patch.object(
                skew.Weighting, "station_mse", lambda w, c: usual_mse(w._replace(plain=True), c)
            )
        )
    return stack


def analyse(case):
    thresholds = [(row["start"], row["end"], row["lower"]) for row in case["thresholds"]]
    return hs.bulletin17c(peaks(case["id"]), case["regional_skew"], case["regional_skew_mse"], thresholds)


def figures(case):
    """Ours and the published, as two arrays, for each figure that the case gives."""
    flood, found = analyse(case), {}
    for name, expected in case["expected"].items():
        if name.endswith("quantiles"):
            params = flood.params if name == "quantiles" else flood.station_params
            ours = hs.distribution("logpearson3", **params).isf([row["aep"] for row in expected])
            expected = [row["flow"] for row in expected]
        elif name == "limits":
            table = flood.design_table([1 / row["aep"] for row in expected["values"]], expected["level"])
            ours = table[["lower", "upper"]]
            expected = [[row["lower"], row["upper"]] for row in expected["values"]]
        elif name == "plotting_positions":
            points = flood.observed({0: "weibull", 0.4: "cunnane"}[expected["a"]])
            ours = points.probability[list(map(int, expected["exceedance"]))]
            expected = list(expected["exceedance"].values())
        elif name == "mgbt_p_values":
            ours, expected = flood.low_outlier_p_values[list(map(int, expected))], list(expected.values())
        elif name in ("mean", "sd", "skew"):
            # Moose River's mean and sd are the station's, and with nothing censored they are the same.
            ours = flood.params[{"mean": "loc", "sd": "scale"}.get(name, name)]
        else:
            ours = getattr(flood, name)
        found[name] = np.ravel(ours), np.ravel(expected)
    return found


def validation_rows():
    """For the manual: the skew, low outliers, 100-year flood and its limits, and the gap of all the rest."""
    for case in CASES.values():
        with conventions(case):
            found, flood = figures(case), analyse(case)
        expected = case["expected"]
        curve = "quantiles" if "quantiles" in expected else "station_quantiles"
        century = [row["aep"] for row in expected.get(curve, ())]
        cells = [case["name"], f"{expected['skew']:.3f} / {flood.params['skew']:.3f}".replace("-", "−")]
        cells.append(f"{expected.get('low_outlier_count', '–')} / {flood.low_outlier_count}")
        if century:
            ours, published = (column[century.index(0.01)] for column in found[curve])
            cells.append(f"{published:,.0f} / {ours:,.0f}")
        gaps = [f"{np.abs(found[n][0] / found[n][1] - 1).max():.2%}" for n in (curve, "limits") if n in found]
        yield [*cells, *gaps, "–", "–", "–"][:6]
