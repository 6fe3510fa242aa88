"""Every check of an analysis. A check is a function that yields findings; the gravest come first."""

from . import model, reading, sample

CHECKS = (
    reading.wrong_tail,
    model.fit_and_limits,
    sample.screening,
    sample.year_boundary,
)
