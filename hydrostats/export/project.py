"""A saved analysis: one JSON file with the data and the settings. `docs/reports.md` gives the format."""

import base64
import hashlib
import json
import math
import zlib
from dataclasses import asdict, replace
from typing import Any, get_args

import numpy as np
import pandas as pd

from .._version import __version__
from ..analysis import Analysis, Settings, Source
from ..analysis.gauges.network import MOST_BYTES, Network
from ..errors import HydrostatsError, check_choice, check_count
from ..examples import EXAMPLES
from ..regional.catchments import Catchment
from ..series import TAILS
from ..series.inputs import check_number
from ..stations import Choice, Doubt, Reading, Record
from ..stations.decode.files import MAX_BYTES, MAX_ROWS
from ..stations.options import Options
from ..stations.record import Step

FORMAT, VERSION = "hydrostats-analysis", 2


def save(analysis: Analysis) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": __version__,
        "settings": analysis.settings.to_dict(),
        "source": _source_document(analysis.source),
        "second": analysis.second and _source_document(analysis.second),
        "gauges": _network_document(analysis.network.updated(analysis.source)),
    }
    return json.dumps(document | {"sha256": _digest(document)}, allow_nan=False).encode()


def _digest(document: dict[str, Any]) -> str:
    """Of everything else in the document, whatever its spacing and the order of its keys."""
    rest = {key: value for key, value in document.items() if key != "sha256"}
    return hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()


def is_saved_analysis(content: bytes) -> bool:
    return FORMAT.encode() in content[:200]


def load(content: bytes) -> Analysis:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        raise HydrostatsError(
            "This is not a saved analysis, or it is damaged: it is not complete JSON. Save or download it "
            "again."
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise HydrostatsError("This JSON file is not a saved Hydrostats analysis.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise HydrostatsError("The saved analysis is damaged: it has no format version.")
    if version > VERSION:
        raise HydrostatsError(
            f"The analysis was saved by a newer Hydrostats (format {version}; this one reads up to "
            f"{VERSION}). "
            "Upgrade to open it."
        )
    try:
        named, second = _typed(document["settings"], dict), document["second"]
        # Version 1 knew only the USGS rule, and had a checksum of the values alone.
        settings = Settings.from_dict(named | {"convention": "usgs"} if version == 1 else named)
        analysis = Analysis(
            _source(document["source"]),
            settings,
            None if second is None else _source(second),
            _network(document.get("gauges")),
            saved_by=str(document.get("written_by", "")),
        )
        if (version > 1 or "sha256" in document) and document["sha256"] != _digest(document):
            raise ValueError("its dates, settings or names have changed since it was saved.")
        return analysis
    except KeyError as error:
        raise HydrostatsError(f"The saved analysis is damaged: {error} is missing.") from None
    except (ValueError, TypeError, AttributeError, OverflowError, zlib.error) as error:
        raise HydrostatsError(f"The saved analysis is damaged: {error}") from None


def _source_document(source: Source) -> dict[str, Any]:
    record, index = source.record, source.record.values.index
    timed = isinstance(index, pd.DatetimeIndex)
    return {
        "name": source.name,
        "example": source.example,
        "credit": source.credit,
        "label": source.label,
        "options": source.options,
        "file": _packed(source.content),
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


def _network_document(network: Network) -> dict[str, Any] | None:
    """A file that holds several gauges is kept once, and each gauge's values are packed like a file."""
    if not network.gauges:
        return None
    files = {
        content: place
        for place, content in enumerate(dict.fromkeys(g.source.content for g in network.gauges))
    }
    gauges = [
        {
            "name": gauge.name,
            "catchment": gauge.catchment._asdict(),
            "file": files[gauge.source.content],
            "source": _packed(json.dumps(_source_document(replace(gauge.source, content=b""))).encode()),
        }
        for gauge in network.gauges
    ]
    return {"files": list(map(_packed, files)), "gauges": gauges, "unread": network.unread}


def _network(document: dict[str, Any] | None) -> Network:
    network, files = Network(), []
    if document is None:
        return network
    for packed in _all(document["files"], str):
        files.append(_unpacked(packed))
        if sum(map(len, files)) > MOST_BYTES:
            raise ValueError("the station files inside it are too large.")
    for gauge in _all(document["gauges"], dict):
        source = replace(
            _source(json.loads(_unpacked(gauge["source"]))), content=dict(enumerate(files))[gauge["file"]]
        )
        facts = {name: None if v is None else check_number(name, v) for name, v in gauge["catchment"].items()}
        network = network.with_source(_typed(gauge["name"], str), source, Catchment(**facts))
    return replace(network, unread=tuple((str(name), str(why)) for name, why in document["unread"]))


def _packed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content)).decode()


def _unpacked(packed: str) -> bytes:
    unpacker = zlib.decompressobj()
    content = unpacker.decompress(base64.b64decode(packed, validate=True), MAX_BYTES + 1)
    if not unpacker.eof:
        raise ValueError("the station file inside it is cut short or too large.")
    return content


def _checksum(values: pd.Series) -> int:
    return zlib.crc32(values.dropna().to_numpy("<f8").tobytes())


def _typed(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise ValueError(f"{str(value)[:40]!r} stands where a {kind.__name__} belongs.")
    return value


def _all(values: Any, kind: type) -> tuple[Any, ...]:
    return tuple(_typed(value, kind) for value in _typed(values, list))


def _source(document: dict[str, Any]) -> Source:
    content = _unpacked(document["file"])
    options = _typed(document["options"], dict)
    Options(**options)
    record = _record(document["record"])
    if _checksum(record.values) != document["checksum"]:
        raise ValueError("its values have changed since it was saved.")
    return Source(
        _typed(document["name"], str),
        content,
        options,
        record,
        document["example"] if document["example"] in EXAMPLES else None,
        _typed(document["credit"], str),
        _typed(document["label"], str),
    )


def _record(document: dict[str, Any]) -> Record:
    step, tail, numbers = document["step"], document["tail"], _typed(document["values"], list)
    check_choice("time step", step, get_args(Step))
    check_choice("tail", tail or "low", TAILS)
    if not 0 < len(numbers) <= MAX_ROWS or not {type(value) for value in numbers} <= {float, int, type(None)}:
        raise ValueError("its values are not a list of numbers.")
    if "dates" in document or step not in ("annual", "undated"):
        index = pd.DatetimeIndex(np.array(_all(document["dates"], str), dtype="datetime64[s]"), name="date")
    else:
        index = pd.Index(_all(document["index"], int), dtype="int64")
    values = pd.Series(np.array(numbers, float), index=index, name=document["column"])
    if np.isinf(values).any() or values.isna().all() or not index.is_monotonic_increasing:
        raise ValueError("its values are not finite numbers in time order.")
    reading = None if document["reading"] is None else _reading(document["reading"])
    unit, name = _typed(document["unit"], str), _typed(document["name"], str)
    doubts = tuple(map(_doubt, _all(document.get("doubts", []), dict)))
    record = Record(values, step, unit, name, _all(document["notes"], str), reading, tail, doubts)
    if (start := document.get("year_start")) is not None:
        record = replace(record, year_start=check_count("the month in which its years begin", start, 1, 12))
    if (places := document.get("censored")) is not None:
        record = replace(record, censored=pd.Series(np.isin(np.arange(len(index)), _all(places, int)), index))
    if (rows := document.get("peak_codes")) is not None:
        years, codes, since = zip(*_all(rows, list), strict=True)
        columns = {"codes": _all(list(codes), str), "highest_since": np.array(since, float)}
        record = replace(record, peak_codes=pd.DataFrame(columns, pd.Index(_all(list(years), int))))
    return record


def _doubt(document: dict[str, Any]) -> Doubt:
    Options(**{document["option"]: None})
    if not (choices := _all(document["choices"], str)):
        raise ValueError("a doubt has no choices.")
    return Doubt(document["option"], choices, _typed(document["text"], str))


def _reading(document: dict[str, Any]) -> Reading:
    choices = {}
    for option, entry in document["choices"].items():
        Options(**{option: None})
        value = _all(entry["value"], str) if entry["multiple"] else entry["value"]
        alternatives = tuple(
            item if type(item) is int else _typed(item, str) for item in entry["alternatives"]
        )
        if not set(value if entry["multiple"] else [value]) <= set(alternatives):
            raise ValueError(f"the reader's choice of {option} is not among its alternatives.")
        label = _typed(entry["label"], str)
        choices[option] = Choice(
            option, label, value, alternatives, bool(entry["given"]), bool(entry["multiple"])
        )
    codes = {code: _typed(times, int) for code, times in document["missing_codes"].items()}
    return Reading(_all(document["lines"], str), choices, codes, _all(document["skipped_rows"], int))
