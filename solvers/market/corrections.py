"""The network linearised at a power flow: its losses, and its flows and limits (Deliverability 6.4.4, 6.4.9, 6.4.11.4).

Shift factors are linear and lossless, so the AC flow plus shift factors times the change in injections is the DC flow
of the injections plus an offset. A limit of S MVA becomes one of √(S² - Q²) MW.
"""

from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Floats, Ints


@dataclass(frozen=True)
class LossPoint:
    """The power flow around which losses are linearised."""

    injections_mw: Floats
    marginal: Floats
    branch_losses_mw: Floats
    adjustment_mw: Floats | float = 0.0  # Added to each bus's losses, while the AC rounds are damped or hastened.


@dataclass(frozen=True)
class Correction:
    """By monitored element and interval. A branch is measured at its end with more MVA, and a flowgate has no Mvar."""

    offset_mw: Floats
    reactive_mvar: Floats

    def at(self, intervals: Ints | slice) -> "Correction":
        return Correction(self.offset_mw[:, intervals], self.reactive_mvar[:, intervals])


@dataclass(frozen=True)
class Corrections:
    """`after` has the contingencies with AC flows of their own.

    Any other keeps the intact network's reactive flows, and moves the AC flow of each branch that it loses: the DC flow
    plus `branch_offset_mw`, which is by branch and interval.
    """

    intact: Correction
    branch_offset_mw: Floats
    after: dict[int, Correction] = field(default_factory=dict)

    def at(self, intervals: Ints | slice) -> "Corrections":
        after = {contingency: own.at(intervals) for contingency, own in self.after.items()}
        return Corrections(self.intact.at(intervals), self.branch_offset_mw[:, intervals], after)


def active_limit(limit_mva: Floats, reactive_mvar: Floats) -> Floats:
    """Zero where the reactive flow alone fills the limit."""
    return np.sqrt(np.maximum(limit_mva**2 - reactive_mvar**2, 0.0))
