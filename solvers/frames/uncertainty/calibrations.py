"""The calibrated method's models: fitting them to a day's samples, and as rows."""

from collections.abc import Iterable
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.tables.requirements import CALIBRATIONS
from flexramp.vocabulary import trade_calendar
from solvers.arrays import Floats, Ints
from solvers.frames.rows import Rows
from solvers.uncertainty import calibrated
from solvers.uncertainty.calibrated import Calibration
from solvers.uncertainty.mosaic import COMPONENTS

HourKey = tuple[str, str, int]  # Market, BAA and hour ending.
_SINGLE = ("low_net_demand_mw", "least_spread")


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


def fit_baa(samples: pa.Table, day: date, grid: Floats) -> dict[int, Calibration]:
    """From one market's adjusted samples of one BAA."""
    return calibrated.fit(
        np.column_stack([samples[f"{series}_mw"].to_numpy() for series in COMPONENTS]),
        samples["net_demand_error_mw"].to_numpy(),
        samples["hour_ending"].to_numpy(),
        _ages(samples["interval_start"].to_numpy(), day),
        grid,
    )


def as_rows(day: date, calibrations: Iterable[tuple[HourKey, Calibration, Floats]]) -> pd.DataFrame:
    """Each comes with its grid."""
    rows = Rows(CALIBRATIONS)
    for (market, baa, hour_ending), calibration, grid in calibrations:
        terms: dict[str, tuple[str, ...]] = dict.fromkeys(_SINGLE, ("",))
        terms |= dict.fromkeys(("lowest_mw", "highest_mw"), COMPONENTS)
        terms |= dict.fromkeys(("centre", "spread"), calibrated.FEATURES) | {"shape": tuple(f"{p:g}" for p in grid)}
        for parameter, values in vars(calibration).items():
            labels = {"trade_date": np.datetime64(day), "market": market, "baa": baa, "hour_ending": hour_ending}
            names = np.array(terms[parameter])
            rows.add(**labels, parameter=parameter, position=np.arange(names.size), term=names, value=values)
    return rows.frame()


def from_rows(rows: pd.DataFrame) -> dict[HourKey, Calibration]:
    """They are stored in key order."""
    values, found = rows["value"].to_numpy(), dict[HourKey, dict[str, Floats]]()
    for (*key, parameter), places in rows.groupby(["market", "baa", "hour_ending", "parameter"]).indices.items():
        found.setdefault(tuple(key), {})[parameter] = values[places[0] if parameter in _SINGLE else places]
    return {key: Calibration(**parameters) for key, parameters in found.items()}  # type: ignore[arg-type]
