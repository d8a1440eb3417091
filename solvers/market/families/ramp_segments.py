"""Ramp rates that change with output.

Such a unit's ramp rows are written in *scaled* MW, in which equal steps take equal time:

    S(p) = the unit's slowest rate x the minutes that it takes to ramp from 0 MW to p

For example, at 2 MW/min up to 100 MW and 4 MW/min above, S(100) = 100 and S(140) = 120. With one rate, S(p) = p. Each
direction has its own scale. S is piecewise linear, so an output is split into segments that must fill in order:

    Σ fill[k] = output - lower limit x u
    width[k] x full[k] <= fill[k],   fill[k+1] <= width[k+1] x full[k],   full[k+1] <= full[k]

`full` is continuous, and is made binary only where filling out of order lets a unit ramp faster than it can.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market import ramp_curve
from solvers.market.case import Unit
from solvers.market.formulation import Choice, Formulation, column
from solvers.market.linear import Linear


class Rates:
    """The units' ramp rates in one direction."""

    def __init__(self, units: Sequence[Unit], direction: Direction) -> None:
        self.ramps = [unit.ramp_in(direction) for unit in units]
        self.several = column((len(ramp) > 1 for ramp in self.ramps), bool)
        self.slowest = column(ramp[0][1] if len(ramp) == 1 else min(rate for _, rate in ramp) for ramp in self.ramps)

    def scaled(self, mw: Floats, owner: Ints) -> Floats:
        """`owner` is the unit of each row of `mw`."""
        found = mw.copy()
        for row in np.flatnonzero(self.several[owner]):
            found[row] = self.slowest[owner[row]] * ramp_curve.minutes_to(self.ramps[owner[row]], mw[row])
        return found


@dataclass(frozen=True)
class _Filled:
    """An output as the MW in each segment, by unit, interval and segment."""

    fills: Linear
    widths: Floats
    above_floor: Linear

    def in_order(self, solution: Floats) -> Floats:
        """What the segments would hold if each were full before the next began."""
        starts = self.widths.cumsum(axis=-1) - self.widths
        return np.clip(self.above_floor.value(solution)[..., np.newaxis] - starts, 0.0, self.widths)


class Scaler:
    """Turns outputs into scaled MW. Segments must fill in order, which takes binaries only where it matters."""

    def __init__(self, f: Formulation, rates: dict[Direction, Rates], limited: Bools) -> None:
        self.f, self.rates, self.filled = f, rates, list[_Filled]()
        self.others = ~(limited & (rates[Direction.UP].several | rates[Direction.DOWN].several))
        self.rows: Ints = np.flatnonzero(~self.others)
        # A segment ends wherever the rate changes in either direction.
        self.ends = [
            np.unique([np.inf, *(mw for each in rates.values() for mw, _ in each.ramps[row][:-1])]) for row in self.rows
        ]

    def of(self, name: str, mw: Linear, lowest: Floats, highest: Floats, side: int = 0) -> dict[Direction, Linear]:
        """`mw` is by unit, and lies between `lowest` and `highest` while the unit is online.

        The schedule is scaled first. A later `mw` lies above it if `side` is 1, and below it if that is -1.
        """
        f, rows = self.f, self.rows
        if not rows.size:
            return dict.fromkeys(Direction, mw)
        names = [f.names[row] for row in rows]
        widths = np.zeros((rows.size, f.case.intervals, max(ends.size for ends in self.ends)))
        for position, (row, ends) in enumerate(zip(rows, self.ends, strict=True)):
            edges = np.clip(np.r_[-np.inf, ends], lowest[row, :, None], highest[row, :, None])
            widths[position, :, : ends.size] = np.diff(edges)
        fills = f.program.variables(0.0, widths, name=f"{name}_fill", labels=names)
        full = f.program.variables(0.0, np.ones_like(widths[..., 1:]), name=f"{name}_filled", labels=names)
        above_floor = mw[rows] - f.online[rows] * lowest[rows]
        f.constrain(f"{name}_segments", names, fills.sum_last() - above_floor, 0.0, 0.0)
        f.constrain(f"{name}_segment_full", names, fills[:, :, :-1] - full * widths[..., :-1], 0.0)
        f.constrain(f"{name}_segment_next", names, fills[:, :, 1:] - full * widths[..., 1:], upper=0.0)
        f.constrain(f"{name}_segment_order", names, full[:, :, 1:] - full[:, :, :-1], upper=0.0)
        if side:  # It does so in every segment. Saying that makes the relaxation much tighter.
            schedule = self.filled[0]
            extra = (widths - schedule.widths) * (side < 0)
            f.constrain(f"{name}_segment_side", names, (fills - extra - schedule.fills) * side, lower=0.0)

        self.filled.append(_Filled(fills, widths, above_floor))
        each_edge = np.arange(f.case.intervals).repeat(full.shape[-1]).reshape(full.shape[1:])
        distance = above_floor[:, each_edge] - widths.cumsum(axis=-1)[..., :-1]
        f.choices.append(Choice(full, distance, lambda solution: self._too_fast(solution)[..., np.newaxis]))
        found = {}
        for direction, rates in self.rates.items():
            own = f.online[rows] * rates.scaled(lowest[rows], rows) + (fills * self._scales(rates)).sum_last()
            found[direction] = mw * self.others + own.grouped(rows, len(f.names))
        return found

    def _scales(self, rates: Rates) -> Floats:
        """Scaled MW per MW, by unit and segment."""
        scales = np.zeros((self.rows.size, 1, max(ends.size for ends in self.ends)))
        for position, (row, ends) in enumerate(zip(self.rows, self.ends, strict=True)):
            edges, own = ramp_curve.segments(rates.ramps[row])
            scales[position, 0, : ends.size] = own.min() / own[np.searchsorted(edges[1:], ends)]
        return scales

    def _too_fast(self, solution: Floats) -> Bools:
        """Filling out of order matters only beside a step that is then faster than the unit can go."""
        corrected = solution.copy()
        for filled in self.filled:
            if (used := filled.widths > 0).any():
                corrected[filled.fills.columns[used, 0]] = filled.in_order(solution)[used]
        broken = np.zeros((self.rows.size, self.f.case.intervals), bool)
        for name in ("ramp_up", "ramp_down", "ramp_shut_down"):
            broken |= self.f.program.violations(self.f.blocks[name], corrected)[self.rows] > 1e-6
        broken[:, :-1] |= broken[:, 1:]
        return broken
