"""A real-time day of three BAAs in a row, with models whose requirements can be read off."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.vocabulary.terms import Direction
from solvers.frames.real_time.states import restore
from solvers.market.case import Transfer
from solvers.real_time.binding import published
from solvers.real_time.cases import CaseBuilder
from solvers.real_time.day import Day
from solvers.real_time.forecasts import LOOK_BACK, Forecasts
from solvers.real_time.models import AREA, History, Models
from solvers.real_time.rolling import RealTime
from solvers.uncertainty.mosaic import Model
from tests.support.cases import Cleared, case, generator, system

HOURS = 6
SCALE = {("rtd", "up"): 1, ("rtd", "down"): 0.75, ("fmm", "up"): 2, ("fmm", "down"): 1.5}
# Five-minute upward MW, and the shares of demand, solar and wind. SCALE gives the others.
OWN = {"A0": (40, (0.5, 0.25, 0.25)), "A1": (20, (0.6, 0.4, 0)), "A2": (10, (1, 0, 0)), AREA: (35, (1, 0, 0))}
GROUPS = {(1, 2): (24, (0.25, 0.5, 0.25)), (0, 1, 2): (42, (1, 0, 0))}
WEATHER = (("solar", 0, 30), ("solar", 1, 10), ("solar", 3, 40), ("wind", 1, 20), ("wind", 4, 60))


def straight_model(market, mw, shares):
    """Quantiles that are zero at the median and straight on each side, whatever the forecast."""
    grid = np.array(Settings().ramp.grid)
    reach = (grid - 0.5) / 0.475
    quantiles = mw * reach * np.where(reach > 0, SCALE[market, "up"], SCALE[market, "down"])
    constants = dict(zip(("demand", "solar", "wind"), np.outer(shares, reach), strict=True)) | {"mosaic": quantiles}
    percentiles = np.union1d(grid, [0.01, 0.99])
    return Model(
        grid,
        percentiles,
        dict.fromkeys(("demand", "solar", "wind", "net_demand"), 1000 * (percentiles - 0.5)),
        {name: np.column_stack([0 * grid, 0 * grid, c]) for name, c in constants.items()},
    )


def models():
    markets = ("rtd", "fmm")

    def each_hour(sizes):
        made = {(market, name): straight_model(market, *size) for market in markets for name, size in sizes.items()}
        return {(*key, hour): model for key, model in made.items() for hour in range(1, 25)}

    none = History(np.zeros(0, int), np.zeros((3, 0, 3)), np.zeros((3, 0, 1, 3)))
    return Models(
        ["A0", "A1", "A2"],
        Settings().ramp,
        each_hour(OWN),
        dict.fromkeys(markets, none),
        {(m, name, direction): (0, 9999) for m in markets for name in OWN for direction in ("up", "down")},
        each_hour(GROUPS),
    )


def three_baas(*extra, rate=20.0, rising=0.0, settings=None, **changes):
    """Demand is 400, 100 and 200 MW, and A0's rises by `rising` every five minutes. Each BAA plans to balance alone."""
    laps = {"A0_LAP": [0.25, 0.75, 0, 0, 0], "A1_LAP": [0, 0, 1, 0, 0], "A2_LAP": [0, 0, 0, 0, 1]}
    network = system(
        *((bus, bus + 1, 9999) for bus in range(4)),
        baas=[0, 0, 1, 1, 2],
        zones=[0, 1, 2, 2, 3],
        aggregates={name: np.array(shares, float) for name, shares in laps.items()},
    )
    units = [generator(f"G{bus}", bus, 1000, price, rate=rate) for bus, price in ((0, 40), (2, 20), (4, 30))]
    units += [generator(f"{kind}{bus}", bus, mw, -5, kind=kind) for kind, bus, mw in WEATHER]
    units += extra
    paths = (Transfer("T01", 0, 1, -50, 50), Transfer("T12", 1, 2, -50, 50))
    steps = np.arange(-LOOK_BACK, 12 * (HOURS + 8))
    series = np.outer([400, 100, 200, 40, 40, 0, 20, 0, 60, *(mw for *_, mw in WEATHER)], np.ones(steps.size))
    series[0] += rising * steps
    runs = {run: series.copy() for run in ("fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding")}
    base = np.outer([340, 60, 140, *(mw for *_, mw in WEATHER), *[0] * len(extra)], np.ones(4 * HOURS))
    day = Day(
        hourly=case(network, units, {0: np.zeros(HOURS)}, transfers=paths, rules={"transfer_cost": 1e-4}),
        settings=Settings.model_validate(settings or {}),
        forecasts=Forecasts(series, runs, np.full(len(series), np.inf), np.arange(len(series)) >= 3),
        forecast_units=np.arange(3, 8),
        models=models(),
        hour_endings=np.arange(1, 25),
        members=np.ones(3, bool),
        dispatch_minutes=np.full(len(units), 5),
        start_up_minutes=np.zeros(len(units)),
        base_mw=base,
        planned_mw=base,
        base_mode=np.array([[-1 if unit.committable else 0] * HOURS for unit in units]),
        reference_cost=np.zeros((len(units), HOURS)),
        transfer_types=["dynamic", "dynamic"],
        base_transfers_mw=np.zeros((2, HOURS)),
        supplied_ramp={direction: np.full((3, HOURS), np.nan) for direction in Direction},
        supplied_results={direction: np.full((3, 4 * HOURS), np.nan) for direction in Direction},
        in_contingency=np.zeros((3, 12 * HOURS), bool),
    )
    return replace(day, **changes)


def cold_start(day, hour=0):
    return restore(day, hour, pd.DataFrame(columns=["quantity", "element", "step", "value"]))


def built(day, market, intervals=2, failed=(), directions=Direction, carried=None):
    """The case of a run at the start of the day, where the BAAs in `failed` fail throughout."""
    passed = {direction: np.ones((3, intervals), bool) for direction in Direction}
    for direction in directions:
        passed[direction][list(failed)] = False
    return CaseBuilder(
        day, market, market.length * np.arange(intervals), carried or cold_start(day), passed, None
    ).build()[0]


def roll(day, hours=1, carried=None):
    """The audited runs of each market, by their first five-minute step. Each has its `published` form too."""
    market, carried, starts, runs = RealTime(day), carried or cold_start(day), {}, {}
    for hour in range(hours):
        for cleared in market.hour(hour, carried, starts):
            run = Cleared(cleared.run.case, solution=cleared.run.solution, published=published(cleared.run))
            run.procurements, runs.setdefault(cleared.run.name, {})[cleared.step] = cleared.procurements, run
    return runs


def binding(runs, name, product="energy"):
    """What each run published for a resource."""
    found = []
    for run in runs.values():
        dispatch = run.published.solution.dispatch
        mw = dispatch.energy_mw if product == "energy" else dispatch.awards[product]
        found.append(round(mw[run.case.unit_index[name], 0], 3))
    return found


def binding_prices(runs, bus, product="energy"):
    return [round(run.published.solution.prices[product].total[bus, 0], 3) for run in runs.values()]


def one_baa(units, demand, *, fru=0.0, frd=0.0, start_up_minutes=0, settings=None, hours=HOURS, **more):
    """One bus. `demand` is MW, or a function of the five-minute step. Committable units are committed day-ahead."""
    network = system(aggregates={"A0_LAP": np.ones(1)})
    steps = np.arange(-LOOK_BACK, 12 * (hours + 8))
    series = np.outer([1, 0, 0], demand(steps) if callable(demand) else np.full(steps.size, demand)) * 1.0
    runs = {run: series.copy() for run in ("fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding")}
    available = [np.broadcast_to(unit.modes[0].available, hours) for unit in units]
    day = three_baas(
        hourly=case(network, units, {0: np.zeros(hours)}),
        settings={"real_time": {"stuc_intervals": 8, "mitigation": False} | (settings or {})},
        forecasts=Forecasts(series, runs, np.full(3, np.inf), np.arange(3) > 0),
        forecast_units=np.zeros(0, int),
        models=replace(models(), baas=["A0"], stored={}, groups={}),
        members=np.ones(1, bool),
        dispatch_minutes=np.full(len(units), 5),
        start_up_minutes=np.zeros(len(units)) + start_up_minutes,
        base_mw=np.full((len(units), 4 * hours), np.nan),
        planned_mw=np.zeros((len(units), 4 * hours)),
        base_mode=np.where(available, 0, -1),
        reference_cost=np.zeros((len(units), hours)),
        transfer_types=[],
        base_transfers_mw=np.zeros((0, hours)),
        supplied_ramp={Direction.UP: np.full((1, hours), fru), Direction.DOWN: np.full((1, hours), frd)},
        supplied_results={direction: np.ones((1, 4 * hours)) for direction in Direction},
        in_contingency=np.zeros((1, 12 * hours), bool),
    )
    return replace(day, **more)
