"""Commands on a home of three years beside one of a day, in processor time: `python -m benchmarks.age`.

It needs half an hour, up to 12 GB and a million inodes. The homes are synthetic; see `aged_home`.
The target is at most twice the time.
"""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from datetime import timedelta
from itertools import count
from pathlib import Path

import pyarrow.parquet as pq

from benchmarks.aged_home import age, run_one_day
from benchmarks.copied_days import shifted
from benchmarks.measure import Measured, flexramp, measure
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from tests.support.small_system import DAY

TARGET = 2
REPEATS = 2  # The least is shown.
Case = Callable[[Home], Measured]

_ON_THE_DAY = f"where trade_date = '{DAY}'"
_HOURLY = f"select count(*), sum(award_mw) from marts.awards {_ON_THE_DAY}"
_PAGES = f"""
from flexramp.storage.home import Home
from tests.support.portal import client
browser = client(Home.open(home), "operator")
for page in ("", "requirements", "sufficiency", "prices", "network", "awards", "statements", "reports"):
    assert browser.get(f"/{{page}}?date={DAY}").status_code == 200
"""
_EVERY_MART = f"""
from flexramp.tables.marts import MARTS
connection = flexramp.connect(home)
for name in (name for name, mart in MARTS.items() if mart.shape.partitioned):
    connection.execute(f"select count(*) from marts.{{name}} {_ON_THE_DAY}").fetchall()
"""
_values = count(900)  # So that every ingest changes something.


def command(*arguments: object) -> Case:
    return lambda home: flexramp(*arguments, "--home", home.path)


def script(text: str) -> Case:
    return lambda home: measure(sys.executable, "-c", f"import flexramp\nhome = {str(home.path)!r}\n{text}")


def ingest(heading: str, row: str) -> Case:
    def case(home: Home) -> Measured:
        (file := home.scratch / "row.csv").write_text(f"{heading}\n{row.format(next(_values))}\n")
        return flexramp("ingest", file, "--home", home.path)

    return case


def after(write: Case, case: Case) -> Case:
    def both(home: Home) -> Measured:
        write(home)
        return case(home)

    return both


def statement(home: Home) -> Measured:
    return flexramp("export", "statement", "--date", DAY, "--output", home.scratch / "bills", "--home", home.path)


def next_day(home: Home) -> Measured:
    """A real run of every stage, on the last day's forecasts."""
    pq.write_table(shifted(Store(home).read(FORECASTS, DAY), timedelta(1)), file := home.scratch / "next.parquet")
    flexramp("ingest", file, "--home", home.path)
    return flexramp("run", "all", "--date", DAY + timedelta(1), "--home", home.path)


_FORECAST = "interval_start,baa,run,demand_mw"
_PLANT = "resource,resource_type,sc,node,pmax_mw"
_METER = ingest("interval_start,resource,metered_mwh", f"{DAY} 10:00,CHEAP,50.{{}}")
READS: dict[str, Case] = {
    "Count a small standing table": command("query", "select count(*) from marts.resources"),
    "Query a day of a daily mart": command(
        "query", f"select sum(requirement_mw) from marts.requirements {_ON_THE_DAY}"
    ),
    "Query a day of an hourly mart": command("query", _HOURLY),
    "`status` for a date": command("status", "--date", DAY),
    "`explain price`": command("explain", "price", "--node", "B", "--interval", f"{DAY} 18:00"),
    "`explain charge`": command(
        "explain", "charge", "--code", "6011", "--resource", "CHEAP", "--interval", f"{DAY} 18:00"
    ),
    "`revenue` for a date": command("revenue", "--date", DAY),
    "`export statement` for a date": statement,
    "`flexramp.connect`, and a day of an hourly mart": script(
        f"flexramp.connect(home).execute({_HOURLY!r}).fetchall()"
    ),
    "The same for every mart that has a trade date": script(_EVERY_MART),
    "`flexramp.open(...).table` for a date": script(f"flexramp.open(home).table('awards', '{DAY}')"),
    "Start the portal and draw eight pages": script(_PAGES),
}
RUNS: dict[str, Case] = {
    "`run all` for a new date": next_day,
    "The first query after that run": command("query", _HOURLY),
}
WRITES: dict[str, Case] = {
    "Ingest one meter reading": _METER,
    "The first query after an ingest": after(_METER, command("query", _HOURLY)),
    "Ingest one forecast": ingest(_FORECAST, f"{DAY - timedelta(3)} 10:00,EAST,dam,{{}}"),
    "Ingest one resource, from the last day on": ingest(f"effective_date,{_PLANT}", f"{DAY},DEAR,thermal,TWO,B,2{{}}"),
    "Ingest one resource, for every day": ingest(_PLANT, "CHEAP,thermal,ONE,A,2{}"),
}


def compare(young: Home, old: Home, cases: dict[str, Case], repeats: int) -> Iterator[float]:
    for name, case in cases.items():
        rounds = [[case(home).processor_seconds for home in (young, old)] for _ in range(repeats)]
        first, second = map(min, zip(*rounds, strict=True))
        print(f"| {name} | {first:.2f} s | {second:.2f} s | {second / first:.2f} |", flush=True)
        yield second / first


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=1096)
    days = parser.parse_args().days
    with tempfile.TemporaryDirectory(prefix="flexramp-age-") as folder:
        real = run_one_day(Path(folder, "real"))
        homes = age(real, Path(folder, "young"), 1), age(real, Path(folder, "old"), days)
        for home in homes:
            if "stale:" in (said := flexramp("status", "--date", DAY, "--home", home.path).output).lower():
                sys.exit(f"A stale home would be quicker to trace than it should:\n{said}")
        print(f"The old home has {sum(1 for _ in homes[1].tables.glob('*/*')):,} partitions.\n")
        print(f"| | One day | {days:,} days | Ratio |\n|---|--:|--:|--:|")
        ratios = [*compare(*homes, READS, REPEATS), *compare(*homes, RUNS, 1), *compare(*homes, WRITES, REPEATS)]
        print(f"\nThe greatest ratio is {max(ratios):.2f}, against a target of {TARGET}.")
        shutil.rmtree(homes[1].snapshots)
        print(f"Taking the old home's snapshots afresh: {command('query', 'select 1')(homes[1])}")


if __name__ == "__main__":
    main()
