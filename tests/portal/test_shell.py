"""What the pages are built from."""

import json
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from portal import charts, marts
from portal.downloads import csv_download
from portal.viewer import Viewer
from tests.support import put
from tests.support.forecasts import history


def test_paging_through_days_leaves_no_catalogs_behind(home):
    warehouse, count = marts.Warehouse(home), "select count(*) from duckdb_databases()"
    counts = [warehouse.marts(date(2025, 1, 1) + timedelta(n)).values(count)[0] for n in range(3 * marts.KEPT_DAYS)]
    assert counts[-1] <= counts[marts.KEPT_DAYS + 1]


def test_marts_hold_the_chosen_dates_and_follow_the_store(home):
    warehouse, count = marts.Warehouse(home), "select count(*) from marts.forecasts where baa = $baa"
    day = warehouse.marts(date(2025, 6, 2))
    assert day.values(count, baa="A") == [0]
    put(home, "a.parquet", history("A", "2025-06-01", "2025-06-03", ["dam"]))
    assert day.values(count, baa="A") == [24]
    assert day.values(count, baa="A' or true --") == [0]
    put(home, "b.parquet", history("A", "2025-06-02", "2025-06-02", ["actual"]))
    assert day.values(count, baa="A") == [48]
    assert warehouse.marts(date(2025, 6, 1), date(2025, 6, 2)).values(count, baa="A") == [72]


def test_a_role_sees_no_rows_unless_its_column_is_named():
    assert Viewer("a", "coordinator", "O'Neil").own_rows(baa="baa", sc="sc") == "sc = 'O''Neil'"
    assert Viewer("a", "baa", "A").own_rows(sc="sc") == Viewer().own_rows(baa="baa", sc="sc") == "false"


def test_a_charts_time_does_not_fold_back_in_the_repeated_hour():
    hours = [datetime(2025, 11, 2, 7, tzinfo=UTC) + timedelta(hours=n) for n in range(3)]
    drawn = json.loads(charts.embed(charts.figure([{"x": hours, "y": [1.0, float("nan"), Decimal(2)]}], y="MW")))
    assert drawn["data"] == [{"x": ["2025-11-02 00:00", "2025-11-02 01:00", "2025-11-02 02:00"], "y": [1, None, 2]}]
    assert drawn["layout"]["xaxis"]["tickvals"] == drawn["data"][0]["x"]
    assert drawn["layout"]["xaxis"]["ticktext"] == ["00:00<br>PDT", "01:00<br>PDT", "01:00<br>PST"]


def test_a_download_keeps_formulas_as_text_and_numbers_as_numbers():
    row = {"name": "=1+1", "usd": Decimal("-0.000000001"), "at": datetime(2025, 11, 2, 9, tzinfo=UTC)}
    reply = csv_download([row], 'a"\r\nb')
    assert reply.body == b"name,usd,at\r\n'=1+1,-0.000000001,2025-11-02T01:00:00-08:00\r\n"
    assert reply.headers["content-disposition"] == 'attachment; filename="a_b.csv"'
