"""The rows that a trade date's real-time hours read."""

from datetime import date, timedelta
from functools import lru_cache

from assets.day_ahead.bids import REGISTERED
from assets.requirements.models import MODEL_TABLES, stored_models
from assets.steps import View
from flexramp.storage.base import Readable
from flexramp.storage.spans import Condition, Span
from flexramp.tables import bids, master_file, real_time, samples
from flexramp.tables.forecasts import BAAS, FORECASTS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.operations import OVERRIDES
from flexramp.vocabulary import trade_calendar
from solvers.frames.market.references import Frames
from solvers.frames.real_time.day import day_of
from solvers.frames.real_time.forecasts import timeline
from solvers.real_time.day import Day

_DERIVED = (
    samples.RETENTION_WINDOW,
    samples.CAPACITY_FACTORS,
    samples.REQUIREMENT_THRESHOLDS,
    samples.REQUIREMENT_STATUS,
    master_file.MASTER_FILE,
    master_file.CERTIFIED_CAPACITIES,
    master_file.IMBALANCE_HUBS,
    bids.CLEAN_BIDS,
    bids.REAL_TIME_BIDS,
    real_time.TAG_VALIDATIONS,
    *(DAY_AHEAD[kind] for kind in ("awards", "commitments", "transfer_schedules")),
)
_GIVEN = (
    *REGISTERED,
    BAAS,
    bids.RESERVE_REQUIREMENTS,
    bids.STANDING_DEMAND,
    bids.STATE_OF_CHARGE_BIDS,
    real_time.BASE_SCHEDULES,
    real_time.TRANSFER_TAGS,
    real_time.SUFFICIENCY_RESULTS,
    real_time.BAA_CONTINGENCIES,
)
_AROUND = (FORECASTS, bids.RESOURCE_FORECASTS)
NEEDS = (*MODEL_TABLES, *_DERIVED)
READS = (*NEEDS, *_GIVEN, *_AROUND, samples.FORECAST_ERRORS)


@lru_cache(8)
def of_the_day(day: date) -> tuple[Span, ...]:
    """Of the days before and after, only the forecasts and contingencies that its runs look back or ahead to."""
    in_reach = (
        Condition("contingency_end", ">", timeline(day)[0].isoformat()),
        Condition("contingency_start", "<", trade_calendar.day_start(day).isoformat()),
    )
    return (
        *(Span.on(table, day) for table in (*_DERIVED, *_GIVEN, *_AROUND)),
        Span(real_time.BAA_CONTINGENCIES, where=in_reach),
        *forecasts_around(day),
    )


def forecasts_around(day: date) -> tuple[Span, ...]:
    steps = timeline(day)
    before = (Condition("interval_start", ">=", steps[0].isoformat()),)
    after = (Condition("interval_start", "<=", steps[-1].isoformat()),)
    return (
        *(Span(table, day - timedelta(1), where=before) for table in _AROUND),
        *(Span(table, day + timedelta(1), where=after) for table in _AROUND),
    )


def overrides_before(day: date) -> Span:
    """Those of the quarter hour before midnight, which the day's first sufficiency test starts from."""
    start = trade_calendar.day_start(day) - timedelta(minutes=15)
    return Span(OVERRIDES, day - timedelta(1), where=(Condition("interval_start", ">=", start.isoformat()),))


def window_errors(store: Readable, day: date) -> list[Span]:
    """A pass group's model is fitted to its members' errors on the days of the window."""
    window = store.read(samples.RETENTION_WINDOW, day).select(["market", "history_date"]).to_pydict()
    days = [past for market, past in zip(window["market"], window["history_date"], strict=True) if market == "rtd"]
    return [Span(samples.FORECAST_ERRORS, *ends) for ends in trade_calendar.stretches(days)]


def build_day(workspace: View, frames: Frames, day: date) -> Day:
    """The market's Day from `frames`, with the uncertainty models and their history from the store."""
    frames = frames | workspace.frames(window_errors(workspace.store, day))
    return day_of(frames, day, workspace.settings, stored_models(workspace.store, day))
