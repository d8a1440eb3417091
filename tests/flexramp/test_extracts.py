"""The files of any report, shown with two small ones."""

import hashlib
import json
import random
from datetime import date
from decimal import Decimal

import pyarrow as pa
import pytest

from flexramp.publication import archives, extracts
from flexramp.publication.extracts import list_extracts, published_dates, read_extract, write_extracts
from flexramp.publication.queries import answer
from flexramp.storage.store import Store
from flexramp.tables.columns import mw, text
from flexramp.tables.reports import REPORTS
from flexramp.tables.reports.report import AUDIENCES, READER, report
from flexramp.tables.schema import Column
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli.publication import export_report
from tests.support.oasis import extract, records

DAY = date(2026, 6, 17)
NAME, VALUES = text("name", ""), (mw("mw", "", nullable=True), Column("exact", "decimal", "", nullable=True))
OF = {a: report(a.upper(), "", a, (READER, NAME) if a == "coordinator" else (NAME,), *VALUES) for a in AUDIENCES}
COORDINATORS = ["ONE", "one", "../../out", "a/b", "a_b", ".."]


def store(home, audience, *rows):
    table = OF[audience].table
    with Store(home).batch() as batch:
        batch.write(table, DAY, pa.Table.from_pylist([{"trade_date": DAY} | row for row in rows], table.arrow))


def files(home):
    return {file.relative_to(home.extracts): file.read_bytes() for file in home.extracts.rglob("*") if file.is_file()}


@pytest.fixture
def filled(home, monkeypatch):
    for audience, entry in OF.items():
        monkeypatch.setitem(REPORTS, entry.query, entry)
        owners = COORDINATORS if audience == "coordinator" else [audience]
        store(home, audience, *({"sc": sc, "name": f"of {sc}", "mw": 1.5} for sc in owners))
    write_extracts(home, DAY)
    return home


def test_the_manifest_lists_every_file_and_no_name_leaves_the_folder(filled):
    folder = filled.extracts / str(DAY)
    listed = {
        folder / line["path"]: line["sha256"] for line in json.loads((folder / "manifest.json").read_text())["files"]
    }
    assert listed == {file: hashlib.sha256(file.read_bytes()).hexdigest() for file in filled.path.parent.rglob("*.zip")}
    assert len({file.parent.name.lower() for file in folder.glob("coordinator/*/*.zip")}) == len(COORDINATORS)


@pytest.mark.parametrize(
    ("viewer", "sc", "readable"),
    [
        ("public", "ONE", ["public"]),
        ("participant", "ONE", ["public", "participant"]),
        ("coordinator", None, ["public", "participant"]),
        *(("coordinator", sc, ["public", "participant", sc]) for sc in COORDINATORS),
        ("regulator", None, ["public", "participant", "regulator"]),
        ("operator", None, ["public", "participant", "regulator", *COORDINATORS]),
    ],
)
def test_each_viewer_gets_only_their_own_files(filled, viewer, sc, readable):
    paths = [line.path for line in list_extracts(filled, DAY, "operator")]
    given = {
        path: data
        for path in [*paths, "manifest.json", "../../format.json"]
        if (data := read_extract(filled, DAY, path, viewer, sc))
    }
    assert list(given) == [line.path for line in list_extracts(filled, DAY, viewer, sc)]
    assert {row["NAME"] for data in given.values() for row in records(data)} == {f"of {name}" for name in readable}


def test_a_report_cannot_be_declared_with_the_wrong_readers():
    with pytest.raises(ValueError, match="needs sc"):
        report("X", "", "coordinator", (NAME,))
    with pytest.raises(ValueError, match="cannot name a coordinator"):
        report("X", "", "public", (NAME,), READER)


def test_publishing_again_gives_the_same_bytes_and_leaves_nothing_behind(filled):
    before = files(filled)
    (filled.extracts / str(DAY) / "public" / "stray.zip").touch()
    write_extracts(filled, DAY)
    assert files(filled) == before
    store(filled, "coordinator", {"sc": "NEW", "name": "x"})
    write_extracts(filled, DAY)
    assert [folder.name for folder in (filled.extracts / str(DAY) / "coordinator").iterdir()] == ["NEW"]
    for audience in AUDIENCES:
        store(filled, audience)
    write_extracts(filled, DAY)
    assert list(filled.extracts.iterdir()) == published_dates(filled) == []


def test_a_failure_while_writing_keeps_the_earlier_files(filled, monkeypatch):
    before, write = files(filled), extracts.write_durably
    store(filled, "public", {"name": "new"})

    def full_disk(path, data):
        if path.name == "manifest.json":
            raise OSError("no space left")
        write(path, data)

    monkeypatch.setattr(extracts, "write_durably", full_disk)
    with pytest.raises(OSError, match="no space"):
        write_extracts(filled, DAY)
    assert files(filled) == before


def test_a_changed_or_outdated_file_is_never_handed_out(filled):
    def served():
        query = {
            "queryname": "PUBLIC",
            "resultformat": "6",
            "startdatetime": "20260617T07:00-0000",
            "enddatetime": "20260618T07:00-0000",
        }
        return records(answer(Store(filled), query, group=False).data)[0]["NAME"]

    path = list_extracts(filled, DAY, "public")[0].path
    (filled.extracts / str(DAY) / path).write_bytes(b"changed")
    with pytest.raises(FlexrampError, match="missing or was changed"):
        read_extract(filled, DAY, path, "public")
    assert served() == "of public"
    write_extracts(filled, DAY)
    store(filled, "public", {"name": "newer"})
    assert served() == "newer"


def test_text_stays_text_and_numbers_keep_every_digit(filled):
    rng = random.Random(5)
    names = [
        "=1+1",
        "-x",
        "@a",
        "</NAME>&amp;",
        *("".join(rng.choices("=a,\"'<>&;\r\n\t é]", k=6)) for _ in range(200)),
    ]
    given = [{"name": name, "mw": rng.uniform(-1, 1) * 10 ** rng.randint(-9, 6), "exact": Decimal(0)} for name in names]
    store(filled, "public", *given, {"name": "bell\a", "mw": -0.0})
    write_extracts(filled, DAY)
    *in_csv, last = extract(filled, DAY, "public/*1.zip")
    *in_xml, last_in_xml = extract(filled, DAY, "public/*.xml.zip")
    assert [row["NAME"] for row in in_xml] == names
    assert [row["NAME"] for row in in_csv] == ["'" * (name[0] in "=-@\t\r") + name for name in names]
    for found in (in_csv, in_xml):
        assert [(float(row["MW"]), row["EXACT"]) for row in found] == [(row["mw"], "0.000000000") for row in given]
    assert (last["MW"], last["EXACT"], last_in_xml["NAME"]) == ("0", "", "bell\ufffd")


def test_export_writes_a_file_a_zip_or_a_folder_for_each_coordinator(filled, tmp_path, capsys):
    def export(name, sc, output, last=DAY):
        export_report(filled, name, DAY, last, sc, None, tmp_path / output, original=False)
        return tmp_path / output

    assert export("coordinator", "a/b", "own.csv").read_text() == "SC,NAME,MW,EXACT\na/b,of a/b,1.5,\n"
    assert len(list(export("coordinator", None, "all").glob("*/20260617_20260618_COORDINATOR_N_*_v1.csv"))) == 6
    data = export("public", None, "p.xml.zip", date(2026, 6, 18)).read_bytes()
    assert data == read_extract(
        filled, DAY, list_extracts(filled, DAY, "public")[archives.FORMATS.index("xml")].path, "public"
    )
    assert "Not published, so left out: 2026-06-18" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "day", "sc", "file_format", "message"),
    [
        ("PRC_LPM", DAY, None, None, "did you mean PRC_LMP"),
        ("PUBLIC", date(2026, 1, 1), None, None, "run publish --date 2026-01-01"),
        ("PUBLIC", DAY, "ONE", None, "leave out --sc"),
        ("PUBLIC", DAY, None, "xml", "does not fit the name"),
        ("COORDINATOR", DAY, "TWO", None, "TWO has no rows"),
        ("COORDINATOR", DAY, None, None, "must be a folder"),
    ],
)
def test_export_refuses_what_it_cannot_do(filled, tmp_path, name, day, sc, file_format, message):
    with pytest.raises(FlexrampError, match=message):
        export_report(filled, name, day, day, sc, file_format, tmp_path / "out.csv", original=False)
    assert not (tmp_path / "out.csv").exists()
