"""Prices from the duals of the pricing run (Deliverability 6.4.15; DAME-BRQ-04350 to 04400, 05160 to 05182)."""

from dataclasses import replace

import numpy as np

from flexramp.terms import Direction
from solvers.arrays import Floats
from solvers.market.case import PRODUCTS
from solvers.market.families.ancillary_services import CASCADES, region_members
from solvers.market.families.balance import unit_marginal_losses
from solvers.market.families.energy_limits import burn_rates
from solvers.market.formulation import Formulation
from solvers.market.program import TOLERANCE
from solvers.market.solution import BindingFlow, Price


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
        ties = self.system.interties
        self.node_location = np.r_[np.arange(len(self.system.locations)), [tie.bus for tie in ties]].astype(int)
        self.node_baa = self.system.location_baa[self.node_location]
        self.nodes = [*self.system.locations, *(tie.name for tie in ties)]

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
        """What a MW that uses an intertie's import or export room gains: zero or less."""
        count = len(self.system.interties)
        return self.dual(f"intertie_{word}", count) + for_awards * self.dual(f"intertie_{word}_awards", count)

    def gas(self) -> Floats:
        return burn_rates(self.f).T @ self.dual("gas_burn", len(self.f.case.nomograms))

    def energy(self, at_interties: Floats) -> Price:
        f, balance = self.f, self.dual("balance", len(self.system.baas))
        marginal = f.loss_point.marginal if f.loss_point else np.zeros_like(f.case.demand_mw)
        losses = (self.system.placement.T @ marginal)[self.node_location], unit_marginal_losses(f)
        scenarios = dict.fromkeys(("base", "up", "down"), 1.0)
        price = self.assemble(balance, scenarios, at_interties)
        # Outside the regulated area, the balance's dual is lower by that of the attribution.
        regulated = np.ones(len(self.system.baas), bool) if f.case.ghg_regulated is None else f.case.ghg_regulated
        ghg = -self.dual("ghg_requirement", 1) * ~regulated[self.node_baa, np.newaxis]
        return replace(
            price,
            energy=price.energy - ghg,
            greenhouse_gas=ghg,
            loss=-price.energy * losses[0],
            at_units=price.at_units - balance[f.case.unit_baa] * losses[1] + self.gas(),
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
        price = self.assemble(procurement, scenarios, self.intertie("import" if direction.sign > 0 else "export", True))
        return replace(price, at_units=price.at_units + self.gas()) if need.product == "iru" else price

    def assemble(self, by_baa: Floats, scenarios: dict[str, float], at_interties: Floats) -> Price:
        """`scenarios` says how many MW a MW of the product injects in each."""
        case, system = self.f.case, self.system
        congestion = np.zeros((len(system.baas), len(self.nodes), case.intervals))
        at_units = by_baa[case.unit_baa]
        for binding in self.binding:
            cost = scenarios.get(binding.limit.scenario, 0.0) * binding.shadow_price
            shares = system.congestion_shares[binding.limit.element]
            congestion[:, :, binding.interval] -= np.outer(shares, cost * binding.location_factors[self.node_location])
            at_units[:, binding.interval] -= cost * binding.unit_factors
        tie_nodes = np.arange(len(system.locations), len(self.nodes))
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
