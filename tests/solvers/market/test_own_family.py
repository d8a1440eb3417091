"""A constraint that the engine has never heard of, with its dual and its part of a price."""

import numpy as np
import pytest

from solvers.market import markets
from solvers.market.case import Case
from solvers.market.clearing import clear
from tests.support.cases import RULES, generator, system


def cleared_with_an_emissions_cap(product):
    def emissions_cap(f):
        tonnes_per_mwh = np.array([[1.0, 0.4]])
        rows = f.constrain("emissions", ["STATE"], f.energy.weighted(tonnes_per_mwh), upper=70.0, published=True)
        f.priced(lambda sheet: sheet.add_at_units(product, tonnes_per_mwh.T @ sheet.dual(rows)))

    units = (generator("COAL", 0, 200, 20), generator("GAS", 0, 200, 50))
    return clear(Case(system(), RULES, units, np.array([[100.0]])), (*markets.IFM, emissions_cap))


def test_a_family_alone_publishes_its_dual_and_prices_its_resources():
    """50 MW each meet the cap. A tonne less moves 1 / 0.6 MW from $20 to $50, and a MW more is 5/3 gas less 2/3 coal."""
    solution = cleared_with_an_emissions_cap("energy")
    assert solution.dispatch.energy_mw[:, 0] == pytest.approx([50, 50])
    assert {x.constraint: x.value for x in solution.shadow_prices} == pytest.approx({"balance": 70, "emissions": -50})
    assert solution.unit_prices["energy"][:, 0] == pytest.approx([20, 50])


def test_a_part_of_a_product_that_does_not_exist_is_an_error():
    with pytest.raises(KeyError, match="'enrgy' is not a product"):
        cleared_with_an_emissions_cap("enrgy")
