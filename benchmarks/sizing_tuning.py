"""The adaptive method's constants, each tried lower and higher: `python -m benchmarks.sizing_tuning DOWNLOADS...`.

It scores every third day of the tuning months. Then each BAA is left out in turn, and the others choose the constants.
With `--later`, the BAA is scored with those on the months after. The downloads are those of `benchmarks.sizing`.
"""

import sys
import tempfile
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from assets.requirements.samples import only
from assets.steps import Workspace, refresh
from benchmarks.sizing import LATER_DAYS
from flexramp.ingestion.ingest import ingest
from flexramp.settings import Settings
from flexramp.storage.home import Home
from flexramp.studies.backtests import TUNED_DAYS
from flexramp.tables.samples import ADJUSTED_SAMPLES, REALISED_SAMPLES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import AREAS, MARKETS
from solvers.arrays import Floats, Ints
from solvers.frames.uncertainty.calibrations import ages
from solvers.frames.uncertainty.models import by_baa
from solvers.uncertainty import all_hours
from solvers.uncertainty.adaptive import fitting
from solvers.uncertainty.adaptive.tuning import Tuning
from solvers.uncertainty.mosaic import COMPONENTS, HISTOGRAM_SERIES

GRID = np.array([0.025, 0.975])
LEAST_GAIN = 0.05  # In percent of the mosaic's loss. A smaller one changes no constant.
TRIED = {name: (value / 2, value * 2) for name, value in vars(Tuning()).items()}


@dataclass(frozen=True)
class Day:
    """One BAA's window, and the trade date's samples with the bounded mosaic's quantiles for each."""

    window: tuple[Floats, Floats, Ints, Ints]
    forecasts_mw: Floats
    hour_ending: Ints
    errors_mw: Floats
    mosaic_mw: Floats

    def adaptive_mw(self, tuning: Tuning) -> Floats:
        quantiles = np.empty_like(self.mosaic_mw)
        for hour, model in fitting.fit(*self.window, GRID, MARKETS["dam"].lag_days, tuning).items():
            rows = self.hour_ending == hour
            own = model.quantiles(self.forecasts_mw[rows])
            quantiles[:, rows] = own + model.mosaic_share * (self.mosaic_mw[:, rows] - own)
        return quantiles

    def loss(self, quantiles_mw: Floats) -> float:
        """No requirement is below zero."""
        over = self.errors_mw - np.array([np.minimum(quantiles_mw[0], 0), np.maximum(quantiles_mw[1], 0)])
        return float((over * (GRID[:, np.newaxis] - (over < 0))).sum())


def _day(window: pa.Table, realised: pa.Table, day: date) -> Day:
    past, own = ({series: rows[f"{series}_mw"].to_numpy() for series in COMPONENTS} for rows in (window, realised))
    errors = {series: window[f"{series}_error_mw"].to_numpy() for series in HISTOGRAM_SERIES}
    past_hours, hours = window["hour_ending"].to_numpy(), realised["hour_ending"].to_numpy()
    mosaic = all_hours.fit(past, errors, np.bincount(past_hours)[1:], Settings().reserve, GRID)
    age_days = ages(window["interval_start"].to_pandas(), day)
    return Day(
        (np.column_stack(list(past.values())), errors["net_demand"], past_hours, age_days),
        np.column_stack(list(own.values())),
        hours,
        realised["net_demand_error_mw"].to_numpy(),
        np.clip(mosaic.quantiles(own, hours - 1), *mosaic.histograms["net_demand"][[0, -1]][:, hours - 1]),
    )


def _days(workspace: Workspace, dates: list[date]) -> dict[str, list[Day]]:
    """By BAA, from the product's own samples."""
    if (outcome := refresh(only(ADJUSTED_SAMPLES, REALISED_SAMPLES), workspace, [*dates])).failed:
        sys.exit(outcome.failure())
    found: dict[str, list[Day]] = {}
    for day in dates:
        windows = by_baa(workspace.store.read(ADJUSTED_SAMPLES, day))
        for (market, baa), realised in by_baa(workspace.store.read(REALISED_SAMPLES, day)).items():
            if market == "dam" and baa not in AREAS:
                found.setdefault(baa, []).append(_day(windows[market, baa], realised, day))
    return found


def _against_mosaic(days: list[Day], tuning: Tuning) -> float:
    ours, theirs = np.sum([(day.loss(day.adaptive_mw(tuning)), day.loss(day.mosaic_mw)) for day in days], axis=0)
    return float(100 * (ours / theirs - 1))


def _chosen(changes: pd.DataFrame) -> dict[str, float]:
    """Each constant's best value over the BAAs in the columns, where that gains enough."""
    mean = changes.mean(axis="columns")
    return dict(mean[mean < -LEAST_GAIN].groupby(level="constant").idxmin().tolist())


def _tune(downloads: list[Path], later: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = Home.open(Path(folder, "home"), create=True)
        ingest(home, downloads)
        tuning_days = _days(Workspace.of(home), trade_calendar.days(*TUNED_DAYS)[::3])
        later_days = _days(Workspace.of(home), trade_calendar.days(*LATER_DAYS)) if later else {}

    def scores(tuning: Tuning) -> pd.Series:
        return pd.Series({baa: _against_mosaic(days, tuning) for baa, days in tuning_days.items()})

    usual = scores(Tuning())
    tried = {(name, value): scores(replace(Tuning(), **{name: value})) for name in TRIED for value in TRIED[name]}
    changes = (pd.DataFrame(tried).T - usual).rename_axis(["constant", "value"])
    print(f"Pinball loss against the mosaic's, in percent\n{usual.round(1).to_string()}\n\nIts change, in points")
    print(changes.assign(mean=changes.mean(axis="columns")).round(2).to_string())
    print(f"\nAll the BAAs would choose: {_chosen(changes) or 'no change'}")
    for baa in usual.index:
        chosen = _chosen(changes.drop(columns=baa))
        print(f"Without {baa}: {chosen or 'no change'}")
        if later:
            print(f"  On its later months: {_against_mosaic(later_days[baa], replace(Tuning(), **chosen)):+.1f}%")


if __name__ == "__main__":
    _tune([Path(each) for each in sys.argv[1:] if each != "--later"] or sys.exit(__doc__), "--later" in sys.argv)
