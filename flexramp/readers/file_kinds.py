"""Kinds of file, told by their first bytes."""

import io
import re
import zipfile

from flexramp.readers import limits

_RESAVE = "save it as .xlsx or CSV"
_UNREAD = {
    rb"\xd0\xcf\x11\xe0": f"it is an .xls workbook, or an Office file with a password; {_RESAVE}, with no password",
    rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis": f"it is an OpenDocument file, such as .ods; {_RESAVE}",
    rb".{0,400}urn:schemas-microsoft-com:office:": f"it is a spreadsheet saved as a web page or as XML; {_RESAVE}",
    rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd": "it is an archive, but not zip, gzip or tar; unpack it",
}
_UNREAD_ZIPS = {
    "xl/workbook.bin": f"it is an .xlsb workbook; {_RESAVE}",
    "META-INF/manifest.xml": f"it is an OpenDocument file, such as .ods; {_RESAVE}",
    "Index/Document.iwa": f"it is a Numbers file; {_RESAVE}",
}


def why_unopened(data: bytes) -> str | None:
    """For a kind of file that may hold a table but is not read, what it is and what to do."""
    causes = [cause for start, cause in _UNREAD.items() if re.match(start, data, re.DOTALL)]
    return next(iter(causes or [cause for part, cause in _UNREAD_ZIPS.items() if _lists(data, part)]), None)


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1")


def is_workbook(data: bytes) -> bool:
    return _lists(data, "xl/workbook.xml")


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def is_gzip(data: bytes) -> bool:
    return data.startswith(b"\x1f\x8b")


def is_archive(data: bytes) -> bool:
    if is_zip(data):
        return not is_workbook(data) and not why_unopened(data)
    return is_gzip(data) or (data[257:263] in {b"ustar\0", b"ustar "} and data[99] == 0)


def zip_entries(data: bytes) -> int:
    """At least as many as a zip has, counted without building its directory."""
    return data.count(b"PK\x01\x02")


def _lists(data: bytes, part: str) -> bool:
    if not is_zip(data) or part.encode() not in data or zip_entries(data) > limits.MEMBERS:
        return False
    try:
        return part in zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False
