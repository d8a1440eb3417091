"""Ramp, shared between energy and awards (Deliverability 6.4.13; DAME-BRQ-04300, 05100).

A unit whose rate changes with its output is measured in `travel`: MW rescaled segment by segment to
its slowest rate, so that equal travel takes equal time. Awards count at that slowest rate.
"""

import numpy as np

from flexramp.terms import Direction
from solvers.arrays import Floats
from solvers.market.case import ANCILLARY_SERVICES, OFF, PHYSICAL, Penalty, Unit
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear

_SERVICE_MINUTES = 10


def _too_fast(f: Formulation) -> Penalty:
    """A MW gained once lasts through the horizon, so it must cost more than a shortage in every interval."""
    return Penalty(PHYSICAL.scheduling * f.case.intervals, PHYSICAL.pricing)


def ramping(f: Formulation) -> None:
    units, minutes, shares = f.case.units, f.case.rules.minutes, f.case.rules.ramp_shares
    rate = column(min(speed for _, speed in unit.ramp) for unit in units)
    lowest, highest = f.over_modes(np.minimum, f.lower), f.over_modes(np.maximum, f.upper)
    first = np.arange(f.case.intervals) == 0
    known = column((unit.initial is not None for unit in units), bool)
    was_online = column(unit.initial is not None and unit.initial.mode != OFF for unit in units)
    before = column(_travel(unit, np.array(unit.initial.output_mw if unit.initial else 0.0)) for unit in units)

    # A unit that can cross its whole range in half an interval needs no rows.
    reach = np.maximum(highest.max(axis=1, keepdims=True), before) - np.minimum(
        lowest.min(axis=1, keepdims=True), before
    )
    committable = column((unit.committable for unit in units), bool)
    reach = np.where(
        committable & (was_online == 0), np.ptp(np.hstack([lowest, highest]), axis=1, keepdims=True), reach
    )
    span = reach * (1 + max(shares.values(), default=0.0))
    slow = rate * minutes * np.where(committable, 0.5, 1.0) < span

    travel = _travelled(f, lowest, highest, slow)
    lower, upper = (_by_mode(f, limits) for limits in (f.lower, f.upper))
    # With no state before the horizon, the first interval stands in for it.
    unknown = first & ~known
    change = (travel - travel.shifted(1) - before * first) * ~unknown
    online_before = f.online.shifted(1) + was_online * first + f.online * unknown
    capability = (f.online + online_before) * (rate * minutes / 2)
    for direction in Direction:
        # A start-up, shut-down or transition crosses the gap between its two ranges for nothing.
        low, high = (f.move_to, f.move_from) if direction is Direction.UP else (f.move_from, f.move_to)
        gap = np.maximum(_of_modes(lower, low) - _of_modes(upper, high), 0.0)
        allowance = capability + (f.moves * gap).grouped(f.move_unit, len(units))
        used = change * direction.sign + f.online_total(direction, shares)
        f.constrain(f"ramp_{direction.value}", f.names, used - allowance, upper=0.0, where=slow, penalty=_too_fast(f))
        services = f.online_total(direction, dict.fromkeys(ANCILLARY_SERVICES, 1.0))
        f.constrain(f"service_ramp_{direction.value}", f.names, services, upper=rate * _SERVICE_MINUTES)

    # Before a shut-down, downward awards share the half interval's ramp to the lower limit.
    stopping = f.moves.grouped(np.where(f.move_to == OFF, f.move_unit, -1), len(units)).shifted(-1)
    awards = f.online_total(Direction.DOWN, shares)
    above_lower = travel - f.by_unit(f.on * lower)
    room = (f.online - stopping) * span + stopping * (rate * minutes / 2)
    where = slow & committable & awards.varies & (stopping.varies | (stopping.constant > 0))
    f.constrain("ramp_shut_down", f.names, above_lower + awards - room, upper=0.0, where=where, penalty=_too_fast(f))


def _of_modes(by_mode: Floats, modes: np.ndarray) -> Floats:
    return np.where((modes == OFF)[:, np.newaxis], 0.0, by_mode[modes])


def _by_mode(f: Formulation, mw: Floats) -> Floats:
    return np.array([_travel(f.case.units[unit], row) for unit, row in zip(f.mode_unit, mw, strict=True)])


def _edges(unit: Unit) -> tuple[Floats, Floats]:
    """The ends of the ramp segments, and the travel per MW in each."""
    speeds = np.array([speed for _, speed in unit.ramp])
    return np.array([-np.inf, *(mw for mw, _ in unit.ramp[:-1]), np.inf]), speeds.min() / speeds


def _travel(unit: Unit, mw: Floats) -> Floats:
    if len(unit.ramp) == 1:
        return mw
    edges, pace = _edges(unit)
    return (np.clip(mw[..., np.newaxis], edges[:-1], edges[1:]) - np.clip(0.0, edges[:-1], edges[1:])) @ pace


def _travelled(f: Formulation, lowest: Floats, highest: Floats, slow: np.ndarray) -> Linear:
    """Travel as an expression. Segments must fill in order, which takes binaries only where they do not."""
    rows = np.array([n for n, unit in enumerate(f.case.units) if len(unit.ramp) > 1 and slow[n, 0]], int)
    if not rows.size:
        return f.energy
    units, names = [f.case.units[n] for n in rows], [f.names[n] for n in rows]
    widths = np.zeros((rows.size, f.case.intervals, max(len(unit.ramp) for unit in units)))
    paces = np.zeros_like(widths)
    for position, (row, unit) in enumerate(zip(rows, units, strict=True)):
        edges, pace = _edges(unit)
        widths[position, :, : pace.size] = np.diff(np.clip(edges, lowest[row, :, None], highest[row, :, None]))
        paces[position, :, : pace.size] = pace
    fills = f.program.variables(0.0, widths)
    full = f.program.variables(0.0, np.ones_like(widths[..., 1:]))
    floor = f.online[rows] * lowest[rows]
    f.constrain("ramp_segments", names, floor + fills.sum_last() - f.energy[rows], 0.0, 0.0)
    f.constrain("ramp_segment_full", names, fills[:, :, :-1] - full * widths[..., :-1], 0.0)
    f.constrain("ramp_segment_next", names, fills[:, :, 1:] - full * widths[..., 1:], upper=0.0)
    f.constrain("ramp_segment_order", names, full[:, :, 1:] - full[:, :, :-1], upper=0.0)
    floor_travel = np.array([_travel(unit, lowest[row]) for row, unit in zip(rows, units, strict=True)])
    travel = f.online[rows] * floor_travel + (fills * paces).sum_last()

    def in_order(solution: Floats) -> bool:
        """Filling out of order matters only in a step that is then faster than the unit can go."""
        true = np.array([_travel(unit, mw) for unit, mw in zip(units, f.energy[rows].value(solution), strict=True)])
        flattered = np.abs(true - travel.value(solution)) > 1e-6
        if not flattered.any():
            return False
        corrected = solution.copy()
        above = f.energy[rows].value(solution) - floor.value(solution)
        ordered = np.clip(above[..., np.newaxis] - (widths.cumsum(axis=-1) - widths), 0.0, widths)
        corrected[fills.columns[widths > 0, 0]] = ordered[widths > 0]
        broken = np.zeros_like(flattered)
        for name in ("ramp_up", "ramp_down", "ramp_shut_down"):
            broken |= f.program.violations(f.blocks[name], corrected)[rows] > 1e-6
        broken[:, :-1] |= broken[:, 1:]
        return f.program.require_integer(full, np.broadcast_to(broken[..., np.newaxis], full.shape))

    f.refiners.append(in_order)
    others = np.ones((len(f.names), 1), bool)
    others[rows] = False
    return f.energy * others + travel.grouped(rows, len(f.names))
