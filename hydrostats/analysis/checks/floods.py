"""Whether an ordinary fit is passing over what the file says of its peaks."""

from collections.abc import Iterator

from ...findings import Finding, caution
from ...floods import METHOD, as_peaks
from ...stations.record import LOWER_BOUNDS
from ...text import year_ranges
from ..bulletin17c import USE_BULLETIN
from ..study import Study
from .remedies import weighed


def peak_codes(study: Study) -> Iterator[Finding]:
    if study.sample.tail == "high" and LOWER_BOUNDS in study.record.notes:
        yield caution(
            "censored", f"{LOWER_BOUNDS} Bulletin 17C takes such bounds from a table of annual peaks."
        )
    if study.sample.peak_codes is None or study.method == METHOD or not study.suits_bulletin:
        return
    peaks = study.attempt(lambda a: as_peaks(a.sample, keep_regulated=True))
    if peaks is None:
        return
    if years := [row.year for row in peaks.intervals] + peaks.unmeasured:
        text = (
            f"The file marks the peaks of {year_ranges(years)} as historical, or gives only a bound on them. "
            "This fit cannot allow for that."
        )
        yield weighed(study, caution("peak_codes", text, USE_BULLETIN))
