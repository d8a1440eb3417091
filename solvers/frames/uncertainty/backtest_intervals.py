"""Every method's requirement for each realised interval of a trade date."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.settings import Settings, UncertaintySettings
from flexramp.tables.backtests import BACKTEST_INTERVALS
from flexramp.vocabulary.terms import MARKETS, Direction
from solvers.arrays import Floats
from solvers.frames.rows import Rows
from solvers.frames.uncertainty import calibrations
from solvers.frames.uncertainty.models import by_baa, fit_all
from solvers.uncertainty.mosaic import COMPONENTS
from solvers.uncertainty.requirement import bound, histogram_bounds, sizing_percentile

_METHODS = np.array(["histogram", "mosaic", "calibrated"])


def scored_intervals(
    samples: pa.Table, realised: pa.Table, threshold_rows: pa.Table, day: date, all_settings: Settings
) -> pd.DataFrame:
    out = Rows(BACKTEST_INTERVALS)
    limits = {
        (row["market"], row["baa"], row["direction"]): (row["min_mw"], row["max_mw"])
        for row in threshold_rows.to_pylist()
    }
    windows, last = by_baa(samples), None
    for (market, baa), rows in by_baa(realised).items():
        settings = all_settings.of_product(MARKETS[market].product)
        given = [table.drop_columns("baa") for table in (windows[market, baa], rows)]
        if last is None or last[0] != given:  # An area of one member repeats that member.
            last = given, _quantiles(all_settings, day, windows[market, baa], rows, settings)
        scored, quantiles, outer = last[1]
        columns = {name: scored[name].to_numpy() for name in ("interval_start", "extreme", "hour_ending", "basis")}
        for direction in Direction if len(scored) else ():
            percentile = sizing_percentile(direction, settings)
            unbounded = direction.sign * quantiles[:, int(direction is Direction.UP)]
            # The histogram method is the plain percentile, floored at zero.
            least, most = np.array([(0.0, np.inf), *[limits[market, baa, direction.value]] * 2]).T[..., np.newaxis]
            requirement_mw, bound_by = bound(unbounded, direction, outer, (least, most))
            out.add(
                **columns,
                trade_date=np.datetime64(day),
                market=market,
                baa=baa,
                method=_METHODS[:, np.newaxis],
                direction=direction.value,
                target_coverage=round(max(percentile, 1 - percentile), 9),
                requirement_mw=requirement_mw,
                bound_by=bound_by,
                error_mw=direction.sign * scored["net_demand_error_mw"].to_numpy() + 0.0,
            )
    return out.frame()


def _quantiles(
    all_settings: Settings, day: date, window: pa.Table, realised: pa.Table, settings: UncertaintySettings
) -> tuple[pa.Table, Floats, tuple[Floats, Floats]]:
    """The rows that have a model; their low and high errors by method; and each method's histogram bounds."""
    grid, hours = np.array(settings.sizing_grid), realised["hour_ending"].to_numpy()
    ends = np.searchsorted(grid, np.array([settings.low_percentile, settings.high_percentile]) - 1e-8)
    forecasts = {series: realised[f"{series}_mw"].to_numpy() for series in COMPONENTS}
    quantiles, outer = np.full((2, len(_METHODS), 2, hours.size), np.nan)
    calibrated = calibrations.fit_baa(window, day, grid)
    for key, (mosaic, _) in fit_all(window, all_settings, grid, threaded=False).items():
        rows = hours == key.hour_ending
        at = {series: values[rows] for series, values in forecasts.items()}
        quantiles[0][:, rows] = mosaic.histogram("net_demand", grid[ends])[:, np.newaxis]
        outer[0][:, rows] = [[-np.inf], [np.inf]]
        for method, model in enumerate((mosaic, replace(mosaic, calibration=calibrated[key.hour_ending])), 1):
            quantiles[method][:, rows] = model.quantiles(at)[ends]
            outer[method][:, rows] = np.array(histogram_bounds(model, settings))[:, np.newaxis]
    modelled = ~np.isnan(quantiles[0, 0])
    return realised.filter(modelled), quantiles[..., modelled], (outer[:, 0, modelled], outer[:, 1, modelled])
