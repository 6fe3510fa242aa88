"""The small tables that results show in a notebook. Every cell is escaped, so users' text stays text."""

from collections.abc import Iterable, Sequence
from html import escape

import pandas as pd

from .text import count, quantity

_MOST_CAUTIONS = 3
_LEFT = 'style="text-align: left"'


def card(title: str, rows: Iterable[Sequence[str]], cautions: Sequence[str] = ()) -> str:
    """Each row starts with its heading. One with nothing after that is left out."""
    body = "".join(
        f"<tr><th {_LEFT}>{escape(name)}</th>{''.join(f'<td {_LEFT}>{escape(c)}</td>' for c in cells)}</tr>"
        for name, *cells in rows
        if any(cells)
    )
    items = [f"<li>{escape(text)}</li>" for text in cautions]
    shown, folded = "".join(items[:_MOST_CAUTIONS]), items[_MOST_CAUTIONS:]
    below = f"<ul>{shown}</ul>" if shown else ""
    if folded:
        below += f"<details><summary>{len(folded)} more</summary><ul>{''.join(folded)}</ul></details>"
    # The classes keep MathJax 2 and 3 from reading a name with dollar signs as a formula.
    head = f'<div class="tex2jax_ignore mathjax_ignore"><strong>{escape(title)}</strong>'
    return f"{head}<table>{body}</table>{below}</div>"


def value_rows(values: pd.Series, unit: str, dated: bool) -> list[tuple[str, str]]:
    known, index = values.dropna(), values.index
    if known.empty:
        return [("Values", "none")]
    ends = index[[0, -1]].date if isinstance(index, pd.DatetimeIndex) else index
    missing = f", and {len(values) - len(known):,} missing" if len(known) < len(values) else ""
    low, middle, high = (quantity(value, unit) for value in known.quantile([0, 0.5, 1]))
    return [
        ("Period", f"{ends[0]} to {ends[-1]}" if dated else ""),
        ("Size", count(len(known), "value") + missing),
        ("Range", f"{low} to {high}, with a median of {middle}"),
    ]
