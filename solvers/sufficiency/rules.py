"""The balancing, capacity and flexible ramp tests, each as its terms and its inequality.

Arrays are by BAA and quarter of an hour. They may have a leading axis of scenarios, which the formulas carry along.
"""

from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats

MINUTES_BEFORE = (75, 55, 40)
ROUNDING_MW = 1e-6  # A test that is exactly met must not fail on the last digit of a sum.


@dataclass(frozen=True)
class Plan:
    """What a BAA has scheduled, beside the demand that it is to meet."""

    demand_mw: Floats
    generation_mw: Floats
    interchange_mw: Floats
    base_transfer_mw: Floats

    @property
    def scheduled_mw(self) -> Floats:
        return self.generation_mw + self.interchange_mw + self.base_transfer_mw

    @property
    def shortage_mw(self) -> Floats:
        return self.demand_mw - self.scheduled_mw

    def hourly(self) -> "Plan":
        return Plan(**{name: mw.mean(axis=-1, keepdims=True) for name, mw in vars(self).items()})


@dataclass(frozen=True)
class Balancing:
    """|demand - scheduled| <= share x demand, for the hour."""

    plan: Plan
    share: float

    @property
    def tolerance_mw(self) -> Floats:
        return self.share * self.plan.demand_mw

    @property
    def margin_mw(self) -> Floats:
        return self.tolerance_mw - np.abs(self.plan.shortage_mw)

    @property
    def passed(self) -> Bools:
        return self.margin_mw >= -ROUNDING_MW


@dataclass(frozen=True)
class Capacity:
    """Up: demand - scheduled <= bid range above the schedules. Down: scheduled - demand <= bid range below them."""

    plan: Plan
    direction: Direction
    bid_range_mw: Floats

    @property
    def imbalance_mw(self) -> Floats:
        return self.direction.sign * self.plan.shortage_mw

    @property
    def insufficiency_mw(self) -> Floats:
        return self.imbalance_mw - self.bid_range_mw

    @property
    def passed(self) -> Bools:
        return self.insufficiency_mw <= ROUNDING_MW


@dataclass(frozen=True)
class Ramp:
    """FRPDY-BRQ007: capability >= need - tolerance, and the capacity test of that interval and direction is passed.

    need = demand change + uncertainty - min(transfer room, diversity benefit + credit)
    capability = resource ramp + transfer change
    """

    capacity: Capacity
    demand_before_mw: Floats
    demand_mw: Floats
    uncertainty_mw: Floats
    diversity_benefit_mw: Floats
    credit_mw: Floats
    transfer_room_mw: Floats
    resource_ramp_mw: Floats
    transfer_change_mw: Floats
    tolerance_mw: Floats

    @property
    def demand_change_mw(self) -> Floats:
        return self.capacity.direction.sign * (self.demand_mw - self.demand_before_mw)

    @property
    def relief_mw(self) -> Floats:
        return np.minimum(self.transfer_room_mw, self.diversity_benefit_mw + self.credit_mw)

    @property
    def need_mw(self) -> Floats:
        return self.demand_change_mw + self.uncertainty_mw - self.relief_mw

    @property
    def capability_mw(self) -> Floats:
        return self.resource_ramp_mw + self.transfer_change_mw

    @property
    def margin_mw(self) -> Floats:
        return self.capability_mw - self.need_mw

    @property
    def capacity_insufficiency_mw(self) -> Floats:
        return self.capacity.insufficiency_mw

    @property
    def shortfall_mw(self) -> Floats:
        """Of ramp, past the tolerance."""
        return -self.margin_mw - self.tolerance_mw

    @property
    def passed(self) -> Bools:
        return (self.shortfall_mw <= ROUNDING_MW) & self.capacity.passed
