"""The AC network's laws, applied to given voltages with none of the power flow's code. Power is in MW and Mvar."""

from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solvers.arrays import Bools, Complexes, Floats
from solvers.network.ac import AcData
from solvers.network.grid import Grid


class Circuit:
    """A branch is an ideal transformer at its from end, then half its charging, its impedance and the other half."""

    def __init__(self, grid: Grid, ac: AcData) -> None:
        self.grid, buses, each = grid, len(grid.buses), np.arange(len(grid.branches))
        self.turns = (ac.tap_ratio * np.exp(1j * grid.phase_shift_radians))[:, None]
        self.impedance = (grid.resistance + 1j * grid.reactance / ac.tap_ratio)[:, None]
        self.half_charging, self.shunt_mvar = ac.charging_pu[:, None] / 2, ac.shunt_mvar[:, None]
        self.at_from, self.at_to = (
            sparse.csr_array((np.ones(each.size), (end, each)), (buses, each.size))
            for end in (grid.from_bus, grid.to_bus)
        )

    def ends(self, voltage: Complexes) -> tuple[Complexes, Complexes]:
        """The power into each branch at its from bus, and at its to bus."""
        near, far = voltage[self.grid.from_bus] / self.turns, voltage[self.grid.to_bus]
        current = (near - far) / self.impedance
        return (
            100 * (near * current.conj() - 1j * self.half_charging * np.abs(near) ** 2),
            100 * (-far * current.conj() - 1j * self.half_charging * np.abs(far) ** 2),
        )

    def injections(self, voltage: Complexes, sent: Complexes, received: Complexes) -> Complexes:
        """What each bus must inject to feed its branches and shunts."""
        return self.at_from @ sent + self.at_to @ received - 1j * self.shunt_mvar * np.abs(voltage) ** 2

    def delivered(self, voltage: Complexes, holds: Bools) -> Floats:
        """By bus and interval: the MW that reach its island's first bus, per further MW injected there.

        Those are the weights d for which, with some weights e on the buses that do not hold their voltage,
        Σ d dP + Σ e dQ = 0 however the angles and those buses' voltages move. All intervals are one system.
        """
        grid, (buses, intervals) = self.grid, voltage.shape
        near, far = voltage[grid.from_bus] / self.turns, voltage[grid.to_bus]
        node = np.arange(voltage.size).reshape(intervals, buses).T
        a, b = node[grid.from_bus], node[grid.to_bus]
        # An end's power is a part that goes with its own voltage squared, and a part across the branch.
        across = np.vstack([-near * (far / self.impedance).conj(), -far * (near / self.impedance).conj()])
        own, other = np.vstack([a, b]), np.vstack([b, a])
        squared = np.vstack(self.ends(voltage)) / 100 - across
        shunts = -2j * self.shunt_mvar / 100 * np.abs(voltage) ** 2
        size = voltage.size  # Angles and MW come first, then voltages and Mvar.
        parts = [
            (own, own, 1j * across),
            (own, other, -1j * across),
            (own, size + own, 2 * squared + across),
            (own, size + other, across),
            (node, size + node, shunts),
        ]
        power, moved, change = (np.concatenate([part[n].ravel() for part in parts]) for n in range(3))
        power, moved, change = np.r_[power, size + power], np.r_[moved, moved], np.r_[change.real, change.imag]

        is_first = np.isin(np.arange(buses), grid.in_island.argmax(axis=1))[:, None] | (voltage == 0)
        is_known = np.r_[is_first.T.ravel(), (holds | (voltage == 0)).T.ravel()]
        kept, known = ~is_known[moved], np.flatnonzero(is_known)
        places = np.r_[moved[kept], known], np.r_[power[kept], known]
        matrix = sparse.csc_array((np.r_[change[kept], np.ones(known.size)], places), (2 * size, 2 * size))
        weights = splu(matrix).solve(np.r_[is_first.T.ravel(), np.zeros(size)])
        return weights[node]


circuit = lru_cache(maxsize=4)(Circuit)
