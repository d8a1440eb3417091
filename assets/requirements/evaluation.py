"""The models at the day's forecasts: requirements, allocation factors and demand curves."""

from collections.abc import Iterator
from datetime import date

from assets.requirements.models import MODEL_TABLES, stored_models
from assets.steps import Built, Step, View
from flexramp.storage.spans import Span
from flexramp.tables.samples import REQUIREMENT_FORECASTS, REQUIREMENT_THRESHOLDS
from solvers.frames.uncertainty.requirements import TABLES, requirement_tables

_INPUTS = (*MODEL_TABLES, REQUIREMENT_FORECASTS, REQUIREMENT_THRESHOLDS)


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    store = view.store
    for day in dates:
        forecasts, thresholds = store.frame(REQUIREMENT_FORECASTS, day), store.read(REQUIREMENT_THRESHOLDS, day)
        yield day, requirement_tables(stored_models(store, day), forecasts, thresholds, day, view.settings)


EVALUATION = Step(
    "requirements_and_curves",
    TABLES,
    inputs=lambda workspace, table, day: [Span(source, day) for source in _INPUTS],
    sections=lambda table: ("ramp", "reserve"),
    build=_build,
    needs=_INPUTS,
)
