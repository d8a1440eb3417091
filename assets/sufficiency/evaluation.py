"""Testing each trade date's base schedules and bids, as the real-time market would take them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

import pyarrow.compute as pc

from assets.day_ahead.bids import REFERENCE, REGISTERED, parameters
from assets.dbt import database
from assets.real_time.day import forecasts_around, overrides_before
from assets.requirements.models import MODEL_TABLES, stored_models
from assets.resource_findings import OF_THE_MARKETS, judged
from assets.steps import Built, Step, View
from flexramp.plausibility import notes
from flexramp.storage.spans import Condition, Span
from flexramp.tables import TABLES, bids, real_time, samples, sufficiency
from flexramp.tables.findings import SCHEDULE_FINDINGS
from flexramp.tables.forecasts import BAAS, FORECASTS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.operations import OVERRIDES
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.settlement.energy import INTERTIE_TAGS
from flexramp.vocabulary import trade_calendar
from solvers.frames.market.references import Frames
from solvers.frames.sufficiency.results import sufficiency_tables
from solvers.network.system import Notice
from solvers.sufficiency.rules import MINUTES_BEFORE

_SIZED = (
    *MODEL_TABLES,
    REQUIREMENTS,
    samples.RETENTION_WINDOW,
    samples.AREA_MEMBERS,
    samples.CAPACITY_FACTORS,
    samples.REQUIREMENT_THRESHOLDS,
    samples.REQUIREMENT_STATUS,
)
# Where the day-ahead market has run, its schedules stand in for missing base schedules.
_CLEARED = tuple(DAY_AHEAD[kind] for kind in ("awards", "commitments", "transfer_schedules"))
_FOR_BIDS = (*REFERENCE, bids.BIDS, INTERTIE_TAGS, DAY_AHEAD["awards"])
_GIVEN = (
    *REGISTERED,
    BAAS,
    FORECASTS,
    OVERRIDES,
    bids.RESOURCE_FORECASTS,
    bids.RESERVE_REQUIREMENTS,
    bids.STANDING_DEMAND,
    real_time.BASE_SCHEDULES,
    real_time.TRANSFER_TAGS,
)
# The markets store these. Here their models are built and thrown away, and their IDs tie the step's version to them.
*_VALIDATED, _PROVISIONAL = (
    TABLES[node.rpartition(".")[2]]
    for node in (
        "model.flexramp.master_file",
        "model.flexramp.certified_capacities",
        "model.flexramp.real_time_bids",
        "model.flexramp.real_time_bid_changes",
        "model.flexramp.tag_validations",
        "model.flexramp.provisional_bids",
    )
)
# A market's Day has these too. They play no part in our own result.
_UNUSED = (bids.CLEAN_BIDS, bids.STATE_OF_CHARGE_BIDS, real_time.SUFFICIENCY_RESULTS, real_time.BAA_CONTINGENCIES)
READS = tuple(dict.fromkeys((*_SIZED, *_CLEARED, *_FOR_BIDS, *_GIVEN, samples.FORECAST_ERRORS)))


def _of_the_day(day: date) -> list[Span]:
    tables = (table for table in READS if table is not samples.FORECAST_ERRORS)
    last_hour = (Condition("interval_start", ">=", (trade_calendar.day_start(day) - timedelta(hours=1)).isoformat()),)
    before = (
        Span(table, day - timedelta(1), where=last_hour)
        for table in (real_time.BASE_SCHEDULES, real_time.TRANSFER_TAGS)
    )
    return [*(Span.on(table, day) for table in tables), *before, overrides_before(day), *forecasts_around(day)]


def _errors(view: View, day: date) -> list[Span]:
    days = view.store.read(samples.RETENTION_WINDOW, day)["history_date"].unique().to_pylist()
    return [Span(samples.FORECAST_ERRORS, *ends) for ends in trade_calendar.stretches(days)]


def _frames(view: View, day: date) -> Frames:
    frames = view.frames(span for span in _of_the_day(day) if span.table not in MODEL_TABLES)
    keys = [key for span in _errors(view, day) for key in view.store.between(span.table, *span.ends)]
    errors = view.store.read(samples.FORECAST_ERRORS, *keys)
    frames["forecast_errors"] = errors.filter(pc.not_equal(errors["market"], "rtd")).to_pandas()
    return frames | {table.name: table.empty.to_pandas() for table in _UNUSED}


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    # The SQL is run as dbt has compiled it, and the checks directly. Nothing of theirs is stored, and it saves seconds.
    direct = replace(view, in_memory=True)
    findings = dict(judged(direct, SCHEDULE_FINDINGS, dict.fromkeys(dates, OF_THE_MARKETS)))
    bids_are_open = view.settings.real_time.bid_close_minutes < max(MINUTES_BEFORE)
    models = (*_VALIDATED, *([_PROVISIONAL] if bids_are_open else []))
    with database.build_from(direct, models, dict.fromkeys(_FOR_BIDS), parameters(view.settings, dates)) as built:
        for day, validated in built.days(models, dates):
            frames = _frames(view, day) | {t.name: t.conform(rows).to_pandas() for t, rows in validated.items()}
            suspect = notes.notes(SCHEDULE_FINDINGS.conform(findings[day][SCHEDULE_FINDINGS]))
            more = [Notice("suspect_input", "schedules", note.rstrip(".")) for note in suspect]
            yield day, sufficiency_tables(frames, day, view.settings, stored_models(view.store, day), more)


SUFFICIENCY = Step(
    "sufficiency_evaluation",
    sufficiency.RESULTS,
    inputs=lambda workspace, table, day: [*_of_the_day(day), *_errors(workspace, day)],
    sections=lambda table: ("sufficiency", "ramp", "network", "bids", "day_ahead", "real_time", "penalties"),
    build=_build,
    needs=_SIZED,
    alike=True,
)
