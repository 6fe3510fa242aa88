"""A known record in random layouts. The reader returns it, or doubts, or refuses; never anything else."""

import random

import numpy as np
import pandas as pd

from hydrostats.errors import HydrostatsError
from hydrostats.stations import read_station

LAYOUTS = 420
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "%d%m%Y", "%d-%b-%y", "%Y|%m|%d", "%Y|%j"]
TITLES = ["# Gauge 4012, 1950 to 2020", "Alder Creek at Nowhere", "Area: 120.5 km2", "Printed 2020-03-01", ""]
FOOTERS = ["", "Source: made up", "Mean|123.4", "End of data"]


def truth(rng, numbers):
    if rng.random() < 0.5:
        return pd.Series(numbers.lognormal(5, 0.5, 24).round(1), np.arange(24) + rng.randrange(1900, 1990))
    days = pd.date_range(f"{rng.randrange(1970, 2015)}-{rng.randrange(1, 13)}-01", periods=72)
    return pd.Series(np.exp(3 + numbers.normal(0, 0.1, 72).cumsum()).round(2), days)


def columns_of(flows, rng, numbers, style):
    """The names and the cells of each column: the times, then the flows among decoys."""
    n = len(flows)
    if flows.index.dtype.kind == "M":
        parts = list(zip(*(day.strftime(style["dates"]).split("|") for day in flows.index), strict=True))
        names = {1: ["Date"], 2: ["Year", "Day of year"], 3: ["Year", "Month", "Day"]}[len(parts)]
        times = list(zip(names, parts, strict=True))
    else:
        times = [("Year", flows.index)]
    decoys = {
        "Stage (m)": (0.3 * flows.fillna(9) ** 0.4).round(2),
        "Rain": numbers.exponential(4, n).round(1),
        "Quality code": numbers.choice([10, 20, 140], n),
        "Temperature": numbers.normal(12, 3, n).round(1),
        "Remark": numbers.choice(["A", "E"], n),
    }
    values = [(style["name"], [style["code"] if np.isnan(flow) else flow for flow in flows])]
    values += [(name, decoys[name]) for name in style["decoys"]]
    random.Random(style["order"]).shuffle(values)
    return [("No", range(1, n + 1))] * style["numbered"] + times + values


def written(flows, rng, numbers):
    style = {
        "dates": rng.choice(DATES),
        "name": rng.choice(["Flow", "Discharge (m3/s)", "Caudal", "Value", "Wodnosc"]),
        "code": rng.choice(["-999", "-1", "NA", "-7.77", "-9999.0"]),
        "decoys": rng.sample(
            ["Stage (m)", "Rain", "Quality code", "Temperature", "Remark"], rng.randrange(3)
        ),
        "order": rng.random(),
        "numbered": rng.random() < 0.2,
    }
    mark, header, panels = (
        rng.choice([",", ";", "\t", "   "]),
        rng.random() < 0.8,
        rng.choice([1, 1, 1, 2, 3]),
    )

    def table(series):
        columns = columns_of(series, rng, numbers, style)
        rows = [[str(cell) for cell in row] for row in zip(*(cells for _, cells in columns), strict=True)]
        if mark == ";" and style["order"] < 0.5:
            rows = [[c if c.count(".") > 1 else c.replace(".", ",") for c in row] for row in rows]
        height = len(rows) // panels
        rows = [[cell for row in rows[k::height] for cell in row] for k in range(height)]
        return [mark.join(row) for row in [[name for name, _ in columns] * panels] * header + rows]

    lines = [*rng.sample(TITLES, rng.randrange(3)), *table(flows)]
    if rng.random() < 0.2:
        later = flows.index[-1] - flows.index[0] + flows.index[1] - flows.index[0]
        other = (flows * rng.choice([0.1, 3, 12])).round(2).set_axis(flows.index + rng.choice([0, 1]) * later)
        lines = ["Alder Creek", *table(flows), "", "Birch River", *table(other)]
    return "\n".join([*lines, rng.choice(FOOTERS).replace("|", mark)])


def test_the_reader_is_right_or_says_that_it_may_not_be():
    right = 0
    for seed in range(LAYOUTS):
        rng, numbers = random.Random(seed), np.random.default_rng(seed)
        flows = truth(rng, numbers)
        flows.iloc[[5, 11, 17]] = np.nan
        text = written(flows, rng, numbers)
        try:
            record = read_station(text.encode(), tail="high")
        except HydrostatsError:
            continue
        same = record.values.dropna().to_dict() == flows.dropna().to_dict()
        assert same or record.doubts, f"seed {seed}\n{text[:600]}"
        right += same
    # Refusing or doubting everything would pass the check above.
    assert right > 0.55 * LAYOUTS
