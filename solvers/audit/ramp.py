"""Ramp limits, worked in minutes of ramping. Breaches are given as MW at the unit's slowest rate."""

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.audit.fleet import DOWN, SERVICES, UP, Fleet, before, in_mode
from solvers.market.case import OFF

SIDES = {"up": (1, UP), "down": (-1, DOWN)}
SERVICE_MINUTES = 10


class Ramps:
    """Arrays are by unit and interval. Segments add a first axis, and those past a unit's last are empty."""

    def __init__(self, fleet: Fleet) -> None:
        self.fleet, units, minutes = fleet, fleet.units, fleet.case.rules.minutes
        self.starts, self.ends, self.rates = np.ones((3, max(len(unit.ramp) for unit in units), len(units), 1))
        for row, unit in enumerate(units):
            edges = [-np.inf, *(mw for mw, _ in unit.ramp[:-1]), np.inf]
            for number, (_, rate) in enumerate(unit.ramp):
                self.starts[number, row], self.ends[number, row], self.rates[number, row] = *edges[number:][:2], rate
        self.slowest = np.array([[min(rate for _, rate in unit.ramp)] for unit in units])
        self.mw_before = before(fleet.mw, [unit.initial.output_mw if unit.initial else None for unit in units])

        lows_before, highs_before = self._limits_before()
        low_before, high_before = in_mode(lows_before, fleet.mode_before), in_mode(highs_before, fleet.mode_before)
        was_online, changes = fleet.mode_before != OFF, fleet.mode != fleet.mode_before
        time = minutes * (1.0 * fleet.online + was_online) / 2
        jumps = self._jumps(lows_before)
        # A start, a stop or a transition takes no time between the two ranges.
        gaps = {"up": (high_before, fleet.low), "down": (fleet.high, low_before)}
        self.allowed = {
            word: time + jumps[word] * was_online + np.maximum(self.clock(far) - self.clock(near), 0.0) * changes
            for word, (near, far) in gaps.items()
        }
        self.stops_next: Bools = fleet.online & ~np.hstack([fleet.online[:, 1:], fleet.online[:, -1:]])
        self.allowed_before_stop = minutes / 2 + np.roll(jumps["down"], -1, axis=1)
        last = np.arange(fleet.case.intervals) == fleet.case.intervals - 1
        self.least = np.where(last, in_mode(fleet.by_mode(lambda mode: mode.final_mw[0]), fleet.mode), -np.inf)
        self.most = np.where(last, in_mode(fleet.by_mode(lambda mode: mode.final_mw[1]), fleet.mode), np.inf)

    def clock(self, mw: Floats) -> Floats:
        """How long each unit takes to ramp from zero to an output."""
        return ((np.clip(mw, self.starts, self.ends) - np.clip(0.0, self.starts, self.ends)) / self.rates).sum(axis=0)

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
        floor, ceiling = self.clock(low), np.where(out, self.clock(low_before) - minutes / 2, self.clock(high))
        jumps, running = {word: np.zeros(fleet.mw.shape) for word in SIDES}, mode[:, 0] != OFF
        highest = lowest = self.clock(self.mw_before)[:, 0]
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
        return sign * (self.clock(fleet.mw + sign * reserves) - self.clock(fleet.mw)) + services / self.slowest

    def excess_mw(self, word: str, awards: dict[str, Floats]) -> Floats:
        moved = SIDES[word][0] * (self.clock(self.fleet.mw) - self.clock(self.mw_before))
        return (moved + self.taken_by_awards(word, awards) - self.allowed[word]) * self.slowest

    def check(self) -> None:
        fleet = self.fleet
        for word, (_, side) in SIDES.items():
            fleet.note("ramp", fleet.total(side & SERVICES) * fleet.online - SERVICE_MINUTES * self.slowest)
            fleet.note("ramp", self.excess_mw(word, fleet.awards), f"ramp_{word}_over")
        downward = self.taken_by_awards("down", fleet.awards)
        to_go = self.clock(fleet.mw) - self.clock(fleet.low) + downward - self.allowed_before_stop
        fleet.note("ramp", to_go * self.slowest * (self.stops_next & (downward > 0)), "ramp_shut_down_over")
        fleet.note("ramp", self.least - fleet.mw, "ramp_ahead_up_over")
        fleet.note("ramp", fleet.mw - self.most, "ramp_ahead_down_over")

    def check_published(self, awards: dict[str, Floats]) -> None:
        """A flexible ramp award that is published under the first interval shares the ramp to the second."""
        fleet, second = self.fleet, np.arange(self.fleet.case.intervals) == 1
        shown = {product: awards[product][:, :1] + fleet.zero for product in ("fru", "frd") if product in awards}
        for word in SIDES:
            fleet.note("ramp_award", self.excess_mw(word, fleet.awards | shown) * second, f"ramp_{word}_over")
