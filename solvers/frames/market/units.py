"""Resources and their clean bids as the engine's units."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.tables.resources import DEMAND_TYPES
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import ZONE
from solvers.arrays import Floats
from solvers.frames.market.references import Frames
from solvers.market.case import OFF, Case, Mode, Offer, Penalty, State, Storage, Unit
from solvers.market.families.start_times import first_start_minutes
from solvers.market.ramp_curve import Ramp, reach
from solvers.network.system import Notice, System

PUMPING = "pumping"
_NEVER_MITIGATED = ("import", "virtual_supply", "demand_response", "reliability_demand_response", *DEMAND_TYPES)
_OFFLINE_MINUTES = {"non_spin": 10, "iru": 15}  # Within which a start must deliver the award.


@dataclass(frozen=True)
class Bid:
    """Segment ends and prices, with a row per interval; NaN where there is no segment."""

    quantities: Floats
    prices: Floats


def bids_by_resource(bids: pd.DataFrame, starts: pd.DatetimeIndex) -> dict[str, dict[tuple[str, str], Bid]]:
    """Then by configuration and product."""
    keys = ["resource", "configuration", "product"]
    slot = bids.groupby([*keys, "interval_start"]).cumcount().to_numpy()
    interval, values = starts.get_indexer(bids["interval_start"]), bids[["quantity_mw", "price"]].to_numpy(float)
    found: dict[str, dict[tuple[str, str], Bid]] = defaultdict(dict)
    for (resource, configuration, product), rows in bids.groupby(keys).indices.items():
        grid = np.full((len(starts), slot[rows].max() + 1, 2), np.nan)
        grid[interval[rows], slot[rows]] = values[rows]
        found[resource][configuration, product] = Bid(grid[..., 0], grid[..., 1])
    return found


def registered(frames: Frames, system: System) -> pd.DataFrame:
    """Resources with what the Master File adds for the trade date."""
    derived = frames["master_file"].drop(columns=["trade_date", "resource_type", "sc"])
    resources = (
        frames["resources"]
        .drop(columns=["ramp_mw_per_min", "ramp_down_mw_per_min", "baa"])
        .merge(derived, on="resource")
    )
    return resources.assign(baa_position=pd.Index(system.baas).get_indexer(resources["baa"]))


class UnitBuilder:
    def __init__(self, frames: Frames, system: System, settings: Settings, starts: pd.DatetimeIndex) -> None:
        self.system, self.settings, self.intervals = system, settings, len(starts)
        day = starts[0].tz_convert(ZONE).date()
        self.bids = bids_by_resource(frames["clean_bids"], starts)
        self.locations = {name: position for position, name in enumerate(system.locations)}
        self.certified = {(row.resource, row.product): row for row in frames["certified_capacities"].itertuples()}
        self.rows: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for table in ("configurations", "transitions", "ramp_segments", "start_up_costs", "energy_limits"):
            for row in frames[table].itertuples():
                if getattr(row, "effective_date", day) <= day:
                    self.rows[row.resource][table].append(row)

    def unit(self, resource: Any, least_mw: Floats, most_mw: Floats) -> Unit:
        """`least_mw` and `most_mw` are its own limits by interval; NaN where it has none."""
        rows, bids, kind = self.rows[resource.resource], self.bids[resource.resource], resource.resource_type
        stages = rows["configurations"] or [resource]
        modes = [self._mode(resource, stage, least_mw, most_mw) for stage in stages]
        transitions: dict[tuple[int, int], float] = {}
        start_costs, cooling_costs = _start_costs(resource, rows)
        for position, usd in start_costs.items():
            transitions |= {(OFF, position): usd, (position, OFF): 0.0}
        names = [mode.name for mode in modes]
        moves = {(names.index(t.from_configuration), names.index(t.to_configuration)): t for t in rows["transitions"]}
        transitions |= {ends: move.cost_usd for ends, move in moves.items()}
        if kind == "pumped_hydro" and resource.pump_mw > 0:
            level, pump = -resource.pump_mw, len(modes)
            value, available = level * resource.pump_price, ~(most_mw <= 0)
            modes.append(
                Mode(
                    level,
                    level,
                    np.array([level, level]),
                    np.zeros(1),
                    PUMPING,
                    value,
                    available=available,
                    energy_weight=resource.efficiency,
                )
            )
            from_pumping = resource.start_up_cost_usd if rows["configurations"] else start_costs[0]
            transitions |= {(OFF, pump): 0.0, (pump, OFF): 0.0, (0, pump): 0.0, (pump, 0): from_pumping}

        self_scheduled = [
            ~np.isnan(bid.quantities[:, 0]) for (_, product), bid in bids.items() if product == "self_schedule"
        ]
        limits = rows["energy_limits"][-1] if rows["energy_limits"] else None
        ties = [tie.name for tie in self.system.interties]
        ramp = _ramp(resource, rows["ramp_segments"], "ramp_mw_per_min")
        return Unit(
            name=resource.resource,
            location=self.locations[resource.node],
            modes=tuple(modes),
            kind=kind,
            committable=resource.committable,
            transitions=transitions,
            min_up_minutes=resource.min_up_minutes,
            min_down_minutes=resource.min_down_minutes,
            must_run=np.any([*self_scheduled, least_mw > 0], axis=0) | resource.must_run,
            ramp=ramp,
            offers={
                p: self._offer(resource, ramp, p, bid)
                for (_, p), bid in bids.items()
                if p not in {"energy", "self_schedule", "ghg"}
            },
            greenhouse_gas=self._offer(resource, ramp, "ghg", bids["", "ghg"]) if ("", "ghg") in bids else None,
            curtailment=self._curtailment(resource),
            firm=kind == "export" and resource.export_priority == "pt",
            storage=_storage(resource) if kind == "storage" else None,
            energy_limits=(_or(limits.min_mwh, -np.inf), _or(limits.max_mwh, np.inf)) if limits else (-np.inf, np.inf),
            intertie=ties.index(resource.intertie) if pd.notna(resource.intertie) else None,
            portfolio=resource.portfolio if pd.notna(resource.portfolio) else None,
            default_bids=self._default_bids(resource),
            ramp_down=_ramp(resource, rows["ramp_segments"], "ramp_down_mw_per_min") or None,
            start_up_limit_mw=_given(resource.start_up_limit_mw) if resource.committable else None,
            shut_down_limit_mw=_given(resource.shut_down_limit_mw) if resource.committable else None,
            cooling_costs=cooling_costs if resource.committable else (),
            start_up_times=_start_up_times(resource, rows["start_up_costs"]) if resource.committable else (),
            transition_minutes={ends: t.transition_minutes for ends, t in moves.items() if t.transition_minutes > 0},
        )

    def _mode(self, resource: Any, stage: Any, least_mw: Floats, most_mw: Floats) -> Mode:
        name = getattr(stage, "configuration", "")
        nothing = Bid(*np.full((2, self.intervals, 1), np.nan))
        bid, own = (
            self.bids[resource.resource].get((name, product), nothing) for product in ("energy", "self_schedule")
        )
        upper = np.fmin(stage.pmax_mw, most_mw)
        if resource.committable:  # A derate below its least output is an outage.
            upper = np.where(upper >= stage.pmin_mw, upper, 0.0)
        lower = np.minimum(np.fmax(stage.pmin_mw, least_mw), upper)
        offered = ~np.isnan(bid.quantities[:, 0]) | ~np.isnan(own.quantities[:, 0])
        if resource.resource_type == "storage":
            lower = np.fmax(stage.pmin_mw, -most_mw)  # A derate limits charging too.
        start = np.where(offered, np.fmax(own.quantities[:, 0], lower), np.clip(0.0, lower, upper))
        breaks = np.fmax.accumulate(np.column_stack([start, bid.quantities]), axis=1)
        prices = np.nan_to_num(bid.prices)
        regulating = (
            _or(stage.regulating_min_mw, _or(resource.regulating_min_mw, -np.inf)),
            _or(stage.regulating_max_mw, _or(resource.regulating_max_mw, np.inf)),
        )
        if resource.resource_type in DEMAND_TYPES:
            as_supply = -regulating[1], -regulating[0]
            return Mode(-upper, -lower, -breaks[:, ::-1], prices[:, ::-1], regulating_mw=as_supply)
        available = (offered | (least_mw > 0) | resource.must_run) & (upper >= stage.pmin_mw) & (upper > 0)
        up, down = (stage.min_up_minutes, stage.min_down_minutes) if name else (0.0, 0.0)
        cost = stage.min_load_cost_usd_per_h * resource.committable
        return Mode(lower, upper, breaks, prices, name, cost, up, down, available, regulating_mw=regulating)

    def _offer(self, resource: Any, ramp: Ramp, product: str, bid: Bid) -> Offer:
        # An offline award must be deliverable however long the unit has been offline.
        offline, (_, coldest) = 0.0, _start_up_times(resource, self.rows[resource.resource]["start_up_costs"])[-1]
        if product in _OFFLINE_MINUTES and (spare := _OFFLINE_MINUTES[product] - coldest) >= 0:
            offline = min(
                float(reach(ramp, resource.pmin_mw, spare)), resource.pmax_mw, _or(resource.start_up_limit_mw, np.inf)
            )
        if product == "iru":
            offline = min(offline, self.certified[resource.resource, product].offline_mw)
        return Offer(
            np.nan_to_num(bid.quantities[:, 0]), np.nan_to_num(bid.prices[:, 0]), offline * resource.committable
        )

    def _curtailment(self, resource: Any) -> Penalty:
        penalties, bids = self.settings.penalties, self.settings.bids
        if resource.resource_type not in DEMAND_TYPES:
            return Penalty(penalties.self_scheduled_supply, -bids.energy_floor)
        low = resource.resource_type == "export" and resource.export_priority == "lpt"
        return Penalty(penalties.low_priority_export if low else penalties.self_scheduled_demand, bids.energy_cap)

    def _default_bids(self, resource: Any) -> dict[str, float]:
        if resource.resource_type in _NEVER_MITIGATED:
            return {}
        prices = {product: self.certified[resource.resource, product].default_bid_price for product in ("iru", "rcu")}
        return {
            product: price
            for product, price in (prices | {"energy": resource.default_energy_bid}).items()
            if pd.notna(price)
        }


def _or(value: float | None, otherwise: float) -> float:
    return otherwise if value is None or np.isnan(value) else value


def _given(value: float | None) -> float | None:
    return None if value is None or np.isnan(value) else value


def _ramp(resource: Any, segments: list[Any], column: str) -> Ramp:
    """The segments' rates in a column, or else the resource's. It is empty if neither gives one."""
    by_segment = [(segment.up_to_mw, _given(getattr(segment, column))) for segment in segments]
    for ramp in (sorted(by_segment), [(np.inf, _given(getattr(resource, column)))]):
        if found := tuple((mw, rate) for mw, rate in ramp if rate is not None):
            return found
    return ()


def _start_costs(resource: Any, rows: dict[str, list[Any]]) -> tuple[dict[int, float], tuple[tuple[float, float], ...]]:
    """The hottest start into each mode that can be started, and what each longer time offline adds to it."""
    stages = rows["configurations"] or [resource]
    hottest = {n: stage.start_up_cost_usd for n, stage in enumerate(stages) if pd.notna(stage.start_up_cost_usd)}
    kinds = sorted((row.offline_minutes, row.start_up_cost_usd) for row in rows["start_up_costs"])
    if not (kinds and hottest):
        return hottest, ()
    least = min(hottest.values())
    if always := [usd for minutes, usd in kinds if minutes <= resource.min_down_minutes]:  # No start comes sooner.
        hottest, least = {n: usd - least + always[-1] for n, usd in hottest.items()}, always[-1]
    later = [(minutes, usd - least) for minutes, usd in kinds if minutes > resource.min_down_minutes]
    if later and later[0][1] < 0:
        raise FlexrampError(
            f"start_up_costs, row {resource.resource}: a start after {later[0][0]:g} minutes offline costs less than "
            f"its start_up_cost_usd of {least:,.2f}, which holds for a sooner one. Add a row for 0 minutes"
        )
    return hottest, tuple((minutes, usd) for minutes, usd in later if usd > 0)


def _start_up_times(resource: Any, kinds: list[Any]) -> tuple[tuple[float, float], ...]:
    """Minutes offline, from 0, and the start-up time from then on."""
    timed = sorted((row.offline_minutes, row.start_up_minutes) for row in kinds if pd.notna(row.start_up_minutes))
    always = [minutes for after, minutes in timed if after <= resource.min_down_minutes]  # No start comes sooner.
    hottest, later = always[-1] if always else resource.start_up_minutes, timed[len(always) :]
    if later and later[0][1] < hottest:
        raise FlexrampError(
            f"start_up_costs, row {resource.resource}: a start after {later[0][0]:g} minutes offline is quicker than "
            f"its start_up_minutes of {hottest:g}, which holds for a sooner one. Add a row for 0 minutes"
        )
    return ((0.0, hottest), *later)


def _storage(resource: Any) -> Storage:
    low, high = resource.min_soc_mwh, resource.max_soc_mwh
    return Storage(low, high, _or(resource.initial_soc_mwh, (low + high) / 2), resource.efficiency)


def starting_from(unit: Unit, last: Any) -> Unit:
    """The unit, beginning where a row of `commitments` left it. A state that it can no longer have is dropped."""
    names = [mode.name for mode in unit.modes]
    configuration = last.configuration if pd.notna(last.configuration) else ""
    if last.online and configuration not in names:
        return unit
    mode = names.index(configuration) if last.online else OFF if unit.committable else 0
    state = State(mode, last.output_mw, _or(last.minutes_on_or_off, np.inf), _or(last.minutes_in_configuration, np.inf))
    storage = unit.storage
    if storage and pd.notna(last.state_of_charge_mwh):
        storage = replace(
            storage, initial_mwh=float(np.clip(last.state_of_charge_mwh, storage.lower_mwh, storage.upper_mwh))
        )
    return replace(unit, initial=state, storage=storage)


def starting_as_registered(unit: Unit, resource: Any) -> Unit:
    """The unit, in the initial state of its row of `resources`. It begins in the first configuration that has its output."""
    if pd.notna(resource.initial_offline_minutes):
        minutes = resource.initial_offline_minutes
        return replace(unit, initial=State(OFF if unit.committable else 0, 0.0, minutes, minutes))
    if pd.isna(resource.initial_mw):
        return unit
    mw, minutes = resource.initial_mw, _or(resource.initial_online_minutes, np.inf)
    outside = [max(np.min(mode.lower_mw) - mw, mw - np.max(mode.upper_mw), 0.0) for mode in unit.modes]
    generating = [number for number, mode in enumerate(unit.modes) if mode.name != PUMPING]
    return replace(unit, initial=State(min(generating, key=outside.__getitem__), mw, minutes, minutes))


def too_slow_to_start(case: Case) -> list[Notice]:
    """The units that bid, but that no order could have online before the day ends."""
    last = (case.intervals - 1) * case.rules.minutes
    detail = (
        "{} is offline, and takes too long to start for the day-ahead market to commit it. "
        "Give it a self-schedule, or raise day_ahead.start_notice_minutes"
    )
    return [
        Notice("start_up_time", unit.name, detail.format(unit.name))
        for unit in case.units
        if first_start_minutes(unit, case.rules) > last
        and not np.any(unit.must_run)
        and any(np.any(mode.available) for mode in unit.modes)
    ]
