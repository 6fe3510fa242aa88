"""What to tell someone who reopens a study whose numbers a correction has moved since it was saved."""

from ..findings import Finding, caution
from .results import Analysis

_FAULTY = ("1.0.0", "1.1.0")
_FAULTS = {
    "event": ("let a spike at a margin's bound decide the most likely event", "the design events"),
    "pairs": ("paired historical or censored values as ordinary years", "the isolines and design events"),
    "weights": (
        "let degenerate fits, or spikes on rounded values, take weight",
        "the weights and the average",
    ),
    "bounds": ("took the bounds of regional low flows from ratios, which fail near zero", "the bounds"),
}


def corrected(analysis: Analysis, **faults: bool) -> tuple[Finding, ...]:
    """A finding for each fault that bears on this result, if the release that saved the study had it."""
    start = f"This study was saved by release {analysis.saved_by}, which"
    return tuple(
        caution(
            "corrected", f"{start} {did}. That is corrected here, so check {moved} against any you noted."
        )
        for did, moved in (_FAULTS[name] for name, bears in faults.items() if bears)
        if analysis.saved_by in _FAULTY
    )
