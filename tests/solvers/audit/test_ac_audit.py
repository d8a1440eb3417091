"""The audit of AC flows, on solutions that are right and on ones that are spoilt."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solvers.audit.ac_flows import AC_CHECKS
from solvers.audit.market import audit_with_prices
from solvers.market import markets
from solvers.market.clearing import clear
from tests.support.ac_cases import random_ac_case


def failed(case, solution):
    return audit_with_prices(case, solution)[0].failed() & set(AC_CHECKS)


@cache
def cleared():
    """The first random market whose flows agree, with a bus at a reactive limit and a branch at its own."""
    for seed in range(50):
        case = random_ac_case(seed)
        solution = clear(case, markets.IFM)
        flows = solution.power_flows
        binds = any(x.limit.contingency < 0 and x.limit.scenario == "base" for x in solution.binding_flows)
        bid_in = not np.all(case.demand_includes_losses)
        if (
            flows.agreed.all()
            and flows.scenarios["base"].at_limit.any()
            and binds
            and bid_in
            and not solution.dispatch.relaxations
        ):
            return case, solution
    raise AssertionError("no seed gives such a market")


def with_flows(solution, base=None, **changes):
    flows = solution.power_flows
    scenarios = {"base": replace(flows.scenarios["base"], **(base or {}))}
    return replace(solution, power_flows=replace(flows, scenarios=scenarios, **changes))


def test_a_right_solution_passes_and_a_dc_one_has_no_such_checks():
    case, solution = cleared()
    assert set(AC_CHECKS) <= set(audit_with_prices(case, solution)[0].worst) and not failed(case, solution)
    dc = replace(case, rules=replace(case.rules, power_flow=None))
    assert not set(AC_CHECKS) & set(audit_with_prices(dc, clear(dc, markets.IFM))[0].worst)


@pytest.mark.parametrize("name", ["voltage", "from_mva", "to_mva", "injection_mva", "scheduled_mw", "load_mvar"])
def test_a_wrong_published_figure_fails(name):
    case, solution = cleared()
    values = getattr(solution.power_flows.scenarios["base"], name).copy()
    values[1, 0] += 1e-4 if name == "voltage" else 0.05
    assert "ac_balance" in failed(case, with_flows(solution, {name: values}))


@pytest.mark.parametrize(
    ("change", "check"),
    [
        (lambda ac: {"charging_pu": ac.charging_pu + 0.01}, "ac_balance"),
        (lambda ac: {"tap_ratio": ac.tap_ratio * 1.001}, "ac_balance"),
        (lambda ac: {"shunt_mvar": ac.shunt_mvar + 1}, "ac_balance"),
        (lambda ac: {"setpoint_pu": ac.setpoint_pu * 1.0001}, "ac_voltages"),
        (
            lambda ac: {
                "resource_mvar": {name: (1.1 * low, 1.1 * high) for name, (low, high) in ac.resource_mvar.items()}
            },
            "ac_voltages",
        ),
        (lambda ac: {"upper_mvar": 0 * ac.upper_mvar, "lower_mvar": -1e-3 * (ac.lower_mvar < 0)}, "ac_voltages"),
    ],
)
def test_the_flow_of_another_network_fails(change, check):
    case, solution = cleared()
    other = replace(case.system, ac=replace(case.system.ac, **change(case.system.ac)))
    assert check in failed(replace(case, system=other), solution)


def test_the_flow_of_another_dispatch_or_interchange_fails():
    case, solution = cleared()
    dispatch = solution.dispatch
    transfers = dispatch.transfers_mw | {
        "base": dispatch.transfers_mw["base"] + np.eye(*dispatch.transfers_mw["base"].shape)
    }
    for changes in ({"energy_mw": dispatch.energy_mw * 1.01}, {"transfers_mw": transfers}):
        assert "ac_balance" in failed(case, replace(solution, dispatch=replace(dispatch, **changes)))


def test_a_limit_is_held_to_its_mva_unless_the_run_says_that_it_did_not_agree():
    case, solution = cleared()
    tighter = replace(case, flow_limit_changes=-0.01 * case.flow_limits(emergency=False))
    assert failed(tighter, solution) == {"ac_limits"}
    assert not failed(tighter, with_flows(solution, agreed=~solution.power_flows.agreed))


def test_wrong_losses_fail():
    case, solution = cleared()
    flows, dispatch = solution.power_flows, solution.dispatch
    for spoilt in (
        with_flows(solution, market_losses_mw=1.05 * flows.market_losses_mw),
        with_flows(solution, marginal_losses=flows.marginal_losses + 2 * flows.loss_factor_error + 1e-4),
        replace(solution, dispatch=replace(dispatch, losses_mw=dispatch.losses_mw + 0.5)),
    ):
        assert failed(case, spoilt) == {"ac_losses"}


def test_an_interval_that_fell_back_to_dc_is_passed_over():
    case, solution = cleared()
    base = solution.power_flows.scenarios["base"]
    is_first = np.arange(case.intervals) == 0
    lost = {"voltage": np.where(is_first, np.nan, base.voltage)}
    assert not failed(case, with_flows(solution, lost | {"used": ~is_first}))
    assert "ac_balance" in failed(case, with_flows(solution, lost))


def test_a_loss_component_must_come_from_the_marginal_losses():
    case, solution = cleared()
    other = with_flows(solution, marginal_losses=1.1 * solution.power_flows.marginal_losses)
    assert "price_differences" in audit_with_prices(case, other)[0].failed()
