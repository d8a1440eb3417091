"""The models at the day's forecasts: requirements, allocation factors and demand curves."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.settings import Settings, UncertaintySettings
from flexramp.tables import requirements as tables
from flexramp.tables.schema import Table
from flexramp.vocabulary.terms import MARKETS, Direction
from solvers.arrays import Floats
from solvers.frames.rows import Rows
from solvers.frames.uncertainty.models import ModelKey
from solvers.uncertainty.demand_curves import demand_curves, zero_percentiles
from solvers.uncertainty.mosaic import COMPONENTS, Model
from solvers.uncertainty.published import PublishedModel, for_curves
from solvers.uncertainty.requirement import requirement

TABLES = (
    tables.REQUIREMENTS,
    tables.ADVISORY_REQUIREMENTS,
    tables.ALLOCATION_FACTORS,
    tables.ZERO_PERCENTILES,
    tables.DEMAND_CURVES,
)


def requirement_tables(
    fitted: dict[ModelKey, Model], frame: pd.DataFrame, threshold_rows: pa.Table, day: date, all_settings: Settings
) -> dict[Table, pd.DataFrame]:
    """`frame` has the trade date's requirement_forecasts."""
    out = {table: Rows(table) for table in TABLES}
    models = {key[:3]: (key, model) for key, model in fitted.items()}
    thresholds = {
        (row["market"], row["baa"], row["direction"]): (row["min_mw"], row["max_mw"])
        for row in threshold_rows.to_pylist()
    }
    starts = frame["interval_start"].dt.tz_localize(None).to_numpy()
    runs = frame["run"].to_numpy()
    columns = {series: frame[f"{series}_mw"].to_numpy() for series in COMPONENTS}
    hours = frame.groupby(["market", "baa", "hour_ending", "days_ahead"]).indices
    for (market, baa, hour_ending, days_ahead), rows in hours.items():
        if (market, baa, hour_ending) not in models:
            continue
        key, model = models[market, baa, hour_ending]
        settings = all_settings.of_product(MARKETS[market].product)
        forecasts = {series: values[rows] for series, values in columns.items()}
        labels = key._asdict() | {
            "trade_date": np.datetime64(day),
            "interval_start": starts[rows],
            "forecast_run": runs[rows],
            "model_source": "published" if isinstance(model, PublishedModel) else "own",
        }
        kept_in = (
            (tables.REQUIREMENTS, tables.ALLOCATION_FACTORS) if days_ahead == 1 else (tables.ADVISORY_REQUIREMENTS,)
        )
        for direction in Direction:
            sized = requirement(model, forecasts, direction, thresholds[market, baa, direction.value], settings)
            for table in kept_in:
                out[table].add(**labels, **vars(sized), direction=direction.value, days_ahead=days_ahead)
        if days_ahead == 1 and (whole := for_curves(model)):
            _add_curves(whole, forecasts, settings, labels, out[tables.ZERO_PERCENTILES], out[tables.DEMAND_CURVES])
    return {table: rows.frame() for table, rows in out.items()}


def _add_curves(
    model: Model,
    forecasts: dict[str, Floats],
    settings: UncertaintySettings,
    labels: dict[str, Any],
    zeros: Rows,
    curves: Rows,
) -> None:
    by_interval = model.quantiles(forecasts).T
    zero = zero_percentiles(model.grid, by_interval)
    zeros.add(**labels, percentile=zero)
    for direction in Direction:
        found = demand_curves(model.grid, by_interval, zero, direction, settings)
        sizes = [quantities.size for quantities, _ in found]
        curves.add(
            **labels | {name: np.repeat(labels[name], sizes) for name in ("interval_start", "forecast_run")},
            direction=direction.value,
            segment=np.concatenate([np.arange(1, size + 1) for size in sizes]),
            quantity_mw=np.concatenate([quantities for quantities, _ in found]),
            price=np.concatenate([prices for _, prices in found]),
        )
