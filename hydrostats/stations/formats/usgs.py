"""What agencies' files mean but do not say. Each is known by its columns, never by a file name."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from ...text import count
from ..cell_kinds import NUMBER, TEXT
from ..layout.table import Table
from ..options import Log
from ..time.split_dates import Timing
from ..vocabulary import fold, names_parameter, words

_USGS_PARAMETERS = {
    "00060": ("discharge", "ft3/s"),
    "00061": ("discharge", "ft3/s"),
    "72137": ("discharge", "ft3/s"),
    "30208": ("discharge", "m3/s"),
    "00065": ("stage", "ft"),
    "00010": ("temperature", "degC"),
    "00045": ("precipitation", "in"),
}
_USGS_STATISTICS = {"00001": "maximum", "00002": "minimum", "00003": "mean"}
_WSC_PARAMETERS = {"1": "discharge", "2": "level"}
_ANA_UNITS = {"vazao": "m3/s", "cota": "cm", "chuva": "mm"}
_PEAK_CODES = {
    "1": "a daily mean, not an instantaneous peak",
    "3": "caused by a dam failure",
    "4": "lower than the value given",
    "5": "affected by regulation or diversion to an unknown degree",
    "6": "affected by regulation or diversion",
    "7": "historic, outside the systematic record",
    "8": "higher than the value given",
    "C": "affected by urbanisation or other changes in the basin",
    "O": "opportunistic, outside the systematic record",
}


def _usgs_codes(text: str) -> list[str]:
    """The five-digit codes in a name such as 51605_00060_00003."""
    return re.findall(r"(?<!\d)\d{5}(?!\d)", text)


def code_words(text: str) -> str:
    """USGS parameter and statistic codes in words: 00060_00003 is "discharge mean"."""
    return " ".join(
        _USGS_PARAMETERS[code][0] if code in _USGS_PARAMETERS else _USGS_STATISTICS.get(code, "")
        for code in _usgs_codes(text)
    )


def _has(table: Table, *names: str) -> bool:
    return set(names) <= {fold(name) for name in table.names}


def _is_wsc(table: Table) -> bool:
    signs = (("id", "param"), ("param", "sym"), ("station_number",), ("parameter/parametre",))
    return any(_has(table, *names) for names in signs)


def parameter_words(table: Table, name: str, value: str) -> str:
    """What a cell of a parameter or statistic column stands for."""
    if _is_wsc(table) and fold(name) == "param":
        return _WSC_PARAMETERS.get(value, value)
    if value.isdecimal() and names_parameter(name):
        # A spreadsheet drops the leading zeros.
        code = value.zfill(5)
        if words(name) & {"statistic", "stat"}:
            return _USGS_STATISTICS.get(code, "")
        return _USGS_PARAMETERS.get(code, ("",))[0]
    return value


def conventional_unit(table: Table, column: str, keys: dict[str, str]) -> tuple[str, str]:
    """The unit that the agency always uses for this column, and the agency; or two empty strings."""
    said = words(column)
    holds_values = bool(said & {"value", "va"}) or ".." in column
    coded = [value.zfill(5) for name, value in keys.items() if holds_values and "parameter" in words(name)]
    for code in [*_usgs_codes(column), *coded]:
        if code in _USGS_PARAMETERS:
            return _USGS_PARAMETERS[code][1], "USGS"
    if fold(column) == "peak_va" or (_has(table, "agency_cd") and "flow" in said):
        return "ft3/s", "USGS"
    if fold(column) in ("gage_ht", "ag_gage_ht"):
        return "ft", "USGS"
    if _is_wsc(table):
        stated = words(
            " ".join(parameter_words(table, *key) for key in keys.items() if names_parameter(key[0]))
        )
        for hint in (said, stated):
            if hint & {"flow", "discharge", "level"}:
                return "m" if "level" in hint else "m3/s", "Water Survey of Canada"
    if _has(table, "estacaocodigo") and (".." in column or said <= {"maxima", "minima", "media", "total"}):
        for stem, unit in _ANA_UNITS.items():
            if _has(table, f"{stem}01"):
                return unit, "ANA"
    if _has(table, "yyyy-mm-dd", "hh:mm") and not table.about.unit and "flag" not in said:
        return "m3/s", "GRDC"
    if fold(column) in ("discharge_vol", "discharge_spec"):
        return ("m3/s" if "vol" in said else "mm/day"), "CAMELS"
    return ("ft3/s", "CAMELS") if camels_station(table) and column == "column 5" else ("", "")


def camels_station(table: Table) -> str:
    """The gauge of a CAMELS-US file, whose unnamed columns are gauge, year, month, day, flow and flag."""
    if table.header.rows or len(table.columns) != 6 or not table.columns[5].count(TEXT):
        return ""
    gauge, flag = table.columns[0].cell(0).strip(), table.columns[5].cell(0).strip()
    return gauge if re.fullmatch(r"\d{7,8}", gauge) and re.fullmatch(r"[AMP](:\S+)?", flag) else ""


def backup_column(table: Table) -> tuple[int, int] | None:
    """GRDC's older files give the provider's values, and beside them values that GRDC worked out."""
    original, calculated = table.find("Original"), table.find("Calculated")
    return None if original is None or calculated is None else (original, calculated)


def is_peak_file(table: Table) -> bool:
    return any(words(name) == {"peak", "dt"} for name in table.names)


def preferred_rows(table: Table, timing: Timing, log: Log) -> np.ndarray | None:
    """ANA lists a month once for each consistency level. Checked data (2) replace raw data (1)."""
    level = table.find("NivelConsistencia")
    if level is None:
        return None
    rank = 2 * table.columns[level].integers
    if (daily_mean := table.find("MediaDiaria")) is not None:
        rank = rank + (table.columns[daily_mean].integers == 1)
    stamps = timing.stamps
    keep = rank == pd.Series(rank).groupby(stamps.months * 32 + stamps.day).transform("max").to_numpy()
    if keep.all():
        return None
    log.note(
        f"{count(int((~keep).sum()), 'row')} gave way to checked data (NivelConsistencia 2) or daily means "
        "for the same dates."
    )
    return np.flatnonzero(keep)


def note_qualifiers(table: Table, column: int, log: Log) -> None:
    """Say where the agency's own flags bear on a frequency analysis."""
    measured = table.columns[column].kinds == NUMBER
    name = table.names[column]
    flags = next(
        (
            j
            for wanted in (name.removesuffix("_va") + "_cd", "approval_status", "Flag")
            if (j := table.find(wanted)) is not None
        ),
        None,
    )
    if flags is None:
        return
    places, labels = table.columns[flags].labels
    found = Counter(
        dict(zip(labels, np.bincount(places[measured], minlength=len(labels)).tolist(), strict=True))
    )
    if fold(name) == "peak_va":
        for code, what in _PEAK_CODES.items():
            if times := sum(n for label, n in found.items() if code in label):
                log.note(f"Code {code} marks {count(times, 'peak')} as {what}. They were kept.")
        if not measured.all():
            log.note(f"The file lists {count(int((~measured).sum()), 'peak')} with no discharge.")
    elif times := sum(n for label, n in found.items() if re.fullmatch(r"P([: ].*)?|Provisional", label)):
        log.note(f"The agency marks {count(times, 'value')} as provisional.")
    elif found["99"] and any("not recommended" in line for line in table.about.lines):
        log.note(
            f"The provider advises against using {count(found['99'], 'value')} (flag 99). They were kept."
        )
