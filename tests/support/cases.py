"""Small market cases, written as briefly as a hand calculation states them."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from flexramp.vocabulary.terms import Direction
from solvers.audit.market import audit_with_prices
from solvers.market import markets
from solvers.market.case import OFF, Case, Mode, Offer, Penalty, Rules, Storage, Uncertainty, Unit
from solvers.market.clearing import clear
from solvers.network.grid import Grid
from solvers.network.system import SCENARIOS, Monitored, System, sum_by

RULES = Rules(
    minutes=60,
    balance=Penalty(6500, 1000),
    transmission=Penalty(5000, 1000),
    ancillary_service=Penalty(2500, 500),
    ramp_shares={"iru": 2, "ird": 2, "reg_up": 1, "reg_down": 1},
    sustain_hours=dict.fromkeys(("reg_up", "reg_down", "spin", "non_spin", "iru", "ird", "rcu", "rcd"), 1),
    transfer_cost=0,
    gap=0,
)


def system(*lines, baas=None, zones=None, reference=None, resistance=0.0, off=None, **more):
    """Lines are (from, to, limit) with equal reactances, or with a reactance after. Buses are 0, 1 ..."""
    count = max([len(baas or ()), 1, *(max(line[:2]) + 1 for line in lines)])
    names = [f"L{n}" for n in range(len(lines))]
    start, end = (np.array([line[side] for line in lines], int) for side in (0, 1))
    limits, reactance = np.array([line[2] for line in lines], float), np.array([(*line, 0.1)[3] for line in lines])
    reference = np.eye(count)[-1] if reference is None else np.array(reference, float)
    grid = Grid(
        [f"B{n}" for n in range(count)], names, start, end, reactance, resistance + 0 * limits, 0 * limits, reference
    )
    enforced = {
        scenario: np.array([name not in (off or {}).get(scenario, ()) for name in names], bool)
        for scenario in SCENARIOS
    }
    monitored = Monitored(names, sparse.eye_array(len(lines), format="csr"), limits, limits, enforced)
    baas = np.array(baas or [0] * count)
    zones = baas if zones is None else np.array(zones)
    return System(
        grid,
        [f"A{n}" for n in range(baas.max() + 1)],
        baas,
        monitored,
        [f"Z{n}" for n in range(zones.max() + 1)],
        zones,
        **more,
    )


def mode(mw, price, pmin=0.0, **more):
    return Mode(
        pmin,
        mw,
        np.array([pmin, *np.atleast_1d(mw if np.ndim(price) == 0 else more.pop("ends"))], float),
        np.atleast_1d(price) * 1.0,
        **more,
    )


def generator(name, bus, mw, price, *, pmin=0.0, start=None, no_load=0.0, rate=9999.0, offers=None, **more):
    """With a `start` cost it is committable. An offer is an Offer, or (MW, price)."""
    offers = {
        product: offer if isinstance(offer, Offer) else Offer(*offer) for product, offer in (offers or {}).items()
    }
    transitions = {} if start is None else {(OFF, 0): start, (0, OFF): 0.0}
    more = {"ramp": ((np.inf, rate),), "portfolio": name} | more
    return Unit(
        name,
        bus,
        (mode(mw, price, pmin, min_load_cost=no_load),),
        committable=start is not None,
        transitions=transitions,
        offers=offers,
        **more,
    )


def with_limits(unit, lower=None, upper=None, mode_number=0):
    """Operating limits by interval, as an outage, a derate or a rerate leaves them. Zero MW is an outage."""
    modes = list(unit.modes)
    own = modes[mode_number]
    upper = np.array(upper if upper else [own.upper_mw] * len(lower), float)
    lower = np.minimum(lower if lower else own.lower_mw, upper)
    breaks = np.tile(own.breaks, (upper.size, 1))
    modes[mode_number] = replace(own, lower_mw=lower, upper_mw=upper, available=upper > 0, breaks=breaks)
    return replace(unit, modes=tuple(modes))


def store(name, bus, mw, mwh, initial, *, bids=(0.0, 0.0), efficiency=0.8, **more):
    """`bids` are the prices up to which it charges, and from which it discharges."""
    bid = Mode(-mw, mw, np.array([-mw, 0.0, mw]), np.array(bids, float))
    return Unit(name, bus, (bid,), "storage", storage=Storage(0, mwh, initial, efficiency), **more)


def consumer(name, bus, mw, price, *, firm_mw=0.0, kind="load", penalty=1800.0, offers=None, **more):
    bid = Mode(-mw, 0.0, np.array([-mw, -firm_mw], float), np.array([price], float))
    offers = {product: Offer(*offer) for product, offer in (offers or {}).items()}
    return Unit(name, bus, (bid,), kind, curtailment=Penalty(penalty, 1000.0), offers=offers, **more)


def by_bus(network, mw, intervals=None):
    intervals = intervals or max(np.size(series) for series in mw.values())
    found = np.zeros((len(network.grid.buses), intervals))
    for bus, series in mw.items():
        found[bus] = series
    return found


def case(network, units, demand, *, rules=None, **more):
    return Case(network, replace(RULES, **(rules or {})), tuple(units), by_bus(network, demand), **more)


def needing(base, product, mw, *, surplus_price=None, factor=1.0, pooled=False):
    """`mw` by bus. With no surplus price the requirement is met at any cost short of the penalty."""
    network = base.system
    distributed = by_bus(network, mw, base.intervals)
    widths = sum_by(network.bus_zone, len(network.zones), distributed)[..., None] * (surplus_price is not None)
    pooled = np.zeros((len(network.baas), base.intervals), bool) | np.reshape(pooled, (-1, 1))
    need = Uncertainty(
        product, distributed, widths, 0 * widths + (surplus_price or 0), Penalty(1300, 247), pooled, factor
    )
    return replace(
        base, uncertainty=base.uncertainty | {Direction.UP if product.endswith("u") else Direction.DOWN: need}
    )


class Cleared:
    """A solution that has passed the audit, read by name."""

    def __init__(self, case, market=markets.IFM, solution=None, published=None):
        self.case, self.solution = case, solution or clear(case, market)
        self.dispatch, self.published = self.solution.dispatch, published
        findings, self.losses = audit_with_prices(case, self.solution, published and published.solution.dispatch)
        assert {check: set(findings.culprit[check]) for check in findings.failed()} == {}, self.losses

    def mw(self, name, product="energy"):
        values = (
            self.dispatch.energy_mw
            if product == "energy"
            else self.dispatch.awards.get(product, 0 * self.dispatch.energy_mw)
        )
        return _plain(values[self.case.unit_index[name]])

    def energy(self):
        return [_plain(row) for row in self.dispatch.energy_mw]

    def prices(self, product="energy"):
        return [_plain(row) for row in self.solution.prices[product].total]

    def unit_price(self, name, product="energy"):
        return _plain(self.solution.unit_prices[product][self.case.unit_index[name]])

    def shadow_prices(self, kinds="", interval=0):
        """Those whose names start with `kinds`."""
        entries = (entry for entry in self.solution.shadow_prices if entry.interval == interval)
        return {(x.constraint, x.element): round(x.value, 3) for x in entries if x.constraint.startswith(kinds)}

    def relaxed(self):
        return {(entry.constraint, entry.element): round(entry.value, 3) for entry in self.dispatch.relaxations}


def _plain(row):
    values = (row.round(3) + 0.0).tolist()
    return values[0] if len(values) == 1 else values


def hand_case(product, *, minutes=60, **options):
    """Two buses and a 100 MW line, with 180 MW of load and a 40 MW upward requirement at B.

    The reference is A, so that B's requirement moves the line's flow only if it is deployed.
    """
    free = {product: (300, 0)}
    units = [
        generator("G1", 0, 300, 20, offers=free),
        generator("G2", 1, 100, 50, offers=free),
        generator("G3", 1, 200, 80),
    ]
    return needing(
        case(system((0, 1, 100), reference=[1, 0]), units, {1: 180}, rules={"minutes": minutes}),
        product,
        {1: 40},
        **options,
    )


def mirrored(original):
    """Every MW negated, so that up becomes down. Prices are reflected about $100, which keeps them positive."""
    swap = {"iru": "ird", "fru": "frd"}

    def flip(unit):
        bid = unit.modes[0]
        flipped = Mode(-bid.upper_mw, -bid.lower_mw, -bid.breaks[::-1], 100 - bid.prices[::-1])
        return replace(unit, modes=(flipped,), offers={swap[product]: offer for product, offer in unit.offers.items()})

    need = original.uncertainty[Direction.UP]
    down = {Direction.DOWN: replace(need, product=swap[need.product])}
    return replace(original, units=tuple(map(flip, original.units)), demand_mw=-original.demand_mw, uncertainty=down)
