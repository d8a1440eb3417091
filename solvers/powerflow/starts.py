"""A start for Newton's method where a flat one is too far off, as it is beside a large phase shift."""

from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from solvers.arrays import Floats, Ints
from solvers.network.grid import BASE_MVA
from solvers.powerflow.network import AcNetwork


def linear_angles(network: AcNetwork, injection_mw: Floats, anchored: Floats) -> Floats:
    """A DC flow's angles by bus and interval, with the anchors' at `anchored`. An island's surplus goes to its loads."""
    injection = np.broadcast_to(injection_mw / BASE_MVA, (network.buses, anchored.shape[1]))
    load = np.maximum(-injection, 1e-12)
    surplus = (network.in_island @ injection) / (network.in_island @ load)
    angles = np.zeros(injection.shape)
    angles[network.anchors] = anchored
    incidence, susceptance, free, factors = _linear_model(network)
    if factors:
        driven = susceptance @ (incidence @ angles - np.angle(network.tap)[:, np.newaxis])
        angles[free] = factors.solve((injection - surplus[network.island] * load - incidence.T @ driven)[free])
    return angles


@lru_cache(4)
def _linear_model(network: AcNetwork) -> tuple[sparse.csr_array, sparse.dia_array, Ints, SuperLU | None]:
    """A branch counts by the size of its impedance, which is never zero. There are no factors if reactances cancel."""
    each = sparse.eye_array(network.buses, format="csr")
    incidence = each[network.from_bus] - each[network.to_bus]
    susceptance = sparse.diags_array(
        np.where(network.impedance.imag < 0, -1, 1) / np.abs(network.impedance) / np.abs(network.tap)
    )
    free = np.delete(np.arange(network.buses), network.anchors)
    try:
        factors = splu(sparse.csc_array(incidence[:, free].T @ susceptance @ incidence[:, free])) if free.size else None
    except RuntimeError:
        factors = None
    return incidence, susceptance, free, factors
