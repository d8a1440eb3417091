"""Running each hour, from the state that the hour before left."""

import logging
from collections.abc import Iterator
from datetime import timedelta

from assets.day_ahead.bids import REGISTERED
from assets.market.results import warn
from assets.real_time import starts, states
from assets.real_time.day import build_day, check_forecasts
from assets.real_time.forecasts import HOURS_AHEAD
from assets.real_time.results import TABLES, HourResults
from assets.steps import Day, Step, Workspace
from flexramp import trade_calendar
from flexramp.lineage import Span
from flexramp.tables import bids, real_time, requirements, resources, samples
from flexramp.tables.forecasts import BAAS, FORECASTS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.operations import OVERRIDES
from solvers.real_time.rolling import RealTime

log = logging.getLogger("flexramp")

# The window's forecast errors are read too. adjusted_samples changes whenever they do, and stands for them.
_MODELS = (samples.ADJUSTED_SAMPLES, requirements.HISTOGRAMS, requirements.POLYNOMIALS, requirements.CALIBRATIONS)
_DERIVED = (
    samples.RETENTION_WINDOW,
    samples.CAPACITY_FACTORS,
    samples.REQUIREMENT_THRESHOLDS,
    resources.MASTER_FILE,
    resources.CERTIFIED_CAPACITIES,
    resources.IMBALANCE_HUBS,
    bids.CLEAN_BIDS,
    bids.REAL_TIME_BIDS,
    *(DAY_AHEAD[kind] for kind in ("awards", "commitments", "transfer_schedules")),
)
_GIVEN = (*REGISTERED, BAAS, bids.RESERVE_REQUIREMENTS, *real_time.INPUTS)
_AROUND = (FORECASTS, bids.RESOURCE_FORECASTS)
READS = (*_MODELS, *_DERIVED, *_GIVEN, *_AROUND, OVERRIDES)


def _day_spans(hour: str) -> list[Span]:
    day = trade_calendar.trade_date_of(hour)
    around = [Span(table, day - timedelta(1), day + timedelta(1)) for table in _AROUND]
    return [*(Span(table, day) for table in (*_DERIVED, *_GIVEN)), *around]


def _overrides(first: str, last: str) -> Span:
    """Late hours look into the next day, so they read its overrides too."""
    furthest = trade_calendar.hour_start(last) + timedelta(hours=HOURS_AHEAD)
    return Span(OVERRIDES, trade_calendar.trade_date_of(first), furthest.astimezone(trade_calendar.PACIFIC).date())


def _state_before(hour: str) -> list[Span]:
    before = f"{trade_calendar.hour_start(hour) - timedelta(hours=1):%Y-%m-%dT%H}"
    return [Span(table, before, carried=True) for table in real_time.CARRIED]


def _build(workspace: Workspace, hours: list[str]) -> Iterator[Day]:
    """`hours` are consecutive, within one trade date."""
    day = trade_calendar.trade_date_of(hours[0])
    frames = workspace.frames([*_day_spans(hours[0]), _overrides(hours[0], hours[-1]), *_state_before(hours[0])])
    market, steps = RealTime(build_day(workspace, frames, day)), trade_calendar.intervals(day, 5)
    first, system = trade_calendar.hour_keys(day).index(hours[0]), market.day.hourly.system
    tables = {table: frames[table.name] for table in real_time.CARRIED}
    notices = check_forecasts(frames, market.day, steps, range(first, first + len(hours)))
    warn(day, [*notices, *system.notices])
    for hour, key in enumerate(hours, first):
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
        log.info("real_time_market: %s, hour %d of %d", day, hour + 1, market.day.hourly.intervals)
        yield key, dict(tables)


REAL_TIME_MARKET = Step(
    "real_time_market",
    tuple(TABLES.values()),
    inputs=lambda workspace, table, hour: [
        *_day_spans(hour),
        _overrides(hour, hour),
        *(Span(model, trade_calendar.trade_date_of(hour)) for model in _MODELS),
        *_state_before(hour),
    ],
    sections=lambda table: ("ramp", "network", "bids", "day_ahead", "real_time", "penalties"),
    build=_build,
    needs=(*_MODELS, *_DERIVED),
    sequential=True,
)
