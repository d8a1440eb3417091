"""What a market does about a network that is in pieces, or that a contingency would leave so."""

from dataclasses import replace

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.network.grid import Grid
from solvers.network.system import Contingency, Notice


def dead_buses(grid: Grid, supplied: Bools, bus_baa: Ints, load: Floats) -> Bools:
    """The buses of islands with no resource, intertie or DC line: those that have no bus that is `supplied`.

    A BAA's demand moves from its dead buses to its other load. If it has no other, they stay, and it goes short.
    """
    dead = ~np.isin(grid.island, grid.island[supplied])
    live_load, live_buses = np.bincount(bus_baa, load * ~dead), np.bincount(bus_baa, ~dead)
    needed = (live_buses == 0)[bus_baa] | ((live_load == 0)[bus_baa] & (load > 0))
    return dead & ~np.isin(grid.island, grid.island[needed])


def island_notices(grid: Grid, dead: Bools, load: Floats) -> list[Notice]:
    notices = []
    for island, (name, inside) in enumerate(zip(grid.island_names, grid.in_island, strict=True)):
        if dead[inside].all():
            moved = ", and its share of demand goes to its BAA's other buses" if load[inside].any() else ""
            detail = f"nothing can supply {grid.in_words(inside)}, so it is set aside with no price{moved}"
            notices.append(Notice("dead_bus", name, detail))
        elif island:
            detail = f"no AC branch joins {grid.in_words(inside)} to the rest, so it balances alone, with any DC lines"
            notices.append(Notice("island", name, detail))
    return notices


def solvable(
    grid: Grid, contingencies: list[Contingency], active: Bools
) -> tuple[tuple[Contingency, ...], list[Notice]]:
    """The contingencies that can be enforced, and a notice for each that cuts off a bus that is `active`."""
    kept, notices = [], []
    for contingency in contingencies:
        lost = _leaving_stubs(grid, contingency.branches, active)
        if lost and (cut_off := grid.cut_off(lost)).any():
            detail = f"contingency {contingency.name} would cut off {grid.in_words(cut_off)}, so it is set aside"
            notices.append(Notice("contingency_set_aside", contingency.name, detail))
        else:
            kept.append(replace(contingency, branches=lost))
    return tuple(kept), notices


def _leaving_stubs(grid: Grid, lost: tuple[int, ...], active: Bools) -> tuple[int, ...]:
    """A piece that is cut off with nothing in it keeps one of its branches. That carries no flow, so changes none."""
    for branch in lost:
        parts = grid.parts(lost)
        one, other = parts[grid.from_bus[branch]], parts[grid.to_bus[branch]]
        if one != other and not (active[parts == one].any() and active[parts == other].any()):
            lost = tuple(x for x in lost if x != branch)
    return lost
