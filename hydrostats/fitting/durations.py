"""Design values for several window lengths, each fitted on its own."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import HydrostatsError, check_choice
from ..series import TAILS, Tail, annual_maxima, annual_minima
from ..stations import Record
from .fit_family import fit
from .model import Model
from .periods import STANDARD_PERIODS

DURATIONS = (1, 3, 7, 14, 30, 60, 90)


def duration_table(
    record: Record,
    family: str = "logpearson3",
    method: str = "mom",
    durations: Iterable[int] = DURATIONS,
    return_periods: ArrayLike = STANDARD_PERIODS,
    *,
    tail: Tail = "low",
    **options: Any,
) -> pd.DataFrame:
    """A row for each n of the n-day series and a column for each return period.

    `options` are those of `annual_minima`. `attrs["warnings"]` names the rows that could not be fitted,
    and the places where curves cross: a longer window cannot really be more extreme than a shorter one.
    """
    check_choice("tail", tail, TAILS)

    def model_of(days: int) -> Model:
        sample = (annual_minima if tail == "low" else annual_maxima)(record, days=days, **options)
        if sample.days is None:
            raise HydrostatsError("n-day flows need a daily record.")
        return fit(sample, family, method)

    return tabulate_durations(model_of, tail, durations, return_periods)


def tabulate_durations(
    model_of: Callable[[int], Model],
    tail: Tail,
    durations: Iterable[int] = DURATIONS,
    return_periods: ArrayLike = STANDARD_PERIODS,
) -> pd.DataFrame:
    periods, rows, warnings = np.atleast_1d(np.asarray(return_periods)), {}, []
    for days in sorted(set(durations)):
        try:
            rows[days] = model_of(days).curve(periods)
        except HydrostatsError as error:
            warnings.append(f"No {days}-day values: {error}")
    if not rows:
        raise HydrostatsError(warnings[0] if warnings else "Choose at least one duration.")
    for shorter, longer in pairwise(rows):
        lead = (rows[shorter] - rows[longer]) * (1 if tail == "low" else -1)
        crossed = periods[lead > 1e-9 * np.abs(rows[shorter])]
        if len(crossed):
            warnings.append(
                f"The {shorter}-day and {longer}-day curves cross at {', '.join(f'{t:g}' for t in crossed)} "
                "years. "
                "That cannot be so in nature: it comes from fitting each series on its own."
            )
    table = pd.DataFrame.from_dict(rows, orient="index", columns=pd.Index(periods, name="return_period"))
    table.index.name = "days"
    table.attrs = {"warnings": tuple(warnings)}
    return table
