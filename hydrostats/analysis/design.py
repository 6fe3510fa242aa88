"""A model's design table and the band round its curve, from one simulation."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..findings import Finding, texts
from ..fitting import Model
from ..fitting.cautions import about_limits

# Probabilities of a value as severe, at which the frequency curve gets its limits.
_BAND = np.array([0.99, 0.975, 0.95, 0.9, 0.8, 0.65, 0.5, 0.35, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002])


class Design(NamedTuple):
    """`table` has the usual return periods and the chosen one, and `band` has enough to draw."""

    period: float
    table: pd.DataFrame
    band: pd.DataFrame

    @property
    def row(self) -> pd.Series:
        return self.table.loc[self.period]


def limit_findings(model: Model, table: pd.DataFrame) -> tuple[Finding, ...]:
    """Those findings of a design table that concern how its limits were made, and no one row."""
    by_row = {finding.kind for finding in model.findings_at(table.index)} | {"outside_limits", "unusual_skew"}
    return tuple(finding for finding in table.attrs["findings"] if finding.kind not in by_row)


def design_of(model: Model, period: float, usual: Sequence[float], options: dict[str, Any]) -> Design:
    """`options` are keywords of `design_table`."""
    listed = sorted({period, *(t for t in usual if t * model.rate > 1)})
    periods = np.unique([*listed, *(1 / (model.rate * _BAND)).round(6)])
    band = model.design_table(periods, **options)
    table = band.iloc[np.searchsorted(periods, listed)]
    outside = about_limits(model.fitted, table.value, table.lower, table.upper)
    findings = (*model.findings_at(listed), *limit_findings(model, band), *outside)
    table.attrs |= {"findings": findings, "warnings": texts(findings)}
    return Design(period, table, band)
