"""Clearing each trade date, from the final state of the one before."""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from assets.day_ahead.bids import REGISTERED
from assets.steps import Built, Step, View
from flexramp.storage.spans import Condition, Span
from flexramp.tables import bids, master_file, requirements
from flexramp.tables.forecasts import BAAS, FORECASTS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.real_time import BASE_SCHEDULES
from flexramp.tables.samples import AREA_MEMBERS
from flexramp.vocabulary.terms import EARLY_RUNS
from solvers.frames.day_ahead import clear_day
from solvers.frames.market.references import Frames
from solvers.market.solver import Solver

_CLEAN = (master_file.MASTER_FILE, master_file.CERTIFIED_CAPACITIES, master_file.IMBALANCE_HUBS, bids.CLEAN_BIDS)
_SIZED = (AREA_MEMBERS, requirements.REQUIREMENTS, requirements.ALLOCATION_FACTORS, requirements.DEMAND_CURVES)
_GIVEN = (*REGISTERED, BAAS, bids.RESERVE_REQUIREMENTS, bids.STANDING_DEMAND)
_FORECASTS = (FORECASTS, bids.RESOURCE_FORECASTS)
READS = (*_CLEAN, *_SIZED, *_GIVEN, *_FORECASTS, BASE_SCHEDULES)
SETTINGS = ("network", "bids", "day_ahead", "penalties", "solver", "reserve.price_cap_up", "reserve.price_cap_down")


def spans(view: View, day: date) -> list[Span]:
    """Real-time rows come into the same tables all day, and must not clear the day-ahead market again."""
    forecasts = [Span(table, day, where=(Condition.among("run", "dam"),)) for table in _FORECASTS]
    found = [
        *(Span.on(table, day) for table in (*_CLEAN, *_GIVEN)),
        *(Span(table, day, where=(Condition.among("market", "dam"),)) for table in _SIZED),
        *forecasts,
        Span(DAY_AHEAD["commitments"], day - timedelta(1), carried=True),
    ]
    if later_days := view.settings.day_ahead.ruc_hours // 24 - 1:
        known_early = (Condition.among("run", *EARLY_RUNS[1]),)
        found.append(Span(FORECASTS, day + timedelta(1), day + timedelta(later_days), where=known_early))
    if "dam" not in view.store.read(FORECASTS, day)["run"].unique().to_pylist():
        found.append(Span(BASE_SCHEDULES, day))  # They then decide whether the date has a day-ahead market at all.
    return found


def read(workspace: View, day: date) -> Frames:
    return workspace.frames(spans(workspace, day))


def solver_for(view: View, day: date) -> Solver:
    """A run in memory has no home that lasts, so its files go under the working directory."""
    return Solver.of(view.settings, (Path.cwd() if view.in_memory else view.home.path) / "solver" / str(day))


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    for day in dates:
        yield day, clear_day(read(view, day), day, view.settings, solver_for(view, day))


MARKET = Step(
    "day_ahead_market",
    tuple(DAY_AHEAD.values()),
    inputs=lambda workspace, table, day: spans(workspace, day),
    sections=lambda table: SETTINGS,
    build=_build,
    needs=(*_CLEAN, *_SIZED),
    sequential=True,
    alike=True,
)
