"""From a path, bytes or a file to lines of text, within the size limits."""

import codecs
import gzip
import io
import os
import re
import zlib
from pathlib import Path
from typing import IO

from ...errors import HydrostatsError
from ..options import Log

StationFile = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]

MAX_BYTES = 100_000_000
MAX_ROWS = 5_000_000
MAX_CELLS = 60_000_000

_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1254", "cp874", "cp850", "mac-roman")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_LOOKALIKES = {
    "\ufeff": "", "ï»¿": "", "\u200b": "", "\u200e": "", "\u200f": "", "\x00": "", "\x1a": "", "\x1f": "",
    "\x0c": "", "−": "-", "–": "-", "—": "-", "‑": "-", "\u202f": "\xa0", "\u2009": "\xa0", "’": "'",
    "“": '"', "”": '"', "\u2028": "\n", "．": ".", **{chr(0xFF10 + digit): str(digit) for digit in range(10)},
}  # fmt: skip
_NOT_TEXT = "The file is not text or an Excel workbook. Save it as CSV, plain text or xlsx."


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
        content, name = _from_path(Path(source)), Path(source).name
    elif hasattr(source, "read"):
        content, name = _from_file(source), getattr(source, "name", "")
        name = Path(name).name if isinstance(name, str) else ""
    else:
        raise HydrostatsError(f"Give a path, bytes or an open file, not {type(source).__name__}.")
    if isinstance(content, bytes) and content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise HydrostatsError("The gzip file is damaged. Download it again.") from error
    if len(content) > MAX_BYTES:
        raise too_large(f"{MAX_BYTES / 1e6:g} MB")
    return content, name


def _from_path(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large(f"{MAX_BYTES / 1e6:g} MB")
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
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
        return file.read(MAX_BYTES + 1)
    except UnicodeError as error:
        raise HydrostatsError("The file was opened in the wrong encoding. Open it in binary mode.") from error
    except (OSError, ValueError) as error:
        raise HydrostatsError(f"Cannot read the file: {error}") from error


def without_lookalikes(text: str) -> str:
    """`text` without invisible characters, and with ASCII for typographic dashes, quotes and digits."""
    for odd, usual in _LOOKALIKES.items():
        if odd in text:
            text = text.replace(odd, usual)
    return text


def text_lines(content: bytes | str, log: Log) -> list[str]:
    text = content if isinstance(content, str) else _decode(content, log)
    start = text[:4096].rstrip("\x00")
    if len(_CONTROL.findall(start)) > 0.01 * len(start) or start.startswith("%PDF"):
        raise HydrostatsError(_NOT_TEXT)
    text = without_lookalikes(text)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise HydrostatsError("The file is empty.")
    if re.match(r'\s*(<[?!a-zA-Z]|\[?\s*\{\s*")', text[:200]):
        raise HydrostatsError("The file is a web page, XML or JSON, not a table. Download the data as CSV.")
    text = text.rstrip("\n")
    if text.count("\n") >= MAX_ROWS:
        raise too_large(f"{MAX_ROWS:,} rows")
    if printed_list := re.fullmatch(r"\s*[\[(]([-+\d\s.,eEna]*)[\])]\s*", text):
        text = printed_list[1].replace("\n", " ")
    return text.split("\n")


def _decode(content: bytes, log: Log) -> str:
    given = log.options.encoding
    encoding = _encoding(content) if given is None else given
    try:
        text = content.decode(encoding, "replace" if given is None else "strict")
    except (LookupError, TypeError) as error:
        raise HydrostatsError(f"Unknown encoding {given!r}. Try one of: {', '.join(_ENCODINGS)}.") from error
    except ValueError as error:
        raise HydrostatsError(f"The file is not {given} text. Change encoding=, or leave it out.") from error
    if given is None and encoding.startswith("cp"):
        log.note(f"The text is not UTF-8, and was read as {encoding}. This affects names only.")
    log.chose("encoding", encoding, _ENCODINGS)
    return text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000].rstrip(b"\x00")
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        # These bytes are Turkish letters (ğ, ı, ş); in the Western code page they are Icelandic.
        return "cp1254" if re.search(b"[\xd0\xdd\xde\xf0\xfd\xfe]", content[:20_000]) else "cp1252"
    return "utf-8"
