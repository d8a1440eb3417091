"""What a market run is given. Energy is algebraic: supply is positive and demand negative.

A `Series` is one number for every interval, or an array with one for each.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.network.system import System, sum_by

Series = float | Floats
Flags = bool | Bools
OFF = -1

ANCILLARY_SERVICES = ("reg_up", "spin", "non_spin", "reg_down")
REGULATION = ("reg_up", "reg_down")
UPWARD = ("reg_up", "spin", "non_spin", "iru", "fru", "rcu")
DOWNWARD = ("reg_down", "ird", "frd", "rcd")
PRODUCTS = {Direction.UP: UPWARD, Direction.DOWN: DOWNWARD}


@dataclass(frozen=True)
class Penalty:
    """$/MWh for relaxing a constraint. `scheduling` decides what gives way first; `pricing` sets the price."""

    scheduling: Series
    pricing: Series


# For limits of a resource itself. They give way only where the inputs leave no other solution.
PHYSICAL = Penalty(20_000.0, 2_000.0)


@dataclass(frozen=True)
class Mode:
    """A way of being online: a simple unit's only one, a configuration of a multi-stage generator, or pumping.

    The bid curve has a row per interval, or one for all: rising `breaks` in MW, and a price between each
    pair. Cost is counted from the point of the curve nearest zero, which is a self-schedule if it lies
    beyond the operating limit.
    """

    lower_mw: Series
    upper_mw: Series
    breaks: Floats
    prices: Floats
    name: str = ""
    min_load_cost: Series = 0.0  # $/h
    min_up_minutes: float = 0.0  # Of this configuration; the unit has its own.
    min_down_minutes: float = 0.0
    available: Flags = True
    required: Flags = False
    energy_weight: float = 1.0  # What a MWh counts towards the daily limits: pumping's is its efficiency.
    # The range that the last interval must end in, to be ready for a stop or a limit that lies past the horizon.
    final_mw: tuple[float, float] = (-np.inf, np.inf)
    regulating_mw: tuple[float, float] = (-np.inf, np.inf)  # Its limits while it regulates, where they are narrower.

    @property
    def has_regulating_range(self) -> bool:
        return self.regulating_mw != (-np.inf, np.inf)


@dataclass(frozen=True)
class Offer:
    """A capacity bid. `held_mw` of it is an earlier market's award, which stays."""

    mw: Series
    price: Series = 0.0
    offline_mw: float = 0.0
    held_mw: Series = 0.0


@dataclass(frozen=True)
class State:
    """Where a unit stood in the interval before the first."""

    mode: int
    output_mw: float
    minutes_on_or_off: float = np.inf
    minutes_in_mode: float = np.inf
    limits_mw: tuple[float, float] | None = None  # Its operating limits then; None for the first interval's.


@dataclass(frozen=True)
class ChargeTargets:
    """Each pair is the least and the most MWh at the end of an interval, and is infinite where there is no target.

    The run pays `penalty` for missing `sought`, which is what is `asked` once any conflict in it is settled. What it
    misses of `asked` is reported by name.
    """

    asked: Mapping[str, tuple[Series, Series]]
    sought: tuple[Series, Series]
    penalty: Penalty
    sustain_hours: Mapping[str, Series] = field(default_factory=dict)  # MWh that a MW of award needs beyond `sought`.


@dataclass(frozen=True)
class Storage:
    lower_mwh: float
    upper_mwh: float
    initial_mwh: float
    efficiency: float
    attenuation: Mapping[str, Series] = field(default_factory=dict)  # By product.
    targets: ChargeTargets | None = None


@dataclass(frozen=True)
class Proxy:
    """An export's schedule that RUC may count on curtailing (DAME-BRQ-05002)."""

    mw: Series
    penalty: Penalty


@dataclass(frozen=True)
class Unit:
    """A resource. With no `initial` state it may begin in any, free of charge."""

    name: str
    location: int
    modes: tuple[Mode, ...]
    kind: str = "thermal"
    committable: bool = False
    transitions: dict[tuple[int, int], float] = field(default_factory=dict)  # $ by (from, to) mode, or OFF.
    min_up_minutes: float = 0.0
    min_down_minutes: float = 0.0
    must_run: Flags = False
    initial: State | None = None
    ramp: tuple[tuple[float, float], ...] = ((np.inf, 9999.0),)  # MW up to which each MW/min holds.
    offers: dict[str, Offer] = field(default_factory=dict)
    curtailment: Penalty = Penalty(400.0, 150.0)  # For cutting a self-schedule.
    firm: bool = False  # A PT export, whose self-schedule RUC may not count on cutting.
    storage: Storage | None = None
    energy_limits: tuple[float, float] = (-np.inf, np.inf)  # MWh in each of the case's days.
    intertie: int | None = None
    schedule_mw: Series | None = None  # In RUC, the IFM's energy schedule.
    proxy: Proxy | None = None
    greenhouse_gas: Offer | None = None  # The MW that may count as delivered to the regulated area, and the adder.
    portfolio: str | None = None  # None for a net buyer, which is never pivotal.
    default_bids: dict[str, float] = field(default_factory=dict)  # For the products that may be mitigated.
    ramp_down: tuple[tuple[float, float], ...] | None = None  # Where it differs from `ramp`, which is then the rate up.
    # The most that it can run at, with its upward awards, in its first interval online and in its last, whatever their
    # length. Either is at least its lower limit. With one it has that whole interval's ramp; with None, half of it.
    start_up_limit_mw: float | None = None
    shut_down_limit_mw: float | None = None
    # Rising pairs of minutes since it stopped, and the $ that a start then costs beyond its price in `transitions`.
    cooling_costs: tuple[tuple[float, float], ...] = ()
    # By interval. Those with one number, from 0, are an hourly block and have one schedule. Any other has -1.
    blocks: Ints | None = None
    # Rising pairs of minutes since it stopped, from 0, and the minutes from an order to its lower limit.
    start_up_times: tuple[tuple[float, float], ...] = ()
    transition_minutes: Mapping[tuple[int, int], float] = field(default_factory=dict)  # By (from, to) mode.

    def start_up_minutes(self, offline_minutes: float) -> float:
        """For an order that is given after so long offline."""
        return max((minutes for after, minutes in self.start_up_times if offline_minutes >= after), default=0.0)

    def ramp_in(self, direction: Direction) -> tuple[tuple[float, float], ...]:
        return self.ramp_down if direction is Direction.DOWN and self.ramp_down else self.ramp


@dataclass(frozen=True)
class Transfer:
    """A path between BAAs, positive from `from_baa`."""

    name: str
    from_baa: int
    to_baa: int
    lower_mw: Series
    upper_mw: Series
    base_mw: Series | None = None  # Holds the base scenario's schedule, leaving the limits to the others.
    intertie: int | None = None


@dataclass(frozen=True)
class Region:
    name: str
    buses: Bools
    requirements: dict[str, Series]  # By ancillary service.


@dataclass(frozen=True)
class Nomogram:
    """A limit on the gas that a set of resources burns in an hour."""

    name: str
    burn: dict[str, float]
    limit: float


@dataclass(frozen=True)
class Area:
    """The BAAs that also meet a requirement together. In an interval they have a diversity benefit or an excess, not both.

    The curves say at what prices each BAA's benefit may go unbought, and in a last row the excess.
    """

    zone_shares: Floats  # By zone and interval: its part of whatever its BAA adds. Zero outside the area.
    excess_mw: Floats  # By interval: what the area needs beyond the sum of its BAAs' requirements.
    surplus_mw: Floats  # By row, interval and segment.
    surplus_prices: Floats

    def members(self, system: System) -> Bools:
        """By BAA and interval."""
        return sum_by(system.zone_baa, len(system.baas), self.zone_shares) > 0


@dataclass(frozen=True)
class Uncertainty:
    """One direction's requirement. Each BAA meets its own share, except that `pooled` BAAs meet theirs together.

    A zone's surplus goes unbought at the prices of its segments; past them, at the penalty.
    """

    product: str
    distributed_mw: Floats  # By bus and interval.
    surplus_mw: Floats  # By zone, interval and segment.
    surplus_prices: Floats
    penalty: Penalty
    pooled: Bools  # By BAA and interval.
    deployment_factor: float | None = 1.0  # None for no deployment scenario.
    area: Area | None = None

    def bought_in(self, system: System) -> Bools:
        """By BAA and interval: it has a requirement, or its pool has. Elsewhere there is no award and no price."""
        own = sum_by(system.bus_baa, len(system.baas), self.distributed_mw) > 0
        return np.where(self.pooled, (own & self.pooled).any(axis=0), own)

    @property
    def required(self) -> Bools:
        """By interval: some BAA has a requirement."""
        return np.asarray((self.distributed_mw > 0).any(axis=0))

    @property
    def deployed(self) -> Bools:
        """By interval: there is a deployment scenario, and it differs from the base one."""
        return self.required & bool(self.deployment_factor)


@dataclass(frozen=True)
class PowerFlowRules:
    """When the AC flows agree with a dispatch, and which of them are solved and published."""

    tolerance: float = 0.0025  # Of each limit, and of the losses.
    loss_factor_tolerance: float = 0.001
    most_rounds: int = 12
    critical_loading: float = 0.85  # A contingency that loads a limit like this has an AC flow of its own.
    contingency_budget: int = 5000  # The most of those in a run, times the buses.
    detailed_buses: int = 1000  # A larger network publishes less.
    loss_factor_limit: float = 0.004  # A priced marginal loss that is further out is closed in on under move limits,
    move_rounds: int = 16  # in at most so many rounds.


@dataclass(frozen=True)
class Rules:
    """A market's parameters."""

    minutes: int
    balance: Penalty
    transmission: Penalty
    ancillary_service: Penalty
    ramp_shares: dict[str, float] = field(default_factory=dict)  # MW of an interval's ramp per MW of award.
    sustain_hours: dict[str, float] = field(default_factory=dict)  # Charge held back per MW of award.
    held_award: Penalty = PHYSICAL
    transfer_cost: float = 1e-4
    losses: bool = False
    gap: float = 1e-4
    time_limit_seconds: float = 0.0  # If not 0, it takes the place of the limit on work.
    work_limit: float = 600.0
    # A gap that is dear to close may stay at this share of the run's own bid cost and the day's before it.
    gap_of_day: float = 0.0
    earlier_bid_cost_usd: float = 0.0
    competitive_baas: tuple[int, ...] = ()  # No import limit leads to mitigation inside these.
    # How long before the first interval a start or a transition can be ordered. With None, their times delay nothing.
    notice_minutes: float | None = None
    power_flow: PowerFlowRules | None = None  # None for DC. It needs `losses`, and a system with AC data.


@dataclass(frozen=True, eq=False)
class Case:
    system: System
    rules: Rules
    units: tuple[Unit, ...]
    demand_mw: Floats  # Price-taking, by bus and interval.
    demand_includes_losses: Flags = True  # By BAA and interval. A forecast does; bid-in demand does not.
    transfers: tuple[Transfer, ...] = ()
    regions: tuple[Region, ...] = ()
    nomograms: tuple[Nomogram, ...] = ()
    uncertainty: dict[Direction, Uncertainty] = field(default_factory=dict)
    net_transfer_limits: tuple[Floats, Floats] | None = None  # Least and most net export, by BAA and interval.
    ghg_regulated: Bools | None = None  # By BAA.
    day: Ints | int = 0  # Which day each interval belongs to, for daily energy limits.
    flow_limit_changes: Floats | None = None  # Added to normal and emergency limits, by monitored element and interval.
    intertie_limits: dict[str, Floats] = field(default_factory=dict)  # By tie and interval, in place of the system's.
    unbalanced: tuple[int, ...] = ()  # BAAs whose dispatch is given, so that the run does not balance them.
    # By BAA and interval: the diversity benefit, for which transfer capacity is held.
    benefit_mw: dict[Direction, Floats] = field(default_factory=dict)

    def flow_limits(self, emergency: bool) -> Floats:
        """By monitored element and interval."""
        monitored = self.system.monitored
        standing = (monitored.emergency_mw if emergency else monitored.normal_mw)[:, np.newaxis]
        if self.flow_limit_changes is None:
            return np.broadcast_to(standing, (len(standing), self.intervals))
        return np.maximum(standing + self.flow_limit_changes, 0.0)

    @property
    def intervals(self) -> int:
        return int(self.demand_mw.shape[1])

    @property
    def hours(self) -> float:
        """The length of an interval."""
        return self.rules.minutes / 60

    @cached_property
    def unit_index(self) -> dict[str, int]:
        return {unit.name: position for position, unit in enumerate(self.units)}

    @cached_property
    def unit_location(self) -> Ints:
        return np.array([unit.location for unit in self.units], int)

    @cached_property
    def unit_baa(self) -> Ints:
        return self.system.location_baa[self.unit_location]
