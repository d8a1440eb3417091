"""One hour of the real-time market: STUC, then four FMM runs, each followed by three RTD runs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Ints
from solvers.market import markets
from solvers.market.clearing import Start
from solvers.market.runs import Run, with_mitigation
from solvers.market.solver import Solver
from solvers.real_time import advisory
from solvers.real_time.cases import CaseBuilder
from solvers.real_time.day import Day
from solvers.real_time.kinds import FMM, RTD, STUC, RunKind
from solvers.real_time.requirements import Procurement
from solvers.real_time.state import Carried, advanced
from solvers.real_time.sufficiency import MINUTES_BEFORE, sufficiency_test

FMM_INTERVALS = 5  # Enough to cover the horizon of the last RTD run under it.
RTD_INTERVALS = 13


@dataclass(frozen=True)
class Cleared:
    step: int
    run: Run
    procurements: dict[Direction, list[Procurement]]
    in_contingency: Bools


class RealTime:
    def __init__(self, day: Day, solver: Solver | None = None) -> None:
        self.day, self.solver = day, solver or Solver()
        self.test = cache(lambda hour, minutes_before: sufficiency_test(day, hour, minutes_before))
        self._pumping_weights = np.array([min(mode.energy_weight for mode in unit.modes) for unit in day.hourly.units])

    def passed(self, steps: Ints) -> dict[Direction, Bools]:
        """By BAA and interval, from the latest test that has been run. Before the first, all pass."""
        found = {direction: np.ones((len(self.day.members), steps.size), bool) for direction in Direction}
        for position, step in enumerate(steps.tolist()):
            if run := [minutes for minutes in MINUTES_BEFORE if 12 * (step // 12) - minutes // 5 <= steps[0]]:
                for direction, result in self.test(step // 12, run[-1]).items():
                    found[direction][:, position] = result.passed[:, step % 12 // 3]
        return found

    def hour(self, hour: int, carried: Carried, starts: dict[str, Start] | None = None) -> Iterator[Cleared]:
        """Each run in turn. `carried` and each market's start move on with them, and are all that one hour passes on."""
        latest = {} if starts is None else starts
        if hour == 0:
            carried.used_mwh = np.zeros_like(carried.used_mwh)
        for step in range(12 * hour, 12 * hour + 12, 3):
            if step % 12 == 0:
                stuc = self._clear(STUC, step, self.day.settings.real_time.stuc_intervals, carried, latest)
                carried.plan = stuc.run.solution.dispatch.mode
                yield stuc
            fmm = self._clear(FMM, step, FMM_INTERVALS, carried, latest)
            carried.plan = np.hstack([fmm.run.solution.dispatch.mode, carried.plan[:, FMM_INTERVALS:]])
            yield fmm
            for five_minutes in range(step, step + 3):
                rtd = self._clear(RTD, five_minutes, RTD_INTERVALS, carried, latest, fmm.run)
                yield rtd
                solution = rtd.run.solution
                carried.dispatched(solution.dispatch, self._pumping_weights)
                carried.injections_mw = solution.injections_mw[:, 0]
                carried.advisory_mw = advanced(solution.dispatch.energy_mw)
                carried.advisory_transfers_mw = advanced(solution.dispatch.transfers_mw["base"])
                carried.advisory = self._advisory(rtd, carried.advisory)
            carried.plan = advanced(carried.plan)

    def _advisory(self, rtd: Cleared, earlier: advisory.Advisory) -> advisory.Advisory:
        """Looking at the next interval only saves keeping results that will not be needed."""
        if not self.day.host_in_contingency(rtd.step + 1):
            return {}
        if self.day.host_in_contingency(rtd.step):
            return advisory.advanced(earlier)
        return advisory.kept(rtd.run, rtd.procurements)

    def _clear(
        self,
        market: RunKind,
        step: int,
        intervals: int,
        carried: Carried,
        latest: dict[str, Start],
        fmm: Run | None = None,
    ) -> Cleared:
        steps, settings = step + market.length * np.arange(intervals), self.day.settings
        builder = CaseBuilder(self.day, market, steps, carried, self.passed(steps), fmm)
        case, procurements = builder.build()
        around = None if np.isnan(carried.injections_mw).any() else carried.injections_mw[:, np.newaxis]
        last = latest.get(market.name, Start())
        basis = (
            None if market is STUC else last.basis
        )  # STUC's horizon moves on so far that its last is worse than none.
        start = Start(last.limits, around, None if fmm else carried.plan[:, :intervals], basis)
        products = ("energy",) * (settings.real_time.mitigation and market is not STUC)
        families = markets.RTD if market is RTD else markets.FMM
        solver = self.solver.at(f"HE{step // 12 + 1:02}_{step % 12 * 5:02}_")
        *before, run = with_mitigation(
            market.name, case, families, products, settings.bids.mitigation_threshold, start=start, solver=solver
        )
        latest[market.name] = Start(run.solution.full_limits, basis=run.solution.basis)
        if builder.frozen.any():
            run, procurements = advisory.put_in(run, carried.advisory, builder.frozen)
        if before:
            seconds = {phase: spent + run.seconds.get(phase, 0.0) for phase, spent in before[0].seconds.items()}
            run = replace(run, assessments=before[0].assessments, mitigations=before[0].mitigations, seconds=seconds)
        return Cleared(step, run, procurements, builder.in_contingency)
