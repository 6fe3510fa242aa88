"""`hydrostats analyze` and `hydrostats batch`."""

import argparse
import glob
import io
import os
import sys
import textwrap
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ._version import __version__
from .analysis import Analysis, analyze_stations, tables, wording
from .analysis.batch import open_file
from .distributions import FAMILIES
from .errors import HydrostatsError, check_count
from .export import contents, project
from .export.files import csv_bytes
from .fitting import METHODS
from .fitting.limits.intervals import INTERVALS
from .series import TAILS, WINDOWS
from .stations import FLOW_UNITS

_SETTINGS: dict[str, dict[str, Any]] = {
    "tail": {"choices": TAILS, "help": "low flows or floods (default: low, unless the file holds peaks)"},
    "days": {"type": int, "help": "length of the window (default: 7 for low flows, 1 for floods)"},
    "year_start": {"type": int, "metavar": "MONTH", "help": "first month of the year (default: 4 or 10)"},
    "season": {"type": int, "nargs": 2, "metavar": ("FIRST", "LAST"), "help": "use these months only"},
    "window": {"choices": WINDOWS, "help": "which year a window belongs to (default: within)"},
    "max_missing_days": {"type": int, "metavar": "N", "help": "missing days allowed in a year (default: 0)"},
    "family": {
        "choices": FAMILIES,
        "metavar": "NAME",
        "help": f"default: logpearson3; any of {', '.join(FAMILIES)}",
    },
    "method": {"choices": METHODS, "help": "estimator (default: mom)"},
    "return_period": {"type": float, "metavar": "YEARS", "help": "default: 10 for low flows, 100 for floods"},
    "level": {"type": float, "help": "confidence level (default: 0.9)"},
    "interval": {"choices": INTERVALS, "help": "kind of limits (default: calibrated)"},
    "seed": {"type": int, "help": "seed of the simulation (default: 0)"},
    "unit": {"choices": FLOW_UNITS, "help": "convert the flows to this unit"},
}
_READER = (
    "column",
    "sheet",
    "select",
    "date_order",
    "decimal",
    "delimiter",
    "encoding",
    "time_column",
    "duplicates",
    "step",
    "year_label",
)


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    for name, options in _SETTINGS.items():
        shared.add_argument("--" + name.replace("_", "-"), **options)
    reading = shared.add_argument_group("reading the file", "Each overrides a guess of the reader.")
    for name in _READER:
        reading.add_argument("--" + name.replace("_", "-"))
    reading.add_argument("--header", type=int, metavar="LINE")
    reading.add_argument("--missing", action="append", metavar="CODE")
    reading.add_argument("--file-unit", metavar="UNIT", help="the unit that the file is in")

    parser = argparse.ArgumentParser(
        prog="hydrostats", description="Design low flows and floods from gauge files."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True)
    analyze = commands.add_parser("analyze", parents=[shared], help="print the design table of one file")
    analyze.add_argument("file", type=Path, help="a station file or a saved analysis")
    analyze.add_argument("--report", type=Path, metavar="FILE.html", help="write the report")
    analyze.add_argument("--workbook", type=Path, metavar="FILE.xlsx", help="write the workbook")
    analyze.set_defaults(run=_analyze)
    batch = commands.add_parser("batch", parents=[shared], help="write a table with a row for each station")
    batch.add_argument("files", nargs="+", help="files, folders or patterns")
    batch.add_argument("--out", type=Path, required=True, metavar="TABLE.csv")
    batch.add_argument("--jobs", type=int, metavar="N", help="processes (default: one for each core)")
    batch.set_defaults(run=_batch)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, 1 if a file or a fit failed, or 2 for a wrong command."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console has no ³ or −
    given = _parser().parse_args(argv)
    chosen = {name: value for name, value in vars(given).items() if value is not None}
    settings = {name: chosen[name] for name in _SETTINGS if name in chosen}
    reader = {name: chosen[name] for name in (*_READER, "header", "missing") if name in chosen}
    if given.file_unit:
        reader["unit"] = given.file_unit
    try:
        return given.run(given, reader, settings)
    except (HydrostatsError, OSError) as error:
        print(f"hydrostats: {error}", file=sys.stderr)
        return 1


def _check_output(path: Path, inputs: Sequence[Path]) -> None:
    if not path.parent.is_dir() or path.is_dir():
        raise HydrostatsError(f"Cannot write {path}: it must be a file in a folder that exists.")
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise HydrostatsError(f"{path} is also an input file. Choose another name for the output.")


def _open(path: Path, reader: dict[str, Any], settings: dict[str, Any]) -> Analysis:
    if path.suffix.lower() != ".json":
        return open_file(path, reader, settings)
    saved = project.load(path.read_bytes())
    source = saved.source.reread(saved.source.options | reader) if reader else saved.source
    return replace(saved, source=source).changed(**settings)


def _analyze(given: argparse.Namespace, reader: dict[str, Any], settings: dict[str, Any]) -> int:
    for path in filter(None, (given.report, given.workbook)):
        _check_output(path, [given.file])
    analysis = _open(given.file, reader, settings)
    table, (value, limits) = analysis.design.table, wording.headline(analysis)
    print(f"{analysis.record.name}: {wording.series_line(analysis)}\n")
    print(f"{value} ({limits})" if limits else value)
    print(wording.basis(analysis), end="\n\n")
    print(
        pd.DataFrame(tables.as_text(tables.design_table(table, analysis.sample.unit))).to_string(index=False),
        end="\n\n",
    )
    notes = [f"Caution: {text}" for text in analysis.cautions_with(table.attrs["warnings"])]
    notes += [f"Left out {year}: {why}" for year, why in analysis.sample.excluded.items()]
    for note in notes + [f"Note: {text}" for text in contents.data_notes(analysis)]:
        print(textwrap.fill(note, 110, subsequent_indent="  "))
    # Imported only when asked for, since plotly and openpyxl take longer to load than the analysis takes.
    if given.report:
        from .export.report import html_report

        given.report.write_bytes(html_report(analysis))
    if given.workbook:
        from .export.workbook import excel_workbook

        given.workbook.write_bytes(excel_workbook(analysis))
    return 0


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


def _batch(given: argparse.Namespace, reader: dict[str, Any], settings: dict[str, Any]) -> int:
    files = _files(given.files)
    if given.out.is_file() and given.out.read_bytes().startswith(b"\xef\xbb\xbffile,station,statistic,"):
        files = [file for file in files if Path(file).resolve() != given.out.resolve()]  # an earlier table
    _check_output(given.out, [Path(file) for file in files])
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
