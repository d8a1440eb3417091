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
