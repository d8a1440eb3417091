"""The calibrated and the adaptive method's models: fitting them to a day's samples, and as rows."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.tables.requirements import CALIBRATIONS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import MARKETS
from solvers.arrays import Floats, Ints
from solvers.frames.rows import Rows
from solvers.uncertainty import calibrated, methods
from solvers.uncertainty.adaptive.model import CORRECTION_TERMS, LEVELS, SIZE_TERMS, Adaptation
from solvers.uncertainty.calibrated import Calibration
from solvers.uncertainty.mosaic import COMPONENTS

HourKey = tuple[str, str, int]  # Market, BAA and hour ending.
# The names of each parameter's values. The shape's are its grid's, and any other parameter has a single value.
_TERMS = {
    **dict.fromkeys(("lowest_mw", "highest_mw"), COMPONENTS),
    **dict.fromkeys(("centre", "spread"), calibrated.FEATURES),
    "correction": CORRECTION_TERMS,
    "size": SIZE_TERMS,
    **dict.fromkeys(("level_demand_mw", "level_size_mw"), tuple(f"{level:g}" for level in LEVELS)),
}


def ages(starts: pd.Series, day: date) -> Ints:
    """How many trade dates before `day` each instant is."""
    return _ages(starts.to_numpy("datetime64[us]"), day)


def _ages(starts: np.ndarray, day: date) -> Ints:
    """Instants are in UTC with no zone. Looking among midnights is far quicker than converting each."""
    if not starts.size:
        return np.zeros(0, int)
    first_year, last_year = starts.min().item().year - 1, starts.max().item().year
    days_on = np.searchsorted(_midnights(first_year, last_year), starts, side="right") - 1
    return (day - date(first_year, 1, 1)).days - days_on


@cache
def _midnights(first_year: int, last_year: int) -> np.ndarray:
    days = pd.date_range(date(first_year, 1, 1), date(last_year, 12, 31), tz=trade_calendar.ZONE)
    return np.asarray(days.tz_convert(None), "datetime64[us]")


def fit_baa(samples: pa.Table, day: date, grid: Floats, method: str = "calibrated") -> Mapping[int, Calibration]:
    """From one market's adjusted samples of one BAA."""
    return methods.fit(
        method,
        np.column_stack([samples[f"{series}_mw"].to_numpy() for series in COMPONENTS]),
        samples["net_demand_error_mw"].to_numpy(),
        samples["hour_ending"].to_numpy(),
        _ages(samples["interval_start"].to_numpy(), day),
        grid,
        MARKETS[samples["market"][0].as_py()].lag_days,
    )


def as_rows(day: date, calibrations: Iterable[tuple[HourKey, Calibration, Floats]]) -> pd.DataFrame:
    """Each comes with its grid."""
    rows = Rows(CALIBRATIONS)
    for (market, baa, hour_ending), calibration, grid in calibrations:
        terms = _TERMS | {"shape": tuple(f"{p:g}" for p in grid)}
        for parameter, values in vars(calibration).items():
            labels = {"trade_date": np.datetime64(day), "market": market, "baa": baa, "hour_ending": hour_ending}
            names = np.array(terms.get(parameter, ("",)))
            rows.add(**labels, parameter=parameter, position=np.arange(names.size), term=names, value=values)
    return rows.frame()


def from_rows(rows: pd.DataFrame) -> dict[HourKey, Calibration]:
    """They are stored in key order."""
    values, found = rows["value"].to_numpy(), dict[HourKey, dict[str, Any]]()
    for (*key, parameter), places in rows.groupby(["market", "baa", "hour_ending", "parameter"]).indices.items():
        is_single = parameter != "shape" and parameter not in _TERMS
        found.setdefault(tuple(key), {})[parameter] = values[places[0] if is_single else places]
    return {key: (Adaptation if "steadiness" in own else Calibration)(**own) for key, own in found.items()}
