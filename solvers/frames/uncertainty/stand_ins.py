"""Published models in the place of ours."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa

from flexramp.vocabulary.terms import Direction
from solvers.frames.uncertainty.models import ModelKey
from solvers.uncertainty.mosaic import HISTOGRAM_SERIES, POLYNOMIAL_SERIES, Model, position
from solvers.uncertainty.published import PublishedBounds, PublishedModel

Row = dict[str, Any]


def with_stand_ins(ours: dict[ModelKey, Model], stand_ins: pa.Table) -> dict[ModelKey, Model]:
    """`stand_ins` are a trade date's rows of stand_in_models. The ISO measures its errors against binding forecasts."""
    by_hour = defaultdict(list)
    for row in stand_ins.to_pylist():
        by_hour[row["market"], row["baa"], row["hour_ending"]].append(row)
    replaced = {key[:3]: model for key, model in ours.items()}
    published = {ModelKey(*hour, "binding"): _model(rows, replaced.get(hour)) for hour, rows in by_hour.items()}
    return {key: model for key, model in ours.items() if key[:3] not in by_hour} | published


def _model(rows: list[Row], ours: Model | None) -> Model:
    """From an hour's two directions. What neither of them reads stays zero."""
    grid = np.unique(np.round([p for row in rows for p in (row["percentile"], 1 - row["percentile"])], 9))
    histograms = {series: np.zeros(grid.size) for series in HISTOGRAM_SERIES}
    polynomials = {series: np.zeros((grid.size, 3)) for series in POLYNOMIAL_SERIES}
    for row in rows:
        for series, values in histograms.items():
            values[position(grid, _percentile(row, series))] = row[f"{series}_histogram_mw"]
        for series, coefficients in polynomials.items():
            coefficients[position(grid, _percentile(row, series))] = [row[f"{series}_{name}"] for name in "abc"]
    bounds = {Direction(row["direction"]): _bounds(row) for row in rows}
    return PublishedModel(grid, grid, histograms, polynomials, bounds=bounds, ours=ours)


def _percentile(row: Row, series: str) -> float:
    return float(1 - row["percentile"] if series in {"solar", "wind"} else row["percentile"])


def _bounds(row: Row) -> PublishedBounds:
    low, high = row["histogram_low_mw"], row["histogram_high_mw"]
    histogram = -np.inf if low is None else low, np.inf if high is None else high
    return PublishedBounds(histogram, row["min_mw"], row["max_mw"])
