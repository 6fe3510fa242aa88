"""What a user must be told about a joint fit, in plain words."""

from collections.abc import Iterator

import numpy as np

from ..copulas.frozen import Copula
from ..copulas.rotation import Form, forms_for
from ..fitting.estimators.engine import Status
from ..text import count, number
from .estimators import Estimator
from .margins import Margins, about
from .pairs import Pairs

_FEW = 30
_MANY_TIES = 0.1  # the share of the pairs that hold one value


def reaches(form: Form, tau: float) -> bool:
    low, high = form.tau_range
    return not form.family.k or low <= tau <= high


def out_of_reach(form: Form, tau: float) -> str:
    low, high = (number(end, 2) for end in form.tau_range)
    return f"Its τ runs from {low} to {high}, so it cannot reach the sample's {number(tau, 2)}."


def about_copula(fitted: Copula, status: int, estimator: Estimator, pairs: Pairs) -> Iterator[str]:
    form, tau = fitted._form, pairs.tau
    if status == Status.NOT_CONVERGED:
        yield "The search did not converge, so better parameters may exist. Try simpler margins."
    # About twice the standard error of τ, which shrinks as the dependence grows.
    noise = 1.5 * (1 - tau**2) / np.sqrt(pairs.n) + 0.02
    if not reaches(form, tau):
        turns = [f"{other.rotation}°" for other in forms_for(form.family, tau) if reaches(other, tau)]
        remedy = f"Turn it by {' or '.join(turns)}, or choose" if turns else "Choose"
        yield f"{form.label} does not suit these pairs. {out_of_reach(form, tau)} {remedy} another copula."
    elif abs(fitted.tau - tau) > noise:
        cause = (
            "the copula does not"
            if estimator.on_ranks or not form.family.k
            else "the copula or a margin does not"
        )
        yield (
            f"The model's τ is {number(fitted.tau, 2)} but the sample's is {number(tau, 2)}: {cause} "
            "suit these pairs. Compare the copulas, and check each margin's fit."
        )
    elif status == Status.ON_BOUND:
        yield "The fit sits on a bound: the data ask for a parameter at or beyond the edge of its family."
    if estimator.uniform:
        yield (
            "Uniform moments are biased, and a small sum of squares does not show that a fit is right. "
            "Use them to follow the paper, and another estimator for design."
        )
    if pairs.n < _FEW:
        yield f"{count(pairs.n, 'pair')} say little about dependence: the choice of copula is a guess."


def about_margins(margins: Margins, estimator: Estimator, pairs: Pairs) -> Iterator[str]:
    for margin, sample, x in zip(margins, (pairs.x, pairs.y), pairs._values, strict=True):
        if estimator.on_ranks or estimator.uniform:
            if (tied := np.unique(x, return_counts=True)[1].max()) > max(_MANY_TIES * pairs.n, 3):
                yield about(
                    sample,
                    f"{tied} values are equal, which biases this estimator. Margins first (ifm) is safer.",
                )
        elif margin.excludes(x):
            yield about(
                sample,
                "the margin puts values beyond a probability of 0 or 1, so the copula is fitted to the "
                "ranks of both variables instead.",
            )
        elif strays := int(np.isfinite(margin.strays(x)).sum()):
            yield about(
                sample,
                f"the margin puts {count(strays, 'value')} at or next to a probability of 0 or 1, so the "
                "copula is fitted with the rank there instead.",
            )
