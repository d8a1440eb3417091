"""Newton's method on the equations of `equations.py`, compiled with numba. Everything is per unit, and by node.

The Jacobian is factorised in place, in 2 x 2 blocks and in a fixed order. A block is a row of four numbers: the
derivatives of the node's active equation by the first and second unknown, then those of its reactive equation. After
factorisation the diagonal holds the inverses of the pivots.

Loops are written out, because numba takes several times as long to compile array expressions.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from solvers.arrays import Bools, Complexes, Floats, Ints
from solvers.powerflow.equations import Equations

_compiled = njit(cache=True, nogil=True, error_model="numpy")
_inner = njit(nogil=True, error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)

TOLERANCE = 1e-8  # The greatest mismatch of a solution.
_NEARLY_SOLVED = 1e-3  # The mismatch at which reactive limits are looked at.
_DIVERGED = 1e8
_MOST_STEPS = 15  # Between two changes of the buses that are at a limit.
_MOST_ROUNDS = 60  # Of such changes.
_MOST_RELEASES = 3  # A bus that has left its limit this often stays there the next time, so that none cycles.


class Problem(NamedTuple):
    """By interval and node. The last six are the start, and are overwritten with the result."""

    active: Floats  # What each active equation must equal, before the slack.
    reactive: Floats  # Fixed injections.
    share: Floats  # In the area's slack.
    setpoint: Floats  # Zero where the voltage is not held.
    lower: Floats  # Of the reactive power that holds it.
    upper: Floats
    balanced: Bools  # Whether the active equation applies.
    magnitude: Floats  # Zero at a dead bus and at an area.
    angle: Floats  # At an area, its slack.
    at_limit: Ints  # 1 at the upper reactive limit, and -1 at the lower.
    delivered: Floats  # What the anchors take less, per unit injected.
    mismatch: Floats  # By interval: the greatest left.
    steps: Ints  # By interval.


class Work(NamedTuple):
    """Space for one interval. `blocks` is by block, and the others are by node."""

    blocks: Floats
    power: Complexes
    voltage: Complexes
    step: Floats  # Two columns: first the mismatches, then the changes that remove them.
    free: Bools  # Whether the reactive equation applies.
    releases: Ints
    place: Ints


def work_for(e: Equations) -> Work:
    nodes = e.diagonal.size
    return Work(
        blocks=np.empty((e.column.size, 4)),
        power=np.empty(nodes, complex),
        voltage=np.empty(nodes, complex),
        step=np.empty((nodes, 2)),
        free=np.empty(nodes, bool),
        releases=np.empty(nodes, int),
        place=np.empty(nodes, int),
    )


@_inner
def _linearise(e: Equations, magnitude: Floats, angle: Floats, voltage: Complexes, power: Complexes, a: Floats) -> None:
    """The sum of each node's terms, and its derivatives. A term t has j t by θ_i, -j t by θ_j, and t by both ln V."""
    for node in range(magnitude.size):
        voltage[node] = complex(magnitude[node] * math.cos(angle[node]), magnitude[node] * math.sin(angle[node]))
        power[node] = 0.0
    for block in range(e.column.size):
        a[block, 0] = a[block, 1] = a[block, 2] = a[block, 3] = 0.0
    for term in range(e.term_y.size):
        t = voltage[e.term_i[term]] * (e.term_y[term] * voltage[e.term_j[term]]).conjugate()
        power[e.term_node[term]] += t
        i, j = e.block_i[term], e.block_j[term]
        a[i, 0] -= t.imag
        a[i, 1] += t.real
        a[i, 2] += t.real
        a[i, 3] += t.imag
        a[j, 0] += t.imag
        a[j, 1] += t.real
        a[j, 2] -= t.real
        a[j, 3] += t.imag


@_inner
def _factorise(e: Equations, a: Floats, balanced: Bools, free: Bools, place: Ints) -> None:
    """Row by row. An equation that does not apply becomes a row of the identity first."""
    for node in range(e.diagonal.size):
        pivot = e.diagonal[node]
        for block in range(e.row_start[node], e.row_start[node + 1]):
            place[e.column[block]] = block
            if not balanced[node]:
                a[block, 0], a[block, 1] = 1.0 if block == pivot else 0.0, 0.0
            if not free[node]:
                a[block, 2], a[block, 3] = 0.0, 1.0 if block == pivot else 0.0
        for block in range(e.row_start[node], pivot):
            earlier = e.column[block]
            inverse = e.diagonal[earlier]
            l0 = a[block, 0] * a[inverse, 0] + a[block, 1] * a[inverse, 2]
            l1 = a[block, 0] * a[inverse, 1] + a[block, 1] * a[inverse, 3]
            l2 = a[block, 2] * a[inverse, 0] + a[block, 3] * a[inverse, 2]
            l3 = a[block, 2] * a[inverse, 1] + a[block, 3] * a[inverse, 3]
            a[block, 0], a[block, 1], a[block, 2], a[block, 3] = l0, l1, l2, l3
            for upper in range(inverse + 1, e.row_start[earlier + 1]):
                target = place[e.column[upper]]
                u0, u1, u2, u3 = a[upper, 0], a[upper, 1], a[upper, 2], a[upper, 3]
                a[target, 0] -= l0 * u0 + l1 * u2
                a[target, 1] -= l0 * u1 + l1 * u3
                a[target, 2] -= l2 * u0 + l3 * u2
                a[target, 3] -= l2 * u1 + l3 * u3
        p0, p1, p2, p3 = a[pivot, 0], a[pivot, 1], a[pivot, 2], a[pivot, 3]
        least = e.least_pivot[node]
        if abs(p0 * p3 - p1 * p2) < least * least:  # A series capacitor can cancel its neighbours at one bus.
            p0, p3 = p0 + least, p3 + least
        scale = 1.0 / (p0 * p3 - p1 * p2)
        a[pivot, 0], a[pivot, 1], a[pivot, 2], a[pivot, 3] = p3 * scale, -p1 * scale, -p2 * scale, p0 * scale


@_inner
def _substitute(e: Equations, a: Floats, x: Floats) -> None:
    """Solve L U x = b, where x starts as b."""
    for node in range(e.diagonal.size):
        for block in range(e.row_start[node], e.diagonal[node]):
            other = e.column[block]
            x[node, 0] -= a[block, 0] * x[other, 0] + a[block, 1] * x[other, 1]
            x[node, 1] -= a[block, 2] * x[other, 0] + a[block, 3] * x[other, 1]
    for node in range(e.diagonal.size - 1, -1, -1):
        pivot, first, second = e.diagonal[node], x[node, 0], x[node, 1]
        for block in range(pivot + 1, e.row_start[node + 1]):
            other = e.column[block]
            first -= a[block, 0] * x[other, 0] + a[block, 1] * x[other, 1]
            second -= a[block, 2] * x[other, 0] + a[block, 3] * x[other, 1]
        x[node, 0] = a[pivot, 0] * first + a[pivot, 1] * second
        x[node, 1] = a[pivot, 2] * first + a[pivot, 3] * second


@_inner
def _deliveries(e: Equations, a: Floats, y: Floats, delivered: Floats) -> None:
    """-dP_anchor / dP_bus, by one transposed solve.

    With J the buses' Jacobian and c the gradient of the anchors' power, that is -c J⁻¹ = -(c U⁻¹) L⁻¹. The factors
    already hold c U⁻¹, in the rows of the anchors' areas.
    """
    buses = e.bus_node.size
    for node in range(y.shape[0]):
        y[node, 0] = y[node, 1] = 0.0
    for bus in range(buses):
        if e.active_node[bus] != bus:
            y[e.active_node[bus], 0] = 1.0
    for node in range(e.diagonal.size - 1, -1, -1):
        for block in range(e.row_start[node], e.diagonal[node]):
            other = e.column[block]
            if other < buses:
                y[other, 0] -= y[node, 0] * a[block, 0] + y[node, 1] * a[block, 2]
                y[other, 1] -= y[node, 0] * a[block, 1] + y[node, 1] * a[block, 3]
    for bus in range(buses):
        delivered[bus] = y[e.active_node[bus], 0]


@_inner
def _mismatches(e: Equations, p: Problem, t: int, w: Work) -> float:
    """Fill `w.step` and `w.free`, and return the greatest mismatch."""
    step, worst = w.step, 0.0
    for node in range(e.diagonal.size):
        limit = p.at_limit[t, node]
        w.free[node] = p.magnitude[t, node] != 0 and (limit != 0 or p.setpoint[t, node] == 0)
        given = p.upper[t, node] if limit > 0 else p.lower[t, node] if limit < 0 else 0.0
        step[node, 0] = p.active[t, node] - w.power[node].real if p.balanced[t, node] else 0.0
        step[node, 1] = p.reactive[t, node] + given - w.power[node].imag if w.free[node] else 0.0
    for bus in range(e.bus_node.size):
        if p.balanced[t, e.active_node[bus]]:
            step[e.active_node[bus], 0] += p.share[t, bus] * p.angle[t, e.area_node[bus]]
    for node in range(e.diagonal.size):
        for equation in range(2):
            size = abs(step[node, equation])
            if not size <= worst:
                worst = size if size < _DIVERGED else math.inf
    return worst


@_inner
def _switch(p: Problem, t: int, w: Work) -> bool:
    """Put buses at the reactive limits that they pass, and release those whose voltage has crossed its set point."""
    changed = False
    for bus in range(w.power.size):
        setpoint, limit = p.setpoint[t, bus], p.at_limit[t, bus]
        if setpoint == 0:
            continue
        given = w.power[bus].imag - p.reactive[t, bus]
        if limit == 0 and given > p.upper[t, bus] + TOLERANCE:
            p.at_limit[t, bus], changed = 1, True
        elif limit == 0 and given < p.lower[t, bus] - TOLERANCE:
            p.at_limit[t, bus], changed = -1, True
        elif limit * (p.magnitude[t, bus] - setpoint) > TOLERANCE and w.releases[bus] < _MOST_RELEASES:
            p.at_limit[t, bus], p.magnitude[t, bus], changed = 0, setpoint, True
            w.releases[bus] += 1
    return changed


@_compiled
def newton(e: Equations, p: Problem, w: Work) -> None:
    """Solve each interval. It has converged if its `mismatch` ends below the tolerance."""
    buses, nodes = e.bus_node.size, e.diagonal.size
    for t in range(p.steps.size):
        magnitude, angle = p.magnitude[t], p.angle[t]
        for node in range(nodes):
            w.releases[node] = 0
        steps = rounds = 0
        while True:
            _linearise(e, magnitude, angle, w.voltage, w.power, w.blocks)
            worst = p.mismatch[t] = _mismatches(e, p, t, w)
            if worst < _NEARLY_SOLVED and _switch(p, t, w):
                steps, rounds, p.mismatch[t] = 0, rounds + 1, math.inf
                if rounds > _MOST_ROUNDS:
                    break
                continue
            if worst >= TOLERANCE and (steps == _MOST_STEPS or worst == math.inf):
                break
            for bus in range(buses):
                w.blocks[e.slack_block[bus], 0] -= p.share[t, bus]
            _factorise(e, w.blocks, p.balanced[t], w.free, w.place)
            if worst < TOLERANCE:
                _deliveries(e, w.blocks, w.step, p.delivered[t])
                break
            _substitute(e, w.blocks, w.step)
            for node in range(nodes):
                angle[node] += w.step[node, 0]
                magnitude[node] *= 1.0 + w.step[node, 1]
            steps += 1
            p.steps[t] += 1
