"""Running consecutive hours of a trade date, each from the state that the hour before left."""

from collections.abc import Iterator
from datetime import date

import pandas as pd

from flexramp.settings import Settings
from flexramp.tables import real_time
from flexramp.tables.schema import Table
from flexramp.vocabulary import progress, trade_calendar
from solvers.frames.market.references import Frames
from solvers.frames.market.results import warn
from solvers.frames.market.standing_demand import with_standing_demand
from solvers.frames.real_time import starts, states
from solvers.frames.real_time.day import check_forecasts, day_of
from solvers.frames.real_time.results import HourResults
from solvers.frames.uncertainty.models import ModelKey
from solvers.market.solver import Solver
from solvers.real_time.rolling import RealTime
from solvers.uncertainty.mosaic import Model


def clear_hours(
    frames: Frames,
    day: date,
    hours: range,
    settings: Settings,
    fitted: dict[ModelKey, Model],
    solver: Solver | None = None,
) -> Iterator[dict[Table, pd.DataFrame]]:
    """`hours` count from the trade date's first, as 0."""
    frames, _ = with_standing_demand(frames, day)
    market, steps = RealTime(day_of(frames, day, settings, fitted), solver), trade_calendar.intervals(day, 5)
    system, tables = market.day.hourly.system, {table: frames[table.name] for table in real_time.CARRIED}
    notices = check_forecasts(frames, market.day, steps, hours)
    warn(day, [*notices, *system.notices])
    for hour in hours:
        # The state always goes through its rows, so a range and its hours run singly cannot differ.
        carried = states.restore(market.day, hour, tables[real_time.REAL_TIME_STATES])
        searches = starts.restore(system, tables[real_time.SOLVER_STARTS])
        results = HourResults(frames, market.day, day, steps, hour, notices)
        for cleared in market.hour(hour, carried, searches):
            results.add_run(cleared)
        results.add_tests(market)
        results.add_group_models()
        states.record(market.day, carried, results.rows["real_time_states"], **results.labels)
        starts.record(system, searches, results.rows["solver_starts"], **results.labels)
        tables = results.frames()
        progress.log.info("real_time_market: %s, hour %d of %d", day, hour + 1, market.day.hourly.intervals)
        yield dict(tables)
