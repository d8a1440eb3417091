"""A planning study, which chooses the contingencies and raises the ratings that a market could not live with.

The public ratings were not made for these series, nor for any contingency. Each studied hour is dispatched at least
cost, with no commitment or losses, and a branch may be overloaded at a price. One that is gets a higher rating. So
congestion that is cheaper than that price to relieve stays in the market. With AC data, the dispatch's AC flow is
solved too, and a branch that its losses and reactive flow alone take past its rating gets a higher one as well.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import linprog

from flexramp.vocabulary.errors import FlexrampError
from solvers.arrays import Complexes, Floats, Ints
from solvers.network.grid import Grid
from solvers.synthetic.networks import Network
from solvers.synthetic.technologies import TECHNOLOGIES
from solvers.synthetic.voltages import VoltageStudy

_UNIT_SHARE = 0.1  # Of the contingencies. The rest are branches.
_EMERGENCY_SHARE = 1.2
_BULK_MW = 300.0  # A branch with this rating is part of the bulk system.
_OVERLOAD_PRICES = (2.0, 40.0)  # $/MWh, below that rating and from it.
_MARGIN = 1.15
_ROUNDED_TO_MW = 5.0
_TRANSFER_SHARE = 0.4  # Of the smaller BAA's installed capacity.
_UNSERVED_PRICE = 5000.0
_STORAGE_SHARE = 0.6  # Of its power, since it cannot keep that up.
_MOST_PER_ROUND = 150


@dataclass(frozen=True)
class Hour:
    """By BAA: demand in MW, and solar and wind as shares of their capacity."""

    demand_mw: pd.Series
    solar: pd.Series
    wind: pd.Series


def transfers(network: Network, plants: pd.DataFrame) -> pd.DataFrame:
    """One for each pair of BAAs that a branch joins."""
    baa_of, branches = network.buses.set_index("bus")["baa"], network.branches
    ends = np.sort([branches[end].map(baa_of).to_numpy(str) for end in ("from_bus", "to_bus")], axis=0)
    ties = pd.DataFrame({"from_baa": ends[0], "to_baa": ends[1], "limit_mw": branches["limit_mw"].fillna(np.inf)})
    paths = ties.query("from_baa != to_baa").groupby(["from_baa", "to_baa"], as_index=False).sum()
    capacity = plants.groupby("baa")["pmax_mw"].sum()
    smaller = np.fmin(paths["from_baa"].map(capacity), paths["to_baa"].map(capacity))
    return paths.assign(
        transfer=paths["from_baa"] + "_" + paths["to_baa"],
        limit_mw=np.fmin(paths["limit_mw"], _TRANSFER_SHARE * smaller).round(),
    )


def _intact_and_worst(flows: Floats | Complexes) -> Floats:
    return np.column_stack([np.abs(flows[:, 0]), np.abs(flows).max(axis=1)])


class Study:
    """Limits are by branch, with a column for the intact network and one for after a contingency."""

    def __init__(self, network: Network, plants: pd.DataFrame, paths: pd.DataFrame) -> None:
        self.network, self.plants, self.paths = network, plants, paths
        buses, branches = pd.Index(network.buses["bus"]), network.branches
        load_mw = network.buses["load_mw"].to_numpy()
        self.grid = Grid(
            list(buses),
            list(branches["branch"]),
            buses.get_indexer(branches["from_bus"]),
            buses.get_indexer(branches["to_bus"]),
            branches["reactance_pu"].to_numpy(),
            branches["resistance_pu"].to_numpy(),
            np.zeros(len(branches)),
            load_mw / load_mw.sum(),
        )
        if self.grid.island.any():
            raise FlexrampError(f"no branch joins {self.grid.in_words(self.grid.island > 0)} to the rest")
        self.plant_bus = buses.get_indexer(plants["bus"])
        self.voltages = VoltageStudy(network, self.grid, plants) if "voltage_setpoint_pu" in network.buses else None
        rated_mw = branches["limit_mw"].fillna(np.inf).to_numpy()
        self.limits_mw = np.outer(rated_mw, [1.0, _EMERGENCY_SHARE])
        self.overload_prices = np.where(rated_mw < _BULK_MW, *_OVERLOAD_PRICES)
        self.lost_branches: list[int] = []
        self.lost_plants: list[int] = []
        # What each branch takes on, for each MW on what is lost: nothing, then the branches, then the plants.
        self.outage_factors = np.zeros((len(branches), 1))

    def choose_contingencies(self, hour: Hour, count: int) -> None:
        """The largest unit at each of some buses, and the branches that carry most in that hour.

        A branch is passed over if its loss would cut off a bus, or if it is in series with one already chosen.
        """
        is_thermal = self.plants["technology"].map(lambda name: TECHNOLOGIES[name].pmin_share > 0)
        units = self.plants[is_thermal].sort_values("pmax_mw", ascending=False, kind="stable").drop_duplicates("bus")
        self.lost_plants = list(units.index[: round(_UNIT_SHARE * count)])
        flows = self._dispatch(hour)[1][:, 0]
        for branch in np.argsort(-np.abs(flows).round(), kind="stable").tolist():
            if len(self.lost_branches) + len(self.lost_plants) == count:
                break
            if not self.grid.cut_off((branch,)).any():
                factors = self.grid.outage_factors("", (branch,))[:, 0]
                sense = np.sign(flows[self.lost_branches] * flows[branch])
                if not (factors[self.lost_branches] * sense < -0.999).any():
                    self.lost_branches.append(branch)

        responds = self.plants["technology"].map(lambda name: TECHNOLOGIES[name].resource_type)
        capacity = (self.plants["pmax_mw"] * responds.isin(["thermal", "hydro", "storage"])).to_numpy()
        columns = [self.outage_factors, *(self.grid.outage_factors("", (branch,)) for branch in self.lost_branches)]
        for plant in self.lost_plants:
            lost = np.arange(len(capacity)) == plant
            pickup = capacity * ~lost / capacity[~lost].sum()
            columns.append(self.grid.flow_changes(self._at_buses(pickup - lost)[:, np.newaxis]))
        self.outage_factors = np.hstack(columns)

    def reinforce(self, hour: Hour) -> None:
        output_mw, flows = self._dispatch(hour)
        most_mw = most_mva = _intact_and_worst(flows)
        if self.voltages and (ac := self.voltages.flows(output_mw, self._demand_mw(hour))) is not None:
            most_mva = _intact_and_worst(flows + (ac - flows[:, 0])[:, np.newaxis])
        is_congested = np.abs(most_mw - self.limits_mw) <= 0.01
        most = np.maximum(most_mw, most_mva)
        raised = _ROUNDED_TO_MW * np.ceil(_MARGIN * most / _ROUNDED_TO_MW)
        self.limits_mw = np.where((most > self.limits_mw + 0.01) & ~is_congested, raised, self.limits_mw)
        self.limits_mw[:, 1] = np.maximum(self.limits_mw[:, 1], _EMERGENCY_SHARE * self.limits_mw[:, 0])

    def raised(self) -> tuple[int, int]:
        """How many normal ratings were raised, and how many emergency ones of the other branches."""
        normal = self.limits_mw[:, 0] > self.network.branches["limit_mw"].to_numpy()
        emergency = self.limits_mw[:, 1] > _EMERGENCY_SHARE * self.limits_mw[:, 0]
        return int(normal.sum()), int((emergency & ~normal).sum())

    def tables(self) -> dict[str, pd.DataFrame]:
        limits = np.where(np.isfinite(self.limits_mw), self.limits_mw, np.nan)
        lost = [("branch", self.grid.branches[branch]) for branch in self.lost_branches]
        lost += [("resource", self.plants["resource"][plant]) for plant in self.lost_plants]
        return {
            "buses": self.voltages.buses if self.voltages else self.network.buses,
            "branches": self.network.branches.assign(limit_mw=limits[:, 0], emergency_limit_mw=limits[:, 1].round(2)),
            "contingencies": pd.DataFrame(
                [(f"LOSE_{name}", kind, name) for kind, name in lost],
                columns=["contingency", "element_type", "element"],
            ),
        }

    def _at_buses(self, by_plant: Floats) -> Floats:
        return np.bincount(self.plant_bus, by_plant, len(self.grid.buses)).astype(float)

    def _demand_mw(self, hour: Hour) -> Floats:
        buses = self.network.buses
        shares = buses["load_mw"] / buses.groupby("baa")["load_mw"].transform("sum")
        return (shares * buses["baa"].map(hour.demand_mw)).fillna(0.0).to_numpy()

    def _dispatch(self, hour: Hour) -> tuple[Floats, Floats]:
        """The cheapest output by plant, and its flows by branch and contingency. Limits are added as they are broken."""
        demand_mw, cases = self._demand_mw(hour), self.outage_factors.shape[1]
        limits_mw = self.limits_mw[:, np.minimum(np.arange(cases), 1)]
        stated = np.zeros(limits_mw.shape, bool)
        rows, room_mw, elements = np.zeros((0, len(self.plants))), np.zeros(0), np.zeros(0, int)
        while True:
            output_mw = self._cheapest(hour, rows, room_mw, elements)
            intact = self.grid.flows((self._at_buses(output_mw) - demand_mw)[:, np.newaxis])
            lost_mw = np.r_[0.0, intact[self.lost_branches, 0], output_mw[self.lost_plants]][:cases]
            flows = intact + self.outage_factors * lost_mw
            excess = np.abs(flows) - limits_mw
            worst = excess.argmax(axis=1)
            every = np.arange(len(worst))
            broken = np.flatnonzero((excess[every, worst] > 0.01) & ~stated[every, worst])
            if not broken.size:
                return output_mw, np.asarray(flows)
            broken = broken[np.argsort(-excess[broken, worst[broken]], kind="stable")[:_MOST_PER_ROUND]]
            case = worst[broken]
            stated[broken, case] = True
            factors, sense = self._plant_factors(broken, case), np.sign(flows[broken, case])[:, np.newaxis]
            rows = np.vstack([rows, sense * factors])
            room_mw = np.r_[room_mw, (sense * factors) @ output_mw - excess[broken, case]]
            elements = np.r_[elements, broken]

    def _plant_factors(self, branches: Ints, cases: Ints) -> Floats:
        """The flow on each branch in its case, for a MW from each plant."""
        weights = np.zeros((len(branches), len(self.grid.branches)))
        direct = np.zeros((len(branches), len(self.plants)))
        for row, (branch, case) in enumerate(zip(branches, cases, strict=True)):
            weights[row, branch] = 1.0
            if case > len(self.lost_branches):
                direct[row, self.lost_plants[case - len(self.lost_branches) - 1]] = self.outage_factors[branch, case]
            elif case:
                weights[row, self.lost_branches[case - 1]] += self.outage_factors[branch, case]
        factors = self.grid.shift_factors(weights)[:, self.plant_bus] + direct
        return np.where(np.abs(factors) > 1e-3, factors, 0.0)

    def _cheapest(self, hour: Hour, rows: Floats, room_mw: Floats, elements: Ints) -> Floats:
        """Each plant's output. The variables are those, the transfers, each BAA's unserved demand and the overloads."""
        plants, paths, baas = self.plants, self.paths, hour.demand_mw.index
        technologies = [TECHNOLOGIES[name] for name in plants["technology"]]
        upper = np.array([_STORAGE_SHARE if t.storage_hours else t.offered_share for t in technologies])
        for fuel, shares in (("solar", hour.solar), ("wind", hour.wind)):
            upper = np.where(plants["technology"] == fuel, plants["baa"].map(shares), upper)
        lower = np.array([-_STORAGE_SHARE if t.storage_hours else t.pmin_share * t.must_run for t in technologies])
        overloaded, overload_of_row = np.unique(elements, return_inverse=True)

        def members(names: pd.Series) -> Floats:
            return np.asarray(baas.to_numpy()[:, np.newaxis] == names.to_numpy(), float)

        balance = [members(plants["baa"]), members(paths["to_baa"]) - members(paths["from_baa"]), np.eye(len(baas))]
        slack = [np.zeros((len(rows), len(paths) + len(baas))), -np.eye(len(overloaded))[overload_of_row]]
        result = linprog(
            np.r_[
                [sum(t.prices) / len(t.prices) for t in technologies] * plants["factor"],
                np.zeros(len(paths)),
                np.full(len(baas), _UNSERVED_PRICE),
                self.overload_prices[overloaded],
            ],
            A_ub=sparse.csr_array(np.hstack([rows, *slack])),
            b_ub=room_mw,
            A_eq=sparse.csr_array(np.hstack([*balance, np.zeros((len(baas), len(overloaded)))])),
            b_eq=hour.demand_mw,
            bounds=np.vstack(
                [
                    np.column_stack([lower, upper]) * plants[["pmax_mw"]].to_numpy(),
                    paths[["limit_mw"]].to_numpy() * [-1.0, 1.0],
                    np.tile([0.0, np.inf], (len(baas) + len(overloaded), 1)),
                ]
            ),
            options={"presolve": False},
        )
        if not result.success:
            raise FlexrampError(f"the planning study found no dispatch: {result.message}")
        return np.asarray(result.x[: len(plants)])
