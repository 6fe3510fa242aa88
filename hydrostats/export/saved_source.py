"""A source as JSON, and back. Whatever does not fit the format raises a ValueError or a KeyError."""

import base64
import math
import zlib
from dataclasses import asdict, replace
from typing import Any, get_args

import numpy as np
import pandas as pd

from ..analysis import Source
from ..errors import check_choice, check_count
from ..examples import EXAMPLES
from ..series import TAILS
from ..stations import Choice, Doubt, Reading, Record
from ..stations.decode.files import MAX_BYTES, MAX_ROWS
from ..stations.options import Options
from ..stations.record import Step


def source_document(source: Source) -> dict[str, Any]:
    record, index = source.record, source.record.values.index
    timed = isinstance(index, pd.DatetimeIndex)
    return {
        "name": source.name,
        "example": source.example,
        "credit": source.credit,
        "label": source.label,
        "options": source.options,
        "file": packed(source.content),
        "checksum": _checksum(record.values),
        # The values as they were read are kept too, so that a later reader cannot change the numbers.
        "record": {
            "name": record.name,
            "column": None if record.values.name is None else str(record.values.name),
            "step": record.step,
            "unit": record.unit,
            "tail": record.tail,
            "year_start": record.year_start,
            "notes": record.notes,
            "reading": record.reading and asdict(replace(record.reading, excerpt=())),
            "doubts": [asdict(doubt) for doubt in record.doubts],
            "censored": None if record.censored is None else np.flatnonzero(record.censored).tolist(),
            "peak_codes": None if record.peak_codes is None else _peak_code_rows(record.peak_codes),
            "dates" if timed else "index": (
                np.datetime_as_string(index.to_numpy(), "auto") if timed else index
            ).tolist(),
            "values": [None if math.isnan(value) else value for value in record.values.tolist()],
        },
    }


def _peak_code_rows(table: pd.DataFrame) -> list[tuple[int, str, float | None]]:
    rows = zip(table.index.tolist(), table["codes"], table["highest_since"].tolist(), strict=True)
    return [(year, codes, None if math.isnan(since) else since) for year, codes, since in rows]


def packed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content)).decode()


def unpacked(text: str) -> bytes:
    unpacker = zlib.decompressobj()
    content = unpacker.decompress(base64.b64decode(text, validate=True), MAX_BYTES + 1)
    if not unpacker.eof:
        raise ValueError("the station file inside it is cut short or too large.")
    return content


def _checksum(values: pd.Series) -> int:
    return zlib.crc32(values.dropna().to_numpy("<f8").tobytes())


def typed(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise ValueError(f"{str(value)[:40]!r} stands where a {kind.__name__} belongs.")
    return value


def items(values: Any, kind: type) -> tuple[Any, ...]:
    return tuple(typed(value, kind) for value in typed(values, list))


def source_of(document: dict[str, Any]) -> Source:
    content = unpacked(document["file"])
    options = typed(document["options"], dict)
    Options(**options)
    record = _record(document["record"])
    if _checksum(record.values) != document["checksum"]:
        raise ValueError("its values have changed since it was saved.")
    return Source(
        typed(document["name"], str),
        content,
        options,
        record,
        document["example"] if document["example"] in EXAMPLES else None,
        typed(document["credit"], str),
        typed(document["label"], str),
    )


def _record(document: dict[str, Any]) -> Record:
    step, tail, numbers = document["step"], document["tail"], typed(document["values"], list)
    check_choice("time step", step, get_args(Step))
    check_choice("tail", tail or "low", TAILS)
    if not 0 < len(numbers) <= MAX_ROWS or not {type(value) for value in numbers} <= {float, int, type(None)}:
        raise ValueError("its values are not a list of numbers.")
    if "dates" in document or step not in ("annual", "undated"):
        index = pd.DatetimeIndex(np.array(items(document["dates"], str), dtype="datetime64[s]"), name="date")
    else:
        index = pd.Index(items(document["index"], int), dtype="int64")
    values = pd.Series(np.array(numbers, float), index=index, name=document["column"])
    if np.isinf(values).any() or values.isna().all() or not index.is_monotonic_increasing:
        raise ValueError("its values are not finite numbers in time order.")
    reading = None if document["reading"] is None else _reading(document["reading"])
    unit, name = typed(document["unit"], str), typed(document["name"], str)
    doubts = tuple(map(_doubt, items(document.get("doubts", []), dict)))
    record = Record(values, step, unit, name, items(document["notes"], str), reading, tail, doubts)
    if (start := document.get("year_start")) is not None:
        record = replace(record, year_start=check_count("the month in which its years begin", start, 1, 12))
    if (places := document.get("censored")) is not None:
        record = replace(
            record, censored=pd.Series(np.isin(np.arange(len(index)), items(places, int)), index)
        )
    if (rows := document.get("peak_codes")) is not None:
        years, codes, since = zip(*items(rows, list), strict=True)
        columns = {"codes": items(list(codes), str), "highest_since": np.array(since, float)}
        record = replace(record, peak_codes=pd.DataFrame(columns, pd.Index(items(list(years), int))))
    return record


def _doubt(document: dict[str, Any]) -> Doubt:
    Options(**{document["option"]: None})
    if not (choices := items(document["choices"], str)):
        raise ValueError("a doubt has no choices.")
    return Doubt(document["option"], choices, typed(document["text"], str))


def _reading(document: dict[str, Any]) -> Reading:
    choices = {}
    for option, entry in document["choices"].items():
        Options(**{option: None})
        value = items(entry["value"], str) if entry["multiple"] else entry["value"]
        alternatives = tuple(
            item if type(item) is int else typed(item, str) for item in entry["alternatives"]
        )
        if not set(value if entry["multiple"] else [value]) <= set(alternatives):
            raise ValueError(f"the reader's choice of {option} is not among its alternatives.")
        label = typed(entry["label"], str)
        choices[option] = Choice(
            option, label, value, alternatives, bool(entry["given"]), bool(entry["multiple"])
        )
    codes = {code: typed(times, int) for code, times in document["missing_codes"].items()}
    return Reading(items(document["lines"], str), choices, codes, items(document["skipped_rows"], int))
