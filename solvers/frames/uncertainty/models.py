"""Histograms and polynomials: fitting every hour's model, and reading them back."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.settings import Settings
from flexramp.tables.requirements import CALIBRATIONS, HISTOGRAMS, POLYNOMIALS
from flexramp.tables.schema import Table
from flexramp.vocabulary.terms import MARKETS
from solvers.arrays import Floats, Ints
from solvers.frames.uncertainty import calibrations
from solvers.frames.uncertainty.calibrations import HourKey
from solvers.uncertainty import mosaic
from solvers.uncertainty.calibrated import Calibration
from solvers.uncertainty.mosaic import COMPONENTS, HISTOGRAM_SERIES, POLYNOMIAL_SERIES, Model


class ModelKey(NamedTuple):
    market: str
    baa: str
    hour_ending: int
    basis: str


def _positions(rows: pa.Table, names: Sequence[str]) -> dict[tuple[Any, ...], Ints]:
    numbered = rows.select(names).append_column("row", pa.arange(0, len(rows)))
    found = numbered.group_by(names, use_threads=False).aggregate([("row", "list")])
    keys = zip(*(found[name].to_pylist() for name in names), strict=True)
    return {key: places.values.to_numpy() for key, places in zip(keys, found["row_list"], strict=True)}


def groups(rows: pa.Table) -> dict[ModelKey, Ints]:
    """The positions of each model's rows."""
    found = _positions(rows, ModelKey._fields)
    return {ModelKey(*key): found[key] for key in sorted(found)}


def by_baa(rows: pa.Table) -> dict[tuple[str, str], pa.Table]:
    """The rows of each market and BAA, from rows that are sorted by those."""
    found = _positions(rows, ("market", "baa"))
    return {key: rows.slice(found[key][0], found[key].size) for key in sorted(found)}


def fit_all(
    samples: pa.Table, settings: Settings, grid: Floats | None = None, threaded: bool = True
) -> dict[ModelKey, tuple[Model, int]]:
    """Each mosaic model with enough samples, and their number."""
    forecasts = {series: samples[f"{series}_mw"].to_numpy() for series in COMPONENTS}
    errors = {series: samples[f"{series}_error_mw"].to_numpy() for series in HISTOGRAM_SERIES}
    products = {name: settings.of_product(market.product) for name, market in MARKETS.items()}
    enough = {key: rows for key, rows in groups(samples).items() if rows.size >= products[key.market].min_samples}

    def fit(key: ModelKey) -> tuple[Model, int]:
        rows = enough[key]
        x, y = ({series: values[rows] for series, values in columns.items()} for columns in (forecasts, errors))
        return mosaic.fit(x, y, products[key.market], grid), rows.size

    # The kernel frees the GIL. statsmodels holds it, and changes the warning filters, which threads share.
    if not threaded or any(product.engine != "simplex" for product in products.values()):
        return {key: fit(key) for key in enough}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(enough, pool.map(fit, enough), strict=True))


def _long_table(day: date, blocks: list[dict[str, object]], arrays: dict[str, list[np.ndarray]]) -> pa.Table:
    """One row per array element; each block's labels repeat along its arrays."""
    if not blocks:
        return pa.table({})
    repeats = np.repeat(np.arange(len(blocks)), [len(values) for values in arrays["percentile"]])
    rows = pa.Table.from_pandas(pd.DataFrame(blocks).assign(trade_date=day)).take(repeats)
    for name, parts in arrays.items():
        rows = rows.append_column(name, pa.array(np.concatenate(parts)))
    return rows


def model_tables(samples: pa.Table, day: date, settings: Settings) -> dict[Table, pa.Table | pd.DataFrame]:
    """A trade date's models, fitted to its adjusted samples."""
    fitted = fit_all(samples, settings)
    models = [model for model, _ in fitted.values()]
    histograms = _long_table(
        day,
        [key._asdict() | {"series": s, "samples": n} for key, (_, n) in fitted.items() for s in HISTOGRAM_SERIES],
        {
            "percentile": [model.histogram_percentiles for model in models for _ in HISTOGRAM_SERIES],
            "value_mw": [model.histograms[series] for model in models for series in HISTOGRAM_SERIES],
        },
    )
    coefficients = [model.polynomials[series] for model in models for series in POLYNOMIAL_SERIES]
    polynomials = _long_table(
        day,
        [key._asdict() | {"series": series} for key in fitted for series in POLYNOMIAL_SERIES],
        {"percentile": [model.grid for model in models for _ in POLYNOMIAL_SERIES]}
        | {name: [block[:, n] + 0.0 for block in coefficients] for n, name in enumerate("abc")},
    )
    calibrated = calibrations.as_rows(day, _calibrated(samples, day, settings, {key[:3] for key in fitted}))
    return {HISTOGRAMS: histograms, POLYNOMIALS: polynomials, CALIBRATIONS: calibrated}


def _calibrated(
    samples: pa.Table, day: date, settings: Settings, modelled: set[HourKey]
) -> Iterator[tuple[HourKey, Calibration, Floats]]:
    for (market, baa), rows in by_baa(samples).items():
        if (product := settings.of_product(MARKETS[market].product)).method != "mosaic":
            grid = np.array(product.grid)
            for hour_ending, calibration in calibrations.fit_baa(rows, day, grid, product.method).items():
                if (market, baa, hour_ending) in modelled:
                    yield (market, baa, hour_ending), calibration, grid


def models_of(histograms: pa.Table, polynomials: pa.Table, calibration_rows: pa.Table) -> dict[ModelKey, Model]:
    """A trade date's models, from the tables that publish them. All are stored in key order."""
    values, levels = histograms["value_mw"].to_numpy(), histograms["percentile"].to_numpy()
    coefficients = np.column_stack([polynomials[name].to_numpy() for name in "abc"])
    grids, histogram_rows = polynomials["percentile"].to_numpy(), groups(histograms)
    models, calibrated = {}, calibrations.from_rows(calibration_rows.to_pandas())
    for key, rows in groups(polynomials).items():
        by_polynomial, by_histogram = rows.reshape(4, -1), histogram_rows[key].reshape(4, -1)
        models[key] = Model(
            grids[by_polynomial[0]],
            levels[by_histogram[0]],
            dict(zip(HISTOGRAM_SERIES, values[by_histogram], strict=True)),
            dict(zip(POLYNOMIAL_SERIES, coefficients[by_polynomial], strict=True)),
            calibrated.get(key[:3]),
        )
    return models
