"""Every family and estimator on every sample of some files, in search of a wrong answer.

`python -m benchmarks.sweep FILES...` takes the annual minima and maxima of each file. Every outcome must be
a sound fit or a stated reason, and each likelihood fit is set beside a slow search from random starts.
"""

import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress

import numpy as np
from scipy import optimize

import hydrostats as hs
from hydrostats.distributions import FAMILIES
from hydrostats.distributions.family import Family
from hydrostats.fitting.estimators.engine import methods_of

STARTS = 12
PERIODS = [2, 10, 100]


def samples(path: str) -> list[tuple[str, hs.Sample]]:
    record, found = hs.read_station(path), []
    for series in (hs.annual_minima, hs.annual_maxima):
        with suppress(hs.HydrostatsError):
            found.append((f"{path} {series.__name__}", series(record)))
    return found


def faults(model: hs.Model) -> list[str]:
    """What is wrong with a fit that was not refused."""
    table = model.design_table(PERIODS, replicates=39, interval="percentile")
    said = " ".join((*model.warnings, *table.attrs["warnings"]))
    if model.distribution is None:
        return [] if said else ["no fit and no reason"]
    goodness, x, found = model.goodness(), model.data.values, []
    if np.isnan([model.loglik, goodness.ks, goodness.ad, goodness.sef, *table.to_numpy().ravel()]).any():
        found.append("NaN")
    if not np.isfinite([*model.params.values(), *table.value]).all():
        found.append("an infinite parameter or design value")
    if (np.diff(table.value) * (1 if model.tail == "high" else -1) < 0).any():
        found.append("design values out of order")
    if not model.warnings and (table.value.max() > 5 * x.max() or not x.min() <= table.value[2] <= x.max()):
        found.append("an absurd value with no caution")
    return found


def slow_search(family: Family, x: np.ndarray) -> float:
    """The best regular maximum that Nelder and Mead's simplex finds, with nothing from our optimiser."""
    y, rng = family.forward(x), np.random.default_rng(0)
    centre, spread = (np.median(y), y.std()) if family.located else (0.0, np.median(y))
    pinned = family.threshold_is_minimum or not family.located
    box = [
        (
            s.lower if s.singular_below is None else s.singular_below,
            s.upper if s.singular_above is None else s.singular_above,
        )
        for s in family.shapes
    ]

    def theta(t: np.ndarray) -> np.ndarray:
        loc = y.min() if family.threshold_is_minimum else 0.0 if pinned else centre + spread * t[0]
        return np.r_[loc, np.log(spread) + t[1 - pinned], t[2 - pinned :]]

    def cost(t: np.ndarray) -> float:
        value = -family.logpdf(x, theta(t)).sum()
        return value if np.isfinite(value) else 1e300

    best, bounds = -np.inf, [(None, None)] * (2 - pinned) + box
    for _ in range(STARTS if family.shapes else 1):
        draws = [
            np.r_[rng.normal(0, 0.7, 2 - pinned), [rng.uniform(max(a, -5), min(b, 5)) for a, b in box]]
            for _ in range(20)
        ]
        t = min(draws, key=cost)
        for _ in range(2):  # a restart gives a collapsed simplex its volume back
            t = optimize.minimize(
                cost,
                t,
                method="Nelder-Mead",
                bounds=bounds,
                options={"adaptive": len(t) > 2, "maxfev": 1200, "fatol": 1e-4, "xatol": 1e-3},
            ).x
        ends = family.forward(family.quantile(np.array([0.0, 1]), np.array([1.0, 0]), theta(t)))
        gap = min(np.inf if pinned else y.min() - ends[0], ends[1] - y.max()) / spread
        edges = [
            abs(v - e)
            for s, v in zip(family.shapes, t[2 - pinned :], strict=True)
            for e in (s.singular_below, s.singular_above)
            if e
        ]
        if gap > 1e-6 and min(edges, default=1) > 0.02 and t[1 - pinned] > -15:
            best = max(best, -cost(t))
    return best


def sweep(job: tuple[str, hs.Sample, bool]) -> tuple[Counter, list[str]]:
    (name, sample, search), counts, lines = job, Counter(), []
    warnings.simplefilter("error")
    for family in FAMILIES.values():
        for method in methods_of(family):
            where, ours = f"{name} {family.name} {method}", -np.inf
            try:
                model = hs.fit(sample, family.name, method)
                if model.distribution is not None:
                    ours = model.distribution.logpdf(model.fitted.wet).sum()
                found = faults(model)
                counts["with a caution" if model.warnings else "clean"] += 1
            except hs.HydrostatsError as error:
                found, model = [], None if "unbounded" in str(error) else False
                counts["refused with a reason"] += 1
            except Exception as error:
                found, model = [repr(error)], False
            counts["faults"] += len(found)
            lines += [f"{where}: {fault}" for fault in found]
            if search and method == "mle" and (model is None or np.isfinite(ours)):
                with np.errstate(all="ignore"):
                    best = slow_search(family, np.sort(sample.values[sample.values != 0].to_numpy()))
                counts["likelihoods searched"] += 1
                if best > ours + 0.01:
                    counts["more than 0.01 short"] += 1
                    lines.append(f"{where}: {ours:.3f}, but the slow search has {best:.3f}")
    return counts, lines


if __name__ == "__main__":
    jobs, seen, total = [], set(), Counter()
    for name, sample in (pair for path in sys.argv[1:] for pair in samples(path)):
        key = sample.values.to_numpy().tobytes()  # both tails of a plain list have the same likelihood
        jobs.append((name, sample, key not in seen))
        seen.add(key)
    with ProcessPoolExecutor() as pool:
        for counts, lines in pool.map(sweep, jobs):
            total.update(counts)
            print(*lines, sep="\n", end="\n" if lines else "", flush=True)
    print(f"{len(jobs)} samples:", dict(total))
    sys.exit(total["faults"] > 0 or total["more than 0.01 short"] > 0.01 * total["likelihoods searched"])
