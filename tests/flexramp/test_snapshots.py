"""The marts of a home that spans years: what a query and a write touch, and what is noticed."""

import os
import random
import shutil
from datetime import date

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.query_dates import dates_needed
from flexramp.storage.store import Store
from flexramp.tables import sql
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.real_time import METERS
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.upkeep.verification import TolerantStore, verify_dates
from flexramp.vocabulary.trade_calendar import hour_keys, trade_date_of
from tests.support.queries import random_query

# The ends of years and months, where UTC's date is already the next, and a day of 25 hours.
DATES = [date.fromisoformat(day) for day in ("2024-12-29", "2024-12-30", "2024-12-31", "2025-01-01", "2025-10-31")]
DATES += [date.fromisoformat(day) for day in ("2025-11-02", "2025-12-31", "2026-01-31", "2026-02-01", "2026-02-02")]
HOURS = [hour_keys(day)[hour] for day in DATES for hour in (0, -1)]
KEYS = {FORECASTS: list(map(str, DATES)), METERS: HOURS}
NAMED_BY = {FORECASTS: "baa", METERS: "resource"}


def rows_of(table, key, names="AB"):
    rows = [{"trade_date": trade_date_of(key), NAMED_BY[table]: name} for name in names]
    return pa.Table.from_pylist(rows, table.arrow)


def write(home, table, key, names="AB"):
    with Store(home).batch() as batch:
        batch.write(table, key, rows_of(table, key, names))
    catalog.refresh(home)


def fill(home):
    with Store(home).batch() as batch:
        for table, keys in KEYS.items():
            for key in keys:
                batch.write(table, key, rows_of(table, key))
    catalog.refresh(home)
    return home


@pytest.fixture(scope="module")
def years(tmp_path_factory):
    return fill(Home.open(tmp_path_factory.mktemp("years") / "home", create=True))


def outside(home, day):
    """What another client sees after any command."""
    catalog.refresh(home)
    with duckdb.connect(home.database, read_only=True) as client:
        query = "select string_agg(baa, '' order by baa) from marts.forecasts where trade_date = ?"
        return client.execute(query, [day]).fetchall()[0][0]


def answer(connection, query):
    try:
        return sorted(map(repr, connection.execute(query).fetchall()))
    except duckdb.BinderException:  # Such as an ambiguous trade_date.
        return "refused"


def test_leaving_out_other_dates_never_changes_a_result(years):
    """The reference is plain tables. It is compared with the views, and with tables cut to the dates said to be needed."""
    plain, cut, generator, narrowed = sql.scratch(), sql.scratch(), random.Random(1), 0
    for connection in (plain, cut):
        connection.execute("create schema marts")
        for table, keys in KEYS.items():
            connection.from_arrow(pa.concat_tables(rows_of(table, key) for key in keys)).create(f"all_{table.name}")
            connection.execute(f"create view marts.{table.name} as from all_{table.name}")
    with plain, cut, catalog.connect(years) as views:
        for number in range(int(os.environ.get("FLEXRAMP_RANDOM_QUERIES", 150))):
            query = random_query(generator, {table.name: name for table, name in NAMED_BY.items()}, DATES)
            expected, needed = answer(plain, query), dates_needed(query)
            if number % 5 == 0:
                assert answer(views, query) == expected, query
            if needed:
                for table in KEYS:
                    ranges = needed.get(table.name, [(date.min, date.max)])
                    chosen = " or ".join(f"trade_date between '{first}' and '{last}'" for first, last in ranges)
                    cut.execute(f"create or replace view marts.{table.name} as from all_{table.name} where {chosen}")
                assert answer(cut, query) == expected, query
                narrowed += bool(expected) and expected != "refused"
    assert narrowed >= 15


def test_a_query_on_some_dates_opens_no_file_of_another_period(years):
    file = Store(years).path(FORECASTS, "2024-12-31")  # The third of its year. A view is bound by the first two.
    held = file.read_bytes()
    file.write_bytes(b"junk")
    try:
        for dates, count in (("= '2025-01-01'", 2), ("in ('2025-01-01', '2026-02-02')", 4)):
            query = f"select count(baa) from marts.forecasts where trade_date {dates}"
            with catalog.connect(years, query) as connection:
                assert connection.execute(query).fetchall() == [(count,)]
        with duckdb.connect(years.database, read_only=True) as client:
            assert client.sql("select count(baa) from marts.forecasts where trade_date > '2026-02-01'").fetchall() == [
                (2,)
            ]
            with pytest.raises(duckdb.Error, match="2024-12-31"):
                client.sql("select count(baa) from marts.forecasts").fetchall()
    finally:
        file.write_bytes(held)


def write_requirements(home, day, *, as_an_earlier_release=False):
    rows = pa.Table.from_pylist([{"trade_date": date.fromisoformat(day), "model_source": "given"}], REQUIREMENTS.arrow)
    (file := Store(home).path(REQUIREMENTS, day)).parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(rows.drop_columns("model_source") if as_an_earlier_release else rows, file)
    return file


def test_a_table_that_has_gained_a_column_is_whole_and_spares_the_periods_that_one_release_wrote(tmp_path):
    """2023 lacks the column. 2024 gains it in its last file, and 2025 in its first. 2026 has it."""
    home = Home.open(tmp_path / "home [1]", create=True)
    lacking = {2023: (1, 2, 3), 2024: (1, 2), 2025: (2, 3), 2026: ()}
    files = {
        (year, day): write_requirements(home, f"{year}-01-0{day}", as_an_earlier_release=day in days)
        for year, days in lacking.items()
        for day in (1, 2, 3)
    }
    query = "select day(trade_date) from marts.requirements where model_source = 'given' and trade_date between ? and ?"

    def days_that_have_it(year):
        with catalog.connect(home) as connection:
            return sorted(day for (day,) in connection.execute(query, [date(year, 1, 1), date(year, 1, 3)]).fetchall())

    assert [days_that_have_it(year) for year in lacking] == [[], [3], [1], [1, 2, 3]]
    for year in (2023, 2026):
        files[year, 3].write_bytes(b"junk")
    assert days_that_have_it(2024) == [3]


def test_a_write_takes_one_new_snapshot_and_an_open_connection_outlasts_new_days(years, monkeypatch):
    monkeypatch.setattr(catalog, "GRACE_SECONDS", -1)
    before, query = set(os.listdir(years.snapshots / "forecasts")), "select max(trade_date) from marts.forecasts"
    with catalog.connect(years) as connection:
        write(years, FORECASTS, "2026-02-03")
        assert connection.execute(query).fetchall() == [(date(2026, 2, 2),)]
    [new] = set(os.listdir(years.snapshots / "forecasts")) - before
    assert new.startswith("2026-02.")
    assert outside(years, "2026-02-03") == "AB"
    Store(years).path(FORECASTS, "2026-02-03").unlink()
    assert outside(years, "2026-02-03") is None
    assert len(os.listdir(years.snapshots / "forecasts")) == 4  # 2024, 2025 and the two months of 2026.


@pytest.mark.parametrize("links", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_files_restored_by_hand_are_noticed(years, tmp_path, monkeypatch, links):
    def refuse(source, target):
        raise OSError("Operation not permitted")

    if not links:
        monkeypatch.setattr(os, "link", refuse)
    home, day = years if links else fill(Home.open(tmp_path / "home", create=True)), "2024-12-31"
    file, backup = Store(home).path(FORECASTS, day), tmp_path / "backup"
    shutil.copy2(file, backup)
    write(home, FORECASTS, day, "CDE")
    assert outside(home, day) == "CDE"
    shutil.copy2(backup, file)  # In place, so its folder shows no change.
    assert outside(home, day) == "AB"
    file.unlink()
    assert outside(home, day) is None
    backup.rename(file)
    assert outside(home, day) == "AB"


def test_what_is_derived_is_made_again(years):
    (years.snapshots / "forecasts.json").write_text('{"stamp": ')
    assert outside(years, "2024-12-31") == "AB"
    for link in years.snapshots.glob("forecasts/*/2024-12-31*"):
        link.unlink()
    assert outside(years, "2024-12-31") == "AB"
    shutil.rmtree(years.snapshots / "forecasts")
    assert outside(years, "2024-12-31") == "AB"


def test_status_for_a_date_checks_its_files_alone_and_names_one_restored_under_the_wrong_date(years):
    store = TolerantStore(years)
    assert verify_dates(store, [date(2025, 11, 2)]) == (3, [])
    misplaced = shutil.copy(store.path(FORECASTS, "2025-11-02"), store.path(FORECASTS, "2025-11-03"))
    _, found = verify_dates(store, [date(2025, 11, 3)])
    misplaced.unlink()
    assert [finding.cause for finding in found] == ["it holds rows of another trade date, 2025-11-02"]
