"""A trade date's tables as the IFM's case and RUC's outlook, and the four passes as its results."""

import logging
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.tables.grids import grid_of, ver_output
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.resources import DEMAND_TYPES
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import EARLY_RUNS, Direction
from solvers.arrays import Bools, Floats
from solvers.frames.market import area, network, series
from solvers.frames.market.references import Frames, check_references
from solvers.frames.market.results import Results, hub_factors, warn
from solvers.frames.market.rules import hourly_rules
from solvers.frames.market.standing_demand import with_standing_demand
from solvers.frames.market.storage import in_the_ifm
from solvers.frames.market.units import (
    UnitBuilder,
    registered,
    starting_as_registered,
    starting_from,
    too_slow_to_start,
)
from solvers.market import distribution
from solvers.market.case import Case, Penalty, Uncertainty, Unit
from solvers.market.day_ahead import day_ahead
from solvers.market.reliability import Outlook
from solvers.market.solver import Solver
from solvers.network.system import sum_by
from solvers.uncertainty.mosaic import COMPONENTS

log = logging.getLogger("flexramp")
_RESERVES = {Direction.UP: "iru", Direction.DOWN: "ird"}


def clear_day(frames: Frames, day: date, settings: Settings, solver: Solver | None = None) -> dict[Table, pd.DataFrame]:
    if len(frames.get("base_schedules", ())) and not (frames["forecasts"]["run"] == "dam").any():
        log.info("%s has base schedules and no dam forecast, so it has no day-ahead market", day)
        return {table: pd.DataFrame() for table in DAY_AHEAD.values()}
    frames, notices = with_standing_demand(frames, day)
    trade_day = TradeDay(frames, day, settings)
    results = Results(DAY_AHEAD, day, hub_factors(frames, trade_day.system))
    case = trade_day.case()
    notices = [*notices, *too_slow_to_start(case)]
    warn(day, [*notices, *trade_day.system.notices])
    start_up_costs = None
    for run in day_ahead(case, trade_day.outlook(), settings, solver):
        results.add(run, trade_day.starts, start_up_costs)
        if run.name == "ifm":
            results.notify(notices)
            start_up_costs = dict(zip(run.case.unit_index, run.solution.costs["start_up"], strict=True))
    return results.frames()


class TradeDay:
    def __init__(self, frames: Frames, day: date, settings: Settings) -> None:
        check_references(frames)
        self.frames = frames
        self.day, self.settings, self.starts = day, settings, trade_calendar.intervals(day, 60)
        self.system = network.build_system(frames)
        self.resources = registered(frames, self.system)
        self.members = network.members(frames, self.system, "dam_join_date", day)

    def forecast(self, column: str, starts: pd.DatetimeIndex, runs: tuple[str, ...] = ("dam",)) -> Floats:
        """By BAA, from the first of `runs` that has a value."""
        found, rows = np.full((len(self.system.baas), len(starts)), np.nan), self.frames["forecasts"]
        for run in runs:
            found = np.where(
                np.isnan(found), grid_of(rows[rows["run"] == run], "baa", self.system.baas, column, starts), found
            )
        return found

    def own_limits(self, column: str) -> Floats:
        rows = self.frames["resource_forecasts"].query("run == 'dam'")
        return grid_of(rows, "resource", self.resources["resource"], column, self.starts)

    @cached_property
    def most_mw(self) -> Floats:
        totals = {fuel: self.forecast(f"{fuel}_mw", self.starts) for fuel in ("solar", "wind")}
        weights = np.repeat(self.resources[["pmax_mw"]].to_numpy(), len(self.starts), axis=1)
        most = ver_output(self.resources, self.own_limits("max_mw"), totals, weights)
        lacking = np.isnan(most) & self.resources[["resource_type"]].isin(list(totals)).to_numpy()
        self._refuse(lacking, self.resources["resource"], "has no dam forecast, of its own or for its BAA's fuel")
        return most

    def _refuse(self, lacking: Bools, names: pd.Series | list[str], cause: str) -> None:
        if lacking.any():
            row, hour = np.argwhere(lacking)[0]
            raise FlexrampError(
                f"{list(names)[row]} {cause} at {self.starts[hour].tz_convert(trade_calendar.ZONE):%Y-%m-%d %H:%M %Z}"
            )

    def case(self) -> Case:
        options = self.settings.day_ahead
        # A BAA whose load does not bid in an hour takes its forecast, at any price.
        bids = self.frames["clean_bids"].merge(self.resources.query("resource_type == 'load'")[["resource", "baa"]])
        takes_forecast = np.isnan(grid_of(bids, "baa", self.system.baas, "quantity_mw", self.starts))
        demand = np.where(takes_forecast, self.forecast("demand_mw", self.starts), 0.0)
        self._refuse(
            np.isnan(demand) & self.has_load[:, np.newaxis],
            self.system.baas,
            "has neither a load bid nor a dam demand forecast",
        )
        if not np.nan_to_num(demand).any() and not self._demand_bids():
            raise FlexrampError(
                f"the day-ahead market has no demand on {self.day}: ingest a dam demand forecast, or bids for load"
            )
        reserves = {direction: self._reserve(direction) for direction in Direction if options.imbalance_reserves}
        return Case(
            system=self.system,
            rules=replace(hourly_rules(self.settings, self.system), notice_minutes=options.start_notice_minutes),
            units=self._units(),
            demand_mw=series.at_load_buses(self.system, np.nan_to_num(demand)),
            demand_includes_losses=takes_forecast & self.has_load[:, np.newaxis],
            transfers=network.transfers(self.frames, self.system, self.members, base=False),
            **series.shared_constraints(self.frames, self.system, self.starts),
            uncertainty={direction: need for direction, (need, _) in reserves.items()},
            benefit_mw={direction: mw for direction, (_, mw) in reserves.items() if mw.any()},
        )

    def _demand_bids(self) -> bool:
        buyers = self.resources["resource"][self.resources["resource_type"].isin(DEMAND_TYPES)]
        return bool(self.frames["clean_bids"].query("quantity_mw > 0")["resource"].isin(buyers).any())

    @cached_property
    def has_load(self) -> Bools:
        """By BAA: its buses have load, or it has a forecast of some."""
        forecast = np.nan_to_num(self.forecast("demand_mw", self.starts)).any(axis=1)
        return forecast | (
            sum_by(self.system.bus_baa, len(self.system.baas), self.frames["buses"]["load_mw"].to_numpy()) > 0
        )

    def _units(self) -> tuple[Unit, ...]:
        builder, least = UnitBuilder(self.frames, self.system, self.settings, self.starts), self.own_limits("min_mw")
        before = self.frames["day_ahead_commitments"].query("market_run == 'ifm'")
        last = {
            row.resource: row for row in before[before["interval_start"] == before["interval_start"].max()].itertuples()
        }
        options, units = self.settings.day_ahead, []
        for row, resource in enumerate(self.resources.itertuples()):
            unit = builder.unit(resource, least[row], self.most_mw[row])
            if not options.imbalance_reserves:
                unit = replace(
                    unit, offers={p: offer for p, offer in unit.offers.items() if p not in _RESERVES.values()}
                )
            if unit.storage:
                unit = replace(
                    unit, storage=in_the_ifm(unit.storage, resource, self.frames, self.starts, self.settings)
                )
            is_stored = unit.name in last
            units.append(starting_from(unit, last[unit.name]) if is_stored else starting_as_registered(unit, resource))
        return tuple(units)

    def _reserve(self, direction: Direction) -> tuple[Uncertainty, Floats]:
        """And each BAA's diversity benefit."""
        system, options, product = self.system, self.settings.day_ahead, _RESERVES[direction]
        of_direction = "market == 'dam' and direction == @direction.value"
        computed = self.frames["requirements"].query(of_direction)
        supplied = self.frames["reserve_requirements"].query("product == @product")
        together = self.frames["area_members"].query("market == 'dam'")["baa"]
        found = area.shares(computed, supplied, together, system.baas, self.members, self.starts, options)
        needs = found.share_mw
        if (lacking := np.isnan(needs).any(axis=1) & self.members).any():
            names = ", ".join(np.array(system.baas)[lacking])
            log.warning(
                "%s: no %s requirement in some hours, so none is bought, for %s", self.day, product.upper(), names
            )
        needs = np.nan_to_num(needs) * self.members[:, np.newaxis]

        shares = self.frames["allocation_factors"].query(of_direction)
        factors = {
            name: np.nan_to_num(grid_of(shares, "baa", system.baas, f"{name}_factor", self.starts))
            for name in COMPONENTS
        }
        by_bus = {"demand": series.at_load_buses(system, np.ones_like(needs))}
        by_bus |= {fuel: series.ver_at_buses(system, self.resources, self.most_mw, fuel) for fuel in ("solar", "wind")}
        distributed = sum(
            distribution.distribute(
                needs[baa],
                {name: values[baa] for name, values in factors.items()},
                {name: mw * (system.bus_baa == baa)[:, np.newaxis] for name, mw in by_bus.items()},
            )
            for baa in range(len(system.baas))
        )
        rows = self.frames["demand_curves"].query(of_direction)
        rows = rows if options.demand_curves else rows[:0]
        curves = {
            (system.baas.index(baa), self.starts.get_loc(start)): (
                curve["quantity_mw"].to_numpy(),
                curve["price"].to_numpy(),
            )
            for (baa, start), curve in rows[rows["baa"].isin(system.baas)].groupby(["baa", "interval_start"])
        }
        cap, penalties = getattr(self.settings.reserve, f"price_cap_{direction.value}"), self.settings.penalties
        need = Uncertainty(
            product,
            np.asarray(distributed),
            *distribution.zone_surplus(system, np.asarray(distributed), curves, cap),
            penalty=Penalty(penalties.imbalance_reserve, penalties.imbalance_reserve_pricing),
            pooled=np.zeros(needs.shape, bool),
            deployment_factor=getattr(options, f"deployment_factor_{direction.value}")
            if options.deployment_scenarios
            else None,
            area=area.area_of(system, found, np.asarray(distributed), rows, self.starts, cap),
        )
        return need, found.benefit_mw

    def outlook(self) -> Outlook | None:
        """None if RUC is off, or has no forecast to meet."""
        demand = self.forecast("demand_mw", self.starts)
        balanced = self.members & ~(np.isnan(demand).any(axis=1) & self.has_load)
        if not self.settings.day_ahead.reliability_capacity:
            return None
        if (self.members & ~balanced).any():
            names = ", ".join(np.array(self.system.baas)[self.members & ~balanced])
            log.warning("%s: RUC leaves out BAAs with no dam demand forecast: %s", self.day, names)
        if not (balanced & self.has_load).any():
            return None
        starts = trade_calendar.intervals(
            self.day, 60, self.day + timedelta(self.settings.day_ahead.ruc_hours // 24 - 1)
        )
        day = pd.factorize(starts.tz_convert(trade_calendar.ZONE).date)[0]
        hours = len(self.starts)
        like = np.r_[np.arange(hours), np.array(trade_calendar.like_hours(self.starts, starts[hours:]), int)]

        def ahead(column: str) -> Floats:
            """Later days have the forecast known now, or else the trade date's."""
            later = np.where(
                day == 1,
                self.forecast(column, starts, EARLY_RUNS[1]),
                self.forecast(column, starts, EARLY_RUNS[2]),
            )
            return np.where((day == 0) | np.isnan(later), self.forecast(column, self.starts)[:, like], later)

        own = np.where(day == 0, self.most_mw[:, like], np.nan)
        ver = ver_output(
            self.resources, own, {fuel: ahead(f"{fuel}_mw") for fuel in ("solar", "wind")}, self.most_mw[:, like]
        )
        ver = np.where(np.isnan(ver), self.most_mw[:, like], ver)
        names = self.resources["resource"].where(self.resources["resource_type"].isin(["solar", "wind"]))
        ver_mw = {name: mw for name, mw in zip(names, ver, strict=True) if pd.notna(name)}
        return Outlook(
            like, day, series.at_load_buses(self.system, np.nan_to_num(ahead("demand_mw"))), ver_mw, balanced
        )
