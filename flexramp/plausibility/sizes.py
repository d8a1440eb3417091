"""Judging a resource's meter readings, schedules, awards and forecasts against its size and type."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.plausibility.checks import NEAR, Check, Judge, directly, findings_of
from flexramp.tables.bids import RESOURCE_FORECASTS
from flexramp.tables.dated import in_force
from flexramp.tables.findings import HISTORY_FINDINGS
from flexramp.tables.real_time import BASE_SCHEDULES, METER_READINGS
from flexramp.tables.resources import DEMAND_TYPES, RESOURCES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.participant import REPORTED_AWARDS

# Each table's column, and what turns it into MW.
VALUES = {
    METER_READINGS: ("metered_mwh", 12),
    BASE_SCHEDULES: ("schedule_mw", 1),
    REPORTED_AWARDS: ("award_mw", 1),
    RESOURCE_FORECASTS: ("max_mw", 1),
}

_IMPOSSIBLE_SIZES = 3
_SIZE = "{value_mw:,.0f} MW from a {size_mw:,.10g} MW unit"
CHECKS = (
    Check("size", "impossible", "sizes", _IMPOSSIBLE_SIZES, "no value is 3 times its resource's size", _SIZE),
    Check("size", "impossible", "limit_sizes", 100, "no forecast is 100 times its resource's size", _SIZE),
    Check("unit", "impossible", "share_impossible", 0.25, "most of a resource's readings of a day can be true",
          "{value_mw:,.0f} MW, on a day when much of this {size_mw:,g} MW unit's meter is in some other unit"),
    Check("sign", "suspect", "share_produced", 0.9, "a load mostly consumes",
          "a load that only produces; consumption is negative"),
    Check("sign", "suspect", "share_consumed", 0.9, "a generator that uses much energy mostly produces",
          "a generator that only consumes; output is positive"),
    Check("sign", "suspect", "capacities_discharged", 1.5, "storage gives out little more than it took in and held",
          "storage that gives out {capacities_discharged:.1f} times its capacity more than it takes; charging is negative"),
    Check("sign", "suspect", "sizes_backwards", 0.2, "no resource runs backwards at a fifth of its size",
          "{value_mw:,.0f} MW, the wrong way for a {size_mw:,g} MW {resource_type} resource"),
    Check("interval", "suspect", "minutes_apart", 10, "a meter is read more often than every 15 minutes",
          "readings come every {minutes_apart:.0f} minutes, and each is taken as five minutes' energy"),
    Check("size", "suspect", "sizes", 1.2, "no value is a fifth above its resource's size", _SIZE),
    Check("size", "suspect", "limit_sizes", 3, "no forecast is 3 times its resource's size", _SIZE),
)  # fmt: skip

_ALLOWANCE_MW = 1.0  # Added to every size, so that a small resource's station power or rounding is no finding.
_FEWEST_READINGS = 6  # To tell anything from a day's as a whole.
_ROWS_AT_ONCE = 1_000_000  # Bounds the memory of a long range.


def findings(
    table: Table,
    days: Iterable[pa.Table],
    resources: pa.Table,
    judge: Judge = directly,
    *,
    leave_out_suspects: bool = False,
) -> pa.Table:
    """In a table's rows, given a trade date at a time. A resource that is unknown, virtual or of no size is passed over."""
    found = [HISTORY_FINDINGS.empty]
    for rows, sized in _with_their_resources(days, resources):
        frame = _measured(table, rows, sized)
        frame = frame.assign(**{check.measure: np.nan for check in CHECKS if check.measure not in frame})
        near = frame[np.any([frame[check.measure] > NEAR * check.limit for check in CHECKS], axis=0)]
        near = near.assign(trade_date=near["trade_date"].dt.date)
        found.append(findings_of("plausible_resources", CHECKS, near, judge, leave_out_suspects))
    return pa.concat_tables(found)


def _with_their_resources(days: Iterable[pa.Table], resources: pa.Table) -> Iterator[tuple[pa.Table, pd.DataFrame]]:
    """Several days' rows together, while no resource changes."""
    changes = sorted(resources["effective_date"].unique().to_pylist())
    for passed, stretch in groupby(
        filter(len, days), lambda rows: bisect_right(changes, rows["trade_date"][0].as_py())
    ):
        if not passed:
            continue
        sized, held = _sized(in_force(RESOURCES, resources, changes[passed - 1])), list[pa.Table]()
        for rows in stretch:
            if sum(map(len, held)) >= _ROWS_AT_ONCE:
                yield pa.concat_tables(held), sized
                held = []
            held.append(rows)
        yield pa.concat_tables(held), sized


def _sized(resources: pa.Table) -> pd.DataFrame:
    frame: pd.DataFrame = resources.to_pandas()
    frame["size_mw"] = np.max([frame["pmax_mw"], -frame["pmin_mw"], frame["pump_mw"]], axis=0)
    physical = (frame["size_mw"] > 0) & ~frame["resource_type"].str.startswith("virtual")
    return frame.loc[physical, ["resource", "resource_type", "size_mw", "max_soc_mwh"]]


def _measured(table: Table, rows: pa.Table, resources: pd.DataFrame) -> pd.DataFrame:
    column, to_mw = VALUES[table]
    frame: pd.DataFrame = rows.to_pandas(date_as_object=False).dropna(subset=column).merge(resources, on="resource")
    series = pd.Series(column, frame.index, "str")
    for name in (name for name in ("product", "market_run", "run") if name in frame):
        series = frame[name] + " " + series
    frame = frame.assign(
        table_name=table.name, subject=frame["resource"], series=series, value_mw=frame[column] * to_mw
    )
    sizes = frame["value_mw"] / (frame["size_mw"] + _ALLOWANCE_MW)
    if table is RESOURCE_FORECASTS:  # The markets cap it at pmax_mw, so it may well be above that.
        return frame.assign(limit_sizes=sizes)
    frame["group"] = frame.groupby(["trade_date", "resource", "series"]).ngroup()  # One day of one series.
    frame = frame.assign(sizes=sizes.abs(), **_of_sign(table, frame, sizes))
    return frame.assign(**_of_meters(frame)) if table is METER_READINGS else frame


def _of_sign(table: Table, frame: pd.DataFrame, sizes: pd.Series) -> dict[str, pd.Series]:
    """`sizes` are the values over their resources' sizes, with their signs."""
    is_demand = frame["resource_type"].isin(DEMAND_TYPES)
    has_a_sign = ~frame["resource_type"].isin(["storage", "pumped_hydro"])
    if table is REPORTED_AWARDS:  # The ISO gives demand either sign, and movement has both.
        has_a_sign &= ~is_demand & (frame["product"] == "energy")
    backwards = sizes.where(is_demand, -sizes).where(has_a_sign)
    days = frame["group"]
    mean_backwards = backwards.clip(lower=0).groupby(days).transform("mean")
    share = (mean_backwards / sizes.abs().groupby(days).transform("mean")).where(backwards > 0)
    return {
        "sizes_backwards": backwards,
        "share_produced": share.where(is_demand),
        "share_consumed": share.where(~is_demand & (mean_backwards > 0.05)),  # More than station power.
    }


def _of_meters(frame: pd.DataFrame) -> dict[str, pd.Series]:
    days, energy, minute = frame["group"], frame["metered_mwh"], frame["interval_start"].dt.minute
    beyond = (frame["sizes"] > _IMPOSSIBLE_SIZES).astype(float).where(energy != 0)
    many = beyond.groupby(days).transform("sum") >= _FEWEST_READINGS  # One wild reading casts no doubt on the rest.
    net_mwh = energy.where(beyond != 1).groupby(days).transform("sum")
    is_storage = (frame["resource_type"] == "storage") & (frame["max_soc_mwh"] > 0)
    apart = pd.Series(5.0, frame.index)
    for minutes in (15, 30, 60):
        apart = apart.mask((minute % minutes).groupby(days).transform("max") == 0, minutes)
    return {
        "share_impossible": beyond.groupby(days).transform("mean").where(many & (energy != 0)),
        "capacities_discharged": (net_mwh / frame["max_soc_mwh"]).where(is_storage & (energy > 0)),
        "minutes_apart": apart.where(energy.groupby(days).transform("size") >= _FEWEST_READINGS),
    }
