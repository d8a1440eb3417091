"""Every method's requirement for each realised interval, from the samples that were known when it was due."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from assets.backtest.windows import DAYS_AT_ONCE, windows
from assets.requirements.samples import SAMPLES, built_models, input_findings, only
from assets.steps import Built, Outcome, Step, View, Workspace, refresh
from flexramp.storage.spans import Span
from flexramp.storage.store import Partition
from flexramp.tables.backtests import BACKTEST_INTERVALS
from flexramp.tables.samples import (
    ADJUSTED_SAMPLES,
    REALISED_SAMPLES,
    REQUIREMENT_STATUS,
    REQUIREMENT_THRESHOLDS,
    RETENTION_WINDOW,
)
from flexramp.vocabulary import progress
from flexramp.vocabulary.errors import FlexrampError
from solvers.frames.uncertainty.backtest_intervals import scored_intervals

_INPUTS = (ADJUSTED_SAMPLES, REALISED_SAMPLES, REQUIREMENT_THRESHOLDS)


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    for day in dates:
        samples, realised, thresholds = (view.store.read(table, day) for table in _INPUTS)
        yield day, {BACKTEST_INTERVALS: scored_intervals(samples, realised, thresholds, day, view.settings)}


def _build_from_forecasts(view: View, dates: list[date]) -> Iterator[Built]:
    # Great Expectations has judged these forecasts for the windows. Its checks, evaluated directly, find the same.
    found = input_findings(replace(view, in_memory=True), dates)
    with built_models(view, dates, _INPUTS, found) as built:
        for first in range(0, len(dates), DAYS_AT_ONCE):
            days = dates[first : first + DAYS_AT_ONCE]
            others = built.days(_INPUTS[1:], days, DAYS_AT_ONCE)
            for samples, (day, tables) in zip(windows(built.connection, days), others, strict=True):
                realised, thresholds = (table.conform(tables[table]) for table in _INPUTS[1:])
                yield day, {BACKTEST_INTERVALS: scored_intervals(samples, realised, thresholds, day, view.settings)}
            if (done := first + len(days)) % 30 == 0:
                progress.log.info("backtest: %d of %d days", done, len(dates))


INTERVALS = Step(
    "backtest_intervals",
    (BACKTEST_INTERVALS,),
    inputs=lambda workspace, table, day: [Span(source, day) for source in _INPUTS],
    sections=lambda table: ("ramp", "reserve"),
    build=_build,
    needs=_INPUTS,
)
# The same rows, from samples that are not stored. Each day's are a whole window, which takes longer to store than to fit.
_FROM_FORECASTS = replace(
    INTERVALS,
    inputs=lambda workspace, table, day: SAMPLES.inputs(workspace, ADJUSTED_SAMPLES, day),
    sections=lambda table: SAMPLES.sections(ADJUSTED_SAMPLES),
    build=_build_from_forecasts,
    needs=(),
)


def with_samples(workspace: Workspace, dates: list[Partition]) -> Outcome:
    """Every date's findings and window are stored. Only the last date's samples are, for the diagnostics."""
    *earlier, last = dates
    _require(refresh(only(*_INPUTS, REQUIREMENT_STATUS, RETENTION_WINDOW), workspace, [last]))
    outcome = before_the_last(workspace, earlier)
    outcome.add(refresh(INTERVALS, workspace, [last]))
    return outcome


def before_the_last(workspace: Workspace, dates: list[Partition]) -> Outcome:
    if not dates:
        return Outcome()
    _require(refresh(only(RETENTION_WINDOW), workspace, dates))
    return refresh(_FROM_FORECASTS, workspace, dates)


def _require(samples: Outcome) -> None:
    if samples.failed:
        raise FlexrampError(samples.failure())
