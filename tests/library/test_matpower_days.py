"""A MATPOWER case as input tables."""

import json
import math

import pandas as pd
import pytest

import flexramp
from orchestration.cli.opf import print_opf
from tests.support import put, rows

DAY = "2026-06-17"
CASE = """function mpc = three
mpc.baseMVA = 100;
mpc.bus = [
    1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
    2 1 -20 0 0 0 1 1 0 230 1 1.1 0.9;
    3 1 200 0 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
    1 0 0 0 0 1 100 1 300 0;
    3 0 0 0 0 1 100 1 150 10;
    3 0 0 0 0 1 100 1 0 -30;
];
mpc.branch = [
    1 2 0 0.1 0 0 0 0 0 0 1 -360 360;
    2 3 0 0.1 0 120 0 0 0 0 1 -360 360;
];
mpc.gencost = [
    2 0 0 2 20 0;
    2 0 0 2 50 0;
    2 0 0 2 60 0;
];
"""


def first_hour(results, mart, by, value):
    found = results[mart].query("market_run == 'ifm' and product == 'energy'")
    return found.groupby(by)[value].first().to_dict()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_case_runs_a_whole_day_at_its_own_load_or_at_a_forecast(tmp_path, encoding):
    """The line into bus 3 carries 120 MW, 20 of them bus 2's negative load. G3 is a load that values 30 MW at $60."""
    (tmp_path / "three.m").write_text(CASE, encoding)
    tables = flexramp.read(tmp_path / "three.m")
    results = flexramp.run("day-ahead", tables, DAY)
    assert first_hour(results, "awards", "resource", "award_mw") == {"G1": 100, "G2": 110, "G3": -30, "INJECTION_2": 20}
    assert [first_hour(results, "prices", "node", "price")[bus] for bus in "123"] == [20, 20, 50]
    assert list(results["market_notices"]["notice"]) == ["standing_demand"]

    hours = pd.date_range(DAY, periods=24, freq="h")
    tables["forecasts"] = pd.DataFrame({"interval_start": hours, "baa": "SYSTEM", "run": "dam", "demand_mw": 60})
    results = flexramp.run("day-ahead", tables, DAY)
    assert first_hour(results, "awards", "resource", "award_mw") == {"G1": 60, "G2": 10, "G3": -30, "INJECTION_2": 20}
    assert first_hour(results, "prices", "node", "price")["3"] == 20 and results["market_notices"].empty


def test_ingest_takes_a_case_and_names_what_the_tables_cannot_hold(home):
    one_way = "mpc.dcline = [\n1 3 1 0 0 0 0 1 1 0 40 0 0 0 0 0 0.02;\n];\n"
    report = put(home, "three.m", CASE + one_way)
    assert rows(home, "select dc_line, limit_mw from marts.dc_lines") == [("DC1", 40)]
    assert rows(home, "select baa, standing_demand_mw from marts.standing_demand") == [("SYSTEM", 200)]
    assert report.notices[0].endswith("the narrower limit and losses of DC1")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["case5_pjm", "case118_ieee", "case240_pserc"])
def test_a_public_cases_day_has_the_prices_of_its_optimal_power_flow(reference_data, capsys, name):
    [file] = (reference_data / "networks" / "pglib").glob(f"*{name}.m*")
    print_opf(file, "json")
    expected = json.loads(capsys.readouterr().out)
    classic = {"network.losses": False, "day_ahead.reliability_capacity": False, "day_ahead.imbalance_reserves": False}
    results = flexramp.run("day-ahead", flexramp.read(file), DAY, settings=classic)
    prices = first_hour(results, "prices", "node", "price")
    assert {bus: prices[bus] for bus in expected["lmp"]} == pytest.approx(expected["lmp"], abs=1e-3)
    assert results["market_runs"].set_index("market_run")["objective_usd"]["ifm"] == pytest.approx(
        24 * expected["objective"]
    )


def test_a_phase_shift_moves_flow_as_in_the_case(tmp_path):
    """Of two like lines, the shifted one carries 100 x 0.02 / 0.1 = 20 MW less, so a limit of 60 on the other allows 100."""
    pair = f"2 3 0 0.1 0 60 0 0 0 0 1 -360 360;\n2 3 0 0.1 0 0 0 0 0 {math.degrees(0.02)} 1 -360 360;"
    (tmp_path / "three.m").write_text(CASE.replace("2 3 0 0.1 0 120 0 0 0 0 1 -360 360;", pair))
    results = flexramp.run("day-ahead", flexramp.read(tmp_path / "three.m"), DAY)
    assert first_hour(results, "awards", "resource", "award_mw")["G1"] == pytest.approx(100 - 20)
    assert first_hour(results, "prices", "node", "price")["3"] == 50


def test_a_forecast_that_lacks_its_run_is_not_taken_for_standing_demand(home):
    with pytest.raises(flexramp.FlexrampError, match="looks like forecasts but has no column run"):
        put(home, "a.csv", "interval_start,baa,demand_mw\n2026-06-17 10:00,X,100")
