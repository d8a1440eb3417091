"""Clearing a case: commitment, then a pricing run with the commitment fixed."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market import backend, choices
from solvers.market.backend import Solved
from solvers.market.basis import Basis
from solvers.market.case import OFF, Case
from solvers.market.commit import commit, confirmed
from solvers.market.families.transmission import flow_relaxations, full_limits, injections
from solvers.market.formulation import Family, Formulation, LossPoint
from solvers.market.horizon import opening
from solvers.market.prices import PriceSheet
from solvers.market.program import Matrices
from solvers.market.simplex import Simplex
from solvers.market.solution import Dispatch, FlowLimit, Solution

_LOSS_ROUNDS = 2
_TIE_BREAK_MW = 1e-5


@dataclass(frozen=True)
class Start:
    """What an earlier, similar run has shown: its full limits, injections for losses, a commitment and a basis."""

    limits: Iterable[FlowLimit] = ()
    injections_mw: Floats | None = None
    mode: Ints | None = None
    basis: Basis | None = None


def clear(case: Case, market: Sequence[Family], start: Start | None = None) -> Solution:
    deadline, start = time.monotonic() + case.rules.time_limit_seconds, start or Start()
    around = start.injections_mw
    if case.rules.losses and around is None:
        around = _loss_point(case, market)
    f = _formulate(case, market, around, frozenset(start.limits))

    guess, bound, simplex = _guess(f, start.mode), -np.inf, Simplex(f.program, start.basis)
    while True:
        relaxed, problem = _relaxed(f, simplex), f.program.matrices()
        committed = scheduled = replace(relaxed, bound=relaxed.objective)
        if problem.integer.any():
            guess = np.pad(guess, (0, problem.cost.size - guess.size), constant_values=np.nan)
            hinted, allowed = np.where(np.isnan(guess), f.program.hints(), guess), case.rules.gap * _scale(f, relaxed)
            quick = confirmed(problem, simplex, relaxed, allowed, hinted)
            committed = quick or commit(problem, simplex, relaxed, allowed, deadline, guess, bound)
            # Constraints are only ever added, so the bound still holds in the next round.
            guess, bound = np.where(problem.integer, committed.values, np.nan), committed.bound
            problem = backend.fixing(problem, problem.integer, committed.values)
            scheduled = simplex.solve(problem)
        if not _refine(f, scheduled.values):
            if choices.any_whole(f):
                solve = partial(_with_limits, f, simplex.solve, refine=_add_limits)
                problem, scheduled = choices.released(f, solve, scheduled)
            priced = _priced(f, simplex, problem, scheduled)
            gap = max(scheduled.objective - committed.bound, 0.0) / _scale(f, relaxed)
            return _solution(f, replace(scheduled, duals=priced.duals), gap, committed.timed_out, simplex.basis(priced))


def _loss_point(case: Case, market: Sequence[Family]) -> Floats | None:
    """Injections from relaxed runs. In real time the first interval's serve for all, as the last dispatch's would."""
    case, around = opening(case, 1) if case.rules.minutes < 60 else case, None
    for _ in range(_LOSS_ROUNDS):
        # Each starts afresh: the loss factors move so far that the last round's basis is worse than none.
        f = _formulate(case, market, around, ())
        found = injections(f, _with_limits(f, Simplex(f.program).solve_nudged).values)
        around = found if around is None else (around + found) / 2  # Halving stops the dispatch swinging.
    return around


def _guess(f: Formulation, mode: Ints | None) -> Floats:
    guess = np.full(f.program.lower.size, np.nan)
    if mode is not None and (undecided := f.on.varies).any():
        guess[f.on.columns[undecided, 0]] = (mode[f.mode_unit] == f.mode_number[:, np.newaxis])[undecided]
    return guess


def _formulate(case: Case, market: Sequence[Family], around: Floats | None, limits: Iterable[FlowLimit]) -> Formulation:
    point = None
    if case.rules.losses and around is not None:
        grid, around = case.system.grid, np.broadcast_to(around, case.demand_mw.shape)
        flows = grid.flows(around)
        point = LossPoint(around, grid.marginal_losses(flows), grid.losses(flows))
    f = Formulation(case, point, limits)
    for family in market:
        family(f)
    return f


def _relaxed(f: Formulation, simplex: Simplex) -> Solved:
    """The linear relaxation, with every flow limit that it needs."""
    _with_limits(f, simplex.solve_nudged)
    return _with_limits(f, simplex.solve)


def _add_limits(f: Formulation, values: Floats) -> bool:
    added = [refiner(f.program.padded(values)) for refiner in f.refiners]
    return any(added)


def _refine(f: Formulation, values: Floats) -> bool:
    """Add the flow limits and integers that a solution shows to be missing. Returns whether there were any."""
    return choices.require_whole(f, values) | _add_limits(f, values)


def _with_limits(
    f: Formulation,
    solve: Callable[[Matrices], Solved],
    problem: Callable[[], Matrices] | None = None,
    refine: Callable[[Formulation, Floats], bool] = _refine,
) -> Solved:
    while True:
        size = f.program.size
        solved = solve((problem or f.program.matrices)())
        refine(f, solved.values)
        if f.program.size == size:
            return solved


def _priced(f: Formulation, simplex: Simplex, problem: Matrices, scheduled: Solved) -> Solved:
    """The pricing run. Only its duals count, so the room that it adds reaches no schedule."""
    program, repriced = f.program, f.program.relaxed_columns(scheduled.values)
    while True:
        pricing = program.for_pricing(problem, scheduled.values, repriced)
        priced = _base_scenario_first(f, simplex, pricing, simplex.solve(pricing) if repriced.any() else scheduled)
        more = program.outpriced_columns(problem, priced.duals) & ~repriced
        if not more.any():
            return priced
        repriced |= more


def _base_scenario_first(f: Formulation, simplex: Simplex, problem: Matrices, solved: Solved) -> Solved:
    """Where a limit binds both as scheduled and as deployed, many splits of its shadow price are optimal.

    This takes the one that leaves least to the rows that yield, so that they price only what they cause.
    The basis found with a little more room in them stays optimal once the room is taken away.
    """
    room = np.zeros(problem.row_lower.size)
    for block in f.program.blocks:
        if block.yields:
            room[block.rows[block.rows >= 0]] = _TIE_BREAK_MW
    if not solved.duals[room > 0].any():
        return solved
    simplex.solve(replace(problem, row_lower=problem.row_lower - room, row_upper=problem.row_upper + room))
    return simplex.solve(problem)


def _scale(f: Formulation, solved: Solved) -> float:
    """What a gap is a share of: the bid cost of supply. The value of demand and penalties would dwarf it."""
    return max(sum(float(np.maximum(cost.value(solved.values), 0.0).sum()) for cost in f.costs.values()), 1.0)


def _solution(f: Formulation, solved: Solved, gap: float, timed_out: bool, basis: Basis) -> Solution:
    case, values = f.case, solved.values
    on = f.on.value(values) > 0.5
    awards = {product: f.award(product).value(values) for product in (*f.online_awards, *f.scheduled_awards)}
    if f.scheduled_awards:  # DAME-BRQ-05050: RCU or RCD, never both.
        net = awards["rcu"] - awards["rcd"]
        awards |= {"rcu": np.maximum(net, 0.0), "rcd": np.maximum(-net, 0.0)}
    if f.attributed is not None:
        awards["ghg"] = f.attributed.value(values)
    dispatch = Dispatch(
        energy_mw=f.energy.value(values),
        mode=f.over_modes(np.maximum, np.where(on, f.mode_number[:, np.newaxis], OFF)).astype(int),
        awards=awards,
        state_of_charge_mwh=(f.state_of_charge or f.zeros()).value(values),
        transfers_mw={scenario: mw.value(values) for scenario, mw in f.transfers.items()},
        dc_flows_mw=f.dc_flows.value(values),
        surplus_mw={case.uncertainty[direction].product: mw.value(values) for direction, mw in f.surplus.items()},
        losses_mw=f.losses.value(values),
        relaxations=[*f.program.relaxations(values), *flow_relaxations(f, values)],
        island_losses_mw=f.island_losses.value(values) if f.island_losses else None,
    )
    sheet = PriceSheet(case, solved.values, solved.duals, reliability=bool(f.scheduled_awards))
    for add_part in f.price_parts:
        add_part(sheet)
    prices = sheet.prices()
    return Solution(
        dispatch=dispatch,
        objective=(solved.objective + f.program.offset) * case.hours,
        gap=gap,
        timed_out=timed_out,
        costs={name: cost.value(values) * case.hours for name, cost in f.costs.items()},
        nodes=case.system.nodes,
        prices=prices,
        region_prices=sheet.region_prices,
        unit_prices={product: price.at_units for product, price in prices.items()} | sheet.prices_at_units_alone(),
        shadow_prices=sheet.shadow_prices(f.program.blocks),
        binding_flows=sheet.binding_flows,
        injections_mw=injections(f, values),
        full_limits=full_limits(f, values),
        basis=basis,
    )
