"""The case of one HASP, STUC, FMM or RTD run."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import Case, Transfer
from solvers.market.horizon import at
from solvers.market.runs import Run
from solvers.real_time import advisory
from solvers.real_time.charge_targets import with_charge_targets
from solvers.real_time.day import Day, Expected
from solvers.real_time.kinds import FMM, HASP, RTD, STUC, RunKind
from solvers.real_time.requirements import Procurement, ramp_need
from solvers.real_time.shared_ties import beside_a_static_one
from solvers.real_time.state import Carried
from solvers.real_time.units import RunUnits

__all__ = ["FMM", "HASP", "RTD", "STUC", "CaseBuilder", "RunKind"]


class CaseBuilder:
    """`fmm` is the FMM run above an RTD run; `passed` is each direction's test result by BAA and interval.

    `blocks_mw` is what HASP has scheduled, by unit and interval. Where it is NaN, the run clears an hourly block itself.
    """

    def __init__(
        self,
        day: Day,
        market: RunKind,
        steps: Ints,
        carried: Carried,
        passed: dict[Direction, Bools],
        fmm: Run | None,
        blocks_mw: Floats | None = None,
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
        self.blocks_mw = np.full((len(day.hourly.units), steps.size), np.nan) if blocks_mw is None else blocks_mw
        now = day.timing.made_at(market.name, int(steps[0]))
        latest = day.timing.last_rtd(now), day.timing.last_fmm_forecast(now) if market is HASP else None
        forecasts = day.forecasts.for_hourly_blocks() if market is HASP else day.forecasts
        forecast = forecasts.horizon(steps, market.length, market.forecast_runs, *latest)
        self.outlook: Expected = day.outlook(forecast, steps)
        self.base_transfers_mw = self._allowed(day.scheduled_transfers(steps))
        # A contingency is known only once it has begun, and is then taken to last.
        self.in_contingency = day.in_contingency_at(now)
        self.buying = day.members & ~self.in_contingency & day.settings.real_time.flexible_ramp
        # FRPDY-BRQ111: while the host is in contingency, the others keep their last advisory dispatch.
        known = advisory.DEMAND in carried.advisory and not np.isnan(carried.advisory_mw).any()
        self.frozen = ~day.is_host & (market is RTD and day.host_in_contingency(now) and known)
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
        units = RunUnits(
            day, self.market, self.steps, self.carried, self.outlook.most_mw, self.frozen, self.fmm, self.blocks_mw
        )
        rules, first = self.market.rules(hourly.rules), int(self.steps[0])
        bids_at = day.timing.made_at(
            FMM.name if self.fmm else self.market.name, first - first % 3
        )  # RTD has the FMM's.
        case = replace(
            hourly,
            rules=rules,
            units=with_charge_targets(
                day, units.build(self.buying), self.steps, rules, day.timing.last_closed_hour(bids_at)
            ),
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

    @cached_property
    def _waits_for_rtd(self) -> Bools:
        """By transfer. None waits at a BAA in contingency, whose net transfer must keep RTD's advisory value."""
        day = self.day
        shares_a_tie = np.array(beside_a_static_one(day.hourly.transfers, day.transfer_types), bool)
        return shares_a_tie & ~day.exports[self.in_contingency].any(axis=0) & (self.market is not RTD)

    def _transfer(self, row: int, lower: Floats, upper: Floats) -> Transfer:
        """Deliverability 6.4.5."""
        path, kind = self.day.hourly.transfers[row], self.day.transfer_types[row]
        if kind == "base":
            held = self.base_transfers_mw[row]
        elif self.frozen.any():
            held = self._allowed(self.carried.advisory_transfers_mw)[row]
        elif kind == "static" and self.fmm:
            held = self.fmm.solution.dispatch.transfers_mw["base"][row].take(self.quarter, mode="clip")
        elif self._waits_for_rtd[row]:  # It may still move in the deployment scenarios (FRPDY-BRQ082 to 085).
            return replace(path, lower_mw=lower, upper_mw=upper, base_mw=self.base_transfers_mw[row])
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
