"""A week on two workers, one of which is killed, beside the same week without a cluster."""

import os
import re
import shutil
import signal
from contextlib import ExitStack
from datetime import date
from itertools import pairwise

import pytest

from flexramp.storage.digests import timings
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cluster import presence
from orchestration.runner import run_job
from tests.support import command, put, rows
from tests.support.cluster import PASSWORD, PATIENCE_SECONDS, background, wait_for
from tests.support.forecasts import history
from tests.support.two_buses import FILES

pytestmark = pytest.mark.slow

FIRST, LAST = date(2025, 6, 1), date(2025, 6, 7)
# BASE moves only 6 MW an hour, so a day that does not follow the one before comes out differently.
SYSTEM = FILES | {
    "resources": "resource,resource_type,sc,node,pmin_mw,pmax_mw,ramp_mw_per_min\n"
    "BASE,thermal,ONE,B,100,1500,0.1\nG1,thermal,ONE,A,0,300,99\nG2,thermal,TWO,B,0,1200,99",
    "standing_bids": "resource,product,quantity_mw,price\nBASE,energy,1500,20\nG1,energy,300,30\nG2,energy,1200,50\n"
    + "\n".join(f"G2,{product},300,1" for product in ("iru", "ird", "rcu", "rcd")),
}


def stored(home):
    """Without timings, on which no two runs agree."""
    store = Store(home)
    found = {(name, key): store.read(table, key) for name, table in TABLES.items() for key in store.partitions(table)}
    return {place: rows.drop_columns(timings(rows.column_names)) for place, rows in found.items()}


def test_a_week_on_two_workers_one_killed_gives_the_embedded_tables(home, addresses, tmp_path):
    home.settings_file.write_text("[reserve]\ngrid_step = 0.025")
    put(home, "history.parquet", history("X", "2025-04-28", str(LAST), ["dam", "actual"]))
    for name, content in SYSTEM.items():
        put(home, f"{name}.csv", content)
    shared = Home.open(shutil.copytree(home.path, tmp_path / "shared"))
    assert command("cluster", "on", "--home", shared.path).returncode == 0

    with ExitStack() as stack:

        def start(name, *arguments):
            return stack.enter_context(background(tmp_path / name, *arguments, "--home", shared.path))

        victim, survivor = start("victim", "worker"), start("survivor", "worker")
        wait_for(lambda: len(presence.live_workers(shared)) == 2, victim, survivor)
        backfill = start("backfill", "run", "day-ahead", "--date", FIRST, "--to", LAST)

        # By then it has published its day's samples, and has that day's models and requirements still to do.
        wait_for(lambda: re.search(r"samples: [\d.]+ s", (tmp_path / "victim").read_text()), victim, backfill)
        os.killpg(victim.pid, signal.SIGKILL)
        run_job(home, "day-ahead", FIRST, LAST)
        wait_for(lambda: backfill.poll() is not None, survivor)
        assert backfill.returncode == 0
        progress = (tmp_path / "backfill").read_text()
        assert re.search(rf"worker \S+-{victim.pid} was lost; \S+-{survivor.pid} takes over", progress)
        assert len(set(re.findall(r"requirements (\S+): done", progress))) == 7
        assert f"day-ahead {FIRST} to {LAST}: done (1 of 1)" in progress

        expected, found = stored(home), stored(shared)
        assert found.keys() == expected.keys()
        assert [place for place in expected if not found[place].equals(expected[place])] == []
        for mart, mw in (("requirements", "requirement_mw"), ("awards", "award_mw")):
            assert rows(shared, f"select count(distinct trade_date) from marts.{mart} where {mw} > 1") == [(7,)]
        base = "select output_mw from marts.commitments where resource = 'BASE' and market_run = 'ifm' order by interval_start"
        assert max(abs(after - before) for (before,), (after,) in pairwise(rows(shared, base))) == pytest.approx(6)

        with pytest.raises(FlexrampError, match=r"^settle 2025-07-01: there is nothing to settle"):
            run_job(shared, "settle", date(2025, 7, 1), date(2025, 7, 1))
        status = command("status", "--home", shared.path)  # It reads the runs from PostgreSQL.
        assert status.returncode == 1 and re.search(r"failed +settle run \w+, 2025-07-01", status.stdout)

        survivor.terminate()
        assert survivor.wait(PATIENCE_SECONDS) == 0
        assert presence.live_workers(shared) == []
    written = [*shared.dagster.rglob("*"), *(tmp_path / name for name in ("victim", "survivor", "backfill"))]
    assert [file for file in written if file.is_file() and PASSWORD.encode() in file.read_bytes()] == []
