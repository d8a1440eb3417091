"""A backfill in two chunks on two workers."""

import re
from contextlib import ExitStack

import pytest

import flexramp
from orchestration.cluster import configuration, presence, servers
from orchestration.cluster.storage import create_tables
from tests.support import rows
from tests.support.cluster import background, wait_for
from tests.support.seamed import FIRST, HOURS_LEFT, LAST, SEAM, hours_online, ingest_seamed, prepare

pytestmark = pytest.mark.slow


def test_each_worker_takes_a_chunk_and_the_second_starts_from_its_warm_up(home, addresses, tmp_path):
    servers.check()
    create_tables()
    configuration.join(home)
    with ExitStack() as stack:
        names = ("one", "two")
        workers = [stack.enter_context(background(tmp_path / name, "worker", "--home", home.path)) for name in names]
        prepare(ingest_seamed(home))
        wait_for(lambda: len(presence.live_workers(home)) == 2, *workers)
        flexramp.open(home.path).run("day-ahead", FIRST, LAST, chunks=2)

    cleared = [re.findall(r"day_ahead_market: building \S+-(\d\d)", (tmp_path / name).read_text()) for name in names]
    assert sorted(cleared) == [["03", "04"], ["31", "01", "02"]]
    assert hours_online(home) == [0, 6, 25, 0, 0]
    broken = "select trade_date, resource, min_up_short_minutes from marts.seams where commitment_differs"
    assert rows(home, broken) == [(SEAM, "SLOW", 60 * HOURS_LEFT)]
