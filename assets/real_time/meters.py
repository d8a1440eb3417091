"""Meters, apart from the market, so that a corrected reading does not clear it again."""

from collections.abc import Iterator
from itertools import groupby

from assets.steps import Built, Step, View
from flexramp.storage.spans import Span
from flexramp.tables.market_results import REAL_TIME
from flexramp.tables.real_time import METER_READINGS, METERS
from flexramp.tables.resources import RESOURCES
from flexramp.vocabulary.trade_calendar import hour_start, trade_date_of
from solvers.frames.real_time.meters import meters

READS = (REAL_TIME["awards"], METER_READINGS, RESOURCES)
SETTINGS = ("real_time.meter_seed", "real_time.meter_deviation")


def _spans(hour: str) -> list[Span]:
    day = trade_date_of(hour)
    return [Span(REAL_TIME["awards"], hour), Span(METER_READINGS, day), Span.on(RESOURCES, day)]


def _build(view: View, hours: list[str]) -> Iterator[Built]:
    options = view.settings.real_time
    for keys in (list(of_day) for _, of_day in groupby(hours, trade_date_of)):
        frames = view.frames(span for hour in keys for span in _spans(hour))
        rows = meters(frames, options.meter_seed, options.meter_deviation)
        hour_of_row = rows["interval_start"].dt.floor("h")
        for hour in keys:
            yield hour, {METERS: rows[hour_of_row == hour_start(hour)]}


METERING = Step(
    "meters",
    (METERS,),
    inputs=lambda workspace, table, hour: _spans(hour),
    sections=lambda table: SETTINGS,
    build=_build,
)
