"""The audit's own small programs."""

import numpy as np
import pytest

from solvers.audit.separable import Separable


def test_a_bound_near_the_solvers_tolerance_is_not_taken_for_a_contradiction():
    """The two share one limit, and neither can gain a cent. HiGHS's presolve calls this program infeasible."""
    model, none = Separable(1), np.zeros((1, 1))
    dear = model.variable(none, -26.129999791666645, 2.083333541236243e-07, margin=5.830253309675777)
    cheap = model.variable(none, 0.0, 26.130000000000003, margin=-3.4502779601691813)
    model.limit([(dear, 0.25), (cheap, 0.25)], upper=0.0)
    assert model.gains(model.best(np.array([True]))) == pytest.approx([0.0], abs=1e-5)
