"""A commitment for a program too large to branch on, judged against the bound of its relaxation.

Each of these is tried until one is within the gap:

1. A quick dive, which is given up once it is past the gap. It is not tried where every BAA is small: there each
   rounding matters, and the sweep is both quicker and better.
2. The guess. It is further from the relaxation than a dive is, so its dispatch takes more pivots.
3. Sweeps through the units, a group at a time, for as long as they pay. After each, cuts and branches may raise the bound.
4. Careful dives, rounding up and then down, where the full search would come next. A dive can swap a unit for one in
   another group, which no sweep can.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import count

import numpy as np

from solvers.arrays import Floats
from solvers.market import backend, diving, sweeping
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.bounding import Bounding
from solvers.market.commit import Target
from solvers.market.formulation import Formulation
from solvers.market.program import Matrices
from solvers.market.refining import dispatched
from solvers.market.simplex import Simplex

_SWEEP_GAP = 0.1  # Of the gap: what all of a sweep's groups together may leave to be gained.
_WORTH_ANOTHER = 0.25  # Of what is left to gain: a sweep that gains less is the last.
_OUT_OF_REACH, _AMPLE_WORK = 3, 10  # Times the gap, and times the work of the full search's first node.


class LargeSearch:
    """`held` are the integers that a relaxation by prices held. A dive holds them too, and its bound is not raised."""

    def __init__(
        self, f: Formulation, simplex: Simplex, relaxed: Solved, target: Target, held: Floats | None = None
    ) -> None:
        self.f, self.simplex, self.relaxed, self.target, self.held = f, simplex, relaxed, target, held
        self.bound, self._basis = relaxed.bound, simplex.basis(relaxed) if held is None else None
        self._best: Solved | None = None
        self._latest: tuple[Matrices, Solved] | None = None  # The dispatch at which the simplex is, if it is at one.

    def run(self, guess: Floats) -> tuple[Matrices, Solved]:
        """The best commitment's problem and its dispatch, at which the simplex is left."""
        f = self.f
        if diving.is_whole(self.relaxed.values)[f.program.integer[: self.relaxed.values.size]].all():
            self._keep(self.relaxed)
        if not self._is_met() and not f.effort.limit_reached and not sweeping.has_small_baas(f):
            self._dive(self.held, self.bound + self.target.accepted)
        if not self._is_met() and not np.isnan(guess).all():
            self._dive(np.pad(guess, (0, f.program.lower.size - guess.size), constant_values=np.nan))
        for turn in count():
            if self._is_met() or f.effort.limit_reached:
                break
            before = self._gap
            self._sweep(turn)
            self._raise_bound()
            if self._best is None or before - self._gap <= _WORTH_ANOTHER * (self._gap - self.target.wanted):
                break
            if turn and self._is_for_the_full_search():
                break
        for downward in (False, True):
            if not self._is_met() and not f.effort.limit_reached and self._affords_the_full_search():
                self._dive_with_care(downward)
        if self._best is None:
            self._dive(self.held)
        if self._best is None:  # Go on to the first solution, or to the proof that there is none.
            self._keep(backend.solve(f.program.matrices(), np.inf, f.effort.seconds_to_finish, effort=f.effort))
        assert self._best is not None
        if self._latest and self._latest[1] is self._best:
            return self._latest
        return dispatched(f, self.simplex, self._best)

    @property
    def _gap(self) -> float:
        return self._best.objective - self.bound if self._best else np.inf

    def _is_met(self) -> bool:
        return self.target.is_met(self._gap, self.f.effort)

    def _is_for_the_full_search(self) -> bool:
        """A gap this wide after two sweeps lies mostly in the bound, which only the full search's cuts can raise."""
        return self._affords_the_full_search() and self._gap > _OUT_OF_REACH * self.target.accepted

    def _affords_the_full_search(self) -> bool:
        return _AMPLE_WORK * backend.root_work(self.f.program.matrices()) < self.f.effort.work_left

    def _dive(self, held: Floats | None, ceiling: float = np.inf) -> None:
        """`held` are values for some of the integers, with NaN for the rest."""
        problem = self.f.program.matrices()
        has_network = bool(self.f.case.system.monitored.names)
        if held is not None:
            problem = backend.fixing(problem, problem.integer & ~np.isnan(held), held)
        steps = diving.steps(problem, self.simplex, self.target.accepted, self.f.on_columns(), has_network)
        self._follow("diving", steps, ceiling)

    def _dive_with_care(self, downward: bool) -> None:
        """It is given up once it can no longer beat the best so far."""
        steps = diving.steps(self.f.program.matrices(), self.simplex, self.target.accepted / 2, downward=downward)
        self._follow("diving with care", steps, self._best.objective if self._best else np.inf)

    def _follow(self, name: str, steps: Iterator[Solved], ceiling: float) -> None:
        """Keep where a dive ends. The limit stops it only if there is another commitment to fall back on."""
        self._latest = None
        with suppress(InfeasibleError):
            for solved in steps:
                self._log(name, solved.objective)
                if solved.objective > ceiling or (self._best and self.f.effort.limit_reached):
                    return
            self._keep(solved)

    def _sweep(self, turn: int) -> None:
        f, start, gap = self.f, self._best or self.relaxed, _SWEEP_GAP * self.target.wanted
        values = f.program.padded(start.values)
        for values in sweeping.sweep(f, start.values, self.relaxed.values, gap, turn):
            self._log("sweeping", objective := float(f.program.cost @ values))
            is_met = self._best and self.target.is_met(objective - self.bound, f.effort)
            if is_met or f.effort.limit_reached:
                break
        if diving.is_whole(values)[f.program.integer].all():
            with suppress(InfeasibleError):
                self._latest = None
                self._keep(replace(start, values=values, objective=float(f.program.cost @ values)))
        else:  # The limit came first, or some group has no solution while the others are held.
            self._dive(np.where(diving.is_whole(values), values, np.nan))

    def _raise_bound(self) -> None:
        if self._best is None or self._basis is None:
            return
        enough = self._best.objective - self.target.accepted
        if self.bound < enough and not self.f.effort.limit_reached:
            self._take_bound("cut", self._bounding.by_cuts(enough))
        if self.bound < enough and not self.f.effort.limit_reached:
            self._take_bound("branched", self._bounding.by_branches(self._best.values, enough))

    @cached_property
    def _bounding(self) -> Bounding:
        assert self._basis is not None
        return Bounding(self.f, self._basis)

    def _take_bound(self, step: str, bound: float) -> None:
        assert self._best is not None
        self.bound = min(max(self.bound, bound), self._best.objective)
        self.f.effort.gap = self._gap
        self._log(step, self._best.objective)

    def _keep(self, committed: Solved) -> None:
        self._latest = dispatched(self.f, self.simplex, committed)
        if self._best is None or self._latest[1].objective < self._best.objective:
            self._best = self._latest[1]
        self.f.effort.gap = self._gap
        self._log("dispatched", self._latest[1].objective)
        self.f.effort.report("found a commitment")

    def _log(self, step: str, objective: float) -> None:
        effort = self.f.effort
        effort.log(f"-- {step}: {(objective - self.bound) / effort.scale:.3%} above the bound\n")
