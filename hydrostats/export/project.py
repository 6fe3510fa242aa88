"""A saved analysis: one JSON file with the data and the settings. `docs/reports.md` gives the format."""

import hashlib
import json
import zlib
from dataclasses import replace
from typing import Any

from .._version import __version__
from ..analysis import Analysis, Settings
from ..analysis.gauges.network import MOST_BYTES, Network
from ..errors import HydrostatsError
from ..regional.catchments import Catchment
from ..series.inputs import check_number
from .saved_source import items, packed, source_document, source_of, typed, unpacked

FORMAT, VERSION = "hydrostats-analysis", 3


def save(analysis: Analysis) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": __version__,
        "settings": analysis.settings.named(),
        "source": source_document(analysis.source),
        "second": analysis.second and source_document(analysis.second),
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
        named, second = typed(document["settings"], dict), document["second"]
        # Version 1 knew only the USGS rule, and had a checksum of the values alone.
        settings = Settings.from_dict(named | {"convention": "usgs"} if version == 1 else named)
        analysis = Analysis(
            source_of(document["source"]),
            settings,
            None if second is None else source_of(second),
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
            "source": packed(json.dumps(source_document(replace(gauge.source, content=b""))).encode()),
        }
        for gauge in network.gauges
    ]
    return {"files": list(map(packed, files)), "gauges": gauges, "unread": network.unread}


def _network(document: dict[str, Any] | None) -> Network:
    network, files = Network(), []
    if document is None:
        return network
    for file in items(document["files"], str):
        files.append(unpacked(file))
        if sum(map(len, files)) > MOST_BYTES:
            raise ValueError("the station files inside it are too large.")
    for gauge in items(document["gauges"], dict):
        source = replace(
            source_of(json.loads(unpacked(gauge["source"]))), content=dict(enumerate(files))[gauge["file"]]
        )
        facts = {name: None if v is None else check_number(name, v) for name, v in gauge["catchment"].items()}
        network = network.with_source(typed(gauge["name"], str), source, Catchment(**facts))
    return replace(network, unread=tuple((str(name), str(why)) for name, why in document["unread"]))
