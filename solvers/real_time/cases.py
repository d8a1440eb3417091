"""The case of one STUC, FMM or RTD run."""

from dataclasses import dataclass, replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import (
    ANCILLARY_SERVICES,
    OFF,
    PHYSICAL,
    Case,
    Mode,
    Offer,
    Penalty,
    Rules,
    State,
    Transfer,
    Unit,
)
from solvers.market.horizon import at, unit_at
from solvers.market.ramp_curve import reach
from solvers.market.runs import Run
from solvers.real_time import advisory, ahead, commitments
from solvers.real_time.day import RAMP, Day, Expected
from solvers.real_time.requirements import Procurement, ramp_need
from solvers.real_time.state import Carried

_ANY_RATE = ((np.inf, 9999.0),)


@dataclass(frozen=True)
class RunKind:
    name: str
    length: int  # Five-minute steps in an interval.
    model: str
    forecast_runs: tuple[str, ...]
    service_ramp_factor: float  # Deliverability 6.4.13's ASF. Its GAF is `length`.

    def rules(self, hourly: Rules) -> Rules:
        shares = {
            p: self.service_ramp_factor * share for p, share in hourly.ramp_shares.items() if p in ANCILLARY_SERVICES
        }
        sustain = {"reg_up": 0.25, "reg_down": 0.25, "spin": 0.5, "non_spin": 0.5}  # Deliverability 6.4.14
        return replace(
            hourly,
            minutes=5 * self.length,
            ramp_shares=shares | dict.fromkeys(RAMP.values(), float(self.length)),
            sustain_hours=sustain | dict.fromkeys(RAMP.values(), self.length / 12),
        )


STUC = RunKind("stuc", 3, "fmm", ("fmm_advisory",), 1.0)
FMM = RunKind("fmm", 3, "fmm", ("fmm_binding", "fmm_advisory"), 1.0)
RTD = RunKind("rtd", 1, "rtd", ("rtd_binding", "rtd_advisory"), 0.5)


class CaseBuilder:
    """`fmm` is the FMM run above an RTD run; `passed` is each direction's test result by BAA and interval."""

    def __init__(
        self, day: Day, market: RunKind, steps: Ints, carried: Carried, passed: dict[Direction, Bools], fmm: Run | None
    ) -> None:
        self.day, self.market, self.steps, self.carried, self.passed, self.fmm = (
            day,
            market,
            steps,
            carried,
            passed,
            fmm,
        )
        self.hours, self.quarter = day.hours(steps), steps // 3 - steps[0] // 3
        self.base_mw = day.base_mw[:, day.quarters(steps)]
        self.outlook: Expected = day.outlook(day.forecasts.horizon(steps, market.length, market.forecast_runs), steps)
        self.fixed_mw = day.fixed_schedules(steps)
        self.base_transfers_mw = self._allowed(day.scheduled_transfers(steps))
        # A contingency is known only once it has begun, and is then taken to last.
        self.in_contingency = day.in_contingency[:, steps[0]]
        self.buying = day.members & ~self.in_contingency & day.settings.real_time.flexible_ramp
        # FRPDY-BRQ111: while the host is in contingency, the others keep their last advisory dispatch.
        known = advisory.DEMAND in carried.advisory and not np.isnan(carried.advisory_mw).any()
        self.frozen = ~day.is_host & (market is RTD and day.host_in_contingency(steps[0]) and known)
        self.buying &= ~self.frozen.any()

    def build(self) -> tuple[Case, dict[Direction, list[Procurement]]]:
        day, hourly = self.day, self.day.hourly
        tested = self.steps // 12 - self.steps[0] // 12 < 2  # FRPDY-BRQ024 to 029
        needs = {
            direction: ramp_need(
                day, self.market.model, direction, self.outlook, self.steps, self.passed[direction], self.buying, tested
            )
            for direction in Direction
            if day.settings.real_time.flexible_ramp
        }
        regions = tuple(
            replace(r, requirements={p: at(mw, self.hours) for p, mw in r.requirements.items()}) for r in hourly.regions
        )
        case = replace(
            hourly,
            rules=self.market.rules(hourly.rules),
            units=tuple(self._unit(row) for row in range(len(hourly.units))),
            demand_mw=self._demand(),
            transfers=tuple(map(self._transfer, range(len(hourly.transfers)), *day.transfer_limits(self.steps))),
            regions=() if self.market is RTD else regions,
            uncertainty={direction: need for direction, (need, _) in needs.items()},
            net_transfer_limits=self._net_transfer_limits(tested),
            flow_limit_changes=day.overrides.flow_limit_changes(hourly.system, self.steps),
            intertie_limits=day.overrides.intertie_limits(hourly.system, self.steps),
            unbalanced=tuple(np.flatnonzero(self.frozen).tolist()),
        )
        return case, {direction: procurements for direction, (_, procurements) in needs.items()}

    def _demand(self) -> Floats:
        forecast = self.outlook.by_bus["demand"]
        if not self.frozen.any():
            return forecast
        earlier = advisory.over(self.carried.advisory[advisory.DEMAND][:, 0], self.steps.size)
        return np.where(self.frozen[self.day.hourly.system.bus_baa, np.newaxis], earlier, forecast)

    def _allowed(self, transfers_mw: Floats) -> Floats:
        return self.day.overrides.within_transfer_limits(transfers_mw, self.steps)

    def _transfer(self, row: int, lower: Floats, upper: Floats) -> Transfer:
        """Deliverability 6.4.5."""
        path, kind = self.day.hourly.transfers[row], self.day.transfer_types[row]
        if kind == "base":
            held = self.base_transfers_mw[row]
        elif self.frozen.any():
            held = self._allowed(self.carried.advisory_transfers_mw)[row]
        elif kind == "static" and self.fmm:
            held = self.fmm.solution.dispatch.transfers_mw["base"][row, self.quarter]
        else:
            return replace(path, lower_mw=lower, upper_mw=upper)
        return replace(path, lower_mw=held, upper_mw=held)

    def _net_transfer_limits(self, tested: Bools) -> tuple[Floats, Floats]:
        day, carried = self.day, self.carried
        base, last = (
            day.exports @ self.base_transfers_mw,
            day.exports @ self._allowed(carried.transfers_mw[:, np.newaxis]),
        )
        failed = {direction: ~passed & tested & day.members[:, np.newaxis] for direction, passed in self.passed.items()}
        least = np.where(failed[Direction.UP], np.fmin(base, last), -np.inf)  # FRPDY-BRQ080
        most = np.where(failed[Direction.DOWN], np.fmax(base, last), np.inf)  # FRPDY-BRQ081
        expected = day.exports @ self._allowed(
            carried.advisory_transfers_mw[:, np.minimum(self.steps - self.steps[0], 12)]
        )
        held = self.in_contingency[:, np.newaxis] & ~np.isnan(expected)  # FRPDY-BRQ108
        if self.frozen.any():
            return np.full_like(least, -np.inf), np.full_like(most, np.inf)
        return np.where(held, expected, least), np.where(held, expected, most)

    def _unit(self, row: int) -> Unit:
        day, carried = self.day, self.carried
        unit = replace(unit_at(day.hourly.units[row], self.hours), initial=carried.state(row))
        if unit.storage:
            charge = np.clip(carried.charge_mwh[row], unit.storage.lower_mwh, unit.storage.upper_mwh)
            unit = replace(unit, storage=replace(unit.storage, initial_mwh=charge))
        unit = replace(unit, modes=tuple(self._mode(row, unit, number) for number in range(len(unit.modes))))
        pinned = self._pinned(row, unit)
        if pinned is not None:
            unit = _held_at(unit, pinned)
        if self.frozen[day.hourly.unit_baa[row]]:  # Only its own limits may cut it, and as late as they can.
            penalty = PHYSICAL.scheduling * (1 - np.arange(self.steps.size) / 100)
            unit = replace(unit, curtailment=Penalty(penalty, PHYSICAL.pricing), energy_limits=(-np.inf, np.inf))
        if np.isfinite(unit.energy_limits).any():
            unit = replace(unit, energy_limits=self._energy_share(row, unit))
        if unit.committable:
            unit = self._committed(row, replace(unit, initial=self._with_limits(row, unit)))
        if ahead.is_slow(day, row) and unit.ramp is not _ANY_RATE:
            follows = unit.committable and self.market is not STUC and not self._starts_fast(row)
            plan = carried.plan[row] if follows else None
            unit = ahead.ready(unit, day, row, self.steps, self.market.length, plan)
        return replace(unit, offers=self._offers(row, unit, pinned))

    def _starts_fast(self, row: int) -> bool:
        return bool(self.day.start_up_minutes[row] <= commitments.FAST_START_MINUTES)

    def _with_limits(self, row: int, unit: Unit) -> State | None:
        """Its state, with the limits of the hour that has just ended. A stop or a transition is measured from them."""
        state = unit.initial
        if state is None or state.mode == OFF or self.steps[0] % 12:
            return state
        then, hour = self.day.hourly.units[row].modes[state.mode], self.day.hours(self.steps[:1] - 1)
        lower, upper = (float(np.ravel(at(limit, hour))[0]) for limit in (then.lower_mw, then.upper_mw))
        return replace(state, limits_mw=(lower, upper))

    def _mode(self, row: int, unit: Unit, number: int) -> Mode:
        mode, most = unit.modes[number], self.outlook.most_mw[row]
        if len(unit.modes) > 1:  # DAME-BRQ-06060
            mode = replace(mode, min_load_cost=mode.min_load_cost - self.day.reference_cost[row, self.hours])
        if self.fmm:  # What the FMM mitigated stays mitigated.
            mode = replace(mode, prices=at(self.fmm.case.units[row].modes[number].prices, self.quarter, 2))
        if np.isnan(most).all():
            return mode
        if unit.kind in {"solar", "wind"}:  # One with a least output is not dispatchable, and follows its forecast.
            most = np.where(np.isnan(most), mode.upper_mw, most)  # Around an override, a run may have no forecast.
            return replace(mode, lower_mw=np.where(np.greater(mode.lower_mw, 0), most, 0.0), upper_mw=most)
        upper = np.fmin(mode.upper_mw, most)
        runs = upper >= mode.lower_mw
        upper = np.where(runs | (not unit.committable), upper, 0.0)  # A derate below its least output is an outage.
        return replace(
            mode,
            lower_mw=np.minimum(mode.lower_mw, upper),
            upper_mw=upper,
            available=mode.available & runs,
        )

    def _pinned(self, row: int, unit: Unit) -> Floats | None:
        """The schedule of a unit that this run may not move; NaN in intervals where it may."""
        held, fixed = self._schedule(row, unit), self.fixed_mw[row]
        # RTD takes a slower unit's override through the FMM, which may have had to cut it.
        if np.isnan(fixed).all() or (self.fmm and self.day.dispatch_minutes[row] > 5):
            return held
        return fixed if held is None else np.where(np.isnan(fixed), held, fixed)

    def _schedule(self, row: int, unit: Unit) -> Floats | None:
        day = self.day
        if self.frozen[day.hourly.unit_baa[row]]:
            return self.carried.advisory_mw[row]
        if self.fmm and day.dispatch_minutes[row] > 5:
            return self.fmm.solution.dispatch.energy_mw[row, self.quarter]
        base = self.base_mw[row]
        if day.dispatch_minutes[row] == 60:
            return np.nan_to_num(base)
        silent = day.silent[row, self.hours]
        if not (silent & ~np.isnan(base)).any():
            return None
        return np.where(silent, self.outlook.most_mw[row] if unit.kind in {"solar", "wind"} else base, np.nan)

    def _energy_share(self, row: int, unit: Unit) -> tuple[float, float]:
        """The horizon's part of the daily limits: the plan so far, and the time's share of what the plan leaves."""
        plan = np.nan_to_num(self.day.base_mw[row])
        plan = np.repeat(plan * np.where(plan < 0, min(mode.energy_weight for mode in unit.modes), 1.0), 3) / 12
        end = self.steps[-1] + self.market.length
        planned = plan[np.minimum(np.arange(end), plan.size - 1)].sum() - self.carried.used_mwh[row]
        least, most = (planned + (limit - plan.sum()) * end / plan.size for limit in unit.energy_limits)
        return least, max(most, min(0.0, float(np.min(unit.modes[-1].lower_mw))) * 24)

    def _committed(self, row: int, unit: Unit) -> Unit:
        day, plan = self.day, self.carried.plan[row, self.quarter]
        if self.fmm:
            return commitments.following(unit, self.fmm.solution.dispatch.mode[row, self.quarter])
        base, start_up = day.base_mode[row, self.hours], day.start_up_minutes[row]
        base = np.where(np.isnan(self.fixed_mw[row]), base, np.where(self.fixed_mw[row] == 0, OFF, 0))
        if day.dispatch_minutes[row] == 60 or not any(
            np.any(mode.prices) or np.ptp(mode.breaks) for mode in unit.modes
        ):
            return commitments.following(unit, np.where(unit.must_run & (base == OFF), 0, base))
        if self._starts_fast(row):
            return commitments.free(unit, base, plan, 0.0)
        if self.market is FMM:
            return commitments.following(unit, commitments.delayed(unit, plan))
        if unit.initial and unit.initial.mode != OFF:
            # Stopping now would leave it resting when its next day-ahead commitment begins.
            later = np.flatnonzero(day.base_mode[row, self.hours[0] :] != OFF)
            if later.size and later[0] * 60 < unit.min_down_minutes + 60:
                unit = replace(unit, must_run=unit.must_run | (self.hours < self.hours[0] + later[0]))
        is_long = start_up + unit.min_up_minutes > day.settings.real_time.long_start_minutes
        return commitments.free(unit, base, plan, np.inf if is_long else start_up)

    def _offers(self, row: int, unit: Unit, pinned: Floats | None) -> dict[str, Offer]:
        offers = unit.offers
        if self.fmm:  # Ancillary services are the FMM's.
            awarded = {
                p: np.maximum(mw[row, self.quarter], 0.0)
                for p, mw in self.fmm.solution.dispatch.awards.items()
                if p in offers
            }
            offers = {p: Offer(mw, 0.0, offers[p].offline_mw, mw) for p, mw in awarded.items() if mw.any()}
        if pinned is not None and not np.isnan(pinned).any():
            return {} if self.fmm else offers
        if (
            self.day.dispatch_minutes[row] == 5
            and self.buying[self.day.hourly.unit_baa[row]]
            and unit.kind != "reliability_demand_response"
        ):
            ends = np.concatenate([np.ravel(mode.breaks) for mode in unit.modes])
            room, spare = float(np.ptp(np.r_[ends, 0.0])), 5 - self.day.start_up_minutes[row]
            first, offline = unit.modes[0], 0.0
            if unit.committable and spare >= 0:  # Deliverability 6.4.13
                offline = float(reach(unit.ramp, np.max(first.lower_mw), spare))
                # It needs an energy bid in that hour, whatever this run's commitment.
                room = room * at(self.day.hourly.units[row].modes[0].available, self.hours)
            offers = offers | {"fru": Offer(room, 0.0, offline), "frd": Offer(room)}
        return offers


def _held_at(unit: Unit, mw: Floats) -> Unit:
    """As a self-schedule, so that it can still be cut at a penalty."""
    held = ~np.isnan(mw)
    modes = tuple(
        replace(
            mode,
            breaks=np.where(held[:, np.newaxis], mw[:, np.newaxis], mode.breaks),
            available=mode.available | (held & (mw != 0) & np.greater(mode.upper_mw, 0)),
        )
        for mode in unit.modes
    )
    return replace(unit, modes=modes, ramp=_ANY_RATE if held.all() else unit.ramp)
