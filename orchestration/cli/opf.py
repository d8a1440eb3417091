"""`flexramp opf`."""

import json
import sys
from pathlib import Path

import numpy as np

from flexramp.readers import matpower
from flexramp.vocabulary.errors import FlexrampError, InputError
from orchestration.cli.output import print_rows
from solvers.audit.market import audit_with_prices
from solvers.market import markets
from solvers.market.clearing import clear
from solvers.market.opf import case_of
from solvers.network import topology


def print_opf(path: Path, output_format: str) -> None:
    source = matpower.read(path)
    if not source.generators:
        raise InputError(str(path), "no generator is in service")
    try:
        case = case_of(source)
        solution = clear(case, markets.IFM)
    except FlexrampError as error:
        raise InputError(str(path), str(error)) from error
    if relaxed := solution.dispatch.relaxations:
        worst = max(relaxed, key=lambda entry: entry.value)
        raise InputError(
            str(path), f"no dispatch is feasible: {worst.constraint} for {worst.element} by {worst.value:,.2f} MW"
        )
    if failed := audit_with_prices(case, solution)[0].failed():
        raise InputError(str(path), f"the solution failed its audit of {', '.join(sorted(failed))}")

    for generator, [mw] in zip(source.generators, solution.dispatch.energy_mw, strict=True):
        if (np.isclose(mw, generator.breaks[[0, -1]]) & generator.unbounded).any():
            raise InputError(str(path), f"the cost has no least value: {generator.name} has no limit, and would go on")
    grid, load = case.system.grid, case.demand_mw[:, 0]
    sources = [*(generator.bus for generator in source.generators), *source.dc_lines[["from_bus", "to_bus"]].stack()]
    dead = topology.dead_buses(grid, np.isin(grid.buses, sources), case.system.bus_baa, load)
    for notice in topology.island_notices(grid, dead, load):
        print(f"Notice: {notice.detail}.", file=sys.stderr)

    objective = solution.objective + sum(cost.base_cost for cost in source.dc_costs.values())
    price, buses = solution.prices["energy"], np.array(grid.buses)[~dead].tolist()
    lmp, energy, congestion = (
        (part[~dead, 0].round(6) + 0.0).tolist() for part in (price.total, price.energy, price.congestion[0])
    )
    if output_format == "json":
        result = {
            "objective": round(objective, 6),
            "lmp": dict(zip(buses, lmp, strict=True)),
            "dispatch_mw": dict(
                zip(case.unit_index, (solution.dispatch.energy_mw[:, 0].round(6) + 0.0).tolist(), strict=True)
            ),
            "dc_flows_mw": dict(
                zip(
                    source.dc_lines["dc_line"],
                    (solution.dispatch.dc_flows_mw[:, 0].round(6) + 0.0).tolist(),
                    strict=True,
                )
            ),
            "shadow_prices": {
                entry.element: round(abs(entry.value), 6)
                for entry in solution.shadow_prices
                if entry.constraint in {"flow_base", "dc_line"}
            },
        }
        print(json.dumps(result, indent=1))
        return
    print(f"Objective: {objective:,.2f} $/h", file=sys.stdout if output_format == "table" else sys.stderr)
    print_rows(
        ["bus", "lmp", "energy_component", "congestion_component"],
        zip(buses, lmp, energy, congestion, strict=True),
        output_format,
    )
