"""Ctrl-C and SIGTERM during a run that Dagster executes in the caller's process."""

import os
import signal

import dagster as dg
import pytest

from flexramp.storage.store import Store
from flexramp.tables.market_results import DAY_AHEAD
from orchestration import interrupts
from orchestration.cli.status import examine
from tests.support.cluster import PATIENCE_SECONDS, background, wait_for
from tests.support.endless import DAY, ingest_endless_market
from tests.support.searchers import searchers, searchers_under


@pytest.fixture
def heard():
    """The program's own handler of SIGTERM adds to this list."""
    calls = []
    own = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: lambda number, frame: calls.append(number)}
    earlier = {number: signal.signal(number, handler) for number, handler in own.items()}
    yield calls
    assert {number: signal.getsignal(number) for number in own} == own
    for number, handler in earlier.items():
        signal.signal(number, handler)


def run_that_receives(number):
    @dg.op
    def step():
        os.kill(os.getpid(), number)
        pytest.fail("it went on")

    @dg.job
    def job():
        step()

    with interrupts.passed_on():
        return job.execute_in_process(raise_on_error=False)


def test_ctrl_c_reaches_the_caller_as_itself_and_not_as_a_failed_step(heard):
    with pytest.raises(KeyboardInterrupt):
        run_that_receives(signal.SIGINT)
    assert heard == []


def test_sigterm_stops_the_run_and_then_reaches_the_programs_own_handler(heard):
    assert not run_that_receives(signal.SIGTERM).success
    assert heard == [signal.SIGTERM]


@pytest.mark.slow
def test_sigterm_ends_the_command_in_the_middle_of_a_search_and_leaves_nothing_behind(odd_home, tmp_path):
    ingest_endless_market(odd_home)
    with background(tmp_path / "run", "run", "day-ahead", "--date", DAY, "--home", odd_home.path) as command:
        [pid] = wait_for(lambda: searchers_under(command.pid), command, pause=0.5)
        command.terminate()
        assert command.wait(PATIENCE_SECONDS) == -signal.SIGTERM
    assert pid not in searchers() and "Traceback" not in (tmp_path / "run").read_text()
    assert Store(odd_home).partitions(DAY_AHEAD["awards"]) == []
    assert [*odd_home.scratch.iterdir(), *odd_home.path.rglob("*.tmp")] == []
    [failed] = [finding for finding in examine(odd_home)[1] if finding.state in {"failed", "damaged"}]
    assert failed.cause == "day_ahead_market was interrupted"
