"""`hydrostats batch` on 1,000 synthetic daily stations, beside 100 of them. Needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import hydrostats as hs

from .common import Result, within


def _batch(files: list[Path], out: Path) -> tuple[float, int]:
    """Seconds, and the peak memory of the largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "hydrostats", "batch", *map(str, files), "--out", str(out)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{i}.csv") for i in range(1000)]
        for i, file in enumerate(files):
            hs.synthetic_record(i, 30 + i % 10 * 5).values.rename("flow_m3s").rename_axis("date").to_csv(file)
        few, many = (_batch(files[:count], Path(folder, "table.out")) for count in (100, 1000))
    yield within("1,000 daily stations of 30 to 75 years in a batch", "100 of them", many[0], few[0], 11)
    ratio = many[1] / few[1]
    yield Result(
        "Peak memory of that batch", "100 of them", f"{ratio:.2f}×", "flat: within 1.2×", ratio <= 1.2
    )
