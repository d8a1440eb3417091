"""The advisory day-ahead runs: an IFM for D+2, and then one for D+3, each from where the day before ends."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import pandas as pd

from flexramp.settings import Settings
from flexramp.tables.advisory import ADVISORY, ADVISORY_RUNS
from flexramp.tables.schema import Table
from solvers.frames.day_ahead import TradeDay
from solvers.frames.later_days import LaterDay
from solvers.frames.market.references import Frames
from solvers.frames.market.results import Results, hub_factors, warn
from solvers.frames.market.standing_demand import with_standing_demand
from solvers.market.day_ahead import day_ahead
from solvers.market.solver import Solver
from solvers.network.system import Notice


class _AdvisoryResults(Results):
    """Only some kinds of result are kept."""

    def put(self, kind: str, at: Any = None, where: Any = True, **columns: Any) -> None:
        if kind in self.tables:
            super().put(kind, at, where, **columns)

    def not_run(self, name: str, later: LaterDay, cause: str) -> None:
        notice = Notice("not_run", str(later.day), f"no advisory market is run for {later.day}, since {cause}")
        warn(self.day, [notice])
        self.rows["market_notices"].add(
            trade_date=pd.Timestamp(self.day).to_numpy(),
            market_run=name,
            interval_start=later.starts[0].tz_localize(None).to_numpy(),
            notice=notice.kind,
            element=notice.element,
            detail=notice.detail,
        )


def clear_later_days(
    frames: Frames, day: date, settings: Settings, solver: Solver | None = None
) -> dict[Table, pd.DataFrame]:
    """`frames` are the trade date's, with its own commitments, the early forecasts and the advisory requirements."""
    commitments = frames["day_ahead_commitments"].query("market_run == 'ifm'")
    if commitments.empty:  # The trade date has base schedules, and no day-ahead market.
        return {table: pd.DataFrame() for table in ADVISORY.values()}
    trade_day = TradeDay(with_standing_demand(frames, day)[0], day, settings)
    results = _AdvisoryResults(ADVISORY, day, hub_factors(frames, trade_day.system))
    for ahead, name in enumerate(ADVISORY_RUNS[: settings.advisory.days], 1):
        later = LaterDay(trade_day, day + timedelta(ahead))
        # D+2 can use any forecast that D+3 can, but may still have none. It is then run for the state that it leaves.
        if not any(
            LaterDay(trade_day, day + timedelta(n)).has_a_forecast for n in range(ahead, settings.advisory.days + 1)
        ):
            results.not_run(name, later, f"it has no {' or '.join(later.runs)} forecast of demand")
            continue
        case = TradeDay(later.frames(commitments), later.day, settings).case()
        case = replace(case, rules=replace(case.rules, gap=settings.advisory.gap))
        warn(day, later.notices)
        *_, run = day_ahead(case, None, settings, (solver or Solver()).at(f"{name}_"))
        results.add(replace(run, name=name), later.starts)
        results.notify(later.notices)
        stored = ADVISORY["commitments"].conform(results.rows["commitments"].frame()).to_pandas()
        commitments = stored[stored["market_run"] == name]
    return results.frames()
