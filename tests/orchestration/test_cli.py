import json
import shlex
import shutil
import sqlite3

import duckdb
import pandas as pd
import pytest

import flexramp
from flexramp.tables import comparison, published_requirements
from flexramp.tables.resources import RESOURCE_TYPES
from orchestration import cli
from tests.support import command, frame, put

FORECASTS = "interval_start,baa,run,demand_mw\n2025-06-13 10:00,=A1+1,dam,-1234.5\n"


def test_query_formats(home):
    put(home, "a.csv", FORECASTS)
    query = ("query", "select interval_start, baa, demand_mw, wind_mw from marts.forecasts", "--home", home.path)
    assert json.loads(command(*query, "--format", "json").stdout) == [
        {"interval_start": "2025-06-13T17:00:00Z", "baa": "=A1+1", "demand_mw": -1234.5, "wind_mw": None}
    ]
    assert command(*query, "--format", "csv").stdout.splitlines()[1] == "2025-06-13T17:00:00Z,'=A1+1,-1234.5,"
    assert command(*query).stdout.splitlines()[2].split() == ["2025-06-13T17:00:00Z", "=A1+1", "-1234.5"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["query", "select * from marts.nothing"], "nothing does not exist"),
        (["ingest", "absent.csv"], "absent.csv: there is no such file"),
        (["run", "nothing", "--date", "2025-06-13"], "there is no job 'nothing'"),
        (["run", "requirements", "--date", "2025-06-13", "--to", "2025-06-01"], "is before --date"),
        (["run", "requirements", "--date", "1999-01-01"], "trade dates run from"),
        pytest.param(
            ["run", "requirements", "--date", "2025-06-13"],
            "no BAA has a requirement.*\n.*no realised history",
            marks=pytest.mark.slow,
        ),
        (["opf", "absent.m"], "absent.m: it cannot be read"),
        (["demo"], "holds your own data"),
    ],
)
def test_a_failure_is_one_message_and_no_traceback(home, arguments, message):
    put(home, "a.csv", FORECASTS)
    result = command(*arguments, "--home", home.path)
    assert (result.returncode, result.stdout) == (1, "")
    assert pd.Series([result.stderr]).str.contains(f"Error: .*{message}").all()
    assert "Traceback" not in result.stderr


@pytest.mark.slow
def test_real_caiso_files_give_the_linear_programs_requirements(home, reference_data):
    assert command("ingest", reference_data / "caiso-day-ahead", "--home", home.path).returncode == 0
    for day in ("2023-06-15", "2023-03-12"):
        result = command("run", "requirements", "--date", day, "--home", home.path)
        assert result.returncode == 0, result.stderr
        assert "no realised history: AVA, AVRN" in result.stdout
    compared = frame(
        home,
        """select requirement_mw - if(direction = 'up', up_mw, down_mw) as difference
        from read_csv(?) join marts.requirements using (interval_start) where baa = 'CISO'""",
        str(reference_data / "expected/ciso_imbalance_reserve.csv"),
    )
    assert len(compared) == 2 * (24 + 23)
    assert compared["difference"].abs().max() < 0.5


def test_demo_ends_in_one_screen_and_says_where_to_look_next(published_home):
    printed = published_home.path.with_suffix(".out").read_text()
    assert len(printed.splitlines()) <= 24
    assert "4 BAAs, 30 buses" in printed and "DESERT and PLAINS failed" in printed and "demo --full" in printed
    awards = frame(published_home, "from marts.awards where market_run = 'rtd' and product = 'fru'")
    assert f"Flexible ramp up rtd {awards.groupby('interval_start')['award_mw'].sum().mean():.1f}" in " ".join(
        printed.split()
    )
    hint = next(line for line in printed.splitlines() if "flexramp explain" in line)
    assert "DESERT failed the sufficiency test" in command(*shlex.split(hint)[1:]).stdout


def test_the_full_demo_prints_every_stage_and_clears_nothing_again(published_home, tmp_path):
    done = command("demo", "--full", "--home", shutil.copytree(published_home.path, tmp_path / "demo"))
    for words in ("Requirements for 2026-06-17", "Demand curves", "Settlement for", "Published in", "flexramp compare"):
        assert words in done.stdout
    assert "real_time_market: up to date" in done.stderr


def test_demo_fills_the_marts(published_home):
    home = published_home
    names = frame(home, "select table_name from information_schema.tables where table_schema = 'marts'")["table_name"]
    with flexramp.connect(home.path) as connection:
        empty = {name for name in names if connection.execute(f"from marts.{name} limit 1").df().empty}
    not_supplied = {"hub_forecasts", "holidays", "bill_determinants", "charge_codes", "standing_demand", "phase_shifts"}
    not_supplied |= {"published_prices", "node_aliases"}  # It is a market of its own.
    not_supplied |= {table.mart for table in (*published_requirements.INPUTS, *comparison.TABLES)}
    # It uses the default method, settles once, and closes no month.
    not_arising = {"calibrations", "settlement_changes", "report_stlmt_cap_monthly"}
    not_supplied |= {"reported_awards", "determinant_aliases"}
    not_arising |= {"participant_determinants", "settlement_gaps"}  # Its market leaves no input missing.
    not_arising.add("stand_in_models")  # Every BAA has a history.
    not_arising.add("lost_opportunity")  # Its prices support every schedule.
    not_arising |= {"warm_ups", "warm_up_states", "seams"}  # One day cannot be divided into chunks.
    not_arising.add("crr_clawbacks")  # No CRR's holder moves its limit with a schedule that is then reversed.
    not_arising.add("advisory_market_notices")  # Its later days lack no forecast.
    assert empty - {"relaxations", "advisory_relaxations"} == not_supplied | not_arising | {
        "scenario_comparison"
    }  # It is no scenario.
    [finding] = frame(home, "from marts.input_findings").itertuples()
    assert (finding.subject, finding.detail[-22:]) == ("DESSERT", "did you mean 'DESERT'?")
    awarded = frame(home, "select distinct product from marts.awards where award_mw > 1")["product"]
    assert {"iru", "ird", "rcu"} <= set(awarded)
    real_time = frame(home, "from marts.ramp_requirements where market_run = 'rtd'")
    assert real_time["interval_start"].nunique() == 288
    assert set(real_time["status"]) == {"passed", "failed", "contingency"}
    assert not frame(home, "from marts.sufficiency_tests where not passed and not supplied").empty
    at_buses = frame(home, "from marts.prices where product = 'fru' and market_run = 'rtd' and node_type = 'bus'")
    assert at_buses.groupby("interval_start")["price"].std().max() > 1
    assert set(frame(home, "from marts.resources")["resource_type"]) == set(RESOURCE_TYPES)


def test_the_demos_prices_show_what_the_products_are_for(published_home):
    prices = frame(published_home, "from marts.prices where market_run in ('ruc', 'rtd') and node_type = 'bus'")
    by_product = prices.groupby("product")
    congestion = by_product.get_group("fru").groupby(["interval_start", "baa"])["congestion_component"]
    assert (congestion.max() - congestion.min()).max() > 10
    assert by_product["price"].max()["frd"] > 1
    assert by_product["price"].max()["rcu"] <= 500
    checks = frame(published_home, "select market_run, check_name from marts.market_audit where passed group by all")
    assert len(checks.query("check_name in ('lost_opportunity', 'shadow_prices', 'price_differences')")) == 3 * 8
    assert len(checks.query("check_name == 'ramp_award'")) == 3


def test_a_full_disk_in_any_library_is_one_message(monkeypatch):
    def fail():
        raise sqlite3.OperationalError("database or disk is full\n[SQL: insert]")

    monkeypatch.setattr(cli, "app", fail)
    monkeypatch.setattr(cli, "_prepare_process", lambda: None)
    with pytest.raises(SystemExit, match=r"^Error: the disk is full\. .* \(database or disk is full\)$"):
        cli.main()


def test_query_works_while_another_client_holds_the_database(home):
    put(home, "a.csv", FORECASTS)
    with duckdb.connect(home.database):
        assert command("query", "select count(*) from marts.forecasts", "--home", home.path).stdout.split()[-1] == "1"
