"""`read_station`: a file of any layout to a Record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import HydrostatsError
from .assemble import assemble
from .cell_kinds import TEXT, kind_of
from .decode.files import StationFile, load, text_lines
from .decode.workbook import Sheets, is_workbook, open_sheets
from .document import Document
from .formats import interpret
from .layout import find_table
from .layout.grid import EmptySheetError
from .options import LABELS, LISTS, AmbiguousFileError, Log, Options, listed, texts
from .record import Record
from .time import find_time
from .values import find_values
from .vocabulary import fold


def read_station(
    source: StationFile,
    *,
    name: str | None = None,
    column: str | int | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    select: str | int | Sequence[str | int] | Mapping[str, str | int] | None = None,
    time_column: str | int | Sequence[str | int] | None = None,
    header: int | None = None,
    duplicates: str | None = None,
    step: str | None = None,
    year_label: str | None = None,
) -> Record:
    """Read one station's values from a path, bytes or an open file: delimited text, xlsx or xls.

    Each keyword overrides a guess. Columns, sheets and lines are counted from 1.

    name: the file's name, which names the record if the file names no station.
    column: the column of values, by name or number.
    unit: the unit that the file is in. `Record.to_unit` converts.
    date_order: "dmy", "mdy" or "ymd".
    decimal: "." or ",".
    delimiter: ",", ";", "|", "tab", "space" or "none".
    encoding: any that Python knows.
    sheet: a workbook's sheet, by name or number.
    missing: codes that mean no value. They replace the doubtful guesses, such as −1, but not −999.
    select: one of several stacked stations or parameters: "01440000", "PARAM=2" or {"PARAM": 2}.
    time_column: the column of dates, a list of year, month and day columns, or "none".
    header: the line of column names, or 0 if there is none. Lines above it are not data.
    duplicates: for a repeated date, "first", "last", "mean", "max" or "min"; "keep" drops the dates instead.
    step: "daily", "monthly", "annual" or "undated".
    year_label: where years do not begin in January, "end", "start" or "calendar".

    Raises `AmbiguousFileError` where the file reads in more than one way, and `HydrostatsError` where it
    cannot be read.
    """
    given: dict[str, Any] = {option: value for option, value in locals().items() if option in LABELS}
    given |= {option: texts(option, given[option]) for option in LISTS}
    options = Options(**given)
    content, file_name = load(source)
    if isinstance(content, bytes) and is_workbook(content):
        record = _read_workbook(open_sheets(content), options)
    else:
        log = Log(options)
        record = _read_document(Document(text_lines(content, log)), log)
    return replace(record, name=record.name or name or file_name)


def _read_document(document: Document, log: Log) -> Record:
    """One pass: each stage takes the value that the one before it made."""
    table = find_table(interpret(document, log), log)
    return assemble(find_values(find_time(table, log), log), document.lines, log)


def _read_workbook(sheets: Sheets, options: Options) -> Record:
    """The sheet asked for; else the first with a dated record; else the one with the most values."""
    names = list(sheets)
    if options.sheet is not None:
        return _read_sheet(sheets, _sheet_named(names, options.sheet), options)
    records, errors = [], []
    for name in names:
        try:
            record = _read_sheet(sheets, name, options)
        except HydrostatsError as error:
            errors.append((name, error))
            continue
        if record.step != "undated" and record.values.count() >= 5:
            records = [record]
            break
        records.append(record)
    questions = [error for _, error in errors if isinstance(error, AmbiguousFileError)]
    # A question about an earlier sheet must not be hidden behind a lesser table.
    if questions and not (records and records[-1].step != "undated" and questions[0].option == "column"):
        raise questions[0]
    failures = [(name, error) for name, error in errors if not isinstance(error, EmptySheetError)]
    if not records:
        name, failure = (failures or errors)[0]
        if len(names) == 1:
            raise failure
        raise HydrostatsError(f"No sheet could be read. In {name!r}: {failure}") from failure
    record = max(records, key=lambda record: record.values.count())
    passed = [f"The sheet {name!r} was passed over. {error}" for name, error in failures]
    return replace(record, notes=(*record.notes, *passed))


def _sheet_named(names: list[str], wanted: str | int) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if fold(name) == fold(str(wanted)):
            return name
    if isinstance(wanted, int) and 1 <= wanted <= len(names):
        return names[wanted - 1]
    raise HydrostatsError(f"There is no sheet {wanted!r}. Set sheet= to one of: {listed(names)}.")


def _read_sheet(sheets: Sheets, name: str, options: Options) -> Record:
    log = Log(options)
    log.chose("sheet", name, list(sheets))
    if len(sheets) > 1 and options.sheet is None:
        log.note(f"The sheet {name!r} was read, of {len(sheets)} in the workbook.")
    rows = sheets[name]()
    lines = ["\t".join(row) for row in rows]
    # Delimited text that was opened in the wrong locale lands whole in the first column.
    one_column = max(map(len, rows), default=0) == 1
    unsplit = one_column and sum(kind_of(line) == TEXT for line in lines[-50:]) > len(lines[-50:]) / 2
    return _read_document(Document(lines, None if unsplit else rows), log)
