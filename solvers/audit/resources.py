"""Each resource's own limits, checked one resource at a time."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.audit.findings import Findings
from solvers.market.case import OFF, Case, Unit
from solvers.market.solution import Dispatch

RESOURCE_CHECKS = ("commitment", "capacity", "offers", "ramp", "state_of_charge", "daily_energy")
_UP = {"reg_up", "spin", "non_spin", "iru", "fru"}
_DOWN = {"reg_down", "ird", "frd"}
_SERVICES = {"reg_up", "spin", "non_spin", "reg_down"}


class _Checked:
    def __init__(self, case: Case, dispatch: Dispatch, row: int, findings: Findings) -> None:
        self.case, self.unit, self.findings = case, case.units[row], findings
        self.mw, self.mode, self.charge = dispatch.energy_mw[row], dispatch.mode[row], dispatch.state_of_charge_mwh[row]
        self.awards = {product: mw[row] for product, mw in dispatch.awards.items() if mw[row].any()}
        self.online, self.zero = self.mode != OFF, np.zeros(case.intervals)
        self.scheduled = self.mw if self.unit.schedule_mw is None else self.zero + self.unit.schedule_mw

    def note(self, check: str, breach: Floats, *relaxed: str) -> None:
        excused = sum(self.findings.reported(name, self.unit.name) for name in relaxed)
        self.findings.note(check, self.unit.name, breach - excused)

    def total(self, products: set[str], weights: dict[str, float] | None = None) -> Floats:
        weighted = (
            mw * (weights.get(p, 0.0) if weights is not None else 1.0) for p, mw in self.awards.items() if p in products
        )
        return sum(weighted, self.zero)

    def of_mode(self, values: list[Floats | float], mode: Ints | None = None) -> Floats:
        mode = self.mode if mode is None else mode
        return sum((np.where(mode == n, value, 0.0) for n, value in enumerate(values)), self.zero)

    def capacity(self) -> None:
        modes = self.unit.modes
        low, high = self.of_mode([m.lower_mw for m in modes]), self.of_mode([m.upper_mw for m in modes])
        self.note(
            "capacity", np.maximum(self.mw + self.total(_UP) * self.online - high, low - self.mw + self.total(_DOWN))
        )
        # Beyond its bid a resource may only be short of a self-schedule, by a cut that was reported.
        bottom, top = (np.clip(self.of_mode([m.breaks[..., end] for m in modes]), low, high) for end in (0, -1))
        cut = sum(self.findings.reported("self_schedule", f"{self.unit.name} {m.name}".strip()) for m in modes)
        if self.unit.schedule_mw is not None:
            same_range = (self.scheduled >= low - 1e-6) & (self.scheduled <= high + 1e-6)
            bottom = np.where(same_range, np.minimum(bottom, self.scheduled), bottom)
            top = np.where(same_range, np.maximum(top, self.scheduled), top)
            self.note("offers", np.abs(self.mw - self.scheduled - self.total({"rcu"}) + self.total({"rcd"})))
        self.note("offers", self.mw + self.total(_UP - {"reg_up"}) * self.online - top - cut * (top < 0))
        self.note("offers", bottom - cut * (bottom > 0) - self.mw + self.total(_DOWN - {"reg_down"}))

    def offers(self) -> None:
        for product in {*self.awards, *self.unit.offers} - {"ghg"}:
            offer, mw = self.unit.offers.get(product), self.awards.get(product, self.zero)
            offered = offer.mw if offer else 0.0
            self.note("offers", np.maximum(mw - offered, -mw), *(["proxy_rcu"] if product == "rcu" else []))
            if product in _UP:
                self.note("offers", (mw - (offer.offline_mw if offer else 0.0)) * ~self.online)
            if offer:
                self.note("offers", offer.held_mw - mw, f"{product}_held_short")

    def commitment(self) -> None:
        unit, minutes = self.unit, self.case.rules.minutes
        if not unit.committable:
            self.note("commitment", 1.0 * (self.mode != 0))
            return
        can_run, breach = np.zeros(self.case.intervals, bool), np.zeros(self.case.intervals)
        imposed = np.zeros(self.case.intervals, bool)
        for n, mode in enumerate(unit.modes):
            can_run |= mode.available
            imposed |= mode.required
            breach += np.where(self.mode == n, ~np.logical_or(mode.available, mode.required), mode.required)
        state = unit.initial
        mode_before = state.mode if state else self.mode[0]
        age, mode_age = (state.minutes_on_or_off, state.minutes_in_mode) if state else (np.inf, np.inf)
        # A commitment that an earlier market made was checked there.
        given = bool((imposed | ~can_run).all())
        must_run = np.broadcast_to(unit.must_run, can_run.shape)
        excused = self.zero + self.findings.reported("must_run_short", unit.name)
        since_outage = np.inf
        for t, mode_now in enumerate(self.mode.tolist()):
            if mode_now != mode_before:
                early = False
                if (mode_now == OFF) != (mode_before == OFF):
                    early = age < (unit.min_up_minutes if mode_now == OFF else unit.min_down_minutes) - 1e-6
                    age = 0.0
                if mode_before != OFF:
                    left = unit.modes[mode_before]
                    early |= mode_age < left.min_up_minutes - 1e-6 and np.broadcast_to(left.available, can_run.shape)[t]
                forced = not can_run[t] or imposed[t] or excused[t] > 0
                barred = (mode_before, mode_now) not in unit.transitions and can_run[t]
                breach[t] += not given and ((early and not forced) or barred)
                mode_age = 0.0
            since_outage = 0.0 if not can_run[t] and (t == 0 or can_run[t - 1]) else since_outage + minutes
            if mode_now == OFF and must_run[t] and can_run[t] and min(age, since_outage) >= unit.min_down_minutes:
                breach[t] += 1 - excused[t]
            mode_before, age, mode_age = mode_now, age + minutes, mode_age + minutes
        self.note("commitment", breach)

    def ramp(self) -> None:
        """In minutes of ramping, then as MW at the slowest rate."""
        unit, minutes, shares = self.unit, self.case.rules.minutes, self.case.rules.ramp_shares
        slowest = min(rate for _, rate in unit.ramp)
        for side in (_UP, _DOWN):
            self.note("ramp", self.total(side & _SERVICES) * self.online - 10 * slowest)
        mode_before = np.r_[unit.initial.mode if unit.initial else self.mode[0], self.mode[:-1]]
        mw_before = np.r_[unit.initial.output_mw if unit.initial else self.mw[0], self.mw[:-1]]
        time = minutes * (1.0 * self.online + (mode_before != OFF)) / 2
        moved = _minutes_from_zero(unit, self.mw) - _minutes_from_zero(unit, mw_before)
        lows, highs = [m.lower_mw for m in unit.modes], [m.upper_mw for m in unit.modes]
        for word, sign, side, ranges in (
            ("up", 1, _UP, (self.of_mode(lows), self.of_mode(highs, mode_before))),
            ("down", -1, _DOWN, (self.of_mode(lows, mode_before), self.of_mode(highs))),
        ):
            gap = np.maximum(_minutes_from_zero(unit, ranges[0]) - _minutes_from_zero(unit, ranges[1]), 0.0)
            spare = time + gap * (self.mode != mode_before) - sign * moved
            self.note("ramp", self.total(side, shares) * self.online - spare * slowest, f"ramp_{word}_over")
        stops_next = np.r_[self.online[:-1] & ~self.online[1:], False] & (self.total(_DOWN, shares) > 0)
        to_go = _minutes_from_zero(unit, self.mw) - _minutes_from_zero(unit, self.of_mode(lows))
        self.note(
            "ramp", ((to_go - minutes / 2) * slowest + self.total(_DOWN, shares)) * stops_next, "ramp_shut_down_over"
        )

    def storage(self) -> None:
        store, hours = self.unit.storage, self.case.hours
        if store is None:
            return
        level = (
            store.initial_mwh - np.cumsum(np.where(self.scheduled > 0, 1.0, store.efficiency) * self.scheduled) * hours
        )
        self.note("state_of_charge", np.abs(level - self.charge))
        for side, per_mwh in ((_UP | {"rcu"}, -1.0), (_DOWN | {"rcd"}, store.efficiency)):
            held, drift = self.zero, self.zero
            for product in side & set(self.awards):
                mw = self.awards[product]
                mw = (mw + np.r_[mw[1:], 0.0]) / 2 if product in {"iru", "ird", "rcu", "rcd"} else mw
                held = held + mw * self.case.rules.sustain_hours.get(product, 0.0)
                drift = drift + mw * store.attenuation.get(product, 0.0) * hours
            for path in (level + per_mwh * held, level + per_mwh * np.cumsum(drift)):
                self.note("state_of_charge", np.maximum(store.lower_mwh - path, path - store.upper_mwh))

    def daily_energy(self) -> None:
        least, most = self.unit.energy_limits
        if np.isinf(least) and np.isinf(most):
            return
        pumping_weight = min(mode.energy_weight for mode in self.unit.modes)
        counted = self.scheduled * np.where(self.scheduled < 0, pumping_weight, 1.0)
        day = self.zero + self.case.day
        first = np.r_[True, day[1:] != day[:-1]]
        same_day = (day[:, np.newaxis] == day) * self.case.hours
        self.note(
            "daily_energy",
            np.where(first, same_day @ (counted + self.total({"iru", "rcu"})) - most, 0),
            "daily_energy_most_over",
        )
        self.note(
            "daily_energy",
            np.where(first, least - same_day @ (counted - self.total({"ird", "rcd"})), 0),
            "daily_energy_least_over",
        )


def _minutes_from_zero(unit: Unit, mw: Floats) -> Floats:
    minutes, start = 0.0 * mw, -np.inf
    for number, (end, rate) in enumerate(unit.ramp):
        end = np.inf if number == len(unit.ramp) - 1 else end
        minutes, start = minutes + (np.minimum(np.maximum(mw, start), end) - min(max(0.0, start), end)) / rate, end
    return minutes


def check_resources(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    for row in range(len(case.units)):
        checked = _Checked(case, dispatch, row, findings)
        for check in (
            checked.commitment,
            checked.capacity,
            checked.offers,
            checked.ramp,
            checked.storage,
            checked.daily_energy,
        ):
            check()
