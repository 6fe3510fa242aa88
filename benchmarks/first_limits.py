"""The first limits of every family and estimator on the example, beside those of the default model.

`python -m benchmarks.first_limits [family ...]` prints every ratio. `run` times the fits that have a target.
"""

import sys
import time
from collections.abc import Iterator
from multiprocessing import get_context

import hydrostats as hs
from hydrostats.distributions.registry import FAMILIES
from hydrostats.fitting.estimators.engine import METHODS, methods_of

from .common import Result, duration, print_table, within

TARGETS = {
    ("gev_min", "mle"): 5,
    ("weibull3", "mle"): 5,
    ("pearson3", "mle"): 5,
    ("logpearson3", "mps"): 15,
    ("pearson3", "ad"): 15,
}


def _limits(settings: dict[str, str]) -> float | None:
    try:
        analysis = hs.analyze(hs.example().record, **settings)
        _ = analysis.model
        start = time.process_time()
        _ = analysis.limits
    except hs.HydrostatsError:
        return None
    return time.process_time() - start


def first_use(repeats: int = 1, **settings: str) -> float | None:
    """The least CPU time in new processes, whose caches are empty. None where the fit is refused."""
    with get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        times = pool.map(_limits, [settings] * repeats, chunksize=1)
    return min((taken for taken in times if taken is not None), default=None)


def run() -> Iterator[Result]:
    for (family, method), target in TARGETS.items():
        ours, default = first_use(3, family=family, method=method), first_use(3)
        assert ours and default
        yield within(
            f"First limits of `{family}` by `{method}`", "the default model's", ours, default, target
        )


def every_fit(names: list[str]) -> None:
    ratios: dict[str, float] = {}

    def row(name: str) -> Iterator[str]:
        """The default is timed anew for each family, since a shared machine's speed drifts."""
        default = first_use(3)
        assert default
        yield from (f"`{name}`", duration(default))
        for method in METHODS:
            if method not in methods_of(FAMILIES[name]):
                yield ""
            elif taken := first_use(family=name, method=method):
                ratios[f"`{name}` by `{method}`"] = taken / default
                yield f"{taken / default:.1f}×"
            else:
                yield "refused"

    print_table(["Family", "The default", *METHODS], (list(row(name)) for name in names))
    slowest = sorted(ratios.items(), key=lambda item: -item[1])[:5]
    print("The slowest:", ", ".join(f"{fit} ({ratio:.0f}×)" for fit, ratio in slowest))


if __name__ == "__main__":
    every_fit(sys.argv[1:] or list(FAMILIES))
