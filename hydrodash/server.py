"""Where the site's files are, and what happens once when the server starts."""

import gc
import importlib
import pkgutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
SHELL = HERE / "shell.py"
# A wheel carries its own copy of app.py, pages/ and .streamlit/.
SITE = HERE / "_site" if (HERE / "_site").is_dir() else HERE.parent


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    """Pay for the imports and the first analysis before the first visitor comes."""
    from hydrostats import example
    from hydrostats.analysis import Pairing

    for module in pkgutil.iter_modules([str(HERE / "views")]):
        importlib.import_module(f"hydrodash.views.{module.name}")
    analysis = example().analysis()
    _ = analysis.design, analysis.comparison(), Pairing(analysis).isolines
    gc.collect()
    gc.freeze()
    yield
