"""How long a unit takes to ramp, when its rate changes with its output. The end segments go on without limit."""

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats

Ramp = tuple[tuple[float, float], ...]  # MW up to which each MW/min holds.


def segments(ramp: Ramp) -> tuple[Floats, Floats]:
    """The segments' edges in MW, and their rates."""
    return np.array([-np.inf, *(mw for mw, _ in ramp[:-1]), np.inf]), np.array([rate for _, rate in ramp])


def minutes_to(ramp: Ramp, mw: ArrayLike) -> Floats:
    """From 0 MW; negative for an output below that."""
    if len(ramp) == 1:
        return np.divide(mw, ramp[0][1])
    edges, rates = segments(ramp)
    crossed = np.clip(np.asarray(mw)[..., np.newaxis], edges[:-1], edges[1:]) - np.clip(0.0, edges[:-1], edges[1:])
    return crossed @ (1 / rates)


def reach(ramp: Ramp, mw: ArrayLike, minutes: ArrayLike) -> Floats:
    """The output after ramping up from `mw` for `minutes`, or down if they are negative."""
    if len(ramp) == 1:
        return np.add(mw, np.multiply(minutes, ramp[0][1]))
    edges, rates = segments(ramp)
    times = np.r_[-np.inf, minutes_to(ramp, edges[1:-1]), np.inf]
    end = (minutes_to(ramp, mw) + np.asarray(minutes))[..., np.newaxis]
    return (np.clip(end, times[:-1], times[1:]) - np.clip(0.0, times[:-1], times[1:])) @ rates
