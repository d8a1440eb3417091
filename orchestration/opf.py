"""`flexramp opf`."""

import json
import sys
from pathlib import Path

from flexramp.errors import FlexrampError, InputError
from flexramp.readers import matpower
from orchestration.output import print_rows
from solvers.audit.market import audit
from solvers.market import markets
from solvers.market.clearing import clear
from solvers.market.families.transmission import label
from solvers.market.opf import case_of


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
    if failed := audit(case, solution.dispatch).failed():
        raise InputError(str(path), f"the solution failed its audit of {', '.join(sorted(failed))}")

    price, buses = solution.prices["energy"], case.system.grid.buses
    lmp, energy, congestion = (
        (part[:, 0].round(6) + 0.0).tolist() for part in (price.total, price.energy, price.congestion[0])
    )
    if output_format == "json":
        result = {
            "objective": round(solution.objective, 6),
            "lmp": dict(zip(buses, lmp, strict=True)),
            "dispatch_mw": dict(
                zip(case.unit_index, (solution.dispatch.energy_mw[:, 0].round(6) + 0.0).tolist(), strict=True)
            ),
            "shadow_prices": {
                label(case.system, b.limit): round(abs(b.shadow_price), 6) for b in solution.binding_flows
            },
        }
        print(json.dumps(result, indent=1))
        return
    print(f"Objective: {solution.objective:,.2f} $/h", file=sys.stdout if output_format == "table" else sys.stderr)
    print_rows(
        ["bus", "lmp", "energy_component", "congestion_component"],
        zip(buses, lmp, energy, congestion, strict=True),
        output_format,
    )
