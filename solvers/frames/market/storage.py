"""What a trade date's tables and settings add to a store: its attenuation factors and its end-of-day charge."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.vocabulary.trade_calendar import ZONE
from solvers.arrays import Floats
from solvers.frames.market.references import Frames
from solvers.market.case import ChargeTargets, Penalty, Storage


def attenuation(frames: Frames, baa: str, hours: pd.DatetimeIndex, settings: Settings) -> dict[str, Floats]:
    """By product and hour (DAME-BRQ-04332)."""
    rows = frames["attenuation_factors"]
    keys = zip(rows["baa"], rows["product"], rows["hour_ending"], strict=True)
    factors, endings = dict(zip(keys, rows["factor"], strict=True)), hours.tz_convert(ZONE).hour + 1
    return {
        product: np.array([factors.get((baa, product, hour), settings.day_ahead.attenuation) for hour in endings])
        for product in ("iru", "ird", "rcu", "rcd")
    }


def charge_penalty(settings: Settings) -> Penalty:
    return Penalty(settings.penalties.state_of_charge, settings.bids.energy_cap)


def end_of_day_mwh(resource: Any) -> tuple[float, float]:
    """The least and the most; infinite where it has none."""
    least, most = resource.min_end_of_day_mwh, resource.max_end_of_day_mwh
    return -np.inf if pd.isna(least) else least, np.inf if pd.isna(most) else most


def in_the_ifm(store: Storage, resource: Any, frames: Frames, hours: pd.DatetimeIndex, settings: Settings) -> Storage:
    store = replace(store, attenuation=attenuation(frames, resource.baa, hours, settings))
    least, most = end_of_day_mwh(resource)
    if np.isinf([least, most]).all():
        return store
    is_last = np.arange(len(hours)) == len(hours) - 1
    band = np.where(is_last, least, -np.inf), np.where(is_last, most, np.inf)
    return replace(store, targets=ChargeTargets({"end_of_day_charge": band}, band, charge_penalty(settings)))
