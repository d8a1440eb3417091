"""The audit's own small programs."""

import numpy as np
import pytest

from solvers.audit.separable import Separable


@pytest.mark.parametrize("room_mw", [0.0, 1e-9, 1e-7, 2.083333541236243e-07, 1e-6, 1.0])
def test_a_schedule_that_is_a_rounding_from_its_bound_still_has_a_best_alternative(room_mw):
    """An empty battery discharges `room_mw` short of its bid, and would earn $5.83 a MW more if it had the charge.

    Charging a MW costs $3.45, so it gains $2.38 on each MW of that room.
    """
    model, none = Separable(1), np.zeros((1, 1))
    discharge = model.variable(none, -26.129999791666645, room_mw, margin=5.83)
    charge = model.variable(none, 0.0, 26.13, margin=-3.45)
    model.limit([(discharge, 0.25), (charge, -0.25)], upper=0.0)
    assert model.gains(model.best(np.array([True]))) == pytest.approx([2.38 * room_mw], abs=1e-5)


def test_a_bound_near_the_solvers_tolerance_is_not_taken_for_a_contradiction():
    """The two share one limit, and neither can gain a cent. HiGHS's presolve calls this program infeasible."""
    model, none = Separable(1), np.zeros((1, 1))
    dear = model.variable(none, -26.129999791666645, 2.083333541236243e-07, margin=5.830253309675777)
    cheap = model.variable(none, 0.0, 26.130000000000003, margin=-3.4502779601691813)
    model.limit([(dear, 0.25), (cheap, 0.25)], upper=0.0)
    assert model.gains(model.best(np.array([True]))) == pytest.approx([0.0], abs=1e-5)
