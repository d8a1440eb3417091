"""Everything that a trade date's real-time runs are given."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from flexramp.settings import Settings
from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import OFF, Case, Unit
from solvers.network.system import sum_by
from solvers.real_time.charge_plans import Band, DayAheadAwards, Plan, for_awards, output_range
from solvers.real_time.forecasts import Forecasts
from solvers.real_time.models import Models
from solvers.real_time.overrides import Overrides
from solvers.real_time.timing import Timing
from solvers.real_time.unit_arrays import UnitArrays
from solvers.uncertainty.mosaic import COMPONENTS

RAMP = {Direction.UP: "fru", Direction.DOWN: "frd"}
_VERSIONS_KEPT = 6  # Of a day as it was known: enough for one hour's runs.
_IN_BLOCKS = ("import", "export", "demand_response", "reliability_demand_response")  # If hourly. DAME-BRQ-04008


@dataclass(frozen=True)
class Expected:
    """A run's forecasts, by interval."""

    by_baa: dict[str, Floats]
    most_mw: Floats  # By unit; NaN where only its hourly limit applies.
    by_bus: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Day:
    """Time is in five-minute steps from the day's start. Past either end, the nearest hour's plans hold."""

    hourly: Case  # Units with their bids by hour, and the transfers and regions. Its demand is not used.
    settings: Settings
    forecasts: Forecasts  # Demand, solar and wind by BAA, then the units in `forecast_units`.
    forecast_units: Ints
    models: Models
    hour_endings: Ints  # By hour, on past midnight.
    members: Bools  # The BAAs in the EIM area. Others balance alone and buy no ramp.

    # By unit.
    dispatch_minutes: Ints
    start_up_minutes: Floats  # Of its coldest start.
    base_mw: Floats  # By quarter hour; NaN where it has no schedule.
    planned_mw: Floats  # The same, with reliability capacity.
    base_mode: Ints  # By hour.
    reference_cost: Floats  # By hour: the minimum load cost of a multi-stage generator's IFM configuration.

    # By transfer.
    transfer_types: list[str]
    base_transfers_mw: Floats  # By hour.

    # By BAA.
    supplied_ramp: dict[Direction, Floats]  # By hour; NaN where none is supplied.
    supplied_results: dict[Direction, Floats]  # By quarter hour: 1, 0 or NaN.
    in_contingency: Bools  # By step.

    overrides: Overrides = field(default_factory=Overrides)
    # By unit and hour: how long the day-ahead market has had it off as the hour begins. NaN where that is not known.
    minutes_off: Floats | None = None
    in_contingency_before: Bools | None = None  # By BAA, and by step up to the day's start.
    # Gives the units with the bids that are known once an hour's have closed. None if all are known from the start.
    units_once_closed: Callable[[int], tuple[Unit, ...]] | None = None
    overrides_known_at: Callable[[float], Overrides] | None = None  # Likewise, by minutes after the day began.
    # By unit, for storage: the awards that it keeps charge for, and its bids for its charge as each hour ends.
    storage_awards: dict[int, DayAheadAwards] = field(default_factory=dict)
    end_of_hour_bids: dict[int, Band] = field(default_factory=dict)
    # By unit and by transfer: the schedules as the day before ended, for the first hour's test. NaN is not known.
    planned_before_mw: Floats | None = None
    base_transfers_before_mw: Floats | None = None

    @cached_property
    def timing(self) -> Timing:
        return Timing(self.settings.real_time)

    def as_known(self, now: float, bids_at: float | None = None) -> "Day":
        """The day with the overrides that are known so many minutes after it began, and the bids then or at `bids_at`."""
        closed = self.timing.last_closed_hour(now if bids_at is None else bids_at)
        all_bids = self.units_once_closed is None or closed >= self.hourly.intervals - 1
        overrides = self.overrides_known_at(now) if self.overrides_known_at else self.overrides
        if all_bids and overrides is self.overrides:
            return self
        if (key := (None if all_bids else closed, id(overrides))) not in self._as_known:
            units = self.units_once_closed(closed) if self.units_once_closed and not all_bids else self.hourly.units
            known = replace(self, hourly=replace(self.hourly, units=units), overrides=overrides)
            self._as_known[key] = replace(known, units_once_closed=None, overrides_known_at=None)
            if len(self._as_known) > _VERSIONS_KEPT:
                del self._as_known[next(iter(self._as_known))]
        return self._as_known[key]

    @cached_property
    def _as_known(self) -> dict[tuple[int | None, int], "Day"]:
        return {}

    @cached_property
    def is_block(self) -> Bools:
        """By unit: HASP schedules it. Any other hourly resource follows its base or day-ahead schedule."""
        return (self.dispatch_minutes == 60) & np.isin(self.arrays.kind, _IN_BLOCKS)

    @cached_property
    def has_hasp(self) -> bool:
        """With no hourly block, import or export there is nothing for it to schedule."""
        return bool(self.is_block.any() or np.isin(self.arrays.kind, ["import", "export"]).any())

    def hours(self, steps: Ints) -> Ints:
        return np.minimum(np.maximum(steps // 12, 0), self.hourly.intervals - 1)

    def quarters(self, steps: Ints) -> Ints:
        return np.minimum(np.maximum(steps // 3, 0), 4 * self.hourly.intervals - 1)

    @cached_property
    def is_host(self) -> Bools:
        return np.array(self.hourly.system.baas) == self.settings.network.host_baa

    def in_contingency_at(self, now: float) -> Bools:
        """By BAA, so many minutes after the day began. Before it, with nothing known, it is as the day began."""
        step = math.floor(now / 5)
        if step < 0 and self.in_contingency_before is not None:
            return self.in_contingency_before[:, step]
        return self.in_contingency[:, min(max(step, 0), self.in_contingency.shape[1] - 1)]

    def host_in_contingency(self, now: float) -> bool:
        return bool(self.in_contingency_at(now)[self.is_host].any())

    def transfer_limits(self, steps: Ints) -> tuple[Floats, Floats]:
        """The lower and the upper, by transfer and interval."""
        lower, upper = (np.c_[[getattr(x, end) for x in self.hourly.transfers]] for end in ("lower_mw", "upper_mw"))
        return (
            self.overrides.replacing(lower, self.overrides.transfer_lower_mw, steps),
            self.overrides.replacing(upper, self.overrides.transfer_upper_mw, steps),
        )

    def scheduled_transfers(self, steps: Ints) -> Floats:
        """Before the hour, by transfer and interval."""
        planned = _since(self.base_transfers_before_mw, self.base_transfers_mw[:, self.hours(steps)], steps)
        return self.overrides.replacing(planned, self.overrides.transfer_schedule_mw, steps)

    def plans(self, steps: Ints) -> tuple[Floats, Bools]:
        """By unit and interval: its planned MW, or NaN, and whether it is then online."""
        online = self.base_mode[:, self.hours(steps)] != OFF
        if (before := self.planned_before_mw) is not None:
            online = _since(np.abs(before), online.astype(float), steps) > 0
        planned = _since(before, self.planned_mw[:, self.quarters(steps)], steps)
        return planned, online | ~self.arrays.committable[:, np.newaxis]

    def fixed_schedules(self, steps: Ints) -> Floats:
        """By unit and interval: an overridden interchange schedule, else NaN."""
        return self.overrides.replacing(np.full((len(self.hourly.units), 1), np.nan), self.overrides.schedule_mw, steps)

    @cached_property
    def exports(self) -> Floats:
        """Each BAA's (rows) net export per MW on each transfer (columns)."""
        baas = np.arange(len(self.members))[:, np.newaxis]
        sent, received = (
            np.array([getattr(x, end) for x in self.hourly.transfers], int) for end in ("from_baa", "to_baa")
        )
        return 1.0 * (sent == baas) - (received == baas)

    @cached_property
    def arrays(self) -> UnitArrays:
        return UnitArrays(self.hourly)

    def storage_outputs(self, row: int) -> Band:
        """By hour, where its bids let a store be dispatched beside its day-ahead services."""
        unit = self.hourly.units[row]
        services = {product: offer.held_mw for product, offer in unit.offers.items()}
        is_fixed = self.arrays.silent[row] | (self.dispatch_minutes[row] == 60)
        schedule = np.nan_to_num(self.base_mw[row, ::4])
        lowest, highest = output_range(unit, self.hourly.intervals, services)
        return np.where(is_fixed, schedule, lowest), np.where(is_fixed, schedule, highest)

    @cached_property
    def charge_for_awards(self) -> dict[int, Plan]:
        return {
            row: for_awards(store, awards, self.storage_outputs(row))
            for row, awards in self.storage_awards.items()
            if (store := self.hourly.units[row].storage)
        }

    @cached_property
    def _load_shares(self) -> Floats:
        system = self.hourly.system
        return np.array([system.aggregates[f"{baa}_LAP"] for baa in system.baas]).T

    def outlook(self, series: Floats, steps: Ints | None = None) -> Expected:
        """With `steps`, overridden forecasts replace their units', and move their BAAs' by as much."""
        case, count = self.hourly, len(self.members)
        by_baa = {name: np.nan_to_num(series[n * count : (n + 1) * count]) for n, name in enumerate(COMPONENTS)}
        most = np.full((len(case.units), series.shape[1]), np.nan)
        most[self.forecast_units] = series[3 * count :]
        if steps is not None and self.overrides.forecast_mw is not None:
            submitted, most = most, self.overrides.replacing(most, self.overrides.forecast_mw, steps)
            for fuel in ("solar", "wind"):
                change = (np.nan_to_num(most) - np.nan_to_num(submitted)) * (self.arrays.kind == fuel)[:, np.newaxis]
                by_baa[fuel] = np.maximum(by_baa[fuel] + sum_by(case.unit_baa, count, change), 0.0)
        by_bus = {"demand": self._load_shares @ by_baa["demand"]}
        for fuel in ("solar", "wind"):
            rows = self.arrays.kind == fuel
            by_bus[fuel] = case.system.placement @ sum_by(
                case.unit_location[rows], len(case.system.locations), np.nan_to_num(most[rows])
            )
        return Expected(by_baa, most, by_bus)


def _since(before: Floats | None, planned: Floats, steps: Ints) -> Floats:
    """`planned`, with what is known of the day before in the steps that lie there."""
    if before is None:
        return planned
    return np.where((steps < 0) & ~np.isnan(before)[:, np.newaxis], before[:, np.newaxis], planned)
