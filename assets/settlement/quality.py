"""Market quality: bill determinants from the markets' results, built by dbt."""

from collections.abc import Iterator
from datetime import date, timedelta

from assets.dbt import database, project
from assets.settlement.parameters import DEPLOYMENT, REAL_TIME_SETTINGS, parameters
from assets.steps import Built, Step, View, Workspace
from flexramp.plausibility import checks
from flexramp.storage.base import Readable
from flexramp.storage.spans import Span
from flexramp.tables.dated import in_force
from flexramp.tables.findings import HISTORY_FINDINGS
from flexramp.tables.market_results import DAY_AHEAD, REAL_TIME
from flexramp.tables.network import BUSES
from flexramp.tables.real_time import BAA_CONTINGENCIES, BASE_SCHEDULES, METERS
from flexramp.tables.resources import RESOURCES
from flexramp.tables.settlement import QUALITY
from flexramp.tables.settlement.adequacy import RA_SHOWINGS, TRUE_UP_ELECTIONS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import did_you_mean, pacific

_DAYS_AT_ONCE = 7
_FAULTS = "int_market_quality_faults"
_MARKET_FORECASTS = ("dam", "fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding")
_BILL_REGARDLESS = "plausibility.bill_on_impossible_forecasts"
# A day's first hour moves from the last hour of the day before.
_FROM_THE_DAY_BEFORE = (DAY_AHEAD["awards"], BASE_SCHEDULES)


def _spans(day: date) -> list[Span]:
    own = [Span.on(table, day) for table in project.stored_sources(QUALITY)]
    own.append(Span.on(BAA_CONTINGENCIES, day - timedelta(1)))  # The first RTD runs started then.
    return own + [Span(table, day - timedelta(1), carried=True) for table in _FROM_THE_DAY_BEFORE]


def hours_run(store: Readable, day: date) -> list[str]:
    return store.between(REAL_TIME["awards"], *Span.on(REAL_TIME["awards"], day).ends)


def _require_whole_days(workspace: Workspace, dates: list[date]) -> None:
    lineage = workspace.lineage()
    for day in (day for day in dates if hours_run(workspace.store, day)):
        hours = trade_calendar.hour_keys(day)
        for table in (REAL_TIME["awards"], METERS):
            if any(not workspace.store.provenance(table, hour) or lineage.is_stale(table, hour) for hour in hours):
                raise FlexrampError(
                    f"the real-time market for {day} is incomplete or stale; "
                    f"run `flexramp run real-time --date {day}` first"
                )


def _require_known_resources(workspace: Workspace, dates: list[date]) -> None:
    """A showing or an election may outlast its resource, but it must name one that has been registered."""
    store = workspace.store
    if months := {day.replace(day=1) for day in dates if hours_run(store, day)}:
        known = set(store.read(RESOURCES)["resource"].to_pylist())
        for table in (RA_SHOWINGS, TRUE_UP_ELECTIONS):
            for row in store.read(table).to_pylist():
                if row["resource"] not in known and (table is TRUE_UP_ELECTIONS or row["month"] in months):
                    raise FlexrampError(
                        f"{table.name} names the resource {row['resource']}, which the market does not have"
                        + did_you_mean(row["resource"], known)
                    )


def _require_possible_forecasts(workspace: Workspace, dates: list[date]) -> None:
    """Nothing can stand in for a market's demand, so it clears on what it is given. No bill may rest on that."""
    store = workspace.store
    for day in () if workspace.settings.plausibility.bill_on_impossible_forecasts else dates:
        found = checks.impossible(store.read(HISTORY_FINDINGS, day)).to_pylist() if hours_run(store, day) else []
        baas = set(in_force(BUSES, store.read(BUSES), day)["baa"].to_pylist()) if found else set()
        for row in (row for row in found if row["subject"] in baas and row["series"].split()[0] in _MARKET_FORECASTS):
            raise FlexrampError(
                f"{day} is not settled: its markets cleared on an impossible {row['series']} for {row['subject']} at "
                f"{pacific(row['interval_start'])} ({row['detail']}). Ingest the right value, or withdraw its file. "
                f"If it is true, set {_BILL_REGARDLESS} = true"
            )


def _ready(workspace: Workspace, dates: list[date]) -> None:
    _require_whole_days(workspace, dates)
    _require_known_resources(workspace, dates)
    _require_possible_forecasts(workspace, dates)


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    cleared = [day for day in dates if hours_run(view.store, day)]
    for day in (day for day in dates if day not in cleared):
        yield day, {table: table.empty for table in QUALITY}
    for first in range(0, len(cleared), _DAYS_AT_ONCE):
        days = cleared[first : first + _DAYS_AT_ONCE]
        sources = database.partitions_in(view.store, [span for day in days for span in _spans(day)])
        with database.build_from(view, QUALITY, sources, parameters(view.settings, days), _FAULTS) as built:
            yield from built.days(QUALITY, days)


MARKET_QUALITY = Step(
    "market_quality",
    QUALITY,
    inputs=lambda workspace, table, day: _spans(day),
    sections=lambda table: ("settlement", "network.host_baa", _BILL_REGARDLESS, *REAL_TIME_SETTINGS, *DEPLOYMENT),
    build=_build,
    ready=_ready,
    alike=True,
)
