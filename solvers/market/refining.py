"""Constraint generation: solve, add the flow limits and integers that the solution turns out to need, and solve again."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from solvers.arrays import Floats
from solvers.market import choices
from solvers.market.backend import Solved
from solvers.market.formulation import Formulation
from solvers.market.program import Matrices
from solvers.market.simplex import Simplex


def add_limits(f: Formulation, values: Floats) -> bool:
    """Add the flow limits that a solution breaks. Returns whether the program has changed.

    A solution that breaks none is secure. The first such is passed to `f.when_first_secure`, which may change it too.
    """
    with f.effort.phase("screening"):
        added = [refiner(f.program.padded(values)) for refiner in f.refiners]
    f.effort.rounds += any(added)
    return any(added) or taken_as_secure(f, values)


def taken_as_secure(f: Formulation, values: Floats) -> bool:
    """Call `f.when_first_secure` with this solution, unless it has been called already. Returns whether it was now."""
    if f.when_first_secure is None:
        return False
    revise, f.when_first_secure = f.when_first_secure, None
    revise(f.program.padded(values))
    return True


def refine(f: Formulation, values: Floats) -> bool:
    """Add the flow limits and integers that a solution shows to be missing. Returns whether there were any."""
    return choices.require_whole(f, values) | add_limits(f, values)


def with_limits(
    f: Formulation,
    solve: Callable[[Matrices], Solved],
    problem: Callable[[], Matrices] | None = None,
    add: Callable[[Formulation, Floats], bool] = add_limits,
) -> Solved:
    """Solve `problem()`, or else the whole program, until `add` finds nothing more to add."""
    while True:
        before = f.program.size, f.when_first_secure
        solved = solve((problem or f.program.matrices)())
        add(f, solved.values)
        if (f.program.size, f.when_first_secure) == before:
            return solved


def settled(f: Formulation, simplex: Simplex, problem: Callable[[], Matrices]) -> Solved:
    """`with_limits` for a large program. Its waiting rows and its flow limits are added in the same rounds.

    Those rounds have the tie-breaking costs of `ties`. The last solve has none, and must break nothing either.
    """
    if not f.case.system.monitored.names:
        return with_limits(f, simplex.solve, problem)
    while True:
        while add_limits(f, simplex.solve_nudged(problem(), roughly=True).values) or simplex.is_rough:
            pass
        solved = simplex.solve(problem(), roughly=True)
        simplex.anchor(simplex.basis(solved))
        if not add_limits(f, solved.values) and not simplex.is_rough:
            return solved


def dispatched(f: Formulation, simplex: Simplex, committed: Solved) -> tuple[Matrices, Solved]:
    """The dispatch of a solution's commitment, with every flow limit and choice that it needs, and its problem."""
    padded = replace(committed, values=f.program.padded(committed.values))
    solve = partial(settled, f, simplex) if f.is_large else partial(with_limits, f, simplex.solve)
    return choices.released(f, solve, padded)
