"""Limits on how far each bus's injection may move in a round, which close in on a dispatch between the vertices.

    last injection - room <= injection <= last injection + room

Losses are quadratic, so the cheapest dispatch often shares load between units that a linear program would run one at a
time. With the room shrinking, the rounds reach that dispatch. A limit's dual g is then a small correction of its bus's
marginal loss: with ML - g / λ in place of ML, the same dispatch is an optimum of the program that has no such limits.
"""

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market.backend import Solved
from solvers.market.families.balance import dc_ends, injected
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear
from solvers.market.scenarios import at_buses, injections

_FIRST_ROOM = 0.1  # Of the range of a bus's resources.
# What a bus's room is multiplied by after a round:
_REVERSED = 0.4  # Its injection has changed direction.
_CONTINUING = 1.3  # It has used all its room, in the same direction as before.
_INSIDE = 0.8  # It has left some room unused.
_LEAST_PRICE = 1.0  # $/MWh. Where energy is worth less, so are losses.
_NO_LIMIT_MW = 1e7


def losses_matter(f: Formulation, solved: Solved) -> Bools:
    """By bus and interval."""
    return np.abs(_energy_values(f, solved.duals)) >= _LEAST_PRICE


def _energy_values(f: Formulation, duals: Floats) -> Floats:
    """λ by bus and interval: the dual of each balance that its losses are in."""
    system = f.case.system
    found = np.zeros_like(f.case.demand_mw)
    for block in f.program.blocks:
        if block.name == "balance":
            found += block.duals(duals)[system.bus_baa]
        elif block.name == "island_base":
            found += np.vstack([np.zeros(f.case.intervals), block.duals(duals)])[system.grid.island]
    return found


class MoveLimits:
    """At the buses that have resources or DC lines of their own, in the given `intervals`."""

    def __init__(self, f: Formulation, solved: Solved, intervals: Bools) -> None:
        self.f, ranges = f, _ranges(f)
        self.buses = np.flatnonzero(ranges.any(axis=1))
        values = np.abs(_energy_values(f, solved.duals))[self.buses]
        self.where = intervals & losses_matter(f, solved)[self.buses]
        self.centre = injections(f, f.program.padded(solved.values))[self.buses]
        self.room, self.last_move = _FIRST_ROOM * ranges[self.buses], np.zeros_like(self.centre)

        names, groups = [f.case.system.grid.buses[bus] for bus in self.buses], np.full(len(ranges), -1)
        groups[self.buses] = np.arange(self.buses.size)
        # A flow limit that has changed may force a larger move. Each MW past the room costs λ, as if all of it were lost.
        below, above = (
            f.program.variables(0.0, np.where(self.where, np.inf, 0.0), values, name=f"move_{side}", labels=names)
            for side in ("below", "above")
        )
        moved = injected(f, np.ones_like(ranges), groups, self.buses.size) - self.centre + below - above
        self.rows = f.program.constrain(
            "move_limit", names, moved, -self.room, self.room, where=self.where, always=True
        )

    def follow(self, solution: Floats) -> None:
        """Centre the limits on a new solution, and widen or narrow each bus's by how its injection has moved."""
        now = injections(self.f, self.f.program.padded(solution))[self.buses]
        move = now - self.centre
        is_full, turn = np.abs(move) > 0.99 * self.room, np.sign(move * self.last_move)
        room = self.room * np.select([turn < 0, is_full & (turn > 0), is_full], [_REVERSED, _CONTINUING, 1.0], _INSIDE)
        self.f.program.revise(self.rows, Linear.of(-move), room - self.room)
        self.centre, self.room, self.last_move = now, room, move

    def corrections(self, duals: Floats) -> Floats:
        """-g / λ, by bus and interval."""
        values, found = _energy_values(self.f, duals)[self.buses], np.zeros_like(self.f.case.demand_mw)
        found[self.buses] = -np.divide(self.rows.duals(duals), values, out=np.zeros_like(values), where=values != 0)
        return found

    def lift(self) -> None:
        self.f.program.revise(self.rows, Linear.of(np.zeros_like(self.room)), _NO_LIMIT_MW)


def _ranges(f: Formulation) -> Floats:
    """By bus and interval. A resource at an aggregate is spread too thinly to count."""
    case, system = f.case, f.case.system
    is_at_one_bus = ((system.placement != 0).sum(axis=0) == 1)[case.unit_location]
    most, least = (
        f.stack(
            pick([np.broadcast_to(getattr(mode, end), case.intervals) for mode in unit.modes], axis=0)
            for unit in case.units
        )
        for pick, end in ((np.max, "upper_mw"), (np.min, "lower_mw"))
    )
    by_unit = (np.maximum(most, 0.0) - np.minimum(least, 0.0)) * is_at_one_bus[:, np.newaxis]
    of_lines = f.stack(np.subtract(line.upper_mw, line.lower_mw) for line in system.dc_lines)
    return np.asarray(np.minimum(at_buses(case, by_unit) + np.abs(dc_ends(f)) @ of_lines, _NO_LIMIT_MW))
