"""A trade date's tables as a Day to test, with or without a network and a day-ahead market."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.tables.grids import fifteen_minute_schedules, grid_of, transfer_plans
from flexramp.tables.network import BUSES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import DAYS_AHEAD_OF_RUN, Direction
from flexramp.vocabulary.words import some
from solvers.arrays import Bools
from solvers.frames.market.references import Frames
from solvers.frames.market.standing_demand import with_standing_demand
from solvers.frames.real_time.day import day_of
from solvers.frames.uncertainty.models import ModelKey
from solvers.network.system import sum_by
from solvers.real_time.day import Day
from solvers.real_time.models import AREA
from solvers.sufficiency.forecasts import has_intraday_demand
from solvers.sufficiency.uncertainty import Stored
from solvers.uncertainty.mosaic import Model

_TIME = ["baa", "interval_start"]


class NothingToTestError(FlexrampError):
    """The trade date has no hour with resources, schedules and demand."""


@dataclass(frozen=True)
class OwnDay:
    trade_date: date
    day: Day
    has_network: bool
    stored: dict[Direction, Stored]
    # By BAA and hour. An hour is tested if it has both schedules and demand.
    has_schedules: Bools
    has_demand: Bools
    day_ahead_run: np.ndarray  # What stands as its day-ahead demand: a run, `standing`, or empty text.

    @property
    def tested(self) -> Bools:
        return self.has_schedules & self.has_demand

    @property
    def baas(self) -> list[str]:
        return self.day.hourly.system.baas


def own_day(frames: Frames, trade_date: date, settings: Settings, fitted: dict[ModelKey, Model]) -> OwnDay:
    has_network, hours = not frames["buses"].empty, trade_calendar.intervals(trade_date, 60)
    if frames["resources"].empty:
        raise NothingToTestError(
            f"no resources are registered on {trade_date}: ingest resources, base_schedules and bids"
        )
    frames = frames if has_network else _with_a_bus_for_each_baa(frames)
    frames, runs = _with_the_newest_early_run(frames, trade_date)
    todays = {
        name: frames[name][frames[name]["interval_start"] >= hours[0]] for name in ("base_schedules", "transfer_tags")
    }
    day = day_of(frames | todays, trade_date, settings, fitted)
    baas, paths = day.hourly.system.baas, [path.name for path in day.hourly.transfers]
    # With no network the host is only the resources' default BAA, so its tags count like any other's.
    host = settings.network.host_baa if has_network else ""
    day = replace(day, base_transfers_mw=transfer_plans(frames, paths, host, hours))
    if frames["day_ahead_commitments"].empty:  # Otherwise base schedules are only a part of the plan.
        day = _with_the_day_before(day, frames, host, hours[0] - pd.Timedelta(hours=1))

    is_scheduled = ~np.isnan(day.base_mw).reshape(len(day.base_mw), len(hours), 4).all(axis=-1)
    has_schedules = sum_by(day.hourly.unit_baa, len(baas), is_scheduled.astype(float)) > 0
    day_ahead_run = np.array([[runs.get((baa, hour), "") for hour in hours] for baa in baas], object)
    has_demand = (day_ahead_run != "") | np.column_stack([has_intraday_demand(day, n) for n in range(len(hours))])
    if not (has_schedules & has_demand).any():
        raise NothingToTestError(_nothing_to_test(frames, trade_date, baas, has_schedules, has_demand))
    stored = {direction: _stored(frames, baas, trade_date, direction) for direction in Direction}
    day = _level_before_first_hours(day, has_schedules)
    return OwnDay(trade_date, day, has_network, stored, has_schedules, has_demand, day_ahead_run)


def _with_a_bus_for_each_baa(frames: Frames) -> Frames:
    """The tests add up by BAA, so with no network each BAA can be one point, and so can each neighbour."""
    baa_of = frames["master_file"].set_index("resource")["baa"]
    paths, members = frames["transfers"], frames["area_members"].query("market == 'fmm'")
    others = (paths["from_baa"], paths["to_baa"], members["baa"], frames["standing_demand"]["baa"])
    baas = sorted(set(baa_of).union(*others))
    buses = pd.DataFrame({"bus": baas, "baa": baas}).reindex(columns=BUSES.names)
    resources = frames["resources"]
    return frames | {
        "buses": buses.assign(load_mw=1.0, load_mvar=0.0, shunt_mvar=0.0, surplus_zone=baas),
        "resources": resources.assign(node=resources["resource"].map(baa_of), intertie=None),
        "transfers": paths.assign(intertie=None),
        "interties": frames["interties"][:0],
        "reserve_regions": frames["reserve_regions"][:0],
    }


def _with_the_newest_early_run(frames: Frames, day: date) -> tuple[Frames, dict[tuple[str, pd.Timestamp], str]]:
    """An older run, and then the standing demand, stand in for `dam`. Also returns each BAA's and hour's run."""
    forecasts = frames["forecasts"]
    age = forecasts["run"].map(DAYS_AHEAD_OF_RUN)
    early = forecasts[age.notna()].assign(age=age).sort_values("age", kind="stable")
    runs = early.dropna(subset="demand_mw").groupby(_TIME)["run"].first().to_dict()
    newest = early.groupby(_TIME, as_index=False).first().assign(run="dam")[forecasts.columns]
    frames, _ = with_standing_demand(frames | {"forecasts": pd.concat([forecasts[age.isna()], newest])}, day)
    given = frames["forecasts"].query("run == 'dam'").dropna(subset="demand_mw")
    return frames, dict.fromkeys(zip(given["baa"], given["interval_start"], strict=True), "standing") | runs


def _with_the_day_before(day: Day, frames: Frames, host: str, last_hour: pd.Timestamp) -> Day:
    """Its last schedules, for the BAAs that have any."""
    steps, baa = pd.date_range(last_hour, periods=12, freq="5min", unit="us"), day.hourly.unit_baa
    given = grid_of(frames["base_schedules"], "resource", list(day.hourly.unit_index), "schedule_mw", steps)
    last = fifteen_minute_schedules(given)[:, -1]
    has_any = np.isin(np.arange(len(day.members)), baa[~np.isnan(last)])
    tags = transfer_plans(frames, [path.name for path in day.hourly.transfers], host, steps[:1])[:, 0]
    return replace(
        day,
        planned_before_mw=np.where(has_any[baa], np.nan_to_num(last), np.nan),
        base_transfers_before_mw=np.where(np.abs(day.exports.T) @ has_any > 0, tags, np.nan),
    )


def _level_before_first_hours(day: Day, has_schedules: Bools) -> Day:
    """An hour that follows one with no schedules ramps from its own, and not from zero."""
    base, planned, mode = day.base_mw.copy(), day.planned_mw.copy(), day.base_mode.copy()
    transfers = day.base_transfers_mw.copy()
    for baa, before in np.argwhere(~has_schedules[:, :-1] & has_schedules[:, 1:]).tolist():
        units, last = day.hourly.unit_baa == baa, 4 * before + 3
        for by_quarter in (base, planned):
            by_quarter[units, last] = by_quarter[units, last + 1]
        mode[units, before] = mode[units, before + 1]
        in_use = np.abs(day.exports.T) @ has_schedules[:, before] > 0  # By the BAA at the other end.
        paths = (day.exports[baa] != 0) & ~in_use
        transfers[paths, before] = transfers[paths, before + 1]
    return replace(day, base_mw=base, planned_mw=planned, base_mode=mode, base_transfers_mw=transfers)


def _stored(frames: Frames, baas: list[str], day: date, direction: Direction) -> Stored:
    rows = frames["requirements"]
    rows = rows[(rows["market"] == "fmm") & (rows["direction"] == direction.value)]
    members = list(frames["area_members"].query("market == 'fmm'")["baa"])
    own, of_members, area = (
        grid_of(rows, "baa", names, "requirement_mw", trade_calendar.intervals(day, 15))
        for names in (baas, members, [AREA])
    )
    total = of_members.sum(axis=0)
    return Stored(
        own, np.divide(area[0], total, out=np.full(total.shape, np.nan), where=total > 0), np.isin(baas, members)
    )


def _nothing_to_test(frames: Frames, day: date, baas: list[str], has_schedules: Bools, has_demand: Bools) -> str:
    if not has_schedules.any():
        return f"there are no base schedules for {day}: ingest base_schedules, or run the day-ahead market for its schedules"
    scheduled = [baa for baa, hours in zip(baas, has_schedules, strict=True) if hours.any()]
    rows = frames["forecasts"].dropna(subset="demand_mw")
    rows = rows[(rows["trade_date"] == day) & (rows["run"] != "actual")]
    cause = f"no hour of {day} has both base schedules and a demand forecast for {some(scheduled)}"
    if others := sorted(set(rows["baa"]) - set(scheduled)):
        return (
            f"{cause}. The forecasts are for {some(others)}: if the resources are there, give them that baa, "
            "or set network.host_baa"
        )
    return (
        f"{cause}: ingest forecasts with demand_mw, by the hour as run dam or for every 15 minutes as run fmm_advisory"
    )
