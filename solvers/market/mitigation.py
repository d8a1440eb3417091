"""Competitive path assessment and local market power mitigation.

DAME-BRQ-04240, 04250, 05021, 05025 and 10220A; FRPDY-BRQ078 and 079.
"""

from dataclasses import dataclass, replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.market.binding_ties import BindingTie, binding_ties, raised_by, within_reach
from solvers.market.case import OFF, Case, Unit
from solvers.market.formulation import Formulation, column
from solvers.market.ramp_curve import reach
from solvers.market.solution import BindingFlow, Solution

_PIVOTAL_SUPPLIERS = 3


@dataclass(frozen=True)
class Assessment:
    """MW of counterflow on one binding limit: what the run needed, and what is there without the pivotal suppliers."""

    binding: BindingFlow
    demand_mw: float
    residual_supply_mw: float
    pivotal: tuple[str, ...]
    tie: BindingTie | None = None  # Where the limit is an intertie's.

    @property
    def competitive(self) -> bool:
        return self.residual_supply_mw >= self.demand_mw - 1e-6


@dataclass(frozen=True)
class Mitigation:
    unit: int
    interval: int
    product: str
    bid_price: float  # The highest in the bid.
    competitive_price: float
    mitigated_price: float


def assess(case: Case, solution: Solution, *, ramp_limited: bool = False) -> list[Assessment]:
    """With `ramp_limited`, as in real time, suppliers can neither reach nor withhold more than their ramp allows."""
    limits: list[tuple[BindingFlow, BindingTie | None]] = [(binding, None) for binding in solution.binding_flows]
    limits += [(tie.binding, tie) for tie in binding_ties(case, solution)]
    if not limits:
        return []
    dispatch = solution.dispatch
    most, least = _capacity(case, solution, ramp_limited)
    portfolios = sorted({unit.portfolio for unit in case.units if unit.portfolio})
    owned = np.array([[unit.portfolio == name for unit in case.units] for name in portfolios]).reshape(
        -1, len(case.units)
    )
    found = []
    for binding, tie in limits:
        t, output = binding.interval, dispatch.energy_mw[:, binding.interval]
        if binding.limit.scenario != "base":
            direction = Direction(binding.limit.scenario)
            if (product := case.uncertainty[direction].product) in dispatch.awards:
                output = output + direction.sign * dispatch.awards[product][:, t]
        relief = np.maximum(0.0, -np.sign(binding.shadow_price) * binding.unit_factors)
        offered, from_outside = within_reach(case, solution, tie, most[:, t]) if tie else (most[:, t], 0.0)
        withholdable = owned @ (relief * np.maximum(offered - least[:, t], 0.0))
        pivotal = [n for n in np.argsort(-withholdable, kind="stable")[:_PIVOTAL_SUPPLIERS] if withholdable[n] > 1e-9]
        residual = float(relief @ offered - withholdable[pivotal].sum()) + from_outside
        demand = float(relief @ np.maximum(output, 0.0))
        found.append(Assessment(binding, demand, residual, tuple(portfolios[n] for n in pivotal), tie))
    return found


def _capacity(case: Case, solution: Solution, ramp_limited: bool) -> tuple[Floats, Floats]:
    """The most that each supplier offers, and the least that it could get down to."""
    f, dispatch = Formulation(case), solution.dispatch
    offered = np.clip(f.stack(mode.breaks[..., -1] for mode in f.modes), f.lower, f.upper)
    offered *= f.stack((mode.available for mode in f.modes), bool) | f.stack((mode.required for mode in f.modes), bool)
    most = f.over_modes(np.maximum, offered).clip(min=0.0)
    limited = column((ramp_limited and unit.initial is not None for unit in case.units), bool)
    initial = column(unit.initial.output_mw if unit.initial else 0.0 for unit in case.units)
    before = np.hstack([initial, dispatch.energy_mw[:, :-1]])
    floor = f.over_modes(np.minimum, f.lower) * (dispatch.mode != OFF)
    highest = _reached(case, Direction.UP, np.maximum(before, floor))
    lowest = _reached(case, Direction.DOWN, before)
    was_off = column((unit.initial is not None and unit.initial.mode == OFF for unit in case.units), bool)
    was_off = np.hstack([was_off, dispatch.mode[:, :-1] == OFF])
    start_up_limit = np.maximum(
        column(unit.start_up_limit_mw for unit in case.units), floor
    )  # NaN where there is none.
    highest = np.where(was_off, np.fmin(highest, start_up_limit), highest)
    most = np.where(limited, np.minimum(most, highest).clip(min=0.0), most)
    return most, np.where(limited, np.clip(np.maximum(lowest, floor), 0.0, most), 0.0)


def _reached(case: Case, direction: Direction, start_mw: Floats) -> Floats:
    """By unit and interval: where an interval's ramp takes it."""
    ramps, minutes = [unit.ramp_in(direction) for unit in case.units], direction.sign * case.rules.minutes
    found = start_mw + minutes * column(ramp[0][1] for ramp in ramps)
    for row, ramp in enumerate(ramps):
        if len(ramp) > 1:
            found[row] = reach(ramp, start_mw[row], minutes)
    return found


def mitigate(
    case: Case,
    solution: Solution,
    assessments: list[Assessment],
    products: tuple[str, ...],
    threshold: float,
    within: Bools | bool = True,
) -> tuple[Case, list[Mitigation]]:
    """Where non-competitive congestion raises a resource's price by more than `threshold`, its bid is
    lowered to the greater of its default bid and the price without that congestion."""
    units, changes = list(case.units), []
    failed = [assessment for assessment in assessments if not assessment.competitive]
    for product in products:
        raised = raised_by(case, [assessment.tie for assessment in failed if assessment.tie], product)
        for binding in (assessment.binding for assessment in failed if not assessment.tie):
            raised[:, binding.interval] -= (
                _injects(case, product, binding) * binding.shadow_price * binding.unit_factors
            )
        exposed = (raised > threshold) & within
        for row in np.flatnonzero(exposed.any(axis=1)).tolist():
            if product not in units[row].default_bids:
                continue
            competitive = solution.unit_prices[product][row] - raised[row]
            ceiling = np.where(exposed[row], np.maximum(competitive, units[row].default_bids[product]), np.inf)
            units[row], highest = _capped(units[row], product, ceiling)
            changes += [
                Mitigation(row, t, product, highest[t], competitive[t], ceiling[t])
                for t in np.flatnonzero(highest > ceiling + 1e-9).tolist()
            ]
    return replace(case, units=tuple(units)), changes


def _injects(case: Case, product: str, binding: BindingFlow) -> float:
    if product != "iru":
        return 1.0
    return (case.uncertainty[Direction.UP].deployment_factor or 0.0) if binding.limit.scenario == "up" else 0.0


def _capped(unit: Unit, product: str, ceiling: Floats) -> tuple[Unit, Floats]:
    """The unit with its bid held to the ceiling, and the highest price that it had bid."""
    highest = np.full(ceiling.shape, -np.inf)
    if product != "energy":
        if offer := unit.offers.get(product):
            highest = np.where(np.greater(offer.mw, 0), offer.price, highest)
            unit = replace(unit, offers=unit.offers | {product: replace(offer, price=np.minimum(offer.price, ceiling))})
        return unit, highest
    modes = []
    for mode in unit.modes:
        supplies = (np.diff(mode.breaks) > 0) & (mode.breaks[..., 1:] > 0)
        highest = np.maximum(highest, np.where(supplies, mode.prices, -np.inf).max(axis=-1, initial=-np.inf))
        # Charging segments go down with the rest, so that the curve still rises.
        lowered = np.where(supplies.any(axis=-1, keepdims=True), ceiling[:, np.newaxis], np.inf)
        modes.append(replace(mode, prices=np.minimum(mode.prices, lowered)))
    return replace(unit, modes=tuple(modes)), highest
