"""What a table of ranked models is worth: who leads, by how much, and whether they can be averaged."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..text import count, number, quantity

if TYPE_CHECKING:
    from .comparison import Comparison

LIKELIHOOD_CRITERIA = ("aic", "aicc", "bic", "hqic")
LEVEL = 2  # criteria closer than this do not tell two models apart
_DRIVES = 0.1  # the share of the average by which one model must move it


def _listed(names: list[str]) -> str:
    names = names if len(names) <= 4 else [*names[:3], f"{len(names) - 3} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def sound(rows: pd.DataFrame) -> pd.DataFrame:
    """The fits that are not degenerate, or all of them if there is no other."""
    kept = rows.degenerate == ""
    return rows[kept] if kept.any() else rows


def set_aside(table: pd.DataFrame) -> pd.Series:
    """Which fits are degenerate, and have lost their weight to sound ones."""
    return (table.degenerate != "") & (table.weight == 0)


def driven_average(comparison: "Comparison", period: float) -> str:
    """Why the average at this return period is not fit to be given, or "" if it is.

    It is not where one model, although the data do not favour it, takes it outside the leaders' range.
    """
    rows = comparison.table[comparison.table.weight > 0]
    weights, models = (
        rows.weight.to_numpy(),
        [comparison.models[r.family, r.method] for r in rows.itertuples()],
    )
    values = np.array([model.curve(np.array([period]))[0] for model in models])
    leads = weights > weights.max(initial=0) * np.exp(-LEVEL / 2)
    average = weights @ values
    if leads.all() or not (average < values[leads].min() or average > values[leads].max()):
        return ""
    others = np.flatnonzero(~leads)
    without = np.array([np.average(np.delete(values, i), weights=np.delete(weights, i)) for i in others])
    pulls = (average - without) * np.sign(average - values[leads].max())
    if pulls.max() <= _DRIVES * abs(without[pulls.argmax()]):
        return ""
    driver, unit = others[pulls.argmax()], comparison.data.unit
    share = f"{weights[driver]:.0%}" if weights[driver] >= 0.01 else "under 1%"
    return (
        f"There is no average of the {period:g}-year values: {rows.label.iloc[driver]} has a weight of "
        f"{share}, but its {quantity(values[driver], unit)} would take the average "
        + ("outside the leaders' range." if leads.sum() > 1 else "far from the leader's value.")
    )


def _by_likelihood(ranked: pd.DataFrame, by: str) -> tuple[str, pd.DataFrame]:
    distinct = ranked[ranked.same_as == ""]
    lead = distinct[by] - distinct[by].min()
    close, criterion = distinct[lead < LEVEL], {"aicc": "AICc"}.get(by, by.upper())
    best = distinct.label.iloc[0]
    if len(distinct) == 1:
        return f"{best} is the only likelihood fit to rank, so there is nothing to set it against.", close
    if len(close) == 1:
        strength = "clearly" if lead.iloc[1] > 7 else "somewhat"
        return (
            f"{best} fits {strength} better than the rest: its {criterion} is {lead.iloc[1]:.1f} below that "
            f"of {distinct.label.iloc[1]}."
        ), close
    return (
        f"The data cannot tell the best {len(close)} models apart: {best} has the lowest {criterion}, "
        f"with {_listed(list(close.label.iloc[1:]))} less than {LEVEL} behind."
    ), close


def _by_distance(ranked: pd.DataFrame, by: str) -> tuple[str, pd.DataFrame]:
    close = ranked[(ranked[by] <= 1.5 * ranked[by].iloc[0]) & (ranked.same_as == "")]
    others = f", with {count(len(close) - 1, 'other fit')} within half as much again" * (len(close) > 1)
    return (
        f"{ranked.label.iloc[0]} lies closest to the data. A distance does not charge for extra parameters, "
        f"so a small lead is no evidence{others}."
    ), close


def _about_degenerate(ranked: pd.DataFrame, judged: pd.DataFrame, by: str) -> str:
    first = judged.iloc[0]
    if first.degenerate:
        return f" The fit of {first.label} {first.degenerate}, so its score may flatter it."
    rivals = ranked[(ranked.degenerate != "") & (ranked.same_as == "")]
    if by not in LIKELIHOOD_CRITERIA or (rivals := rivals[rivals[by] < first[by] + LEVEL]).empty:
        return ""
    why = " or ".join(dict.fromkeys(rivals.degenerate))
    subject = "scores well too, but its" if len(rivals) == 1 else "score well too, but each"
    return f" {_listed(list(rivals.label))} {subject} fit {why}, so it is set aside and has no weight."


def verdict(comparison: "Comparison") -> str:
    table, models, by, unit = comparison.table, comparison.models, comparison.by, comparison.data.unit
    ranked = table[table["rank"].notna()]
    if ranked.empty:
        dry = (model.warnings[0] for model in models.values() if model.distribution is None)
        return next(dry, "No model could be ranked: the table gives the reason for each.")
    if ranked.method.nunique() > 1:
        ranked = ranked.assign(label=[models[r.family, r.method].label for r in ranked.itertuples()])
    judged = sound(ranked) if by in LIKELIHOOD_CRITERIA else ranked
    words, close = (_by_likelihood if by in LIKELIHOOD_CRITERIA else _by_distance)(judged, by)
    if ranked[by].iloc[0] < judged[by].iloc[0] - 1e-6:
        words = f"Of the sound fits, {words.replace('The data', 'the data')}"
    if len(close) > 1 and close.design_value.notna().all():
        low, high = number(close.design_value.min()), close.design_value.max()
        words += f" Their {comparison.return_period:g}-year values " + (
            f"are all {quantity(high, unit)}."
            if low == number(high)
            else f"run from {low} to {quantity(high, unit)}."
        )
    words += _about_degenerate(ranked, judged, by)
    if comparison.rounding:
        words += (
            f" The values are rounded, to about {quantity(comparison.rounding, unit, 2)}, and a curve with a "
            "spike would win on their ties. So each likelihood is judged by the chance of the rounded values."
        )
    if comparison.return_period and (driven := driven_average(comparison, comparison.return_period)):
        words += f" {driven}"
    first = judged.iloc[0]
    findings = models[first.family, first.method].findings
    words += "".join(f" {finding.text}" for finding in findings if finding.kind == "censored")
    if any(finding.kind == "poor_fit" for finding in findings):
        return f"Even the first model, {first.label}, fits the data poorly. Try other families. {words}"
    if any(finding.weight == "changes_answer" for finding in findings):
        words += f" Mind the caution on {first.label}."
    return words
