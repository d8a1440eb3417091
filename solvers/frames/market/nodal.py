"""A market run's results by node: prices, their components and shift factors."""

from collections.abc import Callable

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats
from solvers.frames.rows import down, tidy
from solvers.market.families.transmission import label
from solvers.market.runs import Run

_SMALLEST_SHIFT_FACTOR = 1e-4


class NodalRows:
    def __init__(self, run: Run, count: int, hub_factors: Floats, put: Callable[..., None]) -> None:
        """Of the run's first `count` intervals. `put` is `Results.put`."""
        self.run, self.count, self.kept, self.hub_factors, self.put = run, count, slice(count), hub_factors, put

    def _aggregates(self, direction: Direction | None) -> tuple[list[str], list[str], np.ndarray, Floats]:
        """Hubs and surplus zones: names, types, BAAs, and weights by bus and interval (DAME-BRQ-04451, 04454).

        They follow the distributed requirement, and where there is none the default factors.
        """
        case, system = self.run.case, self.run.case.system
        inside = np.vstack(
            [
                system.bus_baa == np.arange(len(system.baas))[:, None],
                system.bus_zone == np.arange(len(system.zones))[:, None],
            ]
        )
        weights = np.zeros((*inside.shape, self.count))
        need = case.uncertainty.get(direction) if direction else None
        for spread in (*([need.distributed_mw[:, self.kept]] if need else []), self.hub_factors[:, None], 1.0):
            weights += inside[..., np.newaxis] * spread * (weights.sum(axis=1, keepdims=True) == 0)
        names = [f"{baa}_IMBALANCE_HUB" for baa in system.baas] + [f"{zone}_SURPLUS" for zone in system.zones]
        kinds = ["hub"] * len(system.baas) + ["zone"] * len(system.zones)
        return (
            names,
            kinds,
            np.r_[np.arange(len(system.baas)), system.zone_baa],
            weights / weights.sum(axis=1, keepdims=True),
        )

    def prices(self) -> None:
        case, solution, system = self.run.case, self.run.solution, self.run.case.system
        buses, directions = len(system.grid.buses), {need.product: d for d, need in case.uncertainty.items()}
        kinds = ["bus"] * buses + ["lap"] * len(system.aggregates) + ["intertie"] * len(system.interties)
        for product, price in solution.prices.items():
            names, more_kinds, more_baas, weights = self._aggregates(directions.get(product))
            parts = [
                part[..., self.kept] for part in (price.energy, price.loss, price.congestion, price.greenhouse_gas)
            ]
            energy, loss, by_baa, ghg = (
                tidy(np.concatenate([part, np.einsum("abt,...bt->...at", weights, part[..., :buses, :])], axis=-2))
                for part in parts
            )
            nodes, congestion = down(solution.nodes + names), tidy(by_baa.sum(axis=0))
            alive = ~np.isin(np.arange(len(nodes)), system.dead_buses)[:, np.newaxis]
            self.put(
                "prices",
                where=alive,
                node=nodes,
                node_type=down(kinds + more_kinds),
                baa=down(system.baas)[np.r_[system.node_baa, more_baas]],
                product=product,
                price=tidy(energy + loss + congestion + ghg),
                energy_component=energy,
                loss_component=loss,
                congestion_component=congestion,
                ghg_component=ghg,
            )
            self.put(
                "congestion_by_baa",
                where=(by_baa != 0) & alive,
                node=nodes,
                product=product,
                baa=down(system.baas)[..., None],
                congestion_component=by_baa,
            )
        for product, by_region in solution.region_prices.items():
            mcp, none = (
                tidy(by_region[:, self.kept]),
                dict.fromkeys(("loss_component", "congestion_component", "ghg_component"), 0.0),
            )
            nodes = down([region.name for region in case.regions])
            self.put(
                "prices",
                node=nodes,
                node_type="region",
                baa=None,
                product=product,
                price=mcp,
                energy_component=mcp,
                **none,
            )

    def shift_factors(self) -> None:
        """DAME-BRQ-04137, 04452. An island's balance counts as a limit on which each of its buses has a factor of one."""
        solution, system = self.run.solution, self.run.case.system
        limits = [
            (x.limit.scenario, label(system, x.limit), x.interval, x.location_factors) for x in solution.binding_flows
        ]
        for entry in (entry for entry in solution.shadow_prices if entry.constraint == "island_base"):
            inside = system.grid.in_island[system.grid.island_names.index(entry.element)]
            limits.append(("base", entry.element, entry.interval, inside @ system.placement))
        weighted = {s: self._aggregates(None if s == "base" else Direction(s)) for s in {limit[0] for limit in limits}}
        for scenario, element, interval, at_locations in limits:
            if interval < self.count:
                names, _, _, weights = weighted[scenario]
                factors = np.r_[at_locations, weights[..., interval] @ at_locations[: weights.shape[1]]]
                self.put(
                    "shift_factors",
                    interval,
                    np.abs(factors) >= _SMALLEST_SHIFT_FACTOR,
                    scenario=scenario,
                    element=element,
                    node=np.array(system.locations + names, object),
                    shift_factor=tidy(factors),
                )
