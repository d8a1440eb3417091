"""Prices from the duals of the pricing run (Deliverability 6.4.15; DAME-BRQ-04350 to 04400, 05160 to 05182).

No constraint is known here. Each family adds its own part to a sheet, from the duals of its own rows.
"""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market.case import PRODUCTS, Case
from solvers.market.program import Block
from solvers.market.solution import BindingFlow, Entry, Price

_KNOWN = ("energy", "ghg", *(product for products in PRODUCTS.values() for product in products))


@dataclass
class _Parts:
    """By node and interval, as in Price."""

    energy: Floats
    loss: Floats
    congestion: Floats
    greenhouse_gas: Floats


class PriceSheet:
    """Nodes are the system's locations, then its interties. Every part added at nodes reaches their units too.

    A part of a product that the market does not price is dropped. A name that is no product is an error.
    """

    def __init__(self, case: Case, values: Floats, duals: Floats, reliability: bool) -> None:
        self.case, self.system, self.values, self._duals = case, case.system, values, duals
        # The MW that a MW of each product adds to the power balance. RCD's price is RCU's, negated.
        self.balanced = {"rcu": 1.0, "rcd": -1.0} if reliability else {"energy": 1.0}
        nodal = [*self.balanced, *(() if reliability else (need.product for need in case.uncertainty.values()))]
        shape = (len(self.system.nodes), case.intervals)
        self._nodal = {
            product: _Parts(
                np.zeros(shape), np.zeros(shape), np.zeros((len(self.system.baas), *shape)), np.zeros(shape)
            )
            for product in nodal
        }
        self._at_units = {product: np.zeros((len(case.units), case.intervals)) for product in _KNOWN}
        self._bought: dict[str, Bools] = {}
        self.region_prices: dict[str, Floats] = {}
        self.binding_flows: list[BindingFlow] = []

    def dual(self, block: Block) -> Floats:
        """The rise in cost per unit rise in each row's limit."""
        return block.duals(self._duals)

    def add_at_units(self, product: str, by_unit: Floats) -> None:
        """A part that a resource sees and its node does not."""
        if product not in _KNOWN:
            raise KeyError(f"{product!r} is not a product; those are {', '.join(_KNOWN)}")
        self._at_units[product] += by_unit

    def add_energy(self, product: str, by_baa: Floats) -> None:
        self.add_at_units(product, by_baa[self.case.unit_baa])
        if parts := self._nodal.get(product):
            parts.energy += by_baa[self.system.node_baa]

    def add_loss(self, product: str, by_bus: Floats) -> None:
        by_location = self.system.placement.T @ by_bus
        self.add_at_units(product, by_location[self.case.unit_location])
        if parts := self._nodal.get(product):
            parts.loss += by_location[self.system.node_location]

    def add_congestion(self, product: str, by_bus: Floats) -> None:
        """Each node's counts as caused by its own BAA."""
        system, by_location = self.system, self.system.placement.T @ by_bus
        self.add_at_units(product, by_location[self.case.unit_location])
        if parts := self._nodal.get(product):
            parts.congestion[system.node_baa, np.arange(len(system.nodes))] += by_location[system.node_location]

    def add_flow(self, product: str, binding: BindingFlow, injected_mw: float) -> None:
        """Congestion on a flow limit, in whose scenario a MW of the product injects `injected_mw`."""
        system, cost = self.system, injected_mw * binding.shadow_price
        at_nodes = cost * binding.location_factors[system.node_location]
        shares = system.congestion_shares[binding.limit.element]
        self._nodal[product].congestion[:, :, binding.interval] -= np.outer(shares, at_nodes)
        self._at_units[product][:, binding.interval] -= cost * binding.unit_factors

    def add_at_interties(self, product: str, by_intertie: Floats) -> None:
        """Congestion at the interties' own nodes, and for the resources that are scheduled there."""
        system, rows = self.system, [-1 if unit.intertie is None else unit.intertie for unit in self.case.units]
        self.add_at_units(product, np.vstack([by_intertie, np.zeros(self.case.intervals)])[rows])
        if parts := self._nodal.get(product):
            nodes = np.arange(len(system.locations), len(system.nodes))
            parts.congestion[:, nodes] += system.intertie_shares.T[..., np.newaxis] * by_intertie

    def name_as_greenhouse_gas(self, product: str, by_baa: Floats) -> None:
        """Move so much of the energy component to the greenhouse gas component. No total changes."""
        parts, at_nodes = self._nodal[product], by_baa[self.system.node_baa]
        parts.energy -= at_nodes
        parts.greenhouse_gas += at_nodes

    def add_in_regions(self, service: str, by_region: Floats, by_unit: Floats) -> None:
        self.add_at_units(service, by_unit)
        self.region_prices[service] = by_region

    def price_only_in(self, product: str, bought: Bools) -> None:
        """By BAA and interval. Elsewhere the product has no price, whatever the other families add."""
        self._bought[product] = bought

    def prices(self) -> dict[str, Price]:
        found = {}
        for product, parts in self._nodal.items():
            bought = self._bought.get(product, np.ones((len(self.system.baas), 1), bool))
            at_nodes = {name: part * bought[self.system.node_baa] for name, part in vars(parts).items()}
            found[product] = Price(**at_nodes, at_units=self._at_units[product] * bought[self.case.unit_baa])
        return found

    def prices_at_units_alone(self) -> dict[str, Floats]:
        """Of the products that have no nodal price."""
        return {product: self._at_units[product] for product in (*self.region_prices, "ghg")}

    def shadow_prices(self, blocks: list[Block]) -> list[Entry]:
        """Of the rows whose families publish them."""
        entries = ((block, x) for block in blocks if block.published for x in block.entries(self.dual(block)))
        return [entry for block, entry in entries if abs(entry.value) > block.noise]
