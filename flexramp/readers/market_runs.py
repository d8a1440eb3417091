"""The market runs, under the names that OASIS and its clients give them."""

import pandas as pd

from flexramp.readers.sheets.sheet import column_name
from flexramp.tables.bids import SERVICES

_DAY_AHEAD = ("ifm", "dam", "da", "day_ahead", "day_ahead_hourly")
_REAL_TIME = ("rtm", "rt", "real_time")  # OASIS calls both RTD's LMPs and the FMM's ancillary service prices so.
_RUNS = {
    **dict.fromkeys(_DAY_AHEAD, "ifm"),
    "ruc": "ruc",
    **dict.fromkeys(("fmm", "rtpd", "rtuc", "rt15", "real_time_15_min"), "fmm"),
    **dict.fromkeys(("rtd", "rt5", "real_time_5_min", *_REAL_TIME), "rtd"),
}
_ONLY_IN = {"iru": "ifm", "ird": "ifm", "rcu": "ruc", "rcd": "ruc"}


def run_of(market: str, product: str, minutes: float | None = None) -> str | None:
    """The run that `market` means for a product, in an interval of that length. None if it names no run."""
    name = column_name(market)
    if name in ("", *_DAY_AHEAD) and product in _ONLY_IN:
        return _ONLY_IN[product]
    if name in _REAL_TIME and (product in SERVICES or minutes == 15):
        return "fmm"
    return _RUNS.get(name)


def respelt(cells: pd.DataFrame) -> pd.Series:
    """The column market_run in our own names. A cell that names no run stays, to be refused."""
    pairs = cells.reindex(columns=["market_run", "product"]).astype("str").fillna("")
    distinct = pairs.drop_duplicates()
    runs = [(market and run_of(market, column_name(product))) or market for market, product in distinct.to_numpy()]
    return pairs.merge(distinct.assign(run=runs), how="left")["run"].set_axis(cells.index)
