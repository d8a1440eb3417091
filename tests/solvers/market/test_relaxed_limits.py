"""A flow limit that gives way by more than its whole width, beside a deployment that lowers its flow."""

import pytest

from solvers.market.case import Offer
from tests.support.cases import Cleared, case, generator, needing, system


@pytest.mark.parametrize(("ends", "side"), [((0, 1), "over"), ((1, 0), "short")])
@pytest.mark.parametrize("ird_mw", [30, 48])
def test_a_relaxed_limit_does_not_stop_its_flow_from_falling_in_a_scenario(ends, side, ird_mw):
    """All 50 MW must cross a 5 MW line. Deploying IRD only relieves it, so IRD costs its $1 bid."""
    units = [generator("G", 0, 100, 20, offers={"ird": Offer(100, 1)})]
    cleared = Cleared(needing(case(system((*ends, 5)), units, {1: 50}), "ird", {1: ird_mw}))
    assert (cleared.mw("G"), cleared.mw("G", "ird")) == (50, ird_mw)
    assert (cleared.prices(), cleared.prices("ird")) == ([20, 1020], [1, 1])
    assert cleared.relaxed()[f"flow_base_{side}", "L0"] == 45


@pytest.mark.parametrize("ends", [(0, 1), (1, 0)])
def test_its_other_side_still_holds(ends):
    """Wind at the load may rise by 80 MW, but G can only make way for 55 before the line is full the other way."""
    units = [generator("G", 0, 200, 20, offers={"ird": Offer(200, 1)})]
    base = case(system((*ends, 5)), units, {0: 100, 1: 50})
    cleared = Cleared(needing(base, "ird", {1: 80}, surplus_price=40))
    assert (cleared.mw("G"), cleared.mw("G", "ird")) == (150, 55)
    assert (cleared.prices(), cleared.prices("ird")) == ([20, 981], [1, 40])
