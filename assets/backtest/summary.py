"""A range's scores, the differences between methods, and the diagnostics. They stand on its last trade date."""

from collections.abc import Iterator
from datetime import date

import pyarrow as pa

from assets.dbt import database
from assets.steps import Built, Outcome, Step, View, Workspace, refresh
from flexramp.storage.spans import Span
from flexramp.storage.store import Partition
from flexramp.tables.backtests import BACKTEST_DIAGNOSTICS, BACKTEST_DIFFERENCES, BACKTEST_INTERVALS, BACKTEST_SCORES
from flexramp.tables.samples import ADJUSTED_SAMPLES
from flexramp.vocabulary import trade_calendar
from solvers.frames.uncertainty.backtest_summary import diagnostics, differences


def summary_from(first: date) -> Step:
    def build(view: View, dates: list[date]) -> Iterator[Built]:
        (last,) = dates
        sources = {BACKTEST_INTERVALS: set(map(str, trade_calendar.days(first, last)))}
        period = {"first_date": first, "trade_date": last}
        with database.build_from(
            view, [BACKTEST_SCORES], sources, {"date_range": pa.Table.from_pylist([period])}
        ) as built:
            daily = built.connection.sql("from int_backtest_days").df()
            scores = built.rows(BACKTEST_SCORES, last)
        compared = differences(daily).assign(**period)
        diagnosed = diagnostics(view.store.read(ADJUSTED_SAMPLES, last), view.settings).assign(**period)
        yield last, {BACKTEST_SCORES: scores, BACKTEST_DIFFERENCES: compared, BACKTEST_DIAGNOSTICS: diagnosed}

    return Step(
        "backtest_summary",
        (BACKTEST_SCORES, BACKTEST_DIFFERENCES, BACKTEST_DIAGNOSTICS),
        inputs=lambda workspace, table, last: [Span(BACKTEST_INTERVALS, first, last), Span(ADJUSTED_SAMPLES, last)],
        sections=lambda table: ("ramp", "reserve"),
        build=build,
        needs=(BACKTEST_INTERVALS, ADJUSTED_SAMPLES),
    )


def summarise(workspace: Workspace, dates: list[Partition]) -> Outcome:
    return refresh(summary_from(trade_calendar.trade_date_of(dates[0])), workspace, dates[-1:])
