import io
from datetime import date

import openpyxl
import pytest

from flexramp import FlexrampError
from flexramp.billing import statement_files
from flexramp.billing.codes import description
from flexramp.billing.reconcile import reconcile
from flexramp.billing.statement_files import WRITERS, file_stems
from flexramp.billing.statements import coordinators, period, statement
from flexramp.readers.documents import Document
from flexramp.readers.statements import read_statement
from flexramp.vocabulary import trade_calendar
from tests.support.billing import FIRST, ODD_SC

NOVEMBER = trade_calendar.month_of(FIRST)


def written(marts, sc, file_format, dates=(FIRST,)):
    file = io.BytesIO()
    WRITERS[file_format](statement(marts, sc, period(marts, list(dates))), file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("version", "expected"),
    [
        (1, [(7070, 0, -3, -3), (7071, 0, -5, -5), (7081, 0, -12, -12), (7081, 0, -6, -6)]),
        (2, [(7070, -3, 0, 3), (7071, -5, -5, 0), (7081, -12, -14, -2), (7081, -6, -6, 0), (7081, 0, -1, -1)]),
        (None, [(7070, 0, -3, -3), (7071, -5, -5, 0), (7081, -14, -16, -2), (7081, -6, -6, 0), (7081, -1, -1, 0)]),
    ],
)
def test_every_version_has_its_previous_current_and_net_amounts(marts, version, expected):
    lines = statement(marts, "ALPHA", period(marts, [FIRST], version)).lines.to_pylist()
    assert [(r["charge_code"], r["previous_usd"], r["current_usd"], r["net_usd"]) for r in lines] == expected


def test_a_month_says_what_it_lacks(marts):
    days = period(marts, NOVEMBER, 2)
    assert days.notes() == [
        "Version 1: 2026-11-02.",
        "Version 2: 2026-11-01.",
        "A later version exists for 2026-11-01.",
        "Incomplete. Not settled, and so left out: 2026-11-03 to 2026-11-30.",
        "Allocations need the whole market, so there are none for 2026-11-01.",
    ]
    assert coordinators(marts, days) == [ODD_SC, "ALPHA", "BETA", "DELTA", "GAMMA", "MARKET_OPERATOR"]
    with pytest.raises(FlexrampError, match=r"no version 4 .* the latest is 3"):
        period(marts, NOVEMBER, 4)
    with pytest.raises(FlexrampError, match="2026-11-03 is not settled"):
        period(marts, [date(2026, 11, 3)])


def test_a_version_whose_lines_were_never_stored_is_not_shown(marts):
    marts.execute("""
        create table kept as from marts.settlement_versions;
        insert into kept select * replace (4 as version) from kept where version = 3;
        create or replace view marts.settlement_versions as from kept""")
    assert period(marts, [FIRST]).shown == {FIRST: 3}


def test_csv_tells_the_repeated_hour_apart_and_keeps_names_text(marts):
    assert written(marts, "ALPHA", "csv").decode().splitlines()[3:5] == [
        "2026-11-01,3,ALPHA,7081,A,UNIT1,2026-11-01T01:00:00-07:00,-14.00,-16.00,-2.00",
        "2026-11-01,3,ALPHA,7081,A,UNIT1,2026-11-01T01:00:00-08:00,-6.00,-6.00,0.00",
    ]
    assert b",'=2+2," in written(marts, ODD_SC, "csv")


def test_a_workbook_has_a_summary_numbers_and_no_formulas(marts):
    book = openpyxl.load_workbook(io.BytesIO(written(marts, ODD_SC, "xlsx", NOVEMBER)))
    assert (book["Lines"]["F2"].value, book["Lines"]["F2"].data_type) == ("=2+2", "s")
    assert (book["Lines"]["I2"].value, book["Lines"]["I2"].number_format) == (-1, "#,##0.00")
    summary = list(book["Summary"].values)
    assert summary[-2:] == [(7081, "Flexible ramp down uncertainty", 1, -1, -1, 0), ("Total", None, 1, -1, -1, 0)]
    assert any("2026-11-03 to 2026-11-30" in str(row[0]) for row in summary)


@pytest.mark.parametrize(("sc", "lines"), [("ALPHA", 6), (ODD_SC, 1), ("MARKET_OPERATOR", 1)])
@pytest.mark.parametrize("file_format", WRITERS)
def test_an_export_reconciles_even_over_several_sheets(marts, monkeypatch, file_format, sc, lines):
    monkeypatch.setattr(statement_files, "SHEET_ROWS", 4)
    data = written(marts, sc, file_format, NOVEMBER)
    found = reconcile(marts, read_statement(Document("file", data)), every_code=True)
    assert (found.agrees, found.compared, found.coordinators) == (True, lines, [sc])
    if (file_format, sc) == ("xlsx", "ALPHA"):
        assert [sheet.max_row for sheet in openpyxl.load_workbook(io.BytesIO(data)).worksheets[1:]] == [5, 3]


def test_file_names_are_plain_and_distinct():
    stems = file_stems(["A/B", "A_B", "A\\B", "..", "ab", "AB", "", "x" * 300], "2026-11")
    assert len({stem.lower() for stem in stems.values()}) == 8
    assert all(len(stem) < 120 and not set(stem) & set("./\\") for stem in stems.values())
    assert stems["A_B"] == "statement_A_B_2026-11"


def test_a_code_with_two_charges_is_described_once():
    assert description(["movement_down", "movement_up"]) == "Forecasted movement at the up and down price"
