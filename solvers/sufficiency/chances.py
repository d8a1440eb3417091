"""The chance of failing: the share of past days on which a BAA's forecast errors at that hour would fail today's plan.

Each past day is a scenario. Its errors move today's demand, solar and wind, and the tests are worked out again. The
schedules, bids, transfers and uncertainty requirement stay as they are.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.network.system import sum_by
from solvers.real_time.day import Day, Expected
from solvers.sufficiency.forecasts import Known
from solvers.sufficiency.hour import HourTests
from solvers.sufficiency.offers import Offers
from solvers.sufficiency.rules import Balancing, Capacity
from solvers.uncertainty.mosaic import COMPONENTS


@dataclass(frozen=True)
class ErrorHistory:
    """Realised less forecast, for one BAA and forecast run, by quarter hour on a line of time. NaN is missing."""

    mw: Floats  # By the two ways to spread an hour (as in `Known`: smooth, by hour), component and quarter.
    hour_starts: dict[int, Ints]  # By hour ending: the first quarter of that hour on each past day.

    def samples(self, hour_ending: int, seen: int | None = None) -> Floats:
        """By complete past day, spread, component, and the quarters of a test.

        A test that has `seen` the error of an earlier quarter, counted from the hour's first, has corrected its
        forecast by that. Only the change in the error since then is unknown to it.
        """
        starts = self.hour_starts.get(hour_ending, np.zeros(0, int))[:, np.newaxis]
        found = self.mw[..., starts + np.arange(-1, 4)]
        if seen is not None:
            found = found - self.mw[..., starts + seen]
        found = np.moveaxis(found, 2, 0)
        return found[~np.isnan(found).any(axis=(1, 2, 3))]


@dataclass(frozen=True)
class Chances:
    """By BAA and quarter; the balancing test's has one column. NaN for a BAA with no samples."""

    balancing: Floats
    capacity: dict[Direction, Floats]
    ramp: dict[Direction, Floats]


def chances(day: Day, known: Known, tests: HourTests, samples: dict[int, Floats], balancing_share: float) -> Chances:
    """`samples` are by BAA, as `ErrorHistory.samples` gives them."""
    count, scenarios = len(day.members), max(map(len, samples.values()), default=1)
    errors, counted = np.zeros((2, len(COMPONENTS), scenarios, count, 5)), np.zeros((scenarios, count, 1), bool)
    for baa, found in samples.items():
        errors[:, :, : len(found), baa], counted[: len(found), baa] = np.moveaxis(found, 0, 2), True
    smooth, by_hour = (
        _Scenarios(day, known.steps, known.smooth, errors[0]),
        _Scenarios(day, known.steps, known.by_hour, errors[1]),
    )

    def share_failing(passed: Bools) -> Floats:
        failures, days = (~passed & counted).sum(axis=0), counted.sum(axis=0)
        return np.divide(failures, days, out=np.full(failures.shape, np.nan), where=days > 0)

    more_scheduled = by_hour.change(lambda offers: offers.scheduled_mw, tests.scheduled_mw)
    plan = replace(
        tests.plan, demand_mw=by_hour.demand_mw[..., 1:], generation_mw=tests.plan.generation_mw + more_scheduled
    )
    capacity, ramp = {}, {}
    for direction, test in tests.ramp.items():
        more_range = by_hour.change(
            lambda offers, way=direction: offers.bid_range_mw(way), tests.bid_range_mw[direction]
        )
        more_ramp = smooth.change(lambda offers, way=direction: offers.ramp_mw(way), tests.ramp_mw[direction])
        varied = replace(
            test,
            capacity=Capacity(plan, direction, test.capacity.bid_range_mw + more_range),
            demand_before_mw=smooth.demand_mw[..., :1],
            demand_mw=smooth.demand_mw[..., 1:],
            resource_ramp_mw=test.resource_ramp_mw + more_ramp,
        )
        capacity[direction], ramp[direction] = share_failing(varied.capacity.passed), share_failing(varied.passed)
    return Chances(share_failing(Balancing(plan.hourly(), balancing_share).passed), capacity, ramp)


class _Scenarios:
    """An outlook under each scenario's errors, which are by component, scenario, BAA and quarter."""

    def __init__(self, day: Day, steps: Ints, outlook: Expected, errors: Floats) -> None:
        self.demand_mw = np.maximum(outlook.by_baa["demand"] + errors[0], 0.0)
        self._scenarios, self._count = errors.shape[1:3]
        self._rows = day.forecast_units[day.arrays.is_ver[day.forecast_units]]
        self._baa = day.hourly.unit_baa[self._rows]
        self._offers = None
        if not errors[1:].any() or not self._rows.size:
            return
        # A fuel's error is shared among its resources by their forecasts, or by their sizes when those are all zero.
        fuel = np.where(day.arrays.kind[self._rows] == "solar", COMPONENTS.index("solar"), COMPONENTS.index("wind"))
        ceiling = day.forecasts.ceiling[len(COMPONENTS) * self._count :][
            day.arrays.is_ver[day.forecast_units], np.newaxis
        ]
        forecast, group = np.nan_to_num(outlook.most_mw[self._rows]), fuel * self._count + self._baa
        weights = forecast + 1e-9 * (ceiling + 1)
        shares = weights / sum_by(group, len(COMPONENTS) * self._count, weights)[group]
        most = np.clip(forecast + shares * np.moveaxis(errors[fuel, :, self._baa], 1, 0), 0.0, ceiling)
        self._offers = Offers(day, steps, most.reshape(-1, 5), rows=np.tile(self._rows, self._scenarios))

    def change(self, of: Callable[..., Floats], by_unit: Floats) -> Floats:
        """By scenario, BAA and quarter: how much solar and wind add to a quantity, which is `by_unit` with no error."""
        if self._offers is None:
            return np.zeros((self._scenarios, self._count, 4))
        changes = of(self._offers).reshape(self._scenarios, -1, 4) - by_unit[self._rows]
        return np.moveaxis(sum_by(self._baa, self._count, np.moveaxis(changes, 1, 0)), 0, 1)
