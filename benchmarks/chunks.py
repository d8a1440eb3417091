"""Four weeks of RTS-GMLC's day ahead, in order and in two chunks: `python -m benchmarks.chunks`.

Each side is one `flexramp run` in a new home, timed as a whole. The ratio is of wall time, so it needs an idle machine
with a core for each chunk. A day is run first in a third home, so that neither side pays for filling a cache.
"""

import argparse
import shutil
import tempfile
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

import flexramp as library
from benchmarks.measure import flexramp
from benchmarks.plexos import rts_gmlc

_MOST_TIME, _MOST_COST_PERCENT = 0.6, 0.5
_COSTS = """
    with supply as (
        select trade_date, market_run,
            sum(start_up_cost_usd + greatest(min_load_cost_usd, 0) + greatest(energy_cost_usd, 0) + capacity_cost_usd) as usd
        from marts.commitments group by all
    )
    select market_run, sum(usd) as supply_usd, sum(objective_usd) as objective_usd, count_if(timed_out) as timed_out
    from supply join marts.market_runs using (trade_date, market_run)
    where market_run in ('ifm', 'ruc') group by all order by all
"""
# The day before a seam is the earlier chunk's. After the first seam, that need not be the ordered run's.
_FROM_THE_ORDERED_RUN = """
    select
        seams.trade_date as seam,
        count_if(warm_up_online <> online) as commitments_differ,
        count(*) as resources,
        round(sum(abs(warm_up_mw - output_mw)), 1) as output_differs_mw,
        round(sum(abs(warm_up_charge_mwh - state_of_charge_mwh)), 1) as charge_differs_mwh,
        count_if(min_up_short_minutes + min_down_short_minutes + start_short_minutes > 0) as min_times_broken,
        count_if(ramp_excess_mw > 0) as ramps_broken,
        round(sum(uncounted_start_up_cost_usd)) as uncounted_start_up_cost_usd
    from marts.seams join ordered on ordered.trade_date = seams.trade_date - 1 and ordered.resource = seams.resource
    group by all order by all
"""
_LAST_HOURS = """
    from marts.commitments where market_run = 'ifm' qualify interval_start = max(interval_start) over (partition by trade_date)
"""


def _verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def _compare_costs(ordered: Path, chunked: Path) -> None:
    in_order, in_chunks = (library.open(home).query(_COSTS).set_index("market_run") for home in (ordered, chunked))
    for run, column, words in (("ifm", "supply_usd", "IFM supply cost"), ("ifm", "objective_usd", "IFM objective")):
        before, after = float(in_order[column][run]), float(in_chunks[column][run])
        print(f"{words}: ${before:,.0f} in order, ${after:,.0f} in chunks: {100 * (after / before - 1):+.3f}%")
    before, after = (float(costs["supply_usd"].sum()) for costs in (in_order, in_chunks))
    percent = 100 * (after / before - 1)
    print(
        f"Supply cost of the IFM and RUC: ${before:,.0f} in order, ${after:,.0f} in chunks: {percent:+.3f}% "
        f"(target within {_MOST_COST_PERCENT}%: {_verdict(abs(percent) <= _MOST_COST_PERCENT)})"
    )
    print(
        f"Passes that timed out: {in_order['timed_out'].sum():.0f} in order, {in_chunks['timed_out'].sum():.0f} in chunks"
    )


def _seams(ordered: Path, chunked: Path) -> pd.DataFrame:
    with library.connect(ordered) as connection:
        last_hours = connection.sql(_LAST_HOURS).to_arrow_table()
    with library.connect(chunked) as connection:
        connection.register("ordered", last_hours)
        return connection.sql(_FROM_THE_ORDERED_RUN).df()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--date", type=date.fromisoformat, default=date(2020, 7, 5), help="the first trade date")
    parser.add_argument("--days", type=int, default=28)
    parser.add_argument("--chunks", type=int, default=2)
    parser.add_argument("--warm-up-days", type=int, default=1)
    parser.add_argument("--cold", action="store_true", help="leave out the day that fills the caches")
    options = parser.parse_args()
    one_day = ("run", "day-ahead", "--date", options.date)
    job = (*one_day, "--to", options.date + timedelta(options.days - 1))
    with tempfile.TemporaryDirectory() as folder:
        first, ordered, chunked = (Path(folder, name) for name in ("first", "ordered", "chunked"))
        flexramp("ingest", rts_gmlc(), "--home", first)
        for home in (ordered, chunked):
            shutil.copytree(first, home)
        if not options.cold:
            flexramp(*one_day, "--home", first)
        in_order = flexramp(*job, "--home", ordered)
        in_chunks = flexramp(
            *job, "--chunks", options.chunks, "--warm-up-days", options.warm_up_days, "--home", chunked
        )
        ratio = in_chunks.seconds / in_order.seconds
        print(
            f"{options.days} days in order: {in_order}\nIn {options.chunks} chunks: {in_chunks}, the largest process's"
        )
        print(
            f"Wall time in chunks over that in order: {ratio:.3f} (target {_MOST_TIME}: {_verdict(ratio <= _MOST_TIME)})"
        )
        _compare_costs(ordered, chunked)
        print("Each warm-up's final state, against the ordered run's:")
        print(_seams(ordered, chunked).to_string(index=False))


if __name__ == "__main__":
    main()
