"""Running each hour, from the state that the hour before left."""

from collections.abc import Iterator
from datetime import timedelta

from assets.day_ahead.market import solver_for
from assets.real_time import day as rows_read
from assets.real_time import meters
from assets.requirements.models import MODEL_TABLES, stored_models
from assets.steps import Built, Step, View
from flexramp.settings.markets import RealTimeSettings
from flexramp.storage.spans import Span
from flexramp.tables import real_time
from flexramp.tables.bids import PROVISIONAL_BIDS
from flexramp.tables.operations import OVERRIDES
from flexramp.vocabulary import trade_calendar
from solvers.frames.real_time.forecasts import HOURS_AHEAD
from solvers.frames.real_time.hours import clear_hours
from solvers.frames.real_time.results import TABLES

READS = (*rows_read.READS, PROVISIONAL_BIDS, OVERRIDES)
_OWN_SETTINGS = [name for key in RealTimeSettings.model_fields if (name := f"real_time.{key}") not in meters.SETTINGS]


def _overrides(first: str, last: str) -> list[Span]:
    """Late hours look into the next day, so they read its overrides too. The first hour's test looks back."""
    day, furthest = trade_calendar.trade_date_of(first), trade_calendar.hour_start(last) + timedelta(hours=HOURS_AHEAD)
    spans = [Span(OVERRIDES, day, furthest.astimezone(trade_calendar.PACIFIC).date())]
    if trade_calendar.hour_start(first) == trade_calendar.day_start(day):
        spans.append(rows_read.overrides_before(day))
    return spans


def _spans(view: View, first: str, last: str) -> list[Span]:
    day = trade_calendar.trade_date_of(first)
    before = trade_calendar.hour_key(trade_calendar.hour_start(first) - timedelta(hours=1))
    return [
        *rows_read.of_the_day(day),
        *rows_read.window_errors(view.store, day),
        Span.on(PROVISIONAL_BIDS, day),
        *_overrides(first, last),
        *(Span(table, before, carried=True) for table in real_time.CARRIED),
    ]


def _build(view: View, hours: list[str]) -> Iterator[Built]:
    """`hours` are consecutive, within one trade date."""
    day = trade_calendar.trade_date_of(hours[0])
    first = trade_calendar.hour_keys(day).index(hours[0])
    frames = view.frames(_spans(view, hours[0], hours[-1]))
    fitted, solver = stored_models(view.store, day), solver_for(view, day)
    cleared = clear_hours(frames, day, range(first, first + len(hours)), view.settings, fitted, solver)
    yield from zip(hours, cleared, strict=True)


REAL_TIME_MARKET = Step(
    "real_time_market",
    tuple(TABLES.values()),
    inputs=lambda workspace, table, hour: [
        *_spans(workspace, hour, hour),
        *(Span(model, trade_calendar.trade_date_of(hour)) for model in MODEL_TABLES),
    ],
    sections=lambda table: ("ramp", "network", "bids", "day_ahead", "penalties", "solver", *_OWN_SETTINGS),
    build=_build,
    needs=(*rows_read.NEEDS, PROVISIONAL_BIDS),
    sequential=True,
    then=(meters.METERING,),
    alike=True,
)
