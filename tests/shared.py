"""Files and programs that do not come with the project. Tests that need them skip where they are absent."""

import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared(relative):
    path = SHARED / relative
    if not SHARED.is_dir():
        pytest.skip(f"needs ../shared/{relative}, which is not distributed with the project")
    assert path.exists(), f"../shared has no {relative}"
    return path


def published(name):
    """A published sample: the bundled copy where there is one."""
    path = ROOT / "hydrostats" / "examples" / f"{name}.csv"
    if not path.exists():
        path = shared(f"published/{name}.csv")
    return pd.read_csv(path).iloc[:, -1].to_numpy(float)


def program(*names):
    """The first of these on the PATH. Without one the test skips, except in CI, where it must run."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {names[0]} on the PATH")
    return found
