"""A small system that runs every stage in memory, and says which of its results are stale."""

import io
from dataclasses import replace
from datetime import date, timedelta

import pandas as pd

from assets import pipeline
from assets.real_time.market import REAL_TIME_MARKET
from assets.settlement.quality import MARKET_QUALITY
from assets.steps import Workspace, refresh
from flexramp.ingestion.ingest import merged
from flexramp.ingestion.merge import numbered
from flexramp.ingestion.report import IngestReport
from flexramp.library import inputs
from flexramp.library.arguments import settings_of
from flexramp.stages import STAGES
from flexramp.storage.home import Home
from flexramp.storage.memory import MemoryStore
from flexramp.storage.spans import Condition, meeting
from flexramp.tables import TABLES
from flexramp.tables.settlement.ledger import MARKET_DETERMINANTS
from flexramp.vocabulary import trade_calendar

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


def frames(texts):
    return {name: pd.read_csv(io.StringIO(text)) for name, text in texts.items()}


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
