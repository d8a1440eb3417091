"""The worst breach of each check in each interval."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from solvers.arrays import Floats
from solvers.market.case import Penalty
from solvers.market.solution import Dispatch, Entry

TOLERANCE = 0.01  # MW, MWh, $ or $/MWh.
_PRICED = 1e-4  # $/MWh


class Findings:
    """A relaxation that the engine reported is no breach. One that it did not report is."""

    def __init__(
        self, intervals: int, dispatch: Dispatch, checks: tuple[str, ...], shadow_prices: Iterable[Entry] = ()
    ) -> None:
        self.intervals = intervals
        self.worst = {check: np.zeros(intervals) for check in checks}
        self.culprit = {check: np.full(intervals, "", object) for check in checks}
        self._reported: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(intervals))
        for entry in dispatch.relaxations:
            self._reported[entry.constraint, entry.element][entry.interval] += entry.value
        self.priced: dict[tuple[str, str], Floats] = {}
        for entry in shadow_prices:
            self.priced.setdefault((entry.constraint, entry.element), np.zeros(intervals))[entry.interval] += (
                entry.value
            )
        self.unmeasured = set(self.priced)  # The priced constraints that no check has met yet.
        # What a check knows of its own constraint: its part of each resource's price, and its penalty by relaxation.
        self.at_units: dict[str, Floats | float] = defaultdict(float)
        self.penalties: dict[str, Penalty] = {}

    def shadow_prices(self, constraint: str, elements: Iterable[str]) -> Floats:
        """By element and interval."""
        zero = np.zeros(self.intervals)
        return np.array([self.priced.get((constraint, name), zero) for name in elements]).reshape(-1, self.intervals)

    def room(
        self, constraint: str, element: str, above: Floats | float = np.inf, below: Floats | float = np.inf
    ) -> None:
        """A constraint is this far from its upper and lower limits. It may have a price only at the one that it is at."""
        if (price := self.priced.get((constraint, element))) is not None:
            self.unmeasured.discard((constraint, element))
            away = np.where(price < -_PRICED, above, np.where(price > _PRICED, below, 0.0))
            self.note("shadow_prices", f"{constraint} {element}", np.minimum(away, 1e9))

    def reported(self, constraint: str, element: str) -> Floats | float:
        return self._reported.get((constraint, element), 0.0)

    def reported_for(self, constraint: str, rows: Mapping[str, int]) -> Floats:
        """By interval, for the elements that have `rows`."""
        found = np.zeros((len(rows), self.intervals))
        for (name, element), mw in self._reported.items():
            if name == constraint and element in rows:
                found[rows[element]] = mw
        return found

    def imbalance(self, element: str) -> Floats | float:
        return self.reported("balance_short", element) - self.reported("balance_over", element)

    def note(self, check: str, element: str, breach: Floats) -> None:
        worse = ~(breach <= self.worst[check])  # So that NaN is worse than anything.
        if worse.any():
            self.worst[check][worse] = np.nan_to_num(np.broadcast_to(breach, self.intervals), nan=1e9)[worse]
            self.culprit[check][worse] = element

    def failed(self) -> set[str]:
        return {check for check, worst in self.worst.items() if (worst > TOLERANCE).any()}
