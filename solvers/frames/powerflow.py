"""The AC power flow of a MATPOWER case at its own set points, by MATPOWER's rules. docs/explanation/power-flow.md gives them."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from flexramp.readers import matpower_ac
from flexramp.readers.matpower_ac import AcCase
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.words import counted, some
from solvers.arrays import Bools, Complexes, Floats, Ints
from solvers.network.grid import BASE_MVA
from solvers.powerflow.flow import Flows, Schedule, Start, solve
from solvers.powerflow.network import AcNetwork, islands

_PAST_A_LIMIT_MVAR = 5e-6


@dataclass(frozen=True)
class PowerFlow:
    """A solved case. `losses_mw` are the branches', and `slack_mw` is all that each slack bus generates."""

    losses_mw: float
    iterations: int
    slack_mw: dict[str, float]
    notices: list[str]
    buses: pd.DataFrame = field(repr=False)
    branches: pd.DataFrame = field(repr=False)


def power_flow_of_file(path: Path, q_limits: bool = False, all_pv: bool = False) -> PowerFlow:
    case = matpower_ac.read(path, all_pv)
    try:
        return power_flow(case, q_limits)
    except FlexrampError as error:
        raise InputError(str(path), str(error)) from error


def power_flow(case: AcCase, q_limits: bool = False) -> PowerFlow:
    study = _Study(case, q_limits)
    flows = study.solved(study.own_start())
    while q_limits and study.enforce_limits(flows):
        flows = study.solved(flows.start())
    return study.result(flows)


class _Study:
    """Arrays are by bus. `generation`, `holds` and `at_limit` change as reactive limits are enforced."""

    def __init__(self, case: AcCase, q_limits: bool) -> None:
        buses, branches, sources = case.buses, case.branches, case.sources
        self.case, self.names, self.iterations = case, pd.Index(buses["bus"]), 0
        if not sources["is_generator"].any():
            raise FlexrampError("no generator is in service")
        if q_limits and len(backward := sources.query("min_mvar > max_mvar or min_mvar == inf or max_mvar == -inf")):
            raise FlexrampError(
                f"Qmin is above Qmax, or one is infinite on the wrong side, for {backward['source'].iloc[0]}"
            )
        at, holding = self.names.get_indexer(sources["bus"]), sources["holds"].to_numpy()

        def by_bus(values: pd.Series, counted: Bools | bool = True) -> Floats:
            return np.bincount(at, np.where(counted, values, 0.0), len(buses)).astype(float)

        mvar = sources["mvar"].clip(sources["min_mvar"], sources["max_mvar"]) if q_limits else sources["mvar"]
        self.generation: Complexes = np.asarray(by_bus(sources["mw"]) + 1j * by_bus(mvar, ~holding), complex)
        self.dc_lines_mw = by_bus(sources["mw"], ~sources["is_generator"])
        self.load: Complexes = (buses["load_mw"] + 1j * buses["load_mvar"]).to_numpy()
        self.lower, self.upper = by_bus(sources["min_mvar"], holding), by_bus(sources["max_mvar"], holding)
        self.holds, self.at_limit = by_bus(sources["holds"]) > 0, np.zeros(len(buses), int)
        self.can_balance = by_bus(sources["is_generator"], holding) > 0
        self.setpoint = np.ones(len(buses))
        self.setpoint[at[holding]] = sources["setpoint_pu"][holding]  # Of several at a bus, the last one's.

        ends = self.names.get_indexer(branches["from_bus"]), self.names.get_indexer(branches["to_bus"])
        self.island = islands(len(buses), *ends)
        self.live = np.isin(self.island, self.island[self.holds])
        if (stranded := ~self.live & (self.generation != self.load)).any():
            raise FlexrampError(
                f"bus {some(self.names[stranded])} has load or generation, but no branch in service joins it to a "
                "generator at a PV or reference bus; make it type 4 to leave it out"
            )
        self.notices = []
        if not self.live.all():
            self.notices.append(f"nothing supplies bus {some(self.names[~self.live])}, so it is left out")
        self.first_anchors = anchors = self._anchors()
        if len(chosen := anchors[self.live[anchors] & ~(buses["is_reference"].to_numpy() & self.holds)[anchors]]):
            self.notices.append(
                f"bus {some(self.names[chosen])} is the slack: its island has no reference bus with a generator"
            )
        self.network = AcNetwork(
            *ends,
            impedance=branches["impedance_pu"].to_numpy(complex),
            charging=branches["charging_pu"].to_numpy(),
            tap=(branches["tap_ratio"] * np.exp(1j * np.radians(branches["shift_degrees"]))).to_numpy(complex),
            shunt=(buses["shunt_mw"] + 1j * buses["shunt_mvar"]).to_numpy() / BASE_MVA,
            area=self._areas(anchors),
            anchors=anchors,
        )

    def _anchors(self) -> Ints:
        """The reference buses that hold their voltage. An island with none has its first generator's bus that does."""
        references = np.flatnonzero(self.case.buses["is_reference"].to_numpy() & self.holds)
        in_order = np.lexsort((~self.can_balance, ~self.holds))
        firsts = in_order[np.unique(self.island[in_order], return_index=True)[1]]
        return np.sort(np.r_[references, firsts[~np.isin(self.island[firsts], self.island[references])]])

    def _areas(self, anchors: Ints) -> Ints:
        """Each anchor needs an area of its own. The other buses go with any one of their island's."""
        of_island = np.zeros(self.island.max() + 1, int)
        of_island[self.island[anchors]] = np.arange(anchors.size)
        area = of_island[self.island]
        area[anchors] = np.arange(anchors.size)
        return area

    def own_start(self) -> Start:
        buses = self.case.buses
        voltage = buses["vm_pu"].where(buses["vm_pu"] > 0, 1.0) * np.exp(1j * np.radians(buses["va_degrees"]))
        return Start(voltage.to_numpy()[:, np.newaxis], np.zeros((len(buses), 1), int))

    def solved(self, start: Start) -> Flows:
        unlimited = np.where(self.holds, np.inf, 0.0)
        is_anchor = np.bincount(self.network.anchors, minlength=self.holds.size).astype(float)
        given = self.generation - self.load, self.setpoint, -unlimited, unlimited, is_anchor
        flows = solve(self.network, Schedule(*(np.c_[values] for values in given)), start)
        self.iterations += int(flows.iterations[0])
        if not flows.converged[0]:
            raise FlexrampError(f"the power flow does not converge{self._circumstances()}")
        return flows

    def _circumstances(self) -> str:
        if self.at_limit.any():
            return (
                f" once bus {some(self.names[self.at_limit != 0], 5)} is at its reactive limit; it does without limits"
            )
        generation_mw, load_mw = self.generation.real.sum(), self.load.real.sum()
        idle = self.case.sources.query("is_generator and not holds and max_mvar > min_mvar")
        hint = f". {counted(len(idle), 'generator')} at PQ buses would hold voltages with --all-pv" if len(idle) else ""
        return (
            " from the case's voltages, nor from a DC flow's angles, so its set points may have no solution. "
            f"They give {generation_mw:,.0f} MW of generation for {load_mw:,.0f} MW of load{hint}"
        )

    def enforce_limits(self, flows: Flows) -> bool:
        """Fix every bus that is past a reactive limit at that limit, for good. Returns whether there was any.

        A slack that is fixed keeps its MW too, and hands its task on.
        """
        generated = flows.injection_mva[:, 0] + self.load
        mvar = generated.imag - self.generation.imag
        over, under = mvar > self.upper + _PAST_A_LIMIT_MVAR, mvar < self.lower - _PAST_A_LIMIT_MVAR
        past = self.holds & (over | under)
        self.at_limit[past] = np.where(over, 1, -1)[past]
        self.generation.real[self.network.anchors] = generated.real[self.network.anchors]
        self.generation.imag[past] += np.where(over, self.upper, self.lower)[past]
        self.holds &= ~past
        if (lost := self.live & ~np.isin(self.island, self.island[self.holds])).any():
            raise FlexrampError(
                f"the power flow does not converge within the reactive limits: every generator joined to bus "
                f"{self.names[lost][0]} passes its own, so none is left to hold a voltage"
            )
        if past[self.network.anchors].any():
            anchors = self._anchors()
            self.network = replace(self.network, area=self._areas(anchors), anchors=anchors)
        return bool(past.any())

    def result(self, flows: Flows) -> PowerFlow:
        voltage, generated = flows.voltage[:, 0], flows.injection_mva[:, 0] + self.load
        anchors = self.network.anchors[self.live[self.network.anchors]]
        notices = list(self.notices)
        for old in self.first_anchors[self.at_limit[self.first_anchors] != 0]:
            inside = self.island == self.island[old]
            heir = self.names[anchors[inside[anchors]][0]]
            notices.append(f"slack bus {self.names[old]} reached a reactive limit, and bus {heir} took over")
            if inside[self.first_anchors].sum() == 1:  # Angles are still measured from it.
                turn = np.angle(self.own_start().voltage[old, 0]) - np.angle(voltage[old])
                voltage = np.where(inside, voltage * np.exp(1j * turn), voltage)
        is_anchor = np.isin(np.arange(voltage.size), anchors)
        generation_mw = np.where(is_anchor, generated.real, self.generation.real) - self.dc_lines_mw
        buses = pd.DataFrame(
            {
                "bus": self.names,
                "bus_type": np.where(is_anchor, "slack", np.where(self.holds, "pv", "pq")),
                "vm_pu": np.abs(voltage),
                "va_degrees": np.degrees(np.angle(voltage)),
                "generation_mw": generation_mw,
                "generation_mvar": np.where(self.holds, generated.imag, self.generation.imag),
                "load_mw": self.load.real,
                "load_mvar": self.load.imag,
                "dc_lines_mw": self.dc_lines_mw,
                "reactive_limit": np.array([None, "upper", "lower"])[self.at_limit],
            }
        )
        sent, received = flows.from_mva[:, 0], flows.to_mva[:, 0]
        branches = self.case.branches[["branch", "from_bus", "to_bus", "limit_mva"]].assign(
            from_mw=sent.real,
            from_mvar=sent.imag,
            to_mw=received.real,
            to_mvar=received.imag,
            flow_mva=np.maximum(np.abs(sent), np.abs(received)),
            losses_mw=flows.branch_losses_mw[:, 0],
        )
        return PowerFlow(
            losses_mw=float(flows.branch_losses_mw.sum()),
            iterations=self.iterations,
            slack_mw=dict(zip(self.names[anchors], generation_mw[anchors].tolist(), strict=True)),
            notices=notices,
            buses=buses[self.live].reset_index(drop=True),
            branches=branches,
        )
