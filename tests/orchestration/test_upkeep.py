import dagster as dg

from assets.resources import HomeResource
from orchestration.upkeep import downloads
from orchestration.upkeep.definitions import defs
from tests.support import command, rows


def test_fetch_shows_progress_and_fails_with_one_message(home, oasis):
    oasis.script = ["serve", 1001]
    result = command("fetch", "--date", "2023-06-15", "--url", oasis.url, "--pause", 0, "--home", home.path)
    assert result.returncode == 1
    assert {"SLD_FCST DAM: took 2023-06-15", "SLD_ADV_FCST RTD: no data for 2023-06-15"} < set(
        result.stdout.split("\n")
    )
    assert "[13/13] SLD_REN_FCST RTD 2023-06-15\nError: 1 download failed" in result.stderr


def test_the_fetch_job_takes_the_last_two_weeks_and_tomorrow(home, oasis, monkeypatch):
    monkeypatch.setenv("FLEXRAMP_OASIS_URL", oasis.url)
    config = {"ops": {"download": {"config": {"pause": 0.0, "reports": "day-ahead"}}}}
    downloads.fetch_oasis.execute_in_process(config, resources={"home": HomeResource(path=str(home.path))})
    assert rows(home, "select count(distinct trade_date) from marts.forecasts") == [(16,)]


def test_no_schedule_starts_by_itself():
    assert {schedule.default_status for schedule in defs.schedules} == {dg.DefaultScheduleStatus.STOPPED}
