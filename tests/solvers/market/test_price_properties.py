"""Prices against re-solves, on random systems."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from solvers.market import markets
from solvers.market.case import Offer, Penalty
from solvers.market.clearing import clear
from solvers.market.formulation import Formulation
from solvers.market.scheduling import schedule
from solvers.network.system import sum_by
from tests.support import dame, frpdy, proves
from tests.support.ac_cases import random_ac_case
from tests.support.cases import Cleared
from tests.support.random_cases import random_case

STEP = 0.01
RAMP = ("fru", "frd")
KINDS = {
    "day-ahead": {},
    "day-ahead-area": {"area": True},
    "day-ahead-resource-limits": {"limits": True},
    "five-minute-pass-group": {"products": RAMP, "minutes": 5, "pooled": True},
    "five-minute-one-failed": {"products": RAMP, "minutes": 5, "pooled": [True, False, True]},
    "fifteen-minute-one-failed": {"products": RAMP, "minutes": 15, "pooled": [True, True, False]},
    "fifteen-minute-all-failed": {"products": RAMP, "minutes": 15},
}
CASES = [
    pytest.param(random_case(seed, **options), id=f"{kind}-{seed}")
    for kind, options in KINDS.items()
    for seed in range(6)
]
CASES += [
    pytest.param(random_ac_case(seed, **KINDS[kind]), id=f"ac-{kind}-{seed}")
    for kind in ("day-ahead", "day-ahead-area", "five-minute-one-failed")
    for seed in range(2)
]


@pytest.fixture
def cost(monkeypatch):
    """A case's least cost. With AC flows it is that of the linearisation which the last clearing ended on."""
    last, linearise = {}, Formulation.linearise

    def remembered(f, loss_point, corrections):
        last.update(loss_point=loss_point, corrections=corrections)
        linearise(f, loss_point, corrections)

    def least(case):
        f = Formulation(case, **last)
        for family in markets.IFM:
            family(f)
        return schedule(f, np.full(f.program.lower.size, np.nan), None).solved.objective + f.program.offset

    monkeypatch.setattr(Formulation, "linearise", remembered)
    return least


def needing_more(case, product, bus, t, mw):
    """The case with `mw` more demand, or more requirement that must be bought, at a bus."""
    more = np.outer(np.eye(5)[bus], np.eye(case.intervals)[t]) * mw
    if product == "energy":
        return replace(case, demand_mw=case.demand_mw + more)
    [(direction, need)] = [item for item in case.uncertainty.items() if item[1].product == product]
    return replace(
        case, uncertainty=case.uncertainty | {direction: replace(need, distributed_mw=need.distributed_mw + more)}
    )


def with_a_zone_per_bus(case):
    """So that a change at one bus does not shift where its zone's surplus lands. Half of each may go unbought."""
    network = replace(case.system, zones=[f"Z{n}" for n in range(5)], bus_zone=np.arange(5))

    def bus_shares(need):
        return need.distributed_mw / sum_by(network.bus_baa, 3, need.distributed_mw)[network.bus_baa]

    halves = {
        direction: replace(
            need,
            surplus_mw=need.distributed_mw[..., None] / 2,
            surplus_prices=np.full((5, 3, 1), need.surplus_prices.max()),
            penalty=Penalty(900, 900),
            area=need.area and replace(need.area, zone_shares=bus_shares(need)),
        )
        for direction, need in case.uncertainty.items()
    }
    return replace(case, system=network, uncertainty=halves)


@proves(*dame(4350, 4370, 4380), *frpdy(88, 90, 91, 92, 93))
@pytest.mark.parametrize("case", CASES)
def test_each_price_lies_between_the_one_sided_changes_in_cost(case, cost):
    case, rng = with_a_zone_per_bus(case), np.random.default_rng(0)
    solution = Cleared(case).solution
    base, checked = solution.objective / case.hours, 0
    short = {(entry.constraint, entry.element, entry.interval) for entry in solution.dispatch.relaxations}
    for product, price in solution.prices.items():
        for bus, t in zip(rng.permutation(5)[:3], range(3), strict=True):
            if (f"{product}_short", f"Z{bus}", t) not in short:  # There, more requirement is only more shortfall.
                saved, added = (
                    (cost(needing_more(case, product, bus, t, step)) - base) / step for step in (-STEP, STEP)
                )
                assert saved - 1e-3 <= price.total[bus, t] <= added + 1e-3
                checked += 1
    assert checked >= 6


@pytest.mark.parametrize("case", CASES)
def test_congestion_is_the_shadow_prices_times_shift_factors_found_afresh(case):
    solution, grid = Cleared(case).solution, case.system.grid
    expected = np.zeros((5, case.intervals))
    for binding in solution.binding_flows:
        lines = [n for n in range(6) if binding.limit.contingency < 0 or n != 5]
        incidence = np.eye(5)[grid.from_bus[lines]] - np.eye(5)[grid.to_bus[lines]]
        weighted = incidence / grid.reactance[lines, None]
        factors = (weighted @ np.linalg.pinv(incidence.T @ weighted))[lines.index(binding.limit.element)]
        expected[:, binding.interval] -= binding.shadow_price * (factors - factors @ grid.reference)
    price = solution.prices["energy"]
    assert price.total - price.energy - price.loss == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("case", CASES)
def test_no_dispatchable_resource_would_rather_have_another_award(case):
    """Each generator's best profit at its prices, by a linear program of its own, is what it was awarded."""
    solution, n = Cleared(case).solution, case.intervals
    up, down = (need.product for need in case.uncertainty.values())
    for row, unit in enumerate(case.units):
        if unit.kind != "thermal":
            continue
        products, bid, rate = ("energy", up, down, "spin"), unit.modes[0], unit.ramp[0][1]
        offers = [Offer(bid.upper_mw, bid.prices[0]), *(unit.offers.get(product, Offer(0)) for product in products[1:])]
        margins = np.concatenate(
            [solution.unit_prices[p][row] - offer.price for p, offer in zip(products, offers, strict=True)]
        )
        one, none, share = np.eye(n), np.zeros((n, n)), case.rules.ramp_shares[up]
        change, before = one - np.eye(n, k=-1), (unit.initial.output_mw if unit.initial else 0) * one[0]
        limits = np.block(
            [
                [one, one, none, one],
                [-one, none, one, none],
                [change, share * one, none, none],
                [-change, none, share * one, none],
                [none, none, none, one],
            ]
        )
        ramp = rate * case.rules.minutes
        room = np.concatenate(
            [np.full(n, bid.upper_mw), np.zeros(n), ramp + before, ramp - before, np.full(n, 10 * rate)]
        )
        best = -linprog(-margins, limits, room, bounds=[(0, offer.mw) for offer in offers for _ in range(n)]).fun
        awarded = np.concatenate(
            [(solution.dispatch.awards | {"energy": solution.dispatch.energy_mw})[p][row] for p in products]
        )
        assert margins @ awarded == pytest.approx(best, abs=1e-3)


def test_the_same_case_gives_the_same_solution():
    first, second = (Cleared(random_case(3, commitment=True)).dispatch for _ in range(2))
    assert (first.energy_mw == second.energy_mw).all()
    assert all((first.awards[product] == second.awards[product]).all() for product in first.awards)


def test_the_random_systems_are_congested_in_every_scenario():
    scenarios = {b.limit.scenario for param in CASES for b in clear(param.values[0], markets.IFM).binding_flows}
    assert scenarios == {"base", "up", "down"}


def test_the_random_areas_bind_each_of_their_constraints():
    solutions = [clear(param.values[0], markets.IFM) for param in CASES if "area" in param.id]
    assert {entry.constraint for solution in solutions for entry in solution.shadow_prices} >= {
        *("transfer_held_forward", "transfer_held_reverse", "diversity_benefit_up", "diversity_benefit_down"),
        *("iru_area", "ird_area"),
    }


def test_the_random_ranges_and_targets_bind():
    runs = [Cleared(param.values[0]) for param in CASES if "resource-limits" in param.id]
    assert any(loss.cause == "regulating_range" for run in runs for loss in run.losses)
    for run in runs:
        row = run.case.unit_index["STORE"]
        ends = [end[-1] for end in run.case.units[row].storage.targets.sought]
        assert np.isclose(run.dispatch.state_of_charge_mwh[row, -1], ends).any()
