"""An Excel workbook of the results, with two fits that can be followed cell by cell."""

import io

import pandas as pd
from openpyxl import Workbook

from ..analysis import Study
from ..analysis.checks import findings_of
from ..errors import HydrostatsError
from ..fitting import fit
from ..floods import FloodModel
from ..stations.options import without_keywords
from . import bulletin, contents, gauges, tables, wording
from .cells import put, put_table
from .formulas import gev_minima_sheet, logpearson3_sheet


def excel_workbook(analysis: Study) -> bytes:
    book, sample, design = Workbook(), analysis.sample, analysis.design
    book.remove(book.active)
    value, limits = wording.headline(analysis)
    rows = [("Result", f"{value} ({limits})" if limits else value), ("Meaning", wording.meaning(analysis))]
    rows += [("Independent years", text) for text in [wording.independence(analysis)] if text]
    rows += [(contents.HEADINGS[f.weight], contents.stated(analysis, f)) for f in findings_of(analysis)]
    rows += contents.facts(analysis).itertuples(index=False, name=None)
    rows += [("Method", text) for text in contents.method(analysis)]
    rows += [("Note on the data", without_keywords(text)) for text in contents.data_notes(analysis)]
    sheets = {
        "Summary": pd.DataFrame(rows, columns=["Item", "Value"]),
        "Design values": tables.design_table(design.table, sample.unit),
        "Parameters": tables.parameter_table(analysis.model),
        "Sample": tables.sample_table(sample),
        "Years left out": tables.excluded_table(sample),
        "Checks": tables.checks_table(analysis),
    }
    if isinstance(analysis.model, FloodModel):
        sheets |= bulletin.sheets(analysis.model, analysis.settings.positions)
    sheets |= gauges.sheets(analysis)
    for title, table in sheets.items():
        put_table(book.create_sheet(title), table)
    for title, family, write in (
        ("Log-Pearson III", "logpearson3", logpearson3_sheet),
        ("GEV for minima", "gev_min", gev_minima_sheet),
    ):
        sheet = book.create_sheet(title)
        try:
            model = fit(sample, family, "mom")
            model.goodness()  # raises the reason where a river is too dry to fit
            write(sheet, model, design.table.index.tolist())
        except HydrostatsError as error:
            put(sheet, "A1", str(error))
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
