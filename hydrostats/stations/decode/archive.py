"""Zip archives, opened in memory. Every limit counts unpacked bytes."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from ...errors import HydrostatsError
from . import files

MAX_MEMBERS = 10_000
WORKBOOK_PARTS = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")
# What comes along with the data: pictures, documents, maps, and the folders that a Mac adds.
_NOT_DATA = (".pdf", ".png", ".jpg", ".jpeg", ".doc", ".docx", ".htm", ".html", ".shp", ".shx", ".prj", "/")


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except HydrostatsError:
        raise
    except Exception as error:
        # Damage surfaces as any of a dozen errors from zipfile and its decompressors.
        raise HydrostatsError(
            "The zip archive or workbook is damaged or locked with a password. Download or save it again."
        ) from error


def opened(content: bytes) -> zipfile.ZipFile:
    if content.count(b"PK\x01\x02") > MAX_MEMBERS:
        raise files.too_large(f"{MAX_MEMBERS:,} files in an archive")
    with _unpacking():
        return zipfile.ZipFile(io.BytesIO(content))


def is_archive(content: bytes) -> bool:
    """Whether this is a zip file other than a workbook."""
    return is_zip(content) and not set(WORKBOOK_PARTS) & set(opened(content).namelist())


def start_of(archive: zipfile.ZipFile, name: str, size: int) -> bytes:
    """Up to `size` bytes of a member, which never yields more than it declares."""
    # zipfile unpacks bzip2 and LZMA without bound, whatever is asked of it.
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise HydrostatsError(f"{name!r} is packed by an unusual method. Unpack it, or zip it again.")
    with _unpacking(), archive.open(name) as member:
        return member.read(size)


def _unpacked(archive: zipfile.ZipFile, name: str) -> bytes:
    size = archive.getinfo(name).file_size
    if size > files.MAX_BYTES:
        raise files.too_large(f"{files.MAX_BYTES / 1e6:g} MB, unpacked")
    return start_of(archive, name, size + 1)


def members(content: bytes, nested: bool = True) -> dict[str, Callable[[], bytes]]:
    """A function that unpacks each file that may hold data. One in an inner zip is named "inner.zip/file"."""
    archive = opened(content)
    found: dict[str, Callable[[], bytes]] = {}
    inner_bytes = 0
    for name in archive.namelist():
        if name.lower().endswith(_NOT_DATA) or name.rpartition("/")[2].startswith("."):
            continue
        if nested and name.lower().endswith(".zip"):
            inner_bytes += archive.getinfo(name).file_size
            if inner_bytes > files.MAX_BYTES or len(found) > MAX_MEMBERS:
                raise files.too_large(
                    f"{files.MAX_BYTES / 1e6:g} MB and {MAX_MEMBERS:,} files in inner archives"
                )
            found |= {
                f"{name}/{inner}": read for inner, read in members(_unpacked(archive, name), False).items()
            }
        else:
            found[name] = partial(_unpacked, archive, name)
    return found
