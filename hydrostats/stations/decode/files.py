"""From a path, bytes, a file or a data frame to its content, within the size limits."""

import gzip
import io
import os
import zlib
from pathlib import Path
from typing import IO, Any, TypeAlias

import pandas as pd

from ...errors import HydrostatsError
from .frames import as_csv

StationFile: TypeAlias = (
    str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str] | pd.DataFrame | pd.Series
)

MAX_BYTES = 100_000_000
MAX_ROWS = 5_000_000
MAX_CELLS = 60_000_000
_PIECE = 1 << 18


def too_large(what: str) -> HydrostatsError:
    return HydrostatsError(
        f"The file is too large: the limit is {what}. Keep one station or a shorter period."
    )


def load(source: StationFile) -> tuple[bytes | str, str]:
    """The content, unpacked if gzipped, and the file's name where it has one."""
    content: bytes | str
    if isinstance(source, bytes | bytearray | memoryview):
        content, name = bytes(source), ""
    elif isinstance(source, str | os.PathLike):
        content, name = read_path(Path(source)), Path(source).name
    elif isinstance(source, pd.DataFrame | pd.Series):
        content, name = as_csv(source), ""
    elif hasattr(source, "read"):
        content, name = _from_file(source), getattr(source, "name", "")
        name = Path(name).name if isinstance(name, str) else ""
    else:
        raise HydrostatsError(
            f"Give a path, bytes, an open file or a pandas table, not {type(source).__name__}."
        )
    return unzipped(content), name


def unzipped(content: bytes | str) -> bytes | str:
    """The content, unpacked if it is gzipped."""
    if isinstance(content, bytes) and content.startswith(b"\x1f\x8b"):
        try:
            content = read_limited(gzip.GzipFile(fileobj=io.BytesIO(content)))
        except (OSError, EOFError, zlib.error) as error:
            raise HydrostatsError("The gzip file is damaged. Download it again.") from error
    if len(content) > MAX_BYTES:
        raise too_large(f"{MAX_BYTES / 1e6:g} MB")
    return content


def read_limited(file: Any) -> Any:
    """Bytes or text up to just past the limit. One large read would reserve the whole limit for any file."""
    pieces = [file.read(_PIECE)]
    size = len(pieces[0])
    while pieces[-1] and size <= MAX_BYTES:
        pieces.append(file.read(_PIECE))
        size += len(pieces[-1])
    return pieces[0][:0].join(pieces)


def read_path(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large(f"{MAX_BYTES / 1e6:g} MB")
        with path.open("rb") as file:
            return read_limited(file)
    except HydrostatsError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a path"
        raise HydrostatsError(
            f"Cannot open {str(path)[:200]!r}: {reason}. Check the path, or pass the text as bytes."
        ) from error


def _from_file(file: IO[bytes] | IO[str]) -> bytes | str:
    try:
        # An upload is read again each time that an option changes.
        if getattr(file, "seekable", bool)():
            file.seek(0)
        return read_limited(file)
    except UnicodeError as error:
        raise HydrostatsError("The file was opened in the wrong encoding. Open it in binary mode.") from error
    except (OSError, ValueError) as error:
        raise HydrostatsError(f"Cannot read the file: {error}") from error
