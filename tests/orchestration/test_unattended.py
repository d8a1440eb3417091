"""Every schedule switched on, under a simulated clock, with files that come into the inbox as they would."""

import os
from datetime import UTC, date, datetime, timedelta

import dagster as dg
import pandas as pd
import pytest

from assets.resources import HomeResource
from flexramp.publication.extracts import list_extracts
from flexramp.stages.staleness import stale_stages
from flexramp.storage.store import Store
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.trade_calendar import PACIFIC, ZONE
from orchestration.definitions import defs
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home
from orchestration.jobs import QUIET
from tests.support import rows, small_system
from tests.support.forecasts import history

pytestmark = pytest.mark.slow

DAYS = [date(2025, 11, 1), date(2025, 11, 2)]  # The clocks go back on the second.
START, END = datetime(2025, 10, 31, 9, tzinfo=PACIFIC), datetime(2025, 11, 3, 13, 1, tzinfo=PACIFIC)
RUNS = ["dam", "fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding"]
# Downloads are not how this home is fed. The other two only watch and tidy.
NOT_STAGES = {"oasis_downloads", "freshness_checks", "weekly_prune"}


def arrivals():
    """Day-ahead forecasts come at 09:00 the day before, and the rest as each hour ends.

    Each arrival runs the day's earlier hours again, which over two days takes 23 minutes. So unless
    `make test-every-change` asks for that, the hours after 03:00 come together, when the first of them ends.
    """
    west, east = (history(baa, "2025-10-11", str(DAYS[-1]), RUNS, seed) for seed, baa in enumerate(("WEST", "EAST")))
    forecasts = pd.concat([west.assign(solar_mw=None), east.assign(wind_mw=None)], ignore_index=True)
    starts = forecasts["interval_start"]
    day_before = (trade_calendar.trade_dates(starts) - pd.Timedelta(hours=15)).dt.tz_localize(ZONE).dt.tz_convert("UTC")
    hour_end = starts.dt.floor("h") + pd.Timedelta(hours=1)
    if not os.environ.get("FLEXRAMP_EVERY_CHANGE"):
        hour_end = hour_end.clip(upper=day_before + pd.Timedelta(hours=15 + 4))
    comes = hour_end.where(forecasts["run"] != "dam", day_before)
    return forecasts.groupby(comes.clip(lower=pd.Timestamp(START).tz_convert("UTC")))


def ticks(schedule):
    moments = dg._utils.schedules.schedule_execution_time_iterator(
        START.timestamp(), schedule.cron_schedule, schedule.execution_timezone
    )
    while (moment := next(moments)).timestamp() < END.timestamp():
        yield moment


def test_two_days_go_from_the_inbox_to_published_extracts_with_no_command(tmp_path, monkeypatch):
    home, clock = small_system.new_home(tmp_path / "home"), [START]
    home.settings_file.write_text(small_system.SETTINGS.replace("retention_days = 7", "retention_days = 14"))
    monkeypatch.setattr(trade_calendar, "today", lambda: clock[0].astimezone(PACIFIC).date())
    resources, failed, cleared = {"home": HomeResource(path=str(home.path))}, [], {day: set() for day in DAYS}
    for name, content in small_system.FILES.items():
        (home.inbox / f"{name}.csv").write_text(content)

    def execute(job, requests):
        for request in requests:
            result = defs.resolve_job_def(job).execute_in_process(
                QUIET, instance, request.partition_key, raise_on_error=False, resources=resources
            )
            if not result.success:
                failed.append((job, request.partition_key, result.get_step_failure_events()[0].step_failure_data.error))

    def take_in(moment, forecasts):
        forecasts.to_parquet(home.inbox / f"{moment:%Y%m%dT%H}.parquet", index=False)
        for file in home.inbox.iterdir():
            os.utime(file, (0, 0))  # It has finished arriving.
        with dg.build_sensor_context(instance, resources=resources, definitions=defs) as context:
            execute("ingest_inbox", defs.resolve_sensor_def("inbox").evaluate_tick(context).run_requests)

    def tick(moment, schedule):
        repository = defs.get_repository_def()
        with dg.build_schedule_context(instance, moment, resources=resources, repository_def=repository) as context:
            requests = schedule.evaluate_tick(context).run_requests or []
        # The days on either side are only history and the future.
        execute(schedule.job_name, [r for r in requests if date.fromisoformat(r.partition_key[:10]) in DAYS])

    events = [(moment.to_pydatetime(), take_in, forecasts) for moment, forecasts in arrivals()]
    schedules = [schedule for schedule in defs.schedules if schedule.name not in NOT_STAGES]
    events += [(moment, tick, schedule) for schedule in schedules for moment in ticks(schedule)]
    with open_instance(dagster_home(home)) as instance:
        for moment, act, subject in sorted(events, key=lambda event: event[0].astimezone(UTC)):
            clock[0] = moment
            act(moment, subject)
            assert failed == []
            for day in DAYS:
                if (file := Store(home).path(DAY_AHEAD["awards"], day)).exists():
                    cleared[day].add(file.stat().st_mtime_ns)
            if subject is defs.resolve_schedule_def("real_time_hours") and moment < END - timedelta(hours=13):
                latest = rows(home, "select epoch(max(interval_start)) from marts.meters")[0][0]
                assert latest is None or moment.timestamp() - latest == 15 * 60

    intervals = "select count(distinct interval_start) from marts.prices where market_run = 'rtd' group by trade_date order by 1"
    assert rows(home, intervals) == [(288,), (300,)]
    assert rows(home, "select trade_date, max(version) from marts.settlement_lines group by 1 order by 1") == [
        (day, 1) for day in DAYS
    ]
    assert [len(versions) for versions in cleared.values()] == [1, 1]
    for day in DAYS:
        assert {"PRC_LMP", "PRC_INTVL_LMP", "STLMT_CAP_DAILY"} <= {
            x.report for x in list_extracts(home, day, "operator")
        }
    assert list(stale_stages(home)) == []
