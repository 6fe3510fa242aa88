"""Hydrological frequency analysis: from a gauge file to a design low flow, flood or isoline.

The names here are the public API. Everything else may change from one release to the next.
"""

from ._version import __version__
from .analysis.permits import permit_flows
from .api.analysis import Analysis, analyze
from .api.batch import analyze_stations
from .api.examples import example
from .api.plot import plot
from .copulas import Copula, copula
from .distributions import Distribution, distribution
from .errors import HydrostatsError
from .fitting import (
    Model,
    compare,
    duration_table,
    estimator_study,
    fit,
    gev_minima_worksheet,
    plotting_positions,
    sampling_experiment,
)
from .floods import bulletin17c
from .joint import (
    JointModel,
    danube_model,
    fit_joint,
    flood_timing,
    hydrograph,
    pair,
    rank_copulas,
    uniform_moments_table,
)
from .lowflow import (
    base_flow,
    biological_flow,
    fit_mixed,
    flow_duration,
    harmonic_mean,
    mean_annual_minimum,
    recession,
    reservoir_storage,
    seasonal_minima,
    seasonality,
    standardized_index,
)
from .regional import Region, extend, region, transfer
from .series import (
    NoCompleteYearError,
    Sample,
    annual_maxima,
    annual_means,
    annual_minima,
    as_sample,
    drought_events,
    extreme_timing,
    flood_events,
    flood_threshold,
    monthly_series,
    screen,
    summarize,
    synthetic_record,
)
from .stations import AmbiguousFileError, Record, read_station

__all__ = [
    "AmbiguousFileError",
    "Analysis",
    "Copula",
    "Distribution",
    "HydrostatsError",
    "JointModel",
    "Model",
    "NoCompleteYearError",
    "Record",
    "Region",
    "Sample",
    "__version__",
    "analyze",
    "analyze_stations",
    "annual_maxima",
    "annual_means",
    "annual_minima",
    "as_sample",
    "base_flow",
    "biological_flow",
    "bulletin17c",
    "compare",
    "copula",
    "danube_model",
    "distribution",
    "drought_events",
    "duration_table",
    "estimator_study",
    "example",
    "extend",
    "extreme_timing",
    "fit",
    "fit_joint",
    "fit_mixed",
    "flood_events",
    "flood_threshold",
    "flood_timing",
    "flow_duration",
    "gev_minima_worksheet",
    "harmonic_mean",
    "hydrograph",
    "mean_annual_minimum",
    "monthly_series",
    "pair",
    "permit_flows",
    "plot",
    "plotting_positions",
    "rank_copulas",
    "read_station",
    "recession",
    "region",
    "reservoir_storage",
    "sampling_experiment",
    "screen",
    "seasonal_minima",
    "seasonality",
    "standardized_index",
    "summarize",
    "synthetic_record",
    "transfer",
    "uniform_moments_table",
]
