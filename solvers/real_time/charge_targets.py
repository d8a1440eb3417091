"""One run's targets for a store's charge: what its plans ask as each hour ends, and as the run's horizon does.

Where they conflict, the end-of-hour bid gives way first, and then the charge held for day-ahead awards. Both give way to
the charge that covers the ancillary services held in the run itself, and to what the resource can reach in the time. This
is settled here, before the run, since two penalties that pull against each other would cancel.

Flexible ramp binds in the first advisory interval. There it is sold only from charge and room that no target needs.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, Ints
from solvers.market.case import PRODUCTS, ChargeTargets, Penalty, Rules, Storage, Unit
from solvers.market.horizon import changed
from solvers.real_time.binding import RAMP_INTERVAL
from solvers.real_time.charge_plans import (
    DAY_AHEAD_CHARGE,
    END_OF_HOUR_CHARGE,
    STEPS_PER_HOUR,
    Band,
    Plan,
    drawn,
    for_bids,
    output_range,
)
from solvers.real_time.day import Day


def with_charge_targets(
    day: Day, units: tuple[Unit, ...], steps: Ints, rules: Rules, last_closed_hour: int
) -> tuple[Unit, ...]:
    """A run's units. It knows the end-of-hour bids up to the last hour whose bids have closed."""
    found, penalty = list(units), Penalty(day.settings.penalties.state_of_charge, day.settings.bids.energy_cap)
    is_known = np.arange(day.hourly.intervals) <= last_closed_hour
    for row in day.storage_awards.keys() | day.end_of_hour_bids.keys():
        plans = {DAY_AHEAD_CHARGE: day.charge_for_awards[row]} if row in day.storage_awards else {}
        if row in day.end_of_hour_bids and (store := units[row].storage):
            least, most = np.where(is_known, day.end_of_hour_bids[row], np.nan)
            if not np.isnan([least, most])[:, steps[0] // STEPS_PER_HOUR :].all():
                plans[END_OF_HOUR_CHARGE] = for_bids(store, (least, most), day.storage_outputs(row))
        found[row] = with_targets(units[row], plans, steps, rules, penalty)
    return tuple(found)


def with_targets(unit: Unit, plans: Mapping[str, Plan], steps: Ints, rules: Rules, penalty: Penalty) -> Unit:
    """`unit` is as the run has it, and `steps` begin its intervals. The first of `plans` is the last to give way."""
    store, ends = unit.storage, steps + rules.minutes // 5
    assert store is not None
    asked = {name: band for name, plan in plans.items() if np.isfinite(band := _asked(plan, ends)).any()}
    if not asked:
        return unit
    sought = _settled(unit, store, list(asked.values()), rules)
    sustain_hours = {p: rules.sustain_hours[p] * (np.arange(steps.size) == RAMP_INTERVAL) for p in ("fru", "frd")}
    return changed(unit, storage=replace(store, targets=ChargeTargets(asked, sought, penalty, sustain_hours)))


def _asked(plan: Plan, ends: Ints) -> Band:
    """`ends` are the boundaries at which the run's intervals end. Nothing is asked past midnight."""
    least, most = np.full(ends.size, -np.inf), np.full(ends.size, np.inf)
    in_the_day = ends < plan.ahead[0].size
    if (on_the_hour := in_the_day & (ends % STEPS_PER_HOUR == 0)).any():
        hours = ends[on_the_hour] // STEPS_PER_HOUR - 1
        least[on_the_hour], most[on_the_hour] = plan.due[0][hours], plan.due[1][hours]
    if in_the_day[-1]:
        least[-1], most[-1] = max(least[-1], plan.ahead[0][ends[-1]]), min(most[-1], plan.ahead[1][ends[-1]])
    return least, most


def _settled(unit: Unit, store: Storage, bands: list[Band], rules: Rules) -> Band:
    """Each band in turn, as far as some path from the initial charge can keep it along with those before it."""
    count, hours = bands[0][0].size, rules.minutes / 60
    held = {product: offer.held_mw for product, offer in unit.offers.items()}
    up, down = (
        sum((held.get(p, 0.0) * rules.sustain_hours.get(p, 0.0) for p in PRODUCTS[side]), np.zeros(count))
        for side in Direction
    )
    lowest, highest = output_range(unit, count, held)
    least_gain, most_gain = -drawn(store, highest) * hours, -drawn(store, lowest) * hours
    paths = _Paths(store.initial_mwh, least_gain, most_gain)
    paths.keep(np.full(count, store.lower_mwh), np.full(count, store.upper_mwh))
    paths.keep(np.add(store.lower_mwh, up), np.subtract(store.upper_mwh, down * store.efficiency))
    least, most = np.full(count, -np.inf), np.full(count, np.inf)
    for band in bands:
        paths.keep(*band)
        least = np.maximum(least, np.minimum(band[0], paths.least))
        most = np.minimum(most, np.maximum(band[1], paths.most))
    if count > RAMP_INTERVAL:  # What keeps every later target in reach from there.
        for limit, gain, extreme in ((least, most_gain, np.max), (most, least_gain, np.min)):
            gained = gain.cumsum() - gain[: RAMP_INTERVAL + 1].sum()
            limit[RAMP_INTERVAL] = extreme((limit - gained)[RAMP_INTERVAL:])
    return least, most


class _Paths:
    """The least and the most charge, as each interval ends, on any path that keeps all the limits so far."""

    def __init__(self, initial_mwh: float, least_gain: Floats, most_gain: Floats) -> None:
        self._initial, self._gains = initial_mwh, list(zip(least_gain.tolist(), most_gain.tolist(), strict=True))
        self.least, self.most = [-np.inf] * least_gain.size, [np.inf] * least_gain.size

    def keep(self, least: Floats, most: Floats) -> None:
        """Narrow them to more limits, the earliest first. A limit that is out of reach is come as near to as may be."""
        low = high = self._initial
        for t, ((down, up), floor, ceiling) in enumerate(zip(self._gains, least.tolist(), most.tolist(), strict=True)):
            low, high = (min(max(mwh, self.least[t]), self.most[t]) for mwh in (low + down, high + up))
            low = max(low, min(floor, high))
            high = min(high, max(ceiling, low))
            self.least[t], self.most[t] = low, high
        for t in reversed(range(len(self._gains) - 1)):
            (down, up), low, high = self._gains[t + 1], self.least[t], self.most[t]
            self.least[t] = min(max(low, self.least[t + 1] - up), high)
            self.most[t] = max(min(high, self.most[t + 1] - down), self.least[t])
