import gzip
import io
import os
import tarfile
import zipfile

import pandas as pd
import pytest

from flexramp.ingestion import inbox
from flexramp.ingestion.ingest import ingest
from flexramp.vocabulary.errors import FlexrampError
from tests.support import put, rows

HEADER = "interval_start,baa,run,demand_mw\n"
CLEAN = HEADER + "2025-06-13 10:00,Añasco,dam,1234.5\n2025-06-13 11:00,Añasco,dam,7\n"
STORED = "select strftime(interval_start, '%m-%d %H:%M'), baa, demand_mw from marts.forecasts order by 1"
EXPECTED = [("06-13 17:00", "Añasco", 1234.5), ("06-13 18:00", "Añasco", 7)]


def files(home):
    return {path: path.read_bytes() for path in home.tables.rglob("*") if path.is_file()}


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(text):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        member = tarfile.TarInfo("./a.csv")
        member.size = len(text.encode())
        archive.addfile(member, io.BytesIO(text.encode()))
    return buffer.getvalue()


def saved(method, **options):
    buffer = io.BytesIO()
    getattr(pd.read_csv(io.StringIO(CLEAN), parse_dates=["interval_start"]), method)(buffer, index=False, **options)
    return buffer.getvalue()


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "decimal comma": CLEAN.replace(",", ";").replace("1234.5", "1.234,5"),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "title and gaps": "My forecasts\n\n" + CLEAN.replace("5\n", "5\n\n,,,\n"),
    "headings": CLEAN.replace(HEADER, "Interval Start, BAA, Run, Demand (MW)\n").replace("dam", " DAM"),
    "joined files": CLEAN + CLEAN,
    "us dates": CLEAN.replace("2025-06-13", "6/13/2025").replace(":00", ":00 AM"),
    "european dates": CLEAN.replace("2025-06-13", "13.06.2025"),
    "offsets": CLEAN.replace(" 10:00", "T17:00:00Z").replace(" 11:00", "T12:00-06:00"),
    "zone names": CLEAN.replace("10:00", "10:00 PDT").replace("11:00", "19:00 UTC+1"),
    "xlsx": saved("to_excel", startrow=2),
    "parquet": saved("to_parquet"),
    "gzip": gzip.compress(CLEAN.encode()),
    "nested zip": zipped(readme="hello", inner=zipped(data=saved("to_excel"))),
    "tar": tarred(CLEAN),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_file_gives_the_same_rows(home, form):
    put(home, "file", FORMS[form])
    assert rows(home, STORED) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace(",7", ",seven"), "line 3, column demand_mw: 'seven' is not a number"),
        (CLEAN.replace(",7", ",1e999"), "line 3, column demand_mw: '1e999' is not a finite number"),
        (CLEAN.replace("dam,7", "rtm,7"), "line 3, column run: 'rtm' is not one of"),
        (CLEAN.replace("11:00", "11:05"), "line 3: .*start of one of the run's intervals"),
        (CLEAN.replace("11:00", "10:00"), "line 3: demand_mw is 7.0, but line 2 gives 1234.5"),
        (CLEAN.replace("11:00,Añasco", "11:00,"), "line 3, column baa: a value is needed"),
        (CLEAN.replace("Añasco", "EIM_AREA"), "line 2: .*whole area"),
        (CLEAN.replace("2025-06-13 11", "2025-11-02 01"), "line 3, column interval_start: .*occurs twice"),
        (CLEAN.replace("2025-06-13 11", "2025-03-09 02"), "line 3, column interval_start: .*is skipped"),
        (CLEAN.replace("2025-06-13", "06/07/2025"), "line 2, column interval_start: .*day or the month first"),
        (CLEAN.replace("2025-06-13 11:00", "11:00"), "line 3, column interval_start: '11:00' is not a date"),
        (CLEAN.replace("11:00", "11:00 EST"), "line 3, column interval_start: .*is not a date"),
        (CLEAN.replace(",", ";").replace("1234.5", "1,234"), "line 2, column demand_mw: .*thousands separator"),
        (CLEAN.replace(",dam,7", ""), "line 3: it has 2 fields and the header has 4"),
        (CLEAN.replace(",run", ",market"), "looks like forecasts but has no column run"),
        (gzip.compress(CLEAN.encode())[:-9], "archive is damaged"),
        (saved("to_parquet")[:-20], "Parquet file is damaged"),
        ("effective_date,baa,resource,fuel,capacity_mw\n2025-01-01,A,S,solar,-1", "line 2, .*is below 0"),
        ("market,baa,direction,min_mw,max_mw\ndam,A,up,9,3", "line 2: .*min_mw is at most max_mw"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_file_is_named_with_place_and_cause_and_nothing_is_taken(home, tmp_path, content, message):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a_good.csv").write_text(HEADER + "2025-01-01 00:00,B,dam,1\n")
    (tmp_path / "in/bad.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(FlexrampError, match=f"bad.csv.*{message}"):
        ingest(home, [tmp_path / "in"])
    assert files(home) == {}
    assert not home.originals.exists()


def test_other_files_are_skipped_in_a_folder_but_taking_nothing_fails(home, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/notes.txt").write_text("hello")
    with pytest.raises(FlexrampError, match="nothing to ingest"):
        ingest(home, [tmp_path / "in"])
    with pytest.raises(FlexrampError, match="not that of any input"):
        ingest(home, [tmp_path / "in/notes.txt"])
    (tmp_path / "in/a.csv").write_text(CLEAN)
    assert "notes.txt: not an input" in ingest(home, [tmp_path / "in"]).lines()[0]


def test_files_merge_by_column_and_the_later_one_wins_and_is_reported(home):
    put(home, "a.csv", CLEAN)
    assert not put(home, "b.csv", CLEAN.replace("demand_mw", "solar_mw")).taken[0].revisions
    report = put(home, "c.csv", CLEAN.replace(",7", ",8").replace("1234.5", ""))
    assert rows(home, "select demand_mw, solar_mw, wind_mw from marts.forecasts") == [
        (1234.5, 1234.5, None),
        (8, 7, None),
    ]
    assert "c.csv changed 1 earlier values" in report.lines()[-2]
    assert report.lines()[-1].endswith("demand_mw 7.0 -> 8.0")


def test_ingesting_a_file_twice_changes_nothing_even_after_a_correction(home):
    put(home, "a.csv", CLEAN)
    put(home, "b.csv", CLEAN.replace(",7", ",8"))
    before = files(home)
    assert put(home, "renamed.csv", CLEAN).already_taken
    assert files(home) == before
    put(home, "a.csv", CLEAN, again=True)
    assert rows(home, STORED) == EXPECTED
    assert CLEAN.encode() in [path.read_bytes() for path in home.originals.rglob("a.csv")]


def test_a_misspelt_optional_column_is_pointed_out(home):
    report = put(home, "a.csv", HEADER.strip() + ",solar\n2025-01-01 00:00,B,dam,1,2\n")
    assert report.notices[0].endswith("ignored: solar")


def test_the_inbox_takes_settled_files_and_sets_bad_ones_aside(home):
    for name, text in {"bad.csv": CLEAN.replace(",7", ",x"), "good.csv": CLEAN, "arriving.csv": HEADER}.items():
        (home.inbox / name).write_text(text)
        if name != "arriving.csv":
            os.utime(home.inbox / name, (0, 0))
    _, faults = inbox.take(home)
    assert rows(home, STORED) == EXPECTED
    assert [path.name for path in home.inbox.glob("*.csv")] == ["arriving.csv"]
    assert next((home.inbox / "rejected").glob("*.reason.txt")).read_text() == faults[0] + "\n"
    assert inbox.waiting(home) == {}


def test_a_name_that_is_spelt_like_its_heading_is_not_a_repeated_header(home):
    put(home, "buses.csv", "bus,baa\nBus,A\nbus,baa\nOther,A\n")
    assert rows(home, "select bus from marts.buses order by 1") == [("Bus",), ("Other",)]
