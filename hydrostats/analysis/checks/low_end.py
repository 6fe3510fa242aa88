"""The low end of the sample, where a few values can bend the whole curve."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...findings import Finding, Remedy, caution
from ...floods import METHOD as BULLETIN
from ...series.bounds import is_censored
from ...series.low_end import floor_of, low_outliers
from ...series.selection import years_of
from ...text import count, quantity
from ..bulletin17c import USE_BULLETIN
from ..study import Study
from .censoring import fit_as_censored
from .remedies import leave_out, weighed


def named_values(study: Study, places: np.ndarray) -> str:
    sample = study.sample
    years = [f" in {year}" for year in years_of(sample)[places]] if sample.dated else [""] * len(places)
    named = [
        quantity(value, sample.unit) + year
        for value, year in zip(sample.values.iloc[places], years, strict=True)
    ]
    return ", ".join(named[:3]) + (" and others" if len(named) > 3 else "")


def outlying_floods(study: Study) -> np.ndarray:
    sample = study.sample
    annual_floods = sample.tail == "high" and not isinstance(sample.values.index, pd.DatetimeIndex)
    return (
        low_outliers(sample.values.to_numpy(float))
        if annual_floods and sample.values.min() >= 0
        else np.arange(0)
    )


def low_outlier(study: Study) -> Iterator[Finding]:
    if study.method != BULLETIN and len(places := outlying_floods(study)):
        text = (
            f"{count(len(places), 'value')} {'lies' if len(places) == 1 else 'lie'} far below the rest: "
            f"{named_values(study, places)}. Years with hardly a flood say nothing about large ones, "
            "yet they bend the top of the curve."
        )
        remedies = leave_out(study, places)
        if not remedies and study.model.definition.in_logs:
            remedies = (Remedy("Use the GEV by L-moments", {"family": "gev", "method": "lmom"}),)
        if study.suits_bulletin:
            remedies = (USE_BULLETIN, *remedies)
        yield weighed(study, caution("low_outlier", text, *remedies))


def floor(study: Study) -> Iterator[Finding]:
    sample, model = study.sample, study.model
    if sample.tail != "low" or study.settings.floor is not None or model.censored.any():
        return
    if found := floor_of(sample.values.to_numpy(float)):
        level, held = found
        lowest = quantity(sample.values.min(), sample.unit)
        text = f"{held} of the {model.n} values sit at {lowest}, and none is lower. "
        remedies = [fit_as_censored(study, "It is the detection limit", level)]
        if (sample.values[is_censored(sample)] <= level).any():
            text += "The file marks that as the detection limit, but the curve takes it for the flow."
        else:
            text += "A dam's release or the detection limit may hold the flow there, which the curve ignores."
            remedies.insert(0, Remedy("The flow is held there", {"floor": level}))
        yield caution("floor", text, *remedies)
