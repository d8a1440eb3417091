from dataclasses import replace

import numpy as np
import pytest

from solvers.powerflow.flow import Schedule, Start, solve
from solvers.powerflow.network import AcNetwork

INF = np.inf


def network_of(buses, *branches, area=None, anchors=(0,), shunt=0.0):
    """A branch is its two ends and its impedance, then optionally its charging and its tap."""
    rows = [(*branch, *(0.0, 1.0)[len(branch) - 3 :]) for branch in branches]
    start, end, impedance, charging, tap = (np.array([row[n] for row in rows]) for n in range(5))
    return AcNetwork(
        start.astype(int),
        end.astype(int),
        impedance + 0j,
        charging + 0.0,
        tap + 0j,
        np.zeros(buses, complex) + shunt,
        np.array(area or [0] * buses),
        np.array(anchors),
    )


def schedule_of(injections, held, shares=None, exports=None):
    """`held` gives a bus's set point and its reactive limits. The slack is at the first bus, unless it is shared."""
    injection = np.array(injections, complex).reshape(len(injections), -1)
    controls = np.array([held.get(bus, (1.0, 0.0, 0.0)) for bus in range(len(injection))]).T[:, :, np.newaxis]
    weights = np.array(shares or np.arange(len(injection)) == 0, float)[:, np.newaxis]
    return Schedule(injection, *controls, weights, exports and np.array(exports, float)[:, np.newaxis])


FREE = (1.0, -INF, INF)


def test_a_load_behind_a_reactance():
    # With no reactive load V = cos δ, and P = V sin δ / x = sin 2δ / 2x: 250 MW behind 0.1 is 15 degrees.
    flows = solve(network_of(2, (0, 1, 0.1j)), schedule_of([0, -250], {0: FREE}))
    angle = np.radians(15)
    assert flows.voltage[1, 0] == pytest.approx(np.cos(angle) * np.exp(-1j * angle))
    assert flows.from_mva[0, 0] == pytest.approx(250 + 1000j * np.sin(angle) ** 2)
    assert flows.to_mva[0, 0] == pytest.approx(-250)


def test_losses_and_their_factor_on_a_resistance():
    # V (1 - V) / r = P gives V = 0.9 at 90 MW and r = 0.1. The source gives (1 - V) / r, so 1 / (2V - 1) more per MW.
    flows = solve(network_of(2, (0, 1, 0.1)), schedule_of([0, -90], {0: FREE}))
    assert (flows.branch_losses_mw.item(), flows.slack_mw.item()) == pytest.approx((10, 100))
    assert flows.marginal_losses(np.array([1.0, 0.0]))[:, 0] == pytest.approx([0, -0.25])
    assert flows.marginal_losses(np.array([0.0, 1.0]))[:, 0] == pytest.approx([0.2, 0])


def test_an_open_transformer_divides_the_voltage_and_delays_it():
    tap = 1.05 * np.exp(0.2j)
    flows = solve(network_of(2, (0, 1, 0.1j, 0.0, tap)), schedule_of([0, 0], {0: FREE}))
    assert flows.voltage[1, 0] == pytest.approx(1 / tap)


@pytest.mark.parametrize("network", [network_of(2, (0, 1, 0.1j, 0.4)), network_of(2, (0, 1, 0.1j), shunt=0.2j)])
def test_charging_and_capacitors_raise_an_open_end(network):
    assert solve(network, schedule_of([0, 0], {0: FREE})).voltage[1, 0] == pytest.approx(1 / (1 - 0.1 * 0.2))


def test_a_shunt_draws_with_the_square_of_its_voltage():
    flows = solve(network_of(1, shunt=0.1), schedule_of([0], {0: (1.1, -INF, INF)}))
    assert (flows.slack_mw.item(), flows.shunt_losses_mw.item()) == pytest.approx((12.1, 12.1))


@pytest.mark.parametrize(("load", "voltage", "limit"), [(100j, 0.9, 1), (-120j, 1.1, -1), (5j, 1.0, 0)])
def test_a_bus_at_its_reactive_limit_lets_its_voltage_go(load, voltage, limit):
    # The line brings V (1 - V) / x: 90 Mvar at 0.9, and -110 at 1.1.
    flows = solve(network_of(2, (0, 1, 0.1j)), schedule_of([0, -load], {0: FREE, 1: (1.0, -10, 10)}))
    assert flows.voltage[1, 0] == pytest.approx(voltage)
    assert flows.at_limit[1, 0] == limit


def test_a_bus_leaves_its_limit_once_its_neighbour_stops_pulling():
    # Both pass their limits while they hold 1.0 and 0.9. Once the second takes just 1 Mvar, the first has enough.
    network = network_of(3, (0, 1, 0.1j), (1, 2, 0.1j))
    flows = solve(network, schedule_of([0, 0, 0], {0: FREE, 1: (1.0, -50, 50), 2: (0.9, -1, 1)}))
    assert flows.at_limit[:, 0].tolist() == [0, 0, -1]
    assert np.abs(flows.voltage[1:, 0]) == pytest.approx([1, (1 + np.sqrt(1 - 0.004)) / 2])


def test_each_area_takes_up_its_own_losses_and_half_of_a_ties():
    # 100 MW leave and 90 arrive, so 95 cross the middle.
    network = network_of(2, (0, 1, 0.1), area=[0, 1])
    flows = solve(network, schedule_of([95, -95], {0: FREE}, shares=[1, 1], exports=[95, -95]))
    assert flows.slack_mw[:, 0] == pytest.approx([5, 5])


def test_islands_are_solved_apart_and_an_idle_one_is_dead():
    network = network_of(6, (0, 1, 0.1), (2, 3, 0.1), (4, 5, 0.1j, 0.3), area=[0, 0, 1, 1, 2, 2], anchors=(0, 2, 4))
    flows = solve(network, schedule_of([0, -90, 0, -160, 0, 0], {0: FREE}, shares=[1, 0, 1, 0, 1, 0]))
    assert flows.voltage[:, 0] == pytest.approx([1, 0.9, 1, 0.8, 0, 0])
    assert flows.slack_mw[:, 0] == pytest.approx([100, 200, 0])
    assert flows.marginal_losses(np.array([1, 0, 1, 0, 0, 0.0]))[:, 0] == pytest.approx([0, -0.25, 0, -2 / 3, 0, 0])


def test_an_interval_with_no_solution_is_reported_and_spoils_no_other():
    flows = solve(network_of(2, (0, 1, 0.1j)), schedule_of([[0, 0, 0], [-250, -501, -499]], {0: FREE}))
    assert flows.converged.tolist() == [True, False, True]
    assert np.isnan(flows.branch_losses_mw[0]).tolist() == [False, True, False]
    assert np.isnan(flows.marginal_losses(np.ones(2))[0]).tolist() == [False, True, False]


def test_a_series_capacitor_that_cancels_its_neighbour():
    network = network_of(5, (0, 1, 0.1j), (1, 2, -0.1j), (2, 3, 0.1j), (3, 4, -0.1j), (4, 0, 0.1j), (0, 3, 0.1j))
    flows = solve(network, schedule_of([0, 0, -50, 0, 0], {0: FREE}))
    assert flows.injection_mva[1:, 0] == pytest.approx([0, -50, 0, 0], abs=1e-5)


def random_flow(seed, buses=24, intervals=3):
    """A meshed network of three areas, with everything in it."""
    rng = np.random.default_rng(seed)
    ends = [(bus, rng.integers(bus)) for bus in range(1, buses)]
    ends += [rng.choice(buses, 2, replace=False) for _ in range(buses)]
    taps = rng.uniform(0.98, 1.02, len(ends)) * np.exp(0.03j * rng.normal(size=len(ends)))
    branches = [
        (*pair, rng.uniform(0, 0.02) + 1j * rng.uniform(0.03, 0.1), rng.uniform(0, 0.04), tap)
        for pair, tap in zip(ends, taps, strict=True)
    ]
    area = np.arange(buses) % 3
    shunt = rng.uniform(0, 0.01, buses) + 0.02j * rng.normal(size=buses)
    network = network_of(buses, *branches, area=area.tolist(), anchors=(rng.integers(buses),), shunt=shunt)
    mw = rng.normal(0, 30, (buses, intervals))
    mw -= mw.mean(axis=0)
    room = np.where(rng.random((buses, 1)) < 0.4, rng.uniform(5, 80, (buses, 1)), 0.0)
    room[0] = 500
    injection = mw - 1j * rng.uniform(0, 10, mw.shape)
    setpoint, shares = rng.uniform(1, 1.03, (buses, 1)), rng.random(mw.shape)
    return network, Schedule(injection, setpoint, -room, room, shares, network.in_area @ mw)


@pytest.mark.parametrize("seed", range(20))
def test_a_solution_keeps_every_balance_limit_and_interchange(seed):
    network, schedule = random_flow(seed)
    flows = solve(network, schedule)
    assert flows.converged.all()
    magnitude = np.abs(flows.voltage)
    out = 100 * network.shunt.conj()[:, np.newaxis] * magnitude**2
    np.add.at(out, network.from_bus, flows.from_mva)
    np.add.at(out, network.to_bus, flows.to_mva)
    added = out - schedule.injection_mva
    shares = schedule.slack_shares / (network.in_area @ schedule.slack_shares)[network.area]
    assert added.real == pytest.approx(shares * flows.slack_mw[network.area], abs=1e-5)

    assert (np.abs(added.imag) <= schedule.upper_mvar + 1e-5).all()
    off_setpoint = (magnitude - schedule.setpoint_pu) * (schedule.upper_mvar > 0)
    assert (np.abs(added.imag - schedule.upper_mvar)[off_setpoint < -1e-7] < 1e-5).all()
    assert (np.abs(added.imag - schedule.lower_mvar)[off_setpoint > 1e-7] < 1e-5).all()

    exports, middle = np.zeros_like(schedule.export_mw), (flows.from_mva - flows.to_mva).real / 2
    np.add.at(exports, network.area[network.from_bus], middle)
    np.add.at(exports, network.area[network.to_bus], -middle)
    assert exports == pytest.approx(schedule.export_mw, abs=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_marginal_losses_match_finite_differences(seed):
    network, schedule = random_flow(seed, intervals=1)
    flows, reference = solve(network, schedule), np.random.default_rng(seed).random((network.buses, 1))
    as_one = replace(network, area=np.zeros(network.buses, int))
    solved = flows.injection_mva.real + 1j * schedule.injection_mva.imag

    def losses(mw):
        nudged = replace(schedule, injection_mva=solved + mw * np.eye(network.buses), export_mw=None)
        each = solve(as_one, replace(nudged, slack_shares=reference))
        return each.branch_losses_mw.sum(axis=0) + each.shunt_losses_mw.sum(axis=0)

    assert flows.marginal_losses(reference)[:, 0] == pytest.approx((losses(0.05) - losses(-0.05)) / 0.1, abs=2e-5)


def test_a_warm_start_saves_steps_and_a_bad_one_does_no_harm():
    network, schedule = random_flow(0)
    cold = solve(network, schedule)
    warm = solve(network, schedule, cold.start())
    assert (warm.iterations < cold.iterations).all()
    for voltage in (np.nan * cold.voltage, 1e-9 * cold.voltage):
        again = solve(network, schedule, Start(voltage, -cold.at_limit))
        assert again.voltage == pytest.approx(cold.voltage, abs=1e-7)
