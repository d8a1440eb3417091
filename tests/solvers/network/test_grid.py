from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.errors import FlexrampError
from tests.support.cases import system

TRIANGLE = ((0, 1, 99), (1, 2, 99), (0, 2, 99))


def test_shift_factors_are_against_the_distributed_load():
    # A MW from bus 0 to bus 2 takes the direct line two times in three; to bus 1, that line one time in three.
    grid = system(*TRIANGLE, reference=[0, 0.5, 0.5]).grid
    assert grid.shift_factors(np.eye(3))[2] == pytest.approx([1 / 2, 1 / 6, -1 / 6])


def test_a_phase_shifter_drives_a_loop_flow():
    grid = replace(system(*TRIANGLE).grid, phase_shift_radians=np.array([0.03, 0, 0]))
    assert grid.flows(np.zeros((3, 1)))[:, 0] == pytest.approx([-10, -10, 10])  # 0.03 rad over 0.3 p.u.


def test_outage_factors_match_the_network_without_the_branches():
    rng = np.random.default_rng(0)
    lines = [(a, b, 99, rng.uniform(0.02, 0.2)) for a in range(5) for b in range(a)]
    injections = rng.normal(0, 50, (5, 1))
    grid, lost = system(*lines).grid, (1, 7)
    after = grid.flows(injections) + grid.outage_factors("two", lost) @ grid.flows(injections)[list(lost)]
    remaining = system(*(line for n, line in enumerate(lines) if n not in lost)).grid
    assert np.delete(after, lost) == pytest.approx(remaining.flows(injections)[:, 0])
    assert after[list(lost), 0] == pytest.approx([0, 0])


def test_marginal_losses_are_the_derivative_of_losses():
    grid, injections = system(*TRIANGLE, resistance=0.02).grid, np.array([[90.0], [30], [-120]])
    nudged = [grid.losses(grid.flows(injections + step * np.eye(3))).sum(axis=0) for step in (0.01, -0.01)]
    assert grid.marginal_losses(grid.flows(injections))[:, 0] == pytest.approx((nudged[0] - nudged[1]) / 0.02)


def test_each_island_is_its_own_power_flow_and_the_one_with_most_load_comes_first():
    grid = system(*TRIANGLE, (3, 4, 99), reference=[0, 0, 0.2, 0.2, 0.6]).grid
    assert (grid.island.tolist(), grid.island_names) == ([1, 1, 1, 0, 0], ["B3", "B0"])
    assert grid.shift_factors(np.eye(4))[2:] == pytest.approx(
        np.array([[2 / 3, 1 / 3, 0, 0, 0], [0, 0, 0, 0.75, -0.25]])
    )
    assert grid.flows(np.array([[30.0], [0], [0], [8], [0]]))[:, 0] == pytest.approx([10, 10, 20, 6])


def test_outage_factors_refuse_to_cut_a_bus_off():
    with pytest.raises(FlexrampError, match="contingency SPUR would cut off bus B3"):
        system(*TRIANGLE, (2, 3, 99)).grid.outage_factors("SPUR", (3,))
