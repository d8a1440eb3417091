"""The generator of large systems, on a made-up network of five buses and on the public ones."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import flexramp
from flexramp.vocabulary import trade_calendar
from orchestration.cli import app
from solvers.synthetic import networks, planning
from solvers.synthetic.system import system_tables

DAY = date(2026, 9, 16)


def network(lines, loads, plants, baas=None):
    """Lines are (from, to, limit) with equal reactances, and plants (bus, technology, MW)."""
    buses = pd.DataFrame({"bus": list(loads), "load_mw": list(loads.values())})
    branches = pd.DataFrame(lines, columns=["from_bus", "to_bus", "limit_mw"]).astype({"limit_mw": float})
    fleet = pd.DataFrame(plants, columns=["bus", "technology", "pmax_mw"])
    return networks.Network(
        buses.assign(baa=[(baas or {}).get(bus, "CISO") for bus in loads]),
        branches.assign(branch=[f"L{n}" for n in branches.index], reactance_pu=0.1, resistance_pu=0.0),
        fleet.assign(resource=fleet["bus"] + "_" + fleet["technology"].str.upper()),
        frozenset({"CISO"}),
        added_mw=100.0,
    )


def studied(lines, plants, demand_mw, contingencies=0):
    """Load at B alone. Returns the study's tables."""
    buses = dict.fromkeys(sorted({bus for line in lines for bus in line[:2]}), 0.0) | {"B": 1.0}
    made = network(lines, buses, plants)
    fleet = made.plants.assign(baa="CISO", factor=1.0)
    study = planning.Study(made, fleet, planning.transfers(made, fleet))
    hour = planning.Hour(*(pd.Series({"CISO": value}) for value in (demand_mw, 1.0, 1.0)))
    study.choose_contingencies(hour, contingencies)
    study.reinforce(hour)
    return study.tables()


@pytest.mark.parametrize(
    ("limit", "local", "expected"),
    [
        (400, "engine", 400),  # Relief costs 60 - 38 = $22, under the bulk system's $40.
        (400, "oil", 575),  # Relief costs $122, so all 500 MW flow: 1.15 x 500.
        (200, "engine", 575),  # A smaller branch is overloaded at $2.
        (600, "oil", 600),
    ],
)
def test_a_rating_is_raised_only_where_relief_costs_more_than_the_overload(limit, local, expected):
    tables = studied([("A", "B", limit)], [("A", "combined_cycle", 1000), ("B", local, 1000)], 500)
    assert tables["branches"][["limit_mw", "emergency_limit_mw"]].to_numpy().tolist() == [[expected, 1.2 * expected]]


def test_contingencies_cut_off_no_bus_and_take_one_branch_of_a_series():
    """600 MW go from S to A, and then 400 directly to B and 200 by way of M."""
    lines = [("S", "A", 700), ("A", "B", 450), ("A", "M", 450), ("M", "B", 600)]
    tables = studied(lines, [("S", "geothermal", 1000)], 600, contingencies=4)
    assert tables["contingencies"]["element"].tolist() == ["L1", "L2"]
    assert tables["branches"]["limit_mw"].tolist() == [700, 450, 450, 600]
    assert tables["branches"]["emergency_limit_mw"].tolist() == [840, 690, 690, 720]  # 1.15 x 600, where over 1.2 x.


def five_buses(first=DAY, seed=0):
    made = network(
        [("A", "B", 400), ("B", "C", 400), ("C", "A", 400), ("C", "D", 300), ("D", "A", 300), ("B", "E", 20)],
        {"A": 0.0, "B": 400.0, "C": 300.0, "D": 200.0, "E": 100.0},
        [("A", "reservoir", 900), ("A", "solar", 400), ("C", "engine", 500), ("C", "import", 90), ("D", "wind", 100)],
        baas={"D": "EAST"},
    )
    return system_tables(made, first, first, seed, contingencies=3, history_days=2)


def test_each_baa_gets_batteries_and_the_turbines_that_it_lacks():
    resources = five_buses()["resources"].set_index("resource")["pmax_mw"]
    added = resources[resources.index.str.contains("BATTERY|TURBINE")].to_dict()
    # 14% of 800 and of 200 MW. EAST has only wind, so needs 91% of its load; CISO has 405 + 500 + 90 MW.
    assert added == {
        "CISO_BATTERY_1": 56,
        "CISO_BATTERY_2": 56,
        "EAST_BATTERY_1": 28,
        "EAST_TURBINE_1": 91,
        "EAST_TURBINE_2": 91,
    }


def test_a_seed_gives_the_same_tables_and_another_gives_others():
    first, again, other = five_buses(), five_buses(), five_buses(seed=1)
    for name, rows in first.items():
        pd.testing.assert_frame_equal(rows, again[name])
    assert not first["forecasts"].equals(other["forecasts"])
    assert not first["standing_bids"].equals(other["standing_bids"])


@pytest.mark.parametrize(("day", "hours"), [(date(2026, 3, 8), 23), (date(2026, 11, 1), 25)])
def test_load_bids_in_every_hour_when_the_clocks_change(day, hours):
    assert five_buses(day)["bids"].groupby(["resource", "product"]).size().tolist() == [hours] * 8


@pytest.mark.slow
def test_the_tables_clear_with_every_bid_taken_and_no_limit_relaxed():
    """As given, the line to E could carry a fifth of its load."""
    results = flexramp.run("day-ahead", five_buses(), DAY, settings={"day_ahead.gap": 0.05})
    assert results["market_runs"]["market_run"].tolist() == ["ifm", "ifm_mpm", "ruc", "ruc_mpm"]
    assert results["market_audit"]["passed"].all()
    assert results["relaxations"].empty
    assert results["market_notices"].empty
    assert "refused" not in set(results["bid_changes"]["action"])
    assert results["prices"].query("product == 'energy'")["price"].between(-20, 120).all()


def western_files(folder, bus=1002, fuel="Gas"):
    folder.mkdir()
    (folder / "wecc240.csv").write_text("BUS_I,LOAD\n1002,0.3\n2401,1.0\n2402,0.5\n")
    sheets = {
        "Generator": pd.DataFrame({"genname": ["G"], "busname": bus, "Gen_Type": fuel, "Pmin": 0, "Pmax": 2000}),
        "ESS": pd.DataFrame({"essname": ["PUMP"], "busname": 2401, "DIS_Max": 100}),
        "Line": pd.DataFrame(
            {
                "StartBusName": [1002, 2401, 2402],
                "EndBusName": [2401, 2402, 1002],
                "X": 0.02,
                "FlowLim": [900, 99999, 900],
            }
        ),
    }
    with pd.ExcelWriter(folder / "WECC240_2018_Generation_scheduling.xlsx") as workbook:
        for name, rows in sheets.items():
            rows.to_excel(workbook, sheet_name=name, index=False)
    return folder


def test_the_command_writes_files_that_can_be_read_and_never_over_others(tmp_path):
    arguments = ["synthesize", "western", str(western_files(tmp_path / "network")), str(tmp_path / "out")]
    assert "2 BAAs, 3 buses" in CliRunner().invoke(app, arguments).output
    tables = flexramp.read(*(tmp_path / "out").glob("*.csv"))
    units = tables["resources"].query("resource.str.startswith('G_')")
    assert sorted(units["pmax_mw"]) == [350, 350, 650, 650]  # 35% and 65% of 2,000 MW, each in two.
    assert tables["branches"]["limit_mw"].isna().tolist() == [False, True, False]
    assert "is not an empty folder" in str(CliRunner().invoke(app, arguments).exception)


@pytest.mark.parametrize(
    ("fault", "words"), [({"bus": 7}, "the bus 7 is not known"), ({"fuel": "Tide"}, "generator type Tide is not known")]
)
def test_a_bad_network_is_named_and_nothing_is_written(tmp_path, fault, words):
    folder = western_files(tmp_path / "network", **fault)
    result = CliRunner().invoke(app, ["synthesize", "western", str(folder), str(tmp_path / "out")])
    assert words in str(result.exception)
    assert "scheduling.xlsx" in str(result.exception)
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_california_has_its_real_size_and_evening_ramp(reference_data):
    tables = flexramp.synthesize("california", reference_data / "networks" / "california", DAY)
    resources = tables["resources"]
    assert (len(tables["buses"]), len(tables["contingencies"]), len(tables["baas"])) == (8870, 100, 5)
    assert len(resources) > 2000
    assert resources.query("resource_type == 'storage'")["pmax_mw"].sum() > 5000
    assert set(tables["reserve_requirements"]["product"]) == {"reg_up", "reg_down", "spin", "non_spin"}
    dam = (
        tables["forecasts"].query("run == 'dam'").groupby("interval_start")[["demand_mw", "solar_mw", "wind_mw"]].sum()
    )
    net_mw = dam.loc[trade_calendar.intervals(DAY, 60)].to_numpy() @ [1, -1, -1]
    ramps = net_mw[3:] - net_mw[:-3]
    assert 12_000 < ramps.max() < 20_000
    assert 15 <= np.argmax(ramps) <= 17


@pytest.mark.slow
def test_the_western_baas_form_a_mesh(reference_data):
    tables = flexramp.synthesize("western", reference_data / "networks" / "wecc240", DAY)
    assert (len(tables["buses"]), len(tables["contingencies"]), len(tables["baas"])) == (243, 100, 19)
    assert len(tables["transfers"]) >= 2 * len(tables["baas"])  # A chain would have one fewer than the BAAs.


def test_the_study_adds_a_condenser_where_a_voltage_sags_and_rates_a_line_for_its_mva():
    """Alone, 90 Mvar of load would leave B at 0.9 p.u. With both ends at 1, 100 MW take 5 Mvar: 100.1 MVA."""
    made = network([("A", "B", 100.05)], {"A": 0.0, "B": 100.0}, [("A", "geothermal", 1000)])
    buses = made.buses.assign(load_mvar=[0, 90], voltage_setpoint_pu=[1, np.nan], min_mvar=np.nan, max_mvar=np.nan)
    fleet = made.plants.assign(baa="CISO", factor=1.0, min_mvar=-500.0, max_mvar=500.0)
    study = planning.Study(replace(made, buses=buses), fleet, planning.transfers(made, fleet))
    study.reinforce(planning.Hour(*(pd.Series({"CISO": value}) for value in (100.0, 1.0, 1.0))))
    tables = study.tables()
    assert tables["buses"].loc[1, ["voltage_setpoint_pu", "min_mvar", "max_mvar"]].tolist() == [1, -200, 200]
    assert tables["branches"]["limit_mw"].item() == 120  # 1.15 x 100.1, rounded up.
