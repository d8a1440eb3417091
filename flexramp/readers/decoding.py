"""Bytes as text. A code page is never marked, so one is assumed only where the text bears it out."""

import codecs
import re

from flexramp.readers.documents import Document
from flexramp.vocabulary.errors import InputError

_WESTERN = "cp1252"  # What Excel's plain CSV is in the Americas and western Europe.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
_UNMARKED = {(1, 2, 3): "utf-32-le", (0, 1, 2): "utf-32-be", (1, 3): "utf-16-le", (0, 2): "utf-16-be"}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*\sencoding\s*=\s*[\"']([\w.-]+)")
_LETTER = "À-ÏÑ-ÖØ-Üß-ïñ-öø-üŒœ"
_NOT_ASCII = "[^\x00-\x7f\xa0]"
# What other alphabets, and the DOS and Mac code pages, look like when they are read as Windows-1252.
_GARBLED = re.compile(
    f"[\ufffd¤¥¦¨¬¯\xb8ƒ†‡\u02c6‰\u2039\u203a\u02dc\u201aŠšŽžŸÐðÞþÝýÿ]|{_NOT_ASCII}{{3}}|(?<![A-Za-z]){_NOT_ASCII}{{2}}(?![A-Za-z])"
    f"|[a-z][À-ÖØ-Ü]|[A-Za-z{_LETTER}][^\x00-\x7f{_LETTER}\xa0\u2019][a-z{_LETTER}]|[£¢][A-Za-z{_LETTER}]"
)


def decode(data: bytes) -> str:
    """Good enough to recognise a file by, or to read its numbers: only its ASCII can be trusted."""
    return data.decode(_marked(data) or "utf-8", errors="replace")


def text(document: Document) -> str:
    """The exact text, or an error that names the line where it cannot be known."""
    encoding = _known(document)
    if encoding is None:
        return _western(document)
    try:
        return document.data.decode(encoding)
    except UnicodeDecodeError as error:
        cause = f"this line is not {encoding.removesuffix('-sig').upper()} text; save the file again as UTF-8"
        raise InputError(
            document.name, cause, _line(error.object[: error.start].decode(encoding, "replace"))
        ) from error


def is_utf8(document: Document) -> bool:
    """Told without holding the whole text."""
    data, decoder, step = document.data, codecs.getincrementaldecoder("utf-8")(), 1 << 22
    try:
        for start in () if data.isascii() else range(0, len(data), step):
            decoder.decode(data[start : start + step], final=start + step >= len(data))
    except UnicodeDecodeError:
        return False
    return _marked(data) in {None, "utf-8-sig"}


def notices(document: Document) -> list[str]:
    """Says so if the code page of a text was assumed."""
    if _known(document):
        return []
    word = re.search(r"\w{0,30}[^\x00-\x7f]\w{0,30}", document.data.decode(_WESTERN, "replace"))
    example = f", which gives {word[0]!r}" if word else ""
    return [f"{document.name}: not UTF-8, so read as Windows-1252{example}; --encoding names another code page"]


def _marked(data: bytes) -> str | None:
    """From a byte-order mark, or from where the zero bytes of mostly Latin text fall."""
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    lanes = (data[lane:4096:4] for lane in range(4))
    return _UNMARKED.get(tuple(n for n, lane in enumerate(lanes) if lane.count(0) * 2 > len(lane)))


def _known(document: Document) -> str | None:
    data = document.data
    if marked := _marked(data):
        return marked
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError:
        return document.hints.encoding or _declared(data)
    return "utf-8"


def _declared(data: bytes) -> str | None:
    """An XML file's own word, unless it claims a Unicode form, which its bytes have disproved."""
    declared = _DECLARED.match(data)
    name = declared[1].decode().lower() if declared else ""
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return None
    return None if name.startswith("utf") else name


def _western(document: Document) -> str:
    data, fix = document.data, "save the file as UTF-8, or name its code page, like --encoding cp1251"
    guess = data.decode(_WESTERN, "replace")
    garbled = _GARBLED.search(guess)
    if re.search(rb"[a-zA-Z]\xc3[\x80-\xbf]|\xc3[\x80-\xbf][a-zA-Z]|\xe2\x80[\x90-\xa6]", data):
        try:
            data.decode()
        except UnicodeDecodeError as error:  # One stray byte would garble every accented name.
            cause = f"this line is not UTF-8, though other text is; {fix}"
            raise InputError(document.name, cause, _line(guess[: error.start])) from error
    if garbled:
        near = guess[max(garbled.start() - 8, 0) : garbled.end() + 8]
        cause = f"it is not UTF-8, and as Windows-1252 it reads {near!r}; {fix}"
        raise InputError(document.name, cause, _line(guess[: garbled.start()]))
    return guess


def _line(before: str) -> str:
    return f"line {line_breaks(before) + 1}"


def line_breaks(lines: str) -> int:
    return lines.count("\n") + (lines.count("\r") - lines.count("\r\n") if "\r" in lines else 0)
