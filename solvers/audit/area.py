"""The area's reserve requirement, each BAA's diversity benefit, and the transfer capacity held for it."""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats
from solvers.audit.findings import TOLERANCE, Findings
from solvers.market.case import Case, Transfer, Uncertainty
from solvers.market.solution import Dispatch, Solution

WAYS = ("forward", "reverse")
_AREA = "DAM_AREA"


def _holdings(case: Case, dispatch: Dispatch) -> list[tuple[Transfer, str, int, int, Floats]]:
    """Each path and way, with the BAAs that power would leave and enter, and the MW held."""
    return [
        (path, way, *(ends if way == "forward" else ends[::-1]), mw)
        for way, by_path in dispatch.held_transfers_mw.items()
        for path, mw in zip(case.transfers, by_path, strict=True)
        for ends in [(path.from_baa, path.to_baa)]
    ]


def _enters_tie(case: Case, tie: int, baa: int) -> bool:
    return bool(case.system.bus_baa[case.system.interties[tie].bus] == baa)


def _tie_side(case: Case, path: Transfer, way: str) -> int:
    """1 if power that moves this way on the path is an import at its intertie, and -1 if it is an export."""
    assert path.intertie is not None
    return 1 if _enters_tie(case, path.intertie, path.to_baa) == (way == "forward") else -1


def held_on_tie(case: Case, dispatch: Dispatch, tie: int, side: int) -> Floats:
    held = (
        mw
        for path, way, *_, mw in _holdings(case, dispatch)
        if path.intertie == tie and _tie_side(case, path, way) == side
    )
    return sum(held, np.zeros(case.intervals))


def added_by_zone(case: Case, dispatch: Dispatch, need: Uncertainty) -> Floats:
    if need.area is None:
        return np.zeros((len(case.system.zones), case.intervals))
    return dispatch.added_mw[need.product][case.system.zone_baa] * need.area.zone_shares


def check_area(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    rows = {path.name: row for row, path in enumerate(case.transfers)}
    held = {direction: np.zeros((len(case.system.baas), case.intervals)) for direction in Direction}
    for path, way, leaving, entering, mw in _holdings(case, dispatch):
        scheduled = dispatch.transfers_mw["base"][rows[path.name]]
        room = (path.upper_mw - scheduled if way == "forward" else scheduled - path.lower_mw) - mw
        findings.note("transfers", f"{path.name} held {way}", -np.minimum(room, mw))
        findings.room(f"transfer_held_{way}", path.name, **{"above" if way == "forward" else "below": room})
        held[Direction.UP][entering] += mw
        held[Direction.DOWN][leaving] += mw
    for direction in Direction:
        if direction in case.benefit_mw:
            _benefits(case, dispatch, findings, direction, held[direction])
        if need := case.uncertainty.get(direction):
            _requirement(case, dispatch, findings, need, case.benefit_mw.get(direction, 0.0))


def _benefits(case: Case, dispatch: Dispatch, findings: Findings, direction: Direction, held: Floats) -> None:
    name, need = f"diversity_benefit_{direction.value}", case.uncertainty.get(direction)
    findings.penalties[f"{name}_short"] = need.penalty if need and need.area else case.rules.transmission
    for baa, element in enumerate(case.system.baas):
        given_up = findings.reported(f"{name}_short", element)
        if need and need.area:
            unbought, allowed = dispatch.unbought_mw[need.product][baa], need.area.surplus_mw[baa].sum(axis=-1)
            findings.note("uncertainty", f"{need.product} benefit of {element}", unbought - allowed - given_up)
            given_up = unbought + dispatch.added_mw[need.product][baa]
        spare = held[baa] + given_up - case.benefit_mw[direction][baa]
        findings.note("transfers", f"{direction.value} benefit of {element}", -spare)
        findings.room(name, element, below=spare)


def _requirement(
    case: Case, dispatch: Dispatch, findings: Findings, need: Uncertainty, benefit: Floats | float
) -> None:
    """Each BAA's own check ties what it adds to its awards, so the area's needs only their sum."""
    if (area := need.area) is None:
        return
    name, added = f"{need.product}_area", dispatch.added_mw[need.product]
    findings.penalties[f"{name}_short"] = need.penalty
    allowed = area.surplus_mw[-1].sum(axis=-1) + findings.reported(f"{name}_short", _AREA)
    left = area.excess_mw - added.sum(axis=0)
    breach = np.where(area.excess_mw > 0, np.maximum(-left, left - allowed), (added - benefit).max(axis=0))
    findings.note("uncertainty", f"{need.product} {_AREA}", np.maximum(breach, -added.min(axis=0)))
    only_with_an_excess = np.where(area.excess_mw > 0, 0.0, np.inf)
    findings.room(name, _AREA, only_with_an_excess, only_with_an_excess)


def area_price(case: Case, need: Uncertainty, findings: Findings) -> Floats | float:
    """By BAA: the area's shadow price, where it is a member."""
    if need.area is None:
        return 0.0
    return need.area.members(case.system) * findings.shadow_prices(f"{need.product}_area", [_AREA])


def check_area_prices(case: Case, solution: Solution, findings: Findings) -> None:
    """No BAA would gain by holding more or less capacity, or by adding more or less reserve in its place."""
    system, dispatch = case.system, solution.dispatch
    worth = {side: findings.shadow_prices(f"diversity_benefit_{side.value}", system.baas) for side in Direction}
    for path, way, leaving, entering, mw in _holdings(case, dispatch):
        gain = worth[Direction.UP][entering] + worth[Direction.DOWN][leaving]
        gain = gain - np.abs(findings.shadow_prices(f"transfer_held_{way}", [path.name])[0])
        if path.intertie is not None:
            row = "intertie_import" if _tie_side(case, path, way) > 0 else "intertie_export"
            row += "" if "rcu" in dispatch.awards else "_deployed"
            gain = gain + findings.shadow_prices(row, [system.interties[path.intertie].name])[0]
        findings.note("price_differences", f"holding {path.name} {way}", np.where(mw > TOLERANCE, np.abs(gain), gain))
    for direction, need in case.uncertainty.items():
        if (area := need.area) is None:
            continue
        added, price = dispatch.added_mw[need.product], solution.prices[need.product].total[: len(system.bus_baa)]
        cost = -area_price(case, need, findings) - worth[direction]
        for zone, baa in enumerate(system.zone_baa):
            weights = need.distributed_mw[system.bus_zone == zone]
            paid = (weights * price[system.bus_zone == zone]).sum(axis=0)
            cost[baa] += area.zone_shares[zone] * paid / np.maximum(weights.sum(axis=0), 1e-12)
        most = np.where(area.excess_mw > 0, np.inf, case.benefit_mw.get(direction, 0.0)) * np.ones_like(added)
        wrong = np.maximum(cost * (added > TOLERANCE), -cost * (added < most - TOLERANCE)) * area.members(system)
        for name, by_interval in zip(system.baas, wrong, strict=True):
            findings.note("price_differences", f"{need.product} added in {name}", by_interval)
