"""The step to which values were rounded, as far as the values themselves show it."""

import numpy as np

_FINEST = 10  # steps in the smallest gap between two values
_SLACK = 0.1  # of a step: a change of unit, rounded in its turn, moves values a little off their grid


def _gaps(values: np.ndarray) -> np.ndarray:
    """Between neighbouring values. Means of the same flows may differ in their last digits."""
    ordered = np.sort(values)
    gaps = np.diff(ordered)
    return gaps[gaps > 1e-9 * np.abs(ordered[1:])]


def rounding_step(values: np.ndarray) -> float:
    """The widest step of a grid that holds every value, or 0 if no two are tied and so none is evident.

    Where ties lie on no one grid, it is the smallest gap between two values.
    """
    gaps = _gaps(values)
    if not 0 < len(gaps) < len(values) - 1:
        return 0.0
    for parts in range(1, _FINEST + 1):
        steps = np.round(gaps * parts / gaps.min())
        step = gaps.sum() / steps.sum()
        if np.abs(gaps / step - steps).max() < _SLACK:
            return float(step)
    return float(gaps.min())


def rounded_to_ties(values: np.ndarray) -> np.ndarray:
    """The values to 12 digits, so that those which differ only by rounding rank as ties."""
    mantissas, exponents = np.frexp(values)
    return np.ldexp(mantissas.round(12), exponents)
