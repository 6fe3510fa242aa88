"""Several stations or parameters in one file, one under another."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...errors import HydrostatsError
from .. import vocabulary as w
from ..options import Log, listed
from ..quantities import meaning
from .grid import ROW_ID
from .table import Table

Keys = dict[str, str]
_AGENCY = re.compile(r"^[a-z]{4}-(?=\d{8})")  # its initials, before a station's number


def _label(keys: Keys) -> str:
    return ", ".join(f"{name}={value}" for name, value in keys.items())


def matches(wanted: str, keys: Keys) -> bool:
    """Whether `wanted` is the whole label, one of its "name=value" parts, or a value alone."""
    wanted = w.fold(wanted)
    if wanted == w.fold(_label(keys)):
        return True
    for name, value in keys.items():
        given = wanted.removeprefix(w.fold(name) + "=").lstrip("0")
        value = _AGENCY.sub("", w.fold(value))
        if _AGENCY.sub("", given).lstrip("0") == value.lstrip("0") or f"({given})" in value:
            return True
    return False


def constants(table: Table, skip: tuple[int, ...] = ()) -> Keys:
    """The station, parameter and unit columns that hold one value throughout."""
    found = {}
    for j, name in enumerate(table.names):
        if j not in skip and is_key(name):
            labels = {tidy(cell) for cell in table.columns[j].thinned(100).cells()} - {"", ROW_ID}
            if len(labels) == 1:
                found[name] = labels.pop()
    return found


def described(table: Table, keys: Keys) -> str:
    """What the keys say of the quantity, with an agency's codes put into words."""
    return " ".join(table.format.parameter(*key) for key in keys.items() if not w.names_station(key[0]))


def tidy(cell: str) -> str:
    """A key as it is meant: a data frame writes parameter 1 as 1.0."""
    return " ".join(cell.split()).removesuffix(".0")


def is_key(name: str) -> bool:
    return w.names_station(name) or w.names_parameter(name) or w.names_unit(name)


def pick(found: list[Keys], scores: Sequence[tuple[float, ...]], wanted: tuple[str, ...], log: Log) -> int:
    """The best of the series that match all of `wanted`."""
    labels = [_label(keys) for keys in found]
    fitting = [k for k, keys in enumerate(found) if all(matches(item, keys) for item in wanted)]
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


def pick_table(tables: list[Table], log: Log) -> Table:
    wanted = log.options.select or ()
    if len(tables) == 1:
        return replace(tables[0], wanted=wanted)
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
        names = (table.format.spelled_out(name) for name in table.names if not w.words(name) & w.FLAG)
        named = max([0, *map(meaning, names)]) + meaning(f"{about['parameter']} {table.about.unit}")
        # The caller's column counts before size, and size before names.
        scores.append((log.options.column in table.names, not minor, named))
    here = tuple(item for item in wanted if any(matches(item, keys) for keys in found))
    best = pick(found, scores, here or wanted, log)
    return replace(tables[best], wanted=tuple(item for item in wanted if item not in here))
