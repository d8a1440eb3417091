"""Which commitments a run may change, so that no start or stop strands the five-minute dispatch."""

import math

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Ints
from solvers.market.case import OFF, Series, Unit
from solvers.market.horizon import changed
from solvers.market.ramp_curve import minutes_to, reach

FAST_START_MINUTES = 15


def quarters_to_leave(unit: Unit, target: int, output: float | None = None) -> int:
    """How many quarter hours the unit needs, at RTD's pace, before it can move to `target` from an output, or its own."""
    if unit.initial is None or unit.initial.mode in {OFF, target}:
        return 0
    output, mode = unit.initial.output_mw if output is None else output, unit.modes[unit.initial.mode]
    low, high = _first(mode.lower_mw), _first(mode.upper_mw)
    down = unit.ramp_in(Direction.DOWN)
    if target != OFF:
        other = unit.modes[target]
        in_other = min(max(output, _first(other.lower_mw)), _first(other.upper_mw))
        nearest, last_step = min(max(in_other, low), high), 5.0
    elif unit.shut_down_limit_mw is None:
        nearest, last_step = low, 2.5
    else:
        nearest, last_step = min(max(unit.shut_down_limit_mw, low), float(reach(down, low, 5.0))), 0.0
    ramp = down if output > nearest else unit.ramp
    minutes = float(minutes_to(ramp, output) - minutes_to(ramp, nearest))
    return max(math.ceil(((minutes if target == OFF else abs(minutes)) - last_step) / 15 - 1e-9), 0)


def earliest_changes(unit: Unit, outputs: tuple[float, float], prepared: Ints) -> dict[int, int]:
    """By mode, and for OFF: the first quarter hour that a run may move the unit there.

    The run does not see the RTD runs just before it, so it knows only that the unit is between `outputs`, and must allow
    for the worse. But those runs were getting it ready for the first change in the `prepared` plan.
    """
    targets = [OFF, *range(len(unit.modes))]
    if unit.initial is None or unit.initial.mode == OFF or math.isnan(outputs[0]):
        return {target: quarters_to_leave(unit, target) for target in targets}
    changes, found = np.flatnonzero(prepared != unit.initial.mode), {}
    for target in targets:
        best, worst = sorted(quarters_to_leave(unit, target, mw) for mw in outputs)
        is_prepared = changes.size and prepared[changes[0]] == target
        found[target] = max(best, min(worst, int(changes[0]))) if is_prepared else worst
    return found


def _first(series: Series) -> float:
    return float(series.flat[0] if isinstance(series, np.ndarray) else series)


def following(unit: Unit, plan: Ints) -> Unit:
    """The unit held to a mode in each interval. An outage switches it off."""
    modes = []
    for number, mode in enumerate(unit.modes):
        runs = (plan == number) & mode.available
        modes.append(changed(mode, available=runs, required=runs))
    return changed(unit, modes=tuple(modes), must_run=False)


def until_an_outage(unit: Unit, plan: Ints) -> Ints:
    """A plan, cut off by an outage that it did not foresee. What it had after that would be a start with no notice."""
    out = np.any([(plan == number) & ~np.asarray(mode.available) for number, mode in enumerate(unit.modes)], axis=0)
    return np.where(np.logical_or.accumulate(out), OFF, plan)


def delayed(unit: Unit, plan: Ints, earliest: dict[int, int]) -> Ints:
    """A plan by quarter hour, with its first change put off until the unit can make it."""
    if unit.initial is None or not (changes := np.flatnonzero(plan != unit.initial.mode)).size:
        return plan
    stays = (np.arange(plan.size) < earliest[int(plan[changes[0]])]) & unit.modes[unit.initial.mode].available
    return np.where(np.logical_and.accumulate(stays), unit.initial.mode, plan)


def with_transition_notice(unit: Unit, ordered: tuple[Ints, ...], start_up_minutes: float, lead_minutes: float) -> Unit:
    """The unit kept out of each configuration until the transitions to it, ordered `lead_minutes` ago, can be over.

    What the plans in `ordered` have was ordered earlier. A transition that an outage forces takes no time.
    """
    if unit.initial is None or not unit.transition_minutes:
        return unit
    now, minutes = unit.initial.mode, np.full(len(unit.modes), np.inf)
    at_once = [entered for left, entered in unit.transitions if left == OFF] if now == OFF else [now]
    minutes[at_once] = start_up_minutes if now == OFF else 0.0
    between = [(ends, unit.transition_minutes.get(ends, 0.0)) for ends in unit.transitions if OFF not in ends]
    for (left, entered), takes in between * len(unit.modes):  # Often enough for the longest chain of them.
        minutes[entered] = min(minutes[entered], minutes[left] + takes)
    quarters = np.arange(ordered[0].size)
    if now != OFF:  # It cannot have begun to leave a configuration before it was in it.
        lead_minutes = min(lead_minutes, unit.initial.minutes_in_mode)
    is_forced = now != OFF and np.logical_or.accumulate(~np.broadcast_to(unit.modes[now].available, quarters.shape))
    modes = []
    for number, mode in enumerate(unit.modes):
        in_time = (number in at_once) | (15 * quarters >= minutes[number] - lead_minutes) | is_forced
        in_time |= np.logical_or.accumulate(np.any([plan == number for plan in ordered], axis=0))
        # The way out of a configuration that is entered within the horizon begins no sooner than that.
        way_out = min((takes for (left, _), takes in between if left == number != now), default=0.0)
        modes.append(
            changed(mode, available=mode.available & in_time, min_up_minutes=max(mode.min_up_minutes, way_out))
        )
    return changed(unit, modes=tuple(modes))


def free(unit: Unit, base: Ints, plan: Ints, notice_minutes: float, earliest: dict[int, int]) -> Unit:
    """The unit open to commitment. Day-ahead hours stay, and so do starts that are already under way.

    A new start comes `notice_minutes` after the first interval begins, or later. If that is infinite the run may keep it
    on, but not start it before its day-ahead start.
    """
    quarters, state = np.arange(base.size), unit.initial
    online = state is not None and state.mode != OFF
    ordered = (plan != OFF) & (15 * quarters < notice_minutes) & (not online) & np.isfinite(notice_minutes)
    must_run = unit.must_run | (base != OFF) | ordered | (quarters < earliest[OFF])
    may_run = online | (15 * quarters >= notice_minutes) | np.logical_or.accumulate(must_run)
    modes = tuple(
        changed(mode, available=mode.available & may_run & (quarters >= earliest[number]))
        for number, mode in enumerate(unit.modes)
    )
    return changed(unit, modes=modes, must_run=must_run)
