"""`flexramp.read`, `flexramp.run` and `flexramp.open`."""

import io
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import flexramp
from flexramp.ingestion.ingest import ingest
from flexramp.sample import DEMO_DATE
from flexramp.stages import STAGES, up_to
from flexramp.storage.digests import timings
from flexramp.tables import INGESTED
from tests.support import frame, two_buses
from tests.support.small_system import digests

DAY = "2026-06-17"
EXAMPLES = Path(__file__).parents[2] / "examples"
IFM = "market_run == 'ifm' and product == 'energy'"


@pytest.fixture
def tables():
    hours = pd.date_range(DAY, periods=24, freq="h")
    forecasts = pd.DataFrame({"interval_start": hours, "baa": "X", "run": "dam", "demand_mw": 180})
    return {name: pd.read_csv(io.StringIO(text)) for name, text in two_buses.FILES.items()} | {"forecasts": forecasts}


def first_hour(rows, by, value):
    return rows.query(IFM).groupby(by)[value].first().to_dict()


def test_two_buses_clear_at_the_prices_worked_by_hand_and_leave_nothing_behind(tables, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    given = {name: rows.copy() for name, rows in tables.items()}
    results = flexramp.run("day-ahead", tables, DAY)
    assert first_hour(results["awards"], "resource", "award_mw") == {"G1": 100, "G2": 80, "G3": 0}
    assert first_hour(results["prices"].query("node_type == 'bus'"), "node", "price") == {"A": 20, "B": 50}
    assert list(tmp_path.iterdir()) == [] and all(tables[name].equals(given[name]) for name in given)

    assert re.search(r"prices +[\d,]+ rows", repr(results)) and "<summary><code>awards" in results._repr_html_()
    with pytest.raises(KeyError, match="did you mean 'prices'"):
        results["price"]


@pytest.mark.parametrize("settings", [{"bids.energy_cap": np.int64(40)}, {"bids": {"energy_cap": 40.0}}, "file"])
def test_settings_are_given_by_name_by_section_or_as_a_file(tables, tmp_path, settings):
    (tmp_path / "flexramp.toml").write_text("[bids]\nenergy_cap = 40")
    results = flexramp.run(
        "day-ahead", tables, DAY, settings=tmp_path / "flexramp.toml" if settings == "file" else settings
    )
    assert first_hour(results["prices"], "node", "price")["B"] == 40


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda t: t | {"resources": t["resources"].assign(pmax_mw=[300, -1, 200])}, r"tables\['resources'\], row 1, column pmax_mw: '-1' is below 0"),
        (lambda t: t | {"resources": t["resources"].drop(columns="node")}, "has no column node"),
        (lambda t: t | {"resources": t["resources"].assign(node="Z")}, "node is 'Z', which is not a bus"),
        (lambda t: t | {"resource": t["resources"]}, "'resource' is not an input table; did you mean 'resources'"),
        (lambda t: t | {"buses": [("A", "X")]}, "it is a list, not a pandas DataFrame"),
        (lambda t: t | {"buses": pd.concat([t["buses"], t["buses"].assign(load_mw=5)])}, "row 2: load_mw is 5.0, but row 0 gives 0"),
        (lambda t: {name: rows for name, rows in t.items() if name != "forecasts"}, "neither a load bid nor a dam demand"),
        (lambda t: t["buses"], "must be a dictionary of DataFrames"),
    ],
)  # fmt: skip
def test_bad_tables_are_refused_as_ingest_refuses_files(tables, change, words):
    with pytest.raises(flexramp.FlexrampError, match=words):
        flexramp.run("day-ahead", change(tables), DAY)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"job": "day_ahead"}, "there is no job 'day_ahead'; choose from requirements, day-ahead"),
        ({"date": "17 June"}, "not a trade date"),
        ({"date": pd.Timestamp("2026-06-17 03:00Z")}, "not a trade date"),
        ({"to": "2026-06-16"}, "is before the first date"),
        ({"settings": {"day_ahead.gaps": 0.1}}, "did you mean day_ahead.gap"),
        ({"settings": {"gap": 0.1}}, "name it as section.key"),
        ({"settings": "absent.toml"}, "there is no such settings file"),
        ({"job": "requirements"}, "no BAA has a requirement for 2026-06-17: dam X: no realised history"),
    ],
)
def test_bad_arguments_say_what_is_wrong(tables, arguments, words):
    with pytest.raises(flexramp.FlexrampError, match=words):
        flexramp.run(**{"job": "day-ahead", "tables": tables, "date": DAY} | arguments)


def test_frames_may_have_an_index_categories_and_other_spellings(tables):
    tables["resources"] = (
        tables["resources"].astype({"node": "category"}).set_index("resource").rename(columns={"pmax_mw": "Pmax (MW)"})
    )
    tables["forecasts"] = tables["forecasts"].set_index("interval_start").tz_localize("America/Los_Angeles")
    tables["contingencies"] = pd.DataFrame()
    assert first_hour(flexramp.run("day-ahead", tables, DAY)["awards"], "resource", "award_mw")["G2"] == 80


@pytest.mark.slow
def test_a_home_takes_frames_runs_and_warns_when_what_it_shows_is_stale(tables, tmp_path):
    home = flexramp.open(tmp_path / "home")
    assert "resources: 3 rows read" in repr(home.ingest(tables))
    home.run("day-ahead", DAY)
    pd.testing.assert_frame_equal(home.table("prices", DAY), flexramp.run("day-ahead", tables, DAY)["prices"])
    assert home.table("prices", "2026-06-18").empty and home.stale().empty and f"day-ahead     {DAY}" in repr(home)

    home.ingest({"standing_bids": tables["standing_bids"].assign(price=60)})
    assert list(home.stale()["stage"]) == ["day-ahead"]
    with pytest.warns(flexramp.StaleWarning, match=f"marts.prices is stale for {DAY}"):
        home.table("prices")
    with pytest.warns(flexramp.StaleWarning, match="marts.awards is stale"):
        assert home.query("select count(distinct resource) as n from marts.awards")["n"][0] == 3
    home.ingest(tables)  # The same frames as before win again.
    assert home.stale().empty


def test_what_read_gives_goes_back_in_unchanged_and_a_home_can_replay_it(published_home, home):
    tables = flexramp.read(published_home.path / "sample")
    flexramp.open(home.path).ingest(tables)
    given = {
        place: digest for place, digest in digests(published_home).items() if place[0] in {t.name for t in INGESTED}
    }
    assert {place: digests_now for place, digests_now in digests(home).items() if place[0] != "change_log"} == given
    (home.tables / "resources" / "all.parquet").unlink()
    ingest(home, [home.originals], again=True)
    assert digests(home)["resources", "all"] == given["resources", "all"]


def test_on_the_demos_inputs_it_gives_the_marts_rows_for_every_stage(published_home):
    tables = flexramp.read(published_home.path / "sample")
    results = flexramp.run("all", tables, DEMO_DATE, settings=published_home.settings_file)
    built = {table.mart for stage in up_to("publish") for table in STAGES[stage].tables}
    assert set(results) == built | {"settlement_outputs"}
    for mart, ours in results.items():
        theirs = frame(published_home, f"from marts.{mart} where trade_date = ?", DEMO_DATE)
        assert list(ours) == list(theirs), mart
        if len(ours) or len(theirs):
            ours, theirs = (in_order(rows.drop(columns=timings(rows))) for rows in (ours, theirs))
            pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-12, atol=1e-12, obj=mart)


def in_order(rows):
    numbers = rows.select_dtypes("number")
    rows = rows.astype({name: str if name not in numbers else float for name in rows}).fillna(
        {n: "" for n in rows if n not in numbers}
    )
    return rows.sort_values([name for name in rows if name not in numbers] + list(numbers), ignore_index=True)


@pytest.mark.slow
def test_a_users_own_modules_of_the_same_names_keep_working_and_dagster_is_not_imported(tmp_path):
    (tmp_path / "solvers.py").write_text("MINE = 1")
    (tmp_path / "assets").mkdir()
    (tmp_path / "assets" / "__init__.py").write_text("MINE = 2")
    (tmp_path / "assets" / "frames.py").write_text("MINE = 3")  # The old path of one of flexramp's.
    checks = "import assets.frames, sys\nassert (solvers.MINE, assets.frames.MINE, sys.modules['solvers']) == (1, 3, solvers)\n"
    checks += "assert not {'dagster', 'great_expectations'} & set(sys.modules)"
    (tmp_path / "study.py").write_text(f"import solvers\n{(EXAMPLES / 'sweep.py').read_text()}\n{checks}")
    done = subprocess.run([sys.executable, "study.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
