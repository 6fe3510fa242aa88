"""What a comparison of models says."""

import pandas as pd

from ..findings import Finding, caution
from ..fitting import Comparison
from ..text import quantity
from .results import Analysis
from .wording import design_name

_SIGNIFICANCE = 0.05


def verdict(analysis: Analysis, comparison: Comparison) -> tuple[str, str]:
    """The first sentence of the verdict, and the rest with the model average."""
    first, _, rest = comparison.verdict.partition(". ")
    main, sample = first + "." * bool(rest), comparison.data
    if (averaged := analysis.attempt(lambda _: comparison.averaged(analysis.period))) is not None:
        name = design_name(sample, analysis.period)
        rest += f" Model-averaged {name} = {quantity(averaged, sample.unit)}, by Akaike weights."
    return main, rest.strip()


def about_tests(tests: pd.DataFrame) -> tuple[Finding, ...]:
    """`tests` has the p-values of each model, from the best."""
    text = f"The data contradict even the first model: its bootstrap p-value of A² is {tests.ad_p[0]:.3f}."
    return (caution("poor_fit", text),) if tests.ad_p[0] < _SIGNIFICANCE else ()
