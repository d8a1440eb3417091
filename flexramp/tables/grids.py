"""Submitted schedules and forecasts as arrays with a column per interval, for the markets and the displays alike."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def grid_of(rows: pd.DataFrame, by: str, names: Sequence[str], value: str, starts: pd.DatetimeIndex) -> Floats:
    """A row for each of `names`; NaN where the table has no value."""
    found = np.full((len(names), len(starts)), np.nan)
    row, column = pd.Index(names).get_indexer(rows[by]), starts.get_indexer(rows["interval_start"])
    inside = (row >= 0) & (column >= 0)
    found[row[inside], column[inside]] = rows[value].to_numpy(float)[inside]
    return found


def ver_output(resources: pd.DataFrame, own: Floats, totals: dict[str, Floats], weights: Floats) -> Floats:
    """`own` forecasts by resource, completed for solar and wind.

    Those with none share what is left of their BAA's forecast for the fuel, pro rata on `weights`, up
    to their Pmax. `resources` needs baa_position, and `totals` is by fuel and BAA. NaN stays where there is nothing.
    """
    output, baa = own.copy(), resources["baa_position"].to_numpy()
    for fuel, total in totals.items():
        of_fuel = (resources["resource_type"] == fuel).to_numpy()[:, np.newaxis]
        lacking = of_fuel & np.isnan(own)
        left = np.maximum(total - _by_baa(baa, total, np.nan_to_num(own) * of_fuel), 0.0)
        sharing = _by_baa(baa, total, weights * lacking)[baa]
        share = np.divide(weights, sharing, out=np.zeros_like(sharing), where=sharing > 0)
        output[lacking] = np.minimum(left[baa] * share, resources[["pmax_mw"]].to_numpy())[lacking]
    return output


def fifteen_minute_schedules(submitted: Floats) -> Floats:
    """2018EIM-BRQ0451, from five-minute values. One holds until the next within its hour.

    The hour's first and last quarters take their inner ends, which leaves out the ramps between hours.
    """
    by_hour = pd.DataFrame(submitted.reshape(-1, 12)).ffill(axis="columns").to_numpy()
    quarters = [by_hour[:, 3], by_hour[:, 3:6].mean(axis=1), by_hour[:, 6:9].mean(axis=1), by_hour[:, 9]]
    return np.column_stack(quarters).reshape(len(submitted), -1)


def transfer_plans(frames: Mapping[str, pd.DataFrame], names: list[str], host: str, hours: pd.DatetimeIndex) -> Floats:
    """Tags for base transfers, except those with the host (2018EIM-BRQ0450); day-ahead schedules for the rest."""
    cleared, paths = frames["day_ahead_transfer_schedules"], frames["transfers"]
    last_run = "ruc" if (cleared["market_run"] == "ruc").any() else "ifm"
    scheduled = grid_of(cleared[cleared["market_run"] == last_run], "transfer", names, "schedule_mw", hours)
    tags = grid_of(frames["transfer_tags"], "transfer", names, "schedule_mw", hours)
    tagged = paths["transfer"][
        (paths["transfer_type"] == "base") & (paths["from_baa"] != host) & (paths["to_baa"] != host)
    ]
    return np.nan_to_num(np.where(pd.Index(names).isin(tagged)[:, np.newaxis], tags, scheduled))


def _by_baa(baa: NDArray[np.int64], like: Floats, rows: Floats) -> Floats:
    totals = np.zeros(like.shape)
    np.add.at(totals, baa, rows)
    return totals
