"""A workbook's sheets as tabbed text. This file runs as a script, in a process of its own.

calamine lays a sheet out as a full rectangle, so two cells far apart ask for gigabytes, and it aborts the
process when it cannot have them. Here that costs a refusal, and not a class's server.

The workbook comes on stdin. Out go a line of JSON that lists the sheets, then each sheet's text and a NUL.
"""

import datetime
import io
import json
import sys
from contextlib import suppress
from typing import Any

MAX_SHEET_CELLS = 10_000_000
DAMAGED = 3  # the exit status; any other failure is for lack of room
_MEMORY = 900_000_000
# After so much text, further sheets wait until they are asked for.
_ENOUGH_BYTES = 5_000_000


def number_text(text: str) -> str:
    """A fourth decimal tells a stored 1.234 from typed text, where the point may group thousands."""
    return text + "0" if text[-4:-3] == "." else text.removesuffix(".0")


def _text(value: object) -> str:
    if isinstance(value, float):
        return number_text(repr(value))
    if isinstance(value, str):
        return " ".join(value.replace("\0", "").split())
    if isinstance(value, datetime.datetime):
        with suppress(OverflowError):
            value += datetime.timedelta(milliseconds=500)
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)


def _write_sheet(sheet: Any, most_bytes: int) -> int:
    top, left = sheet.start or (0, 0)
    if (top + sheet.height) * (left + sheet.width) > MAX_SHEET_CELLS:
        raise MemoryError
    size = 0
    for row in sheet.iter_rows() if sheet.height else ():
        line = "\t" * (left + sheet.width - len(row)) + "\t".join(map(_text, row))
        size += sys.stdout.buffer.write(line.rstrip("\t").encode(errors="replace") + b"\n")
        if size > most_bytes:
            raise MemoryError
    return size


def _main(first: int, most_bytes: int) -> None:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum, load_workbook

    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        book = load_workbook(io.BytesIO(sys.stdin.buffer.read()))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        listing = [(sheet.name, sheet.visible != SheetVisibleEnum.Visible) for sheet in sheets]
        listing.sort(key=lambda sheet: sheet[1])
        print(json.dumps(listing), flush=True)
        size = 0
        for name, _ in listing[first:]:
            size += _write_sheet(book.get_sheet_by_name(name), most_bytes)
            print(end="\0", flush=True)
            if size > _ENOUGH_BYTES:
                break
    except MemoryError:
        raise
    except BaseException:  # a panic in calamine is no Exception
        sys.exit(DAMAGED)


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
