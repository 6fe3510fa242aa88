"""From a sample and the settings to the kind of model that they ask for."""

from typing import TYPE_CHECKING

from ..errors import HydrostatsError
from ..fitting import Model, fit
from ..fitting.variants.floor import fit_above_floor
from ..floods import METHOD as BULLETIN
from ..lowflow import fit_mixed
from .bulletin.model import fit_bulletin
from .censoring import censoring_of_model

if TYPE_CHECKING:
    from .results import Analysis


def fit_model(analysis: "Analysis") -> Model:
    s, sample, family, method = analysis.settings, analysis.sample, analysis.family, analysis.method
    if s.censored_below is not None and (method == BULLETIN or s.second_season or s.floor is not None):
        raise HydrostatsError(
            "A gauge's limit cannot be fitted with a floor, two seasons or Bulletin 17C. Choose one of them."
        )
    if method == BULLETIN:
        return fit_bulletin(analysis, sample)
    if s.design_year and not s.trend:
        raise HydrostatsError(
            "Without a trend the design value is the same in every year. Fit a trend first."
        )
    if s.second_season:
        if s.trend or s.floor is not None:
            raise HydrostatsError("Two seasons cannot be fitted with a trend or a floor. Choose one of them.")
        if sample.estimated:
            raise HydrostatsError("Two seasons are fitted to measured flows, and this record is extended.")
        return fit_mixed(analysis.record, sample, s.second_season, family, method, window=s.window)  # type: ignore[arg-type]
    if s.floor is not None:
        if s.trend:
            raise HydrostatsError("A trend and a floor cannot be fitted together. Choose one of them.")
        return fit_above_floor(sample, family, method, s.floor)
    limit = censoring_of_model(analysis)
    return fit(sample, family, method, trend=s.trend, year=s.design_year, censored_below=limit)
