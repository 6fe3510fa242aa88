"""`read_station`: a file of any layout to a Record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..errors import HydrostatsError
from .assemble import read_grid
from .cell_kinds import TEXT, kind_of
from .decode.files import Source, load, text_lines
from .decode.workbook import Sheets, is_workbook, open_sheets
from .layout.grid import from_lines, from_rows
from .options import AmbiguousFileError, Log, Options, listed, texts
from .record import Record
from .vocabulary import fold


def read_station(
    source: Source,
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
    options = Options(
        column=column,
        unit=unit,
        date_order=date_order,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
        sheet=sheet,
        missing=texts("missing", missing),
        select=texts("select", select),
        time_column=texts("time_column", time_column),
        header=header,
        duplicates=duplicates,
        step=step,
        year_label=year_label,
    )
    content, file_name = load(source)
    if isinstance(content, bytes) and is_workbook(content):
        record = _read_workbook(open_sheets(content), options)
    else:
        log = Log(options)
        lines = text_lines(content, log)
        record = read_grid(from_lines(lines, log), lines, log)
    return replace(record, name=record.name or name or file_name)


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
    if not records:
        name, failure = next((pair for pair in errors if "empty" not in str(pair[1])), errors[0])
        if len(names) == 1:
            raise failure
        raise HydrostatsError(f"No sheet could be read. In {name!r}: {failure}") from failure
    record = max(records, key=lambda record: record.values.count())
    passed = [
        f"The sheet {name!r} was passed over. {error}" for name, error in errors if "empty" not in str(error)
    ]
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
    if (
        rows
        and max(map(len, rows)) == 1
        and sum(kind_of(line) == TEXT for line in lines[-50:]) > len(lines[-50:]) / 2
    ):
        return read_grid(from_lines(lines, log), lines, log)
    return read_grid(from_rows(rows), lines, log)
