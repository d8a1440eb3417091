"""Congestion distribution factors: whose congestion a limit causes."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.audit.market import audit_with_prices
from solvers.market.case import Transfer
from solvers.network.system import Intertie
from tests.support import frpdy, proves
from tests.support.cases import Cleared, case, generator, system


def congested(**factors):
    """$20 supply in A0 behind a line to A1, where it costs $50, and a $10 import behind a full tie there."""
    network = system(
        (0, 1, 100),
        (1, 2, 999),
        baas=[0, 1, 2],
        interties=(Intertie("TIE", 1, 20, 20),),
        distribution_factors={name: np.array(shares) for name, shares in factors.items()},
    )
    units = [generator("G0", 0, 300, 20), generator("G1", 1, 300, 50), generator("IN", 1, 99, 10, intertie=0)]
    return case(network, units, {1: 200}, transfers=(Transfer("T", 0, 1, -999, 999),))


@proves(*frpdy(89, 95))
@pytest.mark.parametrize(
    ("factors", "of_the_line", "of_the_tie"),
    [
        ({}, [-15, -15, 0], [0, -40, 0]),
        ({"L0": [0.2, 0.7, 0.1], "TIE": [0.25, 0.75, 0]}, [-6, -21, -3], [-10, -30, 0]),
    ],
)
def test_the_factors_split_the_congestion_and_move_no_price(factors, of_the_line, of_the_tie):
    result = Cleared(congested(**factors))
    assert (result.energy(), result.unit_price("G0"), result.unit_price("IN")) == ([100, 80, 20], 20, 10)
    layers = result.solution.prices["energy"].congestion[..., 0]
    assert (layers[:, 0], layers[:, 3]) == (pytest.approx(of_the_line), pytest.approx(of_the_tie))


@pytest.mark.parametrize("limit", ["L0", "TIE"])
def test_the_audit_finds_congestion_given_to_the_wrong_baa(limit):
    other = congested(**{limit: [1.0, 0, 0]})
    findings, _ = audit_with_prices(replace(congested(), system=other.system), Cleared(congested()).solution)
    assert findings.failed() == {"price_differences"}
    assert findings.culprit["price_differences"][0].startswith("energy congestion by BAA")
