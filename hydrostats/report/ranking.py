"""What a comparison of models says, in sentences."""

from ..analysis.study import Study
from ..fitting import Comparison, Model
from ..fitting.flattery import degeneracy
from ..fitting.verdict import LIKELIHOOD_CRITERIA
from ..text import quantity
from .wording import design_name, model_name


def verdict(analysis: Study, comparison: Comparison) -> tuple[str, str]:
    """The first sentence of the verdict, and the rest with the model average."""
    first, _, rest = comparison.verdict.partition(". ")
    main, sample = first + "." * bool(rest), comparison.data
    if (averaged := analysis.attempt(lambda _: comparison.averaged(analysis.period))) is not None:
        name = design_name(sample, analysis.period)
        rest += f" Model-averaged {name} = {quantity(averaged, sample.unit)}, by Akaike weights."
    return main, rest.strip()


def choices(comparison: Comparison) -> dict[str, Model]:
    """The fits that give a design value, by name, from the best. Those that were set aside come last."""
    models = [model for model in comparison.models.values() if model.distribution is not None]
    if comparison.by in LIKELIHOOD_CRITERIA:
        models.sort(key=lambda model: bool(degeneracy(model)))
    return {model_name(model): model for model in models}
