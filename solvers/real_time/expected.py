"""The state that a run expects to start from, since it is made before the RTD runs that lead up to it.

An FMM run takes the last state that RTD has finished, and moves it on through the binding intervals of the FMM runs since.
`Carried.expected` holds the states that are being moved on so, one for each FMM run to come.
"""

from dataclasses import replace

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.market.case import OFF
from solvers.market.runs import Run
from solvers.real_time.day import Day
from solvers.real_time.state import Carried


def for_the_fmm(carried: Carried, unseen: int) -> Carried:
    """The state for the FMM run that is next. Where none was kept `unseen` quarter hours ago, a later one stands in."""
    states = [*carried.expected, carried.alone()]
    states = [*(states[0].alone() for _ in range(unseen + 1 - len(states))), *states][-unseen - 1 :]
    carried.expected = states[1:]
    return replace(states[0], plan=carried.plan)


def after_the_fmm(day: Day, state: Carried, fmm: Run, step: int) -> Carried:
    """`state`, a quarter hour later. Each unit is at its FMM schedule, or as near to it as it can have come."""
    dispatch, later = fmm.solution.dispatch, state.alone()
    mode = np.where(has_tripped(state, fmm), OFF, dispatch.mode[:, 0])
    lowest, highest = _outputs_in_reach(day, state, mode, step)
    scheduled = dispatch.energy_mw[:, 0]
    # RTD holds these where the FMM did, however far that was from the last place.
    follows_the_fmm = (day.dispatch_minutes > 5) | day.arrays.silent[:, day.hours(np.array(step))]
    lowest, highest = ((mode != OFF) * np.where(follows_the_fmm, scheduled, mw) for mw in (lowest, highest))
    began_with = np.array([unit.storage.initial_mwh if unit.storage else 0.0 for unit in fmm.case.units])

    later.moved_on(mode, np.clip(scheduled, lowest, highest), day.arrays.pumping_weights, 15)
    later.lowest_mw, later.highest_mw = lowest, highest
    later.charge_mwh = state.charge_mwh + dispatch.state_of_charge_mwh[:, 0] - began_with
    _take_transfers(later, dispatch.transfers_mw["base"], 0)
    return later


def for_hasp(day: Day, state: Carried, stuc: Run) -> Carried:
    """Where STUC, which started from `state`, leaves everything after one hour."""
    dispatch, later = stuc.solution.dispatch, state.alone()
    for quarter in range(4):
        later.moved_on(dispatch.mode[:, quarter], dispatch.energy_mw[:, quarter], day.arrays.pumping_weights, 15)
    later.lowest_mw = later.highest_mw = np.full_like(later.output_mw, np.nan)
    later.charge_mwh = dispatch.state_of_charge_mwh[:, 3]
    later.plan = dispatch.mode[:, np.minimum(4 + np.arange(stuc.case.intervals), stuc.case.intervals - 1)]
    _take_transfers(later, dispatch.transfers_mw["base"], 3)
    return later


def has_tripped(state: Carried, fmm: Run) -> Bools:
    """By unit: it is off, though the FMM run began with it online. Only an order to start can bring it back."""
    taken_for_online = np.array([unit.initial is not None and unit.initial.mode != OFF for unit in fmm.case.units])
    return (state.mode == OFF) & ~np.isnan(state.output_mw) & taken_for_online


def _outputs_in_reach(day: Day, state: Carried, mode: np.ndarray, step: int) -> tuple[Floats, Floats]:
    """The least and the most that RTD can have each unit at in `mode`, by the end of the quarter hour from `step`."""
    arrays, rows = day.arrays, np.arange(len(mode))
    position, hour = arrays.first_mode + np.maximum(mode, 0), day.hours(np.array(step))
    lower, upper = arrays.lower_mw[position, hour], arrays.upper_mw[position, hour]
    known, stays = ~np.isnan(state.output_mw), mode == state.mode
    ends = []
    for direction, earlier, otherwise in (
        (Direction.DOWN, state.lowest_mw, lower),
        (Direction.UP, state.highest_mw, np.where(known & (state.mode == OFF), lower, upper)),
    ):
        start = np.where(known & stays, np.where(np.isnan(earlier), state.output_mw, earlier), otherwise)
        reached = arrays.reach(direction, rows, start[:, np.newaxis], 15.0 * direction.sign)[:, 0]
        ends.append(np.clip(reached, np.minimum(lower, np.nan_to_num(state.output_mw, nan=np.inf)), upper))
    return ends[0], ends[1]


def _take_transfers(state: Carried, by_quarter: Floats, last: int) -> None:
    """The transfers of a run's interval `last`, and those after it as the advisory ones, by five minutes."""
    quarters = last + 1 + np.arange(state.advisory_transfers_mw.shape[1]) // 3
    state.transfers_mw = by_quarter[:, last]
    state.advisory_transfers_mw = by_quarter[:, np.minimum(quarters, by_quarter.shape[1] - 1)]
