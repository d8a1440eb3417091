"""Clearing a case: commitment, then a pricing run with the commitment fixed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.market import mps, pricing, stages
from solvers.market.ac.agreeing import confirmed_schedule, reactive_relaxations
from solvers.market.ac.results import PowerFlows
from solvers.market.basis import Basis
from solvers.market.case import OFF, Case
from solvers.market.corrections import Corrections, LossPoint
from solvers.market.effort import Effort
from solvers.market.families.transmission import flow_relaxations, full_limits
from solvers.market.formulation import Family, Formulation
from solvers.market.horizon import opening
from solvers.market.prices import PriceSheet
from solvers.market.refining import refine, with_limits
from solvers.market.scenarios import injections
from solvers.market.scheduling import Schedule, schedule
from solvers.market.simplex import Simplex
from solvers.market.solution import Dispatch, FlowLimit, Solution, Statistics
from solvers.market.solver import Solver

_LOSS_ROUNDS = 2
_LOSSES_SETTLED = 3e-4  # Of the objective. Limits that add less hardly move the flows.


@dataclass(frozen=True)
class Start:
    """What an earlier, similar run has shown: its full limits, injections for losses, a commitment and a basis.

    Its AC `corrections` hold until this run has flows of its own, and throughout a run that solves none. With
    its `loss_point` too, an AC run of the same intervals goes on from where it ended.
    """

    limits: Iterable[FlowLimit] = ()
    injections_mw: Floats | None = None
    mode: Ints | None = None
    basis: Basis | None = None
    corrections: Mapping[str, Corrections] = field(default_factory=dict)
    loss_point: LossPoint | None = None


def clear(
    case: Case, market: Sequence[Family], start: Start | None = None, name: str = "market", solver: Solver | None = None
) -> Solution:
    """`name` is the pass's, for its reports and files."""
    start, solver = start or Start(), solver or Solver()
    with solver.log(name) as write_log:
        effort = Effort(name, case.rules.work_limit, case.rules.time_limit_seconds, solver, write_log)
        with effort.phase("losses"):
            point = start.loss_point or _dc_loss_point(case, market, start.injections_mw, effort)
        f = _formulate(case, market, point, frozenset(start.limits), effort, start.corrections)
        try:
            found, flows = _scheduled(f, start)
            with effort.phase("pricing"):
                priced = pricing.priced(f, found.simplex, found.problem, found.solved)
        finally:  # The model of a pass that fails is the one most wanted.
            if solver.write_mps:
                with solver.file(name, ".mps") as path:
                    mps.write(path, f.program, case.hours)
        with effort.phase("pricing"):
            solution = _solution(f, found, priced.duals, found.simplex.basis(priced), flows)
        effort.report("cleared", always=True)
    return solution


def _scheduled(f: Formulation, start: Start) -> tuple[Schedule, PowerFlows | None]:
    guess, rules = _guess(f, start.mode), f.case.rules
    if rules.power_flow and rules.losses and f.case.system.ac:
        return confirmed_schedule(f, guess, start.basis, rules.power_flow, goes_on=start.loss_point is not None)
    return schedule(f, guess, start.basis), None


def _dc_loss_point(case: Case, market: Sequence[Family], around: Floats | None, effort: Effort) -> LossPoint | None:
    if not case.rules.losses:
        return None
    return _around(case, _relaxed_injections(case, market, effort) if around is None else around)


def _around(case: Case, injections_mw: Floats | None) -> LossPoint | None:
    if injections_mw is None:
        return None
    grid, injections_mw = case.system.grid, np.broadcast_to(injections_mw, case.demand_mw.shape)
    flows = grid.flows(injections_mw)
    return LossPoint(injections_mw, grid.marginal_losses(flows), grid.losses(flows))


def _relaxed_injections(case: Case, market: Sequence[Family], effort: Effort) -> Floats | None:
    """In real time the first interval's serve for all, as the last dispatch's would."""
    case, around = opening(case, 1) if case.rules.minutes < 60 else case, None
    for _ in range(_LOSS_ROUNDS):
        # Each starts afresh: the loss factors move so far that the last round's basis is worse than none.
        f = _formulate(case, market, _around(case, around), (), effort, {})
        if f.is_large:
            solved, _ = stages.hours_apart(f, _LOSSES_SETTLED)
        else:
            solved = with_limits(f, Simplex(f.program, None, effort).solve_nudged, add=refine)
        found = injections(f, solved.values)
        around = found if around is None else (around + found) / 2  # Halving stops the dispatch swinging.
    return around


def _guess(f: Formulation, mode: Ints | None) -> Floats:
    guess = np.full(f.program.lower.size, np.nan)
    if mode is not None and (undecided := f.on.varies).any():
        guess[f.on.columns[undecided, 0]] = (mode[f.mode_unit] == f.mode_number[:, np.newaxis])[undecided]
    return guess


def _formulate(
    case: Case,
    market: Sequence[Family],
    point: LossPoint | None,
    limits: Iterable[FlowLimit],
    effort: Effort,
    corrections: Mapping[str, Corrections],
) -> Formulation:
    f = Formulation(case, point, limits, effort=effort, corrections=dict(corrections))
    for family in market:
        family(f)
    return f


def _solution(f: Formulation, found: Schedule, duals: Floats, basis: Basis, flows: PowerFlows | None) -> Solution:
    case, values = f.case, found.solved.values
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
        relaxations=[*f.program.relaxations(values), *flow_relaxations(f, values), *reactive_relaxations(f)],
        island_losses_mw=f.island_losses.value(values) if f.island_losses else None,
        held_transfers_mw={way: mw.value(values) for way, mw in f.held_transfers.items()},
        added_mw={product: mw.value(values) for product, mw in f.added.items()},
        unbought_mw={product: mw.value(values) for product, mw in f.unbought.items()},
        corrections=f.corrections,
    )
    sheet = PriceSheet(case, values, duals, reliability=bool(f.scheduled_awards))
    for add_part in f.price_parts:
        add_part(sheet)
    prices = sheet.prices()
    return Solution(
        dispatch=dispatch,
        objective=(found.solved.objective + f.program.offset) * case.hours,
        gap=found.gap / found.scale,
        timed_out=found.stopped_by in {"work_limit", "time_limit"},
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
        statistics=_statistics(f, found),
        power_flows=flows,
        loss_point=f.loss_point,
    )


def _statistics(f: Formulation, found: Schedule) -> Statistics:
    return Statistics(
        *f.program.size,
        nonzeros=int(found.problem.matrix.nnz),
        integers=int(f.program.integer.sum()),
        rounds=f.effort.rounds,
        gap_usd=found.gap * f.case.hours,
        bid_cost_usd=found.scale * f.case.hours,
        stopped_by=found.stopped_by,
        seconds=f.effort.seconds,  # It goes on counting until the pass ends.
    )
