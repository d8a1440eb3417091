"""Each BAA's share of the area's imbalance reserve requirement, from the tables."""

import numpy as np
import pandas as pd
import pytest

from flexramp.settings.markets import DayAheadSettings
from solvers.frames.market.area import area_of, shares
from tests.support import dame, proves
from tests.support.cases import system

STARTS = pd.date_range("2026-06-01", periods=1, freq="h", tz="UTC")
BOTH = {"A0": 100, "A1": 60}


def found(computed, supplied=None, together=("A0", "A1"), members=(True, True), **options):
    computed, supplied = (
        pd.DataFrame({column: list(mw), "requirement_mw": list(mw.values()), "interval_start": STARTS[0]})
        for mw, column in ((computed, "baa"), (supplied or {}, "region"))
    )
    settings = DayAheadSettings(**options)
    return shares(computed, supplied, pd.Series(together), ["A0", "A1"], np.array(members), STARTS, settings)


@proves(*dame(4280))
@pytest.mark.parametrize(
    ("given", "share", "benefit", "excess"),
    [
        pytest.param({"computed": BOTH | {"DAM_AREA": 120}}, [75, 45], [25, 15], 0, id="pro rata"),
        pytest.param({"computed": BOTH | {"DAM_AREA": 200}}, [100, 60], [0, 0], 40, id="the area needs more"),
        pytest.param({"computed": BOTH}, [100, 60], [0, 0], 0, id="no area"),
        pytest.param(
            {"computed": BOTH | {"DAM_AREA": 120}, "supplied": {"A1": 10}}, [75, 10], [25, 0], 0, id="one is supplied"
        ),
        pytest.param(
            {"computed": BOTH | {"DAM_AREA": 200}, "supplied": {"A0": 5, "A1": 5}}, [5, 5], [0, 0], 0, id="both are"
        ),
        pytest.param(
            {"computed": BOTH | {"DAM_AREA": 200}, "supplied": {"A1": 20, "DAM_AREA": 60}},
            *([50, 10], [50, 10], 0),
            id="the area is too",
        ),
        pytest.param(
            {"computed": BOTH | {"FAR": 40, "DAM_AREA": 250}, "together": ("A0", "A1", "FAR")},
            *([100, 60], [0, 0], 40),
            id="a member outside the network keeps its part of the excess",
        ),
        pytest.param(
            {"computed": BOTH | {"DAM_AREA": 250}, "together": ("A0", "A1", "FAR")},
            *([100, 60], [0, 0], 0),
            id="a member with no requirement is no excess",
        ),
        pytest.param({"computed": BOTH | {"DAM_AREA": 120}, "members": (True, False)}, [75, 45], [0, 0], 0, id="alone"),
        pytest.param({"computed": BOTH | {"DAM_AREA": 120}, "area_reserve": False}, [75, 45], [0, 0], 0, id="off"),
        pytest.param(
            {"computed": BOTH | {"DAM_AREA": 200}, "area_reserve": False}, [100, 60], [0, 0], 0, id="off, more"
        ),
        pytest.param(
            {"computed": BOTH | {"DAM_AREA": 120}, "diversity_benefit": False}, [100, 60], [0, 0], 0, id="no benefit"
        ),
    ],
)
def test_shares(given, share, benefit, excess):
    result = found(**given)
    assert [mw.ravel().tolist() for mw in vars(result).values()] == [share, benefit, [excess]]


def test_a_benefit_goes_unbought_at_the_prices_of_the_end_of_its_curve():
    """A0's MW are worth $30 up to 60, $9 up to 90 and $2 beyond. Its benefit is those from 75 to 100."""
    curves = pd.DataFrame({"baa": "A0", "interval_start": STARTS[0], "quantity_mw": [60, 90, 95], "price": [30, 9, 2]})
    sized = found(BOTH | {"DAM_AREA": 120})
    network = system((0, 1, 99), (1, 2, 99), baas=[0, 0, 1], zones=[0, 1, 2])
    area = area_of(network, sized, np.array([[15.0], [60], [45]]), curves, STARTS, 55)
    assert (area.surplus_mw[:, 0].tolist(), area.surplus_prices[0, 0].tolist()) == (
        [[10, 15, 0], [0, 0, 0], [0, 0, 0]],
        [2, 9, 30],
    )
    assert area.zone_shares.ravel().tolist() == [0.2, 0.8, 1]
