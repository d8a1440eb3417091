"""Every schedule that each resource could follow with its commitment, and what each would earn at a run's prices."""

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Bools, Floats, Ints
from solvers.audit.blocks import block_starts
from solvers.audit.fleet import DOWN, REGULATION, SERVICES, UP, in_mode
from solvers.audit.ramp import SERVICE_MINUTES, SIDES, Curve, Ramps
from solvers.audit.separable import Separable, Terms
from solvers.market.case import Storage

_SMALL_MW = 1e-6
_NO_STORAGE = Storage(0.0, 0.0, 0.0, 1.0)


def _times(terms: Terms, factor: ArrayLike) -> Terms:
    return [(variables, np.multiply(weights, factor)) for variables, weights in terms]


def _shifted(terms: Terms, steps: int) -> Terms:
    """Each interval gets the terms of the one `steps` before it, or none."""
    found: Terms = []
    for variables, weights in terms:
        source = np.arange(variables.shape[1]) - steps
        inside = (source >= 0) & (source < source.size)
        found.append(
            (np.roll(variables, steps, 1), np.roll(np.broadcast_to(weights, variables.shape), steps, 1) * inside)
        )
    return found


def _each(variables: Ints, weights: ArrayLike = 1.0) -> Terms:
    """The sum over a last axis of segments."""
    by_segment = np.broadcast_to(weights, variables.shape)
    return [(variables[..., k], by_segment[..., k]) for k in range(variables.shape[-1])]


class Schedules:
    """Margins are in $ for a MW over an interval."""

    def __init__(self, ramps: Ramps, prices: dict[str, Floats]) -> None:
        self.ramps, self.fleet, self.case = ramps, ramps.fleet, ramps.fleet.case
        fleet, self.model = self.fleet, Separable(len(ramps.fleet.units))
        self.stores = np.array([[unit.storage is not None] for unit in fleet.units])
        self.efficiency = np.array([[(unit.storage or _NO_STORAGE).efficiency] for unit in fleet.units])
        self._awards(prices)
        self._energy_bids(prices.get("energy", fleet.zero))
        self._charge_misses()
        # What a nearby schedule leaves alone: the ramp segments that a unit is not within, and whether it regulates.
        self.held_nearby: list[Ints] = []

    def _awards(self, prices: dict[str, Floats]) -> None:
        fleet, self.awards = self.fleet, {}
        self.upward_margin = self.ghg_margin = fleet.zero
        self.proxy = fleet.findings.reported_for("proxy_rcu", self.case.unit_index)
        for product, mw in fleet.awards.items():
            most = fleet.offered(product, "mw")
            if product in UP | DOWN:
                most = np.where(
                    fleet.online, most, np.minimum(most, fleet.offered(product, "offline_mw")) * fleet.startable
                )
            if product in {"iru", "ird"}:
                most = most * ~fleet.in_transition
            if product == "ghg" and self.case.ghg_regulated is not None:
                most = most * ~self.case.ghg_regulated[self.case.unit_baa, np.newaxis]
            margin = (prices.get(product, fleet.zero) - fleet.offered(product, "price")) * self.case.hours
            actual = mw - self.proxy * (product == "rcu")
            self.awards[product] = self.model.variable(actual, fleet.offered(product, "held_mw"), most, margin)
            if product in UP:
                self.upward_margin = np.maximum(self.upward_margin, margin * (most > 0))
            elif product == "ghg":
                self.ghg_margin = np.maximum(margin, 0.0) * (most > 0)

    def _energy_bids(self, price: Floats) -> None:
        """Energy is the point of the bid nearest zero, plus segments above it, less those below it and any cut."""
        fleet, model, hours = self.fleet, self.model, self.case.hours
        count = max(mode.prices.shape[-1] for unit in fleet.units for mode in unit.modes)
        each_break = np.arange(count + 1)
        # By mode number, unit, interval and segment. A bid with fewer segments repeats its last break.
        breaks, bids = np.zeros((*fleet.lows.shape, count + 1)), np.zeros((*fleet.lows.shape, count))
        for row, unit in enumerate(fleet.units):
            for number, mode in enumerate(unit.modes if unit.schedule_mw is None else ()):
                size = mode.prices.shape[-1]
                breaks[number, row] = mode.breaks.take(each_break, axis=-1, mode="clip")
                bids[number, row, :, :size] = mode.prices
        breaks, bids = (in_mode(by_mode, fleet.mode[..., np.newaxis]) for by_mode in (breaks, bids))
        breaks = np.clip(breaks, fleet.low[..., np.newaxis], fleet.high[..., np.newaxis])
        breaks = np.where(fleet.in_ruc[..., np.newaxis], fleet.scheduled[..., np.newaxis], breaks)
        self.anchor = np.clip(0.0, breaks[..., 0], breaks[..., -1])
        self.cut_sign = np.sign(self.anchor)
        anchor, uncut = self.anchor[..., np.newaxis], (fleet.scheduled + self.cut_sign * fleet.cut)[..., np.newaxis]
        margin, above, below = (
            (price[..., np.newaxis] - bids) * hours,
            np.maximum(breaks, anchor),
            np.minimum(breaks, anchor),
        )
        self.above = model.variable(np.diff(np.minimum(above, np.maximum(uncut, anchor))), 0.0, np.diff(above), margin)
        self.below = model.variable(np.diff(np.maximum(below, np.minimum(uncut, anchor))), 0.0, np.diff(below), -margin)
        cut_price = fleet.rows(unit.curtailment.pricing for unit in fleet.units)
        self.cut = model.variable(fleet.cut, 0.0, fleet.cut, (-self.cut_sign * price - cut_price) * hours)
        # What the first MW each way would earn.
        self.first_margins = [
            (side * margin).max(axis=-1, where=np.diff(ends) > 0, initial=-1e9)
            for side, ends in ((1, above), (-1, below))
        ]

    def _charge_misses(self) -> None:
        """The most MWh by which storage misses the charge sought, on each side. It pays the pricing penalty on them."""
        fleet, self.misses = self.fleet, []
        targets = [unit.storage.targets if unit.storage else None for unit in fleet.units]
        if not any(targets):
            return
        initial = np.array([[(unit.storage or _NO_STORAGE).initial_mwh] for unit in fleet.units])
        drawn = np.where(fleet.scheduled > 0, 1.0, self.efficiency) * fleet.scheduled * self.case.hours
        level = initial - drawn.cumsum(axis=1)
        price = np.array([[own.penalty.pricing if own else 0.0] for own in targets])
        for end, (sign, side, per_mwh) in enumerate(((-1, UP, np.ones(1)), (1, DOWN, self.efficiency))):
            limit = fleet.rows(own.sought[end] if own else sign * np.inf for own in targets)
            beyond, terms = (level - limit) * sign, Terms()
            for product in sorted(side & set(self.awards)):
                mwh = per_mwh * fleet.rows(own.sustain_hours.get(product, 0.0) if own else 0.0 for own in targets)
                beyond += fleet.awards[product] * mwh
                terms.append((self.awards[product], mwh))
            missed = np.maximum(beyond, 0.0).max(axis=1, keepdims=True)
            terms.append((np.broadcast_to(self.model.variable(missed, 0.0, missed, -price), level.shape), -1.0))
            self.misses.append((sign, limit, terms))

    def award(self, products: set[str], weights: dict[str, float] | None = None) -> Terms:
        shares = dict.fromkeys(products, 1.0) if weights is None else weights
        return [(self.awards[p], shares[p]) for p in self.awards if p in products and shares.get(p)]

    def add_limits(self, units: Bools) -> None:
        """For some units only."""
        fleet, model, self.chosen = self.fleet, self.model, units[:, np.newaxis]
        chosen, online = self.chosen, self.chosen & fleet.online
        least, most = np.maximum(fleet.low, self.ramps.least), np.minimum(fleet.high, self.ramps.most)
        self.energy = model.variable(fleet.mw, least, most)
        energy: Terms = [(self.energy, 1.0)]
        self.discharge = [*_each(self.above), (self.cut, -1.0 * (self.cut_sign > 0))]
        self.charge = [*_each(self.below), (self.cut, -1.0 * (self.cut_sign < 0))]
        self.schedule = self.discharge + _times(self.charge, -1.0)  # Beyond the anchor.
        reliability = self.award({"rcu", "rcd"}, {"rcu": 1.0, "rcd": -1.0})
        fixed = self.anchor + self.proxy
        model.limit(energy + _times(self.schedule + reliability, -1.0), fixed, fixed, chosen)

        model.limit(energy + self.award(UP), upper=np.minimum(fleet.high, self.ramps.ceiling), where=online)
        model.limit(energy + _times(self.award(DOWN), -1.0), lower=fleet.low, where=online)
        reserves = self.award(UP - {"reg_up"}), _times(self.award(DOWN - {"reg_down"}), -1.0)
        model.limit([*energy, *reserves[0], (self.cut, -1.0 * (self.cut_sign < 0))], upper=fleet.top, where=online)
        model.limit([*energy, *reserves[1], (self.cut, 1.0 * (self.cut_sign > 0))], lower=fleet.bottom, where=online)
        for weights, reach in fleet.offline_limits():
            model.limit(self.award(UP, weights), upper=reach, where=chosen & ~fleet.online)
        generated = _times(self.discharge, -1.0)
        if "ghg" in self.awards:
            model.limit(self.award({"ghg"}) + generated, upper=np.maximum(self.anchor, 0.0), where=chosen)
        starts = block_starts(fleet)
        in_block = chosen & (starts < np.arange(self.case.intervals))
        model.limit([*energy, (np.take_along_axis(self.energy, starts, axis=1), -1.0)], 0.0, 0.0, in_block)
        self._regulating_range()
        self._ramp()
        self._daily_energy()
        if (self.stores & chosen).any():
            self._storage()

    def _regulating_range(self) -> None:
        """`within` is 1 where a unit keeps to its regulating range, and only there may it regulate."""
        fleet, model, (least, most) = self.fleet, self.model, self.fleet.regulating_range
        offers = {product: fleet.offered(product, "mw") for product in sorted(REGULATION & set(self.awards))}
        narrower = (least > fleet.low) | (most < fleet.high)
        self.narrowed = where = self.chosen & fleet.online & narrower & (sum(offers.values(), fleet.zero) > 0)
        if not where.any():
            return
        regulates = np.maximum.reduce([fleet.awards[product] for product in offers]) > _SMALL_MW
        outside = fleet.outside_regulating_range()
        is_within = (outside <= _SMALL_MW) | (fleet.total(REGULATION) > outside)
        within = model.variable(1.0 * (is_within & where), 0.0, 1.0 * where, binary=True)
        for product, mw in offers.items():
            model.limit([(self.awards[product], 1.0), (within, -mw)], upper=0.0, where=where)
            self.held_nearby.append(self.awards[product][where & ~regulates])
        top, bottom = self.award(UP), _times(self.award(DOWN), -1.0)
        model.limit([(self.energy, 1.0), *top, (within, fleet.high - most)], upper=fleet.high, where=where)
        model.limit([(self.energy, 1.0), *bottom, (within, fleet.low - least)], lower=fleet.low, where=where)
        self.held_nearby.append(within)

    def _clock(self, curve: Curve, terms: Terms, actual: Floats) -> Terms:
        """Minutes to ramp between zero and an output. With several rates, its segments fill in order."""
        fleet, model, several = self.fleet, self.model, self.chosen & curve.several
        if not several.any():
            return _times(terms, 1 / curve.slowest)
        spare = 1 + max(self.case.rules.ramp_shares.values(), default=0.0) * (fleet.high - fleet.low)
        floor, ceiling = fleet.low - spare, fleet.high + spare
        starts, ends, rates = (np.moveaxis(x, 0, -1) for x in (curve.starts, curve.ends, curve.rates))
        starts, ends = (np.clip(x, floor[..., np.newaxis], ceiling[..., np.newaxis]) for x in (starts, ends))
        widths = (ends - starts) * several[..., np.newaxis]
        filled = np.clip(actual[..., np.newaxis] - starts, 0.0, widths)
        fills, at_floor = model.variable(filled, 0.0, widths), curve.clock(floor)
        start = model.variable(at_floor, at_floor, at_floor)
        begun = np.flip(np.flip(filled, -1).cumsum(axis=-1), -1)[..., 1:] > _SMALL_MW
        full = model.variable(begun.astype(float), 0.0, 1.0 * several[..., np.newaxis], binary=True)
        model.limit(terms + _each(fills, -1.0), floor, floor, several)
        where = several[..., np.newaxis]
        model.limit([(fills[..., :-1], 1.0), (full, -widths[..., :-1])], lower=0.0, where=where)
        model.limit([(fills[..., 1:], 1.0), (full, -widths[..., 1:])], upper=0.0, where=where)
        model.limit([(full[..., 1:], 1.0), (full[..., :-1], -1.0)], upper=0.0, where=where)
        self.held_nearby.append(fills[(filled < _SMALL_MW) | (filled > widths - _SMALL_MW)])
        return _times(terms, ~several / curve.slowest) + _times([(start, 1.0), *_each(fills, 1 / rates)], several)

    def _ramp(self) -> None:
        """In MW at the slowest rate, which keeps the rows of a very fast unit in scale."""
        ramps, fleet, model, shares = self.ramps, self.fleet, self.model, self.case.rules.ramp_shares
        energy: Terms = [(self.energy, 1.0)]
        first = np.arange(self.case.intervals) == 0
        clocks = {curve: self._clock(curve, energy, fleet.mw) for curve in dict.fromkeys(ramps.curves.values())}
        for word, (sign, side) in SIDES.items():
            curve = ramps.curves[word]
            clock, slowest = clocks[curve], curve.slowest
            moved = _times(clock, ~first | fleet.known) + _times(_shifted(clock, 1), -1.0)
            reserves = _times(self.award(side - SERVICES, shares), sign * fleet.online)
            deployed = fleet.mw + sign * fleet.total(side - SERVICES, shares) * fleet.online
            taken = _times(self.award(side & SERVICES, shares), fleet.online / slowest)
            if reserves:
                taken += _times(self._clock(curve, energy + reserves, deployed) + _times(clock, -1.0), sign)
            allowed = ramps.allowed[word] + sign * curve.clock(ramps.mw_before) * (first & fleet.known)
            model.limit(_times(_times(moved, sign) + taken, slowest), upper=allowed * slowest, where=self.chosen)
            model.limit(self.award(side & SERVICES), upper=SERVICE_MINUTES * slowest, where=self.chosen & fleet.online)
            if word == "down":
                last_step = (ramps.allowed_before_stop + curve.clock(fleet.low)) * slowest
                model.limit(_times(clock + taken, slowest), upper=last_step, where=self.chosen & ramps.stops_next)

    def _daily_energy(self) -> None:
        fleet, hours = self.fleet, self.case.hours
        least, most = np.array([unit.energy_limits for unit in fleet.units]).T[..., np.newaxis]
        if not (self.chosen & (np.isfinite(least) | np.isfinite(most))).any():
            return
        pumping = np.array([[min(mode.energy_weight for mode in unit.modes)] for unit in fleet.units])
        weight, days = np.where(fleet.scheduled < 0, pumping, 1.0) * hours, fleet.zero[0] + self.case.day
        for sign, products, limit in ((1, {"iru", "rcu"}, most), (-1, {"ird", "rcd"}, least)):
            terms = _times(self.schedule, sign * weight) + _times(self.award(products), hours)
            terms = [(variables, np.broadcast_to(weights, fleet.mw.shape)) for variables, weights in terms]
            proxy = self.proxy * hours * (sign > 0)
            for day in np.unique(days):
                intervals = np.flatnonzero(days == day)
                total: Terms = [(v[:, [t]], np.asarray(w)[:, [t]]) for v, w in terms for t in intervals]
                fixed = (sign * self.anchor * weight + proxy)[:, intervals].sum(axis=1, keepdims=True)
                self.model.limit(total, upper=sign * limit - fixed, where=self.chosen)

    def _storage(self) -> None:
        fleet, model, hours, where = self.fleet, self.model, self.case.hours, self.chosen & self.stores
        stores = [unit.storage or _NO_STORAGE for unit in fleet.units]
        low, high, initial = (
            np.array([[getattr(store, name)] for store in stores]) for name in ("lower_mwh", "upper_mwh", "initial_mwh")
        )
        out, into = np.maximum(self.anchor, 0.0), np.maximum(-self.anchor, 0.0)
        discharging = model.variable((fleet.scheduled > 0).astype(float), 0.0, 1.0 * where, binary=True)
        most_out, most_in = np.maximum(fleet.high, 0.0), np.maximum(-fleet.low, 0.0)
        model.limit([*self.discharge, (discharging, -most_out)], upper=-out, where=where)
        model.limit([*self.charge, (discharging, most_in)], upper=most_in - into, where=where)
        stored = _times(_times(self.charge, self.efficiency) + _times(self.discharge, -1.0), hours)
        fixed = (into * self.efficiency - out) * hours + initial * (np.arange(self.case.intervals) == 0)

        def path(gain: Terms) -> Terms:
            values = model.columns()[0]
            actual = (fixed + sum(values[variables] * weights for variables, weights in gain)).cumsum(axis=1)
            level: Terms = [(model.variable(actual, low, high), 1.0)]
            model.limit(level + _times(_shifted(level, 1) + gain, -1.0), fixed, fixed, where)
            return level

        level = path(stored)
        for sign, limit, awards_less_miss in self.misses:
            model.limit(_times(level, sign) + awards_less_miss, upper=limit * sign, where=where)
        for side, per_mwh in ((UP | {"rcu"}, -1.0), (DOWN | {"rcd"}, self.efficiency)):
            held: Terms = []
            drift: Terms = []
            for product in sorted(side & set(self.awards)):
                award = self.award({product})
                award = _times(award + _shifted(award, -1), 0.5) if product in {"iru", "ird", "rcu", "rcd"} else award
                held += _times(award, per_mwh * self.case.rules.sustain_hours.get(product, 0.0))
                if (factor := fleet.rows(store.attenuation.get(product, 0.0) for store in stores)).any():
                    drift += _times(award, per_mwh * factor * hours)
            model.limit(level + held, low, high, where)
            if drift:
                path(stored + drift)

    def _waste_pays(self) -> Bools:
        """Where storage would gain by charging a MW and discharging what that stores, with the room that this frees."""
        out, into = self.first_margins
        gain = into + self.efficiency * (out + self.ghg_margin) + (1 - self.efficiency) * self.upward_margin
        return self.stores & (gain > 0)

    def _does_both(self, values: Floats) -> Bools:
        return self.stores & (np.minimum(values[self.above].sum(axis=-1), values[self.below].sum(axis=-1)) > _SMALL_MW)

    def would_waste(self, relaxed: Floats) -> Bools:
        """By unit. `relaxed` are the best values with no binaries. Slow storage may waste energy only to ramp sooner."""
        slowest = np.minimum(*(curve.slowest for curve in self.ramps.curves.values()))
        slow = slowest * self.case.rules.minutes < self.fleet.high - self.fleet.low
        return np.asarray((self._waste_pays() | self._does_both(relaxed) | (self.stores & slow)).any(axis=1))

    def best_nearby(self, units: Bools) -> Floats:
        """The best schedules that keep to each ramp segment, and turn no charging into discharging or the reverse.

        A unit with a regulating range neither begins nor ceases to regulate, and stays within that range if it is there.

        Idle storage may do either, except where doing both would pay. Among these schedules the problem is convex, so
        right prices leave nothing to gain. Where wasting energy never pays, storage's whole problem is convex, and
        what cannot be gained nearby cannot be gained at all.
        """
        mw, stores = self.fleet.scheduled, self.stores & self.chosen
        if not stores.any():
            return self.model.best(units, self.held_nearby)
        waste_pays = self._waste_pays()
        while True:
            stays_idle = stores & waste_pays & (np.abs(mw) <= _SMALL_MW)
            held = [
                self.above[stays_idle | stores & (mw < -_SMALL_MW)],
                self.below[stays_idle | stores & (mw > _SMALL_MW)],
            ]
            values = self.model.best(units, [*self.held_nearby, *held])
            both = self._does_both(values)
            if not (both & ~waste_pays).any():
                return values
            waste_pays = waste_pays | both
