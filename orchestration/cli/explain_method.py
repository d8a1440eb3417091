"""How the adaptive or the calibrated method came to a requirement, in terms that add up by hand."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.requirements import CALIBRATIONS, HISTOGRAMS, POLYNOMIALS
from flexramp.vocabulary.terms import Direction
from solvers.frames.uncertainty.models import models_of
from solvers.uncertainty.adaptive.model import Adaptation
from solvers.uncertainty.calibrated import Calibration
from solvers.uncertainty.mosaic import COMPONENTS, Model

_SAME_MW = 1e-3


def blended_model(home: Home, day: date, market: str, baa: str, hour_ending: int) -> Model | None:
    """The hour's stored model, unless it is the plain mosaic."""
    store = Store(home)
    if not len(calibrations := store.read(CALIBRATIONS, day)):
        return None
    models = models_of(store.read(HISTOGRAMS, day), store.read(POLYNOMIALS, day), calibrations)
    return next((m for key, m in models.items() if key[:3] == (market, baa, hour_ending) and m.calibration), None)


def method_terms(model: Model, row: dict[str, Any], forecast: dict[str, Any]) -> list[str]:
    """Empty if the model has been fitted again since `row` was sized, and no longer gives it."""
    own, direction = model.calibration, Direction(row["direction"])
    assert own is not None
    at = {series: np.array([forecast[f"{series}_mw"]]) for series in COMPONENTS}
    point, results = np.column_stack(list(at.values())), model.quantiles(at)[:, 0]
    # The settings may have changed since, so the percentile is the outermost that gives the stored figure.
    matching = np.flatnonzero(np.abs(direction.sign * results - row["unbounded_mw"]) < _SAME_MW)
    if not matching.size:
        return []
    place = matching[-1 if direction is Direction.UP else 0]

    (centre,), (scale,) = Calibration.centre_and_scale(own, point)
    name, location, spread = "calibrated", f"centre {centre:,.2f}", f"scale {scale:,.2f}"
    if isinstance(own, Adaptation):
        (bias,), (width,) = own.bias_and_width(point, np.array([centre]), np.array([scale]))
        name, location = "adaptive", f"{location} + {1 - own.steadiness:.4f} x bias {bias:,.2f}"
        spread = f"({own.steadiness:.4f} x {spread} + {1 - own.steadiness:.4f} x width {width:,.2f})"
    mosaic = np.clip(replace(model, calibration=None).quantiles(at)[place, 0], *model.histograms["net_demand"][[0, -1]])
    own_mw, share = own.quantiles(point)[place, 0], own.share_of_mosaic()
    return [
        f"  The {name} method's net demand error at percentile {model.grid[place]:g}, in MW:",
        f"    own = {location} + {spread} x shape {own.shape[place]:.4f} = {own_mw:,.2f}",
        f"    {1 - share:.4f} x own + {share:.4f} x bounded mosaic {mosaic:,.2f} = {results[place]:,.2f}",
    ]
