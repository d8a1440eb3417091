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

from tests.support import put
from tests.support.forecasts import history

pytestmark = pytest.mark.slow

QUIET = ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture
def address(home):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "orchestration.cli", "ui", "--port", str(port), "--home", str(home.path)]
    server = subprocess.Popen(command, start_new_session=True)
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


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
def test_a_thirty_day_backfill_is_one_run_and_readers_carry_on(home, address):
    home.settings_file.write_text("[reserve]\ngrid_step = 0.025")
    put(home, "a.parquet", history("A", "2025-04-25", "2025-06-30", ["dam", "actual"]))
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET).new_page()
        page.set_default_timeout(60_000)
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        page.goto(f"{address}/locations/orchestration.definitions/jobs/requirements")
        page.get_by_role("button", name="Materialize all").click()
        page.get_by_text("Show all partitions").click()
        selection = page.get_by_role("dialog").get_by_role("textbox").first
        selection.fill("[2025-06-01...2025-06-30]")
        selection.press("Enter")
        page.get_by_role("button", name="Launch").click()

        deadline, days = time.monotonic() + 420, set()
        while time.monotonic() < deadline:
            with duckdb.connect(home.database, read_only=True) as reader:
                sizes = reader.sql("select count(*) from marts.requirements group by trade_date").fetchall()
            assert set(sizes) <= {(2 * 2 * 24,)}
            days.add(len(sizes))
            statuses = page.request.post(
                f"{address}/graphql", data={"query": "{runsOrError {... on Runs {results {status}}}}"}
            ).json()["data"]["runsOrError"]["results"]
            if 30 in days and statuses[0]["status"] in {"SUCCESS", "FAILURE"}:
                break
            assert {"status": "FAILURE"} not in statuses
            time.sleep(0.5)
    assert statuses == [{"status": "SUCCESS"}]
    assert {0, 30} <= days
