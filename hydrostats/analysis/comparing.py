"""What a comparison of models says."""

from typing import Any

import pandas as pd

from ..findings import Finding, caution
from ..fitting import Comparison, Model
from ..fitting.verdict import set_aside
from .checks.reopening import corrected
from .checks.unused import options_left_out
from .settings import Settings
from .study import Study

_SIGNIFICANCE = 0.05


def settings_for(model: Model) -> dict[str, Any]:
    """Those with which an analysis has this very model: a plain fit, under the same detection limit."""
    plain = {name: None for name in Settings().of_stages("model") if name != "censored_below"}
    return plain | {"family": model.family, "method": model.method}


def about_sample(study: Study) -> tuple[Finding, ...]:
    """The failed checks, which bear on every model alike. Persistence bears only on confidence limits."""
    return tuple(finding for finding in study.screening.findings if finding.kind != "persistence")


def about_ranking(study: Study, comparison: Comparison) -> tuple[Finding, ...]:
    """Whether an earlier release weighed these models otherwise, and how they differ from the study's own."""
    moved = corrected(study, weights=comparison.rounding or set_aside(comparison.table).any())
    return moved + options_left_out(study, "These models", ["censored_below"])


def about_tests(tests: pd.DataFrame) -> tuple[Finding, ...]:
    """`tests` has the p-values of each model, from the best."""
    text = f"The data contradict even the first model: its bootstrap p-value of A² is {tests.ad_p[0]:.3f}."
    return (caution("poor_fit", text),) if tests.ad_p[0] < _SIGNIFICANCE else ()
