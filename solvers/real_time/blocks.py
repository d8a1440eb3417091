"""Hourly blocks: the imports, exports and demand response that HASP schedules, and that later runs hold."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Floats
from solvers.market.runs import Run
from solvers.real_time.day import Day


@dataclass(frozen=True, eq=False)
class Blocks:
    """What one hour's HASP scheduled, by unit. NaN is any other resource, or an hour before that is not known."""

    before_mw: Floats  # In the last quarter of the hour before.
    mw: Floats  # By quarter hour. Only an override, an outage or a ramped base schedule makes them differ.

    @classmethod
    def of(cls, day: Day, hasp: Run) -> "Blocks":
        before = np.array([unit.initial.output_mw if unit.initial else np.nan for unit in hasp.case.units])
        mw = hasp.solution.dispatch.energy_mw[:, :4]
        return cls(np.where(day.is_block, before, np.nan), np.where(day.is_block[:, np.newaxis], mw, np.nan))


def energy_alone(hasp: Run) -> Run:
    """What HASP publishes: energy schedules and prices, and the limits that explain them. It awards no capacity."""
    solution = hasp.solution
    of_capacity = tuple(f"{product}_" for product in (*solution.prices, *solution.region_prices) if product != "energy")
    solution = replace(
        solution,
        dispatch=replace(solution.dispatch, awards={}),
        prices={"energy": solution.prices["energy"]},
        region_prices={},
        shadow_prices=[entry for entry in solution.shadow_prices if not entry.constraint.startswith(of_capacity)],
    )
    return replace(hasp, case=replace(hasp.case, uncertainty={}), solution=solution)
