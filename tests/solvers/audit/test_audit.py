"""The audit must catch a solution that was corrupted on purpose."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.audit.market import CHECKS, audit
from solvers.market.case import OFF, Nomogram, State
from solvers.network.system import Contingency, Intertie
from tests.support.cases import Cleared, case, generator, hand_case, mirrored, system
from tests.support.random_cases import random_case


def moved(values, changes):
    values = values.copy()
    for place, mw in changes.items():
        values[place] += mw
    return values


def failed_with(case, energy=None, **awards):
    dispatch = Cleared(case).dispatch
    awards = {product: moved(dispatch.awards[product], changes) for product, changes in awards.items()}
    return audit(
        case, replace(dispatch, energy_mw=moved(dispatch.energy_mw, energy or {}), awards=dispatch.awards | awards)
    ).failed()


def test_a_sound_solution_with_every_feature_passes():
    for seed in range(4):
        Cleared(random_case(seed, commitment=True))


@pytest.mark.parametrize(
    ("corruption", "expected"),
    [
        ({"energy": {2: 0.02}}, {"balance"}),
        ({"energy": {0: 1, 2: -1}}, {"flows_base", "flows_up"}),
        ({"energy": {1: 1, 2: -1}}, {"capacity", "offers"}),
        ({"iru": {0: 1, 1: -1}}, {"flows_up"}),
        ({"iru": {1: -1}}, {"uncertainty", "flows_up"}),
        ({"iru": {2: 1, 1: -1}}, {"offers"}),
        ({"energy": {2: np.nan}}, {"balance", "capacity", "flows_base", "flows_up", "offers", "ramp"}),
    ],
)
def test_corruptions_of_the_hand_case(corruption, expected):
    assert failed_with(hand_case("iru"), **corruption) == expected


def test_downward_deployment_and_contingency_flows():
    assert failed_with(mirrored(hand_case("iru")), ird={0: 1, 1: -1}) == {"flows_down"}
    for contingency in (Contingency("LINE", (1,)), Contingency("UNIT", resources=("G2",), pickup=np.array([1.0, 0]))):
        network = system((0, 1, 60), (0, 1, 60), contingencies=(contingency,))
        assert failed_with(replace(hand_case("iru", factor=None), system=network), {0: 1, 2: -1}) == {"flows_base"}


@pytest.mark.parametrize(
    ("unit", "more", "check"),
    [
        ({"rate": 1, "initial": State(0, 0)}, {}, "ramp"),
        ({"ramp": ((30, 1), (500, 2)), "initial": State(0, 0)}, {}, "ramp"),
        ({"energy_limits": (0, 50)}, {}, "daily_energy"),
        ({"intertie": 0}, {}, "interties"),
        ({}, {"nomograms": (Nomogram("PIPE", {"G": 10}, 500),)}, "gas_burn"),
    ],
)
def test_a_unit_pushed_past_a_limit(unit, more, check):
    network = system(interties=(Intertie("TIE", 0, 50, 50),))
    limited = case(network, [generator("G", 0, 500, 10, **unit), generator("DEAR", 0, 500, 90)], {0: 300}, **more)
    assert failed_with(limited, {0: 1, 1: -1}) == {check}


def test_commitment_storage_services_and_transfers():
    built = random_case(1, commitment=True)
    dispatch, store = Cleared(built).dispatch, built.unit_index["STORE"]
    restarted = dispatch.mode.copy()
    restarted[5] = [OFF, 0, OFF]
    corruptions = {
        "commitment": {"mode": restarted},
        "state_of_charge": {"energy_mw": moved(dispatch.energy_mw, {store: 25})},
        "ancillary_services": {"awards": dispatch.awards | {"spin": dispatch.awards["spin"] * 0.9}},
        "transfers": {"transfers_mw": {"base": dispatch.transfers_mw["base"] + [[500], [500], [-500]]}},
    }
    for check, changes in corruptions.items():
        assert check in audit(built, replace(dispatch, **changes)).failed()
    assert set(corruptions) <= set(CHECKS)


def test_a_relaxation_must_be_reported():
    short = case(system(), [generator("G", 0, 100, 20)], {0: 130})
    assert audit(short, replace(Cleared(short).dispatch, relaxations=[])).failed() == {"balance"}


@pytest.mark.parametrize("seed", range(5))
def test_a_contingencys_overload_is_that_of_a_power_flow_on_its_own_network(seed):
    """Two lines and a unit are lost together, beside a phase shifter. The expected flows come from dense angles."""
    random, ends = np.random.default_rng(seed), np.array([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)])
    reactance, shifts, pickup = random.uniform(0.05, 0.3, 6), random.normal(0, 0.02, 6), np.array([0, 0.25, 0.75, 0])
    lost = Contingency("BOTH", (0, 2), ("G0",), pickup)
    free = system(*((a, b, 1e4, x) for (a, b), x in zip(ends, reactance, strict=True)), contingencies=(lost,))
    free = replace(free, grid=replace(free.grid, phase_shift_radians=shifts))
    units = [generator("G0", 0, 100, 10), generator("G1", 1, 500, 20)]
    dispatch = Cleared(case(free, units, {3: 300})).dispatch

    kept, incidence = [1, 3, 4, 5], np.eye(4)[ends[:, 0]] - np.eye(4)[ends[:, 1]]
    weighted = 100 / reactance[kept, np.newaxis] * incidence[kept]
    injections = np.array([0, 200, 0, -300]) + 100 * pickup + weighted.T @ shifts[kept]
    angles = np.linalg.pinv(incidence[kept].T @ weighted) @ injections
    most = np.abs(weighted @ angles - 100 / reactance[kept] * shifts[kept]).max()
    for limit, overload in ((most - 7, 7), (most + 1, 0)):
        limited = replace(free, monitored=replace(free.monitored, emergency_mw=np.full(6, limit)))
        assert audit(case(limited, units, {3: 300}), dispatch).worst["flows_base"] == pytest.approx([overload])


@pytest.mark.parametrize(
    ("demand_mw", "of_unit", "of_mode"),
    [
        (50, {"must_run": True}, {}),
        (50, {}, {"required": np.array([False, True])}),
        (150, {}, {"available": np.array([True, False])}),
    ],
)
def test_a_unit_that_never_changes_mode_can_still_break_its_commitment(demand_mw, of_unit, of_mode):
    initial = State(0, 50.0) if demand_mw > 100 else State(OFF, 0.0)
    cheap, dear = generator("CHEAP", 0, 100, 10), generator("DEAR", 0, 100, 50, pmin=10, start=2000, initial=initial)
    built = case(system(), [cheap, dear], {0: [demand_mw, demand_mw]})
    dispatch = Cleared(built).dispatch
    assert dispatch.mode[1].tolist() == [initial.mode] * 2
    assert not audit(built, dispatch).failed()
    stricter = replace(dear, modes=(replace(dear.modes[0], **of_mode),), **of_unit)
    assert "commitment" in audit(replace(built, units=(cheap, stricter)), dispatch).failed()
