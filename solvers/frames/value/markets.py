"""A day's inputs as the market runs that a price taker meets, each with the unit that the market itself would build."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy import sparse

from flexramp.settings import Settings
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.tables.resources import daily_charge_mwh
from flexramp.vocabulary import trade_calendar
from solvers.frames.market.references import require
from solvers.frames.market.rules import hourly_rules
from solvers.frames.market.units import PUMPING, UnitBuilder
from solvers.frames.value import storage
from solvers.frames.value.inputs import DayInputs, Row, RunInputs
from solvers.market.case import Case, Unit
from solvers.network.grid import Grid
from solvers.network.system import Monitored, System
from solvers.real_time.charge_plans import DayAheadAwards
from solvers.real_time.kinds import FMM, RTD
from solvers.value.positions import Economics, Market, Positions

_BID_COLUMNS = ["interval_start", "configuration", "product", "quantity_mw", "price"]
_RESERVES, _RAMP = ("iru", "ird"), ("fru", "frd")


def positions_of(inputs: DayInputs, settings: Settings, awards: DayAheadAwards | None = None) -> Positions:
    """`awards` are those of the IFM that storage must keep charge for."""
    configurations = inputs.standing["configurations"]["configuration"]
    for end in ("from_configuration", "to_configuration"):
        require(inputs.standing, "transitions", end, configurations, "one of its configurations")
    markets: list[Market] = []
    on_sale: dict[str, None] = {}  # What an earlier run has bought is held in the later ones.
    for run in inputs.runs:
        on_sale |= dict.fromkeys(product for product in run.prices if product != "energy")
        markets.append(_market(inputs, run, list(on_sale), markets[-1] if markets else None, settings, awards))
    return Positions(markets, _economics(inputs, markets[-1].case.units[0]))


def intervals_per_dispatch(resource: Row, run: str) -> int:
    """A resource that cannot move in each of a run's intervals holds one schedule over several."""
    return max(resource["dispatch_minutes"] // MARKET_RUN_MINUTES[run], 1)


def _market(
    inputs: DayInputs,
    run: RunInputs,
    on_sale: list[str],
    earlier: Market | None,
    settings: Settings,
    awards: DayAheadAwards | None,
) -> Market:
    resource, together = inputs.resource, intervals_per_dispatch(inputs.resource, run.name)
    minutes, system = MARKET_RUN_MINUTES[run.name] * together, _one_bus(resource["node"], resource["baa"])
    rules = replace(hourly_rules(settings, system), notice_minutes=0.0)
    if run.name != "ifm":
        rules = replace(FMM if run.name == "fmm" else RTD, length=minutes // 5).rules(rules)
    starts = trade_calendar.intervals(inputs.day, minutes)
    hourly = _bids(inputs, run, on_sale)
    bids = pd.concat(
        hourly.assign(interval_start=hourly["interval_start"] + pd.Timedelta(minutes=into_the_hour))
        for into_the_hour in range(0, 60, minutes)
    )
    certified = pd.DataFrame({"product": ["iru", "rcu"], "offline_mw": resource["offline_iru_mw"]})
    frames = inputs.standing | {
        "clean_bids": bids.assign(resource=resource["resource"]),
        "certified_capacities": certified.assign(resource=resource["resource"], default_bid_price=np.nan),
    }
    least, most = (limit.reshape(-1, together) for limit in (run.least_mw, run.most_mw))
    unit = UnitBuilder(frames, system, settings, starts).unit(
        SimpleNamespace(**resource | {"intertie": None}), np.fmax.reduce(least, axis=1), np.fmin.reduce(most, axis=1)
    )
    if unit.storage:
        store = replace(unit.storage, initial_mwh=daily_charge_mwh(resource))
        unit = replace(unit, storage=store)
        if run.name == "ifm":
            unit = storage.in_the_ifm(unit, store, inputs, settings)
        else:
            unit = storage.in_real_time(unit, store, inputs, rules, settings, awards)
    is_long_start = resource["start_up_minutes"] + resource["min_up_minutes"] > settings.real_time.long_start_minutes
    follows_the_fmm = earlier is not None and earlier.name == "fmm"
    return Market(
        run.name,
        Case(system, rules, (unit,), np.zeros((1, len(starts)))),
        {product: ~np.isnan(prices.reshape(-1, together).sum(axis=1)) for product, prices in run.prices.items()},
        keeps_commitment=earlier is not None
        and (follows_the_fmm or is_long_start or inputs.request["strategy"] == "bids"),
        keeps_energy=follows_the_fmm and together > 1,
    )


def _bids(inputs: DayInputs, run: RunInputs, on_sale: list[str]) -> pd.DataFrame:
    """Its own, or else all that it could bid, at no price: what running costs is counted apart from the bids."""
    resource, hours = inputs.resource, pd.DataFrame({"interval_start": trade_calendar.intervals(inputs.day, 60)})
    whole_range = resource["pmax_mw"] - min(resource["pmin_mw"], 0.0)
    # Flexible ramp is never bid: it goes with the energy bid.
    most = [("", product, whole_range) for product in on_sale if product in _RAMP and resource["dispatch_minutes"] == 5]
    if inputs.request["strategy"] != "bids":
        stages = inputs.standing["configurations"]
        tops = dict(zip(stages["configuration"], stages["pmax_mw"], strict=True)) or {"": resource["pmax_mw"]}
        most += [(configuration, "energy", mw) for configuration, mw in tops.items()]
        most += [
            ("", product, resource[f"certified_{product}_mw"] if product in _RESERVES else whole_range)
            for product in on_sale
            if product not in _RAMP and resource["registered"]
        ]
    offered = pd.DataFrame(most, columns=["configuration", "product", "quantity_mw"]).assign(price=0.0)
    parts = [hours.merge(offered, how="cross")[_BID_COLUMNS]]
    if run.bids is not None:
        parts.append(run.bids.loc[run.bids["product"].isin(["energy", "self_schedule", *on_sale]), _BID_COLUMNS])
    return pd.concat([part for part in parts if len(part)] or parts[:1])


def _economics(inputs: DayInputs, unit: Unit) -> Economics:
    """The minimum load cost pays for pmin_mw. Where there is none, that energy costs as much as any other."""
    resource, request = inputs.resource, inputs.request
    variable_cost = resource["variable_cost"] or 0.0
    if unit.storage:
        usable = unit.storage.upper_mwh - unit.storage.lower_mwh
        most = request["max_daily_cycles"] * usable if request["max_daily_cycles"] else np.inf
        return Economics(variable_cost + request["discharge_cost"], most_discharged_mwh=most)
    stages = inputs.standing["configurations"].to_dict("records") or [resource]
    no_load = [
        stage["min_load_cost_usd_per_h"] - variable_cost * stage["pmin_mw"] if stage["min_load_cost_usd_per_h"] else 0.0
        for stage in stages
    ]
    # What it would pay to pump is a bid, and no income.
    return Economics(variable_cost, (*no_load, *(0.0 for mode in unit.modes[len(stages) :] if mode.name == PUMPING)))


def _one_bus(node: str, baa: str) -> System:
    none, no_buses = np.zeros(0), np.zeros(0, int)
    grid = Grid([node], [], no_buses, no_buses, none, none, none, reference=np.ones(1))
    unmonitored = Monitored([], sparse.csr_array((0, 0)), none, none, {})
    return System(grid, [baa], np.zeros(1, int), unmonitored, [baa], np.zeros(1, int))
