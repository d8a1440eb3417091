"""A kill between renames, a full disk, a damaged file, late data, a time limit, and two runs on one partition."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.requirements.models import MODELS
from assets.requirements.samples import SAMPLES
from assets.steps import Workspace, refresh
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.requirements import HISTOGRAMS, POLYNOMIALS, REQUIREMENTS
from flexramp.vocabulary.errors import FlexrampError
from tests.support import put, rows, run_requirements, run_steps
from tests.support.forecasts import history
from tests.support.small_system import digests

DAY = date(2025, 6, 11)
HISTORY = history("A", "2025-05-01", "2025-06-11", ["dam", "actual"])


def with_requirements(home, forecasts=HISTORY):
    home.settings_file.write_text('[reserve]\nsampling = "rolling"\nretention_days = 35\ngrid_step = 0.025\n')
    put(home, "a.parquet", forecasts)
    run_requirements(home, str(DAY))
    return home


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return with_requirements(Home.open(tmp_path_factory.mktemp("faults") / "home", create=True))


@pytest.fixture
def ready(built, tmp_path):
    return Home.open(shutil.copytree(built.path, tmp_path / "home"))


def flip_a_bit(file):
    data = bytearray(file.read_bytes())
    data[200] ^= 1
    file.write_bytes(data)


KILLED_INGEST = """
import os, signal, sys
from pathlib import Path
from flexramp.storage.home import Home
from flexramp.ingestion.ingest import ingest

def watch(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith(sys.argv[3]):
        os.kill(os.getpid(), signal.SIGKILL)

sys.addaudithook(watch)
ingest(Home.open(sys.argv[1]), [Path(sys.argv[2])])
"""


@pytest.mark.parametrize(("killed_before", "seen"), [("journal.json", [1, 1]), ("2025-06-02.parquet", [2, 2])])
def test_a_kill_among_the_renames_shows_the_old_days_or_the_new(home, tmp_path, killed_before, seen):
    days = "interval_start,baa,run,demand_mw\n2025-06-01 10:00,A,dam,{0}\n2025-06-02 10:00,A,dam,{0}\n"
    put(home, "old.csv", days.format(1))
    (tmp_path / "new.csv").write_text(days.format(2))
    killed = subprocess.run([sys.executable, "-c", KILLED_INGEST, home.path, tmp_path / "new.csv", killed_before])
    assert killed.returncode == -signal.SIGKILL
    assert [mw for (mw,) in rows(home, "select demand_mw from marts.forecasts order by trade_date")] == seen


def test_a_full_disk_publishes_nothing_and_running_again_completes(ready, monkeypatch):
    before, real, syncs = digests(ready), os.fsync, iter(range(9))
    ready.settings_file.write_text(ready.settings_file.read_text().replace("0.025", "0.005"))
    run_steps(ready, [SAMPLES], str(DAY), tools=True)

    def fill_up(descriptor):
        if next(syncs):
            raise OSError(errno.ENOSPC, "No space left on device")
        real(descriptor)

    with monkeypatch.context() as patch, pytest.raises(OSError, match=r"No space left on device: '.*tables"):
        patch.setattr(os, "fsync", fill_up)
        patch.setattr(catalog, "refresh", lambda home: None)
        run_steps(ready, [MODELS], str(DAY), tools=True)
    assert (digests(ready), list(ready.tables.rglob("*.tmp"))) == (before, [])
    run_requirements(ready, str(DAY), tools=True)
    assert rows(ready, "select count(distinct percentile) from marts.polynomials") == [(191,)]


def test_a_damaged_result_is_built_again(ready):
    before, store = digests(ready), Store(ready)
    flip_a_bit(store.path(HISTOGRAMS, DAY))
    store.path(REQUIREMENTS, DAY).write_bytes(b"junk")
    with pytest.raises(duckdb.Error, match=r"marts\.requirements cannot be read"):
        rows(ready, "select count(*) from marts.requirements")
    assert rows(ready, "select count(*) from marts.forecasts") == [(len(HISTORY),)]
    assert run_requirements(ready, str(DAY), tools=True) == [set(), {(HISTOGRAMS, DAY)}, {(REQUIREMENTS, DAY)}]
    assert digests(ready) == before
    assert rows(ready, "select count(*) from marts.requirements") == [(2 * 2 * 24,)]


def test_nothing_is_built_on_a_damaged_input(ready):
    flip_a_bit(Store(ready).path(FORECASTS, date(2025, 5, 20)))
    with pytest.raises(FlexrampError, match=r"2025-05-20\.parquet: .* do not match their digest"):
        run_requirements(ready, "2025-06-10", tools=True)


@pytest.mark.slow
def test_late_data_ends_in_the_same_tables_as_timely_data(built, home):
    late = (HISTORY["run"] == "actual") & (HISTORY["interval_start"] >= "2025-06-07")
    assert digests(with_requirements(home, HISTORY[~late])) != digests(built)
    put(home, "late.parquet", HISTORY[late])
    run_requirements(home, str(DAY))
    assert digests(home) == digests(built)


def test_of_two_runs_on_one_partition_the_second_waits_and_finds_it_done(ready):
    Store(ready).path(POLYNOMIALS, DAY).unlink()

    def slowly(workspace, dates):
        time.sleep(0.5)
        yield from MODELS.build(workspace, dates)

    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(refresh, replace(MODELS, build=slowly), Workspace.of(ready), [DAY]) for _ in range(2)]
    assert sorted(len(run.result().published) for run in runs) == [0, 1]


@pytest.mark.slow
def test_a_solver_that_runs_out_of_time_says_so_and_more_time_completes_the_work(home, caplog):
    rng, count = np.random.default_rng(1), 5
    units = pd.DataFrame({"resource": [f"G{n}" for n in range(count)], "pmax_mw": rng.uniform(300, 500, count).round()})
    put(home, "buses.csv", "bus,baa,load_mw\nA,A,1")
    put(
        home,
        "units.csv",
        units.assign(resource_type="thermal", sc="S", node="A", pmin_mw=0.5 * units["pmax_mw"], start_up_cost_usd=500),
    )
    bids = units.rename(columns={"pmax_mw": "quantity_mw"}).assign(
        product="energy", price=rng.uniform(20, 22, count).round(2)
    )
    put(home, "bids.csv", bids)
    put(home, "load.csv", history("A", str(DAY), str(DAY), ["dam"]).drop(columns=["solar_mw", "wind_mw"]))
    audited = "select bool_and(passed) from marts.market_audit"
    for settings, timed_out in (("time_limit_seconds = 1e-9\ngap = 0.0", True), ("gap = 0.2", False)):
        home.settings_file.write_text(f"[day_ahead]\n{settings}\n")
        caplog.clear()
        run_requirements(home, str(DAY))
        run_steps(home, (BIDS, MARKET), str(DAY))
        assert rows(home, "select bool_or(timed_out) from marts.market_runs") == [(timed_out,)]
        assert (rows(home, audited), "reached its time limit" in caplog.text) == ([(True,)], timed_out)
