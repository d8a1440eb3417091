"""What a backfill in chunks stores, and what later runs make of it. Most run the steps here, with no Dagster."""

import logging
import os
import re
import shutil
import signal
import subprocess
from contextlib import contextmanager, nullcontext
from datetime import date

import pytest

import flexramp
from assets import pipeline
from assets.chunks import real_time
from assets.chunks.seams import refresh_seams
from assets.chunks.steps import refresh_in_chunk
from assets.steps import refresh
from flexramp.stages import SEAM_REPORTS
from flexramp.stages.chunks import Chunk
from flexramp.stages.plan import JobRun
from flexramp.stages.seams import DAY_AHEAD_SEAMS, REAL_TIME_SEAMS
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.seams import SEAMS
from flexramp.upkeep.seams import open_seams
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration import runner, scenario_runs
from orchestration.chunks import backfill
from orchestration.cli.status import examine
from tests.support import put, rows, workspace_of
from tests.support.cluster import PATIENCE_SECONDS, background, wait_for
from tests.support.seamed import (
    DAYS,
    FIRST,
    HOURS_LEFT,
    IN_CHUNKS_USD,
    IN_ORDER_USD,
    LAST,
    PEAK_DAY,
    SEAM,
    WARM_UP_DAY,
    demand,
    hours_online,
    ingest_seamed,
    prepare,
)
from tests.support.small_system import digests

IN_CHUNKS, IN_ORDER = [0, 6, 25, 0, 0], [0, 6, 25, HOURS_LEFT, 0]


class OneAfterAnother:
    """Workers that take the last chunk first, and note which market days they publish."""

    def __init__(self):
        self.cleared = []

    def side_by_side(self, chunks):
        failures = {}
        for chunk in reversed(chunks):
            try:
                self.run(self.home, chunk.run, chunk)
            except FlexrampError as error:
                failures[chunk] = str(error)
        return failures

    def alone(self, run):
        self.run(self.home, run)

    def run(self, home, run, chunk=None):
        workspace = workspace_of(home)
        if run.job == SEAM_REPORTS.name:
            assert not refresh_seams(workspace, run.partitions).failed
            return
        for step, keys in pipeline.tasks([run]):
            if chunk:
                outcome = refresh_in_chunk(step, chunk.number, chunk.warm_up_days, workspace, keys)
            else:
                outcome = refresh(step, workspace, keys)
            assert not outcome.failed
            self.cleared += sorted(day for table, day in outcome.published if table is DAY_AHEAD_SEAMS.commitments)

    def __call__(self, home):
        self.home = home
        return nullcontext(self)


@contextmanager
def standing_in():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(backfill, "_workers", workers := OneAfterAnother())
        patch.setattr(runner, "execute", workers.run)
        yield workers


@pytest.fixture
def workers():
    with standing_in() as standing:
        yield standing


@pytest.fixture(scope="module")
def _chunked(_empty_home, tmp_path_factory):
    home = ingest_seamed(Home.open(shutil.copytree(_empty_home.path, tmp_path_factory.mktemp("chunked") / "home")))
    with standing_in():
        run(home, chunks=2)
    return home


@pytest.fixture
def chunked(_chunked, tmp_path):
    return Home.open(shutil.copytree(_chunked.path, tmp_path / "chunked"))


def run(home, first=FIRST, last=LAST, **options):
    flexramp.open(home.path).run("day-ahead", first, last, **options)


def stale(home):
    return [day.date() for day in flexramp.open(home.path).stale().query("stage == 'day-ahead'")["trade_date"]]


def test_a_chunk_starts_from_its_warm_up_and_the_seam_says_what_that_breaks(_chunked):
    assert hours_online(_chunked) == IN_CHUNKS  # The warm-up, with SLOW offline, has not replaced the third day.
    prices = (
        "select distinct trade_date, price from marts.prices where market_run = 'ifm' and trade_date >= ? order by all"
    )
    assert rows(_chunked, prices, WARM_UP_DAY) == [(day, 50) for day in DAYS[2:]]
    columns = "trade_date, resource, commitment_differs, warm_up_mw, stored_mw, min_up_short_minutes, ramp_excess_mw"
    assert rows(_chunked, f"select {columns} from marts.seams") == [
        (SEAM, "FLEX", False, 100, 50, 0, 0),
        (SEAM, "SLOW", True, 0, 50, 60 * HOURS_LEFT, 0),
    ]
    [finding] = open_seams(Store(_chunked), None)
    assert (finding.state, finding.dates) == ("seam", str(SEAM))
    assert finding.remedy.endswith(f"flexramp run day-ahead --date {FIRST} --to {LAST} --mend-seams")


def test_a_later_run_leaves_a_seam_alone_and_says_that_it_is_there(chunked, workers, caplog):
    with caplog.at_level(logging.WARNING, "flexramp"):
        run(chunked)
    assert f"day-ahead for {SEAM} starts from a warm-up" in caplog.text
    run(chunked, chunks=2)
    assert workers.cleared == [] and stale(chunked) == []


def test_mending_gives_the_ordered_result_and_the_true_difference_in_cost(chunked, workers):
    [cost] = flexramp.open(chunked.path).mend_seams("day-ahead", FIRST, LAST).itertuples()
    assert (cost.in_chunks_usd, cost.in_order_usd) == (IN_CHUNKS_USD, IN_ORDER_USD)
    assert cost.difference_percent == pytest.approx(-100 * 25_500 / 683_000, abs=1e-4)
    assert workers.cleared == [SEAM, LAST] and hours_online(chunked) == IN_ORDER
    assert rows(chunked, "select (select count(*) from marts.seams), count(*) from marts.warm_ups") == [(0, 0)]
    run(chunked, chunks=2)  # It makes no seam where days are in order already.
    assert workers.cleared == [SEAM, LAST]


@pytest.mark.slow
def test_a_change_before_the_warm_up_stops_at_the_seam_and_renews_its_report(chunked, workers):
    put(chunked, "no_peak.csv", demand(PEAK_DAY))
    run(chunked)
    assert workers.cleared == [PEAK_DAY, WARM_UP_DAY] and stale(chunked) == []
    assert rows(chunked, "select count_if(commitment_differs), sum(min_up_short_minutes) from marts.seams") == [(0, 0)]


@pytest.mark.slow
@pytest.mark.parametrize(("chunks", "hours", "seams"), [(1, IN_ORDER, []), (2, IN_CHUNKS, [SEAM])])
def test_a_change_on_the_warm_up_day_makes_the_seam_stale(chunked, workers, chunks, hours, seams):
    put(chunked, "more.csv", demand(WARM_UP_DAY, 120.0))
    assert {WARM_UP_DAY, SEAM} <= set(stale(chunked))
    run(chunked, chunks=chunks)
    assert hours_online(chunked) == hours and stale(chunked) == []
    assert DAY_AHEAD_SEAMS.warmed_up(Store(chunked)) == DAY_AHEAD_SEAMS.seams(Store(chunked)) == seams
    assert rows(chunked, "select warm_up_mw from marts.seams where resource = 'FLEX'") == [(120,)] * len(seams)


@pytest.mark.slow
def test_a_longer_warm_up_sees_the_peak_and_leaves_nothing_broken(chunked, workers):
    workers(chunked)
    workers.side_by_side([Chunk(2, JobRun("day_ahead", SEAM, LAST), warm_up_days=2)])
    workers.alone(JobRun(SEAM_REPORTS.name, SEAM, SEAM))
    assert hours_online(chunked) == IN_ORDER
    broken = "select max(warm_up_days), count_if(commitment_differs), sum(min_up_short_minutes) from marts.seams"
    assert rows(chunked, broken) == [(2, 0, 0)]


@pytest.mark.slow
def test_days_in_order_stay_in_order_when_the_chunk_before_changes_their_start(chunked, workers):
    flexramp.open(chunked.path).mend_seams("day-ahead", FIRST, LAST)
    put(chunked, "no_peak.csv", demand(PEAK_DAY))
    run(chunked, chunks=2)
    assert hours_online(chunked) == [0] * 5 and stale(chunked) == []
    assert DAY_AHEAD_SEAMS.seams(Store(chunked)) == []


@pytest.mark.slow
def test_a_warm_up_day_without_inputs_is_one_error_and_the_run_goes_on_once_they_come(home, workers):
    ingest_seamed(home, [day for day in DAYS if day != WARM_UP_DAY])
    words = rf"^chunk 1 \({FIRST} to {WARM_UP_DAY}\): X has neither .* at {WARM_UP_DAY} .*\(1 more of the 2 chunks"
    with pytest.raises(FlexrampError, match=words):
        run(home, chunks=2)
    assert hours_online(home) == IN_CHUNKS[:2]
    put(home, "late.csv", demand(WARM_UP_DAY))
    workers.cleared.clear()
    run(home, chunks=2)
    assert workers.cleared == [SEAM, LAST, WARM_UP_DAY] and hours_online(home) == IN_CHUNKS


def test_a_seam_is_not_mended_from_nothing(chunked, workers):
    Store(chunked).path(DAY_AHEAD_SEAMS.commitments, WARM_UP_DAY).unlink()
    with pytest.raises(FlexrampError, match="has not been run for the day before"):
        flexramp.open(chunked.path).mend_seams("day-ahead", SEAM, LAST)
    assert DAY_AHEAD_SEAMS.seams(Store(chunked)) == [SEAM]


@pytest.mark.slow
def test_a_scenario_is_compared_with_a_base_that_is_in_order_too(chunked, workers, monkeypatch):
    seen = []

    def stop_after_the_base(base, runs, what):
        runner.run_job(base, *runs[0])
        seen.append(hours_online(base))
        raise FlexrampError("enough")

    monkeypatch.setattr(scenario_runs, "_run", stop_after_the_base)
    with pytest.raises(FlexrampError, match="enough"):
        scenario_runs.run_scenario(chunked, "other", ["day_ahead.gap=0.001"], FIRST, LAST, "day-ahead")
    assert seen == [IN_ORDER] and hours_online(chunked) == IN_CHUNKS


@pytest.mark.slow
def test_real_time_starts_from_the_state_that_its_warm_up_leaves(home, workers):
    """Here FLEX moves 0.5 MW in five minutes, and demand leaps from 100 to 140 MW at midnight. With no state FLEX would
    begin at 140. It has the warm-up's 100, so SLOW fills the gap and sets the price. The warm-up day has 23 hours."""
    eve, day = date(2026, 3, 8), date(2026, 3, 9)
    ingest_seamed(home, [eve])
    units = "FLEX,thermal,ONE,A,150,0.1\nSLOW,thermal,TWO,A,200,99"
    put(home, "units.csv", f"resource,resource_type,sc,node,pmax_mw,ramp_mw_per_min\n{units}")
    put(home, "day.csv", demand(day, 140.0))
    for each, mw in ((eve, 100.0), (day, 140.0)):
        put(home, f"{each}.csv", demand(each, mw, run="rtd_binding", minutes=5))
    workers.run(home, JobRun("real_time_day", eve, day))
    workspace, hours = workspace_of(home), trade_calendar.hour_keys(day)
    assert not real_time.WARM_UP.refresh_chunk(workspace, hours[:1], 1).failed
    assert not refresh(real_time.WARM_UP.step, workspace, hours[:2]).failed  # A plain run goes on from it.

    assert workspace.store.partitions(REAL_TIME_SEAMS.commitments) == hours[:2]
    assert REAL_TIME_SEAMS.seams(workspace.store) == [day]
    query = (
        "select award_mw, price from marts.awards where market_run = 'rtd' and resource = 'FLEX' and product = 'energy'"
    )
    assert rows(home, f"{query} order by interval_start") == [(pytest.approx(100 + 0.5 * n), 90) for n in range(1, 25)]

    # The day before, as its own chunk would end it: its last hour, here with no state of its own.
    assert not refresh(real_time.WARM_UP.step, workspace, trade_calendar.hour_keys(eve)[-1:]).failed
    workers.run(home, JobRun(SEAM_REPORTS.name, day, day))
    report = workspace.store.frame(SEAMS, day).set_index("resource").loc["FLEX"]
    assert (report["market_run"], report["warm_up_mw"], report["ramp_excess_mw"]) == ("rtd", 100, 0)


def processes_serving(home):
    listing = subprocess.run(["ps", "-Aww", "-o", "pid=,args="], capture_output=True, text=True, check=True).stdout
    return [
        int(line.split()[0]) for line in listing.splitlines() if "chunks.serving" in line and str(home.path) in line
    ]


@pytest.mark.slow
def test_the_command_leaves_no_process_when_stopped_and_then_goes_on_to_the_same_tables(_chunked, home, tmp_path):
    """They are the tables of chunks that ran one after the other, the last first."""
    prepare(ingest_seamed(home))
    arguments = ("run", "day-ahead", "--date", FIRST, "--to", LAST, "--chunks", 2, "--home", home.path)
    with background(tmp_path / "interrupted", *arguments) as command:
        wait_for(lambda: processes_serving(home), command)
        os.killpg(command.pid, signal.SIGINT)  # As a terminal does.
        assert command.wait(PATIENCE_SECONDS) != 0 and processes_serving(home) == []
    assert "Traceback" not in (tmp_path / "interrupted").read_text()

    with background(tmp_path / "killed", *arguments) as command:
        wait_for(lambda: Store(home).holds(DAY_AHEAD_SEAMS.commitments, FIRST), command)
        command.kill()
    wait_for(lambda: not processes_serving(home), pause=0.2)
    assert not Store(home).holds(DAY_AHEAD_SEAMS.commitments, WARM_UP_DAY)  # They did not go on to their ends.

    with background(tmp_path / "resumed", *arguments) as command:
        assert command.wait(PATIENCE_SECONDS) == 0
    printed = (tmp_path / "resumed").read_text()
    assert f"day_ahead_market: building {FIRST}" not in printed
    assert re.search(rf"^{SEAM} +ifm +1 +100 +0 +1 +0 +0$", printed, re.MULTILINE)
    ours, theirs = (
        {at: x for at, x in digests(each).items() if "market_runs" not in at[0]} for each in (home, _chunked)
    )
    assert ours == theirs
    assert {finding.state for finding in examine(home)[1] if finding.subject != "publish"} == {"seam"}


@pytest.mark.slow
def test_a_process_that_dies_is_one_error_that_names_its_chunk(home, tmp_path):
    arguments = ("run", "requirements", "--date", FIRST, "--chunks", 2, "--home", home.path)
    with background(tmp_path / "run", *arguments) as command:
        [pid] = wait_for(lambda: processes_serving(home), command)
        os.kill(pid, signal.SIGKILL)
        assert command.wait(PATIENCE_SECONDS) == 1
    last_line = (tmp_path / "run").read_text().splitlines()[-1]
    assert last_line == f"Error: chunk 1 ({FIRST}): its process ended with status -9; it may need more memory"
