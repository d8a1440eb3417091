"""What a market run gives. Arrays have a column per interval."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.arrays import Floats, Ints
from solvers.market.ac.results import PowerFlows
from solvers.market.basis import Basis
from solvers.market.corrections import Corrections, LossPoint


class Entry(NamedTuple):
    """One constraint in one interval: how far it was relaxed, or its shadow price."""

    constraint: str
    element: str
    interval: int
    value: float


class FlowLimit(NamedTuple):
    """A monitored element in a scenario. `contingency` is -1 for the intact network."""

    scenario: str
    contingency: int
    element: int


@dataclass(frozen=True)
class BindingFlow:
    """`shadow_price` is the saving per MW of more flow allowed: negative where the reverse limit binds."""

    limit: FlowLimit
    interval: int
    flow_mw: float
    shadow_price: float
    location_factors: Floats
    unit_factors: Floats


@dataclass(frozen=True)
class Price:
    """$/MWh at each node, in parts that add up. `congestion` has a layer for each BAA whose limits cause it."""

    energy: Floats
    loss: Floats
    congestion: Floats
    greenhouse_gas: Floats
    at_units: Floats  # Each resource's own, with any nomogram or contingency term that only it sees.

    @property
    def total(self) -> Floats:
        return self.energy + self.loss + self.congestion.sum(axis=0) + self.greenhouse_gas


@dataclass(frozen=True)
class Dispatch:
    """The quantities."""

    energy_mw: Floats
    mode: Ints
    awards: dict[str, Floats]
    state_of_charge_mwh: Floats
    transfers_mw: dict[str, Floats]  # By scenario.
    dc_flows_mw: Floats
    surplus_mw: dict[str, Floats]  # By product, for each zone, less its part of `added_mw`.
    losses_mw: Floats  # By BAA: what supply must cover beyond the demand.
    relaxations: list[Entry]
    island_losses_mw: Floats | None = None  # By AC island after the main one.
    held_transfers_mw: dict[str, Floats] = field(default_factory=dict)  # Forward and in reverse, for diversity.
    # By product, for each BAA: what it buys beyond its share, and what it leaves unbought of its diversity benefit.
    added_mw: dict[str, Floats] = field(default_factory=dict)
    unbought_mw: dict[str, Floats] = field(default_factory=dict)
    corrections: dict[str, Corrections] = field(default_factory=dict)  # By scenario: what its flow limits had from AC.


@dataclass(frozen=True)
class Statistics:
    """The size of a run's last program, and how its search ended. `rounds` are those that added flow limits."""

    rows: int = 0
    columns: int = 0
    nonzeros: int = 0
    integers: int = 0
    rounds: int = 0
    gap_usd: float = 0.0
    bid_cost_usd: float = 0.0  # What the gap is a share of.
    stopped_by: str = "gap"  # Or day_gap, work_limit or time_limit.
    seconds: dict[str, float] = field(default_factory=dict)  # By phase.


@dataclass(frozen=True)
class Solution:
    """`objective` is in $, with scheduling penalties; `gap` is the share by which it might exceed the least."""

    dispatch: Dispatch
    objective: float
    gap: float
    timed_out: bool
    costs: dict[str, Floats]  # $ by unit and interval, for each kind of bid.
    nodes: list[str]  # The system's locations, then its interties.
    prices: dict[str, Price]
    region_prices: dict[str, Floats]  # Ancillary services, by region.
    unit_prices: dict[str, Floats]  # Every product, by unit.
    shadow_prices: list[Entry]
    binding_flows: list[BindingFlow]
    injections_mw: Floats  # By bus.
    # For a similar run to start from.
    full_limits: frozenset[FlowLimit] = frozenset()
    basis: Basis | None = None
    statistics: Statistics = field(default_factory=Statistics)
    power_flows: PowerFlows | None = None  # None in a DC market.
    loss_point: LossPoint | None = None  # The one that was priced.
