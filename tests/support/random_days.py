"""Random small real-time days, with storage, outages, derates, transfers and contingencies of both kinds."""

from dataclasses import replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.market.case import OFF, Mode, Offer, Region, Storage, Transfer, Unit
from solvers.network.system import Contingency, DcLine, Intertie
from solvers.real_time.forecasts import LOOK_BACK, Forecasts
from tests.support import resource_limits
from tests.support.cases import case, generator, mode, system
from tests.support.days import HOURS, three_baas

STEPS = np.arange(-LOOK_BACK, 12 * (HOURS + 8))
BESIDE = {"dynamic": "static", "static": "dynamic"}  # So that one of the two at a tie always waits for RTD.


def _network(rng):
    """Five buses in a ring with a chord. At times a sixth hangs from a DC line alone."""
    ends = ((0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (1, 3))
    lines = [(a, b, rng.uniform(60, 220), rng.uniform(0.05, 0.2)) for a, b in ends]
    lines += [(4, 5, 200, 0.1)] if rng.random() < 0.6 else []
    laps = {"A0_LAP": [0.3, 0.7, 0, 0, 0, 0], "A1_LAP": [0, 0, 0.5, 0.5, 0, 0], "A2_LAP": [0, 0, 0, 0, 0.8, 0.2]}
    laps = {name: np.array(shares) for name, shares in laps.items()}
    return system(
        *lines,
        baas=[0, 0, 1, 1, 2, 2],
        zones=[0, 1, 2, 2, 3, 4],
        reference=sum(laps.values()) / 3,
        resistance=0.005,
        aggregates=laps,
        contingencies=(
            Contingency("CHORD", (5,)),
            Contingency("UNIT", resources=("SLOW",), pickup=np.array([0.2, 0.2, 0.2, 0.2, 0.2, 0])),
        ),
        dc_lines=(DcLine("DC", 0, 5, -30, 30),),
        interties=(Intertie("TIE", 1, rng.uniform(20, 60), 40),),
    )


def _with_hourly_limits(rng, unit):
    """Two hours in five have an outage, a derate or a rerate, or no bid."""
    modes, events = [], rng.choice(["none", "outage", "derate", "rerate", "no bid"], HOURS, p=[0.6, 0.1, 0.1, 0.1, 0.1])
    for stage in unit.modes:
        middle = (stage.lower_mw + stage.upper_mw) / 2
        lower = np.select([events == "outage", events == "rerate"], [0, middle], stage.lower_mw)
        upper = np.select([events == "outage", events == "derate"], [0, middle], stage.upper_mw)
        available, breaks = ~np.isin(events, ["outage", "no bid"]), np.tile(stage.breaks, (HOURS, 1))
        modes.append(replace(stage, lower_mw=lower, upper_mw=upper, available=available, breaks=breaks))
    return replace(unit, modes=tuple(modes))


def _units(rng):
    def services():
        return {product: (rng.uniform(5, 25), rng.uniform(0, 6)) for product in ("reg_up", "spin", "reg_down")}

    def store(name, bus):
        charging = rng.choice([0, 0, rng.uniform(5, 30)])
        bid = Mode(-40, 40, np.array([-40.0, 0, 40]), np.array([charging, charging * rng.uniform(1, 2)]))
        storage = Storage(0, 30, rng.choice([0, 15, 30]), rng.uniform(0.75, 0.95))
        return Unit(name, bus, (bid,), "storage", storage=storage, offers={"reg_up": Offer(10, 1)})

    stages = (mode(90, 28, 40, name="ONE", min_load_cost=1200), mode(200, 30, 120, name="TWO", min_load_cost=3300))
    moves = {(OFF, 0): 300.0, (0, OFF): 0.0, (0, 1): 100.0, (1, 0): 0.0}
    peaker = {"non_spin": Offer(42, 0.5, 42)}
    committable = [
        generator("SLOW", 0, 250, rng.uniform(10, 40), pmin=60, start=500, no_load=1500, rate=rng.uniform(1, 4)),
        generator("QUICK", 1, 60, 65, pmin=10, start=200, no_load=700, rate=4, min_down_minutes=30, offers=peaker),
        Unit("STAGED", 2, stages, committable=True, transitions=moves, ramp=((np.inf, rng.uniform(2, 6)),)),
    ]
    rates = ((60, rng.uniform(0.5, 3)), (110, rng.uniform(2, 8)), (np.inf, rng.uniform(0.5, 8)))
    return [
        generator("WIND", 3, 400, rng.uniform(-60, 0), kind="wind"),
        *(_with_hourly_limits(rng, unit) for unit in committable),
        *(generator(f"PEAK{bus}", bus, 400, rng.uniform(70, 120), rate=rng.uniform(2, 12)) for bus in range(6)),
        generator("CURVED", 4, 160, rng.uniform(15, 50), ramp=rates, offers=services(), greenhouse_gas=Offer(90, 4)),
        generator("HYDRO", 2, 90, 5, rate=9, energy_limits=(-np.inf, rng.uniform(100, 400)), offers=services()),
        generator("IMPORT", 1, 80, rng.uniform(10, 50), kind="import", intertie=0),
        store("STORE", 3),
        replace(store("FAR_STORE", 5), greenhouse_gas=Offer(40, 1)),
        generator("HOURLY_IMPORT", 1, 70, rng.uniform(10, 90), kind="import", intertie=0, rate=rng.uniform(0.3, 2)),
        Unit(
            "HOURLY_EXPORT", 3, (Mode(-90, 0, np.array([-90.0, -40, -10]), np.sort(rng.uniform(5, 95, 2))),), "export"
        ),
    ]


def _forecasts(rng):
    """Demand, solar and wind by BAA; then the wind farm's output, and SLOW's limit, which may drop with no warning."""

    def walk(start, step):
        return np.maximum(start + rng.normal(0, step, STEPS.size).cumsum(), 0)

    wind, zero = walk(rng.uniform(50, 380), 8).clip(max=400), np.zeros(STEPS.size)
    shape = np.array([*(walk(rng.uniform(80, 260), 4) for _ in range(3)), *[zero] * 4, wind, zero, wind, zero + np.nan])
    runs = {}
    for run, error in (("fmm_advisory", 0.05), ("fmm_binding", 0.04), ("rtd_advisory", 0.02), ("rtd_binding", 0)):
        runs[run] = shape * rng.normal(1, error, shape.shape)
    runs["rtd_binding"][-1] = np.where(rng.integers(2, 40) <= STEPS, rng.choice([0, 30, 100]), 250)
    return Forecasts(shape, runs, np.r_[np.full(9, np.inf), 400, 250], np.r_[np.zeros(3), np.ones(7), 0] > 0)


def random_day(seed):
    rng = np.random.default_rng(seed)
    units, names = _units(rng), ["A0", "A1", "A2"]
    paths = [Transfer(f"T{a}{b}", a, b, -(mw := rng.uniform(20, 150)), mw) for a, b in ((0, 1), (1, 2), (0, 2))]
    paths.append(Transfer("BESIDE_T12", 2, 1, -25, 25))
    hourly = case(
        _network(rng),
        units,
        {0: np.zeros(HOURS)},
        transfers=tuple(paths),
        regions=(Region("ALL", np.ones(6, bool), {"reg_up": 8.0, "spin": 10.0, "non_spin": 20.0, "reg_down": 5.0}),),
        ghg_regulated=np.array([True, False, False]) if rng.random() < 0.5 else None,
        rules={"transfer_cost": 1e-4, "losses": rng.random() < 0.5, "gap": 0.2},  # Prices must hold at any gap.
    )
    hourly = replace(hourly, rules=replace(hourly.rules, held_award=hourly.rules.ancillary_service))
    in_contingency = np.zeros((3, 12 * HOURS), bool)
    first = rng.integers(1, 16)
    in_contingency[rng.integers(3), first : first + rng.integers(1, 8)] = True
    real_time = {"stuc_intervals": 8, "deployment_scenarios": bool(rng.random() < 0.8)}
    base_mode = np.array([[rng.choice([OFF, 0, 0]) if unit.committable else 0] * HOURS for unit in units])
    minutes = {"IMPORT": rng.choice([5, 15]), "HOURLY_IMPORT": 60, "HOURLY_EXPORT": 60}
    day = three_baas(
        hourly=hourly,
        settings={"network": {"host_baa": str(rng.choice(names))}, "real_time": real_time},
        forecasts=_forecasts(rng),
        forecast_units=np.array([0, 1]),
        dispatch_minutes=np.array([minutes.get(unit.name, 5) for unit in units]),
        start_up_minutes=np.array([{"SLOW": 60, "QUICK": 2, "STAGED": 30}.get(unit.name, 0) for unit in units]),
        base_mw=np.zeros((len(units), 4 * HOURS)),
        planned_mw=np.zeros((len(units), 4 * HOURS)),
        base_mode=base_mode,
        reference_cost=np.zeros((len(units), HOURS)),
        transfer_types=["dynamic", kind := str(rng.choice(["dynamic", "static"])), "dynamic", BESIDE[kind]],
        base_transfers_mw=np.zeros((len(paths), HOURS)),
        supplied_results={direction: 1.0 * (rng.random((3, 4 * HOURS)) < 0.8) for direction in Direction},
        in_contingency=in_contingency,
    )
    return resource_limits.in_a_day(day, rng, {"STAGED", "CURVED", "HYDRO", "STORE"}) if seed % 2 else day
