"""Each BAA's demand, solar and wind: the sample's synthetic weather, on a large system's capacities."""

from datetime import date, timedelta

import numpy as np
import pandas as pd

from flexramp.sample.weather import Clock, Series, Weather
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import RUN_MINUTES

HISTORY_DAYS = 120  # Enough weekends for every hour's requirement.
_DAYS_AFTER = 3
# Each run's error in the weather drivers, and the hours over which that error persists.
_RUNS = {
    "3da": (0.6, 12),
    "2da": (0.5, 12),
    "dam": (0.38, 8),
    "fmm_advisory": (0.13, 2),
    "fmm_binding": (0.1, 2),
    "rtd_advisory": (0.04, 0.5),
    "rtd_binding": (0.0, 1),
}
_FIRST_DAY = {"heat": 0.5, "cloud": -0.8, "breeze": 0.0}  # Warm and clear, in standard deviations.
_FADING_DAYS = 3.0


def forecasts(
    sizes: pd.DataFrame, first: date, last: date, history_days: int, random: np.random.Generator
) -> pd.DataFrame:
    """`sizes` has each BAA's load_mw, solar_mw and wind_mw."""
    starts = trade_calendar.intervals(first - timedelta(history_days), 5, last + timedelta(_DAYS_AFTER))
    clock, runs = Clock.of(starts), []
    days_in = ((starts - trade_calendar.day_start(first)) / pd.Timedelta(days=1)).to_numpy()
    for baa in sizes.itertuples():
        drawn = Weather.random(random, len(starts))
        weather = Weather(**{name: _steered(getattr(drawn, name), days_in, mean) for name, mean in _FIRST_DAY.items()})
        for run, (error, hours) in _RUNS.items():
            seen, steps = weather.forecast(random, error, hours), RUN_MINUTES[run] // 5
            series = {
                "demand_mw": baa.load_mw * clock.demand(seen),
                "solar_mw": (baa.solar_mw or np.nan) * clock.solar(seen),
                "wind_mw": (baa.wind_mw or np.nan) * clock.wind(seen),
            }
            means = {name: mw.reshape(-1, steps).mean(axis=1).round(2) for name, mw in series.items()}
            runs.append(pd.DataFrame({"interval_start": starts[::steps], "baa": baa.Index, "run": run} | means))
    return pd.concat(runs, ignore_index=True)


def _steered(driver: Series, days_in: Series, mean: float) -> Series:
    """Moved to about that mean on the first trade date, whatever the seed, by a shift that fades on either side."""
    shift = mean - driver[(days_in >= 0) & (days_in < 1)].mean()
    return np.asarray(driver + shift * np.exp(-0.5 * ((days_in - 0.5) / _FADING_DAYS) ** 2))
