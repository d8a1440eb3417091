"""Every price built again from the named shadow prices, and every difference between BAAs traced to them.

In a DC market marginal losses are taken as given, since they depend on the point around which the run linearised them.
With AC flows they are those that the AC audit checks.
"""

import numpy as np

from solvers.arrays import Floats
from solvers.audit.area import WAYS, area_price, check_area_prices
from solvers.audit.causes import caused_at_nodes, congestion_by_baa
from solvers.audit.findings import Findings
from solvers.audit.network import power_flow, priced_limits
from solvers.audit.shared import unit_ties
from solvers.market.case import Case
from solvers.market.solution import Price, Solution

_ALWAYS_BINDING = {"balance", "island_base", "island_up", "island_down", "fru_group", "frd_group"} | {
    f"{product}_{row}" for product in ("iru", "ird", "fru", "frd") for row in ("requirement", "net_transfer_held")
}
_COUNTS_TOWARDS = {
    "reg_down": ("reg_down",),
    "reg_up": ("reg_up", "spin", "non_spin"),
    "spin": ("spin", "non_spin"),
    "non_spin": ("non_spin",),
}


def check_prices(case: Case, solution: Solution, findings: Findings) -> None:
    """Run it after the checks of the quantities, which measure how near each constraint is to its limit."""
    for constraint, element in sorted(findings.unmeasured):
        if constraint not in _ALWAYS_BINDING:
            findings.note("shadow_prices", f"{constraint} {element}", np.abs(findings.priced[constraint, element]))
    rebuilt = _Rebuilt(case, solution, findings)
    for product, price in solution.prices.items():
        rebuilt.check(product, price)
    rebuilt.services()
    if not case.unbalanced:  # Otherwise the ends' prices come from different runs.
        rebuilt.transfers()
        rebuilt.dc_lines()
        check_area_prices(case, solution, findings)


class _Rebuilt:
    def __init__(self, case: Case, solution: Solution, findings: Findings) -> None:
        self.case, self.system, self.solution, self.findings = case, case.system, solution, findings
        self.names, self.ties = [unit.name for unit in case.units], [tie.name for tie in case.system.interties]
        self.on_tie = unit_ties(case)[:, np.newaxis] == np.arange(len(self.ties))
        self.congestion = {scenario: self._congestion(scenario) for scenario in ("base", "up", "down")}
        self.caused = {scenario: congestion_by_baa(case, scenario, findings) for scenario in self.congestion}
        regulated = np.ones(len(self.system.baas), bool) if case.ghg_regulated is None else case.ghg_regulated
        self.unregulated = ~regulated[:, np.newaxis]
        self.ghg = findings.shadow_prices("ghg_requirement", ["REGULATED_AREA"])

    def by_baa(self, constraint: str) -> Floats:
        return self.findings.shadow_prices(constraint, self.system.baas)

    def _congestion(self, scenario: str) -> tuple[Floats, Floats]:
        """By bus; and by unit, what its own loss in a contingency adds to that."""
        case, system = self.case, self.system
        by_bus, own = np.zeros_like(case.demand_mw), np.zeros((len(self.names), case.intervals))
        for number, prices in priced_limits(system, scenario, self.findings).items():
            contingency = system.contingencies[number - 1] if number else None
            by_branch = system.monitored.weights[list(prices)].T @ np.array(list(prices.values()))
            worth = power_flow(system, contingency.branches if contingency else ()).worth(by_branch)
            by_bus += worth
            if contingency and contingency.pickup is not None:
                lost = np.isin(self.names, contingency.resources)
                own[lost] += contingency.pickup @ worth - (system.placement.T @ worth)[case.unit_location[lost]]
        return by_bus, own

    def _island(self, scenario: str) -> Floats:
        grid = self.system.grid
        return self.findings.shadow_prices(f"island_{scenario}", grid.island_names)[grid.island]

    def _tie(self, word: str, *rows: str) -> Floats:
        return np.sum([self.findings.shadow_prices(f"intertie_{word}{row}", self.ties) for row in rows], axis=0)

    def note(self, names: list[str], product: str, difference: Floats) -> None:
        for row in sorted(set(np.abs(difference).argmax(axis=0).tolist())):
            self.findings.note("price_differences", f"{product} at {names[row]}", np.abs(difference[row]))

    def check(self, product: str, price: Price) -> None:
        case, system = self.case, self.system
        word = "export" if product in {"ird", "frd", "rcd"} else "import"
        sign, priced = -1 if word == "export" else 1, ~np.isin(np.arange(len(system.baas)), case.unbalanced)[:, None]
        if product in {"energy", "rcu", "rcd"}:
            by_baa, weights = sign * self.by_baa("balance"), dict.fromkeys(self.congestion, 1.0 * sign)
            bought = np.ones(by_baa.shape, bool)
            ghg, islands = -self.ghg * self.unregulated, sign * self._island("base")
            at_ties = self._tie(word, "", "_awards")
            if product == "energy":
                at_ties = self._tie("import", "", "_deployed") - self._tie("export", "", "_deployed")
        else:
            [(direction, need)] = [item for item in case.uncertainty.items() if item[1].product == product]
            by_baa = self.by_baa(f"{product}_requirement")
            by_baa = by_baa + need.pooled * self.findings.shadow_prices(f"{product}_group", ["PASS_GROUP"])
            by_baa = by_baa + area_price(case, need, self.findings)
            weights, bought = {direction.value: sign * (need.deployment_factor or 0.0)}, need.bought_in(system)
            ghg, islands = 0 * by_baa, self._island(direction.value)
            at_ties = self._tie(word, "_deployed", "_awards")

        by_location = system.placement.T @ sum((self.congestion[s][0] * x for s, x in weights.items()), islands)
        congestion = by_location[system.node_location] + np.vstack([0 * by_location, at_ties])
        loss = price.loss * case.rules.losses
        if (flows := self.solution.power_flows) and product in {"energy", "rcu", "rcd"}:
            by_bus = -(by_baa[system.bus_baa] + islands) * flows.marginal_losses
            loss = (system.placement.T @ by_bus)[system.node_location]
        for found, expected in (
            (price.energy, (by_baa - ghg)[system.node_baa]),
            (price.greenhouse_gas, ghg[system.node_baa]),
            (price.congestion.sum(axis=0), congestion),
            (price.loss, loss),
        ):
            self.note(system.nodes, product, (found - expected * bought[system.node_baa]) * priced[system.node_baa])
        of_flows = np.sum([self.caused[scenario] * x for scenario, x in weights.items()], axis=0)
        caused = caused_at_nodes(system, of_flows, islands, at_ties)
        wrong = np.abs(price.congestion - caused * bought[system.node_baa]).max(axis=0)
        self.note(system.nodes, f"{product} congestion by BAA", wrong * priced[system.node_baa])
        own = by_baa[case.unit_baa] + (by_location + loss[: len(by_location)])[case.unit_location]
        own += self.findings.at_units[product]
        own += self.on_tie @ at_ties + sum(self.congestion[s][1] * x for s, x in weights.items())
        difference = self.solution.unit_prices[product] - own * bought[case.unit_baa]
        self.note(self.names, product, difference * priced[case.unit_baa])

    def services(self) -> None:
        """A unit is paid by each region that it lies wholly in, for each requirement that its service counts towards."""
        regions = self.case.regions
        for service in sorted(set(_COUNTS_TOWARDS) & set(self.solution.unit_prices)):
            outside = np.array([~region.buses for region in regions]) @ self.system.placement
            paid = sum(
                self.findings.shadow_prices(f"{name}_requirement", [region.name for region in regions])
                for name in _COUNTS_TOWARDS[service]
            )
            at_ties = self._tie("export" if service == "reg_down" else "import", "_deployed", "_awards")
            expected = (outside[:, self.case.unit_location] < 1e-9).T @ paid + self.on_tie @ at_ties
            expected += self.findings.at_units[service]
            self.note(self.names, service, self.solution.unit_prices[service] - expected)

    def transfers(self) -> None:
        """A MW more on a path gains nothing: its ends' prices differ only by the limits that it uses."""
        case, findings = self.case, self.findings
        in_baa = self.by_baa("net_transfer") - self.by_baa("balance") - self.ghg * self.unregulated
        for path in case.transfers:
            limits = {s: findings.shadow_prices(f"transfer_{s}", [path.name])[0] for s in self.congestion}
            gain = in_baa[path.from_baa] - in_baa[path.to_baa] + sum(limits.values())
            gain = gain + sum(findings.shadow_prices(f"transfer_held_{way}", [path.name])[0] for way in WAYS)
            if path.intertie is not None:
                inward = 1 if path.to_baa == self.system.bus_baa[self.system.interties[path.intertie].bus] else -1
                tie = self._tie("import", "", "_deployed") - self._tie("export", "", "_deployed")
                gain = gain + inward * tie[path.intertie]
            findings.note("price_differences", f"energy across {path.name}", np.abs(gain) - case.rules.transfer_cost)
            for direction, need in case.uncertainty.items():
                if direction.value in self.solution.dispatch.transfers_mw:
                    worth = self.by_baa(f"{need.product}_requirement") * need.pooled
                    worth = direction.sign * (worth - self.by_baa(f"{need.product}_net_transfer_held"))
                    gain = worth[path.to_baa] - worth[path.from_baa] + limits[direction.value]
                    findings.note("price_differences", f"{need.product} across {path.name}", np.abs(gain))

    def dc_lines(self) -> None:
        """Likewise for a DC line, whose flow is in no BAA's balance but for what it loses."""
        system = self.system
        price = self.solution.prices.get("energy") or self.solution.prices["rcu"]
        local = price.loss + price.congestion.sum(axis=0)
        for line, mw in zip(system.dc_lines, self.solution.dispatch.dc_flows_mw, strict=True):
            lost = line.loss_share * price.total[line.to_bus]
            gain = (
                local[line.to_bus]
                - local[line.from_bus]
                - lost
                + self.findings.shadow_prices("dc_line", [line.name])[0]
            )
            least = most = np.zeros(mw.size)
            if line.breaks is not None and line.prices is not None:
                least, most = (line.prices[np.searchsorted(line.breaks[1:-1], mw + step)] for step in (-1e-4, 1e-4))
            self.findings.note("price_differences", f"energy across {line.name}", np.maximum(gain - most, least - gain))
