"""A MATPOWER case as input tables, so that it can run whole days. docs/reference/formats.md gives the rules."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from flexramp.readers import frames, matpower, matpower_ac
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.matpower import Generator, MatpowerCase
from flexramp.tables import TABLES
from flexramp.vocabulary.words import some

BAA = "SYSTEM"
Rows = dict[str, list[dict[str, Any]]]


def read(document: Document) -> Reading:
    case, rows = matpower.parse(document), defaultdict[str, list[dict[str, Any]]](list)
    left_out = [*_dc_lines(case, rows), *_flow_ranges(case, rows)]
    for generator in case.generators:
        _generator(generator, rows)
    if unbounded := [f"{g.name} ({np.abs(g.breaks).max():,.0f} MW)" for g in case.generators if any(g.unbounded)]:
        left_out.append(
            f"the infinite limit of {some(unbounded, 3)}, which is set above what the case's own load needs"
        )
    load = case.buses.set_index("bus")["load_mw"]
    for bus, mw in load[load < 0].items():
        _fixed_injection(str(bus), -mw, rows)
    branches, shifted = case.branches, case.branches["shift_degrees"] != 0
    if (negative := branches["resistance_pu"] < 0).any():
        left_out.append(f"the negative resistance of {some(branches['branch'][negative], 3)}")
    tables = {name: pd.DataFrame(found) for name, found in rows.items()} | {
        "buses": case.buses.assign(baa=BAA, load_mw=load.clip(lower=0).to_numpy()),
        "branches": branches.drop(columns="shift_degrees").assign(
            resistance_pu=branches["resistance_pu"].clip(lower=0), limit_mw=branches["limit_mw"].replace(np.inf, np.nan)
        ),
        "phase_shifts": branches.loc[shifted, ["branch", "shift_degrees"]],
        "standing_demand": pd.DataFrame({"baa": [BAA], "standing_demand_mw": [load.clip(lower=0).sum()]}),
    }
    reading = Reading()
    assert case.network
    ac = matpower_ac.columns(case.network, tables["resources"]["resource"] if "resources" in tables else ())
    for name, added in ac.tables.items():
        if name in tables:
            tables[name] = tables[name].merge(added, "left", on=added.columns[0])
    if ac.fault:
        reading.notices.append(f"{document.name}: its AC data is left out, so its markets' flows are DC: {ac.fault}")
    for name, frame in tables.items():
        reading.rows += frames.read(f"{document.name}, as {name}", frame, TABLES[name]).rows
    if left_out:
        reading.notices.append(
            f"{document.name}: the input tables cannot hold these, so results may differ from the case's own, "
            f"which `flexramp opf` gives: {'; '.join(left_out)}"
        )
    return reading


def _generator(generator: Generator, rows: Rows) -> None:
    """What it can consume is a load that bids, and what it can produce is a unit that stays on, as the case has it."""
    breaks, prices = generator.breaks, np.maximum.accumulate(generator.prices)  # Printed costs are rounded.
    low, high, place = breaks[0], breaks[-1], {"sc": generator.name, "node": generator.bus}
    if high > 0:
        least = max(low, 0.0)
        at_least = generator.base_cost + np.diff(np.minimum(breaks, least)) @ prices
        costs = {"min_load_cost_usd_per_h": max(at_least, 0.0), "start_up_cost_usd": max(generator.start_up_cost, 0.0)}
        unit = {"resource": generator.name, "resource_type": "thermal", "pmin_mw": least, "pmax_mw": high}
        rows["resources"].append(unit | place | costs | {"must_run": True})
        offered = [(end, price) for end, price in zip(breaks[1:], prices, strict=True) if end > least]
        _bid(generator.name, offered or [(high, prices[-1])], rows)
    if low < 0:
        name, least = f"{generator.name}_LOAD" if high > 0 else generator.name, max(-high, 0.0)
        unit = {"resource": name, "resource_type": "participating_load", "pmin_mw": least, "pmax_mw": -low}
        rows["resources"].append(unit | place)
        wanted = [(-start, price) for start, price in zip(breaks[-2::-1], prices[::-1], strict=True) if -start > least]
        _bid(name, wanted or [(-low, prices[0])], rows)


def _bid(resource: str, segments: list[tuple[float, float]], rows: Rows) -> None:
    for number, (mw, price) in enumerate(segments, 1):
        segment = {"resource": resource, "product": "energy", "segment": number, "quantity_mw": mw, "price": price}
        rows["standing_bids"].append(segment)


def _fixed_injection(bus: str, mw: float, rows: Rows) -> None:
    name = f"INJECTION_{bus}"
    unit = {"resource": name, "resource_type": "thermal", "sc": name, "node": bus, "pmin_mw": mw, "pmax_mw": mw}
    rows["resources"].append(unit | {"must_run": True})
    _bid(name, [(mw, 0.0)], rows)


def _dc_lines(case: MatpowerCase, rows: Rows) -> list[str]:
    """Ours are lossless, free and alike in both directions. Returns what that leaves out."""
    left_out = []
    for line in case.dc_lines.itertuples():
        ends = {"dc_line": line.dc_line, "from_bus": line.from_bus, "to_bus": line.to_bus}
        rows["dc_lines"].append(ends | {"limit_mw": max(line.upper_mw, -line.lower_mw)})
        cost = case.dc_costs.get(line.dc_line)
        lacking = {
            "narrower limit": line.lower_mw != -line.upper_mw,
            "losses": bool(line.loss_mw or line.loss_share),
            "cost": bool(cost and cost.prices.any()),
        }
        if any(lacking.values()):
            left_out.append(f"the {' and '.join(what for what, found in lacking.items() if found)} of {line.dc_line}")
    return left_out


def _flow_ranges(case: MatpowerCase, rows: Rows) -> list[str]:
    """A flowgate's limit is alike in both directions, so it takes a range's wider end."""
    uneven = []
    for each in case.flow_ranges:
        limit_mw = max(each.upper_mw, -each.lower_mw)
        if not np.isclose(each.upper_mw, -each.lower_mw):
            uneven.append(each.name)
        for branch, weight in each.weights.items() if limit_mw < 1e9 else ():
            rows["flowgates"].append(
                {"flowgate": each.name, "branch": branch, "coefficient": weight, "limit_mw": limit_mw}
            )
    return [f"the narrower limit of {some(uneven, 3)}"] if uneven else []
