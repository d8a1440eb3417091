"""Fitting every hour's model."""

from collections.abc import Iterator
from datetime import date

from assets.steps import Built, Step, View
from flexramp import old_paths
from flexramp.storage.base import Readable
from flexramp.storage.spans import Span
from flexramp.tables.requirements import CALIBRATIONS, HISTOGRAMS, POLYNOMIALS
from flexramp.tables.samples import ADJUSTED_SAMPLES, STAND_IN_MODELS
from solvers.frames.uncertainty.models import ModelKey, model_tables, models_of
from solvers.frames.uncertainty.stand_ins import with_stand_ins
from solvers.uncertainty.mosaic import Model

__getattr__ = old_paths.moved_from(__name__)

_FITTED = (HISTOGRAMS, POLYNOMIALS, CALIBRATIONS)
MODEL_TABLES = (*_FITTED, STAND_IN_MODELS)


def stored_models(store: Readable, day: date) -> dict[ModelKey, Model]:
    """Those in use: ours, and the published ones that stand in for them."""
    ours = models_of(*(store.read(table, day) for table in _FITTED))
    return with_stand_ins(ours, store.read(STAND_IN_MODELS, day))


def _build(view: View, dates: list[date]) -> Iterator[Built]:
    for day in dates:
        yield day, model_tables(view.store.read(ADJUSTED_SAMPLES, day), day, view.settings)


MODELS = Step(
    "models",
    _FITTED,
    inputs=lambda workspace, table, day: [Span(ADJUSTED_SAMPLES, day)],
    sections=lambda table: ("ramp", "reserve"),
    build=_build,
    needs=(ADJUSTED_SAMPLES,),
)
