"""Check a sample, fit one family to it, and gather what must be said about the result."""

from typing import Any

import numpy as np

from ..distributions import Distribution, get_family
from ..distributions.family import Family
from ..distributions.special import Array
from ..errors import HydrostatsError, check_choice
from ..findings import caution, remark, texts
from ..series import Sample, Tail, as_sample
from ..series.inputs import check_number
from ..text import count, number
from .bootstrap import Fit
from .cautions import about_fit
from .estimators.engine import METHODS, Status, estimate, methods_of
from .goodness import log_likelihood
from .limits.asymptotic import covariance, free_coordinates, propagate
from .model import Model
from .zeros import FEWEST_DISTINCT, fewest_values

MAX_VALUES = 50_000


def fit(sample: Any, family: str, method: str = "mle", *, tail: Tail | None = None) -> Model:
    """Fit `family` to a Sample, or to plain values. Those need `tail` before they give design values."""
    chosen = get_family(family)
    check_method(chosen, method)
    data, tail = prepare(sample, tail)
    x = np.sort(data.values.to_numpy(float))
    p0 = dry_share(x)
    wet = x[x > 0] if p0 else x
    if len(x) < fewest_values(chosen):
        raise HydrostatsError(
            f"Too few values: {chosen.label} needs at least {fewest_values(chosen)}, and the sample has "
            f"{len(x)}."
        )
    if x[0] < 0 and chosen.positive_only:
        raise HydrostatsError(
            f"{chosen.label} is for positive values, but {int((x < 0).sum())} of these are negative "
            f"(down to {number(x[0])}). Check for a missing-value code, or choose a family such as the GEV."
        )
    problem = _lack_of_variety(chosen, wet)
    if problem and not p0:
        raise HydrostatsError(f"Cannot fit {chosen.label}: {problem}.")
    if problem:
        return _mostly_dry(chosen, method, data, tail, p0, problem)
    theta, status = (result[0] for result in estimate(chosen, method, wet[None], thorough=True))
    if status == Status.UNBOUNDED:
        raise HydrostatsError(_unbounded(chosen, method))
    if status == Status.FAILED:
        raise HydrostatsError(
            f"{chosen.label} by {METHODS[method]} found no usable fit. Try another estimator or family."
        )
    model = assemble(Fit(chosen, method, theta, x, p0), status, data, tail)
    if tail == "high" and not np.isfinite(model.isf(1e-3)):
        raise HydrostatsError(
            f"{model.label} has a tail so heavy here that its design values overflow. Choose another "
            "estimator or family."
        )
    return model


def check_method(family: Family, method: str) -> None:
    check_choice("estimator", method, METHODS)
    if method not in methods_of(family):
        raise HydrostatsError(
            f"{family.label} has no estimator by {METHODS[method]}. Choose one of: "
            f"{', '.join(methods_of(family))}."
        )


def prepare(sample: Any, tail: Tail | None) -> tuple[Sample, Tail | None]:
    """The input as a Sample, and its tail if that is known."""
    if tail is None:
        tail = sample.tail if isinstance(sample, Sample) else None
    data = as_sample(sample, tail or "high")
    check_number("The rate", data.rate, positive=True)
    x = data.values.to_numpy(float)
    if len(x) > MAX_VALUES:
        raise HydrostatsError(
            f"The sample has {len(x):,} values; the limit is {MAX_VALUES:,}. Fit annual values or events."
        )
    if not len(x):
        raise HydrostatsError("The sample is empty.")
    if not (np.abs(x) < 1e100).all():
        raise HydrostatsError(
            "The sample holds values that are not finite, or too large to be flows. Remove them."
        )
    return data, tail


def dry_share(x: Array) -> float:
    """Among values of both signs a zero is just another value."""
    return float((x == 0).mean()) if x.min() >= 0 else 0.0


def _lack_of_variety(family: Family, x: Array) -> str | None:
    if len(x) < fewest_values(family):
        return f"too few values ({len(x)})"
    distinct = 1 + int((np.diff(x) > 1e-9 * np.abs(x[1:])).sum())
    if distinct == 1:
        return f"the values are constant, all {number(x[0])}"
    if distinct < max(FEWEST_DISTINCT, family.k):
        return f"the values are almost constant, with only {distinct} distinct numbers"
    return None


def _mostly_dry(
    family: Family, method: str, data: Sample, tail: Tail | None, p0: float, problem: str
) -> Model:
    n = len(data.values)
    reason = f"{round(p0 * n)} of the {count(n, 'value')} are zero, so the design value is 0 at "
    if p0 == 1:
        reason += "every return period."
    elif tail == "high":
        reason += f"any return period up to {number(1 / (data.rate * (1 - p0)))} years."
    else:
        reason += f"any return period of {number(1 / (data.rate * p0))} years or more."
    if p0 < 1:
        reason += f" No distribution can be fitted to the rest: {problem}."
    return Model(
        family.name, method, tail, {}, np.nan, (reason,), p0, {}, None, data, (caution("mostly_dry", reason),)
    )


def _unbounded(family: Family, method: str) -> str:
    if method == "mle":
        return (
            f"The likelihood of {family.label} has no interior maximum here: it is unbounded, rising as the "
            "threshold closes on the smallest or largest value. Use maximum product of spacings (mps) or "
            "L-moments."
        )
    return (
        f"The spacings of {family.label} have no maximum here, because the threshold sticks to tied values "
        "at the "
        "end of the sample. Use L-moments."
    )


def assemble(fit: Fit, status: int, data: Sample, tail: Tail | None) -> Model:
    family, theta = fit.family, fit.theta
    assert theta is not None
    distribution = Distribution.from_theta(family, theta)
    findings = list(about_fit(fit, status, data, tail))
    errors: dict[str, float] = {}
    if fit.method == "mle":
        errors, near_singular = _standard_errors(family, theta, fit.wet)
        if near_singular:
            text = (
                "The observed information is near singular: the data hardly tell the parameters apart, and "
                "their standard errors mean little. Design values are steadier than the parameters."
            )
            findings.append(remark("singular", text))
    loglik = log_likelihood(family, theta, fit.values, fit.p0)
    return Model(
        family.name,
        fit.method,
        tail,
        distribution.params,
        loglik,
        texts(findings),
        fit.p0,
        errors,
        distribution,
        data,
        tuple(findings),
    )


def _standard_errors(family: Family, theta: Array, x: Array) -> tuple[dict[str, float], bool]:
    """Standard errors of the parameters that are free and off their bounds, and whether to distrust them."""
    matrix = covariance(family, theta, x)
    if matrix is None:
        return {}, True
    on_bound = {
        s.name for s, free in zip(family.shapes, free_coordinates(family, theta)[2:], strict=True) if not free
    }
    names = [p.name for p in family.params if p.held is None and p.name not in on_bound]
    errors = propagate(lambda t: np.stack([family.values(t)[name] for name in names], axis=-1), theta, matrix)
    found = {name: float(error) for name, error in zip(names, errors, strict=True) if 0 < error < np.inf}
    return found, bool((np.diag(matrix)[2:] > 1.5**2).any())
