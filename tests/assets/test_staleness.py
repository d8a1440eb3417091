"""What goes stale, and that rebuilding only that gives the tables of a new home."""

import io
import os
from dataclasses import replace
from datetime import date, timedelta
from typing import Literal, get_args, get_origin

import pandas as pd
import pytest

from assets import pipeline
from assets.comparison.figures import BESIDE_PUBLISHED
from assets.day_ahead.market import MARKET
from assets.real_time.market import REAL_TIME_MARKET
from assets.settlement.quality import MARKET_QUALITY
from assets.steps import Step, Workspace, refresh
from flexramp.ingestion.ingest import merged
from flexramp.ingestion.merge import numbered
from flexramp.ingestion.report import IngestReport
from flexramp.library import inputs
from flexramp.library.arguments import settings_of
from flexramp.settings import Settings
from flexramp.stages import STAGES
from flexramp.stages.reach import Reach
from flexramp.storage.home import Home
from flexramp.storage.memory import MemoryStore
from flexramp.storage.spans import Condition, Span, meeting
from flexramp.tables import INGESTED, TABLES, published_requirements
from flexramp.tables.comparison import COMPARED_FIGURES
from flexramp.tables.forecasts import BAAS, FORECASTS
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.settlement.ledger import MARKET_DETERMINANTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import UndeclaredError
from tests.support.forecasts import history
from tests.support.published import models

pytestmark = pytest.mark.slow

DAY = date(2026, 6, 3)
HOUR = f"{DAY} 00:00"
SETTINGS = {
    f"{section}.{key}": value
    for section in ("ramp", "reserve")
    for key, value in {"min_samples": 20, "retention_days": 9, "grid_step": 0.475, "sampling": "rolling"}.items()
} | {"network.host_baa": "EAST", "real_time.stuc_intervals": 8, "advisory.days": 1}
SYSTEM = {
    "buses": "bus,baa,load_mw\nA,WEST,1\nB,EAST,1",
    "branches": "branch,from_bus,to_bus,reactance_pu,resistance_pu,limit_mw\nLINE,A,B,0.1,0.001,200\nTWIN,A,B,0.2,0,",
    "interties": "intertie,bus,import_limit_mw,export_limit_mw\nTIE,B,100,100",
    "transfers": "transfer,from_baa,to_baa,limit_mw,transfer_type\nPATH,WEST,EAST,500,dynamic\nFIRM,WEST,EAST,50,base",
    "resources": "resource,resource_type,sc,node,pmax_mw,variable_cost,intertie,pmin_mw,max_soc_mwh\n"
    "CHEAP,thermal,ONE,A,2500,18,,0,\nDEAR,thermal,TWO,B,2000,30,,0,\nBREEZE,wind,ONE,A,400,,,0,\nSUN,solar,TWO,B,500,,,0,\n"
    "IMPORT,import,TWO,B,80,,TIE,0,\nSTAGED,thermal,ONE,B,100,40,,0,\nSTORE,storage,TWO,B,20,,,-20,80",
    "configurations": "resource,configuration,pmin_mw,pmax_mw,start_up_cost_usd\nSTAGED,LOW,10,50,100\nSTAGED,HIGH,60,100,",
    "standing_bids": "resource,configuration,product,quantity_mw,price\nCHEAP,,energy,2500,20\nDEAR,,energy,2000,50\n"
    "BREEZE,,energy,400,-5\nSUN,,energy,500,0\nIMPORT,,energy,80,25\nSTAGED,LOW,energy,50,10\nSTAGED,HIGH,energy,100,11\n"
    "STORE,,energy,20,35\nDEAR,,spin,100,3\n"
    + "".join(f"{unit},,{product},500,2\n" for unit in ("CHEAP", "DEAR") for product in ("iru", "ird", "rcu", "rcd")),
    "ra_showings": "month,resource,lse,lse_sc,generic_mw\n2026-06-01,DEAR,TOWN,ONE,500",
    "coordinators": "sc,net_buyer,metered_subsystem\nTWO,false,true",
}
ROWS = {
    "forecasts": f"interval_start,baa,run,demand_mw\n2026-06-01 00:00,EAST,rtd_binding,1500\n{HOUR},EAST,dam,1300",
    "hub_forecasts": f"interval_start,hub,run,solar_mw\n{HOUR},NP15,dam,5",
    "reported_series": "baa,run,series\nWEST,dam,solar",
    "ver_capacity": "effective_date,baa,resource,fuel,capacity_mw\n2026-01-01,WEST,BREEZE,wind,300\n2026-06-03,WEST,BREEZE,wind,400",
    "baas": "baa,eim_join_date,dam_join_date\nWEST,2020-01-01,2027-01-01",
    "holidays": "holiday_date\n2026-06-02",
    "thresholds": "market,baa,direction,max_mw\ndam,EAST,up,5\nrtd,EIM_AREA,up,5",
    "buses": "bus,baa,load_mw,surplus_zone\nB,EAST,1,CITY",
    "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw\nLINE,A,B,0.1,150",
    "phase_shifts": "branch,shift_degrees\nLINE,2",
    "dc_lines": "dc_line,from_bus,to_bus,limit_mw\nDC,A,B,30",
    "flowgates": "flowgate,branch,limit_mw\nGATE,TWIN,40",
    "contingencies": "contingency,element_type,element\nLOSS,branch,TWIN",
    "constraint_switches": "constraint_name,scenario,enforced\nLINE,base,false",
    "congestion_distribution_factors": "constraint_name,baa,factor\nLINE,WEST,0.2\nLINE,EAST,0.8",
    "interties": "intertie,bus,import_limit_mw,export_limit_mw\nTIE,B,30,30",
    "transfers": "transfer,from_baa,to_baa,limit_mw\nPATH,WEST,EAST,100",
    "reserve_regions": "region,bus\nCITY,B",
    "gas_nomograms": "nomogram,resource,burn_mmbtu_per_mwh,limit_mmbtu_per_h\nGAS,CHEAP,1,1200",
    "attenuation_factors": "baa,hour_ending,product,factor\nEAST,1,iru,0.5",
    "resources": "resource,resource_type,sc,node,pmax_mw,variable_cost\nDEAR,thermal,THREE,B,1900,31",
    "configurations": "resource,configuration,pmin_mw,pmax_mw,start_up_cost_usd\nSTAGED,LOW,10,40,100\nSTAGED,HIGH,60,100,9",
    "transitions": "resource,from_configuration,to_configuration\nSTAGED,LOW,HIGH",
    "ramp_segments": "resource,up_to_mw,ramp_mw_per_min\nDEAR,2000,15",
    "start_up_costs": "resource,offline_minutes,start_up_cost_usd\nSTAGED,120,700",
    "default_bid_options": "resource,product,first_option,negotiated_price\nDEAR,iru,negotiated,3",
    "coordinators": "sc,net_buyer\nTWO,true",
    "gmc_rates": "rate,usd_per_mwh\nmarket_services,0.1",
    "bids": f"interval_start,resource,product,quantity_mw,price\n{HOUR},DEAR,energy,2000,45",
    "standing_bids": "effective_date,resource,product,quantity_mw,price\n2026-06-01,CHEAP,energy,2500,25",
    "standing_demand": "baa,standing_demand_mw\nEAST,900",
    "energy_limits": "resource,max_mwh\nSTAGED,100",
    "state_of_charge_bids": f"interval_start,resource,min_end_of_hour_mwh\n{HOUR},STORE,15",
    "resource_forecasts": f"interval_start,resource,run,max_mw\n{HOUR},IMPORT,dam,10",
    "reserve_requirements": f"interval_start,region,product,requirement_mw\n{HOUR},EAST,spin,20",
    "base_schedules": f"interval_start,resource,schedule_mw\n{HOUR},CHEAP,900",
    "transfer_tags": f"interval_start,transfer,schedule_mw\n{HOUR},FIRM,20",
    "sufficiency_results": f"interval_start,baa,direction,passed\n{DAY} 00:15,WEST,up,false",
    "baa_contingencies": f"baa,contingency_start,contingency_end\nWEST,{DAY} 00:20,{DAY} 00:40",
    "meter_readings": "interval_start,resource,metered_mwh\n"
    + "".join(f"{DAY} 00:{m:02},DEAR,9\n" for m in range(0, 60, 5)),
    "baa_entities": "baa,entity_sc\nWEST,ONE",
    "intertie_tags": f"interval_start,resource,hasp_mw,energy_profile_mw\n{HOUR},IMPORT,10,10",
    "price_corrections": f"market_run,interval_start,node,product,corrected_price\nifm,{HOUR},A,iru,30",
    "contingency_corrections": f"interval_start,baa,in_contingency\n{HOUR},WEST,true",
    "subsystem_elections": "sc,load_following\nTWO,true",
    "contract_self_schedules": f"interval_start,contract,resource,contract_mw\n{HOUR},OLD,DEAR,10",
    "ra_showings": "month,resource,lse,lse_sc,generic_mw\n2026-06-01,DEAR,TOWN,ONE,900",
    "daily_ra_capacities": f"trade_date,resource,daily_ra_mw\n{DAY},DEAR,100",
    "true_up_elections": "resource,lse,submitted_by,submitted_date,election\nDEAR,TOWN,lse,2026-05-02,opt_in\nDEAR,TOWN,resource,2026-05-02,opt_in",
    "crrs": "crr,sc,source_node,sink_node,crr_mw\nRIGHT,ONE,A,B,10",
    "bill_determinants": f"name,sc,baa,resource,interval_start,value\nBAHourlyResScheduleQty,TWO,EAST,DEAR,{HOUR},7",
    "charge_codes": "charge,charge_code\nramp_up_uncertainty,1234",
    "determinant_aliases": "their_name,our_name\nMINE,BAHourlyResScheduleQty",
    "overrides": f"interval_start,override_type,element,override_mw\n{DAY} 00:15,flowgate_limit,LINE,120",
}
# A participant's home, and the inputs that only such a home reads.
OWN_BILL = {
    "resources": "resource,resource_type,sc,node,pmax_mw\nDEAR,thermal,TWO,B,2000",
    "reported_awards": f"interval_start,market_run,resource,product,award_mw\n{HOUR},ifm,DEAR,energy,10",
    "published_prices": f"interval_start,market_run,node,product,price\n{HOUR},ifm,NEAR,energy,30",
}
OWN_ROWS = {
    "reported_awards": f"interval_start,market_run,resource,product,award_mw\n{DAY - timedelta(1)} 23:00,ifm,DEAR,energy,4",
    "published_prices": f"interval_start,market_run,node,product,price\n{HOUR},ifm,B,energy,31",
    "node_aliases": "node,published_node\nB,NEAR",
}
# Where a tenth more would not be valid, or would change nothing.
VALUES = {
    **{
        f"{section}.{key}": value
        for section in ("ramp", "reserve")
        for key, value in {
            "high_percentile": 0.5 + 0.475 + 1e-12,
            "low_percentile": 0.025 + 1e-12,
            "high_threshold_percentile": 0.98,
            "grid_step": 0.2375,
            "min_threshold_mw": 30.0,
            "max_threshold_mw": 10.0,
            "curve_segments": 1,
            "retention_days": 10,
        }.items()
    },
    "network.host_baa": "WEST",
    "bids.energy_cap": 45.0,
    "bids.imbalance_reserve_floor": 3.0,
    "day_ahead.ruc_hours": 48,
    "day_ahead.time_limit_seconds": 600.0,
    "real_time.time_limit_seconds": 600.0,
    "real_time.ghg_baas": ["EAST"],
    "real_time.long_start_minutes": 0.0,
    "settlement.last_peak_hour_ending": 20,
}


# Rebuilding after every change takes a quarter of an hour, and `make test-every-change` does it. Otherwise a change
# is rebuilt only if no earlier one made the same tables stale.
REBUILT = set()


def frames(texts):
    return {name: pd.read_csv(io.StringIO(text)) for name, text in texts.items()}


def another_value(name):
    section, key = name.split(".")
    values = getattr(settings_of(SETTINGS), section)
    now, kind = getattr(values, key), type(values).model_fields[key].annotation
    if name in VALUES:
        return VALUES[name]
    if get_origin(kind) is Literal:
        return next(choice for choice in get_args(kind) if choice != now)
    if isinstance(now, bool):
        return not now
    if isinstance(now, date):
        return date(2026, 7, 1) if now < DAY else date(2026, 1, 1)
    return now + 1 if isinstance(now, int) else now * (0.9 if now == 1 else 1.1) or 0.1


def first_hour_only(view, dates):
    end = Condition("interval_start", "<", (trade_calendar.day_start(DAY) + timedelta(hours=1)).isoformat())
    for day, tables in MARKET_QUALITY.build(view, dates):
        yield day, tables | {MARKET_DETERMINANTS: meeting(tables[MARKET_DETERMINANTS], [(end,)])}


class System:
    """Every stage in memory. Real time is cut to its first hour, so that each change takes seconds."""

    def __init__(self, store, folder, changes=None):
        self.store, self.folder = store, folder
        self.workspace = Workspace(Home(folder), store, settings_of(SETTINGS | (changes or {})), in_memory=True)

    def places(self):
        return [(table, key) for table in TABLES.values() for key in self.store.partitions(table)]

    def digests(self):
        return {(table.name, key): self.store.provenance(table, key).digest for table, key in self.places()}

    def copy(self, changes=None, keep=lambda table, key: True):
        store = MemoryStore()
        with store.batch() as batch:
            for table, key in (place for place in self.places() if keep(*place)):
                batch.write(table, key, self.store.read(table, key), self.store.provenance(table, key).recipe)
        return System(store, self.folder, changes)

    def ingest(self, tables):
        incoming = {table.name: [numbered(rows, 1)] for table, rows in inputs.checked(tables)}
        with self.store.batch() as batch:
            for table, _, partitions in merged(self.store, incoming, IngestReport()):
                for key, rows in partitions:
                    batch.write(table, key, rows)
        return self

    def run(self):
        """Returns the partitions that were built."""
        built = set()
        for step in (step for steps in pipeline.STEPS.values() for step in steps):
            step = replace(step, ready=lambda *_: None, build=first_hour_only) if step is MARKET_QUALITY else step
            keys = trade_calendar.hour_keys(DAY)[:1] if step is REAL_TIME_MARKET else [DAY]
            outcome = refresh(step, self.workspace, keys)
            assert not outcome.failed, outcome.failure()
            built |= {(table, str(key)) for table, key in outcome.published}
        return built

    def stale(self):
        lineage = self.workspace.lineage()
        return {place for place in self.places() if lineage.is_stale(*place)}

    def stale_stages(self):
        tables = {table for table, _ in self.stale()}
        return [name for name, stage in STAGES.items() if tables.intersection(stage.results)]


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


PUBLISHED_ROWS = {
    "published_forecasts": "run,demand_mw\ndam,1000",
    "published_histograms": "market,series,percentile,value_mw\ndam,net_demand,0.975,60",
    "published_polynomials": "market,series,percentile,a,b,c\ndam,mosaic,0.975,0,1,9",
    "published_thresholds": "market,direction,max_mw\ndam,up,5",
    "published_requirements": "market,direction,procured_mw\ndam,up,5",
    "published_curves": "market,direction,segment,quantity_mw,price\ndam,up,1,5,9",
    "published_tests": "direction,need_mw\nup,5",
    "published_pass_groups": "market,direction,status\nrtd,up,failed",
}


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
