"""Ramp limits, worked in minutes of ramping. Breaches are given as MW at the unit's slowest rate."""

from collections.abc import Sequence

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.audit.fleet import DOWN, SERVICES, UP, Fleet, before, in_mode
from solvers.market.case import OFF, Unit

SIDES = {"up": (1, UP), "down": (-1, DOWN)}
SERVICE_MINUTES = 10


class Curve:
    """The ramp rates in one direction, by segment and unit. Segments past a unit's last are empty."""

    def __init__(self, units: Sequence[Unit], direction: Direction) -> None:
        ramps = [unit.ramp_in(direction) for unit in units]
        self.several = np.array([len(ramp) > 1 for ramp in ramps])[:, np.newaxis]
        self.starts, self.ends, self.rates = np.ones((3, max(map(len, ramps)), len(units), 1))
        self.starts[0], self.ends[0], self.rates[0, :, 0] = -np.inf, np.inf, [ramp[0][1] for ramp in ramps]
        self.slowest = self.rates[0].copy()
        for row in np.flatnonzero(self.several).tolist():
            ramp = ramps[row]
            edges = [-np.inf, *(mw for mw, _ in ramp[:-1]), np.inf]
            for number, (_, rate) in enumerate(ramp):
                self.starts[number, row], self.ends[number, row], self.rates[number, row] = *edges[number:][:2], rate
            self.slowest[row] = min(rate for _, rate in ramp)
        self._nearest_zero = np.clip(0.0, self.starts, self.ends)

    def clock(self, mw: Floats) -> Floats:
        """How long each unit takes to ramp between zero and an output."""
        within = np.minimum(np.maximum(mw, self.starts), self.ends)
        return ((within - self._nearest_zero) / self.rates).sum(axis=0)


class Ramps:
    """Arrays are by unit and interval."""

    def __init__(self, fleet: Fleet) -> None:
        self.fleet, units, minutes = fleet, fleet.units, fleet.case.rules.minutes
        up = Curve(units, Direction.UP)
        down = Curve(units, Direction.DOWN) if any(unit.ramp_down for unit in units) else up
        self.curves = {"up": up, "down": down}
        # Infinite where there is none.
        self.start_limit = np.array([[_or_infinite(unit.start_up_limit_mw)] for unit in units])
        self.stop_limit = np.array([[_or_infinite(unit.shut_down_limit_mw)] for unit in units])
        self.mw_before = before(fleet.mw, [unit.initial.output_mw if unit.initial else None for unit in units])

        lows_before, highs_before = self._limits_before()
        low_before, high_before = in_mode(lows_before, fleet.mode_before), in_mode(highs_before, fleet.mode_before)
        was_online, changes = fleet.mode_before != OFF, fleet.mode != fleet.mode_before
        starts, stops = fleet.online & ~was_online, was_online & ~fleet.online
        # A start or a stop has half an interval, or with a limit of its own a whole one.
        start_time, stop_time = (
            minutes * np.where(np.isinf(mw), 0.5, 1.0) for mw in (self.start_limit, self.stop_limit)
        )
        running = minutes * (fleet.online & was_online) + start_time * starts
        time = {"up": running + stop_time * stops, "down": running + self._last_descent(low_before) * stops}
        jumps = self._jumps(lows_before)
        # A start, a stop or a transition takes no time between the two ranges.
        gaps = {
            "up": up.clock(fleet.low) - up.clock(high_before),
            "down": down.clock(low_before) - down.clock(fleet.high),
        }
        self.allowed = {
            word: time[word] + jumps[word] * was_online + np.maximum(gaps[word], 0.0) * changes for word in SIDES
        }
        self.stops_next: Bools = fleet.online & ~np.hstack([fleet.online[:, 1:], fleet.online[:, -1:]])
        self.allowed_before_stop = stop_time + np.roll(jumps["down"], -1, axis=1)

        # The most for energy and upward awards. Before an outage only the ramp holds a unit to its shut-down limit.
        out_next = in_mode(np.roll((fleet.lows == 0) & (fleet.highs == 0), -1, axis=-1), fleet.mode) > 0
        limits = (
            np.where(starts, self.start_limit, np.inf),
            np.where(self.stops_next & ~out_next, self.stop_limit, np.inf),
        )
        self.ceiling = np.maximum(np.minimum(*limits), fleet.low)
        last = np.arange(fleet.case.intervals) == fleet.case.intervals - 1
        self.least = np.where(last, in_mode(fleet.by_mode(lambda mode: mode.final_mw[0]), fleet.mode), -np.inf)
        self.most = np.where(last, in_mode(fleet.by_mode(lambda mode: mode.final_mw[1]), fleet.mode), np.inf)

    def _last_descent(self, low_before: Floats) -> Floats:
        """The minutes of ramp above its lower limit that a unit may stop from."""
        minutes, clock, given = self.fleet.case.rules.minutes, self.curves["down"].clock, np.isfinite(self.stop_limit)
        from_limit = clock(np.where(given, self.stop_limit, 0.0)) - clock(np.maximum(low_before, 0.0))
        return np.where(given, np.clip(from_limit, 0.0, minutes), minutes / 2)

    def _limits_before(self) -> tuple[Floats, Floats]:
        fleet = self.fleet
        lows, highs = (np.concatenate([x[..., :1], x[..., :-1]], axis=-1) for x in (fleet.lows, fleet.highs))
        for row, unit in enumerate(fleet.units):
            if unit.initial and unit.initial.limits_mw:
                lows[unit.initial.mode, row, 0], highs[unit.initial.mode, row, 0] = unit.initial.limits_mw
        return lows, highs

    def _jumps(self, lows_before: Floats) -> dict[str, Floats]:
        """Follow each unit at full speed from its initial output. Where its limits still pass it, it jumps."""
        fleet, minutes = self.fleet, self.fleet.case.rules.minutes
        mode = np.broadcast_to(np.where(fleet.known, fleet.mode_before[:, :1], OFF), fleet.mw.shape)
        low, high, low_before = (in_mode(limits, mode) for limits in (fleet.lows, fleet.highs, lows_before))
        out = np.array([[unit.committable] for unit in fleet.units]) & (low == 0) & (high == 0)
        up, down = (self.curves[word].clock for word in SIDES)
        floor = up(low)
        ceiling = np.where(out, down(low_before) + self._last_descent(low_before) - minutes, down(high))
        jumps, running = {word: np.zeros(fleet.mw.shape) for word in SIDES}, mode[:, 0] != OFF
        highest, lowest = up(self.mw_before)[:, 0], down(self.mw_before)[:, 0]
        for t in range(fleet.case.intervals):
            jumps["up"][:, t] = np.maximum(floor[:, t] - highest - minutes, 0.0) * running
            jumps["down"][:, t] = np.maximum(lowest - minutes - ceiling[:, t], 0.0) * running
            highest, lowest = highest + minutes + jumps["up"][:, t], lowest - minutes - jumps["down"][:, t]
            running = running & ~out[:, t]
        return jumps

    def taken_by_awards(self, word: str, awards: dict[str, Floats]) -> Floats:
        """Minutes: ancillary services at the slowest rate, and the rest at the rate where the unit is."""
        fleet, (sign, side), shares = self.fleet, SIDES[word], self.fleet.case.rules.ramp_shares
        services, reserves = (
            sum((mw * shares.get(p, 0.0) for p, mw in awards.items() if p in products), fleet.zero) * fleet.online
            for products in (side & SERVICES, side - SERVICES)
        )
        curve = self.curves[word]
        return sign * (curve.clock(fleet.mw + sign * reserves) - curve.clock(fleet.mw)) + services / curve.slowest

    def excess_mw(self, word: str, awards: dict[str, Floats]) -> Floats:
        curve = self.curves[word]
        moved = SIDES[word][0] * (curve.clock(self.fleet.mw) - curve.clock(self.mw_before))
        return (moved + self.taken_by_awards(word, awards) - self.allowed[word]) * curve.slowest

    def check(self) -> None:
        fleet, down = self.fleet, self.curves["down"]
        for word, (_, side) in SIDES.items():
            fleet.note(
                "ramp", fleet.total(side & SERVICES) * fleet.online - SERVICE_MINUTES * self.curves[word].slowest
            )
            fleet.note("ramp", self.excess_mw(word, fleet.awards), f"ramp_{word}_over")
        downward = self.taken_by_awards("down", fleet.awards)
        to_go = down.clock(fleet.mw) - down.clock(fleet.low) + downward - self.allowed_before_stop
        fleet.note("ramp", to_go * down.slowest * (self.stops_next & (downward > 0)), "ramp_shut_down_over")
        if np.isfinite(self.ceiling).any():
            fleet.note("ramp", fleet.mw + fleet.total(UP) - self.ceiling, "start_up_limit_over", "shut_down_limit_over")
        fleet.note("ramp", self.least - fleet.mw, "ramp_ahead_up_over")
        fleet.note("ramp", fleet.mw - self.most, "ramp_ahead_down_over")

    def check_published(self, awards: dict[str, Floats]) -> None:
        """A flexible ramp award that is published under the first interval shares the ramp to the second."""
        fleet, second = self.fleet, np.arange(self.fleet.case.intervals) == 1
        shown = {product: awards[product][:, :1] + fleet.zero for product in ("fru", "frd") if product in awards}
        for word in SIDES:
            fleet.note("ramp_award", self.excess_mw(word, fleet.awards | shown) * second, f"ramp_{word}_over")


def _or_infinite(mw: float | None) -> float:
    return np.inf if mw is None else mw
