"""FLEXRAMP_KILLS sets the number of kills, and FLEXRAMP_KILLS_PER_HOME how many one home takes before it may finish."""

import os
import random
import shutil
import signal

import pytest

import flexramp
from flexramp.home import Home
from flexramp.store import Store
from flexramp.tables import TABLES
from tests.support.kills import full_run
from tests.support.small_system import DAY, digests, write_inputs

KILLS, PER_HOME = (int(os.environ.get(name, 3)) for name in ("FLEXRAMP_KILLS", "FLEXRAMP_KILLS_PER_HOME"))


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    code, changes, contacts = full_run(write_inputs(folder / "inputs"), folder / "home")
    assert code == 0
    assert Store(Home(folder / "home")).provenance(TABLES["settlement_lines"], DAY).rows > 1000
    return folder, changes, contacts


def manifest(home):
    return (home / "extracts" / str(DAY) / "manifest.json").read_text()


def hours(marts, mart):
    query = f"select distinct market_run, epoch(interval_start) // 3600 from marts.{mart} where market_run in ('ifm', 'rtd')"
    return {(run, int(hour)) for run, hour in marts.sql(query).fetchall()}


def test_a_full_run_never_reaches_for_the_network(undisturbed):
    assert undisturbed[2] == 0


@pytest.mark.parametrize("seed", range(-(-KILLS // PER_HOME)))
def test_running_again_after_kills_gives_the_undisturbed_tables(undisturbed, tmp_path, seed):
    (folder, changes, _), draw, home = undisturbed, random.Random(seed), tmp_path / "home"
    expected, done = digests(Home(folder / "home")), 0
    for moment in sorted(draw.sample(range(1, changes - 100), PER_HOME)):
        delay = draw.choice([0.0, draw.uniform(0.0, 0.3)])
        assert full_run(folder / "inputs", home, moment - done, delay)[0] == -signal.SIGKILL
        done = moment
        if (home / "format.json").exists():
            # What a reader meets now is whole: each partition, and the tables that were built together.
            with flexramp.connect(home) as marts:
                assert hours(marts, "awards") == hours(marts, "market_audit") == hours(marts, "prices")
            assert digests(Home(home)).items() <= expected.items()
            print(
                f"killed at change {moment} of {changes}, with {len(digests(Home(home)))} of {len(expected)} partitions"
            )
    assert full_run(folder / "inputs", home)[0] == 0
    assert digests(Home(home)) == expected
    assert manifest(home) == manifest(folder / "home")
    shutil.rmtree(home)
