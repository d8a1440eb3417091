"""What each run leaves for the next."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market.case import OFF, State
from solvers.market.solution import Dispatch


@dataclass
class Carried:
    """NaN in `output_mw` marks a unit with no known state. Plans start at the current interval.

    Its arrays are replaced and never changed, so copies may share them.
    """

    # By unit.
    mode: Ints
    output_mw: Floats
    # In an expected state, the outputs that it may really be between. NaN where `output_mw` is certain.
    lowest_mw: Floats
    highest_mw: Floats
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
    # The states that the next FMM runs, in turn, and the next hour's HASP expect to start from.
    expected: list["Carried"] = field(default_factory=list)
    for_hasp: "Carried | None" = None

    def alone(self) -> "Carried":
        """A copy of the state itself, with none of those that are expected."""
        return replace(self, advisory={}, expected=[], for_hasp=None)

    def for_a_run(self) -> dict[str, np.ndarray]:
        """The arrays that HASP, STUC and the FMM read, by name."""
        return {name: x for name, x in vars(self).items() if isinstance(x, np.ndarray) and name != "advisory_mw"}

    def state(self, row: int) -> State | None:
        if math.isnan(self.output_mw[row]):
            return None
        return State(int(self.mode[row]), self.output_mw[row], self.minutes_on_or_off[row], self.minutes_in_mode[row])

    def dispatched(self, dispatch: Dispatch, pumping_weights: Floats) -> None:
        """Move on by RTD's binding interval."""
        self.moved_on(dispatch.mode[:, 0], dispatch.energy_mw[:, 0], pumping_weights, 5)
        self.charge_mwh, self.transfers_mw = dispatch.state_of_charge_mwh[:, 0], dispatch.transfers_mw["base"][:, 0]

    def moved_on(self, mode: Ints, mw: Floats, pumping_weights: Floats, minutes: int) -> None:
        """The units, after so many minutes in these modes and at these outputs."""
        known = ~np.isnan(self.output_mw)
        switched = known & ((mode < 0) != (self.mode < 0))
        self.minutes_on_or_off = np.where(switched, 0.0, self.minutes_on_or_off) + minutes
        self.minutes_in_mode = np.where(known & (mode != self.mode), 0.0, self.minutes_in_mode) + minutes
        self.mode, self.output_mw = mode, mw
        self.used_mwh = self.used_mwh + mw * np.where(mw < 0, pumping_weights, 1.0) / (60 / minutes)

    def begin_the_day(self) -> None:
        for state in (self, *self.expected, *filter(None, [self.for_hasp])):
            state.used_mwh = np.zeros_like(state.used_mwh)


def replanned(plan: Ints, first: Ints) -> Ints:
    """A plan with new `first` intervals. A unit that they take off stays off, since nobody has ordered it back."""
    count = first.shape[1]
    taken_off = (first[:, -1:] == OFF) & (plan[:, [count - 1]] != OFF)
    return np.hstack([first, np.where(taken_off, OFF, plan[:, count:])])


def advanced(plan: np.ndarray) -> np.ndarray:
    """A plan one interval later. Its last interval repeats."""
    return np.hstack([plan[:, 1:], plan[:, -1:]])
