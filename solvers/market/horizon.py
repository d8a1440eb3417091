"""Picking intervals out of a unit's series."""

from dataclasses import replace
from typing import Any

import numpy as np

from solvers.arrays import Ints
from solvers.market.case import Offer, Unit


def at(series: Any, intervals: Ints, dimensions: int = 1) -> Any:
    """The series at some of its intervals, if it has a value for each."""
    return series[intervals] if isinstance(series, np.ndarray) and series.ndim == dimensions else series


def unit_at(unit: Unit, intervals: Ints) -> Unit:
    modes = tuple(
        replace(
            mode,
            breaks=at(mode.breaks, intervals, 2),
            prices=at(mode.prices, intervals, 2),
            **{
                name: at(getattr(mode, name), intervals)
                for name in ("lower_mw", "upper_mw", "min_load_cost", "available", "required")
            },
        )
        for mode in unit.modes
    )
    offers = {p: _offer_at(offer, intervals) for p, offer in unit.offers.items()}
    storage = unit.storage and replace(
        unit.storage,
        attenuation={product: at(factor, intervals) for product, factor in unit.storage.attenuation.items()},
    )
    return replace(
        unit,
        modes=modes,
        offers=offers,
        storage=storage,
        must_run=at(unit.must_run, intervals),
        greenhouse_gas=unit.greenhouse_gas and _offer_at(unit.greenhouse_gas, intervals),
    )


def _offer_at(offer: Offer, intervals: Ints) -> Offer:
    return Offer(at(offer.mw, intervals), at(offer.price, intervals), offer.offline_mw, at(offer.held_mw, intervals))
