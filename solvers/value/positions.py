"""A day's position in each market run, as one program. The last position is what the resource really does.

Every position is a schedule that the resource could follow, by the market's own families. Each run pays its price for
the change from the run before:

    profit = Σ runs Σ products price x (award - the earlier run's award) x hours - the cost of the last schedule
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market.case import OFF, Case
from solvers.market.families.cooling import cooling_in_a_cycle
from solvers.market.formulation import Formulation, column
from solvers.market.linear import Linear
from solvers.market.markets import PRICE_TAKER
from solvers.market.program import Program

Prices = Mapping[str, Floats]  # By product and interval; NaN where there is none.
_BOUGHT_BACK = ("fru", "frd")  # A later run may lower these, at its own price. Other capacity stays sold.


@dataclass(frozen=True, eq=False)
class Market:
    """A market run over a whole day, with the resource as its case's only unit."""

    name: str
    case: Case
    tradable: Mapping[str, Bools] = field(default_factory=dict)  # By capacity product and interval: it has a price.
    keeps_commitment: bool = False  # It cannot start or stop the unit, but follows the run before.
    keeps_energy: bool = False  # Nor can it move the unit.


@dataclass(frozen=True)
class Economics:
    """What running really costs, whatever is bid, and how far the owner lets a battery cycle."""

    usd_per_mwh: float = 0.0  # Generated or discharged.
    no_load_usd_per_h: tuple[float, ...] = (0.0,)  # By mode: what being online costs beside that.
    most_discharged_mwh: float = np.inf


class Position:
    """`awards`, `traded` and the costs have one row, and a column for each interval. Costs are in $/h."""

    def __init__(self, program: Program, market: Market, economics: Economics, earlier: "Position | None") -> None:
        self.market, first_column = market, program.lower.size
        self.f = f = Formulation(market.case, program=program)
        for family in PRICE_TAKER:
            family(f)
        self.awards = {"energy": f.energy} | {product: f.award(product) for product in f.online_awards}
        self.traded = dict(self.awards)
        self.midnight_start = self._start_at_midnight()
        self.cost = self._running_cost(economics) + f.costs["start_up"] + f.costs["midnight_start"]
        self.bid_cost = sum(f.costs.values(), f.zeros())
        self.columns = slice(first_column, program.lower.size)
        if np.isfinite(economics.most_discharged_mwh):
            discharged = f.generation[:, np.arange(f.case.intervals)[np.newaxis]].sum_last() * f.case.hours
            f.constrain("daily_cycles", f.names, discharged, upper=economics.most_discharged_mwh)
        if storage := market.case.units[0].storage:
            assert f.state_of_charge is not None
            f.constrain("final_charge", f.names, f.state_of_charge[:, -1:], storage.initial_mwh, storage.initial_mwh)
        self.is_linked = earlier is not None and self._follow(earlier)
        self._trade_only_at_a_price()

    def _running_cost(self, economics: Economics) -> Linear:
        f = self.f
        return f.generation * economics.usd_per_mwh + f.by_unit(f.on * column(economics.no_load_usd_per_h))

    def _start_at_midnight(self) -> Linear:
        """A day is a cycle: a unit that begins it online pays for a start, unless it also ends it online.

        Likewise its time offline, which decides the kind of start, runs on past midnight.
        """
        f, (unit,) = self.f, self.f.case.units
        usd = min((cost for (before, _), cost in unit.transitions.items() if before == OFF), default=0.0)
        is_first = np.arange(f.case.intervals)[np.newaxis] == 0
        is_charged = unit.committable and (usd > 0 or bool(unit.cooling_costs))
        start = f.program.variables(0.0, 1.0 * (is_first & is_charged), usd / f.case.hours)
        ends_online = f.online[:, np.full(f.case.intervals, -1)]
        f.constrain("midnight_start", f.names, start - f.online + ends_online, 0.0, where=start.varies)
        if is_charged and unit.cooling_costs:
            # A stop at midnight makes a later start cheaper, so it must be a real one.
            f.constrain("midnight_start_online", f.names, start - f.online, upper=0.0, where=is_first)
            f.constrain("midnight_start_offline", f.names, start + ends_online, upper=1.0, where=is_first)
            cooling_in_a_cycle(f, start, (start - f.online + ends_online) * is_first)
        f.costs["midnight_start"] = start * (usd / f.case.hours)
        return start

    def _follow(self, earlier: "Position") -> bool:
        """Returns whether any constraint joins the two."""
        f = self.f
        above = np.arange(f.case.intervals) * earlier.f.case.intervals // f.case.intervals
        for product, award in earlier.awards.items():
            self.traded[product] = self.awards[product] - award[:, above]
        if is_committed := self.market.keeps_commitment and f.case.units[0].committable:
            available = f.stack((mode.available for mode in f.modes), bool)
            f.constrain("same_commitment", f.mode_names, f.on - earlier.f.on[:, above], 0.0, 0.0, where=available)
        if self.market.keeps_energy:
            f.constrain("same_energy", f.names, self.traded["energy"], 0.0, 0.0, where=f.energy.varies)
        return is_committed or self.market.keeps_energy or len(earlier.awards) > 1

    def _trade_only_at_a_price(self) -> None:
        for product in self.f.online_awards:
            room = np.where(self.market.tradable.get(product, False), np.inf, 0.0)
            least = -room if product in _BOUGHT_BACK else 0.0
            self.f.constrain(f"{product}_traded", self.f.names, self.traded[product], least, room)

    def revenue(self, prices: Prices) -> Linear:
        """In $/h. Nothing is traded where there is no price."""
        paid = (traded * np.nan_to_num(prices[product]) for product, traded in self.traded.items() if product in prices)
        return sum(paid, self.f.zeros())


class Positions:
    """It holds no prices, so one serves every day on which the resource and the products on sale are the same."""

    def __init__(self, markets: Sequence[Market], economics: Economics) -> None:
        self.program, self.each = Program(), list[Position]()
        for market in markets:
            self.each.append(Position(self.program, market, economics, self.each[-1] if self.each else None))
        self.problem = self.program.matrices()
        # What is left of the families' costs without the bids: the penalties.
        self.penalties = self.problem.cost - sum(self.coefficients(position.bid_cost) for position in self.each)

    @property
    def are_linked(self) -> bool:
        return any(position.is_linked for position in self.each)

    def coefficients(self, expression: Linear) -> Floats:
        """Of each column, in the sum of the expression's elements."""
        sums = np.bincount(expression.columns.ravel(), expression.weights.ravel(), self.problem.cost.size)
        return sums.astype(float)
