"""Judging what is given about resources against their sizes: before the markets, and before the bill."""

from collections.abc import Iterator
from datetime import date

import pyarrow as pa

from assets import suites
from assets.steps import Built, Step, View
from flexramp.plausibility import checks, notes, sizes
from flexramp.storage.base import Readable, by_trade_date
from flexramp.storage.spans import Span
from flexramp.tables.bids import RESOURCE_FORECASTS
from flexramp.tables.findings import BILL_FINDINGS, SCHEDULE_FINDINGS
from flexramp.tables.market_results import REAL_TIME
from flexramp.tables.real_time import BASE_SCHEDULES, METER_READINGS
from flexramp.tables.resources import RESOURCES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.participant import REPORTED_AWARDS
from flexramp.vocabulary.errors import FlexrampError

OF_THE_MARKETS = (BASE_SCHEDULES, RESOURCE_FORECASTS)
OF_OWN_BILLS = (METER_READINGS, REPORTED_AWARDS, BASE_SCHEDULES)


def judged(view: View, table: Table, read: dict[date, tuple[Table, ...]], leave_out: bool = False) -> Iterator[Built]:
    """`read` has the tables to judge on each date, and `leave_out` is for suspect meter readings.

    A reading that is left out is estimated, or leaves a gap. Nothing can stand in for a schedule or an award, so an
    impossible one stops the run.
    """
    judge, resources, found = checks.directly if view.in_memory else suites.judge, view.store.read(RESOURCES), []
    for source in dict.fromkeys(source for sources in read.values() for source in sources):
        days = (view.store.read(source, day) for day in read if source in read[day])
        is_meter = source is METER_READINGS
        found.append(sizes.findings(source, days, resources, judge, leave_out_suspects=leave_out and is_meter))
        if not is_meter and len(impossible := checks.impossible(found[-1])):
            raise FlexrampError(
                f"{notes.refusal(impossible)}. Withdraw its file with `flexramp inputs withdraw`, "
                "ingest the right values, or correct the resource's pmax_mw"
            )
    by_day = dict(by_trade_date(pa.concat_tables(found).sort_by("trade_date")))
    return ((day, {table: by_day.get(day, table.empty)}) for day in read)


def _of_schedules(view: View, dates: list[date]) -> Iterator[Built]:
    return judged(view, SCHEDULE_FINDINGS, dict.fromkeys(dates, OF_THE_MARKETS))


def _billed(store: Readable, day: date) -> tuple[Table, ...]:
    """Where our own market ran, it has had the schedules judged, and reported awards are not used."""
    has_run = store.on_dates(REAL_TIME["awards"], [day])
    return (METER_READINGS,) if has_run else OF_OWN_BILLS


def _of_bills(view: View, dates: list[date]) -> Iterator[Built]:
    leave_out = view.settings.plausibility.suspect_meters == "leave_out"
    return judged(view, BILL_FINDINGS, {day: _billed(view.store, day) for day in dates}, leave_out)


SCHEDULE_CHECKS = Step(
    "schedule_checks",
    (SCHEDULE_FINDINGS,),
    inputs=lambda workspace, table, day: [Span.on(source, day) for source in (RESOURCES, *OF_THE_MARKETS)],
    sections=lambda table: (),
    build=_of_schedules,
)
BILL_CHECKS = Step(
    "bill_checks",
    (BILL_FINDINGS,),
    inputs=lambda workspace, table, day: [
        Span.on(source, day) for source in (RESOURCES, REAL_TIME["awards"], *_billed(workspace.store, day))
    ],
    sections=lambda table: ("plausibility.suspect_meters",),
    build=_of_bills,
)
