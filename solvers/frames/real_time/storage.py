"""Storage's day-ahead awards and end-of-hour bids, by its row among the real-time day's `resources`."""

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.tables.grids import grid_of
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import pacific
from solvers.frames.market.references import Frames, require
from solvers.frames.market.storage import attenuation
from solvers.market.case import DOWNWARD, UPWARD
from solvers.real_time.charge_plans import Band, DayAheadAwards

_BIDS = "state_of_charge_bids"
_ENDS = ("min_end_of_hour_mwh", "max_end_of_hour_mwh")


def day_ahead_awards(
    frames: Frames, resources: pd.DataFrame, hours: pd.DatetimeIndex, settings: Settings
) -> dict[int, DayAheadAwards]:
    """Outside the day-ahead market's BAAs, base schedules take the place of what the IFM gave, and nothing is held."""
    scheduled_itself = (
        resources["resource"].isin(frames["base_schedules"]["resource"]) & ~resources["in_day_ahead_market"]
    )
    stores = resources[(resources["resource_type"] == "storage") & ~scheduled_itself]
    if stores.empty or not settings.real_time.hold_charge:
        return {}
    names, ifm = list(stores["resource"]), frames["day_ahead_commitments"].query("market_run == 'ifm'")
    energy, charge = (grid_of(ifm, "resource", names, column, hours) for column in ("output_mw", "state_of_charge_mwh"))
    awards = frames["day_ahead_awards"]
    awards = awards[awards["market_run"].isin(["ifm", "ruc"]) & awards["product"].isin([*UPWARD, *DOWNWARD])]
    capacity = {
        product: np.nan_to_num(grid_of(rows, "resource", names, "award_mw", hours))
        for product, rows in awards.groupby("product")
    }
    factors = {baa: attenuation(frames, baa, hours, settings) for baa in stores["baa"].unique()}
    return {
        store.Index: DayAheadAwards(energy[n], {p: mw[n] for p, mw in capacity.items()}, charge[n], factors[store.baa])
        for n, store in enumerate(stores.itertuples())
        if not np.isnan(charge[n]).any()
    }


def end_of_hour_bids(frames: Frames, resources: pd.DataFrame, hours: pd.DatetimeIndex) -> dict[int, Band]:
    """By hour, with NaN where there is none."""
    bids, stores = frames[_BIDS], resources[resources["resource_type"] == "storage"]
    require(frames, _BIDS, "resource", stores["resource"], "a storage resource")
    found = {}
    for store in stores[stores["resource"].isin(bids["resource"])].itertuples():
        least, most = (grid_of(bids, "resource", [store.resource], end, hours)[0] for end in _ENDS)
        for end, mwh in zip(_ENDS, (least, most), strict=True):
            if (outside := np.flatnonzero((mwh < store.min_soc_mwh) | (mwh > store.max_soc_mwh))).size:
                raise FlexrampError(
                    f"{_BIDS}, row {store.resource} at {pacific(hours[outside[0]])}: {end} is {mwh[outside[0]]:g}, but it "
                    f"holds {store.min_soc_mwh:g} to {store.max_soc_mwh:g} MWh. Ingest the right value, or withdraw its file"
                )
        found[store.Index] = least, most
    return found
