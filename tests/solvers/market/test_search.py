"""How a run gets to its answer: starts from an earlier run, the point for losses, and the gap that it reports."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market import backend, markets
from solvers.market.case import OFF, Offer, Region, State, Transfer
from solvers.market.clearing import Start, clear
from solvers.market.horizon import opening
from solvers.market.runs import with_mitigation
from solvers.market.simplex import Simplex
from solvers.market.solution import FlowLimit
from solvers.network.system import Intertie
from tests.support.cases import Cleared, case, consumer, generator, needing, system, with_limits
from tests.support.random_cases import random_case


@pytest.fixture
def pivots(monkeypatch):
    """How many each linear solve took."""
    counts, solve = [], Simplex.solve

    def counted(simplex, *arguments, **options):
        solved = solve(simplex, *arguments, **options)
        counts.append(simplex._highs.getInfo().simplex_iteration_count)
        return solved

    monkeypatch.setattr(Simplex, "solve", counted)
    return counts


@pytest.mark.parametrize("seed", range(3))
def test_a_run_that_starts_from_its_own_limits_and_basis_has_little_left_to_do(pivots, seed):
    base = random_case(seed)
    first = clear(base, markets.IFM)
    cold, cold_solves = sum(pivots), len(pivots)
    pivots.clear()
    again = clear(base, markets.IFM, Start(first.full_limits, basis=first.basis))
    assert again.objective == pytest.approx(first.objective)
    assert (sum(pivots) < cold / 4, len(pivots) < cold_solves) == (True, True)


def test_only_limits_that_are_nearly_full_are_passed_on():
    units = [generator("G", 0, 900, 20)]
    expected = [FlowLimit("base", -1, line) for line in range(3)]
    network = system((0, 1, 100), (1, 2, 116), (2, 3, 120))
    assert clear(case(network, units, {3: 100}), markets.IFM, Start(expected)).full_limits == set(expected[:2])


def test_a_commitment_that_is_given_as_a_start_needs_no_search(monkeypatch):
    base = random_case(2, commitment=True)
    base = replace(base, rules=replace(base.rules, gap=0.2))
    first = clear(base, markets.IFM)
    monkeypatch.setattr(backend, "solve", lambda *_, **__: pytest.fail("it searched"))
    again = clear(base, markets.IFM, Start(first.full_limits, mode=first.dispatch.mode))
    assert (again.dispatch.mode == first.dispatch.mode).all()


def test_the_gap_is_measured_from_the_relaxation_as_a_share_of_the_cost_of_supply():
    # The relaxation pays half of the $1,000 start for half of the unit: $1,000 against $1,500.
    units = [generator("G", 0, 100, 10, start=1000, initial=State(OFF, 0)), generator("DEAR", 0, 99, 90)]
    base, on = case(system(), units, {0: 50}, rules={"gap": 0.6}), np.zeros((2, 1), int)
    solution = clear(base, markets.IFM, Start(mode=on))
    assert (solution.objective, solution.gap, solution.timed_out) == (1500, pytest.approx(0.5), False)
    assert clear(replace(base, rules=replace(base.rules, gap=0.4)), markets.IFM, Start(mode=on)).gap == pytest.approx(0)


def test_a_commitment_that_a_new_flow_limit_makes_dear_is_searched_again():
    """The relaxation uses half of G and no line. With no limit, FAR's $1,250 beats G's $1,500.

    The line takes only 10 MW, so that commitment costs $3,850 with DEAR's 40 MW, and G is started after all.
    """
    units = [
        generator("G", 0, 100, 10, start=1000, initial=State(OFF, 0)),
        generator("FAR", 1, 99, 25),
        generator("DEAR", 0, 99, 90),
        consumer("LOAD", 0, 50, 1000),
    ]
    solution = clear(case(system((0, 1, 10)), units, {0: 0}), markets.IFM)
    assert solution.dispatch.energy_mw[:, 0] == pytest.approx([50, 0, 0, -50])
    assert solution.prices["energy"].total[:, 0] == pytest.approx([10, 10])


def test_a_poor_start_is_improved_on():
    units = [generator("G", 0, 100, 10, start=1000, initial=State(OFF, 0)), generator("DEAR", 0, 99, 90)]
    solution = clear(
        case(system(), units, {0: 50}, rules={"gap": 0.1}), markets.IFM, Start(mode=np.array([[OFF], [0]]))
    )
    assert solution.objective == 1500


@pytest.mark.parametrize(("minutes", "marginal"), [(60, [0.02, 0.06]), (5, [0.02, 0.02])])
def test_losses_are_linearised_around_each_hour_and_in_real_time_around_the_first_interval(minutes, marginal):
    base = case(
        system((0, 1, 999), resistance=0.01),
        [generator("G", 0, 900, 47)],
        {1: [100, 300]},
        rules={"losses": True, "minutes": minutes},
    )
    assert Cleared(base).solution.prices["energy"].total[1] == pytest.approx(47 / (1 - np.array(marginal)))
    given = clear(base, markets.IFM, Start(injections_mw=np.array([[200.0], [-200]])))
    assert given.prices["energy"].total[1] == pytest.approx([47 / 0.96] * 2)


def test_the_opening_of_a_case_has_the_first_intervals_of_everything():
    unit = with_limits(generator("G", 0, 99, 20, offers={"fru": Offer(np.array([5.0, 6]))}, intertie=0), upper=[90, 80])
    unit = replace(unit, modes=(replace(unit.modes[0], final_mw=(1, 2)),))
    two = np.array([[30.0, 40]])
    base = case(
        system((0, 1, 999), interties=(Intertie("TIE", 0, 99, 99),)),
        [unit],
        {1: two[0]},
        transfers=(Transfer("T", 0, 0, -two[0], two[0]),),
        regions=(Region("R", np.ones(2, bool), {"spin": two[0]}),),
        net_transfer_limits=(-two, two),
        intertie_limits={"import": two},
        flow_limit_changes=two,
    )
    first = opening(needing(base, "fru", {1: [3, 4]}), 1)
    [own], [need] = first.units[0].modes, first.uncertainty.values()
    assert (own.upper_mw.tolist(), own.final_mw, first.units[0].offers["fru"].mw.tolist()) == (
        [90],
        (-np.inf, np.inf),
        [5],
    )
    cut = (
        first.demand_mw[1],
        first.transfers[0].upper_mw,
        first.regions[0].requirements["spin"],
        first.net_transfer_limits[1][0],
    )
    assert [x.tolist() for x in (*cut, first.intertie_limits["import"][0], first.flow_limit_changes[0])] == [[30]] * 6
    assert need.distributed_mw[1].tolist() == [3]


def test_the_pass_after_mitigation_keeps_the_loss_point_that_it_was_given():
    units = [generator("FAR", 0, 900, 20), generator("P", 1, 200, 200, default_bids={"energy": 40.0})]
    base = case(system((0, 1, 100), resistance=0.01, reference=[1, 0]), units, {1: 150}, rules={"losses": True})
    start = Start(injections_mw=np.array([[300.0], [-300]]))
    first, last = with_mitigation("rtd", base, markets.RTD, ("energy",), 0.02, start=start)
    assert first.mitigations
    assert last.solution.prices["energy"].loss[1] == pytest.approx([20 * 0.06])
