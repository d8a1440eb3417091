"""Ramp rates that change with output.

Such a unit's ramp rows are written in *scaled* MW: each segment is shrunk to the unit's slowest rate, so that equal
steps take equal time. With one rate, scaled MW are plain MW.
"""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market import ramp_curve
from solvers.market.case import Unit
from solvers.market.formulation import Choice, Formulation
from solvers.market.linear import Linear


def slowest(unit: Unit) -> float:
    return min(rate for _, rate in unit.ramp)


def scaled(unit: Unit, mw: Floats) -> Floats:
    return mw if len(unit.ramp) == 1 else slowest(unit) * ramp_curve.minutes_to(unit.ramp, mw)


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

    def __init__(self, f: Formulation, limited: Bools) -> None:
        self.f, self.filled = f, list[_Filled]()
        self.others = ~(limited & np.array([[len(unit.ramp) > 1] for unit in f.case.units]))
        self.rows: Ints = np.flatnonzero(~self.others)

    def of(self, name: str, mw: Linear, lowest: Floats, highest: Floats, side: int = 0) -> Linear:
        """`mw` is by unit, and lies between `lowest` and `highest` while the unit is online.

        The schedule is scaled first. A later `mw` lies above it if `side` is 1, and below it if that is -1.
        """
        f, rows = self.f, self.rows
        if not rows.size:
            return mw
        units, names = [f.case.units[row] for row in rows], [f.names[row] for row in rows]
        widths = np.zeros((rows.size, f.case.intervals, max(len(unit.ramp) for unit in units)))
        scales = np.zeros_like(widths)
        for position, (row, unit) in enumerate(zip(rows, units, strict=True)):
            edges, rates = ramp_curve.segments(unit.ramp)
            widths[position, :, : rates.size] = np.diff(np.clip(edges, lowest[row, :, None], highest[row, :, None]))
            scales[position, :, : rates.size] = rates.min() / rates
        fills = f.program.variables(0.0, widths)
        full = f.program.variables(0.0, np.ones_like(widths[..., 1:]))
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
        floor = np.array([scaled(unit, lowest[row]) for row, unit in zip(rows, units, strict=True)])
        own = f.online[rows] * floor + (fills * scales).sum_last()
        return mw * self.others + own.grouped(rows, len(f.names))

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
