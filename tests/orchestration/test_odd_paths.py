"""A home's path is text, whatever it would mean in a URL, a pattern or a configuration file."""

import dagster as dg
import pytest

from flexramp import FlexrampError
from flexramp.storage.home import Home
from orchestration import instance as dagster_state
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home


@pytest.mark.slow
def test_dagster_keeps_its_databases_in_the_home(tmp_path, monkeypatch):
    monkeypatch.setattr(dagster_state, "cache_folder", lambda: tmp_path / "cache")
    home = Home.open(tmp_path / "homes" / "why? 100%41 #[1]* 'é\": {x}", create=True)
    folder = dagster_home(home)
    with open_instance(home.dagster) as instance:  # As a command opens it.
        run = instance.add_run(dg.DagsterRun("settle"))
        instance.report_engine_event("noted", run)
    with dg.DagsterInstance.from_config(str(folder)) as instance:  # As the UI does.
        assert [entry.message for entry in instance.all_logs(run.run_id)] == ["noted"]
        assert instance.event_log_storage.get_all_run_ids() == [run.run_id]
    assert list(home.path.parent.iterdir()) == [home.path]
    databases = {file.name for file in home.dagster.rglob("*.db")}
    assert databases >= {"runs.db", "index.db", "schedules.db", f"{run.run_id}.db"}


def test_a_cache_folder_that_is_no_better_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(dagster_state, "cache_folder", lambda: tmp_path / "cache?")
    with pytest.raises(FlexrampError, match="set XDG_CACHE_HOME"):
        dagster_home(Home.open(tmp_path / "why?", create=True))


def test_a_backslash_is_refused_before_anything_is_made(tmp_path):
    with pytest.raises(FlexrampError, match="has a backslash"):
        Home.open(tmp_path / "a\\b", create=True)
    assert list(tmp_path.iterdir()) == []
