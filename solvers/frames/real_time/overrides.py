"""The overrides table as the real-time runs take it."""

from collections.abc import Callable
from datetime import date
from functools import cache

import numpy as np
import pandas as pd

from flexramp.operations.elements import check_overrides
from flexramp.tables.grids import grid_of
from flexramp.vocabulary import trade_calendar
from solvers.arrays import Floats
from solvers.frames.market.references import Frames
from solvers.frames.real_time.forecasts import timeline
from solvers.market.case import Case
from solvers.real_time.forecasts import LOOK_BACK
from solvers.real_time.overrides import Overrides


def overrides_known_at(frames: Frames, case: Case, day: date) -> Callable[[float], Overrides] | None:
    """Those that are known so many minutes after the day began. None if no row says when it became known."""
    rows = frames["overrides"]
    if rows["known_from"].isna().all():
        return None
    minutes = ((rows["known_from"] - timeline(day)[LOOK_BACK]) / pd.Timedelta(minutes=1)).fillna(-np.inf)

    @cache
    def until(latest: float) -> Overrides:
        return build_overrides(frames | {"overrides": rows[minutes <= latest]}, case, day)

    return lambda now: until(max(minutes[minutes <= now], default=-np.inf))


def build_overrides(frames: Frames, case: Case, day: date) -> Overrides:
    """From the last quarter hour of the day before, which the first hour's sufficiency test starts from."""
    quarters = timeline(day)[LOOK_BACK - 3 :: 3]
    rows = frames["overrides"].dropna(subset="override_mw")
    rows = rows[rows["interval_start"].isin(quarters)]
    if rows.empty:
        return Overrides()
    # Another day's rows answer to that day's resources and limits, so its own runs check them. Only a pseudo-tie's
    # can leave a run that looks ahead with no solution.
    todays = trade_calendar.intervals(day, 15)
    is_share = rows["override_type"].str.startswith("pseudo_tie") & rows["element"].isin(
        frames["transfers"]["transfer"]
    )
    check_overrides(
        frames, rows[rows["interval_start"].isin(todays) | (is_share & (rows["interval_start"] > todays[-1]))]
    )
    # A transfer's limit the other way is its lower limit, negated.
    rows = rows.assign(mw=rows["override_mw"] * np.where(rows["override_type"] == "transfer_reverse_limit", -1, 1))

    def given(names: list[str], *types: str) -> Floats | None:
        chosen: pd.DataFrame = rows[rows["override_type"].isin(types)]
        return grid_of(chosen, "element", names, "mw", quarters) if len(chosen) else None

    units, paths = list(case.unit_index), [path.name for path in case.transfers]
    ties = [tie.name for tie in case.system.interties]
    return Overrides(
        schedule_mw=given(units, "interchange_schedule"),
        forecast_mw=given(units, "ver_forecast"),
        transfer_schedule_mw=given(paths, "transfer_schedule"),
        transfer_lower_mw=given(paths, "transfer_reverse_limit", "pseudo_tie_lower_limit"),
        transfer_upper_mw=given(paths, "transfer_limit", "pseudo_tie_upper_limit"),
        intertie_mw={word: given(ties, f"intertie_{word}_limit") for word in ("import", "export")},
        flow_mw=given(case.system.monitored.names, "flowgate_limit"),
        first_quarter=-1,
    )
