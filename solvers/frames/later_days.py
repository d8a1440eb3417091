"""The tables of D+2 or D+3, made from what is known when D+1 clears.

A later day has its own early forecasts and its own imbalance reserve requirements. All else repeats the trade date,
hour by hour on the clock.
"""

from datetime import date

import numpy as np
import pandas as pd

from flexramp.tables.grids import grid_of, ver_output
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import EARLY_RUNS
from solvers.arrays import Floats
from solvers.frames.day_ahead import TradeDay
from solvers.frames.market.references import Frames
from solvers.market.families.area import AREA
from solvers.network.system import Notice

_FUELS = ("solar", "wind")


class LaterDay:
    def __init__(self, trade_day: TradeDay, day: date) -> None:
        self.trade_day, self.day, self.starts = trade_day, day, trade_calendar.intervals(day, 60)
        self.runs = EARLY_RUNS[(day - trade_day.day).days]
        self.like = trade_calendar.like_hours(trade_day.starts, self.starts)
        self.early = {
            series: trade_day.forecast(f"{series}_mw", self.starts, self.runs) for series in ("demand", *_FUELS)
        }
        self.notices: list[Notice] = []

    @property
    def has_a_forecast(self) -> bool:
        return not np.isnan(self.early["demand"]).all()

    def frames(self, commitments: pd.DataFrame) -> Frames:
        """As a day-ahead market reads them. `commitments` are those of the day before."""
        frames = {name: self._repeated(rows) for name, rows in self.trade_day.frames.items()}
        forecasts = {series: self._forecast(series) for series in self.early}
        frames["forecasts"] = self._rows("baa", self.trade_day.system.baas, forecasts)
        frames["resource_forecasts"] = self._own_limits()
        frames["clean_bids"] = self._without_replaced_demand(frames["clean_bids"])
        frames["day_ahead_commitments"] = commitments.assign(market_run="ifm")
        return frames | self._requirements(frames["requirements"], frames["reserve_requirements"])

    def _repeated(self, rows: pd.DataFrame) -> pd.DataFrame:
        if "interval_start" in rows:
            hours = pd.DataFrame({"interval_start": self.trade_day.starts[self.like], "later": self.starts})
            rows = hours.merge(rows).drop(columns="interval_start").rename(columns={"later": "interval_start"})
        return rows.assign(trade_date=self.day) if "trade_date" in rows else rows

    def _rows(self, by: str, names: list[str], grids: dict[str, Floats]) -> pd.DataFrame:
        index = pd.MultiIndex.from_product([names, self.starts], names=[by, "interval_start"])
        rows = pd.DataFrame({f"{name}_mw": grid.ravel() for name, grid in grids.items()}, index)
        return rows.dropna(how="all").reset_index().assign(run="dam", trade_date=self.day)

    def _forecast(self, series: str) -> Floats:
        trade_day, early = self.trade_day, self.early[series]
        repeated = trade_day.forecast(f"{series}_mw", trade_day.starts)[:, self.like]
        is_in_use = trade_day.has_load if series == "demand" else np.nan_to_num(repeated).sum(axis=1) > 0
        for baa, lacking, used in zip(trade_day.system.baas, np.isnan(early).sum(axis=1), is_in_use, strict=True):
            if lacking and used:
                self._notify(
                    f"{baa} {series}", f"{baa} has no early forecast of {series} in {lacking} hours of {self.day}"
                )
        return np.where(np.isnan(early), repeated, early)

    def _notify(self, element: str, lack: str) -> None:
        self.notices.append(Notice("trade_date_repeated", element, f"{lack}, so those repeat the trade date's"))

    def _own_limits(self) -> pd.DataFrame:
        """A resource's early rows come first. Solar and wind with none share their BAA's forecast as on the trade date."""
        trade_day, resources = self.trade_day, self.trade_day.resources
        names, given = list(resources["resource"]), trade_day.frames["resource_forecasts"]
        least, most = np.full((2, len(names), len(self.starts)), np.nan)
        for run in reversed(self.runs):
            rows = given[given["run"] == run]
            newer_least, newer_most = (grid_of(rows, "resource", names, x, self.starts) for x in ("min_mw", "max_mw"))
            least, most = np.where(np.isnan(newer_most), (least, most), (newer_least, newer_most))
        is_ver = resources[["resource_type"]].isin(_FUELS).to_numpy()
        # Any other resource with a row that day is free in its other hours, as it would be in the day-ahead market.
        is_told = np.where(is_ver, ~np.isnan(most), ~np.isnan(most).all(axis=1, keepdims=True))
        least_before, most_before = trade_day.own_limits("min_mw")[:, self.like], trade_day.most_mw[:, self.like]
        # A plant with no output at that hour of the trade date still takes a share, if the others have none either.
        weights = np.nan_to_num(most_before) + 1e-9 * resources[["pmax_mw"]].to_numpy()
        shared = ver_output(resources, most, {fuel: self.early[fuel] for fuel in _FUELS}, weights)
        most = np.where(is_told, most, np.where(np.isnan(shared), most_before, shared))
        scale = np.divide(most, most_before, out=np.ones_like(most), where=is_ver & (most_before > 0))
        return self._rows("resource", names, {"min": np.where(is_told, least, least_before * scale), "max": most})

    def _without_replaced_demand(self, bids: pd.DataFrame) -> pd.DataFrame:
        """An early forecast takes the place of its BAA's load bids. Virtual bids are a view of one day, and all go."""
        resources = self.trade_day.resources.set_index("resource").loc[bids["resource"]]
        hour = self.starts.get_indexer(bids["interval_start"])
        has_forecast = ~np.isnan(self.early["demand"][resources["baa_position"].to_numpy(), hour])
        kind = resources["resource_type"]
        return bids[~(kind.str.startswith("virtual") | ((kind == "load") & has_forecast)).to_numpy()]

    def _requirements(self, computed: pd.DataFrame, supplied: pd.DataFrame) -> Frames:
        """The day's own imbalance reserve requirements replace the trade date's, whether those were computed or supplied."""
        own = self.trade_day.frames["advisory_requirements"]
        own = own[own["interval_start"].isin(self.starts)]
        sized = pd.MultiIndex.from_frame(own[["baa", "interval_start"]])

        def is_replaced(baa: pd.Series, start: pd.Series) -> pd.Series:
            """The area's goes with any BAA's: one day's area beside another's BAAs would give a wrong diversity benefit."""
            return pd.MultiIndex.from_arrays([baa, start]).isin(sized) | (
                (baa == AREA) & start.isin(own["interval_start"])
            )

        computed = computed[~is_replaced(computed["baa"], computed["interval_start"])]
        is_reserve = supplied["product"].isin(["iru", "ird"])
        is_kept = ~(is_reserve & is_replaced(supplied["region"], supplied["interval_start"]))
        repeated = pd.concat([computed, supplied[is_reserve & is_kept].rename(columns={"region": "baa"})])
        for baa, hours in repeated.groupby("baa")["interval_start"].nunique().items():
            if baa in self.trade_day.system.baas:
                self._notify(f"{baa} requirement", f"{baa} has no advisory requirement in {hours} hours of {self.day}")
        return {"requirements": pd.concat([own, computed]), "reserve_requirements": supplied[is_kept]}
