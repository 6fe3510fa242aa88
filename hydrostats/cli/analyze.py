"""`hydrostats analyze`: one file."""

import argparse
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..analysis import Analysis, tables, wording
from ..analysis.opening import open_file
from ..export import contents, project
from .flags import check_output


def _open(path: Path, reader: dict[str, Any], settings: dict[str, Any]) -> Analysis:
    if path.suffix.lower() != ".json":
        return open_file(path, reader, settings)
    saved = project.load(path.read_bytes())
    source = saved.source.reread(saved.source.options | reader) if reader else saved.source
    return replace(saved, source=source).changed(**settings)


def run(given: argparse.Namespace, reader: dict[str, Any], settings: dict[str, Any]) -> int:
    for path in filter(None, (given.report, given.workbook)):
        check_output(path, [given.file])
    analysis = _open(given.file, reader, settings)
    table, (value, limits) = analysis.design.table, wording.headline(analysis)
    print(f"{analysis.record.name}: {wording.series_line(analysis)}\n")
    print(f"{value} ({limits})" if limits else value)
    print(wording.basis(analysis), end="\n\n")
    print(
        pd.DataFrame(tables.as_text(tables.design_table(table, analysis.sample.unit))).to_string(index=False),
        end="\n\n",
    )
    notes = [f"Caution: {text}" for text in analysis.cautions]
    notes += [f"Left out {year}: {why}" for year, why in analysis.sample.excluded.items()]
    for note in notes + [f"Note: {text}" for text in contents.data_notes(analysis)]:
        print(textwrap.fill(note, 110, subsequent_indent="  "))
    # Imported only when asked for, since plotly and openpyxl take longer to load than the analysis takes.
    if given.report:
        from ..export.report import html_report

        given.report.write_bytes(html_report(analysis))
    if given.workbook:
        from ..export.workbook import excel_workbook

        given.workbook.write_bytes(excel_workbook(analysis))
    return 0
