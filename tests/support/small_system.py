"""The smallest system that gives every stage work: two BAAs, a full line, ramp and reserves, and a week of history."""

from datetime import date

import pandas as pd

from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from tests.support.forecasts import history

DAY = date(2026, 6, 3)
SETTINGS = """
[ramp]
min_samples = 8
retention_days = 7
grid_step = 0.025
[reserve]
min_samples = 8
sampling = "rolling"
retention_days = 7
grid_step = 0.025
[network]
host_baa = "EAST"
[real_time]
mitigation = false
stuc_intervals = 8
"""
FILES = {
    "buses": "bus,baa,load_mw\nA,WEST,1\nB,EAST,1",
    "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw\nLINE,A,B,0.1,300",
    "transfers": "transfer,from_baa,to_baa,limit_mw\nPATH,WEST,EAST,500",
    "resources": "resource,resource_type,sc,node,pmax_mw\nCHEAP,thermal,ONE,A,2000\nDEAR,thermal,TWO,B,2000\n"
    "BREEZE,wind,ONE,A,400\nSUN,solar,TWO,B,500",
    "standing_bids": "resource,product,quantity_mw,price\nCHEAP,energy,2000,20\nDEAR,energy,2000,50\n"
    "BREEZE,energy,400,-5\nSUN,energy,500,0\n"
    + "".join(f"{unit},{product},500,2\n" for unit in ("CHEAP", "DEAR") for product in ("iru", "ird", "rcu", "rcd")),
}
_RUNS = ["dam", "fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding"]


def write_inputs(folder):
    folder.mkdir(parents=True)
    for name, content in FILES.items():
        (folder / f"{name}.csv").write_text(content)
    west, east = (history(baa, "2026-05-26", str(DAY), _RUNS, seed) for seed, baa in enumerate(("WEST", "EAST")))
    pd.concat([west.assign(solar_mw=None), east.assign(wind_mw=None)]).to_parquet(folder / "forecasts.parquet")
    return folder


def new_home(path):
    home = Home.open(path, create=True)
    write_atomically(home.settings_file, SETTINGS)
    return home


def digests(home):
    """Of every partition's rows, each checked against its file."""
    store = Store(home)
    places = [(table, key) for table in TABLES.values() for key in store.partitions(table)]
    for place in places:
        store.verify(*place)
    return {(table.name, key): store.provenance(table, key).digest for table, key in places}
