"""The bundled data, with credits. `catalogue.toml` lists it."""

import tomllib
from collections.abc import Mapping
from importlib.resources import files
from types import MappingProxyType

CATALOGUE = tomllib.loads((files(__name__) / "catalogue.toml").read_text(encoding="utf-8"))
PAPERS = CATALOGUE.pop("papers")

EXAMPLES: Mapping[str, str] = MappingProxyType({name: entry["title"] for name, entry in CATALOGUE.items()})


def bundled_file(stem: str) -> tuple[str, bytes]:
    path = next(path for end in (".csv", ".csv.gz") if (path := files(__name__) / f"{stem}{end}").is_file())
    return path.name, path.read_bytes()
