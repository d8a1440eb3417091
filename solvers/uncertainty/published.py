"""A model as the ISO published it, which has only the percentiles that size a requirement."""

from dataclasses import dataclass
from typing import NamedTuple

from flexramp.vocabulary.terms import Direction
from solvers.uncertainty.mosaic import Model


class PublishedBounds(NamedTuple):
    """None is a threshold that was not published. A histogram bound that was not is infinite."""

    histogram: tuple[float, float]
    min_mw: float | None
    max_mw: float | None

    def thresholds(self, ours: tuple[float, float]) -> tuple[float, float]:
        return ours[0] if self.min_mw is None else self.min_mw, ours[1] if self.max_mw is None else self.max_mw


@dataclass(frozen=True, kw_only=True)
class PublishedModel(Model):
    bounds: dict[Direction, PublishedBounds]
    ours: Model | None  # The one that it stands in for, if the hour has one.


def for_curves(model: Model | None) -> Model | None:
    """A demand curve needs the whole grid of percentiles, which only our own model has."""
    return model.ours if isinstance(model, PublishedModel) else model
