"""Small random forecast histories."""

import numpy as np
import pandas as pd

ZONE = "America/Los_Angeles"
MINUTES = {
    "dam": 60, "2da": 60, "3da": 60, "7da": 60, "actual": 60,
    "fmm_advisory": 15, "fmm_binding": 15, "rtd_advisory": 5, "rtd_binding": 5,
}  # fmt: skip


def history(baa, first, last, runs, seed=0, wind=True):
    """Errors grow with the forecast, and solar is zero at night."""
    rng = np.random.default_rng(seed)
    start, end = pd.Timestamp(first, tz=ZONE), (pd.Timestamp(last) + pd.Timedelta(days=1)).tz_localize(ZONE)
    starts = pd.date_range(start, end, freq="5min", inclusive="left")
    daylight = (starts.hour >= 7) & (starts.hour < 18)

    def hourly(low, high):
        return np.repeat(rng.uniform(low, high, len(starts) // 12), 12)

    truth = {"demand_mw": hourly(800, 1400), "solar_mw": hourly(50, 400) * daylight, "wind_mw": hourly(20, 300)}
    if not wind:
        truth["wind_mw"] = np.full(len(starts), np.nan)
    frames = []
    for run in runs:
        step = MINUTES[run] // 5
        spread = {"demand_mw": 0.02, "solar_mw": 0.1, "wind_mw": 0.08}
        values = {
            name: (mw[::step] * (1 + spread[name] * rng.standard_normal(len(starts) // step))).round(3)
            for name, mw in truth.items()
        }
        frames.append(
            pd.DataFrame({"interval_start": starts[::step].tz_convert("UTC"), "baa": baa, "run": run} | values)
        )
    return pd.concat(frames, ignore_index=True)


def one_value(*days, mw=1000):
    """A CSV file with one hour of demand on each day."""
    return "interval_start,baa,run,demand_mw\n" + "".join(f"{day} 10:00,A,dam,{mw}\n" for day in days)
