"""What long commands show in a terminal, and that they show none of it elsewhere."""

import re
import signal
import socket
import subprocess
import sys
import textwrap

import pytest

from assets.real_time.market import REAL_TIME_MARKET
from assets.steps import refresh
from flexramp.vocabulary import progress, trade_calendar
from flexramp.vocabulary.progress import Count
from orchestration.cli.ui_output import abridged
from tests.support import workspace_of
from tests.support.forecasts import history
from tests.support.operations import DAY, run_first_hour
from tests.support.terminal import in_a_terminal

FLEXRAMP = [sys.executable, "-m", "orchestration.cli"]
COUNTING = textwrap.dedent("""
    import logging, time
    from flexramp.vocabulary import progress
    from orchestration.cli.progress_bars import progress_handler

    log = logging.getLogger("flexramp")
    log.addHandler(progress_handler())
    log.setLevel(logging.INFO)
    for hour in progress.each(range(3), "Clearing [red]", "hours"):
        progress.log.info("hour %d", hour)
        if hour == 1:
            log.warning("[red] is short")
            print("a result", flush=True)
        time.sleep(0.3)
""")


def test_the_time_left_is_the_rest_at_the_mean_pace():
    """Six hours took 30 s, so the other 18 take 90 s, of which 2 have passed."""
    count = Count("step", 24, "hours", started=100.0, done=6, last_done=130.0)
    assert count.seconds_left(132.0) == 88
    assert count.seconds_left(221.0) is None
    assert Count("step", 24, "hours", started=100.0).seconds_left(132.0) is None


def test_a_bar_is_wiped_and_warnings_stay_and_results_go_where_they_were_sent(tmp_path):
    with (tmp_path / "out").open("w") as out, in_a_terminal([sys.executable, "-c", COUNTING], 60, out) as (_, terminal):
        terminal.read()
    assert re.search(r"Clearing \[red\] .*━.* 1 of 3 hours, 0:00:\d\d \w+", terminal.ever_shown)
    assert "hour 2" in terminal.ever_shown
    assert terminal.left_on_screen == ["[red] is short"]
    assert (tmp_path / "out").read_text() == "a result\n"


def test_a_pipe_gets_every_line_and_no_bar():
    said = subprocess.run([sys.executable, "-c", COUNTING], capture_output=True, text=True, check=True).stderr
    assert said == "hour 0\nhour 1\n[red] is short\nhour 2\n"


@pytest.mark.slow
def test_a_step_counts_only_what_it_has_to_build(ready_to_dispatch, monkeypatch):
    run_first_hour(ready_to_dispatch)
    seen = []
    monkeypatch.setattr(progress, "watchers", [lambda key, state: seen.append(state)])
    refresh(REAL_TIME_MARKET, workspace_of(ready_to_dispatch), trade_calendar.hour_keys(DAY)[:3])
    counts = [(state.done, state.total) for state in seen if state and state.label == REAL_TIME_MARKET.name]
    assert counts == [(0, 3), (0, 2), (1, 2), (2, 2)]


@pytest.mark.slow
def test_a_run_shows_a_bar_with_the_time_left_and_wipes_it_when_interrupted(ready_to_dispatch):
    command = [*FLEXRAMP, "run", "real-time", "--date", str(DAY), "--home", str(ready_to_dispatch.path)]
    with in_a_terminal(command) as (process, terminal):
        terminal.read(until=" left")
        process.send_signal(signal.SIGINT)
        terminal.read()
        assert process.wait() != 0
    assert re.search(r"real_time_market .*━.* \d+ of 24 hours, \d+:\d\d:\d\d left", terminal.ever_shown)
    assert not [line for line in terminal.left_on_screen if "of 24" in line or "so far" in line]


def test_of_dagsters_records_only_a_runs_ends_and_what_went_wrong_pass():
    def record(level, message):
        run = "settle - 5d708d98-1dc9-4adf-bfa1-f3e378f653b3 - 28410"
        return f"\x1b[32m2026-06-01 13:43:55 +0000\x1b[0m - dagster - \x1b[34m{level}\x1b[0m - {run} - {message}\n"

    error = [record("ERROR", "bills - STEP_FAILURE - It failed."), "\n", "  the cause\n"]
    lines = [record("DEBUG", "RUN_START - Started."), record("DEBUG", "bills - STEP_START - Started."), "  more\n"]
    lines += ["Error: the port is in use\n", *error, record("ERROR", "RUN_FAILURE - It failed."), "\n"]
    assert list(abridged(lines)) == [
        "13:43:55 settle started (run 5d708d98)\n",
        "Error: the port is in use\n",
        *error,
        "13:43:55 settle failed (run 5d708d98)\n",
    ]


@pytest.mark.slow
def test_the_ui_gives_a_terminal_two_lines_for_a_run_and_lets_go_of_it(home):
    history("WEST", "2026-05-30", str(DAY), ["dam"], 0).to_csv(home.inbox / "forecasts.csv", index=False)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with in_a_terminal([*FLEXRAMP, "ui", "--port", str(port), "--home", str(home.path)]) as (process, terminal):
        terminal.read(until="ingest_inbox finished")
        shown = [re.sub(r"^[\d:]{8} | \(run \w{8}\)$", "", line) for line in terminal.left_on_screen]
        process.terminate()
        terminal.read()
    assert shown[1:] == ["ingest_inbox started", "ingest_inbox finished"]
