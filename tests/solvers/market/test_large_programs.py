"""The route that large programs take, tried on small ones whose optimum the plain route proves."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.settings import Settings
from solvers.market import backend, decomposition, formulation, markets, simplex, sweeping
from solvers.market.case import OFF, Offer, State
from solvers.market.clearing import clear
from solvers.market.day_ahead import day_ahead
from solvers.market.reliability import Outlook
from tests.solvers.test_interrupts import ctrl_c, market_split, soon
from tests.support.cases import Cleared, case, generator, system
from tests.support.hard_cases import block_loaded
from tests.support.random_cases import random_case


@pytest.fixture
def as_if_large(monkeypatch):
    def patch(group_columns=60, full_search=True):
        monkeypatch.setattr(simplex, "_MANY_ROWS", 0)
        monkeypatch.setattr(formulation, "LARGE_ROWS", 0)
        monkeypatch.setattr(sweeping, "GROUP_COLUMNS", group_columns)
        if not full_search:
            monkeypatch.setattr(backend, "root_work", lambda problem: np.inf)

    return patch


def with_rules(base, **rules):
    return replace(base, rules=replace(base.rules, **rules))


@pytest.mark.parametrize("options", [{}, {"products": ("fru", "frd"), "minutes": 15, "pooled": [True, True, False]}])
@pytest.mark.parametrize("seed", range(6))
def test_waiting_rows_and_short_flow_rows_change_neither_the_optimum_nor_the_prices(as_if_large, seed, options):
    base = random_case(seed, **options)
    plain = clear(base, markets.IFM)
    as_if_large()
    staged = Cleared(base).solution
    assert staged.objective == pytest.approx(plain.objective)
    assert staged.dispatch.energy_mw == pytest.approx(plain.dispatch.energy_mw, abs=1e-4)
    for product, price in plain.prices.items():
        assert staged.prices[product].total == pytest.approx(price.total, abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_the_full_search_closes_what_the_sweeps_leave(as_if_large, seed):
    base = random_case(seed, commitment=True)
    plain = clear(base, markets.IFM)
    as_if_large()
    found = Cleared(base).solution
    assert (found.objective, found.timed_out) == (pytest.approx(plain.objective), False)
    assert found.prices["energy"].total == pytest.approx(plain.prices["energy"].total, abs=1e-4)


@pytest.mark.parametrize("group_columns", [60, 200, 9_000])
@pytest.mark.parametrize("seed", range(6))
def test_without_it_the_optimum_lies_within_the_gap_that_is_reported(as_if_large, seed, group_columns):
    base = random_case(seed, commitment=True)
    least = clear(base, markets.IFM).objective
    as_if_large(group_columns, full_search=False)
    found = Cleared(with_rules(base, gap=0.005, work_limit=100)).solution
    assert found.objective - found.statistics.gap_usd - 1e-3 <= least <= found.objective + 1e-3
    assert found.objective - least <= 0.02 * found.statistics.bid_cost_usd
    assert found.timed_out == (found.gap > 0.005)


@pytest.mark.parametrize("seed", range(4))
def test_ruc_reaches_the_same_optimum(as_if_large, seed):
    base = random_case(seed, commitment=True)
    offers = {"rcu": Offer(60, 3 + seed), "rcd": Offer(500, 1)}
    base = replace(base, units=tuple(replace(unit, offers=unit.offers | offers) for unit in base.units))
    outlook = Outlook(np.arange(3), np.zeros(3, int), 1.2 * base.demand_mw, {}, np.ones(3, bool))
    ruc = day_ahead(base, outlook, Settings.model_validate({"day_ahead": {"ruc_gap_of_day": 0}}))[-1]
    as_if_large()
    found = Cleared(ruc.case, markets.RUC).solution
    assert found.objective == pytest.approx(ruc.solution.objective)


@pytest.mark.parametrize("seed", range(4))
def test_prices_bound_a_program_with_no_network_as_its_relaxation_does(as_if_large, monkeypatch, seed):
    base = block_loaded(seed, count=6, hours=4, gap=0.0)
    plain = clear(base, markets.IFM)
    as_if_large()
    monkeypatch.setattr(decomposition, "MANY_ROWS", 0)
    by_prices, bounds = decomposition.relaxation, []

    def beside_the_whole(f, bid_cost):
        found, whole = by_prices(f, bid_cost), f.program.matrices()
        bounds.append((found.solved.bound, backend.solve(replace(whole, integer=whole.integer & False)).objective))
        return found

    monkeypatch.setattr(decomposition, "relaxation", beside_the_whole)
    found = Cleared(base).solution
    [(bound, least)] = bounds
    assert bound == pytest.approx(least, rel=1e-7)
    assert found.objective == pytest.approx(plain.objective)
    assert found.prices["energy"].total == pytest.approx(plain.prices["energy"].total, abs=1e-4)


def test_where_prices_do_not_settle_the_program_is_solved_whole(as_if_large, monkeypatch):
    base = block_loaded(count=6, hours=4, gap=0.0)
    least = clear(base, markets.IFM).objective
    as_if_large()
    monkeypatch.setattr(decomposition, "MANY_ROWS", 0)
    monkeypatch.setattr(decomposition, "_MOST_ROUNDS", 1)
    assert Cleared(base).solution.objective == pytest.approx(least)


def test_a_branch_proves_a_gap_that_the_relaxation_cannot(as_if_large):
    # The relaxation pays half of the $1,000 start: $1,000. With the unit on it is $1,500, and with it off $4,500.
    as_if_large(full_search=False)
    units = [generator("G", 0, 100, 10, start=1000, initial=State(OFF, 0)), generator("DEAR", 0, 99, 90)]
    cleared = Cleared(case(system(), units, {0: 50}, rules={"gap": 0.01, "work_limit": 100}))
    assert (cleared.solution.objective, cleared.energy(), cleared.prices()) == (1500, [50, 0], [10])
    assert (cleared.solution.gap, cleared.solution.timed_out) == (pytest.approx(0), False)


def test_a_limit_that_comes_in_the_middle_of_a_sweep_still_gives_a_schedule(as_if_large):
    as_if_large(400, full_search=False)
    solution = Cleared(block_loaded(work_limit=1e-3)).solution
    assert (solution.statistics.stopped_by, solution.gap > 0) == ("work_limit", True)


def test_ctrl_c_ends_a_sweep(as_if_large, monkeypatch):
    as_if_large(400)
    solve, endless = backend.solve, market_split(7)
    monkeypatch.setattr(backend, "solve", lambda *arguments, **_: solve(endless, effort=arguments[-1]))
    with soon(ctrl_c), pytest.raises(KeyboardInterrupt):
        clear(block_loaded(count=8, hours=4), markets.IFM)
