"""Where the site's files are, and what happens once when the server starts."""

import gc
import importlib
import pkgutil
import threading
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
    gc.set_threshold(20_000)
    threading.Thread(target=_simulate_usual_limits, daemon=True).start()
    yield


def _simulate_usual_limits() -> None:
    """Fill the cache behind the default limits, for usual record lengths and skews.

    It takes a few seconds.
    """
    from hydrostats import distribution, fit
    from hydrostats.fitting.limits.calibrated import simulated_length
    from hydrostats.fitting.periods import positions

    for n in sorted({simulated_length(n) for n in range(30, 130)}):
        for skew in (-1.2, 0, 0.8):
            x = distribution("logpearson3", loc=0, scale=0.2, skew=skew).ppf(positions(n, "hazen"))
            fit(x, "logpearson3", "mom", tail="low").design_table([10])
