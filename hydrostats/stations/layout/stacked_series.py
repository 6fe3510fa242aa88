"""Several stations or parameters in one file, one under another."""

import numpy as np
import pandas as pd

from ...errors import HydrostatsError
from .. import vocabulary as w
from ..cell_kinds import NUMBER, TEXT
from ..cells import distinct, filled_down
from ..formats.usgs import parameter_words
from ..options import Log, listed
from ..time.split_dates import Timing
from ..values.columns import meaning
from .grid import ROW_ID
from .table import Table

Keys = dict[str, str]


def _label(keys: Keys) -> str:
    return ", ".join(f"{name}={value}" for name, value in keys.items())


def _matches(wanted: str, keys: Keys) -> bool:
    """Whether `wanted` is the whole label, one of its "name=value" parts, or a value alone."""
    wanted = w.fold(wanted)
    if wanted == w.fold(_label(keys)):
        return True
    for name, value in keys.items():
        given = wanted.removeprefix(w.fold(name) + "=").lstrip("0")
        value = w.fold(value).removeprefix("usgs-")
        if given.removeprefix("usgs-").lstrip("0") == value.lstrip("0") or f"({given})" in value:
            return True
    return False


def constants(table: Table, skip: tuple[int, ...] = ()) -> Keys:
    """The station, parameter and unit columns that hold one value throughout."""
    found = {}
    for j, name in enumerate(table.names):
        if j not in skip and _is_key(name):
            labels = {_tidy(cell) for cell in table.columns[j].thinned(100).cells()} - {"", ROW_ID}
            if len(labels) == 1:
                found[name] = labels.pop()
    return found


def described(table: Table, keys: Keys) -> str:
    """What the keys say of the quantity, with an agency's codes put into words."""
    return " ".join(parameter_words(table, *key) for key in keys.items() if not w.names_station(key[0]))


def _tidy(cell: str) -> str:
    """A key as it is meant: a data frame writes parameter 1 as 1.0."""
    return " ".join(cell.split()).removesuffix(".0")


def _is_key(name: str) -> bool:
    return w.names_station(name) or w.names_parameter(name) or w.names_unit(name)


def _pick(found: list[Keys], scores: list[float], wanted: tuple[str, ...], log: Log) -> int:
    """The best of the series that match all of `wanted`."""
    labels = [_label(keys) for keys in found]
    fitting = [k for k, keys in enumerate(found) if all(_matches(item, keys) for item in wanted)]
    if not fitting:
        raise HydrostatsError(
            f"Nothing in the file matches {listed(wanted)}. Set select= to one of: {listed(labels)}."
        )
    best = max(fitting, key=lambda k: scores[k])
    if len(fitting) > 1:
        others = listed((labels[k] for k in fitting if k != best), 4)
        log.note(
            f"The file holds {len(found)} series. {labels[best]!r} was read; select= picks another: {others}."
        )
    if "select" not in log.choices:
        log.chose("select", labels[best], labels)
    return best


def pick_table(tables: list[Table], log: Log) -> tuple[Table, tuple[str, ...]]:
    """The table to read, and the part of `select` that is left to choose among its rows."""
    wanted = log.options.select or ()
    if len(tables) == 1:
        return tables[0], wanted
    found: list[Keys] = []
    scores = []
    longest = max(map(len, tables))
    for table in tables:
        about = {"station": table.about.station, "parameter": table.about.parameter}
        keys = {name: value for name, value in about.items() if value} | constants(table)
        # A short table with no station of its own is a summary beside the record.
        shared = sum(other.about is table.about for other in tables) > 1 and not constants(table)
        minor = len(table) < longest / 2 and (shared or not keys)
        found.append(keys if keys and keys not in found else keys | {"line": str(table.columns[0].lines[0])})
        named = max([0, *(meaning(name) for name in table.names if not w.words(name) & w.FLAG)])
        asked = log.options.column in table.names
        scores.append(
            named + meaning(f"{about['parameter']} {table.about.unit}") - 100 * minor + 1000 * asked
        )
    here = tuple(item for item in wanted if any(_matches(item, keys) for keys in found))
    best = _pick(found, scores, here or wanted, log)
    return tables[best], tuple(item for item in wanted if item not in here)


def _codes(table: Table, j: int) -> tuple[np.ndarray, list[str]]:
    places, written = table.columns[j].labels
    merged, labels = distinct([_tidy(label) for label in written])
    places = merged[places]
    return (filled_down(places, places != labels.index("")) if "" in labels else places), labels


def _repeats(keys: np.ndarray, groups: np.ndarray) -> int:
    return int(pd.DataFrame({"key": keys, "group": groups}).duplicated().sum())


def pick_rows(
    table: Table, timing: Timing | None, values: list[int], wanted: tuple[str, ...], log: Log
) -> np.ndarray | None:
    """The rows of one station and parameter, or None if the table holds no others."""
    skip = {*values, *(timing.columns if timing else ())}
    asked = {table.find(item.partition("=")[0]) for item in wanted if "=" in item}
    keys: dict[str, tuple[np.ndarray, list[str]]] = {}
    for j, name in enumerate(table.names):
        # A long run of ids that never repeats is a row number; a glance spares reading them all.
        numbered = (
            len(table) > 2000
            and w.bare_words(name) == {"id"}
            and len(table.columns[j].take(slice(2000)).labels[1]) == 2000
        )
        if j not in skip and ((_is_key(name) and not numbered) or j in asked):
            places, labels = _codes(table, j)
            # An id that differs on every row is a row number.
            most = len(table) / 2 if timing is None or w.bare_words(name) == {"id"} else len(table) - 1
            if (
                places.any()
                and places.min() < places.max()
                and (len(set(labels) - {""}) <= most or j in asked)
            ):
                keys[name] = places, labels
    groups = _combined(keys, len(table))
    if timing is not None:
        keys |= _separating(table, timing, groups, skip)
        groups = _combined(keys, len(table))
    # What is true of every row needs no choosing.
    fixed = {"station": table.about.station} | constants(table)
    for k in asked:
        if k is not None and table.names[k] not in keys:
            fixed[table.names[k]] = table.columns[k].cell(0).strip()
    wanted = tuple(item for item in wanted if not _matches(item, fixed))
    if not keys:
        if wanted:
            raise HydrostatsError(
                f"The file holds one series, and it does not match {listed(wanted)}. Leave out select=."
            )
        return None
    firsts = np.unique(groups, return_index=True)[1]
    found = [{name: labels[places[row]] for name, (places, labels) in keys.items()} for row in firsts]
    filled = np.bincount(groups, sum(table.columns[j].kinds == NUMBER for j in values) if values else None)
    # Among equals the first is read, unless it is empty or a stray few rows.
    slight = 100 * (filled == 0) + 0.1 * (filled < 0.1 * filled.max())
    scores = [meaning(described(table, one)) - less for one, less in zip(found, slight, strict=True)]
    return np.flatnonzero(groups == _pick(found, scores, wanted, log))


def _combined(keys: dict[str, tuple[np.ndarray, list[str]]], length: int) -> np.ndarray:
    groups = np.zeros(length, np.int64)
    for places, labels in keys.values():
        groups = pd.factorize(groups * len(labels) + places)[0]
    return groups


def _separating(
    table: Table, timing: Timing, groups: np.ndarray, skip: set[int]
) -> dict[str, tuple[np.ndarray, list[str]]]:
    """A column of any name, or the blocks of the file, where that explains why many dates repeat."""
    times = timing.stamps.keys
    if (np.diff(times) > 0).all() or (repeats := _repeats(times, groups)) < max(0.2 * len(table), 2):
        return {}
    options = []
    for j, name in enumerate(table.names[:30]):
        column = table.columns[j]
        coded = column.count(TEXT) or (j < max(skip) and column.integers.min() >= 0)
        if coded and j not in skip and not w.words(name) & w.FLAG:
            options.append((name, _codes(table, j)))
    options.append(("block", (table.blocks, [str(k + 1) for k in range(len(table.titles))])))
    for name, (places, labels) in options:
        if (
            1 < len(labels) <= len(table) / 2
            and _repeats(times, groups * len(labels) + places) <= 0.1 * repeats
        ):
            return {name: (places, labels)}
    return {}
