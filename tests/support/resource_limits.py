"""Regulating ranges and targets for charge, added at random to a case or a real-time day."""

from dataclasses import replace

import numpy as np

from solvers.market.case import ChargeTargets, Offer, Penalty, Region
from solvers.real_time.charge_plans import DayAheadAwards
from tests.support.cases import generator


def ranged(unit, least=-np.inf, most=np.inf):
    return replace(unit, modes=tuple(replace(each, regulating_mw=(least, most)) for each in unit.modes))


def _with_random_ranges(unit, rng):
    """Each mode loses up to a third of its range at either end."""
    modes = []
    for mode in unit.modes:
        low, high = np.max(mode.lower_mw), np.max(mode.upper_mw)
        cuts = rng.uniform(0, (high - low) / 3, 2)
        modes.append(replace(mode, regulating_mw=(low + cuts[0], high - cuts[1])))
    offers = {product: Offer(rng.uniform(8, 25), rng.uniform(0, 6)) for product in ("reg_up", "reg_down")}
    return replace(unit, modes=tuple(modes), offers=unit.offers | offers)


def in_a_case(case, rng):
    """Three more units regulate, and each store must end the run near a charge that it can reach."""
    units = [
        _with_random_ranges(generator(f"REGULATOR{bus}", bus, 90, rng.uniform(10, 90), kind="hydro"), rng)
        for bus in (0, 2, 4)
    ]
    for unit in case.units:
        if store := unit.storage:
            aim = store.initial_mwh + rng.uniform(-25, 25) * case.hours
            is_last = np.arange(case.intervals) == case.intervals - 1
            band = np.where(is_last, aim, -np.inf), np.where(is_last, aim + 0.5, np.inf)
            targets = ChargeTargets({"end_of_day_charge": band}, band, Penalty(1600, 1000))
            units.append(replace(unit, storage=replace(store, targets=targets)))
        else:
            units.append(unit)
    regulation = Region("REGULATION", case.regions[0].buses, {"reg_up": 12.0, "reg_down": 12.0})
    return replace(case, units=tuple(units), regions=(*case.regions, regulation))


def in_a_day(day, rng, names):
    """The units in `names` get ranges. Each store has sold and bought day-ahead, and bids for its charge at will."""
    units = tuple(_with_random_ranges(unit, rng) if unit.name in names else unit for unit in day.hourly.units)
    hours, awards, bids = day.hourly.intervals, {}, {}
    for row, store in ((row, unit.storage) for row, unit in enumerate(units) if unit.storage):
        charge = rng.uniform(store.lower_mwh, store.upper_mwh, hours)
        drawn = -np.diff(charge, prepend=store.initial_mwh)
        reserves = {product: rng.choice([0.0, 6.0], hours) for product in ("iru", "rcd")}
        energy = np.where(drawn > 0, drawn, drawn / store.efficiency)
        awards[row] = DayAheadAwards(energy, reserves, charge, dict.fromkeys(reserves, 0.85))
        ends = np.sort(rng.uniform(store.lower_mwh, store.upper_mwh, (2, hours)), axis=0)
        bids[row] = tuple(np.where(rng.random((2, hours)) < 0.5, ends, np.nan))
    return replace(day, hourly=replace(day.hourly, units=units), storage_awards=awards, end_of_hour_bids=bids)
