"""Every method's requirement for each realised interval, from the samples that were known when it was due."""

from collections.abc import Iterator
from datetime import date

from assets.requirements.samples import only
from assets.steps import Built, Outcome, Step, View, Workspace, log, refresh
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
from flexramp.vocabulary.errors import FlexrampError
from solvers.frames.uncertainty.backtest_intervals import scored_intervals

_INPUTS = (ADJUSTED_SAMPLES, REALISED_SAMPLES, REQUIREMENT_THRESHOLDS)


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    for done, day in enumerate(dates, 1):
        samples, realised, thresholds = (view.store.read(table, day) for table in _INPUTS)
        yield day, {BACKTEST_INTERVALS: scored_intervals(samples, realised, thresholds, day, view.settings)}
        if done % 30 == 0:
            log.info("backtest: %d of %d days", done, len(dates))


INTERVALS = Step(
    "backtest_intervals",
    (BACKTEST_INTERVALS,),
    inputs=lambda workspace, table, day: [Span(source, day) for source in _INPUTS],
    sections=lambda table: ("ramp", "reserve"),
    build=_build,
    needs=_INPUTS,
)


def with_samples(workspace: Workspace, dates: list[Partition]) -> Outcome:
    """The samples are brought up to date here, since logging a long range of them takes longer than building it."""
    samples = refresh(only(*_INPUTS, REQUIREMENT_STATUS, RETENTION_WINDOW), workspace, dates)
    if samples.failed:
        raise FlexrampError(samples.failure())
    return refresh(INTERVALS, workspace, dates)
