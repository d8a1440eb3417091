"""The sample's resources, one or more of every type, and their bids."""

from datetime import date, timedelta
from typing import Any

import pandas as pd

from flexramp.sample.history import BAAS
from flexramp.vocabulary import trade_calendar

_BID_DAYS = 45  # Load bids hourly for this long before the demo date. Earlier, it takes the forecast.
OWNERS = {"COAST": "COAST_UTILITY", "DESERT": "DESERT_POWER", "RIVER": "RIVER_AUTHORITY", "PLAINS": "PLAINS_COOP"}

# Name, coordinator, Pmin, Pmax, MW/min, start minutes, start $, least hours on and off, $/MWh, and the bid's mark-up.
_THERMAL = (
    ("CAPE_NUCLEAR", "COAST_UTILITY", 550, 600, 2, 2880, 90_000, 48, 9, 1.0),
    ("BAY_COMBINED", "MERCHANT_ONE", 150, 700, 10, 90, 9000, 4, 33, 1.0),
    ("SHORE_STEAM", "MERCHANT_TWO", 100, 450, 5, 240, 12_000, 6, 41, 1.0),
    ("VALLEY_PEAKER", "MERCHANT_ONE", 40, 200, 15, 10, 900, 1, 55, 1.0),
    ("CITY_PEAKER", "MERCHANT_TWO", 20, 120, 20, 5, 400, 0.5, 66, 1.0),
    ("HARBOR_TURBINE", "HARBOR_ENERGY", 30, 260, 12, 15, 1000, 1, 48, 2.5),
    ("PIER_ENGINES", "HARBOR_ENERGY", 0, 100, 10, 5, 0, 0, 70, 2.0),
    ("WASH_COMBINED", "DESERT_POWER", 200, 800, 10, 120, 10_000, 6, 26, 1.0),
    ("DUNE_COMBINED", "DESERT_POWER", 150, 550, 8, 120, 8000, 6, 29, 1.0),
    ("MESA_PEAKER", "DESERT_POWER", 30, 250, 15, 10, 800, 1, 52, 1.0),
    ("FERRY_COMBINED", "RIVER_AUTHORITY", 120, 450, 7, 120, 7000, 6, 31, 1.0),
    ("SILO_COAL", "PLAINS_COOP", 180, 480, 2, 600, 25_000, 24, 24, 1.0),
    ("GRAIN_PEAKER", "PLAINS_COOP", 20, 220, 6, 30, 700, 1, 58, 1.0),
)
_VER_SITES = {
    ("COAST", "solar"): ("RIDGE", "VALLEY"),
    ("COAST", "wind"): ("PASS",),
    ("DESERT", "solar"): ("DUNE",),
    ("RIVER", "solar"): ("FORK",),
    ("RIVER", "wind"): ("GORGE",),
    ("PLAINS", "solar"): ("RANCH",),
    ("PLAINS", "wind"): ("GUST",),
}
# Mvar that each type can give, per MW of Pmax.
_REACTIVE_SHARES = {"thermal": 0.5, "hydro": 0.4, "pumped_hydro": 0.4, "storage": 0.3, "solar": 0.3, "wind": 0.3}
_STAGES = (("ONE_TURBINE", 150, 340, 9000), ("TWO_TURBINES", 380, 700, None))


class _Registry:
    def __init__(self) -> None:
        self.resources: list[dict[str, Any]] = []
        self.bids: list[dict[str, Any]] = []

    def add(self, name: str, kind: str, sc: str, pmax: float, **more: Any) -> None:
        if share := _REACTIVE_SHARES.get(kind):
            more |= {"min_mvar": -round(0.3 * pmax), "max_mvar": round(share * pmax)}
        self.resources.append(
            {"resource": name, "resource_type": kind, "sc": sc, "node": name.split("_")[0], "pmax_mw": pmax} | more
        )

    def energy(self, name: str, *segments: tuple[float, float], configuration: str = "") -> None:
        for number, (mw, price) in enumerate(segments, 1):
            self._bid(name, "energy", mw, round(price, 2), segment=number, configuration=configuration)

    def capacity(self, name: str, mw: float, **prices: float | None) -> None:
        for product, price in prices.items():
            self._bid(name, product, mw, price)

    def _bid(self, name: str, product: str, mw: float, price: float | None, **more: Any) -> None:
        self.bids.append({"resource": name, "product": product, "segment": 1, "quantity_mw": mw, "price": price} | more)


def _thermal(registry: _Registry) -> None:
    for name, sc, pmin, pmax, ramp, start_minutes, start_cost, hours, cost, markup in _THERMAL:
        registry.add(
            name, "thermal", sc, pmax, pmin_mw=pmin, ramp_mw_per_min=ramp, start_up_minutes=start_minutes,
            start_up_cost_usd=start_cost, min_load_cost_usd_per_h=round(1.25 * cost * pmin), min_up_minutes=60 * hours,
            min_down_minutes=60 * hours, variable_cost=round(1.1 * cost, 2), must_run=name == "CAPE_NUCLEAR",
            ra_mw=pmax * (sc.startswith("MERCHANT")), flex_ra_mw=(pmax - pmin) * (name == "VALLEY_PEAKER"),
        )  # fmt: skip
        if name == "CAPE_NUCLEAR":
            registry.capacity(name, pmax, self_schedule=None)
            continue
        for stage, low, high, _ in _STAGES if name == "BAY_COMBINED" else [("", pmin, pmax, None)]:
            registry.energy(name, ((low + high) / 2, cost * markup), (high, 1.1 * cost * markup), configuration=stage)
        room = pmax - pmin
        registry.capacity(name, min(30 * ramp, room), iru=round(0.06 * cost * markup**2, 2), ird=round(0.03 * cost, 2))
        registry.capacity(name, min(60 * ramp, room), rcu=round(0.05 * cost * markup**3, 2), rcd=round(0.02 * cost, 2))
        if not sc.startswith(("DESERT", "RIVER", "PLAINS")):
            registry.capacity(name, min(10 * ramp, room), spin=3, non_spin=1)
            registry.capacity(name, min(5 * ramp, room), reg_up=7, reg_down=6)


def _others(registry: _Registry) -> None:
    for baa in BAAS:
        registry.add(f"{baa.name}_LOAD", "load", OWNERS[baa.name], 2 * baa.demand_mw, node=f"{baa.name}_LAP")
        for fuel in ("solar", "wind"):
            for site in (sites := _VER_SITES.get((baa.name, fuel), ())):
                name, pmax = f"{site}_{fuel.upper()}", getattr(baa, f"{fuel}_mw") / len(sites)
                registry.add(name, fuel, "GREEN_POWER" if baa.name == "COAST" else OWNERS[baa.name], pmax)
                registry.energy(name, (pmax, -5 if fuel == "solar" else -15))
                registry.capacity(name, pmax, ird=4, rcd=3)

    registry.add("DAM_HYDRO", "hydro", "RIVER_AUTHORITY", 700, ramp_mw_per_min=40, variable_cost=30)
    registry.energy("DAM_HYDRO", (250, 12), (500, 28), (700, 38))
    registry.capacity("DAM_HYDRO", 300, iru=1.5, ird=1, rcu=1.2, rcd=0.8)
    for name, mw, adder in (
        ("DAM_HYDRO", 300, 0),
        ("WASH_COMBINED", 800, 6),
        ("DUNE_COMBINED", 550, 7),
        ("DUNE_SOLAR", 200, 0),
    ):
        registry.capacity(name, mw, ghg=adder)
    registry.add(
        "HILLS_BATTERY",
        "storage",
        "GREEN_POWER",
        200,
        pmin_mw=-200,
        max_soc_mwh=800,
        initial_soc_mwh=300,
        efficiency=0.88,
        min_end_of_day_mwh=300,
    )
    registry.energy("HILLS_BATTERY", (0, 29), (200, 42))
    registry.capacity("HILLS_BATTERY", 80, iru=2, ird=1.5, rcu=2, rcd=1.5, reg_up=4, reg_down=3)
    registry.add(
        "FALLS_PUMPED",
        "pumped_hydro",
        "RIVER_AUTHORITY",
        150,
        pmin_mw=20,
        pump_mw=120,
        efficiency=0.78,
        ramp_mw_per_min=30,
        start_up_minutes=5,
        start_up_cost_usd=200,
    )
    registry.energy("FALLS_PUMPED", (150, 3))
    registry.add("CITY_RESPONSE", "demand_response", "COAST_UTILITY", 60, dispatch_minutes=15)
    registry.energy("CITY_RESPONSE", (60, 180))
    registry.capacity("CITY_RESPONSE", 60, iru=9, rcu=12)
    registry.add("WEST_INTERRUPTIBLE", "reliability_demand_response", "COAST_UTILITY", 80, dispatch_minutes=60)
    registry.energy("WEST_INTERRUPTIBLE", (80, 950))
    registry.add("VALLEY_PUMPS", "participating_load", "COAST_UTILITY", 50, dispatch_minutes=15)
    registry.energy("VALLEY_PUMPS", (50, 36))
    tied = {"node": "DELTA", "intertie": "NORTH_TIE"}
    registry.add("NORTH_IMPORT", "import", "TRADER", 400, dispatch_minutes=15, **tied)
    registry.energy("NORTH_IMPORT", (200, 27), (400, 36))
    registry.capacity("NORTH_IMPORT", 100, iru=2.5, ird=1, rcu=2)
    registry.add("NORTH_EXPORT", "export", "TRADER", 120, dispatch_minutes=60, **tied)
    registry.energy("NORTH_EXPORT", (120, 30))
    registry.capacity("NORTH_EXPORT", 40, self_schedule=None)
    registry.add("CITY_VIRTUAL_SUPPLY", "virtual_supply", "TRADER", 80)
    registry.energy("CITY_VIRTUAL_SUPPLY", (80, 38))
    registry.add("DUNE_VIRTUAL_DEMAND", "virtual_demand", "TRADER", 50)
    registry.energy("DUNE_VIRTUAL_DEMAND", (50, 27))


def tables(forecasts: pd.DataFrame, demo_date: date) -> dict[str, pd.DataFrame]:
    registry = _Registry()
    _thermal(registry)
    _others(registry)
    recent = forecasts[
        (forecasts["run"] == "dam")
        & (forecasts["interval_start"] >= trade_calendar.day_start(demo_date - timedelta(_BID_DAYS)))
    ]
    # Load bids for less than its forecast, which leaves RUC something to buy.
    load_bids = [
        recent[["interval_start"]].assign(
            resource=recent["baa"] + "_LOAD",
            product=product,
            quantity_mw=(share * recent["demand_mw"]).round(1),
            price=price,
        )
        for product, share, price in (("self_schedule", 0.93, None), ("energy", 0.97, 90.0))
    ]
    coast = recent[recent["baa"] == "COAST"]
    before_the_peak = coast[coast["interval_start"].dt.tz_convert(trade_calendar.ZONE).dt.hour == 16]
    services = [
        ("COAST", "reg_up", 0.012),
        ("COAST", "reg_down", 0.015),
        ("COAST", "spin", 0.03),
        ("COAST", "non_spin", 0.03),
        ("HARBOR_POCKET", "non_spin", 0.006),
    ]
    return {
        "resources": pd.DataFrame(registry.resources),
        "standing_bids": pd.DataFrame(registry.bids),
        "bids": pd.concat(load_bids),
        "reserve_requirements": pd.concat(
            coast[["interval_start"]].assign(
                region=region, product=product, requirement_mw=(share * coast["demand_mw"]).round(1)
            )
            for region, product, share in services
        ),
        "resource_forecasts": coast[["interval_start"]].assign(resource="SHORE_STEAM", run="dam", max_mw=420),
        "configurations": pd.DataFrame(
            {
                "resource": "BAY_COMBINED",
                "configuration": name,
                "pmin_mw": low,
                "pmax_mw": high,
                "start_up_cost_usd": start,
            }
            | {"min_load_cost_usd_per_h": 1500 + 32 * low, "min_up_minutes": 120, "min_down_minutes": 60}
            | {"regulating_min_mw": low + 20, "regulating_max_mw": high - 20}
            for name, low, high, start in _STAGES
        ),
        "transitions": pd.DataFrame(
            {"resource": "BAY_COMBINED", "from_configuration": ["ONE_TURBINE", "TWO_TURBINES"]}
            | {"to_configuration": ["TWO_TURBINES", "ONE_TURBINE"], "cost_usd": [2500, 0]}
            | {"transition_minutes": [90, 30]}
        ),
        "ramp_segments": pd.DataFrame({"resource": "SHORE_STEAM", "up_to_mw": [200, 450], "ramp_mw_per_min": [2.5, 5]}),
        "start_up_costs": pd.DataFrame(
            {"resource": "SHORE_STEAM", "offline_minutes": [720, 2880], "start_up_cost_usd": [15_000, 21_000]}
            | {"start_up_minutes": [300, 480]}
        ),
        "energy_limits": pd.DataFrame(
            {"resource": ["DAM_HYDRO", "FALLS_PUMPED"], "min_mwh": [4000, -200], "max_mwh": [11_000, 0]}
        ),
        "state_of_charge_bids": before_the_peak[["interval_start"]].assign(
            resource="HILLS_BATTERY", min_end_of_hour_mwh=520
        ),
        "default_bid_options": pd.DataFrame(
            {
                "resource": "HARBOR_TURBINE",
                "product": ["rcu", "rcd"],
                "first_option": "negotiated",
                "negotiated_price": 62,
            }
        ),
        "coordinators": pd.DataFrame(
            [(sc, True, False) for sc in OWNERS.values()] + [("HARBOR_ENERGY", False, True)],
            columns=["sc", "net_buyer", "metered_subsystem"],
        ),
        "gmc_rates": pd.DataFrame(
            {"rate": ["market_services", "real_time_dispatch", "baa_services", "bid_segment"]}
            | {"usd_per_mwh": [0.15, 0.1, 0.1, 0.005]}
        ),
    }
