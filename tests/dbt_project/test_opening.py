"""The dbt project as a dbt user meets it."""

import json
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from assets.dbt import database, project
from assets.requirements import samples
from flexramp.sample import DEMO_DATE
from flexramp.storage.home import Home
from flexramp.tables.samples import RETENTION_WINDOW
from flexramp.vocabulary.errors import FlexrampError
from tests.support import command, put, rows, run_steps
from tests.support.forecasts import history


@pytest.mark.slow
def test_dbt_parses_and_builds_in_a_checkout(tmp_path):
    folder = shutil.copytree(project.SOURCE, tmp_path / "dbt_project", ignore=shutil.ignore_patterns("target"))
    for arguments in (["parse"], ["build", "--select", "+clean_bids"]):
        dbt = [Path(sys.executable).with_name("dbt"), *arguments]
        done = subprocess.run(dbt, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0 and "WARNING" not in done.stdout, done.stdout


def test_flexramp_dbt_shows_a_throw_away_model_and_documents_every_one(published_home, tmp_path):
    home = Home.open(shutil.copytree(published_home.path, tmp_path / "home"))
    query = "select count(*) as bids from {{ ref('int_checked_bids') }} where quantity_mw is not null"
    shown = command(
        "dbt", "--date", DEMO_DATE, "--home", home.path, "--", "show", "--inline", query, "--output", "json"
    )
    [(count,)] = rows(home, "select count(*) from marts.clean_bids")
    assert f'"bids": {count}' in shown.stdout

    assert command("dbt", "--home", home.path, "--", "docs", "generate").returncode == 0
    site = home.dbt / "target"
    models = {f"model.flexramp.{file.stem}" for file in (project.SOURCE / "models").rglob("*.sql")}
    assert (site / "index.html").exists() and len(models) > 200
    for part in ("manifest", "catalog"):
        assert models <= set(json.loads((site / f"{part}.json").read_text())["nodes"])


def test_the_users_own_dbt_variables_change_nothing(home, monkeypatch):
    theirs = {"DBT_EMPTY": "true", "DBT_TARGET": "production", "DBT_PROFILES_DIR": "/nowhere", "DBT_WARN_ERROR": "true"}
    for name, value in theirs.items():
        monkeypatch.setenv(name, value)
    put(home, "a.parquet", history("A", "2025-06-01", "2025-06-10", ["dam", "actual"]))
    run_steps(home, [samples.SAMPLES], "2025-06-10")
    assert rows(home, "select count(*) from marts.forecast_errors where trade_date = '2025-06-08'") == [(24,)]
    assert {name: project.os.environ[name] for name in theirs} == theirs


def test_a_failing_model_leaves_its_log_and_compiled_sql(home):
    given = samples.parameters(home.settings(), [date(2025, 6, 10)])
    given["markets"] = given["markets"].drop_columns("lag_days")
    sources = dict.fromkeys(project.stored_sources((RETENTION_WINDOW,)))
    with (
        pytest.raises(FlexrampError, match=r"(?s)dbt failed: retention_window.*lag_days.*are in") as raised,
        database.build(home, [RETENTION_WINDOW], sources, given),
    ):
        pass
    kept = Path(str(raised.value).rpartition("are in ")[2])
    assert '"built"."run"."markets"' in (kept / "retention_window.sql").read_text()
    assert "lag_days" in (kept / "dbt.log").read_text()
