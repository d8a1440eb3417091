"""How far the next linearisation's losses move towards those of the latest flow, so that the rounds come to rest."""

import numpy as np

from solvers.arrays import Bools, Floats

_CLOSER = 0.5  # An error that falls to this share of the last one is being removed fast enough.
_SHORTEST_STEP, _LONGEST_STEP = 1 / 8, 8.0


class LossFactors:
    """A linear program's dispatch jumps from one vertex to another.

    Two units that losses make about equally dear can so take turns for ever, each made the dearer by running. So an
    interval takes the factors of its latest dispatch only while that brings them closer. Once it does not, or at the
    last of the `most_changes`, they are put halfway, which is about where the two units are
    equal, and are held. With the factors held only limits move, and the dispatch moves continuously with them.
    """

    def __init__(self, intervals: int, tolerance: float, most_changes: int) -> None:
        self._tolerance, self._most_changes, self._changes = tolerance, most_changes, 0
        self._last_error, self._held = np.full(intervals, np.inf), np.zeros(intervals, bool)
        self._free = np.zeros(intervals, bool)

    def hold_all_but(self, intervals: Bools) -> None:
        """Those take the factors of each dispatch, since move limits keep it from jumping."""
        self._held, self._free = np.ones_like(intervals), intervals

    def following(self, used: Floats, found: Floats, anew: Bools) -> Floats:
        """`found` are those of the dispatch that `used` gave. The intervals `anew` take them whatever came before."""
        error = np.abs(found - used).max(axis=0)
        self._changes += 1
        moves = (error > self._tolerance) & ~self._held & (self._changes <= self._most_changes)
        swings = moves & ((error > _CLOSER * self._last_error) | (self._changes == self._most_changes))
        self._held = (self._held | swings) & ~anew
        self._last_error = np.where(anew, np.inf, np.where(moves, error, self._last_error))
        follows = anew | (moves & ~swings) | (self._free & (error > self._tolerance))
        return np.where(follows, found, np.where(swings, (used + found) / 2, used))


class LossSteps:
    """The share that each BAA takes of the change in the losses that it must supply.

    The whole change is right where losses are small. A marginal unit that loses half of its output overshoots by as much
    as it corrects, so the step is halved when the change turns round without shrinking. A market that meets its last MW by
    moving output to where it loses less makes the same change in every round, so then the step is doubled.
    """

    def __init__(self) -> None:
        self._last: Floats | float = 0.0
        self._steps: Floats | float = 1.0

    def following(self, change_mw: Floats, matters: Bools, restarts: Bools) -> Floats:
        """By piece of a BAA and interval. The intervals in which it `restarts` have new loss factors."""
        lingers = matters & (np.abs(change_mw) > _CLOSER * np.abs(self._last))
        turn = np.sign(change_mw * self._last) * lingers
        steps = np.select(
            [turn > 0, turn < 0], [2 * self._steps, np.minimum(self._steps, 2) / 2], np.minimum(self._steps, 1)
        )
        self._steps = steps = np.where(restarts, 1.0, np.clip(steps, _SHORTEST_STEP, _LONGEST_STEP))
        self._last = change_mw * ~restarts
        return steps
