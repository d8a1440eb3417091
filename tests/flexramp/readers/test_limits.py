"""Inputs that are too large, or that point at other files."""

import gzip
import io
import stat
import tarfile
import tracemalloc
import zipfile

import pandas as pd
import pytest

from flexramp.ingestion.ingest import ingest
from flexramp.readers import documents, limits
from flexramp.vocabulary.errors import FlexrampError, InputError
from tests.support import put, rows
from tests.support.reading import readings, workbook

BUSES = "bus,baa\nB,A\nC,A\nD,A\n"
BOOK = workbook([line.split(",") for line in BUSES.split()])


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files, links=()):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content.encode()))
        for kind, target in links:
            member = tarfile.TarInfo(f"link{kind.decode()}.csv")
            member.type, member.linkname = kind, str(target)
            archive.addfile(member)
    return buffer.getvalue()


def edited(book, part, edit):
    with zipfile.ZipFile(io.BytesIO(book)) as parts:
        return zipped({name: edit(parts.read(name)) if name == part else parts.read(name) for name in parts.namelist()})


OVER = {
    "zip bytes": ("FILE_BYTES", 10_000, lambda: zipped({"a": "x" * 6000, "b": gzip.compress(bytes(6000))}), "expands"),
    "zip members": ("MEMBERS", 2, lambda: zipped(dict.fromkeys("abc", "")), "more than 2 members"),
    "tar members": ("MEMBERS", 2, lambda: tarred(dict.fromkeys("abc", "")), "more than 2 members"),
    "nesting": ("NESTING", 1, lambda: zipped({"a": zipped({"b": BUSES})}), "nested more than 1 deep"),
    "lines": ("ROWS", 2, lambda: BUSES, "more than 2 lines"),
    "parquet rows": ("ROWS", 2, lambda: pd.read_csv(io.StringIO(BUSES)).to_parquet(), "more than 2 rows"),
    "parquet repeats": (
        "PARQUET_BYTES",
        100_000,
        lambda: pd.DataFrame({"bus": ["x" * 1000] * 1000, "baa": "A"}).to_parquet(),
        "expands",
    ),
    "workbook bytes": ("WORKBOOK_BYTES", 1000, lambda: BOOK, "expands"),
    "workbook rows": ("WORKBOOK_ROWS", 3, lambda: BOOK, "more than 3 rows"),
    "workbook cells": ("WORKBOOK_CELLS", 5, lambda: BOOK, "5 cells"),
}


@pytest.mark.parametrize("case", OVER)
def test_an_input_past_a_limit_is_refused(monkeypatch, case):
    limit, value, content, message = OVER[case]
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=message):
        readings(content())


def test_a_file_that_is_too_large_is_refused(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    (tmp_path / "a.csv").write_text(BUSES)
    with pytest.raises(InputError, match="larger than"):
        documents.load(tmp_path / "a.csv")


@pytest.mark.parametrize("pack", [lambda data: gzip.compress(data, 1), lambda data: zipped({"a": data})])
def test_an_archive_that_is_too_large_is_never_held(monkeypatch, pack):
    monkeypatch.setattr(limits, "FILE_BYTES", 30_000_000)
    data = pack(bytes(32_000_000))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="expands"):
            readings(data)
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_an_archive_that_cannot_be_read_whole_or_within_bounds_is_refused():
    with pytest.raises(InputError, match="damaged, incomplete"):
        readings(tarred({"a": BUSES, "b": BUSES})[:1024])
    with pytest.raises(InputError, match="not compressed in zip's usual way"):
        readings(zipped({"a": BUSES}, zipfile.ZIP_BZIP2))


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_members_path_is_only_a_label(home, tmp_path, monkeypatch, pack):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    put(home, "archive", pack({"../escaped.csv": BUSES, str(tmp_path / "escaped.txt"): "hello"}))
    assert rows(home, "select count(*) from marts.buses") == [(3,)]
    assert not list(tmp_path.rglob("escaped.*"))


def test_links_are_not_followed(home, tmp_path):
    (other := tmp_path / "other.csv").write_text(BUSES)
    link = zipfile.ZipInfo("link.csv")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    for data in (tarred({}, [(tarfile.SYMTYPE, other), (tarfile.LNKTYPE, other)]), zipped({link: str(other)})):
        (tmp_path / "archive").write_bytes(data)
        with pytest.raises(FlexrampError, match="nothing to ingest"):
            ingest(home, [tmp_path / "archive"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_cannot_name_another_file(tmp_path, encoding):
    (other := tmp_path / "other.txt").write_text("elsewhere")
    entity = f'<!DOCTYPE x [<!ENTITY e SYSTEM "{other.as_uri()}">]>'
    book = edited(
        BOOK, "xl/worksheets/sheet2.xml", lambda xml: (entity + xml.decode().replace(">B<", ">&e;<")).encode(encoding)
    )
    for data in (f"{entity}<OASISReport>&e;</OASISReport>".encode(encoding), book):
        with pytest.raises(InputError, match="declares entities"):
            readings(data)
