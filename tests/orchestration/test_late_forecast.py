"""A morning on which OASIS publishes tomorrow's load forecast late."""

from datetime import date, datetime, timedelta
from itertools import takewhile
from types import SimpleNamespace

import dagster as dg
import pytest

from assets.resources import HomeResource
from flexramp.storage.store import Store
from flexramp.upkeep import alerts
from flexramp.upkeep.gaps import Series, awaited_forecasts
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.trade_calendar import PACIFIC
from orchestration.definitions import defs
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home
from orchestration.upkeep import downloads, late_forecast, watch
from tests.support import put
from tests.support.forecasts import history

TODAY = trade_calendar.today()
TOMORROW = TODAY + timedelta(1)


def at(hour, minute, day=TODAY):
    return datetime(day.year, day.month, day.day, hour, minute, tzinfo=PACIFIC)


def demand(baa, first, last):
    return history(baa, first, last, ["dam"])[["interval_start", "baa", "run", "demand_mw"]]


@pytest.fixture
def instance(home):
    with open_instance(dagster_home(home)) as opened:
        yield opened


@pytest.fixture
def resources(home):
    return {"home": HomeResource(path=str(home.path))}


@pytest.mark.parametrize("day", [date(2025, 11, 2), date(2026, 3, 8)])
def test_there_is_a_try_every_five_minutes_from_ten_past_nine(day):
    schedule = downloads.oasis_downloads
    moments = dg._utils.schedules.schedule_execution_time_iterator(
        at(0, 0, day).timestamp(), schedule.cron_schedule, schedule.execution_timezone
    )
    minutes = [60 * moment.hour + moment.minute for moment in takewhile(lambda moment: moment.date() == day, moments)]
    assert minutes == [1, 5 * 60 + 15, 8 * 60 + 30, *range(9 * 60 + 10, 24 * 60, 5)]


@pytest.mark.slow
def test_the_forecast_is_asked_for_until_it_is_there(home, oasis, instance, resources, monkeypatch):
    monkeypatch.setenv("FLEXRAMP_OASIS_URL", oasis.url)

    def tick(hour, minute):
        """The results of the runs that it starts."""
        with dg.build_schedule_context(instance, at(hour, minute), resources=resources) as context:
            requests = downloads.oasis_downloads.evaluate_tick(context).run_requests or []
        for request in requests:
            request.run_config["ops"]["download"]["config"]["pause"] = 0.0
        options = {"instance": instance, "resources": resources, "raise_on_error": False}
        return [downloads.fetch_oasis.execute_in_process(r.run_config, tags=r.tags, **options) for r in requests]

    oasis.script = [404, 404, 1000]
    for result in (*tick(9, 10), *tick(9, 15)):
        event, run = result.get_run_failure_event(), result.dagster_run
        context = dg.build_run_status_sensor_context("failure_alerts", event, instance, run, resources=resources)
        with context.for_run_failure() as failure:
            watch.failure_alerts(failure)
    assert [alert.dates for alert in alerts.recent(home)] == [str(TOMORROW)]

    assert [result.success for result in tick(9, 20)] == [True]  # OASIS has no data yet.
    other = instance.add_run(dg.DagsterRun("fetch_oasis", status=dg.DagsterRunStatus.STARTED))
    assert tick(9, 25) == []
    instance.report_run_failed(other)
    assert [result.success for result in tick(9, 30)] == [True]
    asked = len(oasis.asked)
    assert (tick(9, 35), len(oasis.asked)) == ([], asked)


def test_only_the_homes_own_baas_are_awaited(home):
    assert awaited_forecasts(Store(home), TOMORROW) == [Series("dam", "CISO", "demand")]
    put(home, "a.parquet", demand("OTHER", TODAY, TODAY))
    assert awaited_forecasts(Store(home), TOMORROW) == [Series("dam", "OTHER", "demand")]
    put(home, "b.parquet", demand("CISO", TODAY, TOMORROW).iloc[:-12])
    assert awaited_forecasts(Store(home), TOMORROW) == [Series("dam", "CISO", "demand")]
    put(home, "c.parquet", demand("CISO", TODAY, TOMORROW))
    assert awaited_forecasts(Store(home), TOMORROW) == []


@pytest.mark.slow
def test_when_it_comes_the_schedules_that_are_on_and_have_had_their_turn_run_again(
    home, instance, resources, monkeypatch
):
    put(home, "buses.csv", "bus,baa\nA,CISO\n")
    put(home, "today.parquet", demand("CISO", TODAY, TODAY))
    sensor, switched_on = defs.resolve_sensor_def("late_forecast"), {"reserve_curves", "day_ahead_after_bids"}
    monkeypatch.setattr(
        type(instance),
        "all_instigator_state",
        lambda _: [SimpleNamespace(instigator_name=x.name, is_running=x.name in switched_on) for x in defs.schedules],
    )

    def look(cursor, hour, minute):
        monkeypatch.setattr(late_forecast, "_now", lambda: at(hour, minute))
        with dg.build_sensor_context(instance, cursor, resources=resources, definitions=defs) as context:
            tick = sensor.evaluate_tick(context)
        assert {request.partition_key for request in tick.run_requests} <= {str(TOMORROW)}
        return [request.job_name for request in tick.run_requests], tick.cursor

    jobs, waiting = look(None, 9, 0)
    assert jobs == look(waiting, 10, 30)[0] == []
    put(home, "tomorrow.parquet", demand("CISO", TOMORROW, TOMORROW))
    assert look(waiting, 9, 12)[0] == []  # It is in time for them all.
    assert look(waiting, 9, 40)[0] == ["requirements"]
    jobs, done = look(waiting, 13, 30)
    assert (jobs, look(done, 13, 31)[0]) == (["requirements", "day_ahead"], [])
    switched_on.add("daily_publication")
    assert look(waiting, 13, 30)[0] == ["requirements", "day_ahead", "publish"]
