"""Operators' overrides (2018EIM-BRQ0050). One is given for an FMM interval, and holds in STUC and RTD too."""

from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.network.system import System


@dataclass(frozen=True)
class Overrides:
    """Each has a row per element and a column per quarter hour from `first_quarter`, on past midnight. NaN is no override."""

    schedule_mw: Floats | None = None  # By unit.
    forecast_mw: Floats | None = None  # By unit.
    transfer_schedule_mw: Floats | None = None
    transfer_lower_mw: Floats | None = None
    transfer_upper_mw: Floats | None = None
    intertie_mw: dict[str, Floats | None] = field(default_factory=dict)  # For "import" and "export".
    flow_mw: Floats | None = None  # By monitored element.
    first_quarter: int = 0  # Counted from the day's start, so -1 is the last of the day before.

    def replacing(self, submitted: Floats, given: Floats | None, steps: Ints) -> Floats:
        """`overridden`, where `given` is one of the arrays above and `steps` count from the day's start."""
        return overridden(submitted, given, steps - 3 * self.first_quarter)

    def intertie_limits(self, system: System, steps: Ints) -> dict[str, Floats]:
        return {
            word: self.replacing(np.c_[[getattr(tie, f"{word}_limit_mw") for tie in system.interties]], given, steps)
            for word, given in self.intertie_mw.items()
            if given is not None
        }

    def flow_limit_changes(self, system: System, steps: Ints) -> Floats | None:
        if self.flow_mw is None:
            return None
        normal = system.monitored.normal_mw[:, np.newaxis]
        return self.replacing(normal, self.flow_mw, steps) - normal

    def within_transfer_limits(self, mw: Floats, steps: Ints) -> Floats:
        """Schedules by transfer, cut to the limits that are overridden. An unknown schedule stays unknown."""
        mw = np.maximum(mw, self.replacing(np.full((len(mw), 1), -np.inf), self.transfer_lower_mw, steps))
        return np.minimum(mw, self.replacing(np.full((len(mw), 1), np.inf), self.transfer_upper_mw, steps))


def overridden(submitted: Floats, given: Floats | None, steps: Ints) -> Floats:
    """`submitted`, which has one column or one for each of `steps`, except where `given` has a value."""
    found = np.array(np.broadcast_to(submitted, (len(submitted), steps.size)), float)
    if given is not None:
        inside = (steps >= 0) & (steps // 3 < given.shape[1])
        values = given[:, steps[inside] // 3]
        found[:, inside] = np.where(np.isnan(values), found[:, inside], values)
    return found
