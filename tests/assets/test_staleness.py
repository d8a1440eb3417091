"""What goes stale, and that rebuilding only that gives the tables of a new home."""

import os
from datetime import date

import pandas as pd
import pytest

from assets import pipeline
from assets.comparison.figures import BESIDE_PUBLISHED
from assets.day_ahead.market import MARKET
from assets.real_time.market import REAL_TIME_MARKET
from assets.steps import Step, refresh
from flexramp.library import inputs
from flexramp.settings import Settings
from flexramp.stages import STAGES
from flexramp.stages.reach import Reach
from flexramp.storage.spans import Span
from flexramp.tables import INGESTED, TABLES, published_requirements
from flexramp.tables.comparison import COMPARED_FIGURES
from flexramp.tables.forecasts import BAAS, FORECASTS
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import UndeclaredError
from tests.support.changes import OWN_BILL, OWN_ROWS, PUBLISHED_ROWS, ROWS, another_value
from tests.support.forecasts import history
from tests.support.published import models
from tests.support.system_in_memory import DAY, HOUR, SYSTEM, System, frames

pytestmark = pytest.mark.slow

# Rebuilding after every change takes a quarter of an hour, and `make test-every-change` does it. Otherwise a change
# is rebuilt only if no earlier one made the same tables stale.
REBUILT = set()


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    runs = ["dam", "fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding"]
    west, east = (history(baa, "2026-05-22", str(DAY), runs, seed) for seed, baa in enumerate(("WEST", "EAST")))
    tables = frames(SYSTEM) | {"forecasts": pd.concat([west.assign(solar_mw=None), east.assign(wind_mw=None)])}
    system = System(inputs.in_memory(tables), tmp_path_factory.mktemp("stale"))
    system.run()
    assert all(len(system.store.read(TABLES[name], DAY)) for name in ("demand_curves", "settlement_lines"))
    return system


def assert_told_as_traced(before, after):
    """The short way to the dates that a change has made stale finds those that tracing every result does."""
    changed = {}
    for (name, key), _ in after.digests().items() - before.digests().items():
        changed.setdefault(TABLES[name], []).append(key)
    witnesses = {table for stage in STAGES.values() for table in stage.witnesses}
    traced = {trade_calendar.trade_date_of(key) for table, key in after.stale() if table in witnesses}
    assert Reach(after.store, after.workspace.lineage(), changed).stale_dates() == sorted(traced)


def assert_as_a_new_home(system, changes=None):
    """A new home would build again, from the same rows, what has just been built. So only the rest is built afresh."""
    stale, before = system.stale(), set(system.places())
    kind = frozenset(table for table, _ in stale)
    if kind in REBUILT and not os.environ.get("FLEXRAMP_EVERY_CHANGE"):
        return stale
    REBUILT.add(kind)
    built = system.run()
    assert {(t, key) for t, key in built & before if key >= str(DAY)} <= stale, "built again, though not called stale"
    assert {(table, key) for table, key in system.stale() if key >= str(DAY)} == set()
    new = system.copy(changes, keep=lambda table, key: table in INGESTED or (table, key) in built)
    new.run()
    ours, theirs = system.digests(), new.digests()
    assert [place for place in theirs if ours.get(place) != theirs[place]] == []
    return stale


@pytest.mark.parametrize("name", [f"{section}.{key}" for section, values in Settings() for key, _ in values])
def test_after_a_change_to_a_setting_rebuilding_the_stale_gives_a_new_home(base, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # For the solver's files.
    changes = {name: another_value(name)}
    # tests/value has a home with valuations to go stale. An override is judged as it is entered, and by no run.
    of_a_stage = not name.startswith(("oasis.", "value.", "overrides."))
    assert bool(assert_as_a_new_home(base.copy(changes), changes)) == of_a_stage


@pytest.mark.parametrize(
    "name",
    [table.name for table in INGESTED if table.name not in OWN_ROWS and table not in published_requirements.INPUTS],
)
def test_after_a_change_to_an_input_rebuilding_the_stale_gives_a_new_home(base, name):
    system = base.copy().ingest(frames({name: ROWS[name]}))
    assert_told_as_traced(base, system)
    assert assert_as_a_new_home(system)


@pytest.fixture(scope="module")
def compared(base):
    """EAST's imbalance reserve rests on published models."""
    system = base.copy({"reserve.model_source": "published_first"}).ingest(models(DAY, "EAST", "dam"))
    system.run()
    assert not refresh(BESIDE_PUBLISHED, system.workspace, [DAY]).failed
    return system


@pytest.mark.parametrize("table", published_requirements.INPUTS, ids=lambda table: table.name)
def test_a_published_figure_outdates_the_comparison_and_only_a_model_outdates_a_requirement(compared, table):
    changes, [rows] = {"reserve.model_source": "published_first"}, frames({"": PUBLISHED_ROWS[table.name]}).values()
    system = compared.copy(changes).ingest({table.name: rows.assign(interval_start=HOUR, baa="EAST")})
    assert_told_as_traced(compared, system)
    assert (COMPARED_FIGURES, str(DAY)) in system.stale()
    assert ("requirements" in system.stale_stages()) == (table in published_requirements.MODELS)
    if table in published_requirements.MODELS:
        for step in pipeline.STEPS["requirements"]:
            refresh(step, system.workspace, [DAY])
        assert system.digests()["requirements", str(DAY)] != compared.digests()["requirements", str(DAY)]


def test_a_stale_result_is_missing_from_a_comparison(compared):
    [rows] = frames({"": PUBLISHED_ROWS["published_pass_groups"]}).values()
    system = compared.copy({"reserve.model_source": "published_first"})
    system.ingest({"published_pass_groups": rows.assign(interval_start=HOUR, baa="EAST")})

    def outcomes():
        assert not refresh(BESIDE_PUBLISHED, system.workspace, [DAY]).failed
        return set(
            system.store.frame(COMPARED_FIGURES, DAY).query("stage == 'pass_group' and published.notna()")["outcome"]
        )

    assert "published_only" not in outcomes()
    system.ingest(frames({"base_schedules": ROWS["base_schedules"]}))
    assert outcomes() == {"published_only"}


@pytest.mark.parametrize("name", [*OWN_ROWS, "meter_readings"])
def test_after_a_change_to_a_participants_input_their_bill_is_that_of_a_new_home(tmp_path, name):
    def settle(system):
        for step in pipeline.STEPS["settle"]:
            assert not refresh(step, system.workspace, [DAY]).failed
        return system

    change = frames({name: (ROWS | OWN_ROWS)[name]})
    old = settle(System(inputs.in_memory(frames(OWN_BILL)), tmp_path)).ingest(change)
    assert old.stale_stages() == ["settle"]
    new = settle(old.copy(keep=lambda table, key: table in INGESTED))
    for table in ("participant_determinants", "settlement_gaps", "revenue"):
        assert settle(old).digests()[table, str(DAY)] == new.digests()[table, str(DAY)]


def test_after_many_changes_the_tables_are_those_of_a_home_that_starts_from_nothing(base):
    changes = {name: another_value(name) for name in ("ramp.method", "real_time.long_start_minutes", "bids.energy_cap")}
    rows = frames({name: ROWS[name] for name in ("forecasts", "meter_readings", "gmc_rates", "crrs", "bids")})
    old, new = base.copy(changes).ingest(rows), base.copy(changes, lambda table, key: table in INGESTED).ingest(rows)
    old.run(), new.run()
    ours, theirs = old.digests(), new.digests()
    differing = {name for name, key in theirs if ours[name, key] != theirs[name, key]}
    assert differing and all("settlement" in name or "stlmt" in name for name in differing)  # They hold the versions.
    lines = [side.store.read(TABLES["settlement_lines"], DAY).drop_columns("version") for side in (old, new)]
    assert lines[0].equals(lines[1])


@pytest.mark.parametrize(
    ("name", "text", "stale"),
    [
        ("standing_bids", "effective_date,resource,product,quantity_mw,price\n2026-12-01,CHEAP,energy,2000,25", []),
        ("bids", "interval_start,resource,product,quantity_mw,price\n2026-12-01 10:00,CHEAP,energy,2000,25", []),
        ("gmc_rates", "effective_date,rate,usd_per_mwh\n2026-12-01,market_services,0.1", []),
        ("energy_limits", "effective_date,resource,max_mwh\n2026-06-04,CHEAP,1", []),
        ("ver_capacity", "effective_date,baa,resource,fuel,capacity_mw\n2026-12-01,WEST,BREEZE,wind,1", []),
        ("thresholds", "effective_date,market,baa,direction,max_mw\n2026-12-01,dam,EAST,up,5", []),
        ("charge_codes", "effective_date,charge,charge_code\n2026-12-01,ramp_up_uncertainty,1234", []),
        ("crrs", "crr,sc,source_node,sink_node,crr_mw,first_date\nRIGHT,ONE,A,B,10,2026-12-01", []),
        ("baa_contingencies", "baa,contingency_start,contingency_end\nWEST,2026-12-01 10:00,2026-12-01 11:00", []),
        ("forecasts", "interval_start,baa,run,demand_mw\n2026-06-04 12:00,EAST,rtd_binding,1000", []),
        ("forecasts", "interval_start,baa,run,demand_mw\n2026-06-04 02:00,EAST,dam,1000", ["sufficiency", "real-time", "settle", "publish"]),
        ("standing_bids", "market,resource,product,quantity_mw,price\nrtm,CHEAP,energy,2000,25", ["sufficiency", "real-time", "settle", "publish"]),
        ("standing_bids", "effective_date,resource,product,quantity_mw,price\n2026-06-03,CHEAP,energy,2000,25", list(STAGES)[1:]),
    ],
)  # fmt: skip
def test_rows_for_other_dates_and_markets_leave_a_stage_alone(base, name, text, stale):
    assert base.copy().ingest(frames({name: text})).stale_stages() == stale


@pytest.mark.parametrize(
    ("rows", "changes"), [({"meter_readings": ROWS["meter_readings"]}, {}), ({}, {"real_time.meter_seed": 5})]
)
def test_a_meter_correction_does_not_clear_the_market_again(base, rows, changes):
    built = {table for table, _ in base.copy(changes).ingest(frames(rows)).run()}
    assert {TABLES["meters"], TABLES["settled_energy"]} <= built
    assert not built & {*MARKET.tables, *REAL_TIME_MARKET.tables}


def test_real_time_forecasts_do_not_clear_the_day_ahead_market_again(base):
    rows = frames({"forecasts": f"interval_start,baa,run,demand_mw\n{DAY} 00:05,EAST,rtd_advisory,1111"})
    built = {table for table, _ in base.copy().ingest(rows).run()}
    assert {REQUIREMENTS, *REAL_TIME_MARKET.tables} <= built
    assert not built & set(MARKET.tables)


def test_a_day_of_the_window_whose_errors_are_gone_is_built_again(base):
    gone = (TABLES["forecast_errors"], "2026-06-01")
    system = base.copy(keep=lambda *place: place != gone)
    assert system.run() == {gone} and system.digests() == base.digests()


def test_market_quality_depends_on_the_real_time_setting_that_it_reads(base):
    recipe = base.store.provenance(TABLES["ex_post_capacity"], DAY).recipe
    assert recipe["settings"]["real_time"] == {
        "long_start_minutes": 255.0,
        "ghg_baas": ["BANC", "CISO", "LADWP", "TIDC"],
        "rtd_lead_minutes": 7.5,
    }


@pytest.mark.parametrize(
    ("read", "words"),
    [
        (lambda view: view.settings.real_time.gap, "the setting gap"),
        (lambda view: view.settings.ramp.grid, "the setting low_percentile"),
        (lambda view: view.store.read(BAAS), "baas"),
        (lambda view: view.store.partitions(BAAS), "baas"),
        (lambda view: view.store.frame(FORECASTS, date(2026, 6, 2)), "forecasts for 2026-06-02"),
    ],
)
def test_a_step_cannot_read_what_it_does_not_declare(base, read, words):
    def build(view, dates):
        assert view.settings.real_time.long_start_minutes == 255 and len(view.store.read(FORECASTS, DAY))
        return read(view)

    step = Step(
        "s", (REQUIREMENTS,), lambda *_: [Span(FORECASTS, DAY)], lambda _: ("real_time.long_start_minutes",), build
    )
    with pytest.raises(UndeclaredError, match=words):
        refresh(step, base.copy().workspace, [DAY])
