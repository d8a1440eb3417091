import json
import math

import pytest

from flexramp.vocabulary.errors import InputError
from orchestration.cli.opf import print_opf

CASE = """function mpc = two
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
    7 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
    9 1 170 0 10 0 1 1 0 230 1 1.1 0.9; % 10 MW of it is a shunt
];
mpc.gen = [
    7 0 0 0 0 1 100 1 300 0;
    9 0 0 0 0 1 100 1 100 10;
    9 0 0 0 0 1 100 0 100 0;
];
mpc.branch = [
    7 9 0 0.1 0 100 0 0 0 0 1 -360 360;
];
mpc.gencost = [
    2 0 0 2 20 5 0 0 0 0;
    1 0 0 3 0 0 50 2000 100 5000;
    2 0 0 2 1 0 0 0 0 0;
];
"""


def opf(path, capsys):
    print_opf(path, "json")
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_case_worked_by_hand(tmp_path, capsys, encoding):
    (tmp_path / "case.m").write_text(CASE, encoding, newline="\r\n")
    result = opf(tmp_path / "case.m", capsys)
    assert (result["objective"], result["lmp"]) == (20 * 100 + 5 + 2000 + 30 * 60, {"7": 20, "9": 60})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("9 1 170", "9 1 900", "no dispatch is feasible"),
        ("7 9 0 0.1", "7 8 0 0.1", "mpc.branch row 1: it names a bus"),
        ("0 0 1 -360", "0 0 0 -360", "no dispatch is feasible"),
        ("mpc.baseMVA", "mpc.A = [1 0 0 0];\nmpc.baseMVA", "mpc.A: extra linear constraints would change the answer"),
        ("mpc.baseMVA", "mpc.reserves.req = 9;\nmpc.baseMVA", "mpc.reserves: zonal reserves would change the answer"),
        ("1 300 0;", "1 300 Inf;", "mpc.gen row 1: Pmin is above Pmax, or one is infinite on the wrong side"),
        ("100 5000", "100 2100", "mpc.gencost row 2: its marginal cost falls"),
        ("1 300 0;", "1 lots 0;", "mpc.gen: it holds something other than numbers"),
        ("mpc.baseMVA", "baseMVA", "not a MATPOWER case"),
    ],
)
def test_a_bad_case_names_its_fault(tmp_path, old, new, message):
    (tmp_path / "case.m").write_text(CASE.replace(old, new))
    with pytest.raises(InputError, match=f"case.m.*{message}"):
        print_opf(tmp_path / "case.m", "json")


@pytest.mark.parametrize(
    ("name", "objective"), [("case5_pjm", 17479.90), ("case118_ieee", 93132.68), ("case240_pserc", 3270857.34)]
)
def test_the_power_grid_library(reference_data, capsys, name, objective):
    result = opf(reference_data / f"networks/pglib/pglib_opf_{name}.m", capsys)
    assert result["objective"] == pytest.approx(objective, abs=0.005)
    if name == "case5_pjm":
        assert list(result["lmp"].values()) == pytest.approx([16.98, 26.38, 30.00, 39.94, 10.00], abs=0.005)


def changed(tmp_path, capsys, *swaps, extra=""):
    """The case with a flat $50 at bus 9, and no minimum there."""
    text = CASE.replace("1 0 0 3 0 0 50 2000 100 5000", "2 0 0 2 50 0 0 0 0 0").replace("1 100 10;", "1 200 0;")
    for old, new in swaps:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "case.m").write_text(text + extra)
    result = opf(tmp_path / "case.m", capsys)
    return result["objective"] - 5, result["lmp"]


def dc_line(most=100, losses="0 0"):
    return f"mpc.dcline = [7 9 1 0 0 0 0 1 1 0 {most} 0 0 0 0 {losses}];\n"


@pytest.mark.parametrize(
    ("extra", "objective", "price"),
    [
        (dc_line(), 3600, 20),
        (dc_line("Inf") + "mpc.dclinecost = [2 0 0 2 7.3 11];", 3600 + 80 * 7.3 + 11, 27.3),
        (dc_line() + "mpc.dclinecost = [1 0 0 3 0 0 30 60 100 2860];", 130 * 20 + 60 + 50 * 50, 50),
        (dc_line(200, "4 0.2"), (100 + 84 / 0.8) * 20, 25),
        ("mpc.if.map = [1 -1];\nmpc.if.lims = [1 -60 5];", 60 * 20 + 120 * 50, 50),
    ],
    ids=["free DC", "DC cost", "piecewise DC cost", "DC losses", "interface"],
)
def test_dc_lines_and_interfaces(tmp_path, capsys, extra, objective, price):
    found, lmp = changed(tmp_path, capsys, extra=extra)
    assert (found, lmp) == (pytest.approx(objective), {"7": 20, "9": pytest.approx(price)})


def test_an_angle_limit_binds(tmp_path, capsys):
    mw = 100 * math.radians(3) / 0.1
    assert changed(tmp_path, capsys, ("-360 360", "-1 3"))[0] == pytest.approx(20 * mw + 50 * (180 - mw))
    assert changed(tmp_path, capsys, ("-360 360", "0 0"))[0] == 20 * 100 + 50 * 80


def test_a_generator_may_have_no_limit_unless_the_cost_then_has_none(tmp_path, capsys):
    assert changed(tmp_path, capsys, ("1 200 0;", "1 Inf 0;")) == (20 * 100 + 50 * 80, {"7": 20, "9": 50})
    with pytest.raises(InputError, match="the cost has no least value"):
        changed(tmp_path, capsys, ("1 300 0;", "1 Inf 0;"), ("1 200 0;", "1 0 -Inf;"), ("0.1 0 100", "0.1 0 0"))


def test_islands_are_solved_and_a_dead_bus_has_no_price(tmp_path, capsys):
    apart = ("0 0 1 -360", "0 0 0 -360"), ("7 3 0 0", "8 1 0 0 0 0 1 1 0 230 1 1.1 0.9;\n7 3 30 0")
    assert changed(tmp_path, capsys, *apart) == (30 * 20 + 180 * 50, {"7": 20, "9": 50})


def test_a_dispatchable_load_is_valued_at_its_cost_curve(tmp_path, capsys):
    # Up to 30 MW more at bus 7 is worth $25, which is more than the $20 that it costs there.
    found = changed(
        tmp_path, capsys, ("9 0 0 0 0 1 100 0 100 0", "7 0 0 0 0 1 100 1 0 -30"), ("2 0 0 2 1 0", "2 0 0 2 25 0")
    )
    assert found == (20 * 130 + 50 * 80 - 25 * 30, {"7": 20, "9": 50})
