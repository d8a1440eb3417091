"""Partitions put straight into a store, and copies of a home to put them in."""

import shutil

import numpy as np
import pandas as pd

from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar


def store_empty(home, table, *keys, recipe=None):
    """Returns the last one's file."""
    with Store(home).batch() as batch:
        for key in keys:
            batch.write(table, key, table.arrow.empty_table(), recipe)
    return Store(home).path(table, keys[-1])


def store(home, name, day, **columns):
    table = TABLES[name]
    rows = pd.DataFrame(dict.fromkeys(table.names) | {"trade_date": day} | columns)
    with Store(home).batch() as batch:
        batch.write(table, trade_calendar.hour_keys(day)[0] if table.hourly else day, rows)


def store_prices(home, day, starts, nodes):
    """The price is the row's number."""
    keys = pd.MultiIndex.from_product([starts, nodes]).to_frame(name=["interval_start", "node"], index=False)
    prices = dict.fromkeys(("price", "energy_component"), np.arange(len(keys), dtype=float))
    zeros = dict.fromkeys(("loss_component", "congestion_component", "ghg_component"), 0.0)
    kind = {"market_run": "ifm", "product": "energy", "node_type": "bus", "baa": "A"}
    store(home, "day_ahead_prices", day, **keys, **prices, **zeros, **kind)


def copy_of(home, folder):
    """Without Dagster's log of runs."""
    return Home.open(shutil.copytree(home.path, folder / "home", ignore=shutil.ignore_patterns("dagster")))
