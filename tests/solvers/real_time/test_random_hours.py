"""Whole real-time hours on random systems. `roll` puts every run through the whole audit, economics included."""

from itertools import pairwise

import numpy as np
import pytest

from tests.support.days import roll
from tests.support.random_days import random_day

SEEDS, QUICK = range(24), 3


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.slow] * (n >= QUICK)) for n in SEEDS])
def test_every_run_passes_and_each_dispatch_follows_from_the_last(seed):
    runs = roll(random_day(seed), 2)
    assert [len(market) for market in runs.values()] == [2, 2, 8, 24]
    for market in runs.values():
        for run in market.values():
            causes = {"negative_price", "ramp_rates", "regulating_range"} | (
                {"relaxation"} if run.dispatch.relaxations else set()
            )
            assert {loss.cause for loss in run.losses} <= causes
            assert not any(
                mw[:, 0].any()
                for product, mw in run.dispatch.awards.items()
                if product[0] == "f" and not run.case.unbalanced
            )
    dispatches = list(runs["rtd"].values())
    for before, run in pairwise(dispatches):
        assert [unit.initial.output_mw for unit in run.case.units] == pytest.approx(before.dispatch.energy_mw[:, 0])
        charge = [unit.storage.initial_mwh if unit.storage else 0 for unit in run.case.units]
        assert charge == pytest.approx(before.dispatch.state_of_charge_mwh[:, 0], abs=1e-6)


def test_the_random_days_have_everything_that_they_should():
    days = [random_day(seed) for seed in SEEDS]
    assert any(day.in_contingency[day.is_host].any() for day in days)
    assert any(day.in_contingency[~day.is_host].any() for day in days)
    assert {len(day.hourly.system.grid.island_names) for day in days} == {1, 2}
    assert any(
        (np.asarray(mode.upper_mw) == 0).any() for day in days for unit in day.hourly.units for mode in unit.modes
    )
