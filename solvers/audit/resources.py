"""Each resource's own limits. Those that only some resources have are checked here, one resource at a time."""

import math

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.audit.fleet import DOWN, UP, Fleet, in_mode
from solvers.market.case import OFF, Storage
from solvers.market.solution import Dispatch

RESOURCE_CHECKS = ("commitment", "capacity", "offers", "ramp", "state_of_charge", "daily_energy")


class _Checked:
    def __init__(self, fleet: Fleet, row: int) -> None:
        self.fleet, self.row, self.case, self.unit, self.findings = (
            fleet,
            row,
            fleet.case,
            fleet.units[row],
            fleet.findings,
        )
        self.mode, self.scheduled, self.zero = fleet.mode[row], fleet.scheduled[row], fleet.zero[row]

    def note(self, check: str, breach: Floats, *relaxed: str) -> None:
        excused = sum(self.findings.reported(name, self.unit.name) for name in relaxed)
        self.findings.note(check, self.unit.name, breach - excused)

    def total(self, products: set[str]) -> Floats:
        return sum((mw[self.row] for product, mw in self.fleet.awards.items() if product in products), self.zero)

    def commitment(self) -> None:
        unit, minutes = self.unit, self.case.rules.minutes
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
        must_run = np.logical_or(unit.must_run, self.zero)
        excused = self.zero + self.findings.reported("must_run_short", unit.name)
        since_outage, least_offline = np.inf, self.fleet.least_offline_minutes[self.row]
        for t, mode_now in enumerate(self.mode.tolist()):
            if mode_now != mode_before:
                early, may_stay = False, True
                if (mode_now == OFF) != (mode_before == OFF):
                    early = age < (unit.min_up_minutes if mode_now == OFF else least_offline) - 1e-6
                    age = 0.0
                if mode_before != OFF:
                    left = unit.modes[mode_before]
                    may_stay = np.broadcast_to(left.available, can_run.shape)[t]
                    early |= mode_age < left.min_up_minutes - 1e-6 and may_stay
                forced = not can_run[t] or imposed[t] or excused[t] > 0
                barred = (mode_before, mode_now) not in unit.transitions and (mode_now != OFF or may_stay)
                breach[t] += not given and ((early and not forced) or barred)
                mode_age = 0.0
            since_outage = 0.0 if not can_run[t] and (t == 0 or can_run[t - 1]) else since_outage + minutes
            if mode_now == OFF and must_run[t] and can_run[t] and min(age, since_outage) >= least_offline:
                breach[t] += 1 - excused[t]
            mode_before, age, mode_age = mode_now, age + minutes, mode_age + minutes
        self.note("commitment", breach)

    def start_times(self, notice: float) -> None:
        """Each start and transition had its time, counted from the first moment at which it could be ordered."""
        unit, fleet, minutes = self.unit, self.fleet, self.case.rules.minutes
        state, breach = unit.initial, np.zeros(self.case.intervals)
        could_order = -min(notice, state.minutes_in_mode) if state else -np.inf
        for t in np.flatnonzero(self.mode != fleet.mode_before[self.row]).tolist():
            breach[t] = t * minutes < could_order + fleet.transition_minutes(self.row, t) - 1e-6
            could_order = t * minutes
        if state and state.mode == OFF and (online := np.flatnonzero(self.mode != OFF)).size:
            ordered = -min(notice, state.minutes_on_or_off)
            off_for, first = state.minutes_on_or_off + ordered, online[0]
            needed = max((time for after, time in unit.start_up_times if off_for >= after - 1e-6), default=0.0)
            commits_itself = np.logical_or(unit.must_run, self.zero)[: first + 1].any()
            breach[first] += not commits_itself and first * minutes < ordered + fleet.time_taken(needed) - 1e-6
        self.note("commitment", breach)

    def storage(self, store: Storage, charge: Floats) -> None:
        hours = self.case.hours
        level = (
            store.initial_mwh - np.cumsum(np.where(self.scheduled > 0, 1.0, store.efficiency) * self.scheduled) * hours
        )
        self.note("state_of_charge", np.abs(level - charge))
        if targets := store.targets:
            for name, (least, most) in targets.asked.items():
                for relaxation, missed in ((f"{name}_short", least - level), (f"{name}_over", level - most)):
                    reported = self.findings.reported(relaxation, self.unit.name)
                    self.note("state_of_charge", np.abs(np.maximum(missed, 0.0) - reported))
                    self.findings.penalties[relaxation] = targets.penalty
        for side, per_mwh in ((UP | {"rcu"}, -1.0), (DOWN | {"rcd"}, store.efficiency)):
            held, drift = self.zero, self.zero
            for product in sorted(side & set(self.fleet.awards)):
                mw = self.total({product})
                mw = (mw + np.r_[mw[1:], 0.0]) / 2 if product in {"iru", "ird", "rcu", "rcd"} else mw
                held = held + mw * self.case.rules.sustain_hours.get(product, 0.0)
                drift = drift + mw * store.attenuation.get(product, 0.0) * hours
            for path in (level + per_mwh * held, level + per_mwh * np.cumsum(drift)):
                self.note("state_of_charge", np.maximum(store.lower_mwh - path, path - store.upper_mwh))

    def daily_energy(self) -> None:
        least, most = self.unit.energy_limits
        pumping_weight = min(mode.energy_weight for mode in self.unit.modes)
        counted = self.scheduled * np.where(self.scheduled < 0, pumping_weight, 1.0)
        day = self.zero + self.case.day
        first = np.r_[True, day[1:] != day[:-1]]
        same_day = (day[:, np.newaxis] == day) * self.case.hours
        for name, over in (
            ("daily_energy_most", same_day @ (counted + self.total({"iru", "rcu"})) - most),
            ("daily_energy_least", least - same_day @ (counted - self.total({"ird", "rcd"}))),
        ):
            self.note("daily_energy", np.where(first, over, 0), f"{name}_over")
            self.findings.room(name, self.unit.name, above=-over)


def check_resources(fleet: Fleet, dispatch: Dispatch) -> None:
    case = fleet.case
    fleet.capacity()
    fleet.offers()
    fleet.note("commitment", 1.0 * (dispatch.mode != 0) * np.array([[not unit.committable] for unit in case.units]))
    steady = _steady(fleet).tolist()
    for row, unit in enumerate(case.units):
        if unit.committable and not steady[row]:
            _Checked(fleet, row).commitment()
            if case.rules.notice_minutes is not None:
                _Checked(fleet, row).start_times(case.rules.notice_minutes)
        if unit.storage:
            _Checked(fleet, row).storage(unit.storage, dispatch.state_of_charge_mwh[row])
        if not all(map(math.isinf, unit.energy_limits)):
            _Checked(fleet, row).daily_energy()


def _steady(fleet: Fleet) -> Bools:
    """By unit: it keeps one mode throughout, which it is allowed. Most do, and then no rule of commitment is broken."""
    available, required = fleet.by_mode(lambda mode: mode.available), fleet.by_mode(lambda mode: mode.required)
    must_run = fleet.rows(unit.must_run for unit in fleet.units) > 0
    allowed = np.where(fleet.online, in_mode(available + required, fleet.mode) > 0, ~must_run)
    no_other_required = required.sum(axis=0) == in_mode(required, fleet.mode)
    return np.asarray(((fleet.mode == fleet.mode_before) & allowed & no_other_required).all(axis=1))


def check_start_costs(fleet: Fleet, charged_usd: Floats) -> None:
    """A unit with several kinds of start is charged for the one that it made. The breach is in $."""
    minutes = fleet.case.rules.minutes
    for row, unit in enumerate(fleet.units):
        if not (unit.committable and unit.cooling_costs):
            continue
        off_for, due = unit.initial.minutes_on_or_off if unit.initial else np.inf, np.zeros(fleet.case.intervals)
        for t, (left, entered) in enumerate(
            zip(fleet.mode_before[row].tolist(), fleet.mode[row].tolist(), strict=True)
        ):
            due[t] = unit.transitions.get((left, entered), 0.0)
            if left == OFF and entered != OFF and fleet.high[row, t] >= 0:
                due[t] += max((usd for after, usd in unit.cooling_costs if off_for >= after - 1e-6), default=0.0)
            off_for = off_for + minutes if left == OFF else minutes
        fleet.findings.note("commitment", unit.name, np.abs(charged_usd[row] - due))
