"""Net imports into the regulated area are attributed to outside resources that bid an adder."""

import numpy as np

from solvers.market.case import Offer
from solvers.market.families.transfers import net_exports
from solvers.market.formulation import Formulation
from solvers.market.prices import PriceSheet

_NO_OFFER = Offer(0.0)


def greenhouse_gas(f: Formulation) -> None:
    """For the regulated area, and then for each resource outside it:

    Σ attributed >= Σ net exports of the BAAs outside      ghg_requirement
    0 <= attributed <= min(MW bid, generation)             ghg_dispatch
    """
    regulated = f.case.ghg_regulated
    if regulated is None:
        return
    offers = [unit.greenhouse_gas or _NO_OFFER for unit in f.case.units]
    mw, adders = f.stack(offer.mw for offer in offers), f.stack(offer.price for offer in offers)
    f.attributed = f.program.variables(
        0.0, mw * ~regulated[f.case.unit_baa, np.newaxis], adders, name="ghg", labels=f.names
    )
    f.costs["ghg"] = f.attributed * adders
    f.constrain("ghg_dispatch", f.names, f.attributed - f.generation, upper=0.0, where=f.attributed.varies)
    uncovered = f.attributed.weighted(np.ones((1, len(f.names)))) - net_exports(f).weighted([~regulated])
    penalty = f.case.rules.transmission
    rows = f.constrain(
        "ghg_requirement", ["REGULATED_AREA"], uncovered, 0.0, penalty=penalty, yields=True, published=True
    )

    @f.priced
    def greenhouse_gas_component(sheet: PriceSheet) -> None:
        """Outside the regulated area, the balance's dual is lower by that of the attribution."""
        sheet.add_at_units("ghg", sheet.dual(rows))
        sheet.name_as_greenhouse_gas("energy", -sheet.dual(rows) * ~regulated[:, np.newaxis])
