"""Work that no visitor should wait for, done in the server's idle moments."""

import importlib
import pkgutil
from collections.abc import Iterator
from dataclasses import replace

from hydrostats import distribution, example, fit
from hydrostats.analysis import Pairing
from hydrostats.fitting.limits.calibrated import simulated_length
from hydrostats.fitting.periods import positions

from .links import WORKED_EXAMPLES
from .server import HERE
from .work import wait_until_idle


def warm_up() -> None:
    wait_until_idle()
    for _ in _steps():
        wait_until_idle()


def _steps() -> Iterator[object]:
    """Each is short, since a visitor who comes in the middle of one shares the processor with it."""
    for module in pkgutil.iter_modules([str(HERE / "views")]):
        yield importlib.import_module(f"hydrodash.views.{module.name}")
    analysis = replace(example().analysis(), model_follows=False)
    yield analysis.design
    yield analysis.findings, analysis.independent_limits
    yield analysis.comparison()
    yield Pairing(analysis).isolines
    WORKED_EXAMPLES[str(analysis.source.example)] = analysis
    # The cache behind the default limits, for usual record lengths and skews.
    for n in sorted({simulated_length(n) for n in range(30, 130)}):
        for skew in (-1.2, 0, 0.8):
            x = distribution("logpearson3", loc=0, scale=0.2, skew=skew).ppf(positions(n, "hazen"))
            yield fit(x, "logpearson3", "mom", tail="low").design_table([10], interval="persistent")
        yield fit(x, "logpearson3", "mom", tail="high").design_table([100], interval="persistent")
