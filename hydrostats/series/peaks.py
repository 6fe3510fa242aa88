"""Finding flood peaks in a daily hydrograph, and the days that belong to each."""

from typing import NamedTuple

import numpy as np

TROUGH_SHARE = 0.75  # two peaks are one flood unless the flow between them falls below this share
_FOOT_SHARE = 0.25
LONGEST_LIMB = 90


class Extent(NamedTuple):
    start: int
    peak: int
    end: int
    complete: bool


def local_peaks(flow: np.ndarray, separation: int) -> np.ndarray:
    """The days of positive flow with nothing higher within `separation` days; of equal ones, the first."""
    size = flow.size
    padded = np.pad(flow, separation)
    before, after = np.zeros(size), np.zeros(size)
    for shift in range(separation):
        np.fmax(before, padded[shift : shift + size], out=before)
        np.fmax(after, padded[separation + 1 + shift :][:size], out=after)
    return np.flatnonzero((flow > before) & (flow >= after))


def _troughs(heights: list[float], dips: list[float], *, ties: bool) -> np.ndarray:
    """The lowest flow between each peak and the last higher one; `dips` is the low just before each."""
    troughs = []
    higher: list[tuple[float, float]] = []
    for height, low in zip(heights, dips, strict=True):
        while higher and (higher[-1][0] < height or (higher[-1][0] == height and not ties)):
            low = min(low, higher.pop()[1])
        troughs.append(low)
        higher.append((height, low))
    return np.array(troughs)


def independent_peaks(flow: np.ndarray, separation: int) -> np.ndarray:
    """The local peaks that fall below 3/4 of their height before reaching a higher one, on both sides.

    No threshold enters, so raising one only ever removes floods. A gap longer than `separation` days
    counts as a fall.
    """
    peaks = local_peaks(flow, separation)
    if peaks.size < 2:
        return peaks
    dips = np.fmin.reduceat(flow, peaks)[:-1]
    dips[np.diff(np.cumsum(np.isnan(flow))[peaks]) > separation] = -np.inf
    heights = flow[peaks]
    before = _troughs(heights.tolist(), [-np.inf, *dips.tolist()], ties=True)
    after = _troughs(heights[::-1].tolist(), [-np.inf, *dips[::-1].tolist()], ties=False)[::-1]
    return peaks[np.maximum(before, after) < TROUGH_SHARE * heights]


def _limb(outward: np.ndarray, room: int) -> tuple[int, bool]:
    """The days from the peak, `outward[0]`, to the foot of one limb, and whether it is clear of gaps.

    The foot is the first day that has fallen 3/4 of the way to the lowest flow on that side, sought
    within `room` days and before any gap or higher flow.
    """
    peak = outward[0]
    reach = outward[: min(room, LONGEST_LIMB) + 1]
    if not (below := reach <= peak).all():
        reach = reach[: below.argmin()]
    low = reach.min()
    length = int((reach <= low + _FOOT_SHARE * (peak - low)).argmax())
    # A gap this close may hide much of the fall, and then the foot is set too high.
    near = outward[: 2 * length + 2]
    return length, near.size == 2 * length + 2 and not np.isnan(near).any()


def extents(flow: np.ndarray, peaks: np.ndarray) -> list[Extent]:
    """The first and last day of each flood. No day belongs to two."""
    found = []
    taken = -1
    for peak, following in zip(peaks.tolist(), np.append(peaks, flow.size)[1:].tolist(), strict=True):
        rise, rise_seen = _limb(flow[peak::-1], peak - taken - 1)
        fall, fall_seen = _limb(flow[peak:], following - peak - 1)
        taken = peak + fall
        found.append(Extent(peak - rise, peak, taken, rise_seen and fall_seen))
    return found
