import csv
import io
import json
import math

import numpy as np
import pytest

import flexramp
from benchmarks.peers import pypower_flow
from flexramp.vocabulary.errors import InputError
from orchestration.cli import app

SLACK, GENERATOR, LINE = "1 3 0 0 0 0 1 1 0", "1 0 0 999 -999 1 100 1 999 0", "1 2 0.1 0 0 0 0 0 0 0 1"


@pytest.fixture
def case(tmp_path):
    def write(bus, gen=GENERATOR, branch=LINE, more="", base=100):
        matrices = f"mpc.bus = [{bus}];\nmpc.gen = [{gen}];\nmpc.branch = [{branch}];\n"
        (tmp_path / "case.m").write_text(f"function mpc = small\nmpc.baseMVA = {base};\n{matrices}{more}")
        return tmp_path / "case.m"

    return write


@pytest.fixture
def command(capsys):
    def run(*arguments):
        app(["powerflow", *map(str, arguments)], standalone_mode=False)
        return capsys.readouterr()

    return run


def by_bus(flow, column):
    return flow.buses.set_index("bus")[column].to_dict()


def test_a_case_with_no_costs_in_each_format(case, command):
    """90 MW behind a resistance of 0.1 leave 0.9 p.u., and 100 MW are sent."""
    file = case(f"{SLACK}; 2 1 90 0 0 0 1 1 0")
    result = json.loads(command(file, "--format", "json", "--branches").out)
    assert (result["losses_mw"], result["slack_mw"]) == (10, {"1": 100})
    assert result["vm_pu"] == pytest.approx({"1": 1, "2": 0.9})
    assert (result["branches"]["1:1-2"]["to_mw"], result["branches"]["1:1-2"]["limit_mva"]) == (-90, None)
    printed = command(file, "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(printed.out)))
    assert [(row["bus_type"], row["generation_mw"]) for row in rows] == [("slack", "100.0"), ("pq", "0.0")]
    assert printed.err == "Losses: 10.0000 MW. Voltages: 0.90000 p.u. at bus 2 to 1.00000 at bus 1.\n"
    assert command(file).out.startswith(printed.err)


def test_another_base_gives_the_same_flow(case):
    on_100 = flexramp.powerflow(case(f"{SLACK}; 2 1 50 9 3 4 1 1 0", branch="1 2 .02 .1 .2 0 0 0 1.02 3 1"))
    on_10 = flexramp.powerflow(case(f"{SLACK}; 2 1 50 9 3 4 1 1 0", branch="1 2 .002 .01 2 0 0 0 1.02 3 1", base=10))
    assert by_bus(on_10, "vm_pu") == pytest.approx(by_bus(on_100, "vm_pu"))
    assert on_10.slack_mw == pytest.approx(on_100.slack_mw)


def test_what_is_out_of_service_isolated_or_dead_is_left_out(case):
    buses = f"{SLACK}; 2 2 90 0 0 0 1 1 0; 3 4 50 0 0 0 1 1 0; 4 1 0 0 0 5 1 1 0"
    generators = f"{GENERATOR}; 2 50 0 9 -9 1 100 0 99 0; 3 50 0 9 -9 1 100 1 99 0"
    branches = f"{LINE}; 1 2 0 0 0 0 0 0 0 0 0; 2 3 0 0.1 0 0 0 0 0 0 1"
    flow = flexramp.powerflow(case(buses, generators, branches, "mpc.reserves.req = 5;"))
    assert by_bus(flow, "vm_pu") == pytest.approx({"1": 1, "2": 0.9})
    assert flow.notices == ["nothing supplies bus 4, so it is left out"]


def test_a_generator_at_a_pq_bus_gives_its_mvar_unless_told_to_hold(case):
    file = case(f"{SLACK}; 2 1 0 100 0 0 1 1 0", f"{GENERATOR}; 2 0 10 200 0 1 100 1 0 0", "1 2 0 0.1 0 0 0 0 0 0 1")
    assert by_bus(flexramp.powerflow(file), "vm_pu")["2"] == pytest.approx(0.9)
    assert by_bus(flexramp.powerflow(file, all_pv=True), "generation_mvar")["2"] == pytest.approx(100)


def test_the_generators_of_a_bus_share_its_reactive_limit(case, command):
    """They give 10 of the 100 Mvar, and the line brings V (1 - V) / x = 90 at 0.9 p.u."""
    generators = f"{GENERATOR}; 2 0 0 4 0 1 100 1 9 0; 2 0 0 6 0 1 100 1 9 0"
    file = case(f"{SLACK}; 2 2 0 100 0 0 1 1 0", generators, "1 2 0 0.1 0 0 0 0 0 0 1")
    assert by_bus(flexramp.powerflow(file), "vm_pu")["2"] == 1
    result = json.loads(command(file, "--q-limits", "--format", "json").out)
    assert (result["vm_pu"]["2"], result["generation_mvar"]["2"]) == pytest.approx((0.9, 10))
    assert result["reactive_limit"] == {"2": "upper"}


def test_a_slack_at_its_reactive_limit_hands_over(case):
    generators = "1 0 0 10 0 1 100 1 99 0; 2 0 0 999 -999 1 100 1 99 0"
    file = case("1 3 0 100 0 0 1 1 5; 2 2 0 0 0 0 1 1 0", generators, "1 2 0 0.1 0 0 0 0 0 0 1")
    flow = flexramp.powerflow(file, q_limits=True)
    assert by_bus(flow, "vm_pu") == pytest.approx({"1": 0.9, "2": 1})
    assert by_bus(flow, "va_degrees")["1"] == pytest.approx(5)
    assert flow.notices == ["slack bus 1 reached a reactive limit, and bus 2 took over"]


def test_a_reference_bus_with_no_generator_gives_way_to_the_first_pv_bus(case):
    flow = flexramp.powerflow(case("2 3 90 0 0 0 1 1 0; 1 2 0 0 0 0 1 1 0"))
    assert flow.slack_mw == pytest.approx({"1": 100}) and "bus 1 is the slack" in flow.notices[0]


def test_two_reference_buses_keep_their_angles(case):
    generators = f"{GENERATOR}; 2 0 0 999 -999 1 100 1 999 0"
    flow = flexramp.powerflow(case(f"{SLACK}; 2 3 0 0 0 0 1 1 -30", generators, "1 2 0 0.5 0 0 0 0 0 0 1"))
    assert flow.slack_mw == pytest.approx({"1": 100, "2": -100})  # sin 30° / 0.5


def test_a_dc_line_carries_its_set_flow_less_its_losses_to_another_island(case):
    """Of 50 MW, 1 + 2% are lost. The other island's generator makes up the rest of its 60."""
    buses, generators = f"{SLACK}; 2 1 40 0 0 0 1 1 0; 3 2 60 0 0 0 1 1 0", f"{GENERATOR}; 3 0 0 9 -9 1 100 1 99 0"
    line = "mpc.dcline = [1 3 1 50 0 0 0 1 1 0 99 0 0 0 0 1 0.02];"
    flow = flexramp.powerflow(case(buses, generators, "1 2 0 0.1 0 0 0 0 0 0 1", line))
    assert flow.slack_mw == pytest.approx({"1": 90, "3": 12})


def test_a_large_phase_shift_is_solved_from_a_flat_start(case):
    flow = flexramp.powerflow(case(f"{SLACK}; 2 1 250 0 0 0 1 1 0", branch="1 2 0 0.1 0 0 0 0 1 150 1"))
    assert by_bus(flow, "vm_pu")["2"] == pytest.approx(math.cos(math.radians(15)))
    assert by_bus(flow, "va_degrees")["2"] == pytest.approx(-165)


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"bus": f"{SLACK}; 2 1 251 0 0 0 1 1 0"}, "does not converge .* 0 MW of generation for 251 MW of load"),
        ({"gen": "1 0 0 9 -9 1 100 0 9 0"}, "no generator is in service"),
        ({"gen": "1 0 0 9 -9 0 100 1 9 0"}, "mpc.gen row 1.*set point is not above zero"),
        ({"gen": "1 Inf 0 9 -9 1 100 1 9 0"}, "mpc.gen row 1.*infinite"),
        ({"gen": "1 0 0 -9 9 1 100 1 9 0"}, "Qmin is above Qmax, or one is infinite on the wrong side, for G1"),
        ({"gen": "1 0 0 9 5 1 100 1 9 0"}, "none is left to hold a voltage"),
        ({"branch": "1 2 0 0 0 0 0 0 0 0 1"}, "mpc.branch row 1.*impedance is zero"),
        ({"branch": "1 2 0 1 0 0 0 0 0 0 0"}, "bus 2 has load or generation, but no branch"),
        ({"bus": f"{SLACK}; 2 7 90 0 0 0 1 1 0"}, "mpc.bus row 2.*its type"),
    ],
)
def test_a_case_with_no_flow_is_refused_with_its_cause(case, parts, cause):
    with pytest.raises(InputError, match=f"case.m.*{cause}"):
        flexramp.powerflow(case(**{"bus": f"{SLACK}; 2 1 90 0 0 0 1 1 0"} | parts), q_limits=True)


@pytest.mark.parametrize(
    ("file", "losses_mw", "lowest_pu"),
    [
        ("networks/pglib/pglib_opf_case5_pjm.m", "2.7425", "0.98938"),
        ("networks/pglib/pglib_opf_case118_ieee.m", "244.148", "0.95399"),
        ("rts-gmlc/results/matpower/RTS_GMLC.m", "153.965", "0.951"),  # As MATPOWER prints them beside the case.
    ],
)
def test_public_cases_have_their_known_figures_and_pypowers_voltages(reference_data, file, losses_mw, lowest_pu):
    flow = flexramp.powerflow(reference_data / file)
    for found, known in ((flow.losses_mw, losses_mw), (flow.buses["vm_pu"].min(), lowest_pu)):
        assert f"{found:.{len(known.partition('.')[2])}f}" == known
    for q_limits, solve in ((False, pypower_flow.solve), (True, pypower_flow.solve_within_limits)):
        buses = flexramp.powerflow(reference_data / file, q_limits=q_limits).buses.set_index("bus")
        expected = pypower_flow.voltages(solve(pypower_flow.read(reference_data / file)))
        assert (buses["vm_pu"] * np.exp(1j * np.radians(buses["va_degrees"]))).to_dict() == pytest.approx(
            expected, abs=1e-6
        )


def test_public_cases_with_no_solution_say_so(reference_data):
    with pytest.raises(InputError, match="does not converge"):
        flexramp.powerflow(reference_data / "networks/pglib/pglib_opf_case240_pserc.m")
    california = reference_data / "networks/california/CaliforniaTestSystem.m"
    with pytest.raises(InputError, match=r"does not converge.*--all-pv"):
        flexramp.powerflow(california)
    assert len(flexramp.powerflow(california, all_pv=True).buses) == 8870
