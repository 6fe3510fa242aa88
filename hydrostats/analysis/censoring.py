"""Which values an analysis takes as lying below a gauge's limit."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from ..distributions.registry import CLASSIC
from ..fitting.variants.censoring import MARKED, marks

if TYPE_CHECKING:
    from .results import Analysis


def censored_below(analysis: "Analysis", methods: Collection[str]) -> float | str | None:
    """The limit that was named. Otherwise the file's own marks, if all `methods` can take them."""
    s, sample = analysis.settings, analysis.sample
    if s.censored_below is not None:
        return s.censored_below
    usable = set(methods) == {"mle"} and s.convention != "usgs" and sample.effective_length is None
    return MARKED if usable and marks(sample).any() else None


def censoring_of_model(analysis: "Analysis") -> float | str | None:
    s = analysis.settings
    takes_marks = analysis.family in CLASSIC and s.floor is None and not s.second_season
    return censored_below(analysis, [analysis.method] * takes_marks)
