"""What each run leaves for the next."""

import math
from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market.case import State
from solvers.market.solution import Dispatch


@dataclass
class Carried:
    """NaN in `output_mw` marks a unit with no known state. Plans start at the current interval."""

    # By unit.
    mode: Ints
    output_mw: Floats
    minutes_on_or_off: Floats
    minutes_in_mode: Floats
    charge_mwh: Floats
    used_mwh: Floats  # Of its daily energy limit.
    plan: Ints  # Its mode by quarter hour.
    advisory_mw: Floats  # By five minutes, from the last RTD before any contingency of the host.
    # By transfer.
    transfers_mw: Floats
    advisory_transfers_mw: Floats
    # By bus.
    injections_mw: Floats
    # The rest of that RTD's advisory results, kept only while the host is in contingency.
    advisory: dict[tuple[str, str], Floats] = field(default_factory=dict)

    def state(self, row: int) -> State | None:
        if math.isnan(self.output_mw[row]):
            return None
        return State(int(self.mode[row]), self.output_mw[row], self.minutes_on_or_off[row], self.minutes_in_mode[row])

    def dispatched(self, dispatch: Dispatch, pumping_weights: Floats) -> None:
        """Move on by RTD's binding interval."""
        mode, known = dispatch.mode[:, 0], ~np.isnan(self.output_mw)
        self.minutes_on_or_off = np.where(known & ((mode < 0) != (self.mode < 0)), 0.0, self.minutes_on_or_off) + 5
        self.minutes_in_mode = np.where(known & (mode != self.mode), 0.0, self.minutes_in_mode) + 5
        self.mode, self.output_mw = mode, dispatch.energy_mw[:, 0]
        self.charge_mwh, self.transfers_mw = dispatch.state_of_charge_mwh[:, 0], dispatch.transfers_mw["base"][:, 0]
        self.used_mwh = self.used_mwh + self.output_mw * np.where(self.output_mw < 0, pumping_weights, 1.0) / 12


def advanced(plan: np.ndarray) -> np.ndarray:
    """A plan one interval later. Its last interval repeats."""
    return np.hstack([plan[:, 1:], plan[:, -1:]])
