"""The portal's response times on a month of data: `python -m benchmarks.portal DEMO_HOME`.

The month is not thirty market runs. It is the demo day's stored partitions, copied to the 29 dates before it with
their times shifted and with recipes of their own, so each must be checked for staleness as a real one would. The pages
are timed twice, each time on a server that has just started: alone, and beside a backfill. The backfill is real:
`flexramp run requirements` over those dates, in the same home, started again with another setting whenever it ends.
One operator, who sees the most, asks for one address at a time over HTTP, each on a date drawn at random, so most
requests find none of their date's marts ready.

`--prices` names a folder of real downloads with 30 whole days of one node's prices. They are moved onto the month and
onto the node of the demo's battery, which is valued on them. Without it, the demo's own prices there stand as published.
"""

import argparse
import os
import random
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from html import unescape
from itertools import cycle
from pathlib import Path

import httpx
import numpy as np

import flexramp
from benchmarks.copied_days import DayWriter, shifted, steps
from flexramp.publication.extracts import write_extracts
from flexramp.sample import DEMO_DATE
from flexramp.stages.staleness import stale_stages
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.vocabulary import trade_calendar
from portal.accounts import Accounts

TARGET_MS = 300
DAYS = trade_calendar.days(DEMO_DATE - timedelta(29), DEMO_DATE)
_FLEXRAMP = [sys.executable, "-m", "orchestration.cli"]
_BATTERY, _NODE = "HILLS_BATTERY", "HILLS"
_MONTHS_STATEMENT = "a month's statement"
_LARGEST_REPORTS = {"PRC_LMP": "DAM", "PRC_RTPD_LMP": "RTPD", "PRC_INTVL_LMP": "RTM"}


def fill_month(home: Home) -> None:
    """Give each date the demo day's rows, in every table that has none for it."""
    store = Store(home)
    for table in (table for table in TABLES.values() if table.partitioned):
        stored = set(store.partitions(table))
        keys = [trade_calendar.hour_keys(day) if table.hourly else [str(day)] for day in DAYS]
        for place, key in enumerate(keys[-1]):
            if key not in stored:
                continue
            rows = store.read(table, key)
            with store.batch() as batch:
                for day, its_keys in zip(DAYS, keys, strict=True):
                    if its_keys[place] not in stored:
                        batch.write(table, its_keys[place], shifted(rows, day - DEMO_DATE))


def give_recipes(home: Home) -> None:
    """Store each stage's tables again as if it had built them, and publish them."""
    store = Store(home)
    for day in DAYS:
        writer = DayWriter(home)
        for step, hourly in steps():
            for key in trade_calendar.hour_keys(day) if hourly else [day]:
                stored = {table: store.read(table, key) for table in step.tables if store.holds(table, key)}
                writer.write_as_built(step, key, stored)
        write_extracts(home, day)
    if stale := next(stale_stages(home, DAYS), None):
        sys.exit(f"the month should be fresh, but is not: {stale}")


def add_published_prices(home: Home, downloads: Path | None) -> None:
    """With a valuation of the month on them, and a comparison of the demo day."""
    store = Store(home)
    if store.partitions(PUBLISHED_PRICES):
        return
    if downloads:
        rows = flexramp.read(downloads)[PUBLISHED_PRICES.name].query("market_run == 'rtd'")
        moved = DAYS[0] - rows["trade_date"].min().date()
        rows = rows.assign(interval_start=rows["interval_start"] + moved, trade_date=rows["trade_date"] + moved)
    else:
        rows = store.frame(TABLES["real_time_prices"], *trade_calendar.hour_keys(DAYS[0], DAYS[-1]))
        rows = rows.query("market_run == 'rtd' and product == 'energy' and node == @_NODE")
    rows = rows.assign(node=_NODE)[list(PUBLISHED_PRICES.names)].drop(columns="trade_date")
    flexramp.open(home.path).ingest({PUBLISHED_PRICES.name: rows})
    for command in (
        ["value", _BATTERY, "--date", DAYS[0], "--to", DAYS[-1], "--market-run", "rtd", "--prices", "published"],
        ["compare", "--date", DEMO_DATE, "--no-markets"],
    ):
        subprocess.run(
            [*_FLEXRAMP, *map(str, command), "--home", str(home.path)], stdout=subprocess.DEVNULL, check=True
        )


@contextmanager
def operator_of(home: Home) -> Iterator[httpx.Client]:
    name, password = f"benchmark-{secrets.token_hex(4)}", secrets.token_urlsafe()
    Accounts(home).add(name, "operator", None, password)
    command = [*_FLEXRAMP, "serve", "--port", "0", "--home", str(home.path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]
            with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
                token = re.search(r'name="csrf_token" value="([^"]+)"', client.get("/login").text)[1]
                if client.post("/login", data={"name": name, "password": password, "csrf_token": token}).is_error:
                    sys.exit("could not log in")
                yield client
        finally:
            server.terminate()


@contextmanager
def backfilling(home: Home) -> Iterator[None]:
    done, settings, failures = threading.Event(), home.settings_file.read_text(), []
    dates = ["--date", str(DAYS[0]), "--to", str(DAYS[-2])]
    command, log = [*_FLEXRAMP, "run", "requirements", *dates, "--home", str(home.path)], home.scratch / "backfill.log"

    def run() -> None:
        for step in cycle(("0.025", "0.005")):
            write_atomically(home.settings_file, re.sub(r"(?m)^# grid_step = .*", f"grid_step = {step}", settings))
            with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as process:
                while process.poll() is None:
                    if done.wait(0.1):
                        return process.terminate()
            if process.returncode:
                return failures.append(log.read_text())
        return None

    thread, started = threading.Thread(target=run), time.time()
    thread.start()
    try:
        time.sleep(10)  # Past its imports.
        yield
    finally:
        done.set()
        thread.join()
        write_atomically(home.settings_file, settings)
    if failures:
        sys.exit(f"the backfill failed:\n{failures[0]}")
    replaced = sum(file.stat().st_mtime > started for file in home.tables.glob("*/*.parquet"))
    print(
        f"The backfill replaced {replaced} partitions"
        + ("" if replaced else ", so take the figures again with more rounds")
    )


def addresses(client: httpx.Client) -> dict[str, str]:
    """The first link to each page that following links finds, and the largest reports from the OASIS service."""
    found, waiting = {}, [f"/?date={DEMO_DATE}"]
    while waiting:
        address = waiting.pop(0)
        path = address.partition("?")[0]
        if path not in found and f"date={DEMO_DATE}" in address:
            found[path] = address
            waiting += map(unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', client.get(address).text))
    found[_MONTHS_STATEMENT] = f"/statements?period=month&date={DEMO_DATE}"
    found["a battery"] = f"/resources/one?resource={_BATTERY}&date={DEMO_DATE}"
    found["a month of a battery"] = f"{found['a battery']}&period=month"
    found["a month of resources"] = f"/resources?period=month&date={DEMO_DATE}"
    found["a month of published prices"] = f"/prices/published?period=month&date={DEMO_DATE}"
    valued = f"resource={_BATTERY}&market_runs=rtd&strategy=perfect&from={DAYS[0]}&to={DAYS[-1]}"
    found["a month's valuation"] = f"/studies/values/one?{valued}&day={DEMO_DATE}"
    for report, market in _LARGEST_REPORTS.items():
        period = f"startdatetime={DEMO_DATE:%Y%m%d}T07:00-0000&enddatetime={DEMO_DATE + timedelta(1):%Y%m%d}T07:00-0000"
        query = f"/oasisapi/SingleZip?queryname={report}&market_run_id={market}&grp_type=ALL&{period}"
        found |= {f"{report} as CSV": f"{query}&resultformat=6", f"{report} as XML": query}
    return found


def _on(address: str, day: date) -> str:
    def shift(found: re.Match[str]) -> str:
        return f"{date.fromisoformat(found[0]) + (day - DEMO_DATE):{'%Y-%m-%d' if '-' in found[0] else '%Y%m%d'}}"

    return re.sub(r"(?<!&to=)2026-?06-?1[78]", shift, address)


def timings(client: httpx.Client, wanted: dict[str, str], rounds: int) -> dict[str, list[float]]:
    draw, taken = random.Random(0), {name: [] for name in wanted}
    for name in draw.sample(list(wanted) * rounds, len(wanted) * rounds):
        address, started = _on(wanted[name], draw.choice(DAYS)), time.perf_counter()
        reply = client.get(address)
        taken[name].append(1000 * (time.perf_counter() - started))
        if reply.status_code != 200 or "INVALID_REQUEST" in reply.headers.get("content-disposition", ""):
            sys.exit(f"{address} was refused ({reply.status_code})")
    return taken


def month_home(demo: Path, folder: Path, prices: Path | None) -> Home:
    shutil.copytree(demo, folder, ignore=shutil.ignore_patterns("snapshots", "dagster", "accounts.json"))
    home = Home.open(folder)
    fill_month(home)
    give_recipes(home)
    add_published_prices(home, prices)
    fill_month(home)  # Again, for the comparison.
    return home


def report(title: str, taken: dict[str, list[float]]) -> float:
    """Returns the highest 95th percentile of any address."""
    print(f"\n{title:36} median    p95    most (ms)")
    taken = taken | {"every request": [each for times in taken.values() for each in times]}
    tails = {name: float(np.percentile(times, 95)) for name, times in taken.items()}
    for name, times in taken.items():
        verdict = "  over the target" if tails[name] >= TARGET_MS else ""
        print(f"{name:36} {np.median(times):6.0f} {tails[name]:6.0f} {max(times):7.0f}{verdict}")
    return max(tails.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("demo", type=Path, help="a home made by `flexramp demo`, which is left as it is")
    parser.add_argument("--rounds", type=int, default=40, help="requests for each address")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the month for another run")
    parser.add_argument("--prices", type=Path, help="real downloads of five-minute prices, to stand as published")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch, "home")
        home = Home.open(folder) if folder.exists() else month_home(options.demo, folder, options.prices)
        with operator_of(home) as client:
            wanted = addresses(client)
        with operator_of(home) as client:
            started = time.perf_counter()
            client.get(f"{wanted[_MONTHS_STATEMENT]}&check=all").raise_for_status()
            print(f"A month's first statement, with every date checked: {time.perf_counter() - started:.1f} s")
        with operator_of(home) as client:
            alone = timings(client, wanted, options.rounds)
        with operator_of(home) as client, backfilling(home):
            beside = timings(client, wanted, options.rounds)
    print(f"{len(DAYS)} dates (the demo day, shifted), {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    if max(report("Alone", alone), report("Beside a backfill", beside)) >= TARGET_MS:
        sys.exit(f"The target of {TARGET_MS} ms is missed")


if __name__ == "__main__":
    main()
