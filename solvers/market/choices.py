"""Binaries that are not commitments: whether storage charges or discharges, a unit's ramp segment, whether it regulates.

The search for a commitment may leave one of these wrong within its gap. If prices were then computed with it fixed, a
battery could stand idle at any price. So once the commitment is known they are all made continuous, and one is fixed
again only if the solution then does something that the resource cannot.
"""

from collections.abc import Callable

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import backend
from solvers.market.backend import Solved
from solvers.market.diving import is_whole
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE, Matrices

_MOST_PASSES = 10
_LEAST_SAVING = 1e-4  # $/h
Solve = Callable[[Callable[[], Matrices]], Solved]  # Solves a problem, with any flow limits that it turns out to need.


def require_whole(f: Formulation, solution: Floats) -> bool:
    """Declare integer the binaries whose resources do something impossible in this solution. Returns whether any is new."""
    added = False
    for choice in f.choices:
        broken = np.broadcast_to(choice.broken(solution), choice.binaries.shape)
        if choice.spreads:
            broken = np.broadcast_to(broken.any(axis=1, keepdims=True), broken.shape)
        if broken.any():
            added |= f.program.require_integer(choice.binaries, broken, likely=choice.distance.value(solution) > 0)
    return added


def sided(f: Formulation, solution: Floats) -> Floats:
    """`solution`, with each fractional binary rounded to match its resource: 1 for a battery that discharges, say."""
    values = solution.copy()
    for choice in f.choices:
        if (used := choice.binaries.varies).any():
            places, side = choice.binaries.columns[used, 0], choice.distance.value(solution)[used] > 0
            values[places] = np.where(is_whole(solution[places]), solution[places], side)
    return values


def any_whole(f: Formulation) -> bool:
    """Whether any choice has been declared integer."""
    return bool((f.program.integer & columns(f)).any())


def released(f: Formulation, solve: Solve, incumbent: Solved) -> tuple[Matrices, Solved]:
    """The problem with the incumbent's commitment and as few choices fixed as possible, and its solution.

    A fixed choice may be holding its resource at the switching point, such as a battery at 0 MW, when the other side is
    cheaper. So those choices are freed again, with the rest still fixed, for as long as that lowers the cost.
    """
    held, values = f.program.integer & ~columns(f), incumbent.values.copy()
    for passes in range(1, _MOST_PASSES + 1):
        problem, solved = _holding(f, solve, held, values, incumbent.values)
        stuck = held & _at_switching_point(f, solved.values)[: held.size]
        cheaper = solved.objective < incumbent.objective - _LEAST_SAVING
        if not stuck.any() or (passes > 1 and not cheaper):
            break
        held[stuck], incumbent = False, solved
    return problem, solved


def _holding(f: Formulation, solve: Solve, held: Bools, values: Floats, incumbent: Floats) -> tuple[Matrices, Solved]:
    """Solve, fix each choice that the solution breaks, and repeat until none is broken. Updates `held` and `values`.

    A choice is fixed to the side that the incumbent is on. If the incumbent is at the switching point, it is feasible on
    either side, and the side of the latest solution is taken. So the result never costs more than the incumbent.
    """

    def problem() -> Matrices:
        return backend.fixing(f.program.matrices(), f.program.padded(held), f.program.padded(values))

    while True:
        solved = solve(problem)
        added = columns(f, [choice.broken(solved.values) for choice in f.choices])[: held.size] & ~held
        if not added.any():
            return problem(), solved
        for choice in f.choices:
            was, leaning = choice.distance.value(incumbent), choice.distance.value(solved.values)
            if (used := choice.binaries.varies).any():
                places, side = choice.binaries.columns[used, 0], np.where(np.abs(was) > TOLERANCE, was, leaning) > 0
                values[places] = np.where(added[places], side[used], values[places])
        held |= added


def _at_switching_point(f: Formulation, solution: Floats) -> Bools:
    return columns(f, [np.abs(choice.distance.value(solution)) <= TOLERANCE for choice in f.choices])


def columns(f: Formulation, among: list[Bools] | None = None) -> Bools:
    """The choices' binaries among the program's columns: all, or those marked in an array for each choice."""
    found = np.zeros(f.program.lower.size, bool)
    for number, choice in enumerate(f.choices):
        if (where := choice.binaries.varies & (True if among is None else among[number])).any():
            found[choice.binaries.columns[where, 0]] = True
    return found
