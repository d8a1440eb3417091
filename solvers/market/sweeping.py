"""A sweep through a large program's units, a group at a time: each is committed anew while the rest keep their schedules.

From a relaxation this is relax-and-fix, and from a solution it is fix-and-optimise. The first sweep decides only what
the relaxation leaves in doubt, which takes a tenth of the time. The second opens those units' other hours, and the
later ones every unit.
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

GROUP_COLUMNS = 9_000
_NODES = 50
_POLL_SECONDS = 0.2  # A signal that another thread receives does not end a wait.


@dataclass(frozen=True)
class _Group:
    own: Bools  # Its units' columns.
    free: Bools  # Those, and the transfers and slacks that they meet.
    is_whole_baas: bool  # Two such are searched at once, on any machine, so that its cores do not change the result.


def sweep(f: Formulation, values: Floats, relaxed: Floats, gap: float, turn: int) -> Iterator[Floats]:
    """The solution after each step, the dearest groups first. `gap` is shared out among them."""
    values, relaxed = f.program.padded(values), f.program.padded(relaxed)
    choices.require_whole(f, values)
    problem, is_choice = f.program.matrices(), choices.columns(f)
    owner = neighbourhoods.owners(f, problem)
    doubtful = problem.integer & ((np.abs(values - relaxed) > TOLERANCE) | ~is_whole(relaxed))
    of_doubtful_units = np.isin(owner, owner[doubtful])
    if turn:
        doubtful = of_doubtful_units | (turn > 1)
    excess = problem.cost * (values - relaxed)
    waiting = [group for group in _groups(f, problem, owner, turn) if (group.own & doubtful & problem.integer).any()]
    waiting.sort(key=lambda group: -excess[group.own].sum())
    gap /= max(len(waiting), 1)
    while waiting:
        batch = [waiting.pop(0)]
        if waiting and batch[0].is_whole_baas and waiting[0].is_whole_baas:
            batch.append(waiting.pop(0))
        values = _recommitted(f, batch, doubtful | is_choice, values, gap)
        # A group may have no solution while so much is held.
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
        found[group.free] += search.result() - values[group.free]  # Both may have a column that belongs to neither.
    return np.clip(found, problem.lower, problem.upper)


def _searched(part: Matrices, start: Floats, hint: Floats, gap: float, effort: Effort) -> Floats:
    """If the search finds nothing better, the group stays as it is. The solver completes a `hint` from its integers."""
    is_solution, has_hint = (is_whole(values)[part.integer].all() for values in (start, hint))
    seconds = max(effort.seconds_left, 0.0)
    with suppress(InfeasibleError):
        found = backend.solve(part, gap, seconds, hint if has_hint else None, _NODES, effort)
        if not is_solution or found.objective < part.cost @ start:
            return found.values
    return start


def has_small_baas(f: Formulation) -> bool:
    """Whether there are several groups, and no BAA has to be divided among them."""
    owner = neighbourhoods.owners(f, f.program.matrices())
    sizes = np.bincount(f.case.unit_baa[owner[owner != NOBODY]])
    return bool(sizes.max() <= GROUP_COLUMNS < sizes.sum())
