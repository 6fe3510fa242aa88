"""Writes the bundled synthetic region: `python -m tests.synthetic_region`. No gauge in it is real."""

import numpy as np
import pandas as pd

from tests.shared import ROOT

PATH = ROOT / "hydrostats" / "examples" / "synthetic_region.csv"
YEARS = np.arange(1971, 2021)
SPREAD = 0.42  # of ln flow, at every gauge but the spring-fed one
# Name: first year, last year, area in km², the share of its variance that is the region's weather.
GAUGES = {
    "Alder": (2009, 2020, 85, 0.8),
    "Birch": (1971, 2020, 120, 0.8),
    "Cedar": (1971, 2020, 410, 0.6),
    "Elm": (1976, 2020, 230, 0.5),
    "Fir": (1971, 2008, 66, 0.5),
    "Hazel": (1985, 2020, 150, 0.6),
    "Larch": (1971, 2020, 620, 0.4),
    "Maple": (1991, 2020, 48, 0.5),
    "Oak": (1971, 2015, 340, 0.5),
    "Pine": (1980, 2020, 95, 0.4),
    "Rowan": (1974, 2020, 180, 0.6),
    "Spring": (1971, 2020, 72, 0.4),
}


def table(seed=5):
    """Log-normal 7-day minima. Alder and Birch are close neighbours, and Spring varies far less.

    The seed is one at which the like gauges also look alike, as the lesson says that they do.
    """
    rng = np.random.default_rng(seed)
    weather, valley = rng.standard_normal((2, len(YEARS)))
    parts = []
    for place, (name, (first, last, area, shared)) in enumerate(GAUGES.items()):
        own = rng.standard_normal(len(YEARS))
        own = np.sqrt(0.7) * valley + np.sqrt(0.3) * own if place < 2 else own
        score = np.sqrt(shared) * weather + np.sqrt(1 - shared) * own
        flow = 0.003 * area * np.exp(rng.normal(0, 0.2) + SPREAD * (0.3 if name == "Spring" else 1) * score)
        row, column = divmod(place, 4)
        east, north = np.array([-30 + 0.3 * column, 45 + 0.2 * row]) + rng.uniform(-0.05, 0.05, 2)  # at sea
        columns = {"gauge": name, "year": YEARS, "7-day minimum flow (m3/s)": flow.round(3), "area_km2": area}
        part = pd.DataFrame(columns | {"longitude": round(east, 2), "latitude": round(north, 2)})
        parts.append(part[part.year.between(first, last)])
    return pd.concat(parts)


if __name__ == "__main__":
    table().to_csv(PATH, index=False)
