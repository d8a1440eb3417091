"""Scheduling with AC flows: the dispatch and its power flow are solved in turn until they agree.

The search for a commitment uses the network as linearised at the relaxation. Each later round solves only the dispatch,
with the commitment fixed.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market import choices
from solvers.market.ac.linearising import Lineariser, Round
from solvers.market.ac.move_limits import MoveLimits, losses_matter
from solvers.market.ac.results import PowerFlows
from solvers.market.basis import Basis
from solvers.market.case import PowerFlowRules
from solvers.market.families.transmission import label
from solvers.market.formulation import Formulation
from solvers.market.refining import dispatched
from solvers.market.scenarios import Limits, enforced_in, injections, scenario_intervals
from solvers.market.scheduling import Schedule, schedule
from solvers.market.solution import Entry, FlowLimit

_OVER_MVA = 1e-3
_ROUNDS_ASTRAY = 2  # Move limits are abandoned after this many rounds in a row with over twice the least error so far.
_SAME_COST, _SAME_SHARE = 1e-3, 1e-9  # $/h, and of the objective.


def confirmed_schedule(
    f: Formulation, guess: Floats, start: Basis | None, rules: PowerFlowRules, goes_on: bool
) -> tuple[Schedule, PowerFlows]:
    """A schedule and its own AC flows. The program is left at the linearisation that the schedule solves, ready for pricing.

    A run that `goes_on` from another run's last linearisation needs no power flow before its search.
    """
    lineariser = Lineariser(f, rules, goes_on)
    # A large relaxation with no flow limits is never screened, so its first flows come after the search.
    if not goes_on and (f.case.system.monitored.names or not f.is_large):
        f.when_first_secure = lambda values: lineariser.adopt(lineariser.round(values))
    searched = _searched(f, guess, start)
    found, latest = _agreed(lineariser, searched)
    if _has_outgrown_its_commitment(f, searched, found):
        guess = np.where(f.program.integer & ~choices.columns(f), found.solved.values, np.nan)
        found, latest = _agreed(lineariser, _searched(f, guess, found.simplex.basis(found.solved)))
    # Real time publishes energy prices that bind for its first interval alone.
    binds = (np.arange(f.case.intervals) == 0) | (f.case.rules.minutes >= 60)
    far = binds & (_errors_that_matter(f, found, latest, latest.flows) > rules.loss_factor_limit)
    if far.any() and latest.flows.agreed.all() and rules.move_rounds and not f.effort.must_finish:
        return _between_the_vertices(lineariser, found, latest, far)
    return found, latest.flows


def _errors_that_matter(f: Formulation, found: Schedule, latest: Round, flows: PowerFlows) -> Floats:
    """By interval: the greatest error in the flows' loss factors, where energy has a price."""
    return (np.abs(flows.marginal_losses - latest.own_marginal) * losses_matter(f, found.solved)).max(axis=0)


def _searched(f: Formulation, guess: Floats, start: Basis | None) -> Schedule:
    found = schedule(f, guess, start)
    f.when_first_secure = None
    return found


def _agreed(lineariser: Lineariser, found: Schedule) -> tuple[Schedule, Round]:
    """Alternate power flow and dispatch until they agree, or the rounds or the time run out."""
    f, last = lineariser.f, lineariser.rounds + lineariser.rules.most_rounds
    while True:
        latest = lineariser.round(found.solved.values)
        if latest.flows.agreed.all() or lineariser.rounds >= last or f.effort.must_finish:
            return found, latest
        lineariser.adopt(latest)
        found = _dispatched_again(f, found)


def _dispatched_again(f: Formulation, found: Schedule) -> Schedule:
    with f.effort.phase("power_flow"):
        problem, solved = dispatched(f, found.simplex, found.solved)
    return replace(found, problem=problem, solved=solved)


def _between_the_vertices(
    lineariser: Lineariser, found: Schedule, latest: Round, intervals: Bools
) -> tuple[Schedule, PowerFlows]:
    """Further rounds under `move_limits`, until the loss factors that would be priced are those of the dispatch itself.

    If they end no closer than they began, the earlier linearisation is restored.
    """
    f, rules = lineariser.f, lineariser.rules
    error_before = _errors_that_matter(f, found, latest, latest.flows)[intervals].mean()
    assert f.loss_point
    as_it_was = replace(latest, loss_point=f.loss_point, corrections=f.corrections)
    limits, mean_errors = MoveLimits(f, found.solved, intervals), list[float]()
    lineariser.go_on(following=intervals)
    own = np.where(intervals, latest.own_marginal, latest.loss_point.marginal)
    latest = replace(latest, loss_point=replace(latest.loss_point, marginal=own))

    def priced() -> PowerFlows:
        marginal = latest.flows.marginal_losses + limits.corrections(found.solved.duals)
        error = np.abs(marginal - latest.own_marginal).max(axis=0)
        return replace(latest.flows, marginal_losses=marginal, loss_factor_error=error)

    for rounds in range(1, rules.move_rounds + 1):
        lineariser.adopt(latest)
        found = _dispatched_again(f, found)
        latest = lineariser.round(found.solved.values)
        errors = _errors_that_matter(f, found, latest, priced())[intervals]
        f.effort.log(
            f"-- under move limits, loss factors are out by {errors.mean():.4f}, and at most {errors.max():.4f}\n"
        )
        mean_errors.append(errors.mean())
        is_lost = len(mean_errors) >= _ROUNDS_ASTRAY and min(mean_errors[-_ROUNDS_ASTRAY:]) > 2 * min(mean_errors)
        if errors.max() <= rules.loss_factor_limit or is_lost or rounds == rules.move_rounds or f.effort.must_finish:
            break
        limits.follow(found.solved.values)
    lineariser.go_on(following=np.zeros_like(intervals))
    if not latest.flows.agreed.all():
        found, latest = _agreed(lineariser, found)
    flows = priced()
    limits.lift()
    is_closer = _errors_that_matter(f, found, latest, flows)[intervals].mean() < error_before
    if is_closer and (restated := _restated(f, found, flows)):
        return restated, flows
    lineariser.adopt(latest if is_closer else as_it_was)
    found, latest = _agreed(lineariser, _dispatched_again(f, found))
    return found, latest.flows


def _restated(f: Formulation, found: Schedule, flows: PowerFlows) -> Schedule | None:
    """The same dispatch, as an optimum of the program with `flows`' marginal losses. None if it is not optimal there."""
    assert f.loss_point
    used, values = f.loss_point, f.program.padded(found.solved.values)
    # The adjustment keeps each bus's losses at this dispatch the same as before.
    unchanged = (used.marginal - flows.marginal_losses) * (injections(f, values) - used.injections_mw)
    point = replace(used, marginal=flows.marginal_losses, adjustment_mw=used.adjustment_mw + unchanged)
    with f.effort.phase("power_flow"):
        f.linearise(point, f.corrections)
        held = found.problem
        problem = replace(f.program.matrices(), lower=held.lower, upper=held.upper, integer=held.integer)
        solved = found.simplex.solve(problem)
    if found.solved.objective - solved.objective > _SAME_COST + _SAME_SHARE * abs(solved.objective):
        return None
    return replace(found, problem=problem, solved=replace(solved, values=values))


def _has_outgrown_its_commitment(f: Formulation, searched: Schedule, found: Schedule) -> bool:
    """Whether to search again: a constraint that held in the search is now relaxed, and the cost rose by more than the gap."""
    if not (f.program.integer & ~choices.columns(f)).any() or f.effort.limit_reached:
        return False
    before, now = (f.program.relaxed_columns(f.program.padded(x.solved.values)) for x in (searched, found))
    risen = found.solved.objective - searched.solved.objective
    return bool((now & ~before).any()) and risen > f.case.rules.gap * found.scale


def reactive_relaxations(f: Formulation) -> Iterator[Entry]:
    """The limits that reactive flow alone exceeds, and by how many MVA. No schedule can relieve them."""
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
