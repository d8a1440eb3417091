"""One hour of the real-time market: HASP and STUC, then four FMM runs, each followed by three RTD runs.

Runs are cleared in the order of their first intervals, and each is given only what was known when it was made.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market import markets
from solvers.market.case import OFF
from solvers.market.clearing import Start
from solvers.market.runs import Run, with_mitigation
from solvers.market.solver import Solver
from solvers.real_time import advisory, expected
from solvers.real_time.blocks import Blocks
from solvers.real_time.cases import CaseBuilder
from solvers.real_time.day import Day
from solvers.real_time.kinds import FMM, HASP, RTD, STUC, RunKind
from solvers.real_time.requirements import Procurement
from solvers.real_time.state import Carried, advanced, replanned
from solvers.real_time.sufficiency import MINUTES_BEFORE, Result, sufficiency_test

FMM_INTERVALS = (5, 4, 7, 6)  # By the binding interval's place in its hour. Each ends one interval past an hour's end.
HASP_INTERVALS = 5  # Its hour, and the interval that the last quarter ramps into.
RTD_INTERVALS = 13


@dataclass(frozen=True)
class Cleared:
    step: int
    run: Run
    procurements: dict[Direction, list[Procurement]]
    in_contingency: Bools


class RealTime:
    def __init__(self, day: Day, solver: Solver | None = None) -> None:
        self.day, self.solver, self.timing = day, solver or Solver(), day.timing
        self._tests = cache(self._test)
        self._blocks: dict[int, Blocks] = {}  # By hour.
        self._last_hasp: tuple[tuple[object, ...], Cleared] | None = None  # With all that it was cleared from.

    def test(self, hour: int, minutes_before: int) -> dict[Direction, Result]:
        is_published = self.day.settings.real_time.hasp_published_minutes > minutes_before
        return self._tests(hour, minutes_before, self._blocks.get(hour) if is_published else None)

    def _test(self, hour: int, minutes_before: int, blocks: Blocks | None) -> dict[Direction, Result]:
        return sufficiency_test(self.day.as_known(60 * hour - minutes_before), hour, minutes_before, blocks)

    def passed(self, steps: Ints, now: float | None = None) -> dict[Direction, Bools]:
        """By BAA and interval, from the latest test by `now`, or else by the first step. Before any test, all pass."""
        now = 5 * steps[0] if now is None else now
        found = {direction: np.ones((len(self.day.members), steps.size), bool) for direction in Direction}
        for position, step in enumerate(steps.tolist()):
            if run := [minutes for minutes in MINUTES_BEFORE if 60 * (step // 12) - minutes <= now]:
                for direction, result in self.test(step // 12, run[-1]).items():
                    found[direction][:, position] = result.passed[:, step % 12 // 3]
        return found

    def hour(self, hour: int, carried: Carried, starts: dict[str, Start] | None = None) -> Iterator[Cleared]:
        """Each run in turn. `carried` and each market's start move on with them, and are all that one hour passes on."""
        latest = {} if starts is None else starts
        if hour == 0:
            carried.begin_the_day()
        if self.day.has_hasp:
            yield self._hasp(hour, carried.for_hasp or carried, latest)
        for step in range(12 * hour, 12 * hour + 12, 3):
            state = expected.for_the_fmm(carried, self.timing.quarters_unseen)
            if step % 12 == 0:
                stuc = self._clear(STUC, step, self.day.settings.real_time.stuc_intervals, state, latest)
                state.plan = stuc.run.solution.dispatch.mode
                yield stuc
                if self.day.has_hasp:  # This hour's later runs look ahead to its schedules. The next hour publishes it.
                    carried.for_hasp = expected.for_hasp(self.day, state, stuc.run)
                    self._hasp(hour + 1, carried.for_hasp, latest)
            intervals = FMM_INTERVALS[step % 12 // 3]
            fmm = self._clear(FMM, step, intervals, state, latest)
            carried.plan = replanned(state.plan, fmm.run.solution.dispatch.mode)
            carried.expected = [expected.after_the_fmm(self.day, each, fmm.run, step) for each in carried.expected]
            yield fmm
            for five_minutes in range(step, step + 3):
                yield from self._rtd(five_minutes, carried, latest, fmm.run)
            # The next FMM run finds these units off, so their plans are void. A new start needs its notice.
            lost = ([*carried.expected, carried][0].mode == OFF) & (carried.plan[:, 0] != OFF)
            carried.plan = np.where(lost[:, np.newaxis], OFF, advanced(carried.plan))

    def _hasp(self, hour: int, state: Carried, latest: dict[str, Start]) -> Cleared:
        """It is cleared for the hour before and again for its own, unless nothing that it starts from has changed."""
        limits = frozenset(latest.get(STUC.name, Start()).limits)
        given = (hour, limits, *(x.tobytes() for x in state.for_a_run().values()))
        if self._last_hasp is None or self._last_hasp[0] != given:
            hasp = self._clear(HASP, 12 * hour, HASP_INTERVALS, state, {HASP.name: Start(limits)})
            self._last_hasp, self._blocks[hour] = (given, hasp), Blocks.of(self.day, hasp.run)
        return self._last_hasp[1]

    def _rtd(self, step: int, carried: Carried, latest: dict[str, Start], fmm: Run) -> Iterator[Cleared]:
        rtd = self._clear(RTD, step, RTD_INTERVALS, carried, latest, fmm)
        yield rtd
        solution = rtd.run.solution
        carried.dispatched(solution.dispatch, self.day.arrays.pumping_weights)
        carried.injections_mw = solution.injections_mw[:, 0]
        carried.advisory_mw = advanced(solution.dispatch.energy_mw)
        carried.advisory_transfers_mw = advanced(solution.dispatch.transfers_mw["base"])
        carried.advisory = self._advisory(rtd, carried.advisory)

    def _advisory(self, rtd: Cleared, earlier: advisory.Advisory) -> advisory.Advisory:
        """Looking at what the next run will know only saves keeping results that will not be needed."""
        now, then = (self.timing.made_at(RTD.name, step) for step in (rtd.step, rtd.step + 1))
        if not self.day.host_in_contingency(then):
            return {}
        if self.day.host_in_contingency(now):
            return advisory.advanced(earlier)
        return advisory.kept(rtd.run, rtd.procurements)

    def _scheduled(self, market: RunKind, steps: Ints, now: float) -> Floats:
        """By unit and interval: the hourly blocks that HASP has scheduled by `now`. NaN is not scheduled."""
        found, hours = np.full((len(self.day.hourly.units), steps.size), np.nan), steps // 12
        for hour in set(hours.tolist()) & set(self._blocks) if market is not HASP else ():
            if hour == hours[0] or self.timing.hasp_is_over(hour, now):
                found[:, hours == hour] = self._blocks[hour].mw[:, steps[hours == hour] % 12 // 3]
        return found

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
        now = self.timing.made_at(market.name, step)
        # RTD takes its bids from the FMM run above it, which has mitigated them.
        day = self.day.as_known(now, self.timing.made_at(FMM.name, step - step % 3) if fmm else now)
        scheduled = self._scheduled(market, steps, now)
        builder = CaseBuilder(day, market, steps, carried, self.passed(steps, now), fmm, scheduled)
        case, procurements = builder.build()
        around = None if np.isnan(carried.injections_mw).any() else carried.injections_mw[:, np.newaxis]
        last = latest.get(market.name, Start())
        # STUC's horizon moves on so far that its last basis is worse than none.
        basis = None if market is STUC else last.basis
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
