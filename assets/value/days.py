"""Each trade date's valuations: all that `value_requests` holds for it."""

import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from assets.steps import Built, Step, View
from assets.value import sources
from flexramp.settings import Settings
from flexramp.storage.base import digest_of
from flexramp.storage.spans import Span
from flexramp.tables.valuation import RESULTS, VALUE_DAYS, VALUE_REQUESTS, VALUE_SCHEDULES
from flexramp.vocabulary import progress
from flexramp.vocabulary.errors import DamagedError
from solvers.frames.value.days import Valuer
from solvers.frames.value.inputs import LeftOutError, ResourceTables, Row, day_inputs

_SETTINGS = (
    "value",
    *sources.SETTINGS,
    "day_ahead",
    "penalties",
    "network.losses",
    "network.transfer_cost",
    "real_time.long_start_minutes",
    "real_time.hold_charge",
)
_IDENTITY = ("resource", "market_runs", "strategy")
_SECONDS_BETWEEN_NOTES = 15


def _spans(day: date, requests: list[Row]) -> list[Span]:
    kinds = ({request[name] for request in requests} for name in ("price_source", "strategy"))
    return [Span(VALUE_REQUESTS, day), *(sources.spans(day, day, *kinds) if requests else ())]


def _requests(view: View, day: date) -> list[Row]:
    return list(view.store.read(VALUE_REQUESTS, day).drop_columns("trade_date").to_pylist())


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    requests = {day: _requests(view, day) for day in dates}
    every = [request for own in requests.values() for request in own]
    tables: dict[str, ResourceTables] = {}
    if names := sorted({request["resource"] for request in every}):
        read = [span for day in dates for span in _spans(day, requests[day])[1:]]
        with sources.opened(view, read, dates, names) as opened:
            for name in names:
                own = [request for request in every if request["resource"] == name]
                with_bids = any(request["strategy"] == "bids" for request in own)
                tables[name] = opened.of_resource(name, {request["price_source"] for request in own}, with_bids)
    valuer, noted = Valuer(view.settings), time.monotonic()
    version = {"code": VALUATION.version(VALUE_DAYS), "settings": repr(view.settings.among(*_SETTINGS))}
    for done, day in enumerate(dates, 1):
        earlier, figures, schedules = _Earlier(view, day), [], [VALUE_SCHEDULES.empty]
        for request in (_with_settings(each, view.settings) for each in requests[day]):
            row = request | {"trade_date": day}
            try:
                inputs = day_inputs(tables[request["resource"]], request, day)
                row["inputs_digest"] = digest_of(version | {"inputs": inputs.digest})
                found, schedule = earlier.result(row) or valuer.value(inputs)
                figures.append(row | found)
                schedules.append(schedule)
            except LeftOutError as reason:
                figures.append(row | {"left_out": str(reason), "inputs_digest": None})
        yield (
            day,
            {VALUE_DAYS: pa.Table.from_pylist(figures, VALUE_DAYS.arrow), VALUE_SCHEDULES: pa.concat_tables(schedules)},
        )
        if time.monotonic() - noted > _SECONDS_BETWEEN_NOTES:
            progress.log.info("valuation: %d of %d days", done, len(dates))
            noted = time.monotonic()


def _with_settings(request: Row, settings: Settings) -> Row:
    unset = (name for name in ("max_daily_cycles", "discharge_cost") if request[name] is None)
    return request | {name: getattr(settings.value, name) for name in unset}


class _Earlier:
    """A day is built again for each new request. The valuations whose own inputs are the same need no new search."""

    def __init__(self, view: View, day: date) -> None:
        self._figures, self._schedules = list[Row](), VALUE_SCHEDULES.empty
        with suppress(DamagedError):
            self._schedules = view.store.read(VALUE_SCHEDULES, day)
            self._figures = view.store.read(VALUE_DAYS, day).to_pylist()

    def result(self, row: Row) -> tuple[Row, pa.Table] | None:
        for figures in self._figures:
            if figures["inputs_digest"] == row["inputs_digest"]:
                schedule = self._schedules
                for name in _IDENTITY:
                    schedule = schedule.filter(pc.equal(schedule[name], row[name]))
                return (figures, schedule) if len(schedule) else None
        return None


VALUATION = Step(
    "valuation",
    RESULTS,
    inputs=lambda workspace, table, day: _spans(day, _requests(workspace, day)),
    sections=lambda table: _SETTINGS,
    build=_build,
    alike=True,
)
