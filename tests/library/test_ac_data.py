"""A network's AC data: what a MATPOWER case gives, when it counts as there, and what a stored home keeps."""

import json

import numpy as np
import pandas as pd
import pytest

import flexramp
from flexramp.ingestion.ingest import ingest
from flexramp.ingestion.withdrawal import withdraw
from flexramp.readers import frames
from flexramp.tables import TABLES, network
from solvers.frames.market.network import build_system
from solvers.powerflow.flow import solve
from solvers.powerflow.system import network_of, reactive_loads, reactive_ranges, schedule_of
from tests.support import put, rows

CASE = """function mpc = three
mpc.baseMVA = 50;
mpc.bus = [1 3 0 0 0 0 1 1 0; 2 2 40 10 0 15 1 1 0; 3 1 60 20 0 0 1 1 0];
mpc.gen = [
    1 100 0 Inf -80 1.04 100 1 300 0;
    2 0 0 25 -5 1.02 100 1 0 0;
    2 0 0 9 -9 1.02 100 0 50 0;
];
mpc.branch = [1 2 0.01 0.05 0.08 0 0 0 0 0 1; 2 3 0.005 0.04 0 90 0 0 0.95 3 1];
mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 0 0; 2 0 0 2 30 0];
"""
AC_OF_BUSES = ["load_mvar", "shunt_mvar", "voltage_setpoint_pu", "min_mvar", "max_mvar"]


@pytest.fixture
def read(tmp_path):
    def with_edits(*edits):
        text = CASE
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "three.m").write_text(text)
        return flexramp.read(tmp_path / "three.m")

    return with_edits


def system_of(tables):
    given = {}
    for table in (*network.INPUTS, TABLES["resources"]):
        found = frames.read(table.name, tables.get(table.name, pd.DataFrame()), table).rows
        given[table.name] = (table.conform(found[0][1]) if found else table.empty).to_pandas()
    return build_system(given)


def test_a_case_gives_its_ac_data_on_100_mva(read):
    """G2 has no MW, so it is bus 2's condenser. G3 is out of service."""
    tables = read()
    assert tables["buses"][AC_OF_BUSES].fillna(-1).to_numpy().tolist() == [
        [0, 0, 1.04, -1, -1],
        [10, 15, 1.02, -5, 25],
        [20, 0, -1, -1, -1],
    ]
    branches = tables["branches"][["reactance_pu", "charging_pu", "tap_ratio"]].to_numpy()
    assert branches == pytest.approx(np.array([[0.1, 0.04, 1], [0.08 * 0.95, 0, 0.95]]))
    assert tables["resources"][["resource", "min_mvar", "max_mvar"]].to_numpy().tolist() == [["G1", -80, 1e5]]


def test_the_tables_network_is_the_cases_own(read, tmp_path):
    system = system_of(read())
    expected = flexramp.powerflow(tmp_path / "three.m", q_limits=True).buses
    ranges = reactive_ranges(system, ["G1"], np.array([0]), np.array([[True]]))
    injected = np.c_[expected["generation_mw"] - expected["load_mw"]]
    flows = solve(network_of(system), schedule_of(system, injected, np.array([[100.0]]), ranges, np.zeros((1, 1))))
    assert np.abs(flows.voltage[:, 0]) == pytest.approx(expected["vm_pu"].to_numpy())
    assert flows.slack_mw.item() == pytest.approx(0, abs=1e-5)
    assert system.notices == ()


def test_reactive_load_follows_its_baas_load_and_a_range_needs_its_resource_online(read):
    system = system_of(read())
    assert reactive_loads(system, np.array([[50.0, 120.0]])) == pytest.approx(np.array([[0, 0], [5, 12], [10, 24]]))
    lower, _ = reactive_ranges(system, ["G1"], np.array([0]), np.array([[True, False]]))
    assert lower.tolist() == [[-80, 0], [-5, -5], [0, 0]]


def test_a_case_with_no_reactive_range_is_dc_without_a_word(read):
    system = system_of(read(("Inf -80", "0 0"), ("25 -5", "0 0")))
    assert system.ac is None and system.notices == ()


@pytest.mark.parametrize(
    ("edit", "cause"),
    [(("25 -5", "-5 25"), "the Qmin of G2 is above its Qmax"), (("1.04", "0"), "bus 1 has a voltage_setpoint_pu of 0")],
)
def test_a_case_whose_ac_data_is_unusable_is_taken_without_it(read, caplog, edit, cause):
    assert system_of(read(edit)).ac is None
    assert f"its AC data is left out, so its markets' flows are DC: {cause}" in caplog.text


@pytest.mark.parametrize(
    ("setpoints", "has_data", "words"),
    [
        ([None, None, None], False, "no bus has both a voltage_setpoint_pu and a reactive range"),
        ([None, None, 1], False, "so flows are DC"),
        ([1, 1, 1], True, "bus 3 has a voltage_setpoint_pu but no reactive range"),
        ([None, 1, None], True, "G1 has a reactive range but no bus with a voltage_setpoint_pu"),
        ([1, None, None], True, "bus 2 has a reactive range but no bus with a voltage_setpoint_pu"),
    ],
)
def test_half_of_a_voltage_control_gets_a_notice(read, setpoints, has_data, words):
    tables = read()
    system = system_of(tables | {"buses": tables["buses"].assign(voltage_setpoint_pu=np.array(setpoints, float))})
    [notice] = system.notices
    assert (system.ac is not None, notice.kind) == (has_data, "ac_data_incomplete") and words in notice.detail


@pytest.mark.parametrize(
    ("values", "rule"), [("1,5,", "come together"), ("1,5,4", "at most max_mvar"), ("230,,", "1.5")]
)
def test_a_bad_control_is_refused(home, values, rule):
    with pytest.raises(flexramp.InputError, match=rule):
        put(home, "buses.csv", f"bus,baa,voltage_setpoint_pu,min_mvar,max_mvar\nA,X,{values}\n")


@pytest.mark.parametrize(("is_older", "held"), [(False, 2), (True, 0)])
def test_a_case_that_an_earlier_release_took_gains_no_ac_data_when_it_is_read_again(home, is_older, held):
    put(home, "three.m", CASE)
    [receipt] = home.originals.glob("*/receipt.json")
    if is_older:
        receipt.write_text(
            json.dumps({k: v for k, v in json.loads(receipt.read_text()).items() if k != "reads_ac_data"})
        )
    put(home, "buses.csv", "bus,baa\n1,SYSTEM\n2,SYSTEM\n")
    withdraw(home, ["buses.csv"])
    count = "select count(voltage_setpoint_pu), sum(load_mw) from marts.buses"
    assert rows(home, count) == [(held, 100)]
    for file in (home.path / "tables" / "buses").rglob("*.parquet"):
        file.unlink()
    assert "buses" in ingest(home, [home.originals], again=True).changed
    assert rows(home, count) == [(held, 100)]
