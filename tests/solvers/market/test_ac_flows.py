"""Clearing around the AC power flow, on cases that can be worked by hand.

Most have one line of 0.02 + j0.1 p.u. and 100 MVA, from a bus held at 1 p.u. to 180 MW and 60 Mvar of load. Full, it
carries 1 p.u. of current, so it loses 2 MW and 10 Mvar, and sends 70 Mvar and √(100² - 70²) = 71.414 MW.
"""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.market import formulation, markets
from solvers.market.ac.move_limits import MoveLimits
from solvers.market.case import OFF, PowerFlowRules, State, Transfer
from solvers.market.clearing import Start, clear
from solvers.market.effort import Effort
from solvers.market.reliability import Outlook, reliability_case
from solvers.market.runs import with_mitigation
from solvers.network.system import Contingency, DcLine
from solvers.real_time.stranded import stranded_mw
from tests.support import dame, frpdy, proves
from tests.support.ac_cases import EXACT, random_ac_case, with_ac
from tests.support.cases import Cleared, by_bus, case, consumer, generator, needing, system

FULL_MW = 71.414
UNITS = (generator("G1", 0, 300, 20), generator("G2", 1, 300, 50))
RAMP = {"products": ("fru", "frd"), "minutes": 5, "pooled": True}


def line(limit=100, resistance=0.02, **more):
    return system((0, 1, limit), resistance=resistance, **more)


def pocket(network=None, units=UNITS, demand=180, ac=None, **more):
    base = case(network or line(), units, {1: demand}, **{"demand_includes_losses": False} | more)
    return with_ac(base, **{"load_mvar": {1: 60}} | (ac or {}))


def current_squared(p, q, r=0.02, x=0.1):
    """For a load of p + jq behind the line: the lesser root of u = (p + ru)² + (q + xu)². All is per unit."""
    return min(np.roots([r**2 + x**2, 2 * (p * r + q * x) - 1, p**2 + q**2]))


def base_flow(cleared):
    return cleared.solution.power_flows.scenarios["base"]


@proves(*dame(4310))
def test_an_mva_limit_becomes_a_mw_limit_by_the_reactive_flow():
    cleared = Cleared(pocket())
    assert (cleared.energy(), cleared.prices()) == ([FULL_MW, 110.586], [20, 50])
    assert base_flow(cleared).from_mva[0, 0] == pytest.approx(FULL_MW + 70j, abs=1e-3)
    assert [round(flow.flow_mw, 3) for flow in cleared.solution.binding_flows] == [FULL_MW]


def test_the_limit_holds_at_the_end_with_more_mva():
    """The reactive power now flows against the MW, so the receiving end is the full one, and G1 makes the losses too."""
    cleared = Cleared(pocket(ac={"held": (1,), "load_mvar": {0: 60}}))
    assert (cleared.energy(), cleared.prices()) == ([FULL_MW + 2, 108.586], [20, 50])


def test_a_forecast_includes_the_losses_so_the_load_is_less_by_them():
    cleared = Cleared(pocket(demand_includes_losses=True))
    assert (cleared.energy(), cleared.prices()) == ([FULL_MW, 108.586], [20, 50])
    assert cleared.dispatch.losses_mw == pytest.approx(0, abs=1e-3)
    assert base_flow(cleared).injection_mva[1, 0] == pytest.approx(2 - FULL_MW - 60j, abs=1e-3)


@proves(*frpdy(88), *dame(4350))
def test_losses_and_their_price_are_those_of_the_ac_equations():
    """DC would lose 2 MW, and price the load at about $20.80."""
    cleared = Cleared(pocket(line(999), demand=100, ac={"load_mvar": {1: 50}}))
    marginal = 0.02 * (current_squared(1.0001, 0.5) - current_squared(0.9999, 0.5)) / 0.0002
    assert (2 * current_squared(1, 0.5), marginal) == pytest.approx((2.96, 0.04967), abs=5e-5)
    assert (cleared.energy(), cleared.prices()) == ([102.96, 0], [20, 20.993])
    assert cleared.solution.prices["energy"].loss[:, 0] == pytest.approx([-20 * marginal, 0], abs=1e-4)


def test_a_derate_is_in_mva_too():
    """At 80 MVA the line takes 6.4 Mvar, and sends √(80² - 66.4²) MW."""
    cleared = Cleared(pocket(demand=[180, 180], flow_limit_changes=np.array([[0.0, -20]])))
    assert (cleared.mw("G1"), cleared.prices()) == ([FULL_MW, 44.621], [[20, 20], [50, 50]])


def test_a_flowgate_stays_in_mw_and_is_measured_at_its_from_ends():
    network = line()
    cleared = Cleared(pocket(replace(network, monitored=replace(network.monitored, names=["GATE"]))))
    assert (cleared.mw("G1"), cleared.prices()) == (100, [20, 50])
    assert base_flow(cleared).from_mva[0, 0].real == pytest.approx(100, abs=1e-3)


@proves(*dame(4235, 4310))
def test_a_contingency_that_nears_a_limit_has_its_own_flow():
    """The line that is left carries all the reactive power. With its own half alone it could send 94 MW."""
    network = system((0, 1, 100), (0, 1, 100), resistance=0.02, contingencies=(Contingency("OUT", (1,)),))
    cleared = Cleared(pocket(network))
    assert (cleared.mw("G1"), cleared.prices()) == (FULL_MW, [20, 50])
    assert list(cleared.shadow_prices("flow")) == [("flow_base", "L0 after OUT")]


def test_past_the_budget_a_contingency_moves_the_ac_flow_and_keeps_the_intact_reactive_flow():
    """Two lines with no resistance are one of half the reactance, and each has half its Mvar."""
    network = system((0, 1, 100), (0, 1, 100), contingencies=(Contingency("OUT", (1,)),))
    cleared, sent = Cleared(pocket(network, ac={"rules": replace(EXACT, contingency_budget=1)})), 0.9
    for _ in range(20):
        sent = np.sqrt(1 - ((0.6 + 0.05 * current_squared(sent, 0.6, r=0, x=0.05)) / 2) ** 2)
    assert (cleared.mw("G1"), cleared.prices()) == (pytest.approx(100 * sent, abs=1e-3), [20, 50])
    assert not base_flow(cleared).after


def test_the_budget_goes_to_the_most_severe_contingency():
    network = system((0, 1, 100), (0, 1, 100), (0, 2, 100), (0, 2, 100), resistance=0.02, reference=[0, 1, 0])
    network = replace(network, contingencies=(Contingency("MILD", (3,)), Contingency("SEVERE", (1,))))
    base = case(network, UNITS, {1: 180, 2: 88}, demand_includes_losses=False)
    rules = [replace(EXACT, contingency_budget=budget) for budget in (3, 6)]
    assert [list(base_flow(Cleared(with_ac(base, rules=x))).after) for x in rules] == [[1], [0, 1]]


@proves(*dame(4235))
def test_a_lost_generator_takes_its_reactive_power_with_it():
    units = [*UNITS, generator("LOST", 1, 30, 0, pmin=30)]
    network = line(contingencies=(Contingency("TRIP", resources=("LOST",), pickup=np.array([1.0, 0])),))
    cleared = Cleared(pocket(network, units, ac={"resources": {"LOST": (1, 200)}}))
    assert (cleared.mw("G1"), cleared.prices(), cleared.unit_price("LOST")) == (
        pytest.approx(FULL_MW - 30),
        [20, 50],
        pytest.approx(20, abs=1),  # Its MW relieves nothing. Only its losses differ from G1's.
    )


def deployed(product, minutes):
    """G1 alone offers the 40 MW that the load's bus needs, over a line with no resistance."""
    units = [generator("G1", 0, 300, 20, offers={product: (99, 0)}), UNITS[1]]
    return needing(pocket(line(resistance=0), units, rules={"minutes": minutes}), product, {1: 40})


@proves(*dame(6070))
def test_real_time_solves_the_deployment_scenario_too():
    cleared = Cleared(deployed("fru", 5), markets.RTD)
    assert (cleared.mw("G1"), cleared.prices(), cleared.prices("fru")) == (
        pytest.approx(FULL_MW - 40),
        [20, 50],
        [0, 30],
    )
    assert abs(cleared.solution.power_flows.scenarios["up"].from_mva[0, 0]) == pytest.approx(100, abs=1e-3)


@proves(*dame(4230, 4232))
def test_the_day_ahead_adds_deployed_reserve_to_the_base_flow():
    """The limit in MW is that of the base flow's Mvar, which are fewer than the deployed flow's would be."""
    sent = 0.3
    for _ in range(20):
        sent = np.sqrt(1 - (0.6 + 0.1 * current_squared(sent, 0.6, r=0)) ** 2) - 0.4
    cleared = Cleared(deployed("iru", 60))
    assert 100 * sent == pytest.approx(35.513, abs=2e-3)
    assert (cleared.mw("G1"), cleared.prices("iru")) == (pytest.approx(100 * sent, abs=2e-3), [0, 30])
    assert list(cleared.solution.power_flows.scenarios) == ["base"]


def test_ramp_that_was_bought_without_its_scenario_is_stranded_behind_the_mva_limit():
    """The line is full at 71 MW, so none of the 40 MW fits. In DC 29 MW would."""
    units = [generator("G1", 0, 300, 20, offers={"fru": (99, 0)}), UNITS[1]]
    base = needing(pocket(units=units, rules={"minutes": 5}), "fru", {1: 40}, factor=None)
    assert stranded_mw(base, Cleared(base, markets.RTD).dispatch, Direction.UP) == pytest.approx(40, abs=1e-3)


def test_bid_in_load_takes_reactive_power_and_virtual_demand_does_not():
    """Half the typical load takes 30 Mvar, so the line sends √(100² - 40²) MW."""
    units = [*UNITS, consumer("LOAD", 1, 90, 99), consumer("VIRTUAL", 1, 90, 99, kind="virtual_demand")]
    typical = pocket(units=units)
    cleared = Cleared(replace(typical, demand_mw=0 * typical.demand_mw))
    assert (cleared.energy(), cleared.prices()) == ([91.652, 90.348, -90, -90], [20, 50])


@proves("DAME-RUC-power-flow")
def test_ruc_solves_the_flow_of_its_reliability_schedules_and_the_forecast():
    """The IFM clears 60 MW with 20 Mvar. The forecast's 180 MW and 60 Mvar fill the line."""
    units = [
        generator("G1", 0, 300, 20, offers={"rcu": (300, 1)}),
        generator("G2", 1, 300, 50, offers={"rcu": (300, 9)}),
        consumer("LOAD", 1, 60, 99),
    ]
    typical = pocket(units=units)
    ifm = replace(typical, demand_mw=0 * typical.demand_mw)
    scheduled = Cleared(ifm)
    assert scheduled.mw("G1") == pytest.approx(60 + 2 * current_squared(0.6, 0.2), abs=1e-3)
    outlook = Outlook(np.zeros(1, int), np.zeros(1, int), by_bus(ifm.system, {1: 180}), {}, np.ones(1, bool))
    ruc = Cleared(reliability_case(ifm, scheduled.dispatch, outlook, ifm.rules.balance, (-150, 1000)), markets.RUC)
    assert (ruc.energy(), ruc.prices("rcu")) == ([FULL_MW, 108.586], [1, 9])


def test_the_commitment_is_made_for_the_ac_limit():
    """DC would send all 90 MW."""
    units = [UNITS[0], generator("PEAKER", 1, 50, 50, pmin=10, start=500, initial=State(OFF, 0))]
    cleared = Cleared(pocket(units=units, demand=90))
    assert (cleared.energy(), cleared.prices(), cleared.relaxed()) == ([FULL_MW, 20.586], [20, 50], {})


def test_a_commitment_that_its_own_flow_overloads_is_searched_for_again():
    """The relaxation has a little of the peaker, and so its Mvar. The search then finds the 10 MW unit enough."""
    peaker = generator("PEAKER", 1, 300, 50, pmin=10, start=3000, initial=State(OFF, 0))
    base = pocket(line(resistance=0), [UNITS[0], peaker, generator("SMALL", 1, 10, 90)], demand=105)
    cleared = Cleared(with_ac(base, load_mvar={1: 60}, resources={"PEAKER": (1, 200)}))
    assert (cleared.energy(), cleared.prices(), cleared.relaxed()) == ([95, 10, 0], [20, 20], {})


def test_each_baa_keeps_its_interchange_and_supplies_its_own_losses():
    """Both ends are at 1 p.u., 50 MW crosses the middle of the tie, and each BAA has half of its losses."""
    network = line(999, baas=[0, 1], reference=[0.5, 0.5])
    base = case(
        network, UNITS, {0: 100, 1: 100}, transfers=(Transfer("T", 0, 1, -50, 50),), demand_includes_losses=False
    )
    cleared = Cleared(with_ac(base, held=(0, 1)))
    angle = np.arcsin(0.5 * (0.02**2 + 0.1**2) / 0.1)
    half = 100 * 0.02 * (1 - np.cos(angle)) / (0.02**2 + 0.1**2)
    assert (cleared.energy(), cleared.prices()) == (pytest.approx([150 + half, 50 + half], abs=1e-3), [20, 50])


def test_a_baa_whose_dispatch_is_given_keeps_its_transfers():
    """Its unit has 10 MW too few for them, which its load makes up."""
    units = [generator("GIVEN", 0, 140, 0, pmin=140), UNITS[1]]
    network, held = line(999, baas=[0, 1], reference=[0.5, 0.5]), (Transfer("T", 0, 1, 50, 50),)
    cleared = Cleared(with_ac(case(network, units, {0: 100, 1: 100}, transfers=held, unbalanced=(0,)), held=(0, 1)))
    flow = base_flow(cleared)
    assert (flow.from_mva - flow.to_mva).real[0, 0] / 2 == pytest.approx(50, abs=1e-3)


def test_an_island_behind_a_dc_line_supplies_its_own_ac_losses():
    network = system((0, 1, 999), (2, 3, 999), resistance=0.02, reference=[0, 0.7, 0, 0.3])
    network = replace(network, dc_lines=(DcLine("DC", 0, 2, -40, 40),))
    units = [generator("G1", 0, 500, 20), generator("G2", 2, 500, 50)]
    base = case(network, units, {1: 200, 3: 100}, demand_includes_losses=False)
    cleared = Cleared(with_ac(base, held=(0, 2), load_mvar={3: 50}))
    assert cleared.energy() == pytest.approx([240 + 2 * current_squared(2, 0), 62.96], abs=1e-3)
    assert cleared.prices()[2:] == [50, round(50 * 1.049666, 3)]


def test_an_interval_whose_flow_does_not_converge_is_dc_and_the_others_are_not():
    """No voltage can deliver 900 MW. In DC the line loses 0.02 x 9² p.u., and 36% of a further MW."""
    cleared = Cleared(pocket(line(9999), [generator("G", 0, 2000, 20)], demand=[100, 900], ac={"load_mvar": {1: 50}}))
    flows = cleared.solution.power_flows
    assert (flows.scenarios["base"].used.tolist(), flows.agreed.all()) == ([True, False], True)
    sent = min(np.roots([0.02, -1, 9]))  # The DC flow carries the losses too.
    assert cleared.mw("G") == pytest.approx([102.96, 100 * sent], abs=0.5)
    assert cleared.prices()[1][0] == 20.993
    assert not cleared.dispatch.corrections["base"].intact.reactive_mvar[:, 1].any()


def test_a_deployment_scenario_that_does_not_converge_rests_on_the_base_flow():
    units = [generator("G1", 0, 2000, 20, offers={"fru": (900, 3)})]
    cleared = Cleared(needing(pocket(line(9999), units, rules={"minutes": 5}), "fru", {1: 800}), markets.RTD)
    flows, corrections = cleared.solution.power_flows, cleared.dispatch.corrections
    assert [flows.scenarios[name].used.item() for name in ("base", "up")] == [True, False]
    assert corrections["up"].intact.reactive_mvar == pytest.approx(60 + 10 * current_squared(1.8, 0.6), abs=1e-2)
    assert (cleared.mw("G1", "fru"), cleared.prices("fru")) == (800, [3, 3])


def test_a_limit_that_the_reactive_flow_alone_is_past_is_reported_as_relaxed():
    cleared = Cleared(pocket(line(50, resistance=0)))
    over = 60 + 10 * current_squared(0, 0.6, r=0) - 50
    assert (cleared.energy(), cleared.relaxed()) == ([0, 180], {("flow_base_reactive", "L0"): round(over, 3)})


@pytest.mark.parametrize("is_large", [False, True])
def test_units_that_losses_make_equally_dear_share_the_load(monkeypatch, is_large):
    """Either would serve all the load, and so make the other the cheaper. At the least cost each sends half."""
    if is_large:
        monkeypatch.setattr(formulation, "LARGE_ROWS", 0)
    network = system((0, 2, 999), (1, 2, 999), resistance=0.02)
    units = [generator("G1", 0, 300, 20), generator("G2", 1, 300, 20.01)]
    market = case(network, units, {2: 100}, demand_includes_losses=False)
    cleared = Cleared(with_ac(market, held=(0, 1, 2), rules=replace(EXACT, loss_factor_limit=0.001)))
    flows = cleared.solution.power_flows
    assert flows.agreed.all() and flows.loss_factor_error[0] <= 0.001
    # Each line carries about 10 Mvar too, so it loses 0.02 x (0.505² + 0.1²) p.u. G1's cent is worth 0.6 MW more of it.
    assert cleared.energy() == pytest.approx([51.1, 49.9], abs=2.5)
    assert sum(cleared.energy()) == pytest.approx(101.06, abs=0.02)
    assert base_flow(cleared).injection_mva.real[:, 0] == pytest.approx([*cleared.energy(), -100], abs=2e-3)
    # Both are marginal, and a further MW loses about 2%.
    assert cleared.prices() == [20, 20.01, pytest.approx(20.42, abs=0.02)]


def test_a_marginal_unit_that_loses_half_of_its_next_mw_does_not_overshoot_for_ever():
    """With the losses in the forecast G1 must serve just that. Taking each change whole, it would swing about it."""
    network = system((0, 1, 999, 0.3), resistance=0.25)
    market = with_ac(case(network, UNITS[:1], {1: 90}), held=(0, 1), rules=PowerFlowRules())
    cleared = Cleared(market, solution=clear(market, markets.IFM, Start(injections_mw=np.array([[85.0], [-85]]))))
    flows = cleared.solution.power_flows
    assert flows.marginal_losses[0, 0] > 0.5 and flows.agreed.all()
    assert (cleared.mw("G1"), cleared.prices()[0]) == (pytest.approx(90, abs=0.15), 20)


def test_a_run_that_is_out_of_rounds_says_that_its_flow_does_not_agree():
    cleared = Cleared(pocket(ac={"rules": replace(EXACT, most_rounds=1)}))
    assert not cleared.solution.power_flows.agreed.any()
    assert base_flow(cleared).scheduled_mw[0, 0] == pytest.approx(cleared.mw("G1"), abs=1e-3)


def test_a_run_that_is_well_past_its_time_limit_publishes_the_dispatch_that_it_has(monkeypatch):
    monkeypatch.setattr(Effort, "elapsed", 7.0)  # A limit of 1 s leaves 10 s more to finish in.
    flows = Cleared(pocket(rules={"time_limit_seconds": 1})).solution.power_flows
    assert (flows.rounds, flows.agreed.any()) == (2, False)


def test_the_pass_after_mitigation_goes_on_from_the_last_linearisation():
    """G2 is pivotal behind the line, so its $50 falls to its default $30. The dispatch stays, and one flow confirms it."""
    units = [UNITS[0], generator("G2", 1, 300, 50, default_bids={"energy": 30})]
    market = pocket(line(reference=[1, 0]), units, ac={"rules": PowerFlowRules()})
    first, second = with_mitigation("ifm", market, markets.IFM, ("energy",), 0.02)
    cleared = Cleared(second.case, solution=second.solution)
    assert (cleared.energy(), cleared.prices()) == (pytest.approx([FULL_MW, 110.586], abs=0.25), [20, 30])
    assert first.solution.power_flows.rounds > second.solution.power_flows.rounds == 1


def test_dc_rules_leave_the_ac_data_alone():
    with_data = pocket()
    cleared = Cleared(replace(with_data, rules=replace(with_data.rules, power_flow=None)))
    assert (cleared.mw("G1"), cleared.solution.power_flows, cleared.dispatch.corrections) == (100, None, {})


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize("options", [{"commitment": True}, RAMP], ids=["day-ahead", "real-time"])
@pytest.mark.parametrize("seed", range(3))
def test_the_flows_of_a_random_market_keep_its_limits_losses_and_transfers(monkeypatch, seed, options, is_large):
    if is_large:
        monkeypatch.setattr(formulation, "LARGE_ROWS", 0)
    market = random_ac_case(seed, **options)
    cleared, grid, tolerance = Cleared(market), market.system.grid, PowerFlowRules().tolerance
    flows, dispatch = cleared.solution.power_flows, cleared.dispatch
    assert flows.agreed.all()
    for flow in flows.scenarios.values():
        mva = np.maximum(abs(flow.from_mva), abs(flow.to_mva))
        after = [np.nan_to_num(np.hypot(x.flow_mw, x.reactive_mvar)) for x in flow.after.values()]
        if not any(entry.constraint.startswith("flow") for entry in dispatch.relaxations):
            assert (np.max([mva, *after], axis=0) <= (1 + tolerance) * market.flow_limits(False) + 0.01).all()
    flow, baas = flows.scenarios["base"], np.eye(3)[market.system.bus_baa]
    assert (flow.from_mva + flow.to_mva).real.sum(axis=0) == pytest.approx(flows.market_losses_mw, 2 * tolerance)
    exported = (baas[grid.from_bus] - baas[grid.to_bus]).T @ (flow.from_mva - flow.to_mva).real / 2
    exported += np.outer(baas[0] - baas[3], dispatch.dc_flows_mw[0])
    paths = np.array([np.eye(3)[path.from_baa] - np.eye(3)[path.to_baa] for path in market.transfers])
    assert exported == pytest.approx(paths.T @ dispatch.transfers_mw["base"], abs=1e-4)


def test_the_same_case_gives_the_same_flows():
    first, second = (clear(random_ac_case(3, commitment=True), markets.IFM) for _ in range(2))
    assert (first.power_flows.scenarios["base"].voltage == second.power_flows.scenarios["base"].voltage).all()


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize(
    ("seed", "options"),
    [*((seed, {"commitment": True}) for seed in (4, 6, 7)), *((seed, RAMP) for seed in (9, 14, 19))],
)
def test_under_move_limits_a_random_markets_loss_factors_become_its_own_and_its_prices_support_it(
    monkeypatch, seed, options, is_large
):
    """The audit works out the dispatch's marginal losses for itself, and each resource's best answer to the prices."""
    if is_large:
        monkeypatch.setattr(formulation, "LARGE_ROWS", 0)
    market, errors = random_ac_case(seed, **options), []
    for rounds in (0, 30):
        rules = PowerFlowRules(loss_factor_tolerance=1e-4, loss_factor_limit=2e-4, move_rounds=rounds)
        flows = Cleared(replace(market, rules=replace(market.rules, power_flow=rules))).solution.power_flows
        errors.append(flows.loss_factor_error[: 1 if options is RAMP else None].max())
        assert flows.agreed.all()
    assert errors[0] > 2e-4, "most seeds need no move limits, and this one was chosen because it does"
    assert errors[1] <= max(errors[0] / 2, 2e-4)


def test_rounds_under_move_limits_that_end_no_closer_are_undone(monkeypatch):
    """The limits' duals are made to mislead, so the result must be that of a market with no such rounds."""
    misread = []

    def misleading(limits, duals):
        misread.append(limits)
        return np.full_like(limits.f.case.demand_mw, 0.05)

    monkeypatch.setattr(MoveLimits, "corrections", misleading)
    market, solutions = random_ac_case(4, commitment=True), []
    for rounds in (0, 5):
        rules = PowerFlowRules(loss_factor_tolerance=1e-4, loss_factor_limit=2e-4, move_rounds=rounds)
        solutions.append(Cleared(replace(market, rules=replace(market.rules, power_flow=rules))).solution)
    without, undone = solutions
    assert misread
    assert undone.dispatch.energy_mw == pytest.approx(without.dispatch.energy_mw, abs=1e-3)
    assert undone.prices["energy"].total == pytest.approx(without.prices["energy"].total, abs=1e-3)
