"""The network tables as the engine's System."""

from dataclasses import replace
from datetime import date
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import sparse

from flexramp.tables.resources import DEMAND_TYPES
from solvers.arrays import Bools, Floats
from solvers.frames.market.ac_data import ac_data
from solvers.frames.market.references import Frames
from solvers.market.case import Transfer
from solvers.market.families.transfers import UNLIMITED_MW
from solvers.network import topology
from solvers.network.grid import Grid
from solvers.network.system import SCENARIOS, Contingency, DcLine, Intertie, Monitored, System

_RESPONSIVE = ("thermal", "hydro", "pumped_hydro", "storage")


def build_system(frames: Frames) -> System:
    buses, branches = frames["buses"], frames["branches"].query("in_service")
    bus = {name: position for position, name in enumerate(buses["bus"])}
    bus_baa, baas = pd.factorize(buses["baa"], sort=True)
    load = buses["load_mw"].to_numpy()
    shifts = frames["phase_shifts"].set_index("branch")["shift_degrees"]
    grid = Grid(
        buses=list(bus),
        branches=list(branches["branch"]),
        from_bus=branches["from_bus"].map(bus).to_numpy(int),
        to_bus=branches["to_bus"].map(bus).to_numpy(int),
        reactance=branches["reactance_pu"].to_numpy(),
        resistance=branches["resistance_pu"].to_numpy(),
        phase_shift_radians=np.radians(branches["branch"].map(shifts).fillna(0.0).to_numpy(float)),
        reference=_spread(load, np.ones(len(bus), bool)),
    )
    supplied = np.zeros(len(bus), bool)
    for table, column in (
        ("resources", "node"),
        ("interties", "bus"),
        ("dc_lines", "from_bus"),
        ("dc_lines", "to_bus"),
    ):
        supplied |= buses["bus"].isin(frames[table][column]).to_numpy()
    # A generator at a BAA's LAP is spread over its load.
    at_laps = frames["resources"]["node"][~frames["resources"]["resource_type"].isin(DEMAND_TYPES)]
    supplied |= (buses["baa"] + "_LAP").isin(at_laps).to_numpy() & (load > 0)
    dead = topology.dead_buses(grid, supplied, bus_baa, load)
    if dead.any():
        grid = replace(grid, reference=_spread(load, ~dead))
    laps = {f"{baa}_LAP": _spread(load, (bus_baa == position) & ~dead) for position, baa in enumerate(baas)}
    active = supplied | (sum(laps.values()) > 0)
    contingencies, set_aside = topology.solvable(grid, _contingencies(frames, grid, bus), active)
    bus_zone, zones = pd.factorize(_zones(buses, grid, dead), sort=True)
    ac, incomplete = ac_data(frames, branches, dead)
    return System(
        grid=grid,
        baas=list(baas),
        bus_baa=bus_baa,
        monitored=_monitored(frames, branches),
        zones=list(zones),
        bus_zone=bus_zone,
        aggregates=laps,
        contingencies=contingencies,
        dc_lines=tuple(
            DcLine(row.dc_line, bus[row.from_bus], bus[row.to_bus], -row.limit_mw, row.limit_mw)
            for row in frames["dc_lines"].itertuples()
        ),
        interties=tuple(
            Intertie(row.intertie, bus[row.bus], row.import_limit_mw, row.export_limit_mw)
            for row in frames["interties"].itertuples()
        ),
        dead_buses=tuple(np.flatnonzero(dead).tolist()),
        notices=(*topology.island_notices(grid, dead, load), *set_aside, *incomplete),
        ac=ac,
        distribution_factors=_distribution_factors(frames, list(baas)),
    )


def _zones(buses: pd.DataFrame, grid: Grid, dead: Bools) -> pd.Series:
    """Each bus's surplus zone. One that spans islands is split, since each island goes without reserve by itself."""
    zones, island = (
        buses["surplus_zone"].fillna(buses["baa"]),
        pd.Series(np.where(dead, np.nan, grid.island), buses.index),
    )
    apart = island > island.groupby(zones).transform("min")
    return zones.where(~apart, zones + "_AT_" + np.array(grid.island_names, object)[grid.island])


def _spread(load: Floats, inside: Bools) -> Floats:
    """In proportion to load, or evenly where there is none."""
    weights = load * inside if (load * inside).any() else inside * 1.0
    return weights / weights.sum()


def _monitored(frames: Frames, branches: pd.DataFrame) -> Monitored:
    lines = branches.dropna(subset="limit_mw").assign(coefficient=1.0, name=lambda rows: rows["branch"])
    gates = frames["flowgates"].rename(columns={"flowgate": "name"})
    terms = pd.concat([lines, gates[gates["branch"].isin(branches["branch"])]], ignore_index=True)
    element, names = pd.factorize(terms["name"])
    columns = pd.Index(branches["branch"]).get_indexer(terms["branch"])
    limits = terms.groupby(element).first()
    switches = frames["constraint_switches"].set_index(["scenario", "constraint_name"])["enforced"].to_dict()
    return Monitored(
        names=list(names),
        weights=sparse.csr_array(
            (terms["coefficient"].to_numpy(float), (element, columns)), (len(names), len(branches))
        ),
        normal_mw=limits["limit_mw"].to_numpy(float),
        emergency_mw=limits["emergency_limit_mw"].fillna(limits["limit_mw"]).to_numpy(float),
        enforced={
            scenario: np.array(
                [
                    switches.get((scenario, name), switches.get((scenario, group), True))
                    for name, group in zip(names, limits["constraint_group"], strict=True)
                ],
                bool,
            )
            for scenario in SCENARIOS
        },
    )


def _distribution_factors(frames: Frames, baas: list[str]) -> dict[str, Floats]:
    """By limit, each BAA's share. A limit's own name outranks its group."""
    found, given = {}, frames.get("congestion_distribution_factors", pd.DataFrame({"constraint_name": []}))
    for name, rows in given.groupby("constraint_name"):
        factors = rows.set_index("baa")["factor"].reindex(baas, fill_value=0.0).to_numpy(float)
        if factors.any():  # Otherwise the BAAs that had its shares have been retired.
            found[name] = factors / factors.sum()
    of_groups = {
        name: found[group]
        for table, column in (("branches", "branch"), ("flowgates", "flowgate"))
        for name, group in zip(frames[table][column], frames[table]["constraint_group"], strict=True)
        if group in found
    }
    return of_groups | found


def _contingencies(frames: Frames, grid: Grid, bus: dict[str, int]) -> list[Contingency]:
    """A lost resource's output is picked up by the other dispatchable generators of its island, pro rata on Pmax."""
    resources = frames["resources"].assign(bus=frames["resources"]["node"].map(bus)).dropna(subset="bus")
    at_bus = resources["bus"].to_numpy(int)
    responsive_mw = np.where(resources["resource_type"].isin(_RESPONSIVE), resources["pmax_mw"], 0.0)
    branch = {name: position for position, name in enumerate(grid.branches)}
    found = []
    for name, rows in frames["contingencies"].groupby("contingency"):
        elements = list(zip(rows["element_type"], rows["element"], strict=True))
        out = tuple(branch[element] for kind, element in elements if kind == "branch" and element in branch)
        lost, pickup = tuple(element for kind, element in elements if kind == "resource"), None
        if lost:
            is_lost = resources["resource"].isin(lost).to_numpy()
            capacity = np.bincount(at_bus, responsive_mw * ~is_lost, len(bus))
            if is_lost.any():
                capacity = capacity * np.isin(grid.island, grid.island[at_bus[is_lost]])
            pickup = capacity / capacity.sum() if capacity.any() else grid.reference
        found.append(Contingency(name, out, lost, pickup))
    return found


def transfers(frames: Frames, system: System, trading: Bools, base: bool = True) -> tuple[Transfer, ...]:
    """The paths between the BAAs that are `trading`, with or without the base transfers."""
    paths = [
        Transfer(
            row.transfer,
            system.baas.index(row.from_baa),
            system.baas.index(row.to_baa),
            -(row.limit_mw if pd.isna(row.reverse_limit_mw) else row.reverse_limit_mw),
            row.limit_mw,
            intertie=[tie.name for tie in system.interties].index(row.intertie) if pd.notna(row.intertie) else None,
        )
        for row in frames["transfers"].itertuples()
    ] or [
        Transfer(f"{system.baas[a]}_{system.baas[b]}", a, b, -UNLIMITED_MW, UNLIMITED_MW)
        for a, b in combinations(range(len(system.baas)), 2)
    ]
    tagged = set(frames["transfers"].query("transfer_type == 'base'")["transfer"])
    return tuple(x for x in paths if (base if x.name in tagged else trading[x.from_baa] and trading[x.to_baa]))


def members(frames: Frames, system: System, join_column: str, day: date) -> Bools:
    """The BAAs that have joined a market. One that the baas table does not list has."""
    joined = frames["baas"].set_index("baa")[join_column].to_dict()
    return np.array([(joined.get(baa, day) or date.max) <= day for baa in system.baas])
