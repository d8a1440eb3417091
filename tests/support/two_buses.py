"""The two-bus hand case as input files."""

import pandas as pd

from tests.support import put

FILES = {
    "buses": "bus,baa,load_mw\nA,X,0\nB,X,180",
    "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw,constraint_group\nLINE,A,B,0.1,100,TIES",
    "resources": "resource,resource_type,sc,node,pmax_mw\nG1,thermal,ONE,A,300\nG2,thermal,TWO,B,100\nG3,thermal,THREE,B,200",
    "standing_bids": "resource,product,quantity_mw,price\nG1,energy,300,20\nG2,energy,100,50\nG3,energy,200,80\n"
    "G1,iru,300,0\nG2,iru,100,0\nG3,rcu,200,2\nG3,rcd,200,2",
}


def ingest_two_buses(home, first, last=None, **files):
    midnights = (pd.Timestamp(first), pd.Timestamp(last or first) + pd.Timedelta(days=1))
    hours = pd.DataFrame(
        {"interval_start": pd.date_range(*midnights, freq="h", tz="America/Los_Angeles", inclusive="left")}
    )
    hourly = {
        "forecasts": hours.assign(baa="X", run="dam", demand_mw=180),
        "requirements": hours.assign(region="X", product="iru", requirement_mw=40),
    }
    for name, content in (FILES | hourly | files).items():
        put(home, f"{name}.csv", content)
    return hours
