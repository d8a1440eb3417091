"""Regional ancillary services, where a better upward service may stand in for a lesser (Deliverability 6.4.6)."""

import numpy as np

from solvers.arrays import Bools
from solvers.market.formulation import Formulation
from solvers.market.prices import PriceSheet

# Each constraint is named after the least service that counts towards it.
CASCADES = {
    "reg_down": ("reg_down",),
    "reg_up": ("reg_up",),
    "spin": ("reg_up", "spin"),
    "non_spin": ("reg_up", "spin", "non_spin"),
}


def region_members(f: Formulation) -> Bools:
    """By region and unit. A unit at an aggregate is in the regions that hold all of it."""
    buses = np.array([region.buses for region in f.case.regions], float).reshape(-1, len(f.case.system.grid.buses))
    return (buses @ f.case.system.placement)[:, f.case.unit_location] > 1 - 1e-9


def ancillary_services(f: Formulation) -> None:
    """In each region, with sums over its resources and RUR, SRR, NRR and RDR its requirements:

        Σ RU             >= RUR                  reg_up_requirement
        Σ (RU + SR)      >= RUR + SRR            spin_requirement
        Σ (RU + SR + NR) >= RUR + SRR + NRR      non_spin_requirement
        Σ RD             >= RDR                  reg_down_requirement

    A shortfall costs the ancillary service penalty.
    """
    regions, members, rows = f.case.regions, region_members(f), {}
    for name, services in CASCADES.items():
        supplied = sum((f.award(service) for service in services), f.zeros()).weighted(members)
        needs = [f.stack(region.requirements.get(service, 0.0) for region in regions) for service in services]
        rows[name] = f.constrain(
            f"{name}_requirement",
            [region.name for region in regions],
            supplied,
            sum(needs),
            where=needs[-1] > 0,  # Otherwise the better services' row says the same.
            penalty=f.case.rules.ancillary_service,
            published=True,
        )

    @f.priced
    def regional_prices(sheet: PriceSheet) -> None:
        """A service earns the dual of each row that it counts towards, in its region and those that contain it."""
        within = np.array([[not (inner.buses & ~outer.buses).any() for outer in regions] for inner in regions], float)
        for service in CASCADES if regions else ():
            own = np.sum([sheet.dual(rows[name]) for name, services in CASCADES.items() if service in services], axis=0)
            sheet.add_in_regions(service, within @ own, members.T.astype(float) @ own)
