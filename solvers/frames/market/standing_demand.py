"""A BAA's standing demand, in place of the forecast that it lacks."""

from datetime import date

import pandas as pd

from flexramp.vocabulary import trade_calendar
from solvers.frames.market.references import Frames, require
from solvers.network.system import Notice

_KEY = ["baa", "run", "interval_start"]


def with_standing_demand(frames: Frames, day: date) -> tuple[Frames, list[Notice]]:
    """It becomes the dam forecast of each BAA that has none for its demand on the trade date."""
    standing, forecasts, hours = frames["standing_demand"], frames["forecasts"], trade_calendar.intervals(day, 60)
    if standing.empty:
        return frames, []
    require(frames, "standing_demand", "baa", frames["buses"]["baa"], "the BAA of any bus")
    forecast = forecasts[(forecasts["run"] == "dam") & forecasts["interval_start"].isin(hours)].dropna(
        subset="demand_mw"
    )
    in_force = standing[standing["effective_date"] <= day].sort_values("effective_date").groupby("baa").tail(1)
    in_force = in_force.rename(columns={"standing_demand_mw": "demand_mw"})
    used = in_force.loc[~in_force["baa"].isin(forecast["baa"]), ["baa", "demand_mw"]]
    if used.empty:
        return frames, []
    rows = used.merge(pd.DataFrame({"interval_start": hours}), how="cross").assign(run="dam", trade_date=day)
    filled = forecasts.set_index(_KEY).combine_first(rows.set_index(_KEY)).reset_index()
    detail = "{} has no dam demand forecast, so its standing demand of {:,.10g} MW holds in every hour"
    notices = [Notice("standing_demand", baa, detail.format(baa, mw)) for baa, mw in used.itertuples(index=False)]
    return frames | {"forecasts": filled}, notices
