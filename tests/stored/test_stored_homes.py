"""Homes that earlier versions wrote open whole in this one."""

import json
import shutil
import tarfile
from datetime import date

import pytest

import flexramp
from flexramp.ingestion.withdrawal import withdraw
from flexramp.publication import extracts
from flexramp.storage.home import FORMAT_VERSION, Home
from flexramp.studies import scenarios
from portal.accounts import Accounts
from tests.stored.write import FOLDER, PASSWORD, checksum
from tests.support import command, put, rows, run_requirements
from tests.support.small_system import DAY


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def stored(request, tmp_path):
    with tarfile.open(FOLDER / f"format-{request.param}.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    return Home.open(tmp_path / "home")


of_format_1 = pytest.mark.parametrize("stored", [1], indirect=True)


def test_every_mart_keeps_its_columns_and_rows(stored):
    written = json.loads((stored.path.parent / "marts.json").read_text())
    assert written["settlement_changes"]["checksum"][0] and written["change_log"]["checksum"][0]
    with flexramp.connect(stored.path) as marts:
        found = {mart: checksum(marts, mart, then["columns"]) for mart, then in written.items()}
    assert found == {mart: then["checksum"] for mart, then in written.items()}


def test_its_settings_accounts_scenarios_and_extracts_open(stored):
    assert stored.settings().ramp.retention_days == 7
    assert Accounts(stored).verify("desk", PASSWORD).role == "operator"
    assert [change.setting for change in scenarios.describe(stored, "p90").changes] == ["ramp.high_percentile"]
    assert rows(scenarios.home_of(stored, "p90"), "select count(*) > 0 from marts.scenario_comparison") == [(True,)]
    listed = extracts.list_extracts(stored, DAY, "operator")
    assert listed and all(extracts.read_extract(stored, DAY, file.path, "operator") for file in listed)
    assert command("status", "--home", stored.path).returncode == 0


@of_format_1
def test_a_day_that_was_settled_without_energy_has_no_revenue_until_it_is_run_again(stored):
    with pytest.raises(flexramp.FlexrampError, match=f"an earlier release settled {DAY}, with no energy"):
        flexramp.open(stored.path).revenue(DAY)


@pytest.mark.slow
def test_work_goes_on_in_it(stored):
    total = "select round(sum(requirement_mw), 3) from marts.requirements where baa = 'WEST' and market = 'rtd'"
    before = rows(stored, total)
    put(stored, "more.csv", f"interval_start,baa,run,demand_mw\n{DAY} 10:00,EAST,rtd_advisory,1234\n")
    assert any(run_requirements(stored, str(DAY)))
    assert rows(stored, total) == before


def test_its_scenario_is_not_outdated_by_a_row_dated_later(stored):
    scenario = scenarios.describe(stored, "p90")
    before = scenarios.base_digest(stored, scenario.first, scenario.last)
    put(stored, "later.csv", "effective_date,rate,usd_per_mwh\n2026-12-01,market_services,1")
    assert scenarios.base_digest(stored, scenario.first, scenario.last) == before
    put(stored, "earlier.csv", "effective_date,rate,usd_per_mwh\n2026-01-01,market_services,1")
    assert scenarios.base_digest(stored, scenario.first, scenario.last) != before


@of_format_1
def test_its_scenario_is_not_outdated_by_what_later_releases_declare(stored):
    """The home's one later change was a price correction. Its scenario's copy of the base has none of today's new tables."""
    scenario = scenarios.describe(stored, "p90")
    assert scenarios.base_has_changed(stored, scenario)
    shutil.rmtree(stored.tables / "price_corrections")
    assert not scenarios.base_has_changed(stored, scenario)
    assert {row.measure.name for row in scenarios.comparison(stored, "p90")} == {"requirement"}


@of_format_1
def test_it_takes_the_new_format_with_its_rows_undated(stored):
    assert json.loads((stored.path / "format.json").read_text()) == {"format_version": FORMAT_VERSION}
    assert rows(stored, "select distinct effective_date, retired from marts.resources") == [(date(2000, 1, 1), False)]
    put(stored, "sold.csv", "effective_date,resource,resource_type,sc,node,pmax_mw\n2026-12-01,CHEAP,thermal,NEW,A,9")
    owners = [
        flexramp.open(stored.path).table("resources", day).set_index("resource")["sc"] for day in (DAY, "2026-12-01")
    ]
    assert [(len(each), each["CHEAP"]) for each in owners] == [(4, "ONE"), (4, "NEW")]


def test_a_file_that_it_took_can_be_withdrawn(stored):
    others = "select (select count(*) from marts.overrides), (select count(*) from marts.forecasts)"
    before = rows(stored, others)
    withdraw(stored, ["correction.csv", "transfers.csv"])
    assert rows(stored, "from marts.price_corrections") == rows(stored, "from marts.transfers") == []
    assert rows(stored, others) == before
