"""Deciding a day's positions a part at a time. What is decided is held, and the rest of the day stays possible."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import backend
from solvers.market.backend import InfeasibleError, Solved
from solvers.market.linear import Linear
from solvers.market.program import TOLERANCE, Matrices
from solvers.market.simplex import Simplex
from solvers.value.counting import with_counts
from solvers.value.positions import Position, Positions

Scope = Mapping[Position, Bools]  # The intervals of each position that a decision is about.
_FEW_NODES = 30
_LEAST_WEAR = 1e-5  # Of two schedules that earn the same, the one with less output and no needless start is taken.


@dataclass(frozen=True)
class Effort:
    gap_usd: float = 0.0
    time_limit_seconds: float = 60.0  # For each decision.


class Search:
    """Each day starts from no basis, so that a tie is broken alike whichever days were valued before it."""

    def __init__(self, positions: Positions, effort: Effort) -> None:
        self._positions, self._effort, self._simplex = positions, effort, Simplex(positions.program)
        self._problem = positions.problem
        self._hours = min(position.f.case.hours for position in positions.each)
        self._standing = positions.penalties + sum(
            self.usd(position, (position.f.generation + position.midnight_start) * _LEAST_WEAR)
            for position in positions.each
        )
        self.values = np.zeros(0)
        self.shortfall_usd = 0.0  # The most that the time limit may have cost.

    def usd(self, position: Position, usd_per_h: Linear) -> Floats:
        """As costs of the columns. They are rates over the shortest interval, like the penalties."""
        return self._positions.coefficients(usd_per_h) * (position.f.case.hours / self._hours)

    def decide(self, cost: Floats, scope: Scope, commits: bool = True, gap: float = 0.0) -> None:
        """The least cost, with whole commitments if it `commits`, and nothing in scope that the resource cannot do.

        A decision that rests on a guess may stop within a `gap`, as a share of the cost.
        """
        problem = replace(self._problem, cost=cost + self._standing)
        whole = problem.integer & commits
        solved, shortfall, is_first = self._simplex.solve(problem), 0.0, True
        allowed = max(self._effort.gap_usd / self._hours, gap * abs(solved.objective))
        while True:
            broken = self._broken(solved.values, scope) & ~whole
            if not broken.any() and np.abs(solved.values - np.rint(solved.values))[whole].max(initial=0) < TOLERANCE:
                break
            if broken.any():
                whole = whole | broken | self._likely_broken(cost, scope, everywhere=not is_first)
                is_first = False
            solved, shortfall = self._in_whole_numbers(replace(problem, integer=whole), allowed)
        self.values, self.shortfall_usd = solved.values, self.shortfall_usd + shortfall

    def hold(self, position: Position, intervals: Bools, only_commitment: bool = False) -> None:
        f = position.f
        decided = [f.on] if only_commitment else [f.on, f.generation, *position.awards.values()]
        columns = np.concatenate([each.columns[:, intervals][each.weights[:, intervals] != 0] for each in decided])
        lower, upper = self._problem.lower.copy(), self._problem.upper.copy()
        values = np.where(self._problem.integer[columns], np.rint(self.values[columns]), self.values[columns])
        lower[columns] = upper[columns] = np.clip(values, lower[columns], upper[columns])
        self._problem = replace(self._problem, lower=lower, upper=upper)

    def hold_as(self, first: Position, values: Floats) -> None:
        """Hold the first position all day, at `values` from another program that begins with the same one."""
        self.values = self._positions.program.padded(values[: first.columns.stop])
        self.hold(first, np.ones(first.f.case.intervals, bool))

    def _in_whole_numbers(self, problem: Matrices, allowed_gap: float) -> tuple[Solved, float]:
        """The solution, and the dollars by which it may miss the optimum if time ran out."""
        if np.count_nonzero(problem.integer & (problem.lower < problem.upper)) == 1:
            return self._better_side(problem), 0.0
        found = self._branched(problem, allowed_gap)
        shortfall = (found.objective - found.bound) * self._hours if found.timed_out else 0.0
        whole = backend.fixing(problem, problem.integer, found.values[: problem.cost.size])
        return self._simplex.solve(whole), shortfall

    def _branched(self, problem: Matrices, allowed_gap: float) -> Solved:
        """Most days need a few nodes. One that needs more is searched again, on counts of its battery's binaries."""
        limits = allowed_gap, self._effort.time_limit_seconds
        choices = (choice for position in self._positions.each for choice in position.f.choices if choice.spreads)
        every = (choice.binaries.columns[choice.binaries.varies].ravel() for choice in choices)
        sequences = [own for columns in every if (own := columns[problem.integer[columns]]).size]
        if not sequences:
            return backend.solve(problem, *limits)
        with suppress(InfeasibleError):  # So few nodes may find no solution at all.
            if not (found := backend.solve(problem, *limits, nodes=_FEW_NODES)).timed_out:
                return found
        return backend.solve(with_counts(problem, sequences), *limits)

    def _better_side(self, problem: Matrices) -> Solved:
        sides = []
        for side in (problem.lower, problem.upper):
            with suppress(InfeasibleError):
                sides.append(self._simplex.solve(backend.fixing(problem, problem.integer, side)))
        if not sides:
            raise InfeasibleError("infeasible")
        return min(sides, key=lambda solved: solved.objective)

    def _broken(self, values: Floats, scope: Scope) -> Bools:
        """The binaries that these values need whole: they charge and discharge at once, or ramp too fast."""
        found = np.zeros(values.size, bool)
        for position, intervals in scope.items():
            for choice in position.f.choices:
                _mark(found, choice.binaries, intervals, choice.broken(values))
        return found

    def _likely_broken(self, cost: Floats, scope: Scope, everywhere: bool) -> Bools:
        """Wasting energy pays wherever its price is negative, and only seldom elsewhere."""
        found = np.zeros(cost.size, bool)
        for position, intervals in scope.items():
            is_negative = position.f.energy.value(cost) > position.f.energy.constant
            for choice in position.f.choices:
                _mark(found, choice.binaries, intervals, np.array(True) if everywhere else is_negative & choice.spreads)
        return found


def _mark(found: Bools, binaries: Linear, intervals: Bools, where: Bools) -> None:
    """A ramp segment's binaries have a third axis, which `where` may lack."""
    if where.any() and (varies := binaries.varies).any():
        chosen = (where.T & varies.T).T
        found[binaries.columns[:, intervals][chosen[:, intervals], 0]] = True
