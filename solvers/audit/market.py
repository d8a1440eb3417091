"""The whole audit: whether a dispatch is feasible, and whether its prices support it."""

from dataclasses import replace

from solvers.audit.ac_flows import AC_CHECKS, check_ac_flows
from solvers.audit.blocks import check_blocks
from solvers.audit.findings import Findings
from solvers.audit.fleet import Fleet
from solvers.audit.network import FLOW_CHECKS, check_flows
from solvers.audit.opportunity import Loss, lost_opportunity
from solvers.audit.prices import check_prices
from solvers.audit.ramp import Ramps
from solvers.audit.resources import RESOURCE_CHECKS, check_resources, check_start_costs
from solvers.audit.shared import SHARED_CHECKS, check_shared
from solvers.market.case import Case
from solvers.market.solution import Dispatch, Solution

CHECKS = (*SHARED_CHECKS, *RESOURCE_CHECKS, *FLOW_CHECKS)
ECONOMIC_CHECKS = ("lost_opportunity", "shadow_prices", "price_differences")


def audit(case: Case, dispatch: Dispatch) -> Findings:
    """The quantities alone."""
    findings = Findings(case.intervals, dispatch, CHECKS)
    _feasibility(case, dispatch, findings)
    return findings


def audit_with_prices(case: Case, solution: Solution, published: Dispatch | None = None) -> tuple[Findings, list[Loss]]:
    """Everything, and each opportunity that a resource lost. `published` is a real-time run as it is published."""
    checks = (
        *CHECKS,
        *ECONOMIC_CHECKS,
        *(["ramp_award"] if published else []),
        *(AC_CHECKS if solution.power_flows else []),
    )
    findings = Findings(case.intervals, solution.dispatch, checks, solution.shadow_prices)
    ramps = _feasibility(case, solution.dispatch, findings)
    if published:
        ramps.check_published(published.awards)
    if solution.power_flows:
        check_ac_flows(case, solution.dispatch, solution.power_flows, findings)
    check_start_costs(ramps.fleet, solution.costs["start_up"])
    check_prices(case, solution, findings)
    return findings, lost_opportunity(ramps, solution)


def _feasibility(case: Case, dispatch: Dispatch, findings: Findings) -> Ramps:
    if case.unbalanced:  # Such a run buys no ramp. Its awards are an earlier run's, and were checked there.
        awards = {product: mw for product, mw in dispatch.awards.items() if product not in {"fru", "frd"}}
        case, dispatch = replace(case, uncertainty={}), replace(dispatch, awards=awards)
    ramps = Ramps(Fleet(case, dispatch, findings))
    check_shared(case, dispatch, findings)
    check_resources(ramps.fleet, dispatch)
    check_blocks(ramps.fleet)
    ramps.check()
    check_flows(case, dispatch, findings)
    return ramps
