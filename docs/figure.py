"""Draws the README's picture from a home that holds CISO's real history: `python -m docs.figure HOME`.

Run the requirements for 2023-06-12 to 2023-06-18 in that home first.
"""

import sys
from pathlib import Path

import matplotlib.dates as mdates
import matplotlib.pyplot as plt

import flexramp

QUERY = """
select timezone('America/Los_Angeles', interval_start) as hour,
    max(requirement_mw) filter (direction = 'up') as up,
    -max(requirement_mw) filter (direction = 'down') as down,
    any_value(demand_error_mw - solar_error_mw - wind_error_mw) as error
from marts.requirements left join marts.forecast_errors using (trade_date, market, baa, basis, interval_start)
where baa = 'CISO' and market = 'dam' and trade_date between '2023-06-12' and '2023-06-18'
group by all order by 1
"""

if __name__ == "__main__":
    rows = flexramp.connect(sys.argv[1]).sql(QUERY).df()
    figure, axes = plt.subplots(figsize=(10, 3.6), layout="constrained")
    axes.fill_between(rows.hour, rows.down, rows.up, step="mid", color="#9ecae1", label="Requirement, up and down")
    axes.plot(rows.hour, rows.error, ".", color="#08306b", markersize=4, label="Realised net demand error")
    axes.axhline(0, color="grey", linewidth=0.6)
    axes.set_title("CISO imbalance reserves from public OASIS files, 12 to 18 June 2023", loc="left")
    axes.set(ylabel="MW", xlabel="Pacific time")
    axes.margins(x=0, y=0.15)
    axes.xaxis.set_major_formatter(mdates.DateFormatter("%a %d"))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, ncols=2, loc="upper left")
    figure.savefig(Path(__file__).with_name("requirements.png"), dpi=110)
