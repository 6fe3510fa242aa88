"""`hydrostats batch` on 5,000 synthetic daily stations, beside 500 of them. Needs Linux."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import hydrostats as hs

from .common import Result, within

RIVERS = 100  # distinct records; the other files are links to them, each read and analysed in full
# A process inherits the peak memory of the one that starts it, so a small one stands in between.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _batch(folder: Path, rivers: list[Path], count: int) -> tuple[float, int]:
    """Seconds, and the peak memory of the largest process."""
    stations, out = folder / str(count), folder / f"{count}.out"
    stations.mkdir()
    for i in range(count):
        (stations / f"{i}.csv").hardlink_to(rivers[i % len(rivers)])
    start = time.perf_counter()
    command = [sys.executable, "-m", "hydrostats", "batch", str(stations), "--out", str(out)]
    peak = int(subprocess.check_output([sys.executable, "-c", _MEASURE, *command]))
    return time.perf_counter() - start, peak


def run(few: int = 500, many: int = 5000) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        rivers = [Path(folder, f"{i}.csv") for i in range(min(RIVERS, few))]
        for i, file in enumerate(rivers):
            hs.synthetic_record(i, 30 + i % 10 * 3).values.rename("flow_m3s").rename_axis("date").to_csv(file)
        (short, small), (long, large) = (_batch(Path(folder), rivers, count) for count in (few, many))
    peer = f"{few:,} of them"
    yield within(f"{many:,} daily stations of 30 to 57 years in a batch", peer, long, short, 1.1 * many / few)
    yield Result(
        "Peak memory of that batch",
        peer,
        f"{large / small:.2f}× ({large / 1024:.0f} MB, {small / 1024:.0f} MB)",
        "flat: within 1.2×",
        large <= 1.2 * small,
    )
