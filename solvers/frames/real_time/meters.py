"""Each resource's five-minute energy: as its meter read, or simulated around RTD's schedule."""

import zlib

import numpy as np
import pandas as pd

from solvers.frames.market.references import Frames, require
from solvers.frames.rows import tidy

_KEY = ["interval_start", "resource"]


def meters(frames: Frames, seed: int, deviation: float) -> pd.DataFrame:
    """For some hours of one trade date. A simulated reading depends only on the seed, the resource and the interval."""
    readings = frames["meter_readings"]
    require(frames, "meter_readings", "resource", frames["resources"]["resource"], "in resources")
    awards = frames["real_time_awards"].query("market_run == 'rtd' and product == 'energy'").sort_values(_KEY)
    rows = awards[["trade_date", *_KEY]].merge(readings[[*_KEY, "metered_mwh"]], how="left", on=_KEY)
    dispatched, supplied = awards["award_mw"].to_numpy() / 12, rows["resource"].isin(readings["resource"]).to_numpy()
    noise, noisy = np.zeros(len(rows)), ~supplied & (dispatched != 0)  # Seeding is slow, and most rows need no draw.
    seconds = rows["interval_start"][noisy].dt.as_unit("s").astype("int64")
    noise[noisy] = [
        np.random.default_rng([seed, zlib.crc32(name.encode()), start]).standard_normal()
        for start, name in zip(seconds.tolist(), rows["resource"][noisy].tolist(), strict=True)
    ]
    return rows.assign(
        dispatched_mwh=tidy(dispatched),
        metered_mwh=tidy(np.where(supplied, rows["metered_mwh"], dispatched * (1 + deviation * noise))),
        source=np.where(supplied, "supplied", "simulated"),
    )
