"""FLEXRAMP_KILLS sets the number of kills, and FLEXRAMP_KILLS_PER_HOME how many one home takes before it may finish."""

import os
import random
import shutil
import signal
from itertools import pairwise

import pytest

import flexramp
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from tests.support.kills import full_run
from tests.support.small_system import DAY, digests, write_inputs

pytestmark = pytest.mark.slow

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


def assert_whole(home, expected):
    """What a reader meets after a kill: each partition, and the tables that were built together."""
    with flexramp.connect(home) as marts:
        assert hours(marts, "awards") == hours(marts, "market_audit") == hours(marts, "prices")
    assert digests(Home(home)).items() <= expected.items()


def test_running_again_after_kills_gives_the_undisturbed_tables(undisturbed, tmp_path):
    (folder, changes, _), draw, home = undisturbed, random.Random(0), tmp_path / "home"
    expected, kills = digests(Home(folder / "home")), 0
    while kills < KILLS:
        moments = sorted(draw.sample(range(1, changes), min(PER_HOME, KILLS - kills)))
        for before, moment in pairwise([0, *moments]):
            code = full_run(folder / "inputs", home, moment - before, draw.choice([0.0, draw.uniform(0.0, 0.3)]))[0]
            if code == 0:  # It had less left to do than that, so this is no kill.
                break
            assert code == -signal.SIGKILL
            kills += 1
            if (home / "format.json").exists():
                assert_whole(home, expected)
            print(
                f"kill {kills}: {len(list(home.glob('tables/*/*.parquet')))} of {len(expected)} partitions", flush=True
            )
        else:
            assert full_run(folder / "inputs", home)[0] == 0
        assert digests(Home(home)) == expected
        assert manifest(home) == manifest(folder / "home")
        print("The tables and extracts are the undisturbed run's", flush=True)
        shutil.rmtree(home)
