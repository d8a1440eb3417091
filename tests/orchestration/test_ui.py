"""`flexramp ui` in a real browser."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.request

import duckdb
import pytest
from playwright.sync_api import sync_playwright

from flexramp.ingestion.ingest import ingest
from tests.support import command, put, rows, small_system
from tests.support.browser import launched
from tests.support.forecasts import history
from tests.support.small_system import DAY

pytestmark = pytest.mark.slow

PASSED_HOURS = """{assetNodeOrError(assetKey: {path: ["real_time_awards"]}) {... on AssetNode {assetChecksOrError {
    ... on AssetChecks {checks {partitionStatuses {... on AssetCheckTimePartitionStatuses {ranges {startKey endKey status}}}}}
}}}}"""


@pytest.fixture
def address(home):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    ui = [sys.executable, "-m", "orchestration.cli", "ui", "--port", str(port), "--home", str(home.path)]
    server = subprocess.Popen(ui, start_new_session=True)
    try:
        for _ in range(180):
            try:
                urllib.request.urlopen(f"http://127.0.0.1:{port}/server_info", timeout=5).close()
                break
            except OSError:
                time.sleep(1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            os.killpg(server.pid, signal.SIGKILL)


def new_page(playwright, address):
    page = launched(playwright).new_page()
    page.set_default_timeout(60_000)
    page.route(lambda url: not url.startswith(address), lambda route: route.abort())
    return page


def launch(page, address, job, partitions):
    page.goto(f"{address}/locations/orchestration.definitions/jobs/{job}")
    page.get_by_role("button", name="Materialize all").click()
    confirm, show_all = page.get_by_role("button", name="Confirm"), page.get_by_text("Show all partitions")
    confirm.or_(show_all).wait_for()
    if confirm.is_visible():  # Dagster asks if it has not seen the upstream assets materialised.
        confirm.click()
    show_all.click()
    selection = page.get_by_role("dialog").get_by_role("textbox").first
    selection.fill(partitions)
    selection.press("Enter")
    page.get_by_role("button", name="Launch").click()


def statuses_of_runs(page, address):
    answer = page.request.post(f"{address}/graphql", data={"query": "{runsOrError {... on Runs {results {status}}}}"})
    return [run["status"] for run in answer.json()["data"]["runsOrError"]["results"]]


def finished_runs(page, address, count):
    deadline = time.monotonic() + 420
    while time.monotonic() < deadline:
        statuses = statuses_of_runs(page, address)
        if len(statuses) >= count and set(statuses) <= {"SUCCESS", "FAILURE"}:
            break
        time.sleep(0.5)
    return statuses


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
def test_a_thirty_day_backfill_is_one_run_and_readers_carry_on(home, address):
    home.settings_file.write_text("[reserve]\ngrid_step = 0.025")
    put(home, "a.parquet", history("A", "2025-04-25", "2025-06-30", ["dam", "actual"]))
    with sync_playwright() as playwright:
        page = new_page(playwright, address)
        launch(page, address, "requirements", "[2025-06-01...2025-06-30]")

        deadline, days = time.monotonic() + 420, set()
        while time.monotonic() < deadline:
            with duckdb.connect(home.database, read_only=True) as reader:
                sizes = reader.sql("select count(*) from marts.requirements group by trade_date").fetchall()
            assert set(sizes) <= {(2 * 2 * 24,)}
            days.add(len(sizes))
            statuses = statuses_of_runs(page, address)
            if 30 in days and statuses[0] in {"SUCCESS", "FAILURE"}:
                break
            assert "FAILURE" not in statuses
            time.sleep(0.5)
    assert statuses == ["SUCCESS"]
    assert {0, 30} <= days


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
def test_an_hourly_backfill_builds_what_it_needs_and_a_check_can_be_executed(home, address, tmp_path):
    home.settings_file.write_text(small_system.SETTINGS)
    ingest(home, [small_system.write_inputs(tmp_path / "inputs")])
    with sync_playwright() as playwright:
        page = new_page(playwright, address)
        launch(page, address, "real_time", f"[{DAY}-02:00...{DAY}-04:00]")
        assert finished_runs(page, address, 1) == ["SUCCESS"]
        assert rows(home, "select count(distinct interval_start) from marts.awards where market_run = 'rtd'") == [(60,)]
        answer = page.request.post(f"{address}/graphql", data={"query": PASSED_HOURS}).json()
        [check] = answer["data"]["assetNodeOrError"]["assetChecksOrError"]["checks"]
        assert check["partitionStatuses"]["ranges"] == [
            {"startKey": f"{DAY}-00:00", "endKey": f"{DAY}-04:00", "status": "SUCCEEDED"}
        ]

        page.goto(f"{address}/assets/real_time_awards?view=checks")
        page.get_by_role("button", name="Execute all").click()
        assert finished_runs(page, address, 2) == ["SUCCESS", "SUCCESS"]
    assert [line for line in command("status", "--home", home.path).stdout.split("\n") if "failed" in line] == []
