"""A market's network and dispatch as a power flow's network and schedule. The system must have its AC data."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.network.grid import BASE_MVA
from solvers.network.system import System, sum_by
from solvers.powerflow.flow import Schedule
from solvers.powerflow.network import AcNetwork


@lru_cache(4)
def network_of(system: System) -> AcNetwork:
    """Its areas are the system's `pieces`. Each island's anchor is its bus with the greatest admittance."""
    grid, ac = system.grid, system.ac
    assert ac
    piece_of = np.zeros((len(system.baas), len(grid.in_island)), int)
    for number, piece in enumerate(system.pieces):
        piece_of[piece.baa, piece.island] = number
    impedance = grid.resistance + 1j * grid.reactance / ac.tap_ratio
    strength = np.bincount(np.r_[grid.from_bus, grid.to_bus], np.tile(1 / np.abs(impedance), 2), len(grid.buses))
    # An island with no other source has its voltage held at the anchor, so that should be where its power comes in.
    supplied = ac.setpoint_pu > 0
    supplied[[bus for line in system.dc_lines for bus in (line.from_bus, line.to_bus)]] = True
    rank = np.argsort(np.lexsort((strength, supplied)))
    return AcNetwork(
        from_bus=grid.from_bus,
        to_bus=grid.to_bus,
        impedance=impedance,
        charging=ac.charging_pu,
        tap=ac.tap_ratio * np.exp(1j * grid.phase_shift_radians),
        shunt=np.asarray(1j * ac.shunt_mvar / BASE_MVA, complex),
        area=piece_of[system.bus_baa, grid.island],
        anchors=np.where(grid.in_island, rank, -1).argmax(axis=1),
    )


def reactive_ranges(system: System, names: Sequence[str], locations: Ints, online: Bools) -> tuple[Floats, Floats]:
    """The least and most Mvar by bus and interval. The resources have `names` and `locations`, and a row of `online` each."""
    ac = system.ac
    assert ac
    rows = np.array([row for row, name in enumerate(names) if name in ac.resource_mvar], int)
    ranges = np.array([ac.resource_mvar[names[row]] for row in rows]).reshape(-1, 2)
    lower, upper = (
        own[:, np.newaxis] + sum_by(locations[rows], own.size, ranges[:, [end]] * online[rows])
        for end, own in enumerate((ac.lower_mvar, ac.upper_mvar))
    )
    return lower, upper


def reactive_loads(system: System, load_mw: Floats) -> Floats:
    """Mvar by bus and interval: the typical, times its BAA's load over that BAA's typical load, if it has any.

    `load_mw` is by BAA and interval.
    """
    ac = system.ac
    assert ac
    typical_mw = np.bincount(system.bus_baa, ac.load_mw)[:, np.newaxis]
    level = np.divide(load_mw, typical_mw, out=np.ones(load_mw.shape), where=typical_mw > 0)
    return ac.load_mvar[:, np.newaxis] * level[system.bus_baa]


def schedule_of(
    system: System, injection_mw: Floats, load_mw: Floats, ranges: tuple[Floats, Floats], export_mw: Floats
) -> Schedule:
    """The slack is each BAA's distributed load (Deliverability 6.4.4). Every array has a column for each interval.

    `injection_mw` is by bus, `load_mw` by BAA, and `export_mw` by piece: what leaves it on AC branches.
    """
    ac = system.ac
    assert ac
    return Schedule(
        injection_mva=injection_mw - 1j * reactive_loads(system, load_mw),
        setpoint_pu=np.where(ac.setpoint_pu > 0, ac.setpoint_pu, 1.0)[:, np.newaxis],
        lower_mvar=ranges[0],
        upper_mvar=ranges[1],
        slack_shares=ac.load_mw[:, np.newaxis],
        export_mw=export_mw,
    )
