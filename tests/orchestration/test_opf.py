import json

import pytest

from flexramp.errors import InputError
from orchestration.opf import print_opf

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
        ("0 0 1 -360", "0 0 0 -360", "network is in pieces"),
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
