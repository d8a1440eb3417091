"""A pglib-uc case on the market engine, with the benchmark's own model. docs/how-to/uc.md gives the correspondence."""

from functools import partial

import numpy as np
from scipy import sparse

from flexramp.readers.pglib_uc import Renewable, Thermal, UcCase
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import Direction
from solvers.market import markets
from solvers.market.backend import InfeasibleError
from solvers.market.case import OFF, Case, Mode, Offer, Penalty, Rules, State, Uncertainty, Unit
from solvers.market.clearing import clear
from solvers.market.families.cooling import cooling_costs
from solvers.market.formulation import Family, Formulation
from solvers.market.solution import Solution
from solvers.network.grid import Grid
from solvers.network.system import SCENARIOS, Monitored, System

# The benchmark's reserve takes ramp and capacity MW for MW, as IRU does with a share of 1. The market's own spinning
# reserve must also fit ten minutes of ramp.
RESERVE = "iru"
MARKET: tuple[Family, ...] = tuple(
    partial(cooling_costs, whole_lags_only=True) if family is cooling_costs else family for family in markets.IFM
)
_LAST_RESORT = Penalty(1e6, 1e5)
_WORK_LIMIT = 3600.0
_LEAST_RATE = 1e-9  # MW/min. The engine divides by a rate.


def case_of(source: UcCase, gap: float = 0.005, time_limit_seconds: float = 0.0) -> Case:
    reserves = np.array([source.reserves])
    units = [_thermal(name, generator, any(source.reserves)) for name, generator in source.thermal_generators.items()]
    units += [_renewable(name, generator) for name, generator in source.renewable_generators.items()]
    no_curve = np.zeros((*reserves.shape, 1))
    need = Uncertainty(RESERVE, reserves, no_curve, no_curve, _LAST_RESORT, np.zeros(reserves.shape, bool), None)
    penalties = (_LAST_RESORT,) * 3
    rules = Rules(
        60,
        *penalties,
        ramp_shares={RESERVE: 1.0},
        gap=gap,
        time_limit_seconds=time_limit_seconds,
        work_limit=_WORK_LIMIT,
    )
    uncertainty = {Direction.UP: need} if reserves.any() else {}
    return Case(_one_bus(), rules, tuple(units), np.array([source.demand]), uncertainty=uncertainty)


def solve(case: Case) -> Solution:
    """No constraint of the benchmark gives way. If one does in the first search, a second forbids that."""
    solution = clear(case, MARKET, name="uc")
    if not solution.dispatch.relaxations:
        return solution
    try:
        return clear(case, (*MARKET, _nothing_gives_way), name="uc")
    except InfeasibleError as error:
        worst = max(solution.dispatch.relaxations, key=lambda entry: entry.value)
        faults = {
            "balance_short": "supply is short of demand",
            "balance_over": "supply is above demand",
            f"{RESERVE}_short": "reserve is short",
        }
        fault = faults.get(worst.constraint, f"{worst.element} ramps too fast")
        raise FlexrampError(
            f"no commitment is feasible: in the nearest, {fault} by {worst.value:,.3f} MW in period {worst.interval + 1}"
        ) from error


def _nothing_gives_way(f: Formulation) -> None:
    f.program.upper[f.program.pricing_cost != f.program.cost] = 0.0  # Only a slack has two costs.


def _thermal(name: str, generator: Thermal, has_reserve: bool) -> Unit:
    least, most = generator.power_output_minimum, generator.power_output_maximum
    ends, prices = np.array(generator.segments or [(most, 0.0)]).T
    breaks, at_least = np.r_[least, ends[:-1], most], generator.piecewise_production[0].cost
    hottest, *colder = generator.startup
    initial = State(OFF, 0.0, 60.0 * generator.time_down_t0)
    if generator.unit_on_t0:
        initial = State(0, min(max(generator.power_output_t0, least), most), 60.0 * generator.time_up_t0)
    return Unit(
        name,
        0,
        (Mode(least, most, breaks, np.maximum.accumulate(prices), min_load_cost=at_least),),
        committable=True,
        transitions={(OFF, 0): hottest.cost, (0, OFF): 0.0},
        min_up_minutes=60.0 * generator.time_up_minimum,
        min_down_minutes=60.0 * generator.time_down_minimum,
        must_run=generator.must_run,
        initial=initial,
        ramp=((np.inf, max(generator.ramp_up_limit / 60, _LEAST_RATE)),),
        ramp_down=((np.inf, max(generator.ramp_down_limit / 60, _LEAST_RATE)),),
        start_up_limit_mw=generator.ramp_startup_limit,
        shut_down_limit_mw=generator.ramp_shutdown_limit,
        cooling_costs=tuple((60.0 * start.lag, start.cost - hottest.cost) for start in colder),
        offers={RESERVE: Offer(most - least)} if has_reserve else {},
    )


def _renewable(name: str, generator: Renewable) -> Unit:
    least, most = np.array(generator.power_output_minimum), np.array(generator.power_output_maximum)
    return Unit(
        name, 0, (Mode(least, most, np.column_stack([least, most]), np.zeros(1)),), "wind", ramp=((np.inf, 1e9),)
    )


def _one_bus() -> System:
    none, here = np.zeros(0), np.zeros(1, int)
    grid = Grid(["SYSTEM"], [], none.astype(int), none.astype(int), none, none, none, np.ones(1))
    monitored = Monitored([], sparse.csr_array((0, 0)), none, none, dict.fromkeys(SCENARIOS, none.astype(bool)))
    return System(grid, ["SYSTEM"], here, monitored, ["SYSTEM"], here)
