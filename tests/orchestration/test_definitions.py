import os
from datetime import datetime, timedelta

import dagster as dg
import pytest

from assets.resources import HomeResource
from flexramp import trade_calendar
from flexramp.tables import TABLES
from orchestration import sensors
from orchestration.definitions import defs
from tests.support import dame, frpre, proves, put, rows, run_requirements
from tests.support.forecasts import history


def test_every_table_is_a_partitioned_asset_with_a_blocking_suite():
    dg.Definitions.validate_loadable(defs)
    graph = defs.resolve_asset_graph()
    for name in TABLES:
        node = graph.get(dg.AssetKey(name))
        assert node.is_partitioned and node.is_materializable and node.description
        assert node.backfill_policy == dg.BackfillPolicy.single_run()
        assert any(graph.get_check_spec(key).blocking for key in node.check_keys)
    upstream = dg.AssetSelection.assets("demand_curves").upstream().resolve(graph)
    assert {"forecasts", "stg_forecasts", "forecast_errors", "polynomials"} <= {key.path[0] for key in upstream}


def test_choosing_one_asset_runs_its_whole_step(home):
    home.settings_file.write_text('[reserve]\nsampling = "rolling"\nretention_days = 35\n')
    put(home, "a.parquet", history("A", "2025-05-01", "2025-06-10", ["dam", "actual"]))
    result = dg.materialize(
        defs.assets,
        selection=["adjusted_samples", "histograms"],
        partition_key="2025-06-10",
        resources={"home": HomeResource(path=str(home.path))},
    )
    recorded = {event.asset_key.path[-1] for event in result.get_asset_materialization_events()}
    assert {"adjusted_samples", "requirement_status", "histograms", "polynomials"} <= recorded
    assert "requirements" not in recorded
    assert rows(home, "select count(distinct hour_ending) from marts.polynomials") == [(24,)]


@pytest.mark.parametrize(
    ("name", "earliest", "latest", "partition"),
    [
        pytest.param("ramp_models", 0, 1, "2026-03-08", marks=proves(*frpre(14, 25))),
        pytest.param("reserve_models", 0, 6, "2026-03-09", marks=proves(*dame(2140))),
        pytest.param("reserve_curves", 9, 10, "2026-03-09", marks=proves(*dame(2310, 2340))),
    ],
)
def test_schedules_run_at_the_specified_pacific_times(name, earliest, latest, partition):
    schedule = defs.resolve_schedule_def(name)
    midnight = datetime(2026, 3, 8, tzinfo=trade_calendar.PACIFIC)  # The clocks go forward this day.
    remote = dg._utils.schedules.cron_string_iterator(
        midnight.timestamp(), schedule.cron_schedule, schedule.execution_timezone
    )
    tick = next(remote).astimezone(trade_calendar.PACIFIC)
    assert earliest <= tick.hour < latest
    context = dg.build_schedule_context(scheduled_execution_time=tick, repository_def=defs.get_repository_def())
    assert [request.partition_key for request in schedule.evaluate_tick(context).run_requests] == [partition]


@pytest.fixture
def context(home):
    with dg.build_sensor_context(resources={"home": HomeResource(path=str(home.path))}, definitions=defs) as built:
        yield built


def test_a_file_in_the_inbox_is_ingested_and_outdates_todays_results(home, context):
    resource, today = HomeResource(path=str(home.path)), trade_calendar.today()
    put(home, "a.parquet", history("A", today - timedelta(3), today, ["dam", "actual"]))
    run_requirements(home, str(today))
    assert sensors.inbox.evaluate_tick(context).run_requests == []
    assert sensors.stale_requirements.evaluate_tick(context).run_requests == []

    (home.inbox / "new.csv").write_text(f"interval_start,baa,run,demand_mw\n{today} 10:00,A,dam,77777")
    os.utime(home.inbox / "new.csv", (0, 0))
    assert len(sensors.inbox.evaluate_tick(context).run_requests) == 1
    assert sensors.ingest_inbox.execute_in_process(resources={"home": resource}).success
    assert rows(home, "select max(demand_mw) from marts.forecasts") == [(77777,)]
    assert [request.partition_key for request in sensors.stale_requirements.evaluate_tick(context).run_requests] == [
        str(today)
    ]
