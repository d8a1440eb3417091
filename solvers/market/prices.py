"""Prices from the duals of the pricing run (Deliverability 6.4.15; DAME-BRQ-04350 to 04400, 05160 to 05182)."""

from dataclasses import replace

import numpy as np

from flexramp.terms import Direction
from solvers.arrays import Floats
from solvers.market.case import PRODUCTS
from solvers.market.families.ancillary_services import CASCADES, region_members
from solvers.market.families.energy_limits import burn_rates
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE
from solvers.market.solution import BindingFlow, Entry, Price

_PUBLISHED = (
    "balance",
    "daily_energy",
    "dc_line",
    "flow_",
    "gas_burn",
    "intertie_",
    "island_",
    "net_transfer",
    "transfer_",
)
_OF_PRODUCTS = ("_requirement", "_group", "_net_transfer_held")
_TRANSFER_NOISE = 1e-3  # $/MWh


def binding_flows(f: Formulation, values: Floats, duals: Floats) -> list[BindingFlow]:
    found = []
    for rows in f.flow_rows:
        prices, flows = -rows.block.duals(duals)[:, 0], rows.flows.value(values)[:, 0]
        for row in np.flatnonzero(np.abs(prices) > TOLERANCE):
            which, interval = rows.which[row], int(rows.block.intervals[row, 0])
            factors = rows.location_factors[which], rows.unit_factors[which]
            found.append(BindingFlow(rows.limits[which], interval, float(flows[row]), float(prices[row]), *factors))
    return sorted(found, key=lambda binding: (binding.interval, binding.limit))


class Pricing:
    """Nodes are the system's locations, then its interties."""

    def __init__(self, f: Formulation, duals: Floats, binding: list[BindingFlow]) -> None:
        self.f, self.duals, self.binding, self.system = f, duals, binding, f.case.system
        self.node_location, self.node_baa = self.system.node_location, self.system.node_baa

    def shadow_prices(self) -> list[Entry]:
        """Of the constraints that are published. A transfer's is left out while it is only the cost of transfers."""
        blocks = (b for b in self.f.program.blocks if b.name.startswith(_PUBLISHED) or b.name.endswith(_OF_PRODUCTS))
        entries = (entry for block in blocks for entry in block.entries(block.duals(self.duals)))
        return [x for x in entries if abs(x.value) > _TRANSFER_NOISE or "transfer" not in x.constraint]

    def dual(self, name: str, rows: int) -> Floats:
        block = self.f.blocks.get(name)
        return block.duals(self.duals) if block else np.zeros((rows, self.f.case.intervals))

    def all(self) -> dict[str, Price]:
        if "rcu" in self.f.scheduled_awards:
            return {"rcu": self.reliability(Direction.UP), "rcd": self.reliability(Direction.DOWN)}
        prices = {"energy": self.energy(self.intertie("import", False) - self.intertie("export", False))}
        return prices | {
            need.product: self.uncertainty(direction) for direction, need in self.f.case.uncertainty.items()
        }

    def intertie(self, word: str, for_awards: bool) -> Floats:
        """What a MW of energy, or of an award, gains by using an intertie's import or export room: zero or less."""
        scheduled, deployed, awards = (
            self.dual(f"intertie_{word}{row}", len(self.system.interties)) for row in ("", "_deployed", "_awards")
        )
        if self.f.scheduled_awards:  # RUC's awards are in its one scenario.
            return scheduled + awards
        return deployed + (awards if for_awards else scheduled)

    def islands(self, scenario: str) -> Floats:
        """By bus: what a MW is worth in its island beyond its BAA's price."""
        grid = self.system.grid
        duals = self.dual(f"island_{scenario}", len(grid.island_names) - 1)
        return np.vstack([np.zeros(self.f.case.intervals), duals])[grid.island]

    def gas(self) -> Floats:
        return burn_rates(self.f).T @ self.dual("gas_burn", len(self.f.case.nomograms))

    def energy(self, at_interties: Floats) -> Price:
        f, balance = self.f, self.dual("balance", len(self.system.baas))
        marginal = f.loss_point.marginal if f.loss_point else np.zeros_like(f.case.demand_mw)
        islands = self.islands("base")
        loss = -self.system.placement.T @ ((balance[self.system.bus_baa] + islands) * marginal)
        price = self.assemble(balance, dict.fromkeys(("base", "up", "down"), 1.0), at_interties, islands)
        # Outside the regulated area, the balance's dual is lower by that of the attribution.
        regulated = np.ones(len(self.system.baas), bool) if f.case.ghg_regulated is None else f.case.ghg_regulated
        ghg = -self.dual("ghg_requirement", 1) * ~regulated[self.node_baa, np.newaxis]
        return replace(
            price,
            energy=price.energy - ghg,
            greenhouse_gas=ghg,
            loss=loss[self.node_location],
            at_units=price.at_units + loss[f.case.unit_location] + self.gas(),
        )

    def reliability(self, direction: Direction) -> Price:
        """RCD's price is RCU's negated, except that each uses its own side of an intertie."""
        sign = direction.sign
        price = self.energy(sign * self.intertie("import" if sign > 0 else "export", True))
        return Price(**{name: sign * part for name, part in vars(price).items()})

    def uncertainty(self, direction: Direction) -> Price:
        need = self.f.case.uncertainty[direction]
        procurement = self.dual(f"{need.product}_requirement", len(self.system.baas))
        procurement = procurement + need.pooled * self.dual(f"{need.product}_group", 1)
        scenarios = {direction.value: direction.sign * (need.deployment_factor or 0.0)}
        at_interties = self.intertie("import" if direction.sign > 0 else "export", True)
        price = self.assemble(procurement, scenarios, at_interties, self.islands(direction.value))
        at_units = price.at_units + self.gas() * (need.product == "iru")
        bought = need.bought_in(self.system)  # Elsewhere there is no price (2018EIM-BRQ0023, 0025).
        return replace(
            price,
            energy=price.energy * bought[self.node_baa],
            congestion=price.congestion * bought[self.node_baa],
            at_units=at_units * bought[self.f.case.unit_baa],
        )

    def assemble(self, by_baa: Floats, scenarios: dict[str, float], at_interties: Floats, islands: Floats) -> Price:
        """`scenarios` says how many MW a MW of the product injects in each."""
        case, system = self.f.case, self.system
        nodes, islands = np.arange(len(system.nodes)), system.placement.T @ islands
        congestion = np.zeros((len(system.baas), nodes.size, case.intervals))
        congestion[self.node_baa, nodes] = islands[self.node_location]
        at_units = by_baa[case.unit_baa] + islands[case.unit_location]
        for binding in self.binding:
            cost = scenarios.get(binding.limit.scenario, 0.0) * binding.shadow_price
            shares = system.congestion_shares[binding.limit.element]
            congestion[:, :, binding.interval] -= np.outer(shares, cost * binding.location_factors[self.node_location])
            at_units[:, binding.interval] -= cost * binding.unit_factors
        tie_nodes = nodes[len(system.locations) :]
        congestion[self.node_baa[tie_nodes], tie_nodes] += at_interties
        energy = by_baa[self.node_baa]
        return Price(
            energy,
            np.zeros_like(energy),
            congestion,
            np.zeros_like(energy),
            at_units + self.at_tied_units(at_interties),
        )

    def at_tied_units(self, at_interties: Floats) -> Floats:
        rows = [-1 if unit.intertie is None else unit.intertie for unit in self.f.case.units]
        return np.vstack([at_interties, np.zeros(self.f.case.intervals)])[rows]

    def ancillary_services(self) -> tuple[dict[str, Floats], dict[str, Floats]]:
        """By region, with the regions that contain it; and by unit."""
        regions = self.f.case.regions
        if "spin_requirement" not in self.f.blocks or not regions:
            return {}, {}
        within = np.array([[not (inner.buses & ~outer.buses).any() for outer in regions] for inner in regions], float)
        members, by_region, by_unit = region_members(self.f).T.astype(float), {}, {}
        for service in CASCADES:
            own = sum(self.dual(f"{name}_requirement", 0) for name, services in CASCADES.items() if service in services)
            tied = self.at_tied_units(self.intertie("import" if service in PRODUCTS[Direction.UP] else "export", True))
            by_region[service], by_unit[service] = within @ own, members @ own + tied
        return by_region, by_unit
