"""One run of the tests for one hour, from a day's schedules, bids and transfers."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, Ints
from solvers.network.system import sum_by
from solvers.real_time.blocks import Blocks
from solvers.real_time.day import Day
from solvers.sufficiency.forecasts import Known
from solvers.sufficiency.offers import Offers
from solvers.sufficiency.rules import Capacity, Plan, Ramp
from solvers.sufficiency.uncertainty import Uncertainty


@dataclass(frozen=True)
class HourTests:
    plan: Plan
    ramp: dict[Direction, Ramp]  # Each has its capacity test.
    # By unit and quarter.
    scheduled_mw: Floats
    bid_range_mw: dict[Direction, Floats]
    ramp_mw: dict[Direction, Floats]


def evaluate(
    day: Day, known: Known, uncertainty: Mapping[Direction, Uncertainty], blocks: Blocks | None = None
) -> HourTests:
    """`blocks` are the hour's HASP schedules, if they have been published."""
    steps, options = known.steps, day.settings.real_time

    def by_baa(mw: Floats) -> Floats:
        return sum_by(day.hourly.unit_baa, len(day.members), mw)

    in_the_hour, ramping = (Offers(day, steps, outlook.most_mw, blocks) for outlook in (known.by_hour, known.smooth))
    scheduled = in_the_hour.scheduled_mw
    bid_range = {direction: in_the_hour.bid_range_mw(direction) for direction in Direction}
    reach = {direction: ramping.ramp_mw(direction) for direction in Direction}
    net_export = day.exports @ day.overrides.within_transfer_limits(day.scheduled_transfers(steps), steps)
    is_interchange = np.isin(day.arrays.kind, ["import", "export"])[:, np.newaxis]
    plan = Plan(
        demand_mw=known.by_hour.by_baa["demand"][:, 1:],
        generation_mw=by_baa(scheduled * ~is_interchange),
        interchange_mw=by_baa(scheduled * is_interchange),
        base_transfer_mw=-net_export[:, 1:],
    )
    demand, room = known.smooth.by_baa["demand"], _transfer_room(day, steps[1:])
    ramp = {
        direction: Ramp(
            capacity=Capacity(plan, direction, by_baa(bid_range[direction])),
            demand_before_mw=demand[:, :1],
            demand_mw=demand[:, 1:],
            uncertainty_mw=required.own_mw,
            diversity_benefit_mw=required.diversity_benefit_mw,
            credit_mw=np.maximum(direction.sign * net_export[:, :1], 0.0),
            transfer_room_mw=room[direction],
            resource_ramp_mw=by_baa(reach[direction]),
            # A base transfer counts as an hourly import does.
            transfer_change_mw=direction.sign * (net_export[:, :1] - net_export[:, 1:]),
            tolerance_mw=np.maximum(options.test_tolerance_mw, options.test_tolerance_share * required.own_mw),
        )
        for direction, required in uncertainty.items()
    }
    return HourTests(plan, ramp, scheduled, bid_range, reach)


def _transfer_room(day: Day, steps: Ints) -> dict[Direction, Floats]:
    """By BAA: how much more its transfers can bring in (up) and take out (down) than they are scheduled to."""
    scheduled, (lower, upper) = day.scheduled_transfers(steps), day.transfer_limits(steps)
    movable = np.array([kind != "base" for kind in day.transfer_types]).reshape(-1, 1)
    sends, receives = np.maximum(day.exports, 0), np.maximum(-day.exports, 0)
    forward, backward = (upper - scheduled) * movable, (scheduled - lower) * movable
    return {Direction.UP: receives @ forward + sends @ backward, Direction.DOWN: sends @ forward + receives @ backward}
