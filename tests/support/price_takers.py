"""Tables for valuing one resource, and a battery's optimum by SciPy, which shares no code with the engine."""

from datetime import date

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from assets.value.asking import value_in_memory
from flexramp.library.arguments import date_range
from flexramp.settings import Settings
from flexramp.storage.base import WHOLE
from flexramp.storage.memory import MemoryStore
from flexramp.studies.value.question import Question
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar

MINUTES = {"ifm": 60, "fmm": 15, "rtd": 5}
BATTERY = {"resource_type": "storage", "pmin_mw": -10, "pmax_mw": 10, "max_soc_mwh": 20, "initial_soc_mwh": 0}


def prices(day, run, values, product="energy", node="N"):
    """From midnight on. One value holds all day, and a day's hourly values hold through each hour if `run` is finer."""
    first = date.fromisoformat(day)
    starts, hours = trade_calendar.intervals(first, MINUTES[run]), len(trade_calendar.hour_keys(first))
    if np.ndim(values) and len(values) == hours:
        values = np.repeat(values, 60 // MINUTES[run])
    return pd.DataFrame(
        {"interval_start": starts, "market_run": run, "node": node, "product": product, "price": values}
    )


def by_hour(usual, **at):
    """24 prices, like by_hour(20, h18=100)."""
    return [at.get(f"h{hour}", usual) for hour in range(24)]


def tables(resource, *price_rows, **others):
    given = {"resources": pd.DataFrame([{"resource": "R", "sc": "SC", "node": "N"} | resource])}
    given["published_prices"] = pd.concat(price_rows).dropna(subset="price")
    return given | {name: pd.DataFrame(rows).assign(resource="R") for name, rows in others.items()}


def value(given, first, last=None, **options):
    """As `flexramp.value` of R, without reading the tables as a user's, which would take half of each test's time."""
    store = MemoryStore()
    with store.batch() as batch:
        for name, rows in given.items():
            table = TABLES[name]
            rows = rows.assign(**{column.name: column.default for column in table.columns if column.name not in rows})
            if not table.partitioned:
                batch.write(table, WHOLE, rows)
                continue
            rows["trade_date"] = trade_calendar.trade_dates(rows["interval_start"]).dt.date
            for day, own in rows.groupby("trade_date"):
                batch.write(table, day, own)
    return value_in_memory(store, Settings(), Question.of("R", *date_range(first, last), **options))


def best_profit(battery, price, hours, wear=0.0, cycles=0.0):
    """Columns: charge, discharge, state of charge, and a binary that is 1 while it discharges."""
    count, most_in, most_out = len(price), -battery["pmin_mw"], battery["pmax_mw"]
    low, high, initial = battery.get("min_soc_mwh", 0), battery["max_soc_mwh"], battery["initial_soc_mwh"]
    eye, ones = sparse.eye_array(count), np.ones(count)
    start = np.r_[initial, np.zeros(count - 1)]
    rows = sparse.block_array(
        [
            [-battery["efficiency"] * hours * eye, hours * eye, eye - sparse.eye_array(count, k=-1), None],
            [eye, None, None, most_in * eye],
            [None, eye, None, -most_out * eye],
            [None, sparse.csr_array(hours * ones[np.newaxis]), None, None],
        ]
    )
    upper_rows = np.r_[start, most_in * ones, 0 * ones, cycles * (high - low) or np.inf]
    lower, upper = (
        np.r_[0 * ones, 0 * ones, low * ones, 0 * ones],
        np.r_[most_in * ones, most_out * ones, high * ones, ones],
    )
    lower[3 * count - 1] = upper[3 * count - 1] = initial
    found = milp(
        np.r_[price, wear - np.asarray(price), 0 * ones, 0 * ones] * hours,
        constraints=LinearConstraint(rows, np.r_[start, np.full(2 * count + 1, -np.inf)], upper_rows),
        integrality=np.r_[np.zeros(3 * count), ones],
        bounds=Bounds(lower, upper),
        options={"mip_rel_gap": 0},
    )
    assert found.success
    return -found.fun
