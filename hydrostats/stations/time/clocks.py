"""Clocks that change for summer. Times are seconds since 1970, as the record's own clock shows them."""

import numpy as np

HOUR, DAY = 3600, 86400
DAYS_A_YEAR = 365.25
MIDNIGHT_NOTE = (
    "The daily values are stamped at a local midnight written in UTC, so those before midnight were given "
    "to the day that they begin."
)
_SEVERAL_A_DAY = 1.2  # readings a day. With fewer, the record is daily and some of its days are repeated
_NIGHT = (23, 0, 1, 2, 3)  # the hours that clocks repeat when they go back
_SOONEST_AGAIN = 200 * DAY  # clocks go back once a year
_NEAR_MIDNIGHT = 2 * HOUR
# Midnight in summer time, in UTC: from the Caucasus to western Europe, and from New Zealand to Adelaide.
_NORTHERN_MIDNIGHTS, _SOUTHERN_MIDNIGHTS = (19 * HOUR, 22 * HOUR), (11 * HOUR, 13.5 * HOUR)


def is_subdaily(times: np.ndarray) -> bool:
    ordered = times if (np.diff(times) >= 0).all() else np.sort(times)
    steps, days = np.count_nonzero(np.diff(ordered)), np.count_nonzero(np.diff(ordered // DAY))
    return bool(steps + 1 > _SEVERAL_A_DAY * (days + 1))


def unstated_offsets(times: np.ndarray) -> np.ndarray:
    """Offsets from a steady clock, where one hour of one night a year is written twice.

    The hour that is skipped in spring needs none: it is a gap, for which no reading stands.
    """
    offsets = np.zeros(len(times), np.int32)
    if (np.diff(times) > 0).all():
        return offsets
    order = np.argsort(times, kind="stable")
    ordered = times[order]
    again = np.flatnonzero(np.diff(ordered) == 0) + 1
    nights = np.split(again, np.flatnonzero(np.diff(ordered[again]) >= HOUR) + 1) if len(again) else []
    starts = np.array([ordered[night[0]] for night in nights])
    alone = np.diff(starts, prepend=-np.inf) > _SOONEST_AGAIN
    alone &= np.diff(starts, append=np.inf) > _SOONEST_AGAIN
    for night, start, once_a_year in zip(nights, starts, alone, strict=True):
        first, stop = np.searchsorted(ordered, [start, start + HOUR])
        twice = stop - first == 2 * len(night) == 2 * len(np.unique(ordered[night]))
        hourly = stop < len(ordered) and ordered[stop] - ordered[stop - 1] <= HOUR
        if once_a_year and twice and hourly and start % DAY // HOUR in _NIGHT:
            offsets[order[np.r_[night, stop : len(order)]]] -= HOUR
    return offsets


def eves(times: np.ndarray, in_utc: bool) -> np.ndarray:
    """Which stamps of a daily record stand on the day before the one whose midnight they mean.

    London's midnight is 23:00 UTC in summer, which would repeat a day in spring and lose one in autumn.
    Further east every stamp is early, and only its change with the seasons shows that it is a local time.
    """
    clock = times % DAY
    late = clock >= DAY - _NEAR_MIDNIGHT
    if late.any() and (late | (clock <= _NEAR_MIDNIGHT)).all():
        as_written, moved = (np.diff(np.unique(times // DAY + shift)) == 1 for shift in (0, late))
        if moved.sum() > as_written.sum():
            return late
    if in_utc and clock.any() and len(hours := np.unique(clock)) == 2 and hours[1] - hours[0] == HOUR:
        months = times[clock == hours[0]].astype("M8[s]").astype("M8[M]").astype(int) % 12 + 1
        northern = np.isin(months, (5, 6, 7, 8)).sum() > np.isin(months, (11, 12, 1, 2)).sum()
        earliest, latest = _NORTHERN_MIDNIGHTS if northern else _SOUTHERN_MIDNIGHTS
        return np.full(len(times), earliest <= hours[0] <= latest)
    return np.zeros(len(times), bool)
