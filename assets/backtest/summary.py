"""A range's scores, the differences between methods, and the diagnostics. They stand on its last trade date."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from assets.dbt import database
from assets.requirements.models import fit_all, groups
from assets.steps import Day, Outcome, Step, Workspace, refresh
from flexramp import trade_calendar
from flexramp.lineage import Span
from flexramp.store import Partition
from flexramp.tables.backtests import BACKTEST_DIAGNOSTICS, BACKTEST_DIFFERENCES, BACKTEST_INTERVALS, BACKTEST_SCORES
from flexramp.tables.samples import ADJUSTED_SAMPLES
from flexramp.terms import MARKETS, Direction
from solvers.uncertainty import scoring
from solvers.uncertainty.mosaic import COMPONENTS, position
from solvers.uncertainty.requirement import sizing_percentile

_PAIRS = (("mosaic", "histogram"), ("calibrated", "histogram"), ("calibrated", "mosaic"))
_TOTALS = {"coverage": "covered", "mean_mw": "requirement_mw", "pinball_mw": "pinball_mw"}


def _differences(daily: pd.DataFrame) -> pd.DataFrame:
    """`daily` has each day's totals, by method and direction."""
    rows = []
    for (market, baa), own in daily.groupby(["market", "baa"]):
        wide = own.pivot(index="trade_date", columns=["method", "direction"], values=["samples", *_TOTALS.values()])
        draws, samples = scoring.resampled_days(len(wide)), wide["samples", "mosaic", "up"].to_numpy(float)
        for method, reference in _PAIRS:
            for direction, sides in (("up", ["up"]), ("down", ["down"]), ("both", ["up", "down"])):
                labels = {
                    "market": market,
                    "baa": baa,
                    "method": method,
                    "reference": reference,
                    "direction": direction,
                }
                for measure, total in _TOTALS.items():
                    ours, theirs = (
                        wide[total][name][sides].to_numpy(float).sum(axis=1) for name in (method, reference)
                    )
                    over = {measure: samples} | ({"pinball_share": theirs} if measure == "pinball_mw" else {})
                    for name, denominators in over.items():
                        difference, low, high = scoring.ratio_interval(ours - theirs, denominators, draws)
                        rows.append(labels | {"measure": name, "difference": difference, "low": low, "high": high})
    return pd.DataFrame(rows)


def _diagnostics(workspace: Workspace, day: date) -> pd.DataFrame:
    samples, rows = workspace.store.read(ADJUSTED_SAMPLES, day), []
    positions, errors = groups(samples), samples["net_demand_error_mw"].to_numpy()
    forecasts = {series: samples[f"{series}_mw"].to_numpy() for series in COMPONENTS}
    grid = np.union1d(workspace.settings.ramp.sizing_grid, workspace.settings.reserve.sizing_grid)
    for key, (model, count) in fit_all(samples, workspace.settings, grid).items():
        own, settings = positions[key], workspace.settings.of_product(MARKETS[key.market].product)
        regressors = model.mosaic_term({series: values[own] for series, values in forecasts.items()})
        for direction in Direction:
            percentile = sizing_percentile(direction, settings)
            found = scoring.diagnose(regressors[position(grid, percentile)], errors[own], percentile)
            rows.append(key._asdict() | {"direction": direction.value, "samples": count} | found._asdict())
    return pd.DataFrame(rows)


def summary_from(first: date) -> Step:
    def build(workspace: Workspace, dates: list[date]) -> Iterator[Day]:
        (last,) = dates
        sources = {BACKTEST_INTERVALS: set(map(str, trade_calendar.days(first, last)))}
        period = {"first_date": first, "trade_date": last}
        with database.build(
            workspace.home, [BACKTEST_SCORES], sources, {"date_range": pa.Table.from_pylist([period])}
        ) as built:
            daily = built.connection.sql("from int_backtest_days").df()
            scores = built.rows(BACKTEST_SCORES, last)
        differences, diagnostics = _differences(daily).assign(**period), _diagnostics(workspace, last).assign(**period)
        yield last, {BACKTEST_SCORES: scores, BACKTEST_DIFFERENCES: differences, BACKTEST_DIAGNOSTICS: diagnostics}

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
