"""A run's flexible ramp requirements: who pools, how much, where it lands, and what going without costs.

FRPDY-BRQ014 to 030, 038 to 075 and 105 to 111F; 2018EIM-BRQ0020 to 0023.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market import distribution
from solvers.market.case import Penalty, Uncertainty
from solvers.real_time.day import RAMP, Day, Expected
from solvers.real_time.models import AREA
from solvers.uncertainty.demand_curves import Curve, demand_curves, zero_percentiles
from solvers.uncertainty.mosaic import COMPONENTS, Model
from solvers.uncertainty.published import PublishedModel, for_curves
from solvers.uncertainty.requirement import requirement

SOURCES = ("own_model", "group_model", "area_model", "supplied", "none", "published_model")
_USUAL_ENERGY_CAP = 1000.0


@dataclass(frozen=True)
class Sized:
    """A requirement over some intervals, with its allocation factors."""

    mw: Floats
    factors: dict[str, Floats]
    source: str


@dataclass(frozen=True)
class Procurement:
    """One constraint in one of a run's intervals."""

    members: tuple[int, ...]
    mw: float
    source: str
    interval: int


class Sizer:
    """Requirements for the intervals `chosen` of a run, which lie within one hour."""

    def __init__(
        self, day: Day, market: str, direction: Direction, outlook: Expected, steps: Ints, chosen: Ints
    ) -> None:
        self.day, self.market, self.direction, self.outlook, self.chosen = day, market, direction, outlook, chosen
        self.hour = int(day.hours(steps[chosen[0]]))
        self.hour_ending = int(day.hour_endings[steps[chosen[0]] // 12])
        self.supplied = day.supplied_ramp[direction][:, self.hour]

    def forecasts(self, baas: list[int]) -> dict[str, Floats]:
        return {name: mw[baas][:, self.chosen].sum(axis=0) for name, mw in self.outlook.by_baa.items()}

    def stored(self, name: str) -> Model | None:
        return self.day.models.stored.get((self.market, name, self.hour_ending))

    def _by(self, model: Model, baas: list[int], thresholds_of: str, source: str) -> Sized:
        models = self.day.models
        thresholds = models.thresholds[self.market, thresholds_of, self.direction.value]  # FRPDY-BRQ111B
        sized = requirement(model, self.forecasts(baas), self.direction, thresholds, models.settings)
        return Sized(sized.requirement_mw, {name: getattr(sized, f"{name}_factor") for name in COMPONENTS}, source)

    def own(self, baa: int) -> Sized:
        name, ones = self.day.models.baas[baa], np.ones(self.chosen.size)
        sized = Sized(0 * ones, {series: ones * (series == "demand") for series in COMPONENTS}, "none")
        if model := self.stored(name):
            sized = self._by(
                model, [baa], name, "published_model" if isinstance(model, PublishedModel) else "own_model"
            )
        return sized if np.isnan(self.supplied[baa]) else Sized(ones * self.supplied[baa], sized.factors, "supplied")

    def _added(self, baas: list[int]) -> Sized:
        """With no model for them together there is no diversity to count."""
        parts = [self.own(baa) for baa in baas]
        factors = {name: np.sum([part.mw * part.factors[name] for part in parts], axis=0) for name in COMPONENTS}
        source = next(
            (s for s in ("supplied", "published_model", "own_model") if any(part.source == s for part in parts)), "none"
        )
        return Sized(np.sum([part.mw for part in parts], axis=0), factors, source)

    def area(self) -> Sized:
        baas, model = np.flatnonzero(self.day.members).tolist(), self.stored(AREA)
        return (
            self._by(model, baas, AREA, "area_model")
            if model and np.isnan(self.supplied[baas]).all()
            else self._added(baas)
        )

    def group(self, baas: list[int]) -> Sized:
        if not np.isnan(self.supplied[baas]).all():
            return self._added(baas)
        if model := self.day.models.group(self.market, tuple(baas), self.hour_ending):
            return self._by(model, baas, AREA, "group_model")
        area = self.area()  # FRPDY-BRQ111D
        if area.source != "area_model":
            return self._added(baas)
        own = {baa: self.own(baa).mw for baa in np.flatnonzero(self.day.members).tolist()}
        return Sized(without_absent(area.mw, [own[baa] for baa in baas], list(own.values())), area.factors, area.source)


def without_absent(area_mw: Floats, present: list[Floats], everyone: list[Floats]) -> Floats:
    """2018EIM-BRQ0022: the area's requirement less the absent BAAs' at the diversity factor, but no less than any other's."""
    total = np.sum(everyone, axis=0)
    kept = np.divide(np.sum(present, axis=0), total, out=np.ones_like(total), where=total > 0)
    return area_mw if len(present) == len(everyone) else np.maximum(area_mw * kept, np.max(present, axis=0))


def ramp_need(
    day: Day,
    market: str,
    direction: Direction,
    outlook: Expected,
    steps: Ints,
    passed: Bools,
    buying: Bools,
    tested: Bools,
) -> tuple[Uncertainty, list[Procurement]]:
    """`passed` is by BAA and interval. In intervals that are not `tested`, the whole area buys as one.

    The first interval is sized too, which names its pass group, but nothing is bought for it.
    """
    system, settings = day.hourly.system, day.settings
    pooled = (passed | ~tested) & buying[:, np.newaxis]
    distributed, procurements = np.zeros_like(outlook.by_bus["demand"]), []
    curves: dict[tuple[int, int], Curve] = {}
    alike = defaultdict(list)
    for t, kind in enumerate(np.vstack([steps // 12, tested, pooled]).T.tolist()):
        alike[tuple(kind)].append(t)
    for chosen in map(np.array, alike.values()):
        sizer, group = (
            Sizer(day, market, direction, outlook, steps, chosen),
            np.flatnonzero(pooled[:, chosen[0]]).tolist(),
        )
        needs = [([baa], sizer.own(baa)) for baa in np.flatnonzero(buying).tolist() if baa not in group]
        if group and tested[chosen[0]]:
            needs.append((group, sizer.group(group)))
        elif (
            group
        ):  # FRPDY-BRQ026, 029, 047 and 050: the area's requirement, allocated within each BAA by its own factors.
            area, own = sizer.area(), [sizer.own(baa) for baa in group]
            weights = np.array([part.mw for part in own]) + 1e-9
            needs += [
                ([baa], Sized(area.mw * w / weights.sum(axis=0), part.factors, area.source))
                for baa, part, w in zip(group, own, weights, strict=True)
            ]
        for baas, sized in needs:
            inside = (system.bus_baa[:, np.newaxis] == baas).any(axis=1, keepdims=True)
            distributed[:, chosen] += distribution.distribute(
                sized.mw, sized.factors, {n: mw[:, chosen] * inside for n, mw in outlook.by_bus.items()}
            )
            for t, mw in zip(chosen.tolist(), sized.mw.tolist(), strict=True):
                procurements.append(Procurement(tuple(baas), mw, sized.source, t))
        for baa in np.flatnonzero(buying).tolist():
            curves |= {(baa, t): curve for t, curve in _curves(sizer, baa).items()}

    distributed[:, 0] = 0.0
    cap = settings.ramp.price_cap_up if direction is Direction.UP else settings.ramp.price_cap_down
    for baa in np.flatnonzero(buying).tolist():  # FRPDY-BRQ072, 073: with no curve, the last available one serves.
        for t in range(1, steps.size):
            if (baa, t) not in curves and (baa, t - 1) in curves:
                curves[baa, t] = curves[baa, t - 1]
    if settings.bids.energy_cap > _USUAL_ENERGY_CAP:  # FRPDY-BRQ073A
        curves = {key: (quantities, 2 * prices) for key, (quantities, prices) in curves.items()}
    factor = 1.0 if settings.real_time.deployment_scenarios else None
    surplus = distribution.zone_surplus(system, distributed, curves, cap)
    return Uncertainty(RAMP[direction], distributed, *surplus, Penalty(cap, cap), pooled, factor), procurements


def _curves(sizer: Sizer, baa: int) -> dict[int, Curve]:
    """FRPDY-BRQ070, 071, 111E and 111F. An hour with no model takes the latest hour's that has one."""
    models = sizer.day.models
    earlier = ((sizer.market, models.baas[baa], (sizer.hour_ending - back - 1) % 24 + 1) for back in range(24))
    model = next(filter(None, (for_curves(models.stored.get(key)) for key in earlier)), None)
    if model is None:
        return {}
    quantiles = model.quantiles(sizer.forecasts([baa])).T
    zeros = zero_percentiles(model.grid, quantiles)
    found = demand_curves(model.grid, quantiles, zeros, sizer.direction, models.settings)
    return {t: curve for t, curve in zip(sizer.chosen.tolist(), found, strict=True) if curve[0].size}
