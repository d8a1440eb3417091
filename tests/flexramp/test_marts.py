"""The marts, as someone else's client meets them."""

import json
import os
import shutil
import subprocess
import sys

import duckdb
import pytest

import flexramp
from benchmarks.peers.environment import python_with
from flexramp.tables.marts import MARTS
from tests.support import command, put, rows, run_requirements
from tests.support.forecasts import history

UNDESCRIBED = "select table_name, column_name from duckdb_columns() where schema_name = 'marts' and comment is null"
OLD_CLIENT = """
import duckdb, json, sys
marts = duckdb.connect(sys.argv[1], read_only=True)
names = [name for (name,) in marts.sql("select view_name from duckdb_views() where schema_name = 'marts'").fetchall()]
counts = {name: marts.sql(f"select count(*), max(hash(rows)) from marts.{name} as rows").fetchone()[0] for name in names}
print(json.dumps([duckdb.__version__, counts, marts.sql(sys.argv[2]).fetchall()]))
"""


def test_every_column_has_its_description_as_a_comment(home):
    put(home, "a.csv", "interval_start,baa,run,demand_mw\n2025-06-01 10:00,A,dam,1")
    with duckdb.connect(home.database, read_only=True) as theirs, flexramp.connect(home.path) as ours:
        for client in (theirs, ours):
            assert client.sql(UNDESCRIBED).fetchall() == []
            query = "select comment from duckdb_columns() where table_name = 'awards' and column_name = 'award_mw'"
            assert client.sql(query).fetchall() == [("The schedule or award (MW)",)]


def test_rows_of_mixed_lengths_say_their_minutes(published_home):
    def minutes(mart, by, where="true"):
        return dict(rows(published_home, f"select distinct {by}, interval_minutes from marts.{mart} where {where}"))

    hourly = dict.fromkeys(("ifm_mpm", "ifm", "ruc_mpm", "ruc"), 60)
    assert (
        minutes("prices", "market_run")
        == minutes("awards", "market_run")
        == hourly | {"hasp": 15, "stuc": 15, "fmm": 15, "rtd": 5}
    )
    assert minutes("requirements", "market") == {"dam": 60, "fmm": 15, "rtd": 5}
    assert minutes("forecasts", "run", "run like '%binding'") == {"fmm_binding": 15, "rtd_binding": 5}
    assert minutes("settlement_lines", "charge_code::text", "charge_code::text in ('7081', '8071')") == {
        "7081": 5,
        "8071": 60,
    }
    for name in (name for name, mart in MARTS.items() if mart.length_decided_by):
        assert rows(published_home, f"select count(*) - count(interval_minutes) from marts.{name}") == [(0,)], name


def test_duckdb_1_1_reads_every_mart(published_home):
    ours = {name: rows(published_home, f"select count(*) from marts.{name}")[0][0] for name in MARTS}
    old = [python_with("duckdb", "duckdb==1.1.3", "pytz"), "-c", OLD_CLIENT, published_home.database, UNDESCRIBED]
    done = subprocess.run(old, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == ["1.1.3", ours, []]


@pytest.mark.parametrize("moved", [False, True])
def test_a_read_only_home_can_be_queried(home, tmp_path, moved):
    put(home, "a.csv", "interval_start,baa,run,demand_mw\n2025-06-01 10:00,A,dam,7")
    folder = shutil.move(home.path, tmp_path / "elsewhere") if moved else home.path
    if moved:
        shutil.rmtree(folder / "snapshots")
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    # Root may write anywhere, unless it gives up that capability.
    unprivileged = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] if os.geteuid() == 0 else []
    query = [
        "-m",
        "orchestration.cli",
        "query",
        "select demand_mw from marts.forecasts",
        "--format",
        "csv",
        "--home",
        folder,
    ]
    try:
        assert subprocess.run([*unprivileged, "touch", folder / "x"], capture_output=True).returncode
        done = subprocess.run([*unprivileged, sys.executable, *query], capture_output=True, text=True)
    finally:
        subprocess.run(["chmod", "-R", "u+w", folder], check=True)
    assert (done.stdout, done.stderr) == ("demand_mw\n7.0\n", "")


def test_a_query_warns_of_the_stale_marts_and_dates_that_it_names(home):
    home.settings_file.write_text('[reserve]\nsampling = "rolling"\nretention_days = 35\ngrid_step = 0.025\n')
    put(home, "a.parquet", history("A", "2025-05-01", "2025-06-11", ["dam", "actual"]))
    run_requirements(home, "2025-06-10", "2025-06-11")
    put(home, "late.csv", "interval_start,baa,run,demand_mw\n2025-06-11 10:00,A,dam,9000")

    def warning(query):
        return " ".join(command("query", query, "--home", home.path).stderr.split())

    assert warning("select count(*) from marts.requirements") == (
        "Warning: marts.requirements is stale for 2025-06-11: its inputs or settings have changed. "
        "`flexramp run requirements` brings it up to date."
    )
    assert (
        warning("select count(*) from marts.requirements, marts.forecasts as f where f.trade_date = '2025-06-10'") == ""
    )
