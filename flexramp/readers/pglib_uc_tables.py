"""A pglib-uc case as input tables, so that the markets can run on it. docs/how-to/uc.md gives the rules."""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import date, timedelta
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd

from flexramp.readers import frames, pglib_uc
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.pglib_uc import Renewable, Thermal
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar

BAA, BUS = "SYSTEM", "BUS"
_WITH_NO_DATE = date(2020, 1, 1)
_LEAST_RATE = 1e-3  # MW/min
_TYPES_BY_NAME = {"pv|csp|solar": "solar", "hydro": "hydro", "": "wind"}
Rows = dict[str, list[dict[str, Any]]]


def read(document: Document) -> Reading:
    case, first = pglib_uc.parse(document), _first_date(document)
    start = pd.Timestamp(trade_calendar.day_start(first))
    last = (start + pd.Timedelta(hours=case.time_periods - 1)).tz_convert(trade_calendar.ZONE).date()
    hours = pd.date_range(
        start, pd.Timestamp(trade_calendar.day_start(last + timedelta(1))), freq="h", inclusive="left"
    )

    def hourly(**series: list[float]) -> pd.DataFrame:
        padded = {name: np.pad(mw, (0, len(hours) - len(mw)), "edge") for name, mw in series.items()}
        return pd.DataFrame({"interval_start": hours} | padded)

    rows, limits = defaultdict[str, list[dict[str, Any]]](list), []
    for name, thermal in case.thermal_generators.items():
        _thermal(name, thermal, any(case.reserves), rows)
    for name, renewable in case.renewable_generators.items():
        _renewable(name, renewable, rows)
        own = hourly(min_mw=renewable.power_output_minimum, max_mw=renewable.power_output_maximum)
        limits.append(own.assign(resource=name, run="dam"))
    reserves = hourly(requirement_mw=case.reserves).assign(region=BAA, product="spin")
    tables = {name: pd.DataFrame(found) for name, found in rows.items()} | {
        "buses": pd.DataFrame({"bus": [BUS], "baa": [BAA], "load_mw": [max(case.demand)]}),
        "forecasts": hourly(demand_mw=case.demand).assign(baa=BAA, run="dam"),
        "reserve_requirements": reserves,
        "resource_forecasts": pd.concat(limits) if limits else pd.DataFrame(),
    }
    reading = Reading()
    for name, frame in tables.items():
        reading.rows += frames.read(f"{document.name}, as {name}", frame, TABLES[name]).rows
    repeated = ", and its last period is repeated to fill the day" if len(hours) > case.time_periods else ""
    reading.notices.append(
        f"{document.name}: its periods are the hours of {first}{f' to {last}' if last > first else ''}{repeated}. "
        "The markets clear a trade date at a time, with rules of their own, so their cost may differ from the "
        "benchmark's, which `flexramp uc` gives"
    )
    return reading


def _first_date(document: Document) -> date:
    """A case has no dates. Most of the benchmark's have one in their name."""
    in_name = re.findall(r"20\d\d-\d\d-\d\d", PurePath(document.name).name)
    for written in filter(None, (document.hints.effective_date, *in_name)):
        with suppress(ValueError):
            return date.fromisoformat(written)
    return _WITH_NO_DATE


def _thermal(name: str, generator: Thermal, has_reserve: bool, rows: Rows) -> None:
    least, most = generator.power_output_minimum, generator.power_output_maximum
    ends, prices = np.array(generator.segments or [(most, 0.0)]).T
    ends[-1], prices = most, np.maximum.accumulate(prices)
    rows["resources"].append(
        _resource(name, "thermal", most)
        | {
            "pmin_mw": least,
            "ramp_mw_per_min": max(generator.ramp_up_limit / 60, _LEAST_RATE),
            "ramp_down_mw_per_min": max(generator.ramp_down_limit / 60, _LEAST_RATE),
            "start_up_limit_mw": max(generator.ramp_startup_limit, least),
            "shut_down_limit_mw": max(generator.ramp_shutdown_limit, least),
            "start_up_cost_usd": generator.startup[0].cost,
            "min_load_cost_usd_per_h": max(generator.piecewise_production[0].cost, 0.0),
            "min_up_minutes": 60 * generator.time_up_minimum,
            "min_down_minutes": 60 * generator.time_down_minimum,
            "must_run": generator.must_run,
        }
        | _initial_state(generator)
    )
    for start in generator.startup if len(generator.startup) > 1 else ():
        rows["start_up_costs"].append(
            {"resource": name, "offline_minutes": 60 * start.lag, "start_up_cost_usd": start.cost}
        )
    for number, (mw, price) in enumerate(zip(ends, prices, strict=True), 1):
        _bid(name, "energy", mw, price, rows, number)
    if has_reserve and most > least:
        _bid(name, "spin", most - least, 0.0, rows)
    # Free, so that RUC can mend what the IFM left.
    _bid(name, "rcu", most, 0.0, rows)
    _bid(name, "rcd", most - least, 0.0, rows)


def _initial_state(generator: Thermal) -> dict[str, float]:
    if not generator.unit_on_t0:
        return {"initial_offline_minutes": 60 * generator.time_down_t0}
    mw = min(max(generator.power_output_t0, generator.power_output_minimum), generator.power_output_maximum)
    return {"initial_mw": mw, "initial_online_minutes": 60 * generator.time_up_t0}


def _renewable(name: str, generator: Renewable, rows: Rows) -> None:
    kind = next(kind for words, kind in _TYPES_BY_NAME.items() if re.search(words, name, re.IGNORECASE))
    most = max(generator.power_output_maximum)
    rows["resources"].append(_resource(name, kind, most))
    _bid(name, "energy", most, 0.0, rows)


def _resource(name: str, kind: str, most_mw: float) -> dict[str, Any]:
    return {"resource": name, "resource_type": kind, "sc": name, "node": BUS, "pmax_mw": most_mw}


def _bid(resource: str, product: str, mw: float, price: float, rows: Rows, segment: int = 1) -> None:
    rows["standing_bids"].append(
        {"resource": resource, "product": product, "segment": segment, "quantity_mw": mw, "price": price}
    )
