"""Text, numbers and dates that could be read in more than one way."""

import io
import shutil
import zipfile
from datetime import date

import pytest
from typer.testing import CliRunner

from flexramp.ingestion.ingest import ingest
from flexramp.readers import matpower
from flexramp.vocabulary.errors import FlexrampError, InputError
from orchestration.cli import app
from tests.support import rows
from tests.support.reading import column, readings, workbook

BUSES = "bus,baa,load_mw\n"
CASE = """mpc.baseMVA = 100;
mpc.bus = [
1 3 0 0 0;
2 1 50.5 0 0;
];
mpc.gen = [1 0 0 0 0 1 100 1 80 0];
mpc.branch = [1 2 0 0.1 0 60 0 0 0 0 1];
mpc.gencost = [2 0 0 2 20 0];
"""


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Москва", "cp1251"), ("東京", "cp932"), ("北京", "gbk"), ("서울", "cp949"), ("Łódź", "cp1250"),
     ("Añasco", "cp850"), ("Añasco", "mac_roman")],
)  # fmt: skip
def test_another_code_page_is_refused_until_it_is_named(name, encoding):
    data = f"{BUSES}B,A,1\n{name},A,2\n".encode(encoding)
    with pytest.raises(InputError, match=r"line 3: .*--encoding"):
        readings(data)
    assert column("bus", data, encoding=encoding) == ["B", name]
    assert column("bus", f"{BUSES}{name},A,2\n", encoding=encoding) == [name]


def test_an_assumed_code_page_is_reported_with_a_word_to_check():
    (reading,) = readings(f"{BUSES}São João \u2013 B,A,1\n".encode("cp1252"))
    assert "read as Windows-1252, which gives 'São'" in reading.notices[0]


@pytest.mark.parametrize(
    ("content", "hints", "expected"),
    [
        ("bus;baa;load_mw\nB;A;1.234", {"decimal": "comma"}, [1234]),
        ("bus;baa;load_mw\nB;A;1.234", {"decimal": "point"}, [1.234]),
        ("bus;baa;load_mw\n1.5;A;1,234\nB;A;0,5", {}, [1.234, 0.5]),
        ("sep=^\nbus^baa^load_mw\nB^A^7", {}, [7]),
        (BUSES + "#1,A,1\n# a remark\n#2,A,2", {}, [1, 2]),
        (BUSES + "B,A,1\nC,A,2\nTotal,A,3", {}, [1, 2]),
        (BUSES + "B,A,1\nC,A,2\nTotal,A,9", {}, [1, 2, 9]),
        (workbook([["bus", "baa", "load_mw"], ["B", "A", 1.234]]), {"decimal": "comma"}, [1.234]),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_numbers_are_read_as_they_were_meant(content, hints, expected):
    assert column("load_mw", content, **hints) == expected


def test_spreadsheet_formats_are_undone():
    assert column("price", "resource,product,quantity_mw,price\nG,energy,1,($12.50)") == [-12.5]
    assert column("factor", "baa,hour_ending,product,factor\nA,1,iru,85%") == [0.85]
    assert column("bus", BUSES + "101.0,A,1") == ["101"]
    assert column("baa", 'bus, baa, load_mw\nB, "A", 1') == ["A"]
    assert column("month", "month,resource,lse,flex_mw\nJun-26,G,L,1\n2026-07,G,L,1") == [
        date(2026, 6, 1),
        date(2026, 7, 1),
    ]


def test_what_stands_for_nothing_is_not_a_name_and_an_accountants_dash_is_zero():
    assert column("portfolio", "sc,net_buyer,portfolio\nA,no,N/A\nB,no,#N/A") == [None, None]
    assert column("bus", BUSES + "NA,A,1") == ["NA"]
    assert column("price", "resource,product,quantity_mw,price\nG,energy,1, $-   ") == [0]
    for cell, message in (("N/A", "a value is needed"), ("#REF!", "a spreadsheet's error")):
        with pytest.raises(InputError, match=f"line 2, column baa: .*{message}"):
            readings(f"{BUSES}B,{cell},1")


def test_a_merged_name_holds_for_each_of_its_rows_but_a_merged_number_is_refused():
    grid = [["bus", "baa", "surplus_zone", "load_mw"], ["B", "A", "North", 5], ["C", "A"]]
    assert column("surplus_zone", workbook(grid, merged="C2:C3")) == ["North", "North"]
    with pytest.raises(InputError, match="cells D2:D3: a number is merged"):
        readings(workbook(grid, merged="D2:D3"))


def test_a_sheet_that_is_left_out_is_named():
    (reading,) = readings(workbook([["bus", "baa"], ["B", "A"]], [["buss", "baa"], ["C", "A"]]))
    assert reading.notices == ["file: left out sheets with no input's header: Sheet2"]


def test_the_order_of_day_and_month_comes_from_the_user_or_another_column():
    assert column("holiday_date", "holiday_date\n06/07/2026", dates="day-first") == [date(2026, 7, 6)]
    assert column("holiday_date", "holiday_date\n06/07/2026", dates="month-first") == [date(2026, 6, 7)]
    assert column("eim_join_date", "baa,eim_join_date,dam_join_date\nA,06/07/2026,30/09/2026") == [date(2026, 7, 6)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("bus;baa;load_mw\nB;A;1.234", "line 2, column load_mw: .*--decimal"),
        ("bus;baa;load_mw;surplus_zone;b\nB;A;1,234;0,5;0.5", "line 2, column load_mw: .*--decimal"),
        (workbook([["bus", "baa", "load_mw"], ["B", "A", 1.234], ["C", "A", "0,5"]]), "row 2, column load_mw"),
        (workbook([["bus", "baa", "load_mw"], ["B", "A", "=1+1"]]), "row 2, column load_mw: its formula has no saved"),
        ("holiday_date\nSat 06/07/2026", "day or the month first"),
        ("holiday_date\n060726", "is not a date"),
        ('bus,baa,load_mw,note\nB,A,1,"open\nC,A,2,x\n', "line 2: .*check its quotes"),
        ((BUSES + "B,A,12").encode("utf-16")[:-1], "line 2: this line is not UTF-16"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_what_could_be_misread_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        readings(content)


def test_a_spreadsheet_of_another_kind_is_named(home, tmp_path):
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    (tmp_path / "open.ods").write_bytes(buffer.getvalue())
    for name in ("old.xls", "open.ods"):
        with pytest.raises(FlexrampError, match=rf"it is .*\.{name[-3:]}.*save it as \.xlsx or CSV"):
            ingest(home, [tmp_path / name])


def test_the_ingest_command_takes_hints_and_a_replay_remembers_them(home, tmp_path):
    text = "trade_date;he;baa;run;demand_mw\n01/11/2026;25;Москва;dam;1.234"
    (tmp_path / "a.csv").write_bytes(text.encode("cp1251"))
    hints = ("--encoding", "cp1251", "--dates", "day-first", "--decimal", "comma", "--hours", "clock")
    assert CliRunner().invoke(app, ["ingest", str(tmp_path / "a.csv"), "--home", str(home.path), *hints]).exit_code == 0
    stored = "select strftime(interval_start, '%m-%d %H'), baa, demand_mw from marts.forecasts"
    assert rows(home, stored) == [("11-01 09", "Москва", 1234)]
    shutil.rmtree(home.tables / "forecasts")
    assert ingest(home, [home.originals], again=True).changed["forecasts"]
    assert rows(home, stored) == [("11-01 09", "Москва", 1234)]


@pytest.mark.parametrize(
    "written",
    [
        "% mpc.baseMVA = 10;\n%{\nmpc.bus = [1 3 9 0 0];\n%}\n" + CASE,
        CASE.replace("0;\n2 1", "0; 2 1").replace("];", "]"),
        CASE.replace("1 3 0 0 0", "1, 3, 0, ... more\n0, 0").replace("2 1 50.5 0 0", "2,1,50.5,0,0"),
    ],
)
def test_a_matpower_case_may_be_laid_out_as_matlab_allows(tmp_path, written):
    (tmp_path / "case.m").write_text(written)
    case = matpower.read(tmp_path / "case.m")
    assert (case.buses["load_mw"].tolist(), case.branches["reactance_pu"].tolist()) == ([0, 50.5], [0.1])


@pytest.mark.parametrize(
    ("written", "message"),
    [
        (CASE + "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / scale();", "mpc.bus: later code changes it"),
        (CASE.replace("0.1", "0,1"), "decimal comma"),
    ],
)
def test_a_matpower_case_that_would_be_misread_is_refused(tmp_path, written, message):
    (tmp_path / "case.m").write_text(written)
    with pytest.raises(InputError, match=message):
        matpower.read(tmp_path / "case.m")
