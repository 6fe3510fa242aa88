"""Every check of an analysis. A check is a function that yields findings."""

from collections.abc import Callable, Iterable
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from ...findings import Finding

if TYPE_CHECKING:
    from ..results import Analysis

# The gravest come first, since a page shows only three.
_REGISTRY = (
    "reading:doubts",
    "reading:wrong_tail",
    "estimates:estimated_values",
    "years:dropped_event",
    "low_end:low_outlier",
    "floods:peak_codes",
    "low_end:floor",
    "censoring:ignored_marks",
    "model:fit_and_limits",
    "years:moved_start",
    "years:kept_gaps",
    "years:miscounting_start",
    "screening:failed_checks",
    "two_seasons:mixed_seasons",
)


@cache
def _checks() -> list[Callable[["Analysis"], Iterable[Finding]]]:
    """Imported on first use, so that a check may import anything of this package."""
    return [resolve_name(f"{__name__}.{name}") for name in _REGISTRY]


def gather(analysis: "Analysis") -> list[Finding]:
    found = dict.fromkeys(finding for check in _checks() for finding in check(analysis))
    return sorted(found, key=lambda finding: finding.weight != "changes_answer")
