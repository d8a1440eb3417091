"""A year of synthetic five-minute prices for one battery, beside the same problem in PyPSA.

python -m benchmarks.value [--days 365] [--pypsa-days 31 365]
"""

import argparse
import json
import os
import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

import flexramp
from benchmarks import measure
from benchmarks.peers.environment import python_with
from flexramp.vocabulary import trade_calendar
from solvers.market import searcher

FIRST = date(2025, 1, 1)
PYPSA = "pypsa==1.4.0"
_PEER = Path(__file__).parent / "peers" / "pypsa_battery.py"
BATTERY = {"resource": "BATTERY", "resource_type": "storage", "sc": "OWNER", "node": "HUB"} | {
    "pmin_mw": -100,
    "pmax_mw": 100,
    "max_soc_mwh": 400,
    "initial_soc_mwh": 200,
    "efficiency": 0.88,
}


def synthetic_prices(last: date) -> pd.DataFrame:
    """An evening peak, a midday dip that is deepest in spring and often negative, noise, and rare spikes."""
    random, starts = np.random.default_rng(0), trade_calendar.intervals(FIRST, 5, last)
    clock = starts.tz_convert(trade_calendar.ZONE)
    hour, day = (clock.hour + clock.minute / 60).to_numpy(), clock.day_of_year.to_numpy()
    dip = (35 + 25 * np.cos(2 * np.pi * (day - 105) / 365)) * random.uniform(0.5, 1.4, 367)[day]
    price = 42 + 40 * np.exp(-(((hour - 19) / 2) ** 2)) - dip * np.exp(-(((hour - 12) / 3.5) ** 4))
    price += random.normal(0, 5, hour.size) + (random.random(hour.size) < 0.002) * random.uniform(100, 900, hour.size)
    labels = {"interval_start": starts, "market_run": "rtd", "node": "HUB", "product": "energy"}
    return pd.DataFrame(labels | {"price": price.round(2)})


def processor_seconds() -> float:
    """Of this process and of its searches, whose own process counts only once it has ended."""
    searcher.stop()
    return sum(os.times()[:4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    # PyPSA is quickest with about a month in each model. With no number it is not run.
    parser.add_argument("--pypsa-days", type=int, nargs="*", default=[31, 365], help="The days in each PyPSA model")
    options = parser.parse_args()
    last = FIRST + timedelta(options.days - 1)
    tables = {"resources": pd.DataFrame([BATTERY]), "published_prices": synthetic_prices(last)}
    print(
        f"{len(tables['published_prices']):,} prices, {(tables['published_prices']['price'] < 0).mean():.1%} negative"
    )

    flexramp.value("BATTERY", tables, FIRST, market_run="rtd")  # Imports are left out of PyPSA's time too.
    started = processor_seconds()
    profit = flexramp.value("BATTERY", tables, FIRST, last, market_run="rtd").profit_usd
    seconds = processor_seconds() - started
    print(f"flexramp.value: ${profit:,.2f} in {seconds:.1f} s of processor time", flush=True)

    with tempfile.TemporaryDirectory() as work:
        files, home = Path(work) / "files", Path(work) / "home"
        files.mkdir()
        tables["resources"].to_csv(files / "resources.csv", index=False)
        tables["published_prices"].to_csv(files / "prices.csv", index=False)
        measure.flexramp("ingest", files, "--home", home)
        dates = ("--date", FIRST, "--to", last)
        command = measure.flexramp(
            "value", "BATTERY", *dates, "--market-run", "rtd", "--format", "json", "--home", home
        )
        print(f"The whole command: ${json.loads(command.output)['profit_usd']:,.2f} in {command}", flush=True)
        for days_at_once in options.pypsa_days:
            peer = measure.measure(python_with("pypsa", PYPSA), _PEER, files, days_at_once)
            theirs = json.loads(peer.output.splitlines()[-1])
            print(
                f"{PYPSA}, {days_at_once} days in a model: ${theirs['profit_usd']:,.2f} in {theirs['seconds']:.1f} s of "
                f"processor time, {theirs['seconds'] / seconds:.1f} times ours. Its whole process: {peer}",
                flush=True,
            )
            if abs(theirs["profit_usd"] - profit) > 0.002 * options.days + 0.01:
                raise SystemExit("the profits differ by more than the two searches' gaps")


if __name__ == "__main__":
    main()
