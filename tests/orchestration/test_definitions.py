import os
import sys
from datetime import date, datetime, timedelta
from itertools import islice

import dagster as dg
import pytest

from assets.dbt import project
from assets.declare import SUITE
from assets.partitions import HOURS, dagster_key
from assets.resources import HomeResource
from flexramp.stages import plan
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar
from orchestration import sensors
from orchestration.definitions import defs
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home
from orchestration.runner import run_job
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
    assert {"forecasts", "forecast_errors", "polynomials"} <= {key.path[0] for key in upstream}
    assert {key.path[0] for key in graph.get_all_asset_keys()} - set(TABLES) == {"extracts", "freshness"}


def test_the_ui_finds_one_definitions_in_the_module():
    held = vars(sys.modules["orchestration.definitions"])
    assert [name for name, value in held.items() if isinstance(value, dg.Definitions)] == ["defs"]


def test_every_dbt_test_is_a_check_with_a_status_for_each_partition():
    graph = defs.resolve_asset_graph()
    specs = [graph.get_check_spec(key) for key in graph.asset_check_keys if key.asset_key.path != ["freshness"]]
    tests = {node["name"] for node in project.manifest()["nodes"].values() if node["resource_type"] == "test"}
    assert {spec.name for spec in specs} == {SUITE, *tests}
    assert all(spec.partitions_def == graph.get(spec.asset_key).partitions_def for spec in specs)


@pytest.mark.parametrize(
    ("state", "key", "before"),
    [
        ("day_ahead_commitments", "2026-03-09", "2026-03-08"),
        ("real_time_states", "2025-11-02-01:00-0800", "2025-11-02-01:00"),
    ],
)
def test_a_market_declares_that_it_starts_from_the_partition_before(state, key, before):
    graph, asset = defs.resolve_asset_graph(), dg.AssetKey(state)
    partitions = graph.get(asset).partitions_def
    found = graph.get_partition_mapping(asset, asset).get_upstream_mapped_partitions_result_for_partitions(
        partitions.subset_with_partition_keys([key]), partitions, partitions
    )
    assert list(found.partitions_subset.get_partition_keys()) == [before]


def test_our_names_for_hours_are_dagsters_when_the_clocks_change():
    for day in (date(2025, 11, 2), date(2026, 3, 8)):
        theirs = HOURS.get_partition_keys_in_range(dg.PartitionKeyRange(f"{day}-00:00", f"{day}-23:00"))
        assert list(map(dagster_key, trade_calendar.hour_keys(day))) == theirs


@pytest.mark.parametrize(("day", "hours"), [(date(2025, 11, 2), 25), (date(2026, 3, 8), 23)])
def test_every_hour_of_a_day_is_a_partition_when_it_begins_and_is_scheduled_once(home, monkeypatch, day, hours):
    midnight, keys = trade_calendar.day_start(day), list(map(dagster_key, trade_calendar.hour_keys(day)))
    with dg.partition_loading_context(effective_dt=midnight):
        assert [HOURS.has_partition_key(key) for key in keys] == [True] * hours

    monkeypatch.setattr(plan, "has_real_time", lambda store, day: True)
    resources = {"home": HomeResource(path=str(home.path))}
    schedule, asked = defs.resolve_schedule_def("real_time_hours"), []
    moments = dg._utils.schedules.schedule_execution_time_iterator(
        midnight.timestamp() + 3600, schedule.cron_schedule, schedule.execution_timezone
    )
    for moment in islice(moments, hours):
        with dg.build_schedule_context(scheduled_execution_time=moment, resources=resources) as context:
            asked.append(schedule(context).partition_key)
    assert asked == keys and asked[-1] == f"{day}-23:00"


@pytest.fixture
def with_history(odd_home):
    """At an odd path, which Dagster, dbt and DuckDB must all take as it is."""
    home = odd_home
    home.settings_file.write_text('[reserve]\nsampling = "rolling"\nretention_days = 35\ngrid_step = 0.025\n')
    put(home, "a.parquet", history("A", "2025-05-01", "2025-06-11", ["dam", "actual"]))
    return home


def materialise(home, selection, **options):
    resources = {"home": HomeResource(path=str(home.path))}
    return dg.materialize(defs.assets, selection=selection, resources=resources, raise_on_error=False, **options)


@pytest.mark.slow
def test_a_late_asset_alone_first_builds_what_the_command_would_and_reports_each_partitions_version(with_history):
    days = {"dagster/asset_partition_range_start": "2025-06-10", "dagster/asset_partition_range_end": "2025-06-11"}
    result = materialise(with_history, ["requirements"], tags=days)
    assert result.success and rows(with_history, "select count(distinct trade_date) from marts.requirements") == [(2,)]
    events = [event.materialization for event in result.get_asset_materialization_events()]
    store = Store(with_history)
    for name in ("requirements", "polynomials"):
        reported = [(x.partition, x.tags["dagster/data_version"]) for x in events if x.asset_key.path == [name]]
        assert reported == [(day, store.provenance(TABLES[name], day).digest) for day in days.values()]


def test_a_range_runs_every_step_of_its_job(with_history):
    run_job(with_history, "requirements", date(2025, 6, 10), date(2025, 6, 11))
    assert rows(with_history, "select count(*) from marts.requirements group by trade_date") == [(2 * 2 * 24,)] * 2


@pytest.mark.slow
def test_a_checks_execute_button_judges_what_is_stored_and_builds_nothing(with_history):
    def execute(asset, check):
        chosen = dg.AssetSelection.checks(dg.AssetCheckKey(dg.AssetKey(asset), check))
        result = materialise(with_history, chosen)
        assert not result.get_asset_materialization_events()
        return result.success, [(each.partition, each.passed) for each in result.get_asset_check_evaluations()]

    assert execute("requirements", SUITE) == (True, [(str(trade_calendar.today()), False)])  # Nothing is stored yet.
    run_requirements(with_history, "2025-06-10")
    assert execute("requirements", SUITE) == (True, [("2025-06-10", True)])
    assert execute("retention_window", "window_ends_before_the_model_is_due") == (True, [("2025-06-10", True)])

    store = Store(with_history)
    spoilt = store.frame(TABLES["requirements"], "2025-06-10").assign(requirement_mw=-1.0)
    with store.batch() as batch:
        batch.write(TABLES["requirements"], "2025-06-10", spoilt)
    assert execute("requirements", SUITE) == (False, [("2025-06-10", False)])


def test_without_dagsters_private_event_log_the_stock_one_serves(home, monkeypatch):
    with open_instance(dagster_home(home)) as instance:
        assert type(instance.event_log_storage).__name__ == "PooledEventLog"
    monkeypatch.setitem(sys.modules, "orchestration.pooled_event_log", None)  # Importing it now fails.
    with open_instance(dagster_home(home)) as instance:
        assert type(instance.event_log_storage).__name__ == "SqliteEventLogStorage"


@pytest.mark.slow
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
