"""Scenarios, from the command to their comparison."""

import csv
import io
import shutil
from datetime import date

import pytest
from typer.testing import CliRunner

import flexramp
from assets.scenarios.comparison import COMPARISON
from flexramp.settings import Settings, changes, load
from flexramp.storage.home import Home
from flexramp.studies import scenarios
from flexramp.studies.scenarios import Change
from flexramp.tables.scenarios import SCORES
from flexramp.vocabulary.errors import FlexrampError
from orchestration import runner
from orchestration.cli import app
from orchestration.scenario_runs import run_scenario
from tests.support import billing, put, rows, run_requirements, run_steps
from tests.support.forecasts import history

pytestmark = pytest.mark.slow

FIRST, LAST = date(2025, 11, 1), date(2025, 11, 2)  # Of 24 and 25 hours.
SETTINGS = "[reserve]\nmin_samples = 5\ngrid_step = 0.025\n"
P90 = ["reserve.high_percentile=0.9", "reserve.low_percentile=0.1"]
MEANS = "select market, baa, direction, avg(requirement_mw) from marts.requirements group by all"


def invoke(home, *arguments):
    return CliRunner().invoke(app, [*arguments, "--home", str(home.path)], catch_exceptions=False)


def contents(home):
    files = (file for file in home.path.rglob("*") if file.is_file())
    return {f: f.read_bytes() for f in files if f.relative_to(home.path).parts[0] not in {"scenarios", "locks"}}


def values(home, name, measure):
    found = scenarios.comparison(home, name)
    return {tuple(row.labels.values()): (row.base, row.scenario) for row in found if row.measure.name == measure}


@pytest.fixture(scope="module")
def studied(tmp_path_factory):
    """The base has run only the first of the two days. With it come its files as they were before the study."""
    home = Home.open(tmp_path_factory.mktemp("studied") / "home", create=True)
    home.settings_file.write_text(SETTINGS)
    put(home, "a.parquet", history("A", "2025-10-10", LAST, ["dam", "actual"]))
    run_requirements(home, str(FIRST))
    before = contents(home)
    run_scenario(home, "p90", P90, FIRST, LAST)
    return home, before


@pytest.fixture
def copy(studied, tmp_path):
    return Home.open(shutil.copytree(studied[0].path, tmp_path / "home"))


def test_the_base_is_not_touched(studied):
    home, before = studied
    assert contents(home) == before


def test_each_side_has_the_requirements_of_a_direct_run(copy):
    compared = values(copy, "p90", "requirement")
    for side, extra in enumerate(("", "high_percentile = 0.9\nlow_percentile = 0.1\n")):
        copy.settings_file.write_text(SETTINGS + extra)
        run_requirements(copy, str(FIRST), str(LAST))
        direct = {row[:3]: pytest.approx(row[3], abs=1e-5) for row in rows(copy, MEANS)}
        assert {labels: pair[side] for labels, pair in compared.items()} == direct
    assert compared and all(scenario < base for base, scenario in compared.values())
    weights = """select distinct trade_date, base_weight, scenario_weight from marts.scenario_comparison
        where measure in ('requirement', 'coverage', 'pinball_loss') order by 1"""
    assert rows(scenarios.home_of(copy, "p90"), weights) == [(FIRST, 24, 24), (LAST, 25, 25)]


def test_a_scenario_says_what_it_changed_and_whether_the_base_has_since(copy):
    scenario = scenarios.describe(copy, "p90")
    assert scenario.changes == (
        Change("reserve.high_percentile", "0.975", "0.9"),
        Change("reserve.low_percentile", "0.025", "0.1"),
    )
    assert scenario.stages == {FIRST: ("requirements",), LAST: ("requirements",)}
    put(copy, "later.csv", "interval_start,baa,run,demand_mw\n2025-12-20 10:00,A,dam,900")
    assert not scenarios.base_has_changed(copy, scenario)
    copy.settings_file.write_text(SETTINGS + "max_threshold_mw = 50")
    assert scenarios.base_has_changed(copy, scenario)
    copy.settings_file.write_text(SETTINGS)
    put(copy, "earlier.csv", "interval_start,baa,run,demand_mw\n2025-10-20 10:00,A,dam,900")
    assert "have changed since" in invoke(copy, "scenarios", "show", "p90").stderr


def test_running_again_refreshes_only_if_needed_and_a_failure_keeps_the_earlier_one(copy, monkeypatch):
    def fail(*_):
        raise FlexrampError("the disk is full")

    earlier = scenarios.comparison(copy, "p90")
    monkeypatch.setattr(runner, "run_job", fail)
    run_scenario(copy, "p90", P90, FIRST, LAST)
    put(copy, "earlier.csv", "interval_start,baa,run,demand_mw\n2025-10-20 10:00,A,dam,900")
    with pytest.raises(FlexrampError, match="the base could not be run: the disk is full"):
        run_scenario(copy, "p90", P90, FIRST, LAST)
    assert scenarios.comparison(copy, "p90") == earlier
    assert [path.name for path in copy.scenarios.iterdir()] == ["p90"]


def test_an_unchanged_setting_gives_no_differences_and_replaces_the_earlier_scenario(copy):
    result = invoke(copy, "what-if", "p90", "--set", "reserve.method=mosaic", "--date", str(FIRST))
    assert 'reserve.method = "mosaic", as in the base' in result.stdout
    assert "No difference, to two places: Mean requirement." in result.stdout
    assert {row.difference for row in scenarios.comparison(copy, "p90")} == {0}
    assert not (scenarios.home_of(copy, "p90").tables / "scenario_comparison" / f"{LAST}.parquet").exists()


def test_other_inputs_reach_the_scenario_alone_and_a_change_in_them_is_run_again(copy, tmp_path, monkeypatch):
    file = tmp_path / "floor.csv"
    file.write_text("market,baa,direction,min_mw,max_mw\ndam,A,up,5000,5000\n")
    result = invoke(copy, "what-if", "floor", "--with", str(file), "--date", str(FIRST))
    assert "  with 1 row of thresholds (A)" in result.stdout
    base, scenario = values(copy, "floor", "requirement")["dam", "A", "up"]
    assert base < scenario == 5000
    assert rows(copy, "from marts.thresholds") == []

    def fail(*_):
        raise FlexrampError("it was run")

    monkeypatch.setattr(runner, "run_job", fail)
    opened, tables = flexramp.open(copy.path), flexramp.read(file)
    found = opened.what_if("floor", FIRST, tables=tables)
    own = found.query("baa == 'A' and direction == 'up'").set_index("measure")
    assert own.loc["requirement", ["base", "scenario"]].tolist() == [base, 5000]
    assert own.loc[["coverage", "exceedances"], "scenario"].tolist() == [100, 0]
    for changed in (
        {"tables": {"thresholds": tables["thresholds"].assign(min_mw=4000)}},
        {"tables": tables, "settings": {"reserve.min_samples": 6}},
    ):
        with pytest.raises(FlexrampError, match="it was run"):
            opened.what_if("floor", FIRST, **changed)


def test_scenarios_are_listed_shown_and_removed(copy):
    listed = invoke(copy, "scenarios", "list", "--format", "csv").stdout.splitlines()
    assert listed[1:] == [f'p90,{FIRST},{LAST},False,"{", ".join(P90)}"']
    shown = list(csv.DictReader(io.StringIO(invoke(copy, "scenarios", "show", "p90", "--format", "csv").stdout)))
    assert {row["measure"] for row in shown} == {"requirement", *SCORES} - {"unscored"}
    required = [row for row in shown if row["measure"] == "requirement"]
    assert {(row["unit"], float(row["difference"]) < 0) for row in required} == {("MW", True)}
    before = contents(copy)
    invoke(copy, "scenarios", "remove", "p90")
    assert not list(copy.scenarios.iterdir()) and contents(copy) == before
    with pytest.raises(FlexrampError, match="there is no scenario 'p90'"):
        invoke(copy, "scenarios", "remove", "p90")


@pytest.mark.parametrize(
    ("name", "assignments", "message"),
    [
        ("../tables", P90, "cannot name a scenario"),
        ("..", P90, "cannot name a scenario"),
        ("P90", P90, "cannot name a scenario"),
        ("a", ["ramp.high_percentle=0.9"], "--set, ramp.high_percentle: .* did you mean ramp.high_percentile"),
        ("a", ["ramp.high_percentile=90"], "ramp.high_percentile: Input should be less than 1"),
        ("a", ["real_time.mitigation=no"], "should be a valid boolean"),
        ("a", ["ramp.high_percentile=0.9\nlow_percentile=0.1"], "should be a valid number"),
        ("a", ["high_percentile=0.9"], "is not section.key=value"),
        ("a", ["ramp.high_percentile"], "is not section.key=value"),
        ("a", ["ramp.method=mosaic", "ramp.method=calibrated"], "gives ramp.method twice"),
    ],
)
def test_a_bad_name_or_setting_is_refused_before_anything_is_made(home, name, assignments, message):
    with pytest.raises(FlexrampError, match=message):
        run_scenario(home, name, assignments, FIRST, LAST)
    assert not home.scenarios.exists()


def test_values_are_toml_or_bare_words_and_survive_the_settings_file(tmp_path):
    given = ['network.host_baa=O"Hare\\🌞', "bids.negotiated_bids_from=2026-01-02", "real_time.ghg_baas=['A', 'B']"]
    settings = changes.changed(Settings(), changes.parse([*given, "bids.energy_cap = 2000"]))
    assert (settings.network.host_baa, settings.real_time.ghg_baas) == ('O"Hare\\🌞', ["A", "B"])
    assert (settings.bids.negotiated_bids_from, settings.bids.energy_cap) == (date(2026, 1, 2), 2000)
    (tmp_path / "flexramp.toml").write_text(changes.as_toml(settings), "utf-8")
    assert load(tmp_path / "flexramp.toml").model_dump() == settings.model_dump()


def test_the_comparison_is_empty_in_a_home_that_is_not_a_scenario(copy):
    assert run_steps(copy, [COMPARISON], str(FIRST))[0]
    assert rows(copy, "from marts.scenario_comparison") == []


def test_a_stale_side_is_not_compared(copy):
    own = scenarios.home_of(copy, "p90")
    own.settings_file.write_text(SETTINGS)
    shutil.rmtree(own.tables / "scenario_comparison")
    with pytest.raises(FlexrampError, match="requirements for 2025-11-01 is missing or stale"):
        run_steps(own, [COMPARISON], str(FIRST))


def test_a_scenarios_bill_is_a_first_version(billed, tmp_path):
    home = Home.open(shutil.copytree(billed.path, tmp_path / "home"))
    run_scenario(home, "peak", ["settlement.first_peak_hour_ending=8"], billing.FIRST, billing.FIRST)
    assert values(home, "peak", "bill") == {("ALPHA",): (-31, -31), (billing.ODD_SC,): (-1, -1)}
    assert values(home, "peak", "charge")["ALPHA", "7081"] == (-23, -23)
    assert rows(scenarios.home_of(home, "peak"), "select version from marts.settlement_versions") == [(1,)]
