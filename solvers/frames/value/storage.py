"""A price taker's charge: where its day begins and ends, and what the real-time market would make its bids keep."""

from dataclasses import replace

import numpy as np

from flexramp.settings import Settings
from flexramp.vocabulary import trade_calendar
from solvers.arrays import Floats
from solvers.frames.market.storage import attenuation, charge_penalty
from solvers.frames.value.inputs import DayInputs
from solvers.market.case import ANCILLARY_SERVICES, Offer, Rules, Storage, Unit
from solvers.market.horizon import unit_at
from solvers.real_time.charge_plans import (
    DAY_AHEAD_CHARGE,
    END_OF_HOUR_CHARGE,
    DayAheadAwards,
    for_awards,
    for_bids,
    output_range,
)
from solvers.real_time.charge_targets import with_targets
from solvers.value.positions import Position


def holds_charge(inputs: DayInputs, settings: Settings) -> bool:
    """Whether real time must keep charge for what its bids clear in the IFM."""
    is_storage, is_bid = inputs.resource["resource_type"] == "storage", inputs.request["strategy"] == "bids"
    return (
        is_storage
        and is_bid
        and inputs.runs[0].name == "ifm"
        and len(inputs.runs) > 1
        and settings.real_time.hold_charge
    )


def awards_of(ifm: Position, values: Floats) -> DayAheadAwards:
    store, charge = ifm.f.case.units[0].storage, ifm.f.state_of_charge
    assert store is not None and charge is not None
    mw = {product: award.value(values)[0] for product, award in ifm.awards.items()}
    return DayAheadAwards(mw.pop("energy"), mw, charge.value(values)[0], store.attenuation)


def in_the_ifm(unit: Unit, store: Storage, inputs: DayInputs, settings: Settings) -> Unit:
    hours = trade_calendar.intervals(inputs.day, 60)
    factors = attenuation(inputs.standing, inputs.resource["baa"], hours, settings)
    return replace(unit, storage=replace(store, attenuation=factors))


def in_real_time(
    unit: Unit, store: Storage, inputs: DayInputs, rules: Rules, settings: Settings, awards: DayAheadAwards | None
) -> Unit:
    """With the market's own targets. Before them all comes the charge that the day must end at."""
    if awards is None and inputs.end_of_hour_mwh is None:
        return unit
    hours, per_hour = len(trade_calendar.hour_keys(inputs.day)), 60 // rules.minutes
    services = {p: mw for p, mw in awards.capacity_mw.items() if p in ANCILLARY_SERVICES} if awards else {}
    outputs = output_range(unit_at(unit, np.arange(hours) * per_hour), hours, services)
    final = np.where(np.arange(hours) == hours - 1, store.initial_mwh, np.nan)
    plans = {"final_charge": for_bids(store, (final, final), outputs)}
    if awards:
        plans[DAY_AHEAD_CHARGE] = for_awards(store, awards, outputs)
    if inputs.end_of_hour_mwh:
        plans[END_OF_HOUR_CHARGE] = for_bids(store, inputs.end_of_hour_mwh, outputs)
    holding = replace(unit, offers={p: Offer(0.0, held_mw=mw.repeat(per_hour)) for p, mw in services.items()})
    steps = np.arange(hours * per_hour) * rules.minutes // 5
    return replace(unit, storage=with_targets(holding, plans, steps, rules, charge_penalty(settings)).storage)
