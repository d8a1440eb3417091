"""Each range's scores, the differences between methods, and the diagnostics. They stand on its last trade date."""

from collections.abc import Iterator
from datetime import date, timedelta

import pandas as pd
import pyarrow as pa

from assets.backtest.intervals import before_the_last
from assets.dbt import database
from assets.steps import Built, Outcome, Step, View, Workspace, log, refresh
from flexramp.storage.spans import Span
from flexramp.storage.store import Partition
from flexramp.studies import backtests
from flexramp.tables.backtests import (
    BACKTEST_DIAGNOSTICS,
    BACKTEST_DIFFERENCES,
    BACKTEST_INTERVALS,
    BACKTEST_SCORES,
    SUMMARIES,
)
from flexramp.tables.samples import ADJUSTED_SAMPLES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from solvers.frames.uncertainty.backtest_summary import diagnostics, differences


def summary_from(first: date, *other_firsts: date) -> Step:
    """For the ranges that start on those dates, and end on the date that it is run for."""
    firsts = sorted({first, *other_firsts})

    def build(view: View, dates: list[date]) -> Iterator[Built]:
        (last,) = dates
        sources = {BACKTEST_INTERVALS: set(map(str, trade_calendar.days(firsts[0], last)))}
        periods = [{"first_date": each, "trade_date": last} for each in firsts]
        with database.build_from(
            view, [BACKTEST_SCORES], sources, {"date_range": pa.Table.from_pylist(periods)}
        ) as built:
            daily = built.connection.sql("from int_backtest_days").df()
            scores = built.rows(BACKTEST_SCORES, last)
        fits = diagnostics(view.store.read(ADJUSTED_SAMPLES, last), view.settings)
        compared, diagnosed = [], []
        for period in periods:
            own = daily[daily["trade_date"] >= pd.Timestamp(period["first_date"])]
            compared.append(BACKTEST_DIFFERENCES.conform(differences(own).assign(**period)))
            diagnosed.append(BACKTEST_DIAGNOSTICS.conform(fits.assign(**period)))
        yield last, dict(zip(SUMMARIES, (scores, pa.concat_tables(compared), pa.concat_tables(diagnosed)), strict=True))

    return Step(
        "backtest_summary",
        SUMMARIES,
        inputs=lambda workspace, table, last: [
            *(Span(BACKTEST_INTERVALS, each, last) for each in firsts),
            Span(ADJUSTED_SAMPLES, last),
        ],
        sections=lambda table: ("ramp", "reserve"),
        build=build,
        needs=(BACKTEST_INTERVALS, ADJUSTED_SAMPLES),
    )


def summarise(workspace: Workspace, dates: list[Partition]) -> Outcome:
    """The other back-tests that end on the same date are kept, and brought up to date with this one."""
    first, last = map(trade_calendar.trade_date_of, (dates[0], dates[-1]))
    with backtests.ranges_lock(workspace.home):
        others = backtests.first_dates(workspace.store, last)
        if others and min(others) < first:
            _with_longer_range(workspace, min(others), first, last)
        return refresh(summary_from(first, *others), workspace, [last])


def _with_longer_range(workspace: Workspace, start: date, first: date, last: date) -> None:
    log.info("backtest: keeping the back-test from %s to %s up to date too", start, last)
    try:
        outcome = before_the_last(workspace, [*trade_calendar.days(start, first - timedelta(1))])
        if outcome.failed:
            raise FlexrampError(outcome.failure())
    except FlexrampError as error:
        raise FlexrampError(
            f"the stored back-test from {start} to the same last date cannot be brought up to date: {error}. "
            f"`flexramp backtests remove --date {start} --to {last}` drops it"
        ) from error
