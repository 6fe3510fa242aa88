"""`hydrostats batch`: a row for each of many files."""

import argparse
import glob
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from ..analysis import analyze_stations
from ..errors import check_count
from ..export.files import csv_bytes
from .flags import check_output


def _files(patterns: Sequence[str]) -> list[str]:
    """Windows shells leave patterns to the program. A name that matches nothing stays, to get its row."""
    files = []
    for pattern in patterns:
        if os.path.isdir(pattern):
            found = glob.glob(os.path.join(glob.escape(pattern), "*"))
        else:
            found = [] if os.path.exists(pattern) else glob.glob(pattern)
        files += sorted(filter(os.path.isfile, found)) or [pattern]
    return files


def run(given: argparse.Namespace, reader: dict[str, Any], settings: dict[str, Any]) -> int:
    files = _files(given.files)
    if given.out.is_file() and given.out.read_bytes().startswith(b"\xef\xbb\xbffile,station,statistic,"):
        files = [file for file in files if Path(file).resolve() != given.out.resolve()]  # an earlier table
    check_output(given.out, [Path(file) for file in files])
    jobs = min(os.cpu_count() or 1, 61) if given.jobs is None else check_count("--jobs", given.jobs, 1, 61)
    live, shown = sys.stderr.isatty(), -1

    def progress(share: float) -> None:
        nonlocal shown
        filled = int(30 * share)
        if live or filled // 6 > shown:
            shown = filled // 6
            bar = f"[{'#' * filled:-<30}] {round(share * len(files))}/{len(files)}"
            print(bar, end="\r" if live and share < 1 else "\n", file=sys.stderr, flush=True)

    with (
        ProcessPoolExecutor(min(jobs, len(files))) if min(jobs, len(files)) > 1 else nullcontext() as executor
    ):
        table = analyze_stations(files, executor=executor, progress=progress, reader=reader, **settings)
    given.out.write_bytes(csv_bytes(table))
    failed = table[table.reason != ""]
    for row in failed.itertuples():
        print(f"{row.file}: {row.reason}", file=sys.stderr)
    print(f"Wrote {given.out}: {len(table) - len(failed)} of {len(table)} stations have a result.")
    return 1 if len(failed) else 0
