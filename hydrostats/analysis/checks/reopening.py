"""Whether a reopened study still gives the numbers that it was saved with."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...findings import Finding, Remedy, caution
from ...text import number
from ..settings import LIMITS
from ..study import Study

_SAME = 1e-5  # relative; another machine's rounding is far smaller
_FAULTY = ("1.0.0", "1.1.0")
_FAULTS = {
    "event": ("let a spike at a margin's bound decide the most likely event", "the design events"),
    "pairs": ("paired historical or censored values as ordinary years", "the isolines and design events"),
    "weights": (
        "let degenerate fits, or spikes on rounded values, take weight",
        "the weights and the average",
    ),
    "bounds": ("took the bounds of regional low flows from ratios, which fail near zero", "the bounds"),
    "own": ("gave every gauge the open one's period, and none its other choices", "the gauges' values"),
    "index_gauge": ("let each length of window choose its own index gauge", "the extended flows"),
}


def moved_result(study: Study) -> Iterator[Finding]:
    saved = study.saved
    if saved is None or saved.result is None or saved.settings.key(*LIMITS) != study.settings.key(*LIMITS):
        return
    if not np.allclose(saved.result, (study.value, *study.limits), rtol=_SAME, atol=0, equal_nan=True):
        value, lower, upper = (number(x, 5) for x in saved.result)
        text = (
            f"Release {saved.release} saved this study with a value of {value} and confidence limits of "
            f"{lower} to {upper}. It now gives other numbers, so check any that you have quoted."
        )
        yield caution("corrected", text)


def lost_rate(study: Study) -> Iterator[Finding]:
    """Formats 1 and 2 did not keep the rate of a sample of events from Python."""
    source, index = study.source, study.source.record.values.index
    events = source.record.step == "undated" and isinstance(index, pd.DatetimeIndex) and not source.content
    if study.saved and study.saved.version < 3 and events and study.settings.rate is None:
        rate = float(f"{len(index) / (index[-1].year - index[0].year + 1):.3g}")
        text = (
            f"Release {study.saved.release} saved these events without their rate, so each counts as a year."
        )
        yield caution("corrected", text, Remedy(f"Take {rate:g} a year, from their dates", {"rate": rate}))


def corrected(study: Study, **faults: object) -> tuple[Finding, ...]:
    """A finding for each fault that bears on this result, if the release that saved the study had it."""
    if study.saved is None or study.saved.release not in _FAULTY:
        return ()
    start = f"This study was saved by release {study.saved.release}, which"
    return tuple(
        caution(
            "corrected", f"{start} {did}. That is corrected here, so check {moved} against any you noted."
        )
        for did, moved in (_FAULTS[name] for name, bears in faults.items() if bears)
    )
