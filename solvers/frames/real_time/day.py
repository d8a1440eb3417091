"""A trade date's tables as the real-time market's Day."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.tables.grids import fifteen_minute_schedules, grid_of, transfer_plans
from flexramp.tables.resources import DEMAND_TYPES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from solvers.arrays import Floats, Ints
from solvers.frames.market import network, series
from solvers.frames.market.references import Frames, check_references, require
from solvers.frames.market.rules import hourly_rules
from solvers.frames.market.units import UnitBuilder, registered
from solvers.frames.real_time import storage
from solvers.frames.real_time.forecasts import HOURS_AHEAD, build_forecasts, build_models, timeline
from solvers.frames.real_time.open_bids import units_once_closed
from solvers.frames.real_time.overrides import build_overrides, overrides_known_at
from solvers.frames.real_time.tags import failed_tags
from solvers.frames.uncertainty.models import ModelKey
from solvers.market.case import ANCILLARY_SERVICES, OFF, Case, Unit
from solvers.network.system import Notice, System
from solvers.real_time.day import RAMP, Day
from solvers.real_time.forecasts import LOOK_BACK
from solvers.uncertainty.mosaic import Model

_DAY_AHEAD_ONLY = ["load", "virtual_supply", "virtual_demand"]


def day_of(frames: Frames, day: date, settings: Settings, fitted: dict[ModelKey, Model]) -> Day:
    check_references(frames)
    system = network.build_system(frames)
    for table in ("sufficiency_results", "baa_contingencies"):
        require(frames, table, "baa", system.baas, "the BAA of any bus")
    require(frames, "base_schedules", "resource", frames["resources"]["resource"], "in resources")
    require(frames, "transfer_tags", "transfer", frames["transfers"]["transfer"], "in transfers")
    resources = registered(frames, system).query("resource_type not in @_DAY_AHEAD_ONLY").reset_index(drop=True)
    names, hours, steps = (
        list(resources["resource"]),
        trade_calendar.intervals(day, 60),
        trade_calendar.intervals(day, 5),
    )
    members = network.members(frames, system, "eim_join_date", day)
    forecasts, forecast_units = build_forecasts(frames, system.baas, resources, day)

    def with_bids(bids: pd.DataFrame, chosen: set[str]) -> tuple[Unit, ...]:
        their_own = resources[resources["resource"].isin(chosen)].reset_index(drop=True)
        return _units(frames | {"real_time_bids": bids}, system, settings, their_own, hours)

    units = _units(frames, system, settings, resources, hours)
    base = fifteen_minute_schedules(grid_of(frames["base_schedules"], "resource", names, "schedule_mw", steps))
    base[np.repeat(failed_tags(frames, names, hours), 4, axis=1)] = 0.0
    ifm, ruc = (frames["day_ahead_commitments"].query("market_run == @run") for run in ("ifm", "ruc"))
    scheduled, reliable = (
        np.repeat(grid_of(rows, "resource", names, "output_mw", hours), 4, axis=1) for rows in (ifm, ruc)
    )
    ifm_mode = _modes(units, ifm, hours)
    committed = _modes(units, ruc, hours) if len(ruc) else ifm_mode
    offline = (ruc if len(ruc) else ifm).query("not online")
    paths = network.transfers(frames, system, members)
    kinds = frames["transfers"].set_index("transfer")["transfer_type"].to_dict()
    kinds = [kinds.get(path.name, "dynamic") for path in paths]
    listed = frames["baas"].dropna(subset="ghg_regulated").set_index("baa")["ghg_regulated"].to_dict()
    regulated = np.array([listed.get(baa, baa in settings.real_time.ghg_baas) for baa in system.baas], bool)
    rules = hourly_rules(settings, system)
    rules = replace(
        rules,
        held_award=rules.ancillary_service,
        gap=settings.real_time.gap,
        time_limit_seconds=settings.real_time.time_limit_seconds,
        work_limit=settings.real_time.work_limit,
    )
    hourly = Case(
        system,
        rules,
        units,
        np.zeros((len(system.grid.buses), len(hours))),
        transfers=paths,
        **series.shared_constraints(frames, system, hours),
        ghg_regulated=regulated if regulated.any() and any(unit.greenhouse_gas for unit in units) else None,
    )
    supplied, results = frames["reserve_requirements"], frames["sufficiency_results"]
    looking_back = timeline(day)[: LOOK_BACK + len(steps)]
    in_contingency = np.zeros((len(system.baas), len(looking_back)), bool)
    for event in frames["baa_contingencies"].itertuples():
        during = (looking_back >= event.contingency_start) & (looking_back < event.contingency_end)
        in_contingency[system.baas.index(event.baa)] |= during
    ahead = pd.date_range(hours[0], periods=len(hours) + HOURS_AHEAD, freq="h")
    return Day(
        hourly=hourly,
        settings=settings,
        forecasts=forecasts,
        forecast_units=forecast_units,
        models=build_models(frames, system.baas, day, settings.ramp, fitted),
        hour_endings=ahead.tz_convert(trade_calendar.ZONE).hour.to_numpy() + 1,
        members=members,
        dispatch_minutes=resources["dispatch_minutes"].to_numpy(int),
        start_up_minutes=np.array([unit.start_up_minutes(np.inf) for unit in units]),
        base_mw=np.where(np.isnan(base), scheduled, base),
        planned_mw=np.where(np.isnan(base), np.where(np.isnan(reliable), scheduled, reliable), base),
        base_mode=np.where(np.isnan(base[:, 1::4]), committed, _modes_at(units, base[:, 1::4])),
        reference_cost=np.array(
            [
                [u.modes[m].min_load_cost if m != OFF else 0.0 for m in row]
                for u, row in zip(units, ifm_mode, strict=True)
            ]
        ),
        transfer_types=kinds,
        base_transfers_mw=transfer_plans(frames, [path.name for path in paths], settings.network.host_baa, hours),
        supplied_ramp={
            d: grid_of(supplied[supplied["product"] == p], "region", system.baas, "requirement_mw", hours)
            for d, p in RAMP.items()
        },
        supplied_results={
            d: grid_of(results[results["direction"] == d.value], "baa", system.baas, "passed", steps[::3]) for d in RAMP
        },
        in_contingency=in_contingency[:, LOOK_BACK:],
        in_contingency_before=in_contingency[:, :LOOK_BACK],
        overrides=build_overrides(frames, hourly, day),
        overrides_known_at=overrides_known_at(frames, hourly, day),
        units_once_closed=units_once_closed(
            units, frames["real_time_bids"], frames.get("provisional_bids", frames["real_time_bids"]), hours, with_bids
        ),
        minutes_off=grid_of(offline, "resource", names, "minutes_on_or_off", hours) - 60,  # A row counts its own hour.
        storage_awards=storage.day_ahead_awards(frames, resources, hours, settings),
        end_of_hour_bids=storage.end_of_hour_bids(frames, resources, hours),
    )


def check_forecasts(frames: Frames, day: Day, steps: pd.DatetimeIndex, hours: range) -> list[Notice]:
    """Demand, solar and wind need a binding forecast in each of `hours`.

    A series that has none on the whole trade date rests on its day-ahead forecast, with a notice. A gap is an error.
    """
    baas, units, forecasts = (
        day.hourly.system.baas,
        [day.hourly.units[row] for row in day.forecast_units],
        day.forecasts,
    )
    names, of_day = 3 * baas + [unit.name for unit in units], slice(LOOK_BACK, LOOK_BACK + len(steps))
    missing = np.isnan(forecasts.runs["rtd_binding"][:, of_day])
    submitted = frames["forecasts"].query("demand_mw > 0 and run in ('dam', 'rtd_binding')")
    submitted = submitted[submitted["interval_start"].isin(steps)]
    has_load = (frames["buses"].groupby("baa")["load_mw"].sum()[baas] > 0).to_numpy() | np.isin(baas, submitted["baa"])
    needed = np.r_[has_load, np.zeros(2 * len(baas), bool), [unit.kind in {"solar", "wind"} for unit in units]].astype(
        bool
    )
    planned = np.r_[np.isin(baas, submitted["baa"]), ~np.isnan(forecasts.shape[len(baas) :, of_day]).any(axis=1)]
    on_day_ahead = needed & missing.all(axis=1) & planned
    lacking = (missing & (needed & ~on_day_ahead)[:, np.newaxis])[:, 12 * hours.start : 12 * hours.stop]
    if lacking.any():
        step, row = np.argwhere(lacking.T)[0]
        when = steps[12 * hours.start + step].tz_convert(trade_calendar.ZONE)
        raise FlexrampError(f"{names[row]} has no rtd_binding forecast at {when:%Y-%m-%d %H:%M %Z}")
    if submitted.empty and not any(unit.kind in DEMAND_TYPES for unit in day.hourly.units):
        date_there = steps[0].tz_convert(trade_calendar.ZONE).date()
        raise FlexrampError(f"the real-time market has no demand on {date_there}: ingest rtd_binding demand forecasts")
    detail = "{} has no rtd_binding forecast, so real time rests on its day-ahead forecast"
    resting = dict.fromkeys(names[row] for row in np.flatnonzero(on_day_ahead))
    return [Notice("day_ahead_forecast", name, detail.format(name)) for name in resting]


def _units(
    frames: Frames, system: System, settings: Settings, resources: pd.DataFrame, hours: pd.DatetimeIndex
) -> tuple[Unit, ...]:
    services = frames["clean_bids"][frames["clean_bids"]["product"].isin(ANCILLARY_SERVICES)]
    builder = UnitBuilder(
        frames | {"clean_bids": pd.concat([frames["real_time_bids"], services])}, system, settings, hours
    )
    limits, names = frames["resource_forecasts"].query("run == 'dam'"), list(resources["resource"])
    least, most = (grid_of(limits, "resource", names, column, hours) for column in ("min_mw", "max_mw"))
    most[resources["resource_type"].isin(["solar", "wind"])] = np.nan  # Each run brings its own forecast.
    untagged = failed_tags(frames, names, hours)
    least[untagged], most[untagged] = np.nan, 0.0
    awards = frames["day_ahead_awards"].query("market_run == 'ifm'")
    held = {
        p: np.nan_to_num(grid_of(awards[awards["product"] == p], "resource", names, "award_mw", hours))
        for p in ANCILLARY_SERVICES
    }
    units = []
    for row, resource in enumerate(resources.itertuples()):
        unit = builder.unit(resource, least[row], most[row])
        units.append(
            replace(
                unit,
                offers={
                    p: replace(offer, held_mw=np.minimum(held[p][row], offer.mw)) for p, offer in unit.offers.items()
                },
            )
        )
    return tuple(units)


def _modes(units: tuple[Unit, ...], commitments: pd.DataFrame, hours: pd.DatetimeIndex) -> Ints:
    numbers = {(unit.name, mode.name): number for unit in units for number, mode in enumerate(unit.modes)}
    online = commitments[commitments["online"]]
    rows = online.assign(
        mode=[
            numbers.get(key, np.nan) for key in zip(online["resource"], online["configuration"].fillna(""), strict=True)
        ]
    )
    return np.nan_to_num(grid_of(rows, "resource", [unit.name for unit in units], "mode", hours), nan=OFF).astype(int)


def _modes_at(units: tuple[Unit, ...], schedules: Floats) -> Ints:
    """The mode whose range is nearest each schedule."""
    found = np.zeros(schedules.shape, int)
    for row, (unit, mw) in enumerate(zip(units, np.nan_to_num(schedules), strict=True)):
        nearest = np.argmin([np.abs(mw - np.clip(mw, mode.lower_mw, mode.upper_mw)) for mode in unit.modes], axis=0)
        found[row] = np.where((mw == 0) & unit.committable, OFF, nearest)
    return found
