"""Five days on one bus, where a unit's minimum up time reaches over the seam between two chunks.

Demand is 100 MW, which FLEX meets at $50. From 18:00 to 19:00 on the second day it is 200 MW, so SLOW has to start,
and then to stay online for 48 hours. An hour of its 50 MW costs $4,000, which is $1,500 more than FLEX's would.

In two chunks the seam is the fourth day, and the warm-up is the third, which has 25 hours. The warm-up never sees the
peak, so it leaves SLOW offline. The stored third day leaves it online, with 6 + 25 of its 48 hours run.
"""

from datetime import date

import pandas as pd

from assets.pipeline import STEPS
from flexramp.vocabulary import trade_calendar
from tests.support import put, rows, run_steps

DAYS = FIRST, PEAK_DAY, WARM_UP_DAY, SEAM, LAST = trade_calendar.days(date(2025, 10, 31), date(2025, 11, 4))
HOURS_LEFT = 48 - 6 - 25
# 121 hours of 100 MW and 100 MW more at the peak, all at $50; SLOW's start; and what its hours add.
IN_ORDER_USD = (121 * 100 + 100) * 50 + 1000 + 48 * 1500
IN_CHUNKS_USD = IN_ORDER_USD - HOURS_LEFT * 1500
SETTINGS = """
[network]
host_baa = "X"
[day_ahead]
gap = 0.0001
imbalance_reserves = false
reliability_capacity = false
[real_time]
mitigation = false
stuc_intervals = 8
"""
FILES = {
    "buses": "bus,baa,load_mw\nA,X,100",
    "resources": "resource,resource_type,sc,node,pmin_mw,pmax_mw,start_up_cost_usd,min_load_cost_usd_per_h,min_up_minutes\n"
    "FLEX,thermal,ONE,A,0,150,0,0,0\nSLOW,thermal,TWO,A,50,200,1000,4000,2880",
    "standing_bids": "resource,product,quantity_mw,price\nFLEX,energy,150,50\nSLOW,energy,200,90",
}


def demand(day, mw=100.0, run="dam", minutes=60):
    starts = trade_calendar.intervals(day, minutes)
    return pd.DataFrame({"interval_start": starts, "baa": "X", "run": run, "demand_mw": mw})


def ingest_seamed(home, days=DAYS):
    home.settings_file.write_text(SETTINGS)
    for name, content in FILES.items():
        put(home, f"{name}.csv", content)
    forecasts = pd.concat(map(demand, days), ignore_index=True)
    forecasts.loc[forecasts["interval_start"] == trade_calendar.intervals(PEAK_DAY, 60)[18], "demand_mw"] = 200.0
    put(home, "forecasts.csv", forecasts)
    return home


def prepare(home):
    """So that a run comes straight to the market."""
    steps = [step for job in ("requirements", "day_ahead") for step in STEPS[job] if not step.sequential]
    run_steps(home, steps, *map(str, DAYS))


def hours_online(home):
    """SLOW's in the IFM, on each stored day."""
    query = "select count_if(online) from marts.commitments where resource = 'SLOW' and market_run = 'ifm' group by trade_date"
    return [hours for (hours,) in rows(home, f"{query} order by trade_date")]
