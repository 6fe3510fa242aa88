"""Imports point one way, the wheel is whole, and the public names are documented."""

import ast
import re
import subprocess
import sys

import hydrostats as hs
from tests.shared import ROOT

LAYERS = [
    "_version", "errors", "text", "findings", "cards", "stations", "series", "distributions", "fitting",
    "copulas", "joint", "lowflow", "floods", "regional", "examples", "analysis", "plots", "report",
    "classroom", "api", "cli", "__main__", "__init__",
]  # fmt: skip


def imports(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            yield [*base, *(node.module or node.names[0].name).split(".")]


def test_the_core_imports_only_from_earlier_layers():
    for path in (ROOT / "hydrostats").rglob("*.py"):
        layer = path.relative_to(ROOT / "hydrostats").parts[0].removesuffix(".py")
        for name in imports(path):
            assert name[0] not in ("streamlit", "hydrodash"), path
            if name[0] == "hydrostats":
                assert LAYERS.index(name[1]) <= LAYERS.index(layer), (path, name)


def test_importing_the_core_is_light():
    code = (
        "import sys, hydrostats; print(*{'streamlit', 'plotly', 'openpyxl', 'scipy.stats'} & "
        "set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == ""


def test_no_dashboard_module_hides_a_standard_one():
    assert not {path.stem for path in (ROOT / "hydrodash").iterdir()} & set(sys.stdlib_module_names)


def test_the_public_names_are_the_documented_ones():
    documented = set(re.findall(r"`hs\.(\w+)", (ROOT / "docs/api.md").read_text(encoding="utf-8")))
    assert documented == set(hs.__all__)
