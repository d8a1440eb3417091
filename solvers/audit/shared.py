"""The constraints that resources share: balances, requirements, transfers, interties, gas and greenhouse gas."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.audit.area import added_by_zone, check_area, held_on_tie
from solvers.audit.findings import Findings
from solvers.audit.network import at_buses
from solvers.market.case import Case
from solvers.market.solution import Dispatch

SHARED_CHECKS = ("balance", "transfers", "uncertainty", "ancillary_services", "interties", "gas_burn", "greenhouse_gas")


def check_shared(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    for check in (_balance, _uncertainty, check_area, _ancillary_services, _interties, _gas_burn, _greenhouse_gas):
        check(case, dispatch, findings)


def _award(dispatch: Dispatch, *products: str) -> Floats:
    return sum((mw for name, mw in dispatch.awards.items() if name in products), np.zeros_like(dispatch.energy_mw))


def _exports(case: Case, dispatch: Dispatch, scenario: str, findings: Findings) -> Floats:
    exports = np.zeros((len(case.system.baas), case.intervals))
    for path, mw in zip(case.transfers, dispatch.transfers_mw[scenario], strict=True):
        held = scenario == "base" and path.base_mw is not None
        lower, upper = (path.base_mw, path.base_mw) if held else (path.lower_mw, path.upper_mw)
        findings.note("transfers", path.name, np.maximum(mw - upper, lower - mw))
        findings.room(f"transfer_{scenario}", path.name, upper - mw, mw - lower)
        exports[path.from_baa] += mw
        exports[path.to_baa] -= mw
    return exports


def _balance(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    net, exports = at_buses(case, dispatch.energy_mw) - case.demand_mw, _exports(case, dispatch, "base", findings)
    for baa, name in enumerate(case.system.baas):
        if case.net_transfer_limits:
            least, most = (limit[baa] for limit in case.net_transfer_limits)
            findings.note("transfers", name, least - exports[baa] - findings.reported("net_transfer_short", name))
            findings.note("transfers", name, exports[baa] - most - findings.reported("net_transfer_over", name))
            findings.room("net_transfer", name, most - exports[baa], exports[baa] - least)
        left = net[case.system.bus_baa == baa].sum(axis=0) - dispatch.losses_mw[baa] - exports[baa]
        left = left + sum(findings.imbalance(piece.name) for piece in case.system.pieces if piece.baa == baa)
        if baa not in case.unbalanced:
            findings.note("balance", name, np.abs(left))


def _uncertainty(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    system = case.system
    for direction, need in case.uncertainty.items():
        net = at_buses(case, _award(dispatch, need.product)) - need.distributed_mw
        added = added_by_zone(case, dispatch, need)
        for zone, name in enumerate(system.zones):
            inside, surplus = np.flatnonzero(system.bus_zone == zone), dispatch.surplus_mw[need.product][zone]
            allowed = need.surplus_mw[zone].sum(axis=-1) + findings.reported(f"{need.product}_short", name)
            allowed = np.minimum(allowed, need.distributed_mw[inside].sum(axis=0))
            findings.note("uncertainty", name, np.maximum(surplus + added[zone] - allowed, -surplus - added[zone]))
            net[inside[0]] += surplus
        excess = np.array([net[system.bus_baa == baa].sum(axis=0) for baa in range(len(system.baas))])
        findings.note("uncertainty", f"{need.product} pass group", np.abs((excess * need.pooled).sum(axis=0)))
        if need.pooled.any() and need.deployment_factor is not None:
            sent = _exports(case, dispatch, direction.value, findings) - _exports(case, dispatch, "base", findings)
            findings.note("transfers", f"{need.product} deployment", np.abs(direction.sign * sent - excess).max(axis=0))
        for name, own, pooled in zip(system.baas, excess, need.pooled, strict=True):
            findings.note("uncertainty", f"{need.product} {name}", np.abs(own) * ~pooled)


def _ancillary_services(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    for cascade in (("reg_down",), ("reg_up",), ("reg_up", "spin"), ("reg_up", "spin", "non_spin")):
        by_bus = at_buses(case, _award(dispatch, *cascade)) if case.regions else case.demand_mw
        for region in case.regions:
            short = sum(region.requirements.get(service, 0.0) for service in cascade) - by_bus[region.buses].sum(axis=0)
            findings.room(f"{cascade[-1]}_requirement", region.name, below=-short)
            short = short - findings.reported(f"{cascade[-1]}_requirement_short", region.name)
            findings.note(
                "ancillary_services", region.name, short * np.greater(region.requirements.get(cascade[-1], 0.0), 0)
            )


def unit_ties(case: Case) -> Ints:
    """Each unit's intertie; -1 for none."""
    return np.array([-1 if unit.intertie is None else unit.intertie for unit in case.units], int)


def _interties(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    scheduled = dispatch.energy_mw - _award(dispatch, "rcu") + _award(dispatch, "rcd")
    ties = unit_ties(case)
    upward = _award(dispatch, "reg_up", "spin", "non_spin", "iru", "fru", "rcu")
    downward = _award(dispatch, "reg_down", "ird", "frd", "rcd")
    for number, tie in enumerate(case.system.interties):
        on_it = ties == number
        inward = scheduled[on_it].sum(axis=0)
        for path, mw in zip(case.transfers, dispatch.transfers_mw["base"], strict=True):
            if path.intertie == number:
                inward += mw if path.to_baa == case.system.bus_baa[tie.bus] else -mw
        for word, sign, limit, awarded in (
            ("import", 1, tie.import_limit_mw, upward),
            ("export", -1, tie.export_limit_mw, downward),
        ):
            energy, awards = sign * inward, awarded[on_it].sum(axis=0)
            in_force = case.intertie_limits[word][number] if word in case.intertie_limits else limit
            deployed = energy + awards + held_on_tie(case, dispatch, number, sign)
            over = np.maximum(deployed, awards) - in_force
            findings.note("interties", tie.name, over - findings.reported(f"intertie_{word}_over", tie.name))
            scheduled_use = deployed if "rcu" in dispatch.awards else energy
            for row, used in (("", scheduled_use), ("_deployed", deployed), ("_awards", awards)):
                findings.room(f"intertie_{word}{row}", tie.name, above=in_force - used)


def _gas_burn(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    running = dispatch.energy_mw + _award(dispatch, "iru")
    findings.penalties["gas_burn_over"] = case.rules.transmission
    for nomogram in case.nomograms:
        rates = np.array([nomogram.burn.get(unit.name, 0.0) for unit in case.units])
        burnt = rates @ running
        for product, mw in (("energy", 1), ("iru", 1), ("rcu", 1), ("rcd", -1)):
            findings.at_units[product] += mw * np.outer(rates, findings.shadow_prices("gas_burn", [nomogram.name]))
        findings.note(
            "gas_burn", nomogram.name, burnt - nomogram.limit - findings.reported("gas_burn_over", nomogram.name)
        )
        findings.room("gas_burn", nomogram.name, above=nomogram.limit - burnt)


def _greenhouse_gas(case: Case, dispatch: Dispatch, findings: Findings) -> None:
    if case.ghg_regulated is None:
        return
    attributed, imported = (
        _award(dispatch, "ghg"),
        -_exports(case, dispatch, "base", findings)[case.ghg_regulated].sum(axis=0),
    )
    short = imported - attributed.sum(axis=0)
    findings.room("ghg_requirement", "REGULATED_AREA", below=-short)
    findings.note(
        "greenhouse_gas", "REGULATED_AREA", short - findings.reported("ghg_requirement_short", "REGULATED_AREA")
    )
    for row in np.flatnonzero(attributed.any(axis=1)):
        unit = case.units[row]
        offered = unit.greenhouse_gas.mw if unit.greenhouse_gas else 0.0
        findings.note("greenhouse_gas", unit.name, attributed[row] - np.clip(dispatch.energy_mw[row], 0.0, offered))
