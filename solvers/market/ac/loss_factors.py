"""Which marginal losses the next linearisation has.

A linear program's dispatch jumps from one vertex to another. Two units that losses make about equally dear can so take
turns for ever, each made the dearer by running. So an interval takes the factors of its latest dispatch only while that
brings them closer. Once it does not, they are put halfway, which is about where the two units are equal, and are held.
With the factors held only limits move, and the dispatch moves continuously with them.
"""

import numpy as np

from solvers.arrays import Bools, Floats

_CLOSER = 0.5  # Of the last difference.


class LossFactors:
    """After the first round's, they change in at most `most_changes` rounds. The last of several goes halfway."""

    def __init__(self, intervals: int, tolerance: float, most_changes: int) -> None:
        self._tolerance, self._most_changes, self._changes = tolerance, most_changes, -1
        self._last_error, self._held = np.full(intervals, np.inf), np.zeros(intervals, bool)

    def following(self, used: Floats, found: Floats, anew: Bools) -> Floats:
        """`found` are those of the dispatch that `used` gave. The intervals `anew` take them whatever came before."""
        error = np.abs(found - used).max(axis=0)
        self._changes += 1
        moves = (error > self._tolerance) & ~self._held & (self._changes <= self._most_changes)
        swings = moves & ((error > _CLOSER * self._last_error) | (self._changes == self._most_changes > 1))
        self._held = (self._held | swings) & ~anew
        self._last_error = np.where(anew, np.inf, np.where(moves, error, self._last_error))
        return np.where(anew | (moves & ~swings), found, np.where(swings, (used + found) / 2, used))
