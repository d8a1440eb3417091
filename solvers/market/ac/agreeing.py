"""Scheduling with AC flows. The search sees the flows of its relaxation, and only the dispatch is solved in each round."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.arrays import Floats
from solvers.market import choices
from solvers.market.ac.linearising import Lineariser
from solvers.market.ac.results import PowerFlows
from solvers.market.basis import Basis
from solvers.market.case import PowerFlowRules
from solvers.market.families.transmission import label
from solvers.market.formulation import Formulation
from solvers.market.refining import dispatched
from solvers.market.scenarios import Limits, enforced_in, scenario_intervals
from solvers.market.scheduling import Schedule, schedule
from solvers.market.solution import Entry, FlowLimit

_OVER_MVA = 1e-3


def confirmed_schedule(
    f: Formulation, guess: Floats, start: Basis | None, rules: PowerFlowRules, goes_on: bool
) -> tuple[Schedule, PowerFlows]:
    """The flows are those of the schedule itself, and the program is the one that it solves, ready to be priced.

    A run that `goes_on` from another's last linearisation needs no flows before its search.
    """
    lineariser = Lineariser(f, rules, goes_on)
    # A large relaxation with no flow limits is never screened, so its first flows come after the search.
    if not goes_on and (f.case.system.monitored.names or not f.is_large):
        f.when_first_secure = lambda values: lineariser.adopt(lineariser.round(values))
    searched = _searched(f, guess, start)
    found, flows = _agreed(lineariser, searched)
    if _has_outgrown_its_commitment(f, searched, found):
        guess = np.where(f.program.integer & ~choices.columns(f), found.solved.values, np.nan)
        found, flows = _agreed(lineariser, _searched(f, guess, found.simplex.basis(found.solved)))
    return found, flows


def _searched(f: Formulation, guess: Floats, start: Basis | None) -> Schedule:
    found = schedule(f, guess, start)
    f.when_first_secure = None
    return found


def _agreed(lineariser: Lineariser, found: Schedule) -> tuple[Schedule, PowerFlows]:
    f, last = lineariser.f, lineariser.rounds + lineariser.rules.most_rounds
    while True:
        latest = lineariser.round(found.solved.values)
        if latest.flows.agreed.all() or lineariser.rounds >= last or f.effort.must_finish:
            return found, latest.flows
        lineariser.adopt(latest)
        with f.effort.phase("power_flow"):
            problem, solved = dispatched(f, found.simplex, found.solved)
        found = replace(found, problem=problem, solved=solved)


def _has_outgrown_its_commitment(f: Formulation, searched: Schedule, found: Schedule) -> bool:
    """A constraint that held in the search now gives way, and the cost has risen by more than the gap."""
    if not (f.program.integer & ~choices.columns(f)).any() or f.effort.limit_reached:
        return False
    before, now = (f.program.relaxed_columns(f.program.padded(x.solved.values)) for x in (searched, found))
    risen = found.solved.objective - searched.solved.objective
    return bool((now & ~before).any()) and risen > f.case.rules.gap * found.scale


def reactive_relaxations(f: Formulation) -> Iterator[Entry]:
    """The limits that the reactive flow alone is past, by how many MVA. No schedule can relieve them."""
    if not f.corrections:
        return
    limits = Limits(f.case)
    for scenario, intervals in scenario_intervals(f.case).items():
        corrections, counts = f.corrections[scenario], enforced_in(f.case, scenario)[:, np.newaxis] & intervals
        for contingency, correction in {-1: corrections.intact, **corrections.after}.items():
            excess = (np.abs(correction.reactive_mvar) - limits.ratings[contingency >= 0]) * counts
            for element, interval in np.argwhere(excess > _OVER_MVA).tolist():
                name = label(f.case.system, FlowLimit(scenario, contingency, element))
                yield Entry(f"flow_{scenario}_reactive", name, interval, float(excess[element, interval]))
