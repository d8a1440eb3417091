"""Bill determinants from what a participant holds: their awards, their meters and the published prices."""

from collections.abc import Iterator
from datetime import date, timedelta

from assets.dbt import database, project
from assets.settlement.parameters import parameters
from assets.settlement.quality import hours_run
from assets.steps import Built, Step, View, Workspace
from flexramp.stages.plan import has_determinants, has_network
from flexramp.storage.base import Readable
from flexramp.storage.spans import Span
from flexramp.tables.market_results import REAL_TIME
from flexramp.tables.network import BUSES
from flexramp.tables.real_time import BASE_SCHEDULES, METER_READINGS
from flexramp.tables.settlement import OWN
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.tables.settlement.participant import REPORTED_AWARDS

_DAYS_AT_ONCE = 31
_FAULTS = "int_participant_faults"


def _is_own_bill(store: Readable, day: date) -> bool:
    """A date that our own market has cleared is settled from that market alone."""
    if hours_run(store, day):
        return False
    if str(day) in store.partitions(REPORTED_AWARDS):
        return True
    return str(day) in store.partitions(METER_READINGS) and (
        has_determinants(store, day) or not has_network(store, day)
    )


def _spans(day: date) -> list[Span]:
    """Movement at midnight runs from the day before, and into the day after."""
    before, after = day - timedelta(1), day + timedelta(1)
    own = [Span.on(table, day) for table in project.stored_sources(OWN)]
    return [*own, Span(REPORTED_AWARDS, before), Span(REPORTED_AWARDS, after), Span(BASE_SCHEDULES, before)]


def _inputs(workspace: Workspace, day: date) -> list[Span]:
    market = Span.on(REAL_TIME["awards"], day)
    if hours_run(workspace.store, day):
        return [market]
    if _is_own_bill(workspace.store, day):
        return [market, *_spans(day)]
    return [market, *(Span.on(table, day) for table in (REPORTED_AWARDS, METER_READINGS, BILL_DETERMINANTS, BUSES))]


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    own = [day for day in dates if _is_own_bill(view.store, day)]
    for day in (day for day in dates if day not in own):
        yield day, {table: table.empty for table in OWN}
    for first in range(0, len(own), _DAYS_AT_ONCE):
        days = own[first : first + _DAYS_AT_ONCE]
        sources = database.partitions_in(view.store, [span for day in days for span in _spans(day)])
        with database.build_from(view, OWN, sources, parameters(view.settings, days), _FAULTS) as built:
            yield from built.days(OWN, days, len(days))


PARTICIPANT = Step(
    "participant",
    OWN,
    inputs=lambda workspace, table, day: _inputs(workspace, day),
    sections=lambda table: ("settlement.enhancements_from", "network.host_baa"),
    build=_build,
)
