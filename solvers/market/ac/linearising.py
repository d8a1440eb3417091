"""One round: the AC flows of a solution, whether they confirm it, and the linearisation that they give.

Deliverability 6.4.4, 6.4.9 and 6.4.11.4; DAME-BRQ-04230 to 04235 and 04310. Real time solves a flow for each scenario.
The day ahead solves only the base one, and adds deployed reserve to it through the shift factors.
"""

from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market.ac import comparing
from solvers.market.ac.contingencies import CriticalContingencies, with_contingencies
from solvers.market.ac.damping import LossFactors, LossSteps
from solvers.market.ac.flows import Operation, monitored_flows
from solvers.market.ac.results import ContingencyFlow, PowerFlows, ScenarioFlow
from solvers.market.case import PowerFlowRules
from solvers.market.corrections import Correction, Corrections, LossPoint
from solvers.market.families.balance import losses_by_bus
from solvers.market.formulation import Formulation
from solvers.market.scenarios import Limits, ScenarioFlows, deployment, enforced_in, injections, scenario_intervals
from solvers.network.system import sum_by
from solvers.powerflow.flow import Flows, Schedule, Start, solve
from solvers.powerflow.system import network_of

_FAILURES_FOR_GOOD = 2  # An interval whose flow has failed this often stays DC, so that it cannot alternate.
# How often loss factors may change after the first round. In a large program each change costs about a whole solve.
_FACTOR_CHANGES, _FACTOR_CHANGES_IF_LARGE = 4, 1
_ROUNDS_BEFORE_CAUTION = 6  # After these a limit is only ever tightened.


@dataclass(frozen=True)
class Round:
    """The flows of a solution, and the linearisation around them."""

    flows: PowerFlows
    loss_point: LossPoint
    corrections: dict[str, Corrections]
    own_marginal: Floats  # The solution's marginal losses, of which the loss point may take only a part.


class Lineariser:
    def __init__(self, f: Formulation, rules: PowerFlowRules, goes_on: bool) -> None:
        self.f, self.rules, self.limits = f, rules, Limits(f.case)
        case = f.case
        self.intervals = scenario_intervals(case)
        self.deployed = {scenario: deployment(f, scenario) for scenario in self.intervals}
        solved = list(self.intervals) if case.rules.minutes < 60 else ["base"]
        own = {name: slice(n * case.intervals, (n + 1) * case.intervals) for n, name in enumerate(solved)}
        self.solved, self.columns = solved, {name: own.get(name, own["base"]) for name in self.intervals}
        changes = _FACTOR_CHANGES_IF_LARGE if f.is_large else _FACTOR_CHANGES
        self.rounds, self.factors = 0, LossFactors(case.intervals, rules.loss_factor_tolerance, changes + (not goes_on))
        self.steps, self._cautious_after = LossSteps(), float(_ROUNDS_BEFORE_CAUTION)
        self.failures = np.zeros(len(solved) * case.intervals, int)
        self.iterations = np.zeros_like(self.failures)
        self.was_ac = np.ones(self.failures.size, bool) if goes_on else None
        self.start: Start | None = None
        self.contingencies = CriticalContingencies(self.limits, rules, self.columns)

    def round(self, solution: Floats) -> Round:
        with self.f.effort.phase("power_flow"):
            return self._round(self.f.program.padded(solution))

    def adopt(self, found: Round) -> None:
        with self.f.effort.phase("power_flow"):
            self.f.linearise(found.loss_point, found.corrections)

    def go_on(self, following: Bools) -> None:
        """Begin further rounds, in which only these intervals take new loss factors."""
        self.factors.hold_all_but(following)
        self._cautious_after = np.inf if following.any() else self.rounds + _ROUNDS_BEFORE_CAUTION

    def _round(self, solution: Floats) -> Round:
        f, case, base = self.f, self.f.case, injections(self.f, solution)
        linear = {name: ScenarioFlows.of(f, self.limits, x, solution, base) for name, x in self.deployed.items()}
        operation = Operation.of(f, solution, [linear[name] for name in self.solved])
        schedule = operation.schedule(case)
        flows = solve(network_of(case.system), schedule, self.start)
        self.rounds, self.start, self.iterations = self.rounds + 1, flows.start(), self.iterations + flows.iterations
        is_ac, switched = self._usable(flows.converged)

        intact = self._intact(linear, flows, is_ac)
        self.contingencies.screen(linear, intact)
        after = self.contingencies.solved(operation, flows, is_ac)
        scenarios = {name: self._part(name, flows, schedule, is_ac, after) for name in self.solved}
        solved = {name: with_contingencies(intact[name], linear[name], x.after) for name, x in scenarios.items()}
        corrections = {name: solved.get(name, solved["base"]) for name in linear}
        limits_agree = np.ones(case.intervals, bool)
        for scenario, scenario_flows in linear.items():
            corrections[scenario], agree = self._compared(scenario, scenario_flows, corrections[scenario])
            limits_agree &= agree

        used, own = f.loss_point, self._loss_point(linear["base"], flows, is_ac[: case.intervals])
        assert used
        expected = used.branch_losses_mw.sum(axis=0) + (used.marginal * (base - used.injections_mw)).sum(axis=0)
        marginal = self.factors.following(used.marginal, own.marginal, anew=switched[: case.intervals])
        factors_agree = (marginal == used.marginal).all(axis=0)
        adjustment, losses_agree = self._losses_compared(used, own, expected, restarts=~factors_agree)
        agreed = limits_agree & losses_agree & factors_agree & ~switched.reshape(-1, case.intervals).any(axis=0)
        f.effort.log(
            f"-- AC flows, round {self.rounds}, with {len(after)} contingencies. Of {case.intervals} intervals, limits "
            f"agree in {limits_agree.sum()}, losses in {losses_agree.sum()} and loss factors in {factors_agree.sum()}\n"
        )
        error = np.abs(own.marginal - used.marginal).max(axis=0)
        results = PowerFlows(scenarios, self.rounds, agreed, expected, used.marginal, error)
        return Round(results, replace(own, marginal=marginal, adjustment_mw=adjustment), corrections, own.marginal)

    def _usable(self, converged: Bools) -> tuple[Bools, Bools]:
        """By scenario and interval: whether it uses its AC flow in this round, and whether that has changed since the last."""
        self.failures = self.failures + ~converged
        is_ac = converged & (self.failures < _FAILURES_FOR_GOOD)
        is_ac &= np.tile(is_ac[self.columns["base"]], len(self.solved))
        switched = np.ones_like(is_ac) if self.was_ac is None else is_ac != self.was_ac
        self.was_ac = is_ac
        return is_ac, switched

    def _intact(self, linear: dict[str, ScenarioFlows], flows: Flows, is_ac: Bools) -> dict[str, Corrections]:
        """Each scenario's corrections for the intact network.

        A deployment scenario with no AC flow of its own takes the base scenario's. Where the base one is DC, they are zero.
        """
        monitored = monitored_flows(self.f.case.system, flows)
        on_branches = (flows.from_mva.real - flows.to_mva.real) / 2
        found: dict[str, Corrections] = {}
        fallback: tuple[Floats | float, ...] = (0.0, 0.0, 0.0)
        for name in self.solved:
            columns = self.columns[name]
            measured = (
                monitored.real[:, columns] - linear[name].monitored(-1),
                monitored.imag[:, columns],
                on_branches[:, columns] - linear[name].on_branches,
            )
            offset, reactive, by_branch = (
                np.where(is_ac[columns], own, other) for own, other in zip(measured, fallback, strict=True)
            )
            found[name] = Corrections(Correction(offset, reactive), by_branch)
            if name == "base":
                fallback = offset, reactive, by_branch
        return {name: found.get(name, found["base"]) for name in linear}

    def _compared(self, scenario: str, linear: ScenarioFlows, new: Corrections) -> tuple[Corrections, Bools]:
        """The corrections to go on with, and the intervals in which they agree with those that the market had."""
        case, old = self.f.case, self.f.corrections.get(scenario)
        if old is None:
            return new, np.zeros(case.intervals, bool)
        if self.rounds > self._cautious_after:
            new = comparing.tighter(linear, old, new)
        agree = comparing.limits_agree(linear, old, new, enforced_in(case, scenario), self.rules.tolerance)
        return new, agree | ~self.intervals[scenario]

    def _loss_point(self, base: ScenarioFlows, flows: Flows, is_ac: Bools) -> LossPoint:
        grid, first = self.f.case.system.grid, self.columns["base"]
        marginal, lost = flows.marginal_losses(grid.reference)[:, first], flows.branch_losses_mw[:, first]
        if not is_ac.all():
            marginal = np.where(is_ac, marginal, grid.marginal_losses(base.on_branches))
            lost = np.where(is_ac, lost, grid.losses(base.on_branches))
        return LossPoint(base.injections_mw, marginal, lost)

    def _losses_compared(
        self, used: LossPoint, own: LossPoint, expected_mw: Floats, restarts: Bools
    ) -> tuple[Floats, Bools]:
        """The next adjustment of losses by bus, and the intervals whose losses agree.

        They agree where the network's total, and each BAA's part of it, are within the tolerance of what the market expected.
        """
        f, bus_piece = self.f, network_of(self.f.case.system).area
        change = losses_by_bus(f, own, own.injections_mw) - losses_by_bus(f, used, own.injections_mw)
        by_piece, actual = sum_by(bus_piece, len(f.case.system.pieces), change), own.branch_losses_mw.sum(axis=0)
        allowed = self.rules.tolerance * np.abs(actual) + comparing.NEGLIGIBLE_MW
        matters = np.abs(by_piece) > allowed
        steps = self.steps.following(by_piece, matters, restarts)
        return (steps[bus_piece] - 1) * change, ~matters.any(axis=0) & (np.abs(actual - expected_mw) <= allowed)

    def _part(
        self, scenario: str, flows: Flows, schedule: Schedule, used: Bools, after: dict[int, ContingencyFlow]
    ) -> ScenarioFlow:
        columns = self.columns[scenario]
        return ScenarioFlow(
            used=used[columns],
            iterations=self.iterations[columns],
            mismatch_mva=flows.mismatch_mva[columns],
            voltage=flows.voltage[:, columns],
            injection_mva=flows.injection_mva[:, columns],
            scheduled_mw=schedule.injection_mva.real[:, columns],
            load_mvar=-schedule.injection_mva.imag[:, columns],
            at_limit=flows.at_limit[:, columns],
            from_mva=flows.from_mva[:, columns],
            to_mva=flows.to_mva[:, columns],
            after={contingency: flow.at(columns) for contingency, flow in after.items() if flow.tried[columns].any()},
        )
