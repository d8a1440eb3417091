"""The units of one real-time run. What can be is worked out for all of them at once, by unit or mode and interval."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import OFF, PHYSICAL, Mode, Offer, Penalty, State, Unit
from solvers.market.horizon import at, changed, mode_at, unit_at
from solvers.market.ramp_curve import reach
from solvers.market.runs import Run
from solvers.real_time import ahead, commitments
from solvers.real_time.day import Day
from solvers.real_time.kinds import HASP, RunKind
from solvers.real_time.orders import Orders
from solvers.real_time.state import Carried

_ANY_RATE = {"ramp": ((np.inf, 9999.0),), "ramp_down": None, "start_up_limit_mw": None, "shut_down_limit_mw": None}
_NO_ENERGY_LIMITS = (-np.inf, np.inf)


class RunUnits:
    """`most_mw` is each unit's forecast, `frozen` says which BAAs keep their advisory dispatch, `fmm` is the FMM run
    above an RTD run, and `blocks_mw` is what HASP has scheduled."""

    def __init__(
        self,
        day: Day,
        market: RunKind,
        steps: Ints,
        carried: Carried,
        most_mw: Floats,
        frozen: Bools,
        fmm: Run | None,
        blocks_mw: Floats,
    ) -> None:
        self.day, self.market, self.steps, self.carried, self.fmm = day, market, steps, carried, fmm
        self.arrays, owner = day.arrays, day.arrays.mode_unit
        self.hours, self.quarter = day.hours(steps), steps // 3 - steps[0] // 3
        # The shortest FMM run ends a quarter hour before the RTD runs under it, and its last results then hold.
        self.in_fmm = np.minimum(self.quarter, fmm.case.intervals - 1) if fmm else self.quarter
        self.frozen = frozen[day.hourly.unit_baa]
        self.fixed_mw = day.fixed_schedules(steps)
        self.orders = Orders(day, market, steps, carried, fmm)
        self.states = [carried.state(row) for row in range(len(day.hourly.units))]

        self.has_forecast = ~np.all(np.isnan(most_mw), axis=1)
        self.lower_mw, self.upper_mw, self.available = self._limits(most_mw[owner], self.has_forecast[owner])
        self.pinned_mw = self._pinned(most_mw, blocks_mw)
        held = ~np.isnan(self.pinned_mw)
        self.partly_held, self.wholly_held = np.any(held, axis=1), np.all(held, axis=1)
        # The ends of each mode's energy bid over the whole horizon.
        self.bid_from_mw, self.bid_to_mw = (
            extreme.reduce(np.where(held[owner], self.pinned_mw[owner], end[:, self.hours]), axis=1)
            for extreme, end in ((np.minimum, self.arrays.bid_from_mw), (np.maximum, self.arrays.bid_to_mw))
        )
        self.final_mw = self._final_mw()

    def _limits(self, most: Floats, has_forecast: Bools) -> tuple[Floats, Floats, Bools]:
        """Each mode's lower and upper limits, and whether it is available, once forecasts and derates are counted."""
        arrays = self.arrays
        lower, upper, available = (x[:, self.hours] for x in (arrays.lower_mw, arrays.upper_mw, arrays.available))
        is_ver = arrays.is_ver[arrays.mode_unit]
        forecast, derated = (has_forecast & is_ver)[:, np.newaxis], (has_forecast & ~is_ver)[:, np.newaxis]
        # Around an override, a run may have no forecast. One with a least output is not dispatchable, and follows it.
        expected = np.where(np.isnan(most), upper, most)
        least = np.where(lower > 0, expected, 0.0)
        # A derate below its least output is an outage.
        left = np.fmin(upper, most)
        runs = left >= lower
        left = np.where(runs | ~arrays.committable[arrays.mode_unit, np.newaxis], left, 0.0)
        return (
            np.where(forecast, least, np.where(derated, np.minimum(lower, left), lower)),
            np.where(forecast, expected, np.where(derated, left, upper)),
            available & (runs | ~derated),
        )

    def _pinned(self, most_mw: Floats, blocks_mw: Floats) -> Floats:
        """The schedule of each unit that this run may not move; NaN in intervals where it may."""
        day = self.day
        base, silent = day.base_mw[:, day.quarters(self.steps)], self.arrays.silent[:, self.hours]
        offered = ~silent & self.arrays.over_modes(np.maximum, self.arrays.available[:, self.hours])
        silent = silent & (silent & ~np.isnan(base)).any(axis=1, keepdims=True)
        held = np.where(silent, np.where(self.arrays.is_ver[:, np.newaxis], most_mw, base), np.nan)
        hourly, slower = day.dispatch_minutes == 60, (day.dispatch_minutes > 5) & (self.fmm is not None)
        held[hourly] = np.nan_to_num(base[hourly])
        held = np.where(day.is_block[:, np.newaxis] & (offered | ~np.isnan(blocks_mw)), blocks_mw, held)
        if self.fmm:  # It may have cut this hour's blocks. The next hour's may have been scheduled since it ran.
            since = ~np.isnan(blocks_mw) & (self.steps // 12 > self.steps[0] // 12)
            held[slower] = np.where(since, held, self.fmm.solution.dispatch.energy_mw[:, self.in_fmm])[slower]
        if self.frozen.any():
            held[self.frozen] = self.carried.advisory_mw[self.frozen]
        # RTD takes a slower unit's override through the FMM, which may have had to cut it.
        return np.where(np.isnan(self.fixed_mw) | slower[:, np.newaxis], held, self.fixed_mw)

    def _final_mw(self) -> dict[int, tuple[float, float]]:
        """By mode, for those of slow units."""
        day, arrays, length = self.day, self.arrays, self.market.length
        modes = np.flatnonzero((ahead.slow_units(day) & ~self.wholly_held & ~day.is_block)[arrays.mode_unit])
        if not modes.size:
            return {}
        follows = arrays.committable & ~self.orders.starts_fast & (not self.orders.commits_slow_units)
        needed = ahead.needed_mw(day, modes, self.steps, length, self.carried.plan, follows)
        limits, minutes = (self.lower_mw[modes], self.upper_mw[modes]), 5.0 * length * self.steps.size
        least, most = ahead.final_mw(day, modes, needed, limits, self.carried, minutes)
        return dict(zip(modes.tolist(), zip(least.tolist(), most.tolist(), strict=True), strict=True))

    def build(self, buying: Bools) -> tuple[Unit, ...]:
        """`buying` are the BAAs that buy flexible ramp."""
        services, ramp = self._services(), self._ramp_offers(buying)
        return tuple(self._unit(row, services.get(row, {}), ramp.get(row, {})) for row in range(len(self.states)))

    def _unit(self, row: int, services: dict[str, Offer], ramp: dict[str, Offer]) -> Unit:
        hourly = self.day.hourly.units[row]
        unit = unit_at(changed(hourly, modes=(), offers={} if self.fmm else hourly.offers), self.hours)
        modes = tuple([self._mode(row, hourly, number) for number in range(len(hourly.modes))])
        unit = changed(unit, modes=modes, initial=self.states[row], offers=unit.offers | services | ramp)
        if store := unit.storage:
            charge = min(max(self.carried.charge_mwh[row], store.lower_mwh), store.upper_mwh)
            unit = changed(unit, storage=replace(store, initial_mwh=charge))
        if self.day.is_block[row] and not self.wholly_held[row]:
            unit = self._in_blocks(row, unit)
        if self.wholly_held[row] or self.day.is_block[row]:
            unit = changed(unit, **_ANY_RATE)
        if self.frozen[row]:  # Only its own limits may cut it, and as late as they can.
            penalty = PHYSICAL.scheduling * (1 - np.arange(self.steps.size) / 100)
            unit = changed(unit, curtailment=Penalty(penalty, PHYSICAL.pricing), energy_limits=_NO_ENERGY_LIMITS)
        if unit.energy_limits != _NO_ENERGY_LIMITS:
            unit = changed(unit, energy_limits=self._energy_share(row, unit))
        return self._committed(row, changed(unit, initial=self._with_limits(row))) if unit.committable else unit

    def _in_blocks(self, row: int, unit: Unit) -> Unit:
        """One schedule for each hour, where it is free. HASP's is within an hour's ramp of the hour before's."""
        first, hour = self.arrays.first_mode[row], self.steps // 12 - self.steps[0] // 12
        is_free = np.isnan(self.pinned_mw[row]) & (self.upper_mw[first] > self.lower_mw[first])
        unit = changed(unit, blocks=np.where(is_free, hour, -1))
        if self.market is not HASP or unit.initial is None or unit.committable:
            return unit
        mode, before = unit.modes[0], unit.initial.output_mw
        breaks = np.broadcast_to(mode.breaks, (self.steps.size, mode.breaks.shape[-1]))
        least, most = (reach(unit.ramp_in(side), before, 60.0 * side.sign) for side in (Direction.DOWN, Direction.UP))
        within = np.clip(breaks, np.minimum(least, breaks[:, -1:]), np.maximum(most, breaks[:, :1]))
        return changed(unit, modes=(changed(mode, breaks=np.where((hour == 0)[:, np.newaxis], within, breaks)),))

    def _mode(self, row: int, hourly: Unit, number: int) -> Mode:
        mode, position = mode_at(hourly.modes[number], self.hours), self.arrays.first_mode.item(row) + number
        if len(hourly.modes) > 1:  # DAME-BRQ-06060
            mode = changed(mode, min_load_cost=mode.min_load_cost - self.day.reference_cost[row, self.hours])
        if self.fmm:  # What the FMM mitigated stays mitigated.
            mode = changed(mode, prices=at(self.fmm.case.units[row].modes[number].prices, self.in_fmm, 2))
        if self.has_forecast[row]:
            lower, upper, available = self.lower_mw[position], self.upper_mw[position], self.available[position]
            mode = changed(mode, lower_mw=lower, upper_mw=upper, available=available)
        if self.partly_held[row]:
            mode = _held_at(mode, self.pinned_mw[row])
        return changed(mode, final_mw=self.final_mw[position]) if position in self.final_mw else mode

    def _with_limits(self, row: int) -> State | None:
        """Its state, with the limits of the hour that has just ended. A stop or a transition is measured from them."""
        state, step = self.states[row], self.steps.item(0)
        if state is None or state.mode == OFF or step % 12:
            return state
        then = self.arrays.first_mode.item(row) + state.mode, max(step // 12 - 1, 0)
        return replace(state, limits_mw=(self.arrays.lower_mw.item(then), self.arrays.upper_mw.item(then)))

    def _energy_share(self, row: int, unit: Unit) -> tuple[float, float]:
        """The horizon's part of the daily limits: the plan so far, and the time's share of what the plan leaves."""
        plan = np.nan_to_num(self.day.base_mw[row])
        plan = np.repeat(plan * np.where(plan < 0, min(mode.energy_weight for mode in unit.modes), 1.0), 3) / 12
        end = self.steps[-1] + self.market.length
        planned = plan[np.minimum(np.arange(end), plan.size - 1)].sum() - self.carried.used_mwh[row]
        least, most = (planned + (limit - plan.sum()) * end / plan.size for limit in unit.energy_limits)
        return least, max(most, min(0.0, float(np.min(unit.modes[-1].lower_mw))) * 24)

    def _committed(self, row: int, unit: Unit) -> Unit:
        if self.orders.in_rtd is not None:
            return commitments.following(unit, self.orders.in_rtd[row])
        base, fixed = self.day.base_mode[row, self.hours], self.fixed_mw[row]
        if self.partly_held[row]:
            base = np.where(np.isnan(fixed), base, np.where(fixed == 0, OFF, 0))
        return self.orders.committed(row, unit, base, self.day.dispatch_minutes[row] != 60 and self._bids[row])

    @cached_property
    def _bids(self) -> Bools:
        """By unit: somewhere in the horizon it has a price, or more than one output."""
        by_mode = self.arrays.priced[:, self.hours].any(axis=1) | (self.bid_to_mw > self.bid_from_mw)
        return self.arrays.over_modes(np.maximum, by_mode)

    def _services(self) -> dict[int, dict[str, Offer]]:
        """In RTD, the ancillary services that the FMM awarded, by unit."""
        found: dict[int, dict[str, Offer]] = {}
        if not self.fmm:
            return found
        fmm_mode = self.fmm.solution.dispatch.mode[:, self.in_fmm]
        for product, awards in self.fmm.solution.dispatch.awards.items():
            mw = np.maximum(awards[:, self.in_fmm], 0.0) * (self.orders.in_rtd == fmm_mode)
            for row in np.flatnonzero(mw.any(axis=1) & ~self.wholly_held).tolist():
                if offer := self.day.hourly.units[row].offers.get(product):
                    found.setdefault(row, {})[product] = Offer(mw[row], 0.0, offer.offline_mw, mw[row])
        return found

    def _ramp_offers(self, buying: Bools) -> dict[int, dict[str, Offer]]:
        """By unit: all of its bid range, at no price."""
        day, arrays = self.day, self.arrays
        offers = (day.dispatch_minutes == 5) & buying[day.hourly.unit_baa] & ~self.wholly_held
        offers &= arrays.kind != "reliability_demand_response"
        lowest, highest = arrays.over_modes(np.minimum, self.bid_from_mw), arrays.over_modes(np.maximum, self.bid_to_mw)
        rooms, found = (np.maximum(highest, 0.0) - np.minimum(lowest, 0.0)).tolist(), {}
        spare_minutes = np.where(arrays.committable, 5 - day.start_up_minutes, -1.0).tolist()
        for row in np.flatnonzero(offers).tolist():
            if spare_minutes[row] < 0:
                found[row] = dict.fromkeys(("fru", "frd"), Offer(rooms[row]))
                continue
            # Deliverability 6.4.13. It needs an energy bid in that hour, whatever this run's commitment.
            unit, first = day.hourly.units[row], arrays.first_mode[row]
            room, lower = rooms[row] * arrays.available[first, self.hours], self.lower_mw[first].max()
            offline = float(reach(unit.ramp, lower, spare_minutes[row]))
            if unit.start_up_limit_mw is not None:
                offline = min(offline, max(unit.start_up_limit_mw, lower))
            found[row] = {"fru": Offer(room, 0.0, offline), "frd": Offer(room)}
        return found


def _held_at(mode: Mode, mw: Floats) -> Mode:
    """As a self-schedule, so that it can still be cut at a penalty."""
    held = ~np.isnan(mw)
    return changed(
        mode,
        breaks=np.where(held[:, np.newaxis], mw[:, np.newaxis], mode.breaks),
        available=mode.available | (held & (mw != 0) & np.greater(mode.upper_mw, 0)),
    )
