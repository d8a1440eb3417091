import json
from datetime import date, timedelta

import dagster as dg
import pytest
from typer.testing import CliRunner

from assets.resources import HomeResource
from assets.steps import code_version
from flexramp.storage.lineage import Lineage
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.upkeep import alerts, stages
from flexramp.vocabulary import trade_calendar
from orchestration import starting
from orchestration.cli import app
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home
from orchestration.upkeep import downloads, runs, watch
from orchestration.upkeep.definitions import defs
from tests.support import command, put, rows
from tests.support.forecasts import one_value
from tests.support.stored import store_empty


def invoke(home, *arguments):
    return CliRunner().invoke(app, [*arguments, "--home", str(home.path)])


def resources(home):
    return {"home": HomeResource(path=str(home.path))}


def test_fetch_shows_progress_and_fails_with_one_message(home, oasis):
    oasis.script = ["serve", 1001]
    result = command("fetch", "--date", "2023-06-15", "--url", oasis.url, "--pause", 0, "--home", home.path)
    assert result.returncode == 1
    assert {"SLD_FCST DAM: took 2023-06-15", "SLD_ADV_FCST RTD: no data for 2023-06-15"} < set(
        result.stdout.split("\n")
    )
    # 13 of forecasts, 10 ramp groups, the tests, and the constraints and curves of two markets.
    assert "[28/28] ENE_FLEX_RAMP_DC RTD 2023-06-15\nError: 1 download failed" in result.stderr


def test_the_fetch_job_takes_the_last_two_weeks_and_tomorrow(home, oasis, monkeypatch):
    monkeypatch.setenv("FLEXRAMP_OASIS_URL", oasis.url)
    config = {"ops": {"download": {"config": {"pause": 0.0, "reports": "day-ahead"}}}}
    downloads.fetch_oasis.execute_in_process(config, resources=resources(home))
    assert rows(home, "select count(distinct trade_date) from marts.forecasts") == [(16,)]


def test_no_schedule_starts_by_itself():
    assert {schedule.default_status for schedule in defs.schedules} == {dg.DefaultScheduleStatus.STOPPED}


def test_status_shows_missing_and_stale_stages_and_fails_only_for_damage(home):
    put(home, "a.csv", one_value(*(f"2025-06-0{day}" for day in range(1, 6))))
    lineage = Lineage(Store(home), home.settings())
    for day, code in (("2025-06-02", code_version()), ("2025-06-03", code_version()), ("2025-06-04", "older")):
        for table in stages.RESULTS["requirements"]:
            file = store_empty(home, table, day, recipe=lineage.recipe([Span(FORECASTS, day)], (), code))
    for table in stages.RESULTS["real-time"]:
        store_empty(home, table, trade_calendar.hour_keys(date(2025, 11, 2))[0], recipe={"code": code_version()})
    put(home, "b.csv", one_value("2025-06-03", mw=5))

    result = invoke(home, "status", "--format", "json")
    assert result.exit_code == 0
    assert [tuple(row.values())[:4] for row in json.loads(result.stdout)] == [
        ("missing", "requirements", "2025-06-05", "it has inputs but has not been run"),
        ("stale", "requirements", "2025-06-03", "its inputs or settings have changed"),
        ("stale", "requirements", "2025-06-04", "another version of flexramp built it"),
        ("missing", "real-time", "2025-11-02", "1 of its 25 hours have run"),
        ("missing", "forecasts", "2025-06-01 to 2025-06-05", "intervals are lacking in A dam (demand)"),
    ]
    file.write_text("damaged")
    Store(home).path(FORECASTS, "2025-06-02").write_text("damaged")
    result = invoke(home, "status", "--date", "2025-06-01")
    assert (result.exit_code, "Remedy: flexramp run requirements --date 2025-06-01\n" in result.stdout) == (0, True)
    result = invoke(home, "status")
    assert (result.exit_code, str(result.exception)) == (1, "the home has 2 damaged files")


@pytest.fixture
def instance(home):
    with open_instance(dagster_home(home)) as opened:
        yield opened


def execute(home, instance, name, first, last, work=lambda: None):
    @dg.op
    def step(home: HomeResource):
        work()

    @dg.job(name=name)
    def job():
        step()

    tags = {"dagster/asset_partition_range_start": first, "dagster/asset_partition_range_end": last}
    return job.execute_in_process(instance=instance, resources=resources(home), tags=tags, raise_on_error=False)


def test_a_failure_raises_an_alert_and_shows_until_a_later_run_covers_it(home, instance):
    def fail():
        raise dg.Failure("histograms failed its checks")

    result = execute(home, instance, "requirements", "2025-06-01", "2025-06-03", fail)
    execute(home, instance, "day_ahead", "2025-06-01", "2025-06-01")
    execute(home, instance, "settle", "2025-06-02", "2025-06-02")
    [finding] = runs.failed_runs(home, None)
    assert finding[2:] == (
        "2025-06-02 to 2025-06-03",
        "histograms failed its checks",
        "flexramp run requirements --date 2025-06-02 --to 2025-06-03",
    )
    assert list(runs.failed_runs(home, [date(2025, 6, 1)])) == []

    event, run = result.get_run_failure_event(), result.dagster_run
    context = dg.build_run_status_sensor_context("failure_alerts", event, instance, run, resources=resources(home))
    with context.for_run_failure() as failure:
        watch.failure_alerts(failure)
    [alert] = alerts.recent(home)
    assert alert.dates == "2025-06-01 to 2025-06-03" and alert.cause.endswith("histograms failed its checks")


def test_a_killed_run_is_told_from_a_live_one(home, instance, monkeypatch):
    monkeypatch.setattr(runs, "_START_SECONDS", 0)
    tags = {"dagster/partition": "2025-06-01-03:00"}
    instance.add_run(dg.DagsterRun("real_time", tags=tags, status=dg.DagsterRunStatus.STARTED))
    seen = []
    execute(
        home,
        instance,
        "real_time",
        "2025-06-01-04:00",
        "2025-06-02-23:00",
        lambda: seen.extend(runs.failed_runs(home, None)),
    )
    assert [(finding.dates, finding.cause) for finding in seen] == [("2025-06-01", "its process was killed")]


def test_freshness_checks_fail_and_raise_alerts_for_what_is_late(home):
    result = dg.materialize([watch.freshness], resources=resources(home))
    checks = {check.check_name: check for check in result.get_asset_check_evaluations()}
    assert not any(check.passed for check in checks.values())
    assert checks["reserve_curves"].description == "demand_curves has not been built"
    assert {alert.subject for alert in alerts.recent(home)} == {f"{name} late" for name in checks}


def test_a_killed_run_is_failed_at_the_second_look_and_a_live_one_never(home, instance, monkeypatch):
    monkeypatch.setattr(runs, "_START_SECONDS", 0)
    killed, live = (instance.add_run(dg.DagsterRun("settle", status=dg.DagsterRunStatus.STARTED)) for _ in range(2))
    with (
        home.lock(f"run-{live.run_id}"),
        dg.build_sensor_context(instance=instance, resources=resources(home)) as context,
    ):
        for failed in ([False, False], [True, False]):
            watch.killed_runs.evaluate_tick(context)
            assert [instance.get_run_by_id(run.run_id).is_failure for run in (killed, live)] == failed


def test_a_run_killed_while_starting_or_cancelling_frees_its_place(home, instance, monkeypatch):
    names = ("NOT_STARTED", "STARTING", "CANCELING", "CANCELING")
    made = [instance.add_run(dg.DagsterRun("settle", status=dg.DagsterRunStatus[name])) for name in names]

    def after_two_looks():
        with dg.build_sensor_context(instance=instance, resources=resources(home)) as context:
            for _ in range(2):
                watch.killed_runs.evaluate_tick(context)
        return [instance.get_run_by_id(run.run_id).status.name for run in made]

    with home.lock(f"run-{made[-1].run_id}"):  # This one is still tidying up.
        assert after_two_looks() == ["NOT_STARTED", "STARTING", "CANCELED", "CANCELING"]  # They may yet start.
        monkeypatch.setattr(starting, "LONGEST_START", timedelta(0))
        assert after_two_looks() == ["FAILURE", "FAILURE", "CANCELED", "CANCELING"]
