import shutil
import subprocess
import sys
import threading
from datetime import date

import duckdb
import pytest

from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from tests.support import put, rows
from tests.support.forecasts import history

ONE_ROW = "interval_start,baa,run,demand_mw\n2025-06-01 10:00,A,dam,{}\n"
DAY = date(2025, 6, 1)


def read_catalog(home):
    with duckdb.connect(home.database, read_only=True) as connection:
        return connection.sql("select demand_mw from marts.forecasts").fetchall()


@pytest.mark.parametrize(("day", "hours"), [(date(2025, 3, 9), 23), (DAY, 24), (date(2025, 11, 2), 25)])
def test_trade_days_follow_the_pacific_clock(day, hours):
    assert len(trade_calendar.intervals(day, 5)) == 12 * hours


def test_a_moved_home_works_after_any_command_whatever_its_name(home, tmp_path):
    put(home, "a.csv", ONE_ROW.format(5))
    moved = Home.open(shutil.move(home.path, tmp_path / "it's [new] *run=7"))
    assert rows(moved, "select run, demand_mw from marts.forecasts") == [("dam", 5)]
    assert read_catalog(moved) == [(5,)]


def test_a_failed_batch_leaves_nothing_behind(home):
    put(home, "a.csv", ONE_ROW.format(5))
    store = Store(home)
    with pytest.raises(OSError, match="disk"), store.batch() as batch:
        batch.write(FORECASTS, DAY, FORECASTS.arrow.empty_table())
        raise OSError("disk full")
    assert [file.name for file in (home.tables / "forecasts").iterdir()] == ["2025-06-01.parquet"]
    assert store.read(FORECASTS, DAY)["demand_mw"].to_pylist() == [5]


def test_another_process_never_sees_a_torn_partition(home):
    put(home, "a.parquet", history("A", "2025-06-01", "2025-06-01", ["rtd_binding"]))
    store = Store(home)
    whole, stop = store.read(FORECASTS, DAY), threading.Event()

    def rewrite():
        while not stop.is_set():
            for size in (100, 288):
                with store.batch() as batch:
                    batch.write(FORECASTS, DAY, whole.slice(0, size))
                catalog.refresh(home)

    reader = """
import duckdb, sys
seen = set()
for _ in range(40):
    with duckdb.connect(sys.argv[1], read_only=True) as connection:
        for _ in range(10):
            seen.add(connection.sql("select count(demand_mw + wind_mw) from marts.forecasts").fetchall()[0][0])
print(sorted(seen))
"""
    writer = threading.Thread(target=rewrite)
    writer.start()
    result = subprocess.run([sys.executable, "-c", reader, home.database], capture_output=True, text=True)
    stop.set()
    writer.join()
    assert (result.stderr, result.stdout.strip()) == ("", "[100, 288]")


def test_a_client_that_read_the_header_of_the_file_before_can_read_the_rest_of_its_replacement(home, tmp_path):
    put(home, "a.csv", ONE_ROW.format(0))
    for demand in range(1, 7):
        header = home.database.read_bytes()[: 3 * 4096]
        put(home, "a.csv", ONE_ROW.format(demand))
        spliced = tmp_path / f"spliced-{demand}.duckdb"
        spliced.write_bytes(header + home.database.read_bytes()[len(header) :])
        with duckdb.connect(spliced, read_only=True) as connection:
            assert connection.sql("select demand_mw from marts.forecasts").fetchall() == [(demand - 1,)]


def test_replaced_snapshots_go_once_their_grace_is_over(home, monkeypatch):
    put(home, "a.csv", ONE_ROW.format(5))
    put(home, "b.csv", ONE_ROW.format(6))
    assert len(list((home.snapshots / "forecasts").iterdir())) == 2
    monkeypatch.setattr(catalog, "GRACE_SECONDS", -1)
    put(home, "c.csv", ONE_ROW.format(7))
    assert len(list((home.snapshots / "forecasts").iterdir())) == 1
    assert read_catalog(home) == [(7,)]


def test_a_damaged_file_is_named(home):
    put(home, "a.csv", ONE_ROW.format(5))
    Store(home).path(FORECASTS, DAY).write_bytes(b"junk")
    with pytest.raises(FlexrampError, match=r"2025-06-01\.parquet: this stored file cannot be read"):
        Store(home).read(FORECASTS, DAY)


def test_a_newer_home_is_refused(home):
    (home.path / "format.json").write_text('{"format_version": 99}')
    with pytest.raises(FlexrampError, match="upgrade flexramp"):
        Home.open(home.path)
