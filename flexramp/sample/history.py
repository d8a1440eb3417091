"""The sample's forecasts and capacity: four BAAs with over a year of history."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from flexramp.sample.weather import Clock, Weather
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import RUN_MINUTES

HISTORY_DAYS = 400
_SOLAR_ADDITIONS = 4  # Each adds a tenth of the final capacity.


@dataclass(frozen=True)
class Baa:
    name: str
    demand_mw: float  # Near the summer peak.
    solar_mw: float
    wind_mw: float
    joined_days_ago: int = 2000


BAAS = (
    Baa("COAST", 3200, 1100, 450),
    Baa("DESERT", 1300, 700, 0),
    Baa("RIVER", 1000, 120, 350),
    Baa("PLAINS", 700, 150, 500, joined_days_ago=16),
)

# Each run's error in the weather drivers, and the hours over which that error persists.
_RUNS = {
    "3da": (0.6, 12),
    "2da": (0.5, 12),
    "dam": (0.38, 8),
    "fmm_advisory": (0.15, 1),
    "fmm_binding": (0.11, 0.75),
    "rtd_advisory": (0.055, 0.15),
    "rtd_binding": (0.0, 1),
    "actual": (0.01, 0.1),
}


def tables(demo_date: date, seed: int) -> dict[str, pd.DataFrame]:
    first, last = demo_date - timedelta(HISTORY_DAYS), demo_date + timedelta(3)
    capacity = pd.DataFrame(row for baa in BAAS for row in capacity_rows(baa, first))
    starts = trade_calendar.intervals(first, 5, last)
    joined = [demo_date - timedelta(baa.joined_days_ago) for baa in BAAS]
    return {
        "forecasts": pd.concat(
            forecast_rows(baa, starts, capacity[capacity["baa"] == baa.name], np.random.default_rng([seed, number]))
            for number, baa in enumerate(BAAS)
        ),
        "ver_capacity": capacity,
        "baas": pd.DataFrame(
            {
                "baa": [baa.name for baa in BAAS],
                "eim_join_date": joined,
                "dam_join_date": joined,
                "ghg_regulated": [baa.name == "COAST" for baa in BAAS],
            }
        ),
        "thresholds": pd.DataFrame(
            # DESSERT is a slip on purpose, so that the demo has a finding to show. It changes no result.
            {"market": "dam", "baa": ["COAST", "COAST", "DESSERT"], "direction": ["up", "down", "up"]}
            | {"min_mw": 60, "max_mw": 600}
        ),
    }


def capacity_rows(baa: Baa, first: date) -> list[dict[str, object]]:
    steps = [("wind", first, baa.wind_mw)] if baa.wind_mw else []
    for step in range(_SOLAR_ADDITIONS + 1):
        steps.append(
            ("solar", first + timedelta(85 * step), round(baa.solar_mw * (1 - 0.1 * (_SOLAR_ADDITIONS - step))))
        )
    return [
        {
            "effective_date": day,
            "baa": baa.name,
            "resource": f"{baa.name}_{fuel.upper()}",
            "fuel": fuel,
            "capacity_mw": mw,
        }
        for fuel, day, mw in steps
    ]


def forecast_rows(baa: Baa, starts: pd.DatetimeIndex, capacity: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    clock, weather = Clock.of(starts), Weather.random(rng, len(starts))
    solar = capacity[capacity["fuel"] == "solar"]
    since = pd.DatetimeIndex([trade_calendar.day_start(day) for day in solar["effective_date"]])
    solar_mw = solar["capacity_mw"].to_numpy()[since.searchsorted(starts, side="right") - 1]
    runs = []
    for run, (error, hours) in _RUNS.items():
        seen, steps = weather.forecast(rng, error, hours), RUN_MINUTES[run] // 5
        series = {
            "demand_mw": baa.demand_mw * clock.demand(seen),
            "solar_mw": solar_mw * clock.solar(seen),
            "wind_mw": (baa.wind_mw or np.nan) * clock.wind(seen),
        }
        means = {name: values.reshape(-1, steps).mean(axis=1).round(2) for name, values in series.items()}
        runs.append(pd.DataFrame({"interval_start": starts[::steps], "baa": baa.name, "run": run} | means))
    return pd.concat(runs)
