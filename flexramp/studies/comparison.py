"""What a comparison with the published figures needs to run first, and what its reader should know."""

import logging
from collections.abc import Callable, Iterator
from datetime import date, timedelta

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.settings import Settings
from flexramp.stages import STAGES, plan
from flexramp.storage.base import Writable
from flexramp.storage.lineage import Lineage
from flexramp.tables import published_requirements as published
from flexramp.tables.comparison import COMPARED_FIGURES, MARKETS
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.tables.real_time import BASE_SCHEDULES
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import did_you_mean, some, spans

log = logging.getLogger("flexramp")
JOB = "compare"
RunJob = Callable[[str, date, date], object]
_READ = ("day-ahead", "sufficiency", "real-time")


def compare(store: Writable, settings: Settings, first: date, last: date, run: RunJob, *, markets: bool) -> list[str]:
    """Run the stages that the published figures call for, then the comparison. Returns what its reader should know."""
    plan.check_range(first, last)
    days = trade_calendar.days(first, last)
    empty = [day for day in days if not _is_published(store, day)]
    if empty == days:
        raise FlexrampError(
            f"nothing published has been ingested for {trade_calendar.describe(days)}; "
            "`flexramp fetch` or `flexramp ingest` takes the reports that docs/how-to/compare.md lists"
        )
    notes = [f"Nothing published has been ingested for {spans(empty)}."] if empty else []
    needed = {day: _stage_needed(store, day) for day in days if markets}
    for stage in _READ:
        for start, end in trade_calendar.stretches(day for day in needed if needed[day] == stage):
            try:
                run(stage, start, end)
            except FlexrampError as error:
                notes.append(f"`run {stage}` stopped, so some of our figures are missing: {error}")
    run(JOB, first, last)
    return [
        *notes,
        *_left_out(Lineage(store, settings), days),
        *_untested(store, days),
        *_on_published_models(store, days),
    ]


def chosen(rows: pa.Table, market: str | None, baa: str | None) -> pa.Table:
    """The rows of a comparison that are of one market, or one BAA."""
    if market is not None and market not in MARKETS:
        raise FlexrampError(f"there is no market {market!r}; choose from {', '.join(MARKETS)}")
    if baa is not None and baa not in (known := rows["baa"].unique().to_pylist()):
        raise FlexrampError(f"neither side has figures for {baa!r}{did_you_mean(baa, known)}")
    for name, value in (("market", market), ("baa", baa)):
        rows = rows if value is None else rows.filter(pc.field(name) == value)
    return rows


def _labels(store: Writable, table: Table, day: date, column: str) -> set[object]:
    return set(store.read(table, day)[column].unique().to_pylist())


def _is_published(store: Writable, day: date) -> bool:
    tables = (table for table in (*published.INPUTS, PUBLISHED_PRICES) if table is not published.PUBLISHED_REQUIREMENTS)
    return any(store.holds(table, day) for table in tables) or any(
        later + 1 in _labels(store, published.PUBLISHED_REQUIREMENTS, day + timedelta(later), "days_ahead")
        for later in range(3)
    )


def _stage_needed(store: Writable, day: date) -> str | None:
    """The furthest one that gives figures of a kind that is published, and that the date has inputs for."""
    priced, has_tests = _labels(store, PUBLISHED_PRICES, day, "market_run"), store.holds(published.PUBLISHED_TESTS, day)
    procured = store.read(published.PUBLISHED_REQUIREMENTS, day).filter(pc.field("procured_mw").is_valid())
    cleared = {*priced, *procured["market"].to_pylist(), *_labels(store, published.PUBLISHED_CURVES, day, "market")}
    of_real_time = has_tests or cleared & {"fmm", "rtd"} or store.holds(published.PUBLISHED_PASS_GROUPS, day)
    if of_real_time and plan.has_real_time(store, day):
        return "real-time"
    # How much of its diversity benefit a BAA gets is the day-ahead market's choice.
    if (priced & {"ifm", "ruc"} or "dam" in procured["market"].to_pylist()) and plan.has_network(store, day):
        return "day-ahead"
    return "sufficiency" if has_tests and store.holds(BASE_SCHEDULES, day) else None


def _left_out(lineage: Lineage, days: list[date]) -> Iterator[str]:
    for stage in _READ:
        if stale := {day for table in STAGES[stage].witnesses for day in lineage.stale_dates(table, days)}:
            yield f"Our {stage} results for {spans(stale)} are stale, so they are left out; `flexramp run {stage}` renews them."


def _untested(store: Writable, days: list[date]) -> Iterator[str]:
    is_untested = (pc.field("figure") == "uncertainty_mw") & (pc.field("outcome") == "published_only")
    differs = (pc.field("figure") == "requirement_mw") & (pc.field("outcome") == "differs")
    figures = (store.read(COMPARED_FIGURES, day) for day in days)
    key = ["market", "baa", "interval_start", "direction"]
    if any(len(rows.filter(differs).join(rows.filter(is_untested), key, join_type="left semi")) for rows in figures):
        yield (
            "Where we ran no sufficiency test, the uncertainty in the ISO's test is compared with our fmm requirement. "
            "The test uses the forecast of 40 minutes before the hour, so the two can differ for that reason alone."
        )


def _on_published_models(store: Writable, days: list[date]) -> Iterator[str]:
    rows = store.read(REQUIREMENTS, *days)
    if "model_source" in rows.column_names and len(rows := rows.filter(pc.field("model_source") == "published")):
        whose = sorted({f"{row['market']} {row['baa']}" for row in rows.select(["market", "baa"]).to_pylist()})
        yield f"These requirements of ours rest on the published models, so they do not test our own: {some(whose)}."
