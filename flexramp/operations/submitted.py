"""The submitted value behind each type of override, read from the store so that no market need have run."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from flexramp.operations.elements import elements
from flexramp.operations.registered import registered
from flexramp.storage.store import Store
from flexramp.tables.bids import RESOURCE_FORECASTS
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.grids import Floats, fifteen_minute_schedules, grid_of, transfer_plans, ver_output
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.operations import OVERRIDES
from flexramp.tables.real_time import BASE_SCHEDULES, TRANSFER_TAGS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import RUN_MINUTES


@dataclass(frozen=True)
class Values:
    """By element and quarter hour. NaN is no value; `source` says where a submitted one came from."""

    elements: pd.DataFrame
    submitted_mw: Floats
    source: np.ndarray
    override_mw: Floats

    @property
    def in_force_mw(self) -> Floats:
        return np.where(np.isnan(self.override_mw), self.submitted_mw, self.override_mw)


class Submissions:
    """One trade date's."""

    def __init__(self, store: Store, day: date) -> None:
        self.store, self.day, self.frames = store, day, registered(store, day)
        self.hours, self.quarters = trade_calendar.intervals(day, 60), trade_calendar.intervals(day, 15)
        self._overrides = store.frame(OVERRIDES, day)

    def values(self, override_type: str, *, with_reliability_capacity: bool = False) -> Values:
        """The sufficiency test counts an interchange schedule `with_reliability_capacity`."""
        known = elements(self.frames, override_type)
        names = list(known.index)
        if override_type == "interchange_schedule":
            layers = self._interchange(names, with_reliability_capacity)
        elif override_type == "transfer_schedule":
            layers = self.transfer_schedules(names)
        elif override_type == "ver_forecast":
            layers = self._forecasts(known)
        else:
            layers = {"Registered": known[["standing_mw"]].to_numpy(float)}
        submitted = np.full((len(names), len(self.quarters)), np.nan)
        source = np.full(submitted.shape, "Nothing submitted", object)
        for name, mw in reversed(layers.items()):  # The first that has a value wins.
            submitted, source = np.where(np.isnan(mw), submitted, mw), np.where(np.isnan(mw), source, name)
        return Values(known, submitted, source, self.overrides(override_type, names))

    def overrides(self, override_type: str, names: list[str]) -> Floats:
        rows = self._overrides[self._overrides["override_type"] == override_type]
        return grid_of(rows, "element", names, "override_mw", self.quarters)

    def overrides_before_hours(self, override_type: str, names: list[str]) -> Floats:
        """By hour: those of the quarter hour before it. The first hour's are the day before's."""
        rows = self._overrides_since_yesterday
        starts = self.hours - timedelta(minutes=15)
        return grid_of(rows[rows["override_type"] == override_type], "element", names, "override_mw", starts)

    @cached_property
    def _overrides_since_yesterday(self) -> pd.DataFrame:
        return self.store.frame(OVERRIDES, self.day - timedelta(1), self.day)

    def transfer_schedules(self, names: list[str]) -> dict[str, Floats]:
        cleared = DAY_AHEAD["transfer_schedules"]
        frames = self.frames | {table.name: self.store.frame(table, self.day) for table in (cleared, TRANSFER_TAGS)}
        used = np.repeat(transfer_plans(frames, names, self._host, self.hours), 4, axis=1)
        tags = np.repeat(grid_of(frames[TRANSFER_TAGS.name], "transfer", names, "schedule_mw", self.hours), 4, axis=1)
        return {"Tag": np.where(tags == used, used, np.nan), "No tag in use": used}

    @cached_property
    def _host(self) -> str:
        return self.store.home.settings().network.host_baa

    def _interchange(self, names: list[str], with_reliability_capacity: bool) -> dict[str, Floats]:
        if not names:
            return {}
        steps = trade_calendar.intervals(self.day, 5)
        base = grid_of(self.store.frame(BASE_SCHEDULES, self.day), "resource", names, "schedule_mw", steps)
        cleared = self.store.frame(DAY_AHEAD["commitments"], self.day)
        return {"Base schedule": fifteen_minute_schedules(base)} | {
            f"{run.upper()} schedule": np.repeat(
                grid_of(cleared[cleared["market_run"] == run], "resource", names, "output_mw", self.hours), 4, axis=1
            )
            for run in (("ruc", "ifm") if with_reliability_capacity else ("ifm",))
        }

    def _forecasts(self, known: pd.DataFrame) -> dict[str, Floats]:
        """A resource with no forecast of its own shares its BAA's, as it does in the markets."""
        position, baas = pd.factorize(pd.Series([baa for (baa,) in known["baas"]], dtype="str"))
        units, pmax = known.assign(baa_position=position), known[["pmax_mw"]].to_numpy(float)
        own, totals = (self.store.frame(table, self.day) for table in (RESOURCE_FORECASTS, FORECASTS))

        def of_run(run: str, weights: Floats) -> Floats:
            def grid(rows: pd.DataFrame, by: str, names: pd.Index, column: str) -> Floats:
                length = RUN_MINUTES[run] // 15
                found = grid_of(rows[rows["run"] == run], by, list(names), column, self.quarters[::length])
                return np.repeat(found, length, axis=1)

            by_fuel = {fuel: grid(totals, "baa", baas, f"{fuel}_mw") for fuel in ("solar", "wind")}
            return ver_output(units, grid(own, "resource", known.index, "max_mw"), by_fuel, weights)

        hourly = of_run("dam", np.repeat(pmax, len(self.quarters), axis=1))
        weights = np.nan_to_num(hourly) + 1e-6 * pmax
        found = {"FMM binding": of_run("fmm_binding", weights), "FMM advisory": of_run("fmm_advisory", weights)}
        return {name: np.minimum(mw, pmax) for name, mw in (found | {"Day-ahead": hourly}).items()}
