"""Damping of the losses from one linearisation to the next, so that the AC rounds converge."""

import numpy as np

from solvers.arrays import Bools, Floats

_CLOSER = 0.5  # An error that falls to this share of the last one is being removed fast enough.
_SHORTEST_STEP, _LONGEST_STEP = 1 / 8, 8.0


class LossFactors:
    """Chooses each round's loss factors, for each interval.

    A linear program's dispatch jumps from one vertex to another. Two units that cost about the same after losses can so
    alternate for ever: whichever runs raises its own marginal losses, and loses the next round to the other.

    So an interval takes its latest dispatch's factors only while their error at least halves each round. Once it does not,
    or after `most_changes`, the factors are set to the mean of the last two and frozen. That is about where the two units
    cost the same. With the factors frozen only the limits change, and the dispatch follows them continuously.
    """

    def __init__(self, intervals: int, tolerance: float, most_changes: int) -> None:
        self._tolerance, self._most_changes, self._changes = tolerance, most_changes, 0
        self._last_error, self._held = np.full(intervals, np.inf), np.zeros(intervals, bool)
        self._free = np.zeros(intervals, bool)

    def hold_all_but(self, intervals: Bools) -> None:
        """Freeze the other intervals. These take each dispatch's factors, since move limits keep the dispatch from jumping."""
        self._held, self._free = np.ones_like(intervals), intervals

    def following(self, used: Floats, found: Floats, anew: Bools) -> Floats:
        """The next round's factors. `used` were in the last dispatch, and `found` are from its power flow.

        The intervals marked `anew` take `found` whatever came before.
        """
        error = np.abs(found - used).max(axis=0)
        self._changes += 1
        moves = (error > self._tolerance) & ~self._held & (self._changes <= self._most_changes)
        swings = moves & ((error > _CLOSER * self._last_error) | (self._changes == self._most_changes))
        self._held = (self._held | swings) & ~anew
        self._last_error = np.where(anew, np.inf, np.where(moves, error, self._last_error))
        follows = anew | (moves & ~swings) | (self._free & (error > self._tolerance))
        return np.where(follows, found, np.where(swings, (used + found) / 2, used))


class LossSteps:
    """Chooses the step size: next losses = last losses + step x (the power flow's losses - last losses), for each BAA.

    A step of 1 is right where losses are small. Two cases need another:

    - A marginal unit that loses half of its output overshoots by as much as it corrects. So the step is halved when the
      change reverses without shrinking.
    - A market that meets its last MW by moving output to where it loses less makes the same change in every round. So the
      step is doubled when the change repeats.
    """

    def __init__(self) -> None:
        self._last: Floats | float = 0.0
        self._steps: Floats | float = 1.0

    def following(self, change_mw: Floats, matters: Bools, restarts: Bools) -> Floats:
        """The next steps, by piece of a BAA and interval. They return to 1 where `restarts` marks new loss factors."""
        lingers = matters & (np.abs(change_mw) > _CLOSER * np.abs(self._last))
        turn = np.sign(change_mw * self._last) * lingers
        steps = np.select(
            [turn > 0, turn < 0], [2 * self._steps, np.minimum(self._steps, 2) / 2], np.minimum(self._steps, 1)
        )
        self._steps = steps = np.where(restarts, 1.0, np.clip(steps, _SHORTEST_STEP, _LONGEST_STEP))
        self._last = change_mw * ~restarts
        return steps
