"""Studies saved by a release, with the numbers that it gave. All their rivers are synthetic.

At a release, `python -m tests.release.saved` writes `tests/fixtures/saved/<version>.tar.xz`. It holds a
saved analysis for each kind of model and each setting that the release ignored, and `numbers.json`.
"""

import io
import json
import tarfile
from dataclasses import replace

import numpy as np

import hydrostats as hs
from hydrostats.analysis import Pairing, Source
from hydrostats.analysis.gauges.survey import Survey
from tests.made_up import csv, peak_file
from tests.shared import ROOT

FOLDER = ROOT / "tests/fixtures/saved"
_HISTORY = {"thresholds": [(1900, 1960, 9000)], "intervals": [(1913, 11000, 15000)]}

# By name: the data, and the settings.
MODELS = {
    "7Q10": ("daily", {}),
    "usgs convention": ("daily", {"convention": "usgs"}),
    "flood": ("daily", {"tail": "high"}),
    "likelihood": ("minima", {"family": "weibull", "method": "mle", "interval": "asymptotic"}),
    "two shapes": ("minima", {"family": "gengamma", "replicates": 100}),
    "dry years": ("dry", {}),
    "trend": ("minima", {"family": "lognormal", "trend": "location", "design_year": 2000, "replicates": 200}),
    "detection limit": ("minima", {"family": "lognormal", "censored_below": 0.8, "replicates": 200}),
    "marked values": ("marked", {"family": "lognormal", "method": "mle", "replicates": 200}),
    "floor": ("minima", {"floor": 0.8}),
    "two seasons": ("daily", {"second_season": 9, "replicates": 200}),
    "bulletin 17C": ("peaks", {"method": "bulletin17c", "regional_skew": 0.1, "regional_skew_mse": 0.2}),
    "historical floods": ("peaks", {"method": "bulletin17c", **_HISTORY}),
    "floods over a threshold": ("daily", {"series": "floods", "floods": "threshold"}),
    "droughts": ("daily", {"series": "droughts"}),
    "month": ("daily", {"series": "month", "month": 8}),
    "means": ("daily", {"series": "mean"}),
    "unit and transfer": ("minima", {"unit": "ft3/s", "gauge_area": 166, "site_area": 120}),
    "period": ("minima", {"years": (1980, 2005), "exclude": (1990,)}),
    "extension": ("region", {"extend": "move1"}),
    "extension and period": ("region", {"extend": "move1", "years": (1990, 2020)}),
}
DORMANT = {
    "flood threshold with annual floods": ("daily", {"series": "floods", "flood_threshold": 20}),
    "flood threshold with minima": ("daily", {"floods": "threshold", "flood_threshold": 20, "separation": 9}),
    "drought options with minima": ("daily", {"drought_threshold": 1, "pooling": "none", "min_days": 3}),
    "season with means": ("daily", {"series": "mean", "season": (6, 9)}),
    "season with droughts": ("daily", {"series": "droughts", "season": (6, 9)}),
    "days with droughts": ("daily", {"series": "droughts", "days": 30}),
    "days with an annual file": ("minima", {"days": 30}),
    "years' rule with an annual file": ("minima", {"year_start": 1, "window": "trailing", "season": (6, 9)}),
    "series with an annual file": ("minima", {"series": "droughts"}),
    "volume with annual maxima": ("daily", {"tail": "high", "variable": "volume"}),
    "month alone": ("daily", {"month": 2, "statistic": "total"}),
    "rate with a daily record": ("daily", {"rate": 3}),
    "gauge's area alone": ("minima", {"gauge_area": 166, "area_exponent": 0.8}),
    "index gauge without extension": ("region", {"long_gauge": "Cedar"}),
    "skew without the Bulletin": ("peaks", {"regional_skew": 0.4, "regional_skew_mse": 0.1}),
    "history without the Bulletin": ("peaks", {"low_outlier_threshold": 2000, **_HISTORY}),
    "interval with the Bulletin": ("peaks", {"method": "bulletin17c", "interval": "percentile", "seed": 3}),
}
# Those whose other pages are pinned too.
PAGES = {
    "joint floods": ("daily", {"pairs": "floods"}),
    "joint minima": ("daily", {"pairs": "minima", "kind": "kendall"}),
    "joint droughts": ("daily", {"pairs": "droughts"}),
    "joint droughts with a spike": ("daily", {"pairs": "droughts", "copula": "frank"}),
    "joint historical floods": ("two peaks", {"pairs": "stations"}),
    "comparison": ("minima", {}),
    "comparison on a bound": ("peaks", {"families": ("gpd", "gev", "lognormal")}),
    "region": ("region", {}),
}
STUDIES = MODELS | DORMANT | PAGES


def _peak_file(flows, historical):
    return peak_file(dict(enumerate(flows, 1971)), [(1936, historical)])


def _minima_file(cells):
    return csv("year,minimum flow (m3/s)", enumerate(cells, 1971))


def opened(data):
    if data == "region":
        return hs.example("synthetic_region").analysis()
    if data == "daily":
        flows = hs.synthetic_record(2, years=20).values.round(3).rename("flow (m3/s)")
        return hs.analyze(("synthetic.csv", flows.to_csv().encode()))
    first, second = np.exp(0.5 * np.random.default_rng(1).standard_normal((2, 40))).round(3)
    content = {
        "minima": _minima_file(first),
        "dry": _minima_file(np.maximum(first - 0.5, 0).round(3)),
        "marked": _minima_file("<0.7" if flow < 0.7 else flow for flow in first),
    }.get(data, _peak_file(3000 * first, 21_000))
    analysis = hs.analyze(("synthetic.csv", content))
    other = _peak_file(1500 * first * np.sqrt(second), 12_000)
    return replace(analysis, second=Source.read("other.csv", other)) if data == "two peaks" else analysis


def numbers(name, analysis):
    found = {"value": [analysis.value], "limits": [*analysis.limits], "n": [len(analysis.sample.values)]}
    if name.startswith("joint"):
        pairing = Pairing(analysis)
        found["most likely"] = pairing.design_events(100).loc["most_likely", ["x", "y"]].tolist()
        found["theta"] = [pairing.joint.copula.theta]
    if name.startswith("comparison"):
        comparison = analysis.comparison()
        found |= {"aic": comparison.table.aic.dropna().tolist(), "average": [comparison.averaged(10)]}
    if name == "region":
        row = Survey(analysis).band.loc[10]
        found |= {"growth": [row.growth], "bounds": [row.lower, row.upper]}
    return found


def read(version):
    """The saved files of a release, and their numbers, by name."""
    with tarfile.open(FOLDER / f"{version}.tar.xz") as archive:
        files = {item.name.removesuffix(".json"): archive.extractfile(item).read() for item in archive}
    return files, json.loads(files.pop("numbers"))


def write():
    files = {}
    for name, (data, settings) in sorted(STUDIES.items(), key=lambda study: study[1][0]):
        analysis = opened(data)
        files[name] = replace(analysis, settings=replace(analysis.settings, **settings)).save()
    found = {name: numbers(name, hs.analyze(content)) for name, content in files.items()}
    files["numbers"] = json.dumps(found, indent=1).encode()
    with tarfile.open(FOLDER / f"{hs.__version__}.tar.xz", "w:xz") as archive:
        for name, content in files.items():
            item = tarfile.TarInfo(f"{name}.json")
            item.size = len(content)
            archive.addfile(item, io.BytesIO(content))


if __name__ == "__main__":
    write()
