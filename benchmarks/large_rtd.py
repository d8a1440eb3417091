"""RTD runs on two large networks: `python -m benchmarks.large_rtd [wecc240] [california]`.

A run has 13 five-minute intervals, losses, and FRU and FRD with both deployment scenarios. Every rated branch is
monitored; there are no contingencies and no mitigation. The first run starts from nothing. Twelve follow, five minutes
apart, each given the last one's full limits, basis and first injections, as in the market. The time is that of `clear`;
the memory is the peak of a process that also reads the network and audits the results.

The networks have no time series, so these are synthetic, from a fixed seed:

- Load is 90% of the data set's and rises 2% an hour. Solar has 60% of its capacity and loses a tenth of that an hour.
  Wind has 35%. Each bus's load also takes a random walk of 0.2% an interval, and each solar or wind unit one of 1%.
- Every unit is online and offers its whole range as FRU and FRD. Storage is left out of wecc240, and is a plain
  generator in california. Outputs begin at a dispatch of the interval before.
- Each requirement is 1% of load and 3% of solar and wind, and lands on the buses in the same way. Its demand curve has
  ten equal steps, falling evenly from the price cap.
- A BAA is one surplus zone. The one with the median load buys alone, and the rest are the pass group. Neighbours may
  transfer up to the ratings of the branches between them.
- wecc240 has eight BAAs and its own ramp rates. It has no resistances: each is a twentieth of the reactance.
- california is cut into four BAAs, each the buses fewest branches from one drawn at random. Quadratic costs have four
  segments. Units ramp by `_RAMP_SHARES`.
"""

import sys
import time
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from benchmarks.measure import measure
from benchmarks.plexos import rts_gmlc
from flexramp.readers import matpower
from flexramp.readers.matpower import Generator, MatpowerCase
from flexramp.settings import Settings
from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, Ints
from solvers.audit.market import audit_with_prices
from solvers.frames.market.rules import hourly_rules
from solvers.market import markets
from solvers.market.case import Case, Mode, Offer, Penalty, State, Transfer, Uncertainty, Unit
from solvers.market.clearing import Start, clear
from solvers.market.distribution import zone_surplus
from solvers.market.opf import system_of
from solvers.market.solution import Solution
from solvers.network.system import System, sum_by
from solvers.real_time.day import RAMP

_TARGETS = {"wecc240": (1.0, np.inf), "california": (30.0, 8.0)}  # Seconds and GB.
_INTERVALS = 13
_RUNS = 12
_SEED = 0
_CURVE_STEPS = 10
_UNRATED_MW = 99_999
# Of capacity a minute, by the first of these in a unit's fuel type.
_RAMP_SHARES = {
    "Solar": 1.0,
    "Wind": 1.0,
    "Batteries": 1.0,
    "Hydro": 0.1,
    "Combustion": 0.08,
    "Nuclear": 0.001,
    "": 0.02,
}


@dataclass(frozen=True)
class Network:
    """`fuels` and `ramp_rates`, in MW a minute, are by generator."""

    data: MatpowerCase
    bus_baa: Ints
    fuels: list[str]
    ramp_rates: list[float]


def _wecc240(folder: Path) -> Network:
    sheets = pd.read_excel(folder / "WECC240_2018_Generation_scheduling.xlsx", sheet_name=["Generator", "Line"])
    buses, units, lines = pd.read_csv(folder / "wecc240.csv"), sheets["Generator"], sheets["Line"]
    generators = []
    for unit in units.to_dict("records"):
        least = max(unit["Pmin"], 0.0)
        breaks = np.clip([least, *(unit[f"MW{n}"] for n in range(1, 5))], least, unit["Pmax"])
        prices = np.maximum.accumulate([unit[f"Cost{n}"] for n in range(1, 5)])  # An unused segment has a price of 0.
        generators.append(Generator(unit["genname"], str(unit["busname"]), breaks, prices, 0.0))
    branches = pd.DataFrame(
        {
            "branch": [f"{x.Index + 1}:{x.StartBusName}-{x.EndBusName}" for x in lines.itertuples()],
            "from_bus": lines["StartBusName"].astype(str),
            "to_bus": lines["EndBusName"].astype(str),
            "reactance_pu": lines["X"],
            "resistance_pu": lines["X"].abs() / 20,
            "shift_degrees": 0.0,
            "limit_mw": np.where(lines["FlowLim"] < _UNRATED_MW, lines["FlowLim"], np.inf),
        }
    )
    loads = pd.DataFrame({"bus": buses["BUS_I"].astype(str), "load_mw": 1000 * buses["LOAD"]})
    fuels = units["Gen_Type"].str.replace("PV", "Solar").tolist()
    data = MatpowerCase(loads, branches, generators, pd.DataFrame())
    return Network(data, pd.factorize(buses["BA"])[0], fuels, units["Ramp_Rate"].tolist())


def _california(folder: Path) -> Network:
    data = matpower.read(folder / "CaliforniaTestSystem.m")
    fuel_of = {f"G{row}": fuel for row, fuel in enumerate(pd.read_csv(folder / "CATS_gens.csv")["FuelType"], 1)}
    generators = [_in_four_segments(generator) for generator in data.generators if generator.breaks[-1] > 0]
    fuels = [fuel_of[generator.name] for generator in generators]
    rates = [
        generator.breaks[-1] * next(share for word, share in _RAMP_SHARES.items() if word in fuel)
        for generator, fuel in zip(generators, fuels, strict=True)
    ]
    grid, count = system_of(data).grid, len(data.buses)
    links = sparse.csr_array((np.ones(grid.from_bus.size), (grid.from_bus, grid.to_bus)), shape=(count, count))
    centres = np.random.default_rng(_SEED).choice(count, 4, replace=False)
    hops = shortest_path(links, directed=False, unweighted=True, indices=centres)
    return Network(replace(data, generators=generators), hops.argmin(axis=0), fuels, rates)


def _in_four_segments(generator: Generator) -> Generator:
    if generator.prices.size != matpower.QUADRATIC_SEGMENTS:
        return generator
    prices = generator.prices.reshape(4, -1)
    return replace(generator, breaks=generator.breaks[:: prices.shape[1]], prices=prices.mean(axis=1))


def _transfers(system: System, ratings_mw: Floats) -> tuple[Transfer, ...]:
    ends = np.sort([system.bus_baa[system.grid.from_bus], system.bus_baa[system.grid.to_bus]], axis=0)
    between = pd.Series(np.minimum(ratings_mw, _UNRATED_MW)).groupby(list(ends)).sum()
    return tuple(Transfer(f"{a}-{b}", a, b, -mw, mw) for (a, b), mw in between.items() if a != b)


def _uncertainty(system: System, product: str, distributed_mw: Floats, cap: float, alone: int) -> Uncertainty:
    by_baa = sum_by(system.bus_baa, len(system.baas), distributed_mw)
    shares = np.arange(1, _CURVE_STEPS + 1) / _CURVE_STEPS
    curves = {(baa, t): (mw * shares, cap * shares[::-1]) for (baa, t), mw in np.ndenumerate(by_baa)}
    pooled = np.ones_like(by_baa, bool)
    pooled[alone] = False
    surplus = zone_surplus(system, distributed_mw, curves, cap)
    return Uncertainty(product, distributed_mw, *surplus, Penalty(cap, cap), pooled)


def case_of(network: Network, steps: Ints, outputs_mw: Floats | None) -> Case:
    data, settings, random = network.data, Settings(), np.random.default_rng(_SEED)
    baas = [f"BAA{number}" for number in range(network.bus_baa.max() + 1)]
    system = replace(system_of(data), baas=baas, bus_baa=network.bus_baa, zones=baas, bus_zone=network.bus_baa)

    def walks(count: int, deviation: float) -> Floats:
        return 1 + random.normal(0.0, deviation, (count, _INTERVALS + _RUNS + 1)).cumsum(axis=1)[:, steps]

    hours, load = steps / 12, data.buses[["load_mw"]].to_numpy()
    demand = 0.9 * load * (1 + 0.02 * hours) * walks(load.size, 0.002)
    available = {"solar": 0.6 * (1 - hours / 10), "wind": 0.35}
    position = {bus: number for number, bus in enumerate(system.grid.buses)}
    units, requirement, weather = [], 0.01 * demand, walks(len(data.generators), 0.01)
    for row, generator in enumerate(data.generators):
        bus, least, most = position[generator.bus], generator.breaks[0], generator.breaks[-1]
        kind = next((kind for kind in available if kind in network.fuels[row].lower()), "thermal")
        offers = dict.fromkeys(RAMP.values(), Offer(most - least))
        if kind in available:
            most = most * available[kind] * weather[row]
            requirement[bus] += 0.03 * most
        modes, ramp = (Mode(least, most, generator.breaks, generator.prices),), ((np.inf, network.ramp_rates[row]),)
        initial = None if outputs_mw is None else State(0, outputs_mw[row])
        units.append(Unit(generator.name, bus, modes, kind, initial=initial, ramp=ramp, offers=offers))

    alone = int(np.argsort(sum_by(system.bus_baa, len(baas), load[:, 0]))[len(baas) // 2])
    caps = {Direction.UP: settings.ramp.price_cap_up, Direction.DOWN: settings.ramp.price_cap_down}
    return Case(
        system,
        replace(hourly_rules(settings, system), minutes=5, ramp_shares=dict.fromkeys(RAMP.values(), 1.0)),
        tuple(units),
        demand,
        transfers=_transfers(system, data.branches["limit_mw"].to_numpy()),
        uncertainty={d: _uncertainty(system, RAMP[d], requirement, cap, alone) for d, cap in caps.items()},
    )


def _summary(case: Case, solution: Solution) -> str:
    limits = Counter(limit.scenario for limit in {binding.limit for binding in solution.binding_flows})
    relaxed: dict[str, list[float]] = {}
    for entry in solution.dispatch.relaxations:
        relaxed.setdefault(entry.constraint, []).append(entry.value)
    relaxations = ", ".join(f"{len(mw)} {name} up to {max(mw):.1f} MW" for name, mw in relaxed.items())
    started = time.perf_counter()
    failed = audit_with_prices(case, solution)[0].failed()
    return (
        f"{len(case.system.grid.buses):,} buses, {len(case.units):,} units, ${solution.objective:,.0f}; "
        f"binding limits: {limits['base']} base, {limits['up']} up, {limits['down']} down; "
        f"relaxations: {relaxations or 'none'}; "
        f"audit, in {time.perf_counter() - started:.2f} s: {', '.join(sorted(failed)) or 'passed'}"
    )


def run(name: str) -> None:
    """An hour of runs after the first, each from the one before."""
    network = {"wecc240": _wecc240, "california": _california}[name](rts_gmlc().parent / "networks" / name)
    solution, start = clear(case_of(network, np.arange(1), None), markets.RTD), None
    for first in range(1, _RUNS + 2):
        case = case_of(network, first + np.arange(_INTERVALS), solution.dispatch.energy_mw[:, 0])
        started = time.perf_counter()
        solution = clear(case, markets.RTD, start)
        print(time.perf_counter() - started, _summary(case, solution))
        start = Start(solution.full_limits, solution.injections_mw[:, :1], basis=solution.basis)


def main(names: list[str]) -> None:
    if unknown := set(names) - set(_TARGETS):
        sys.exit(f"no network is called {min(unknown)}; there are {' and '.join(_TARGETS)}")
    for name in names or _TARGETS:
        process = measure(sys.executable, "-m", "benchmarks.large_rtd", "--run", name)
        times, summaries = zip(*(line.split(" ", 1) for line in process.output.splitlines()), strict=True)
        (cold, *rolling), (most_seconds, most_gb) = map(float, times), _TARGETS[name]
        print(f"{name}: {process.peak_gb:.2f} GB (target {most_seconds:g} s a run, {most_gb:g} GB)")
        for words, seconds in (("from nothing", cold), ("median", np.median(rolling)), ("slowest", max(rolling))):
            verdict = "met" if seconds <= most_seconds and process.peak_gb <= most_gb else "MISSED"
            print(f"  {words}: {seconds:.2f} s, {verdict}")
        print(*(f"  {float(t):.2f} s: {summary}" for t, summary in zip(times, summaries, strict=True)), sep="\n")


if __name__ == "__main__":
    run(sys.argv[2]) if sys.argv[1:2] == ["--run"] else main(sys.argv[1:])
