"""The worst breach of each check in each interval."""

from collections import defaultdict

import numpy as np

from solvers.arrays import Floats
from solvers.market.solution import Dispatch

TOLERANCE = 0.01  # MW or MWh.


class Findings:
    """A relaxation that the engine reported is no breach. One that it did not report is."""

    def __init__(self, intervals: int, dispatch: Dispatch, checks: tuple[str, ...]) -> None:
        self.intervals = intervals
        self.worst = {check: np.zeros(intervals) for check in checks}
        self.culprit = {check: np.full(intervals, "", object) for check in checks}
        self._reported: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(intervals))
        for entry in dispatch.relaxations:
            self._reported[entry.constraint, entry.element][entry.interval] += entry.value

    def reported(self, constraint: str, element: str) -> Floats | float:
        return self._reported.get((constraint, element), 0.0)

    def note(self, check: str, element: str, breach: Floats) -> None:
        worse = ~(breach <= self.worst[check])  # So that NaN is worse than anything.
        if worse.any():
            self.worst[check][worse] = np.nan_to_num(np.broadcast_to(breach, self.intervals), nan=1e9)[worse]
            self.culprit[check][worse] = element

    def failed(self) -> set[str]:
        return {check for check, worst in self.worst.items() if (worst > TOLERANCE).any()}
