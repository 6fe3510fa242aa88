"""`hydrostats analyze`: one file."""

import argparse
import textwrap
from typing import Any

import pandas as pd

from ..api.analysis import analyze
from ..floods import FloodModel
from ..report import bulletin, contents, tables, wording
from ..text import year_ranges
from .flags import as_flags, check_output
from .lowflows import print_low_flows

_FEW_REASONS = 3


def _say(text: str) -> None:
    print(textwrap.fill(text, 110, subsequent_indent="  "))


def run(given: argparse.Namespace, reader: dict[str, Any], settings: dict[str, Any]) -> int:
    for path in filter(None, (given.report, given.workbook)):
        check_output(path, [given.file, *(given.gauges or ())])
    analysis = analyze(given.file, reader=reader, gauges=given.gauges, **settings)
    table, (value, limits) = analysis.design.table, wording.headline(analysis)
    print(f"{analysis.record.name}: {wording.series_line(analysis)}\n")
    print(f"{value} ({limits})" if limits else value)
    _say(f"{wording.basis(analysis)} {wording.independence(analysis)}")
    print()
    print(
        pd.DataFrame(tables.as_text(tables.design_table(table, analysis.sample.unit))).to_string(index=False),
        end="\n\n",
    )
    if isinstance(analysis.model, FloodModel):
        summary = bulletin.summary_table(analysis.model)
        print(*map(": ".join, summary.itertuples(index=False)), sep="\n", end="\n\n")
    for finding in analysis.findings:
        _say(f"{contents.HEADINGS[finding.weight]}: {finding.text}")
        for remedy in finding.remedies:
            print(f"  {remedy.label} ({wording.outcome(analysis, remedy)}): {as_flags(remedy.settings)}")
    left_out = tables.left_out(analysis.sample)
    if len(left_out) > _FEW_REASONS:
        _say(f"Left out: {year_ranges(analysis.sample.excluded)}. The report gives the reason for each.")
    else:
        for years, why in left_out.items():
            _say(f"Left out {years}: {why}")
    for note in contents.data_notes(analysis):
        _say(f"Note: {note}")
    if given.low_flows:
        print_low_flows(analysis, _say)
    # Imported only when asked for, since plotly and openpyxl take longer to load than the analysis takes.
    if given.report:
        from ..report.html import html_report

        given.report.write_bytes(html_report(analysis, low_flows=given.low_flows))
    if given.workbook:
        from ..report.excel import excel_workbook

        given.workbook.write_bytes(excel_workbook(analysis))
    return 0
