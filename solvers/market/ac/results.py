"""The AC power flows of a run's dispatch. Arrays have a column for each interval."""

from dataclasses import dataclass

from solvers.arrays import Bools, Complexes, Floats, Ints


@dataclass(frozen=True)
class ContingencyFlow:
    """By monitored element. It is NaN where the flow was not `tried`, or did not converge."""

    flow_mw: Floats
    reactive_mvar: Floats
    tried: Bools
    converged: Bools

    def at(self, intervals: slice) -> "ContingencyFlow":
        return ContingencyFlow(*(values[..., intervals] for values in vars(self).values()))


@dataclass(frozen=True)
class ScenarioFlow:
    """It is not `used` where it did not converge, or the interval has fallen back to DC. Power is MW + j Mvar."""

    used: Bools
    iterations: Ints  # Newton's steps, in all rounds.
    mismatch_mva: Floats  # The greatest left at any bus.
    # By bus.
    voltage: Complexes
    injection_mva: Complexes
    scheduled_mw: Floats  # Before the slack.
    load_mvar: Floats
    at_limit: Ints  # 1 at its upper reactive limit, and -1 at its lower.
    # Into each branch.
    from_mva: Complexes
    to_mva: Complexes
    after: dict[int, ContingencyFlow]  # By contingency, for those that come near a limit.


@dataclass(frozen=True)
class PowerFlows:
    """The day ahead has only the base scenario. `rounds` counts the times that the flows were solved."""

    scenarios: dict[str, ScenarioFlow]
    rounds: int
    agreed: Bools  # Whether the flows confirm the dispatch, to the tolerance.
    market_losses_mw: Floats  # The whole network's, by the market's last linearisation.
    marginal_losses: Floats  # By bus: those that the market priced.
    loss_factor_error: Floats  # The most by which one of them differs from the dispatch's own.
