"""The market's flexible ramp sufficiency test (FRPDY-BRQ007 to 009): our own result, or the one that was supplied."""

from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.real_time.blocks import Blocks
from solvers.real_time.day import Day
from solvers.sufficiency.forecasts import at_the_time
from solvers.sufficiency.hour import evaluate
from solvers.sufficiency.rules import MINUTES_BEFORE, Ramp
from solvers.sufficiency.uncertainty import in_the_market

__all__ = ["MINUTES_BEFORE", "Result", "sufficiency_test"]


@dataclass(frozen=True)
class Result:
    """By BAA and quarter of the hour."""

    demand_change_mw: Floats
    uncertainty_mw: Floats
    need_mw: Floats
    capability_mw: Floats
    passed: Bools
    supplied: Bools
    terms: Ramp
    uncertainty_source: np.ndarray


def sufficiency_test(day: Day, hour: int, minutes_before: int, blocks: Blocks | None = None) -> dict[Direction, Result]:
    """`blocks` are the hour's HASP schedules, if they have been published."""
    known, results = at_the_time(day, hour, minutes_before), {}
    uncertainty = {direction: in_the_market(day, known, direction) for direction in Direction}
    for direction, ramp in evaluate(day, known, uncertainty, blocks).ramp.items():
        given = day.supplied_results[direction][:, day.quarters(known.steps[1:])]
        supplied = ~np.isnan(given) & (hour < day.hourly.intervals)
        results[direction] = Result(
            ramp.demand_change_mw,
            ramp.uncertainty_mw,
            ramp.need_mw,
            ramp.capability_mw,
            np.where(supplied, given > 0, ramp.passed),
            supplied,
            ramp,
            uncertainty[direction].source,
        )
    return results
