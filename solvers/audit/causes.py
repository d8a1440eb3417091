"""Congestion, split again among the BAAs whose limits cause it."""

import numpy as np

from solvers.arrays import Floats
from solvers.audit.findings import Findings
from solvers.audit.network import power_flow, priced_limits
from solvers.market.case import Case
from solvers.network.system import System


def _shares(system: System, element: int) -> Floats:
    """The supplied factors. Otherwise each end of each branch counts for its BAA, by the size of the branch's weight."""
    if (name := system.monitored.names[element]) in system.distribution_factors:
        return system.distribution_factors[name]
    terms, found = system.monitored.weights[[element]].tocoo(), np.zeros(len(system.baas))
    for ends in (system.grid.from_bus, system.grid.to_bus):
        np.add.at(found, system.bus_baa[ends[terms.col]], np.abs(terms.data))
    return np.asarray(found / found.sum())


def congestion_by_baa(case: Case, scenario: str, findings: Findings) -> Floats:
    """By causing BAA, bus and interval: what a scenario's flow limits add to the worth of a MW."""
    system = case.system
    found = np.zeros((len(system.baas), *case.demand_mw.shape))
    for number, prices in priced_limits(system, scenario, findings).items():
        network = power_flow(system, system.contingencies[number - 1].branches if number else ())
        shares = np.array([_shares(system, element) for element in prices])
        on_branches, by_element = system.monitored.weights[list(prices)].T, np.array(list(prices.values()))
        for baa in np.flatnonzero(shares.any(axis=0)):
            found[baa] += network.worth(on_branches @ (shares[:, [baa]] * by_element))
    return found


def caused_at_nodes(system: System, of_flows: Floats, of_islands: Floats, of_ties: Floats) -> Floats:
    """By causing BAA, node and interval. An island's part is its nodes' own BAA's, and so by default is a tie's."""
    nodes = np.arange(len(system.nodes))
    found = np.array([(system.placement.T @ by_bus)[system.node_location] for by_bus in of_flows])
    found[system.node_baa, nodes] += (system.placement.T @ of_islands)[system.node_location]
    for node, tie, price in zip(nodes[len(system.locations) :], system.interties, of_ties, strict=True):
        own = np.arange(len(system.baas)) == system.bus_baa[tie.bus]
        found[:, node] += np.outer(system.distribution_factors.get(tie.name, own), price)
    return found
