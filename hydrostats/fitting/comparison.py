"""Fit many families and estimators to one sample, rank them, and say what the ranking is worth."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..cards import card
from ..distributions import FAMILIES, get_family
from ..errors import HydrostatsError, check_choice
from ..findings import texts
from ..series import Sample, Tail
from ..series.inputs import check_number
from ..text import count, number, quantity
from .bootstrap import Progress, check_replicates
from .estimators.engine import METHODS
from .fit_family import fit, prepare
from .model import Model
from .periods import DESIGN_PERIOD, STANDARD_PERIODS, probabilities

SHORT_LISTS = {
    "low": ("logpearson3", "weibull", "gev_min", "lognormal", "lognormal3", "gamma"),
    "high": ("logpearson3", "gev", "gumbel", "glo", "lognormal", "pearson3"),
}
LIKELIHOOD_CRITERIA = ("aic", "aicc", "bic", "hqic")
DISTANCES = ("ks", "ad", "cvm", "ad_star", "cvm_star", "sef", "mard")
_COLUMNS = (
    "family", "method", "label", "rank", "design_value", "k", "k_nominal", "loglik",
    *LIKELIHOOD_CRITERIA, "weight", *DISTANCES, "same_as", "warnings", "reason",
)  # fmt: skip
_IN_A_CARD = 7  # models
_LEVEL = 2  # criteria closer than this do not tell two models apart


@dataclass(frozen=True, eq=False)
class Comparison:
    """`table` has a row for each family and estimator, best first; `reason` says why a fit failed.

    `models` maps (family, method) to each fit that succeeded, in the same order. Information criteria
    and Akaike weights are given for maximum likelihood alone.
    """

    table: pd.DataFrame
    models: dict[tuple[str, str], Model] = field(repr=False)
    by: str
    return_period: float | None
    data: Sample = field(repr=False)

    def _repr_html_(self) -> str:
        period = f"{self.return_period:g}-year value" if self.return_period else ""
        rows = [("Model", self.by.upper(), period)]
        for row in self.table.head(_IN_A_CARD).to_dict("records"):
            model = self.models.get((row["family"], row["method"]))
            value = quantity(row["design_value"], self.data.unit) if period else ""
            rows.append(
                (model.label, number(row[self.by], 4), value) if model else (row["label"], "no fit", "")
            )
        more = len(self.table) - _IN_A_CARD
        rows.append(("And", count(more, "other") if more > 0 else "", ""))
        return card(f"Models of {self.data.label}", rows, [self.verdict])

    def design_values(self, return_periods: ArrayLike = STANDARD_PERIODS) -> pd.DataFrame:
        """A row for each model, and a column for each return period."""
        periods = np.atleast_1d(np.asarray(return_periods))
        rows = [model.curve(periods) for model in self.models.values()]
        index = pd.MultiIndex.from_tuples(list(self.models), names=["family", "method"])
        return pd.DataFrame(rows, index=index, columns=pd.Index(periods, name="return_period"))

    def averaged(self, return_period: ArrayLike) -> Any:
        """The design values of the likelihood fits, averaged with their Akaike weights."""
        weighted = self.table[self.table.weight > 0]
        if weighted.empty:
            raise HydrostatsError(
                'Model averaging needs at least one fit by maximum likelihood (method="mle").'
            )
        return sum(
            row.weight * self.models[row.family, row.method].design_value(return_period)
            for row in weighted.itertuples()
        )

    def tests(self, replicates: int = 999, seed: int = 0, progress: Progress | None = None) -> pd.DataFrame:
        """Bootstrap p-values, and the classical one, for the rows of `table`."""
        check_replicates(replicates)
        rows = {}
        for done, row in enumerate(self.table.itertuples(), 1):
            model = self.models.get((row.family, row.method))
            rows[row.Index] = {} if model is None else p_values(model, replicates, seed)
            if progress:
                progress(done / len(self.table))
        columns = ["ks_p", "ad_p", "cvm_p", "ks_p_classical", "replicates", "failed"]
        return self.table[["family", "method"]].join(
            pd.DataFrame(rows.values(), index=list(rows), columns=columns)
        )

    @property
    def verdict(self) -> str:
        ranked = self.table[self.table["rank"].notna()]
        if ranked.empty:
            if any(model.distribution is None for model in self.models.values()):
                return next(model.warnings[0] for model in self.models.values() if model.distribution is None)
            return "No model could be ranked: the table gives the reason for each."
        several = ranked.method.nunique() > 1
        names = [self.models[r.family, r.method].label if several else r.label for r in ranked.itertuples()]
        if self.by in LIKELIHOOD_CRITERIA:
            words, close = self._likelihood_verdict(ranked)
        else:
            close = ranked[(ranked[self.by] <= 1.5 * ranked[self.by].iloc[0]) & (ranked.same_as == "")]
            words = (
                f"{names[0]} lies closest to the data. A distance does not charge for extra parameters, "
                "so a small lead is no evidence"
            )
            words += (
                f", with {count(len(close) - 1, 'other fit')} within half as much again."
                if len(close) > 1
                else "."
            )
        if len(close) > 1 and close.design_value.notna().all():
            low, high = close.design_value.min(), close.design_value.max()
            words += (
                f" Their {self.return_period:g}-year values run from {number(low)} to "
                f"{quantity(high, self.data.unit)}."
            )
        findings = next(iter(self.models.values())).findings
        words += "".join(f" {finding.text}" for finding in findings if finding.kind == "censored")
        if any(finding.kind == "poor_fit" for finding in findings):
            return f"Even the first model, {names[0]}, fits the data poorly. Try other families. {words}"
        if ranked.warnings.iloc[0]:
            words += f" Mind the caution on {names[0]}."
        return words

    def _likelihood_verdict(self, ranked: pd.DataFrame) -> tuple[str, pd.DataFrame]:
        distinct = ranked[ranked.same_as == ""]
        lead = distinct[self.by] - distinct[self.by].min()
        close, criterion = distinct[lead < _LEVEL], {"aicc": "AICc"}.get(self.by, self.by.upper())
        best = distinct.label.iloc[0]
        if len(distinct) == 1:
            return f"{best} is the only likelihood fit, so there is nothing to rank it against.", close
        if len(close) == 1:
            strength = "clearly" if lead.iloc[1] > 7 else "somewhat"
            return (
                f"{best} fits {strength} better than the rest: its {criterion} is {lead.iloc[1]:.1f} below "
                "that "
                f"of {distinct.label.iloc[1]}."
            ), close
        others = list(close.label.iloc[1:])
        others = others if len(others) <= 4 else [*others[:3], f"{len(others) - 3} more"]
        listed = " and ".join(filter(None, [", ".join(others[:-1]), others[-1]]))
        return (
            f"The data cannot tell the best {len(close)} models apart: {best} has the lowest {criterion}, "
            f"with {listed} less than {_LEVEL} behind."
        ), close


def p_values(model: Model, replicates: int, seed: int = 0) -> dict[str, float]:
    """A model's row of `Comparison.tests`, empty where it cannot be tested."""
    try:
        return asdict(model.test(replicates, seed)) | {"ks_p_classical": model.goodness().ks_p_classical}
    except HydrostatsError:
        return {}


def compare(
    sample: Any,
    families: Iterable[str] | None = None,
    method: str | Iterable[str] = "mle",
    *,
    tail: Tail | None = None,
    return_period: float | None = None,
    by: str | None = None,
    censored_below: Any = None,
    progress: Progress | None = None,
) -> Comparison:
    """Fit each of `families` (default: all) by each method, and rank the fits by the measure `by`.

    The default measure is AIC when every fit is by maximum likelihood, and W² otherwise.
    With `censored_below`, as in `fit`, only likelihood fits of classic families are ranked.
    """
    data, tail = prepare(sample, tail)
    chosen = [get_family(name) for name in _unique("family", FAMILIES if families is None else families)]
    methods = _unique("estimator", method)
    for name in methods:
        check_choice("estimator", name, METHODS)
    by = by or ("aic" if methods == ["mle"] else "cvm")
    check_choice("measure", by, LIKELIHOOD_CRITERIA + DISTANCES)
    if by in LIKELIHOOD_CRITERIA and "mle" not in methods:
        raise HydrostatsError(
            f"{by.upper()} ranks maximum-likelihood fits only. Add that estimator, or rank by a distance."
        )
    if tail is not None:
        return_period = DESIGN_PERIOD[tail] if return_period is None else return_period
        probabilities(check_number("The return period", return_period), tail, data.rate)

    rows, models = [], {}
    for family in chosen:
        for name in methods:
            row = {
                "family": family.name,
                "method": name,
                "label": family.label,
                "same_as": "",
                "warnings": "",
                "reason": "",
            }
            try:
                model = models[family.name, name] = fit(
                    data if tail else data.values.to_numpy(), family.name, name, censored_below=censored_below
                )
                if tail is not None:
                    row["design_value"] = model.curve(np.array([return_period]))[0]
                own = texts(f for f in model.findings if f.kind != "censored")  # which the verdict gives once
                row |= asdict(model.goodness()) | {"warnings": " ".join(own)}
            except HydrostatsError as error:
                row["reason"] = str(error)
            rows.append(row)
            if progress:
                progress(len(rows) / (len(chosen) * len(methods)))
    table = _rank(pd.DataFrame(rows, columns=list(_COLUMNS)), by)
    ordered = {key: models[key] for key in zip(table.family, table.method, strict=True) if key in models}
    return Comparison(table, ordered, by, return_period, data)


def _unique(what: str, names: str | Iterable[str]) -> list[str]:
    found = (
        [names] if isinstance(names, str) or not isinstance(names, Iterable) else list(dict.fromkeys(names))
    )
    if not found:
        raise HydrostatsError(f"Choose at least one {what}.")
    return found


def _rank(table: pd.DataFrame, by: str) -> pd.DataFrame:
    table.loc[table.method != "mle", list(LIKELIHOOD_CRITERIA)] = np.nan
    # Rounded, so that one model under two names ties, and the name that is its own comes first.
    table["alias"] = [FAMILIES[name].same_as is not None for name in table.family]
    table["score"] = table[by].round(6)
    table = table.sort_values(["score", "alias", "cvm"], kind="stable", ignore_index=True)
    table["rank"] = table.score.rank(method="min").astype("Int64")

    first: dict[tuple[str, str], str] = {}
    for row in (
        table[table.reason == ""].sort_values("aic", key=lambda a: a.round(6), kind="stable").itertuples()
    ):
        leader = first.setdefault((FAMILIES[row.family].same_as or row.family, row.method), row.family)
        if leader != row.family:
            table.loc[row.Index, "same_as"] = leader
    criterion = table[by if by in LIKELIHOOD_CRITERIA else "aic"]
    evidence = np.exp((criterion.min() - criterion) / 2).mask((table.same_as != "") & criterion.notna(), 0)
    table["weight"] = evidence / evidence.sum()
    return table[list(_COLUMNS)]
