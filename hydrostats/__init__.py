"""Hydrological frequency analysis: from a gauge file to a design low flow, flood or isoline."""

from ._version import __version__
from .distributions import Distribution, distribution
from .errors import HydrostatsError
from .fitting import Comparison, Model, compare, estimator_study, fit, plotting_positions, sampling_experiment
from .series import Sample, annual_maxima, annual_minima, as_sample
from .stations import Record
