"""The expressions that constraint families share while a case is turned into a program."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import PRODUCTS, Case, Mode
from solvers.market.corrections import Corrections, LossPoint
from solvers.market.effort import Effort
from solvers.market.linear import Linear
from solvers.market.prices import PriceSheet
from solvers.market.program import Block, Program
from solvers.market.solution import FlowLimit

LARGE_ROWS = 20_000
PricePart = Callable[[PriceSheet], None]


class Measure(Protocol):
    def value(self, solution: Floats) -> Floats: ...


@dataclass(frozen=True)
class Choice:
    """Binaries that say which side of a point a schedule is on: discharging, past a ramp segment's end, or regulating.

    They are no commitment. For pricing they are continuous, except where a solution then does what the resource cannot.
    """

    binaries: Linear
    distance: Measure  # Past the point, where the binary is 1; short of it, where it is 0.
    broken: Callable[[Floats], Bools]  # Which binaries a solution needs to be whole.
    spreads: bool = False  # Once one is whole the fault moves to the next interval, so the search is given them all.


@dataclass
class Formulation:
    """Families run in order. Each reads what earlier ones left here, and adds its own."""

    case: Case
    loss_point: LossPoint | None = None
    expected_limits: Iterable[FlowLimit] = ()
    program: Program = field(default_factory=Program)
    blocks: dict[str, Block] = field(default_factory=dict)
    # Each looks at a solution, adds what it shows to be missing, and says whether there was anything.
    refiners: list[Callable[[Floats], bool]] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    price_parts: list[PricePart] = field(default_factory=list)

    # By mode.
    on: Linear = field(init=False)
    # By transition, with the unit and the modes (as rows of `on`, or OFF) that each joins.
    transitions: Linear = field(init=False)
    transition_unit: Ints = field(init=False)
    transition_from: Ints = field(init=False)
    transition_to: Ints = field(init=False)
    # By unit.
    online: Linear = field(init=False)
    startable: Linear = field(init=False)
    transitions_under_way: Linear | None = None  # 1 in the intervals that a timed transition takes.
    energy: Linear = field(init=False)  # In RUC, REN.
    schedule: Linear = field(init=False)  # In RUC, the IFM's energy; otherwise `energy`.
    mode_energy: Linear = field(init=False)
    supply_bid: Linear | None = None  # What is taken of its bid to supply.
    generation: Linear = field(init=False)  # Output, with no charging or pumping netted from it.
    economic_limits: dict[Direction, Linear] = field(default_factory=dict)
    online_awards: dict[str, Linear] = field(default_factory=dict)
    offline_awards: dict[str, Linear] = field(default_factory=dict)
    held_shortfalls: dict[str, Linear] = field(default_factory=dict)  # Of an earlier market's awards.
    # Reliability capacity is part of `energy`, but lies on top of `schedule`.
    scheduled_awards: dict[str, Linear] = field(default_factory=dict)
    state_of_charge: Linear | None = None
    costs: dict[str, Linear] = field(default_factory=dict)
    # Others.
    transfers: dict[str, Linear] = field(default_factory=dict)
    dc_flows: Linear = field(init=False)
    losses: Linear = field(init=False)
    imbalance: Linear = field(init=False)  # By piece of a BAA: what its balance is short by, less what it is over by.
    island_losses: Linear | None = None
    surplus: dict[Direction, Linear] = field(default_factory=dict)  # By zone, less its part of `added`.
    held_transfers: dict[str, Linear] = field(default_factory=dict)  # Forward and in reverse.
    # By product, for each BAA: what it buys beyond its share, and what it leaves unbought of its diversity benefit.
    added: dict[str, Linear] = field(default_factory=dict)
    unbought: dict[str, Linear] = field(default_factory=dict)
    attributed: Linear | None = None
    flow_rows: list[Any] = field(default_factory=list)
    effort: Effort = field(default_factory=Effort)
    # With AC flows. The followers revise their families' rows when the network is linearised again.
    corrections: dict[str, Corrections] = field(default_factory=dict)  # By scenario.
    loss_followers: list[Callable[[LossPoint, LossPoint], None]] = field(default_factory=list)
    correction_followers: list[Callable[[], None]] = field(default_factory=list)
    when_first_secure: Callable[[Floats], None] | None = None  # Given the first solution that breaks no flow limit.

    @cached_property
    def names(self) -> list[str]:
        return [unit.name for unit in self.case.units]

    @cached_property
    def modes(self) -> list[Mode]:
        return [mode for unit in self.case.units for mode in unit.modes]

    @cached_property
    def mode_unit(self) -> Ints:
        return np.repeat(np.arange(len(self.names)), [len(unit.modes) for unit in self.case.units])

    @cached_property
    def mode_number(self) -> Ints:
        """Each mode's position within its unit."""
        return np.arange(self.mode_unit.size) - np.searchsorted(self.mode_unit, self.mode_unit)

    @cached_property
    def mode_names(self) -> list[str]:
        return [f"{unit.name} {mode.name}".strip() for unit in self.case.units for mode in unit.modes]

    @cached_property
    def lower(self) -> Floats:
        return self.stack(mode.lower_mw for mode in self.modes)

    @cached_property
    def upper(self) -> Floats:
        return self.stack(mode.upper_mw for mode in self.modes)

    @cached_property
    def curves(self) -> tuple[Floats, Floats]:
        """The energy bids' breaks and prices by mode, interval and segment, within the operating limits."""
        segments = max(mode.prices.shape[-1] for mode in self.modes)
        breaks = np.empty((len(self.modes), self.case.intervals, segments + 1))
        prices = np.zeros((len(self.modes), self.case.intervals, segments))
        for position, mode in enumerate(self.modes):
            count = mode.prices.shape[-1]
            breaks[position, :, :count], prices[position, :, :count] = mode.breaks[..., :-1], mode.prices
            breaks[position, :, count:] = mode.breaks[..., -1:]
        return np.clip(breaks, self.lower[..., np.newaxis], self.upper[..., np.newaxis]), prices

    @property
    def is_large(self) -> bool:
        return self.program.size[0] > LARGE_ROWS

    def on_columns(self) -> Bools:
        """Which of the program's columns are those of `on`."""
        found = np.zeros(self.program.lower.size, bool)
        found[self.on.columns[self.on.varies].ravel()] = True
        return found

    def stack(self, series: Iterable[Any], kind: type = float) -> np.ndarray:
        """A row for each series, with a column per interval."""
        rows = list(series)
        stacked: np.ndarray = np.empty((len(rows), self.case.intervals), kind)
        for position, row in enumerate(rows):
            stacked[position] = row
        return stacked

    def zeros(self, rows: int | None = None) -> Linear:
        return Linear.of(np.zeros((len(self.names) if rows is None else rows, self.case.intervals)))

    def by_unit(self, by_mode: Linear) -> Linear:
        return by_mode if len(self.modes) == len(self.names) else by_mode.grouped(self.mode_unit, len(self.names))

    def over_modes(self, extreme: np.ufunc, by_mode: np.ndarray) -> np.ndarray:
        """The least or greatest among each unit's modes."""
        return extreme.reduceat(by_mode, np.searchsorted(self.mode_unit, np.arange(len(self.names))))

    def by_baa(self, by_unit: Linear) -> Linear:
        return by_unit.grouped(self.case.unit_baa, len(self.case.system.baas))

    def award(self, product: str) -> Linear:
        parts = (self.online_awards, self.offline_awards, self.scheduled_awards)
        return sum((part[product] for part in parts if product in part), self.zeros())

    def online_total(self, direction: Direction, weights: dict[str, float] | None = None) -> Linear:
        """The awards that online units hold in a direction; with `weights`, only those named, weighted."""
        factors = dict.fromkeys(PRODUCTS[direction], 1.0) if weights is None else weights
        chosen = (p for p in PRODUCTS[direction] if p in self.online_awards and factors.get(p))
        return sum((self.online_awards[product] * factors[product] for product in chosen), self.zeros())

    def constrain(self, name: str, labels: list[str], expression: Linear, *limits: Any, **options: Any) -> Block:
        self.blocks[name] = self.program.constrain(name, labels, expression, *limits, **options)
        return self.blocks[name]

    def priced(self, part: PricePart) -> None:
        """A decorator for the function that adds a family's part of the prices, once the duals are known."""
        self.price_parts.append(part)

    def on_new_loss_point(self, follower: Callable[[LossPoint, LossPoint], None]) -> None:
        """A decorator for the function that revises a family's rows, given the last loss point and the new one."""
        self.loss_followers.append(follower)

    def linearise(self, loss_point: LossPoint, corrections: dict[str, Corrections]) -> None:
        """Move the program, in place, to another power flow."""
        assert self.loss_point
        before, self.loss_point, self.corrections = self.loss_point, loss_point, corrections
        for follow_losses in self.loss_followers:
            follow_losses(before, loss_point)
        for follow_corrections in self.correction_followers:
            follow_corrections()


Family = Callable[[Formulation], None]


def column(values: Iterable[Any], kind: type = float) -> np.ndarray:
    """One value per row, to broadcast over the intervals."""
    return np.array(list(values), kind).reshape(-1, 1)
