"""A sweep through a large program: each group of units is searched in turn, while the others keep their schedules.

From a relaxation this is relax-and-fix, and from an incumbent it is fix-and-optimise. Each sweep frees more integers:

    turn 0    those that are fractional in the relaxation or differ from it, which takes a tenth of the time
    turn 1    all the integers of the units that have any such
    later     those of every unit
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market import backend, choices, neighbourhoods
from solvers.market.backend import InfeasibleError
from solvers.market.diving import is_whole
from solvers.market.effort import Effort
from solvers.market.formulation import Formulation
from solvers.market.neighbourhoods import NOBODY
from solvers.market.program import TOLERANCE, Matrices

GROUP_COLUMNS = 9_000  # About the most variables in a group.
_NODES = 50  # The most nodes in the branch and bound of a group.
_POLL_SECONDS = 0.2  # A signal that another thread receives does not end a wait.


@dataclass(frozen=True)
class _Group:
    own: Bools  # Its units' columns.
    free: Bools  # Those, and the transfers and slacks that share a row with them.
    is_whole_baas: bool  # Two such groups are searched at once on every machine, so results do not depend on cores.


def sweep(f: Formulation, values: Floats, relaxed: Floats, gap: float, turn: int) -> Iterator[Floats]:
    """The solution after each group, or pair of groups, has been searched. Each search gets an equal share of `gap`.

    The groups whose cost in `values` is furthest above that in the relaxation go first.
    """
    values, relaxed = f.program.padded(values), f.program.padded(relaxed)
    choices.require_whole(f, values)
    problem, is_choice = f.program.matrices(), choices.columns(f)
    owner = neighbourhoods.owners(f, problem)
    doubtful = problem.integer & ((np.abs(values - relaxed) > TOLERANCE) | ~is_whole(relaxed))
    of_doubtful_units = np.isin(owner, owner[doubtful])
    if turn == 1:
        doubtful = of_doubtful_units
    elif turn > 1:
        doubtful = np.ones_like(doubtful)
    excess = problem.cost * (values - relaxed)
    waiting = [group for group in _groups(f, problem, owner, turn) if (group.own & doubtful & problem.integer).any()]
    waiting.sort(key=lambda group: -excess[group.own].sum())
    gap /= max(len(waiting), 1)
    while waiting:
        batch = [waiting.pop(0)]
        if waiting and batch[0].is_whole_baas and waiting[0].is_whole_baas:
            batch.append(waiting.pop(0))
        values = _recommitted(f, batch, doubtful | is_choice, values, gap)
        # A group may be infeasible with so much fixed. It is then searched again with those units' other intervals free.
        values = _recommitted(f, _unsettled(f, batch, values), of_doubtful_units | is_choice, values, gap)
        while choices.require_whole(f, values) and not f.effort.limit_reached:
            values = _recommitted(f, _unsettled(f, batch, values), is_choice, values, gap)
        yield values


def _groups(f: Formulation, problem: Matrices, owner: Ints, turn: int) -> Iterator[_Group]:
    baa, shared = f.case.unit_baa, neighbourhoods.Shared(f, problem, owner)
    for units in neighbourhoods.groups(f, np.bincount(owner[owner != NOBODY], minlength=baa.size), GROUP_COLUMNS, turn):
        own = np.isin(owner, units)
        yield _Group(own, shared.around(own), bool(np.isin(baa, baa[units]).sum() == units.size))


def _unsettled(f: Formulation, batch: list[_Group], values: Floats) -> list[_Group]:
    """The groups that still have a fractional integer."""
    return [group for group in batch if not is_whole(values[group.own & f.program.integer]).all()]


def _recommitted(f: Formulation, batch: list[_Group], undecided: Bools, values: Floats, gap: float) -> Floats:
    """`values`, with each group's `undecided` integers searched anew."""
    problem = f.program.matrices()
    problem = backend.fixing(problem, problem.integer & ~undecided & is_whole(values), values)
    sided = np.where(problem.integer, choices.sided(f, values), values)
    searches = [(neighbourhoods.restricted(problem, x.free, values), values[x.free], sided[x.free]) for x in batch]
    with ThreadPoolExecutor() as threads:
        running = [threads.submit(_searched, *search, gap, f.effort) for search in searches]
        try:
            while wait(running, _POLL_SECONDS).not_done:
                pass
        except BaseException:
            f.effort.is_abandoned = True
            raise
    found = values.copy()
    for group, search in zip(batch, running, strict=True):
        found[group.free] += search.result() - values[group.free]  # Added, since both groups may move a shared column.
    return np.clip(found, problem.lower, problem.upper)


def _searched(part: Matrices, start: Floats, hint: Floats, gap: float, effort: Effort) -> Floats:
    """One group's new values, or `start` if the search finds nothing better. The solver reads only `hint`'s integers."""
    is_solution, has_hint = (is_whole(values)[part.integer].all() for values in (start, hint))
    seconds = max(effort.seconds_left, 0.0)
    with suppress(InfeasibleError):
        found = backend.solve(part, gap, seconds, hint if has_hint else None, _NODES, effort, is_trial=True)
        if not is_solution or found.objective < part.cost @ start:
            return found.values
    return start


def has_small_baas(f: Formulation) -> bool:
    """Whether there are several groups, and no BAA has to be divided among them."""
    owner = neighbourhoods.owners(f, f.program.matrices())
    sizes = np.bincount(f.case.unit_baa[owner[owner != NOBODY]])
    return bool(sizes.max() <= GROUP_COLUMNS < sizes.sum())
