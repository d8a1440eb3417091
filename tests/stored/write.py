"""Keep a small synthetic home as this version writes it: `python -m tests.stored.write`.

Run it when FORMAT_VERSION rises. Never replace or edit the archive of a version that has been released.
"""

import hashlib
import io
import json
import tarfile
import tempfile
from datetime import timedelta
from pathlib import Path

import pyarrow as pa

import flexramp
from flexramp.ingestion.ingest import ingest
from flexramp.ingestion.retirement import retire
from flexramp.ingestion.withdrawal import withdraw
from flexramp.operations import changes
from flexramp.storage.home import FORMAT_VERSION
from flexramp.vocabulary import trade_calendar
from orchestration.runner import run_job
from orchestration.scenario_runs import run_scenario
from portal.accounts import Accounts
from tests.support import put, small_system
from tests.support.small_system import DAY

FOLDER = Path(__file__).parent
PASSWORD = "a synthetic account's password"
# They hold the machine's own paths. The home makes the first four again, and Dagster migrates its own state.
_LEFT_OUT = {"flexramp.duckdb", "snapshots", "scratch", "locks", "dagster"}


def checksum(marts, mart, columns):
    """Of the values as Python has them, in any order."""
    names = ", ".join(f'"{name}"' for name in columns)
    rows = marts.sql(f"select {names} from marts.{mart}").to_arrow_table()
    for place, values in enumerate(rows.columns):
        if pa.types.is_temporal(values.type):  # Python is slow to make each one, and few are distinct.
            coded = values.combine_chunks().dictionary_encode()
            texts = pa.array(map(str, coded.dictionary.to_pylist()), pa.string())
            rows = rows.set_column(place, rows.column_names[place], texts.take(coded.indices))
    lines = sorted(map(json.JSONEncoder(default=str).encode, rows.to_pylist()))
    return [len(lines), hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]]


def _filled(folder):
    home = small_system.new_home(folder / "home")
    ingest(home, [small_system.write_inputs(folder / "inputs")])
    noon = trade_calendar.day_start(DAY) + timedelta(hours=12)
    changes.override(home, "desk", "PATH", {"transfer_limit": 250.0}, noon, noon + timedelta(hours=1))
    Accounts(home).add("desk", "operator", None, PASSWORD)
    put(home, "sold.csv", "effective_date,resource,resource_type,sc,node,pmax_mw\n2026-12-01,CHEAP,thermal,NEW,A,2000")
    retire(home, "resource", "BREEZE", DAY + timedelta(30))
    put(home, "typo.csv", f"interval_start,resource,metered_mwh\n{DAY} 10:00,CHEAPP,100")
    withdraw(home, ["typo.csv"])
    run_scenario(home, "p90", ["ramp.high_percentile=0.9"], DAY, DAY, "requirements")
    run_job(home, "all", DAY, DAY)
    put(home, "correction.csv", f"market_run,interval_start,node,product,corrected_price\nifm,{DAY} 12:00,B,iru,9\n")
    run_job(home, "all", DAY, DAY)
    return home


def _anonymous(member):
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return None if _LEFT_OUT & set(Path(member.name).parts) else member


def main():
    with tempfile.TemporaryDirectory() as folder:
        home, contents = _filled(Path(folder)), {}
        with flexramp.connect(home.path) as marts:
            for (mart,) in marts.sql("select view_name from duckdb_views() where schema_name = 'marts'").fetchall():
                columns = marts.sql(f"from marts.{mart}").columns
                contents[mart] = {"columns": columns, "checksum": checksum(marts, mart, columns)}
        with tarfile.open(FOLDER / f"format-{FORMAT_VERSION}.tar.xz", "w:xz", preset=9) as archive:
            archive.add(home.path, "home", filter=_anonymous)
            listing, data = tarfile.TarInfo("marts.json"), json.dumps(contents).encode()
            listing.size = len(data)
            archive.addfile(listing, io.BytesIO(data))


if __name__ == "__main__":
    main()
