"""The limits that every resource has, checked for all at once. Arrays are by unit and interval."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.audit.findings import Findings
from solvers.market.case import OFF, Case, Mode, Offer
from solvers.market.solution import Dispatch

SERVICES = {"reg_up", "spin", "non_spin", "reg_down"}
UP = {"reg_up", "spin", "non_spin", "iru", "fru"}
DOWN = {"reg_down", "ird", "frd"}
REGULATION = {"reg_up", "reg_down"}


class Fleet:
    def __init__(self, case: Case, dispatch: Dispatch, findings: Findings) -> None:
        self.case, self.units, self.findings = case, case.units, findings
        self.mw, self.mode, self.awards = dispatch.energy_mw, dispatch.mode, dispatch.awards
        self.names = [unit.name for unit in case.units]
        self.online, self.zero = self.mode != OFF, np.zeros(self.mw.shape)
        self.scheduled = self.rows(
            mw if unit.schedule_mw is None else unit.schedule_mw for unit, mw in zip(self.units, self.mw, strict=True)
        )
        self._modes = [((n, row), mode) for row, unit in enumerate(self.units) for n, mode in enumerate(unit.modes)]
        self._most_modes = max(len(unit.modes) for unit in self.units)
        self.lows, self.highs = self.by_mode(lambda mode: mode.lower_mw), self.by_mode(lambda mode: mode.upper_mw)
        self.low, self.high = in_mode(self.lows, self.mode), in_mode(self.highs, self.mode)
        # With no state before the horizon, the first interval stands in for it.
        self.known = np.array([[unit.initial is not None] for unit in self.units])
        self.mode_before = before(self.mode, [unit.initial.mode if unit.initial else None for unit in self.units])
        self.in_ruc = np.array([[unit.schedule_mw is not None] for unit in self.units])
        self.cut = self.rows(
            sum(findings.reported("self_schedule", f"{unit.name} {mode.name}".strip()) for mode in unit.modes)
            for unit in self.units
        )
        self.bottom, self.top = self._bid_range()
        self._offered: dict[tuple[str, str], Floats] = {}

    def _bid_range(self) -> tuple[Floats, Floats]:
        """The ends of the energy bid. In RUC they reach to the IFM's schedule, which may have been cut."""
        ends = self.by_mode(lambda mode: mode.breaks[..., 0]), self.by_mode(lambda mode: mode.breaks[..., -1])
        bottom, top = (np.clip(in_mode(end, self.mode), self.low, self.high) for end in ends)
        self.offline_top = np.clip(ends[1], self.lows, self.highs).max(axis=0).clip(min=0.0)
        same_range = self.in_ruc & (self.scheduled >= self.low - 1e-6) & (self.scheduled <= self.high + 1e-6)
        return (
            np.where(same_range, np.minimum(bottom, self.scheduled), bottom),
            np.where(same_range, np.maximum(top, self.scheduled), top),
        )

    def offered(self, product: str, field: str) -> Floats:
        if (product, field) not in self._offered:
            found = self._offered[product, field] = self.zero.copy()
            for row, offer in self._offers.get(product, ()):
                found[row] = getattr(offer, field)
            found.flags.writeable = False
        return self._offered[product, field]

    @cached_property
    def _offers(self) -> dict[str, list[tuple[int, Offer]]]:
        """By product, with each one's row."""
        found = {"ghg": [(row, unit.greenhouse_gas) for row, unit in enumerate(self.units) if unit.greenhouse_gas]}
        for row, unit in enumerate(self.units):
            for product, offer in unit.offers.items():
                found.setdefault(product, []).append((row, offer))
        return found

    def time_taken(self, minutes: float) -> float:
        """A start-up or transition time counts where the market is given notice, if it is longer than an interval."""
        rules = self.case.rules
        return 0.0 if rules.notice_minutes is None or minutes <= rules.minutes else minutes

    @cached_property
    def least_offline_minutes(self) -> Floats:
        hottest = (min((minutes for _, minutes in unit.start_up_times), default=0.0) for unit in self.units)
        return np.maximum([unit.min_down_minutes for unit in self.units], list(map(self.time_taken, hottest)))

    @cached_property
    def in_transition(self) -> Bools:
        """In the first interval of a new configuration, or in those before it that a timed transition takes."""
        found = self.online & (self.mode_before != OFF) & (self.mode != self.mode_before)
        for row, t in np.argwhere(found).tolist():
            intervals = math.ceil(self.transition_minutes(row, t) / self.case.rules.minutes - 1e-9)
            found[row, max(t - intervals, 0) : t] = True
        return np.asarray(found)

    def transition_minutes(self, row: int, t: int) -> float:
        """Of the move that ends in an interval. It takes none if the configuration that it leaves is unavailable."""
        unit, left = self.units[row], self.mode_before.item(row, t)
        if left == OFF or not np.broadcast_to(unit.modes[left].available, self.case.intervals)[t]:
            return 0.0
        return self.time_taken(unit.transition_minutes.get((left, self.mode.item(row, t)), 0.0))

    @cached_property
    def regulating_range(self) -> tuple[Floats, Floats]:
        """The least and the most for energy and awards while it regulates."""
        if not any(mode.has_regulating_range for _, mode in self._modes):
            return self.low, self.high
        least, most = self.by_mode(lambda mode: mode.regulating_mw[0]), self.by_mode(lambda mode: mode.regulating_mw[1])
        return np.maximum(in_mode(least, self.mode), self.low), np.minimum(in_mode(most, self.mode), self.high)

    def outside_regulating_range(self) -> Floats:
        least, most = self.regulating_range
        return np.maximum(self.mw + self.total(UP) - most, least - self.mw + self.total(DOWN))

    @cached_property
    def startable(self) -> Bools:
        """Offline, and past its minimum down time."""
        minutes, found = self.case.rules.minutes, np.zeros(self.mw.shape, bool)
        off_for = np.array([unit.initial.minutes_on_or_off if unit.initial else np.inf for unit in self.units])
        least = self.least_offline_minutes
        for t in range(self.case.intervals):
            stops = self.mode_before[:, t] != OFF
            off_for = np.where(stops, 0.0, off_for)
            found[:, t] = ~self.online[:, t] & ~stops & (off_for >= least - 1e-6)
            off_for = off_for + minutes
        return found

    def offline_limits(self) -> list[tuple[dict[str, float], Floats]]:
        """Weights on a unit's offline awards, with what one start can deliver of their sum."""
        reach = {product: self.offered(product, "offline_mw") for product in sorted(UP & set(self.awards))}
        reach = {product: mw for product, mw in reach.items() if mw.any()}
        found = [({product: 1.0}, mw) for product, mw in reach.items()]
        if reach:
            found.append(
                (dict.fromkeys(reach, 1.0), np.minimum(np.max(list(reach.values()), axis=0), self.offline_top))
            )
        if {"fru", "non_spin"} <= set(reach):
            five_minutes = np.maximum(reach["fru"], self.offered("non_spin", "held_mw") / 2)
            bought = self.case.uncertainty.get(Direction.UP)
            applies = (reach["fru"] > 0) & (bought is None or bought.bought_in(self.case.system)[self.case.unit_baa])
            found.append(({"fru": 1.0, "non_spin": 0.5}, np.where(applies, five_minutes, np.inf)))
        return found

    def rows(self, series: Iterable[Floats | Bools | float]) -> Floats:
        found = self.zero.copy()
        for row, values in enumerate(series):
            found[row] = values
        return found

    def by_mode(self, value: Callable[[Mode], Floats | Bools | float]) -> Floats:
        """A layer for each mode number."""
        found = np.zeros((self._most_modes, *self.mw.shape))
        for place, mode in self._modes:
            found[place] = value(mode)
        return found

    def note(self, check: str, breach: Floats, *relaxed: str) -> None:
        if (breach <= 0).all():  # The usual case, and no relaxation can make it a breach.
            return
        for name in relaxed:
            breach = breach - self.findings.reported_for(name, self.case.unit_index)
        for row in sorted(set(breach.argmax(axis=0).tolist())):  # NaN is the greatest.
            self.findings.note(check, self.names[row], breach[row])

    def total(self, products: set[str], weights: dict[str, float] | None = None) -> Floats:
        weighted = (
            mw * (weights.get(p, 0.0) if weights is not None else 1.0) for p, mw in self.awards.items() if p in products
        )
        return sum(weighted, self.zero)

    def capacity(self) -> None:
        low, high, mw, bottom, top = self.low, self.high, self.mw, self.bottom, self.top
        self.note("capacity", np.maximum(mw + self.total(UP) * self.online - high, low - mw + self.total(DOWN)))
        self.note("capacity", np.minimum(self.total(REGULATION), self.outside_regulating_range()))
        self.note("offers", np.abs(mw - self.scheduled - self.total({"rcu"}) + self.total({"rcd"})) * self.in_ruc)
        # Beyond its bid a resource may only be short of a self-schedule, by a cut that was reported.
        self.note("offers", mw + self.total(UP - {"reg_up"}) * self.online - top - self.cut * (top < 0))
        self.note("offers", bottom - self.cut * (bottom > 0) - mw + self.total(DOWN - {"reg_down"}))

    def offers(self) -> None:
        for product in sorted({*self.awards, *(p for unit in self.units for p in unit.offers)} - {"ghg"}):
            mw = self.total({product})
            proxies = ["proxy_rcu"] if product == "rcu" else []
            self.note("offers", np.maximum(mw - self.offered(product, "mw"), -mw), *proxies)
            if product in UP:
                self.note("offers", (mw - self.offered(product, "offline_mw") * self.startable) * ~self.online)
            if product in {"iru", "ird"}:
                self.note("offers", mw * self.in_transition)
            self.note("offers", self.offered(product, "held_mw") - mw, f"{product}_held_short")
        for weights, most in self.offline_limits():
            self.note("offers", np.where(self.online, 0.0, self.total(UP, weights) - most))


def in_mode(by_mode: Floats, mode: Ints) -> Floats:
    """Zero when off."""
    return sum((np.where(mode == number, layer, 0.0) for number, layer in enumerate(by_mode)), np.zeros(mode.shape))


def before(values: np.ndarray, initial: Sequence[float | None]) -> np.ndarray:
    """Each unit's value an interval earlier. The first is its `initial` one, or where that is None its own."""
    first = [own if given is None else given for own, given in zip(values[:, 0], initial, strict=True)]
    return np.column_stack([first, values[:, :-1]])
