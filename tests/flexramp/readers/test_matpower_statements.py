"""A MATPOWER case's statements are followed without running it, and one that is not understood is refused."""

import pytest

from flexramp.readers import matlab, matpower
from flexramp.readers.documents import Document
from flexramp.vocabulary.errors import InputError
from tests.support.foreign_files import FEEDER
from tests.support.reading import readings

VERSION_1 = """function [baseMVA, bus, gen, branch, areas, gencost] = old
baseMVA = 100;
bus = [1 3 0 0 0; 2 1 150/2 0 0];
gen = [1 0 0 0 0 1 100 1 80 0];
branch = [1 2 0 0.1 0 0 0 0 0 0 1 75 3 -75 -3];
areas = [1 1];
gencost = [2 0 0 2 20 0];
return;
"""


def case(text):
    return matpower.parse(Document("case.m", text.encode()))


def test_kilowatts_and_ohms_are_converted():
    feeder = case(FEEDER)
    assert feeder.buses["load_mw"].tolist() == [0, 1.5]
    # 4 ohms is 0.1 on 10 MVA, and so 1 on 100.
    assert feeder.branches[["resistance_pu", "reactance_pu"]].iloc[0].tolist() == pytest.approx([0.5, 1])


def test_version_1_has_flows_where_version_2_has_angle_limits():
    old = case(VERSION_1)
    assert (old.buses["load_mw"].tolist(), old.flow_ranges) == ([0, 75], [])
    assert {table.name for table, _ in readings(VERSION_1)[0].rows} >= {"buses", "branches", "resources"}


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("x = [1 -2, 3 - 4, 5-6 +7]", [[1, -2, -1, -1, 7]]),
        ("x = [-2^2, 2^-1, 2^3^2, 8/2/2, 1+2*3, sqrt(9)/2]", [[-4, 0.5, 64, 2, 7, 1.5]]),
        ("a = [1 2; 3 4]; x = a(end, :)' .* [2; 3]", [[6], [12]]),
        ("x = [1 2; 3 4]; x(x(:, 1) > 2, 2) = 0", [[1, 2], [3, 0]]),
        ("x = [1 2; 3 4; 5 6]; x(1:2:end, :) = []", [[3, 4]]),
        ("a = 2; x = [a (3)\n ones(1, 2) * a]", [[2, 3], [2, 2]]),
        ("x = 1; if x > 1, x = 2; elseif x == 1, x = 3; else x = 4; end", [[3]]),
        ("x = 1;\nif 0\n for k = 1:3\n x = k;\n end\nend\nreturn\nx = 5", [[1]]),
    ],
)
def test_expressions_mean_what_they_do_in_matlab(code, expected):
    assert matlab.follow(code, {}).variables["x"].tolist() == expected


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("mpc.bus(:, PD) = rand(2, 1);", "mpc.bus: later code changes it, in line 18, .*the function rand is not run"),
        ("mpc = scale_load(2, mpc);", "line 18: .* sets the whole of mpc"),
        ("for k = 1:2\n mpc.bus(k, PD) = 0;\nend", "mpc.bus: .* in line 19, .*in a loop"),
        ("if exist('x')\n mpc.gen(1, 9) = 1;\nend", "mpc.gen: .*under a condition"),
        ("if exist('x'), return; end", "line 18: 'return' could change the case"),
        ("k = other(); mpc.gen(1, 9) = k;", "mpc.gen: .*k is not known"),
        ("eval('mpc.baseMVA = 1');", "line 18: .* could change the case"),
        ("more_changes", "line 18: 'more_changes' could change the case"),
        ("mpc.baseMVA += 1;", "mpc.baseMVA: later code changes it"),
        ("mpc.gen(5, 9) = 1;", "outside its matrix"),
        ("mpc.gen = ones(1e6, 1e6);", "more than 100,000,000 numbers"),
    ],
)
def test_a_change_that_is_not_understood_is_refused(code, message):
    with pytest.raises(InputError, match=message):
        case(FEEDER + code)


def test_code_that_changes_nothing_of_the_case_is_passed_over():
    extra = "names = cellfun(@upper, mpc.bus_name);\nfprintf('%d buses', 2);\nend\nfunction other\nmpc.bus = 0;\n"
    assert case(FEEDER + extra).buses["load_mw"].tolist() == [0, 1.5]


def test_what_the_tables_cannot_hold_is_named():
    line = "mpc.dcline = [1 2 1 0 0 0 0 1 1 -9 9 0 0 0 0 0 0];\nmpc.dclinecost = [2 0 0 2 7.3 0];\nmpc.gen(9) = Inf;"
    (notice,) = readings(FEEDER + line)[0].notices
    assert "the cost of DC1; the infinite limit of G1" in notice
