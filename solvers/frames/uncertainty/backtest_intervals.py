"""Every method's requirement for each realised interval of a trade date."""

from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.settings import Settings, UncertaintySettings
from flexramp.tables.backtests import BACKTEST_INTERVALS
from flexramp.vocabulary.terms import MARKETS, METHODS, Direction
from solvers.arrays import Floats
from solvers.frames.rows import Rows
from solvers.frames.uncertainty import calibrations
from solvers.frames.uncertainty.models import by_baa
from solvers.uncertainty import all_hours
from solvers.uncertainty.mosaic import COMPONENTS, HISTOGRAM_SERIES, blended, position
from solvers.uncertainty.requirement import bound, sizing_percentile

_METHODS = np.array(METHODS)


def scored_intervals(
    samples: pa.Table, realised: pa.Table, threshold_rows: pa.Table, day: date, all_settings: Settings
) -> pd.DataFrame:
    """`samples` and `realised` are in key order."""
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
            last = given, _quantiles(day, windows[market, baa], rows, settings)
        scored, quantiles, outer = last[1]
        columns = {name: scored[name].to_numpy() for name in ("interval_start", "extreme", "hour_ending", "basis")}
        for direction in Direction if len(scored) else ():
            percentile = sizing_percentile(direction, settings)
            unbounded = direction.sign * quantiles[:, int(direction is Direction.UP)]
            # The histogram method is the plain percentile, floored at zero.
            thresholds = [(0.0, np.inf) if m == "histogram" else limits[market, baa, direction.value] for m in METHODS]
            least, most = np.array(thresholds).T[..., np.newaxis]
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
    day: date, window: pa.Table, realised: pa.Table, settings: UncertaintySettings
) -> tuple[pa.Table, Floats, tuple[Floats, Floats]]:
    """The rows that have a model; their low and high errors by method; and each method's histogram bounds."""
    grid, sampled_hours = np.array(settings.sizing_grid), window["hour_ending"].to_numpy()
    sizes = np.bincount(sampled_hours, minlength=25)
    is_enough = sizes >= settings.min_samples
    scored = realised.filter(is_enough[realised["hour_ending"].to_numpy()])
    low, high = (np.full((len(_METHODS), len(scored)), end) for end in (-np.inf, np.inf))
    if not len(scored):
        return scored, np.zeros((len(_METHODS), 2, 0)), (low, high)

    used = is_enough[sampled_hours]
    models = all_hours.fit(
        {series: window[f"{series}_mw"].to_numpy()[used] for series in COMPONENTS},
        {series: window[f"{series}_error_mw"].to_numpy()[used] for series in HISTOGRAM_SERIES},
        sizes[is_enough],
        settings,
        grid,
    )
    hour_ending = scored["hour_ending"].to_numpy()
    hours = np.searchsorted(np.flatnonzero(is_enough), hour_ending)
    forecasts = {series: scored[f"{series}_mw"].to_numpy() for series in COMPONENTS}
    mosaic, bounds = models.quantiles(forecasts, hours), models.histograms["net_demand"][[0, -1]][:, hours]
    low[1], high[1] = bounds  # Only the mosaic is held within them.

    quantiles = [models.histogram("net_demand", grid)[:, hours], mosaic]
    points = np.column_stack(list(forecasts.values()))
    for method in _METHODS[len(quantiles) :]:
        own, shares = np.empty_like(mosaic), np.empty(len(scored))
        for hour, calibration in calibrations.fit_baa(window, day, grid, method).items():
            rows = hour_ending == hour
            own[:, rows], shares[rows] = calibration.quantiles(points[rows]), calibration.share_of_mosaic()
        quantiles.append(blended(own, mosaic, *bounds, share=shares))
    ends = position(grid, np.array([settings.low_percentile, settings.high_percentile]))
    return scored, np.stack(quantiles)[:, ends], (low, high)
