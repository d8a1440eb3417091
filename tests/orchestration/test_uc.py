"""pglib-uc cases: `flexramp uc`, and as input tables."""

import gzip
import json

import pytest

import flexramp
from flexramp.readers import pglib_uc, recognise
from flexramp.readers.documents import Document
from flexramp.readers.hints import Hints
from orchestration.cli.uc import print_uc
from solvers.market import uc
from tests.support.pglib_uc import least_cost, random_case, thermal

STARTS = [{"lag": 1, "cost": 100}, {"lag": 3, "cost": 700}]


def small(**changes):
    """STEAM starts cold, at its limit of 60 MW, and comes down 30 MW an hour."""
    steam = thermal(40, 200, 20, ramp_startup_limit=60, ramp_down_limit=30, startup=STARTS) | changes
    return {
        "time_periods": 3,
        "demand": [150, 210, 110],
        "reserves": [0, 20, 0],
        "thermal_generators": {"STEAM": steam, "PEAKER": thermal(0, 300, 90, must_run=1)},
        "renewable_generators": {"WIND": {"power_output_minimum": [10] * 3, "power_output_maximum": [10] * 3}},
    }


def written(folder, case, name="case.json"):
    (folder / name).write_text(case if isinstance(case, str) else json.dumps(case))
    return folder / name


@pytest.mark.parametrize("seed", [*range(3), *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 40))])
def test_the_objective_is_that_of_the_benchmarks_own_model(seed):
    case = random_case(seed)
    found = uc.solve(uc.case_of(pglib_uc.UcCase.model_validate(case), gap=0))
    assert found.objective == pytest.approx(least_cost(case), abs=1e-3)


def test_an_early_restart_is_as_cold_as_the_first_start_as_in_the_benchmarks_model():
    case = small(startup=[STARTS[0], {"lag": 4, "cost": 700}], ramp_down_limit=200) | {"demand": [70, 10, 70]}
    found = uc.solve(uc.case_of(pglib_uc.UcCase.model_validate(case), gap=0))
    assert found.objective == pytest.approx(2 * (700 + 60 * 20)) == least_cost(case)


def test_the_command_gives_the_cost_and_the_schedule(tmp_path, capsys):
    packed = tmp_path / "case.json.gz"
    packed.write_bytes(gzip.compress(json.dumps(small()).encode()))
    print_uc(packed, 0.0, 60, True, "json")
    found = json.loads(capsys.readouterr().out)
    assert found["objective"] == pytest.approx(700 + 20 * (60 + 130 + 100) + 90 * (80 + 70))
    assert found["gap"] < 1e-6 < found["seconds"]
    steam = [(row["output_mw"], row["start_up_cost"]) for row in found["schedule"] if row["generator"] == "STEAM"]
    assert steam == [(60, 700), (130, 0), (100, 0)]

    print_uc(written(tmp_path, small()), 0.005, 60, False, "csv")
    assert capsys.readouterr().out.startswith("objective,gap,seconds,timed_out,generators,periods\n20000.0,")


def test_no_demand_goes_unserved_though_that_would_be_cheaper(tmp_path, capsys):
    units = {"A": thermal(0, 100, 10), "B": thermal(0, 100, 10, startup=[{"lag": 1, "cost": 5000}])}
    case = {"time_periods": 1, "demand": [100.001], "reserves": [0], "thermal_generators": units}
    print_uc(written(tmp_path, case), 0.0, 60, False, "json")
    assert json.loads(capsys.readouterr().out)["objective"] == pytest.approx(6000.01)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ('{"time_periods": 3,\n"demand": [1,', "line 2, column 14: it is not JSON, .*: it ends too soon"),
        ('{"time_periods": 3,\n}', "line 2, column 1: .*: remove the comma before this }"),
        (" \n", "it is empty"),
        (small(power_output_t0=None), "STEAM, power_output_t0: null is not a number"),
        ("[1, 2]", "it is not a pglib-uc case"),
        ('{"time_periods": 3, "demand": []}', "reserves: it is missing"),
        ('{"thermal_generators": {"A": {}, "A": {}}}', "'A' is given twice"),
        (small() | {"demand": [1, 2]}, "demand has 2 values, but time_periods is 3"),
        (small() | {"demand": [1, float("nan"), 3]}, "demand, item 2: it should be"),
        (small(ramp_up_limit="fast"), 'thermal_generators, STEAM, ramp_up_limit: "fast" is not a number'),
        (small(time_up_minimum=1.5), "STEAM, time_up_minimum: it should be a valid integer"),
        (small(ramp_startup_limit=39), "STEAM: ramp_startup_limit is below power_output_minimum"),
        (small(unit_on_t0=1), "power_output_t0 is outside its limits"),
        (small(startup=STARTS[::-1]), "the lags of startup do not rise"),
        (small(power_output_maximum=250), "does not run from its minimum output to its maximum"),
        (
            small(piecewise_production=[{"mw": mw, "cost": usd} for mw, usd in ((40, 0), (50, 99), (200, 100))]),
            "not convex",
        ),
        (small() | {"demand": [150, 600, 400]}, "no commitment is feasible: .* by .* MW in period 2"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)
def test_a_bad_case_is_refused_with_its_place_and_cause(tmp_path, case, words):
    with pytest.raises(flexramp.InputError, match=f"case.json.*{words}"):
        print_uc(written(tmp_path, case), 0.005, 60, False, "json")


@pytest.mark.parametrize("line", ["```json", "// From Ann", "# From Ann"])
def test_ingest_names_a_line_above_the_case(tmp_path, line):
    with pytest.raises(flexramp.InputError, match=rf"case.json, line 1, column 1: it is not JSON.* at '{line}'"):
        flexramp.read(written(tmp_path, f"{line}\n{json.dumps(small())}"))


@pytest.mark.slow
def test_a_case_runs_as_input_tables(tmp_path):
    """STEAM cannot run in the first hour. It then starts cold, and in the fifth hour hot."""
    case = small(ramp_shutdown_limit=50)
    case |= {"time_periods": 5, "demand": [10, 210, 210, 10, 210], "reserves": [0] * 5, "renewable_generators": {}}
    tables = flexramp.read(written(tmp_path, case, "2026-06-17_small.json"))
    results = flexramp.run("day-ahead", tables, "2026-06-17")
    steam = results["commitments"].query("market_run == 'ifm' and resource == 'STEAM'").sort_values("interval_start")
    assert list(steam["output_mw"][:6]) == [0, 60, 50, 0, 60, 200]
    assert list(steam["start_up_cost_usd"][:6]) == [0, 700, 0, 0, 100, 0]
    certified = results["certified_capacities"].query("resource == 'STEAM'").set_index("product")
    assert (certified["certified_mw"]["ird"], certified["offline_mw"]["rcu"]) == (15, 60)


@pytest.mark.parametrize(
    ("initial", "usd"),
    [
        # It starts at 60 MW, with the peaker's 80 beside it: cold, hot, and cold an hour late.
        ({}, 700 + 20 * 60 + 90 * 80),
        pytest.param({"time_down_t0": 2}, 100 + 20 * 60 + 90 * 80, marks=pytest.mark.slow),
        pytest.param(
            {"time_down_t0": 2, "time_down_minimum": 3}, 90 * 140 + 700 - 20 * 80 + 90 * 80, marks=pytest.mark.slow
        ),
        # It rises by 50 MW, to 100.
        ({"unit_on_t0": 1, "power_output_t0": 50, "time_up_t0": 1, "ramp_up_limit": 50}, 20 * 100 + 90 * 40),
    ],
)
def test_a_day_as_input_tables_costs_what_the_command_gives(tmp_path, initial, usd):
    """`usd` is all but the last 23 hours' 140 MW from STEAM."""
    case = small(**initial) | {
        "time_periods": 24,
        "demand": [140] * 24,
        "reserves": [0] * 24,
        "renewable_generators": {},
    }
    file = written(tmp_path, case, "2026-06-17.json")
    runs = flexramp.run("day-ahead", flexramp.read(file), "2026-06-17")["market_runs"].set_index("market_run")
    assert runs["objective_usd"]["ifm"] == pytest.approx(usd + 23 * 20 * 140)
    assert uc.solve(uc.case_of(pglib_uc.read(file))).objective == pytest.approx(usd + 23 * 20 * 140)


def test_a_case_with_no_date_in_its_name_takes_the_one_that_is_given():
    [reading] = recognise.read(Document("case.json", json.dumps(small()).encode(), Hints(effective_date="2026-03-08")))
    tables = {table.name: rows for table, rows in reading.rows}
    assert list(tables["forecasts"]["demand_mw"]) == [150, 210] + [110] * 21  # The clocks go forward.
    assert tables["start_up_costs"][["offline_minutes", "start_up_cost_usd"]].values.tolist() == [[60, 100], [180, 700]]
