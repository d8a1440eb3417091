"""A day of a whole synthetic market, and one ten times its size: `python -m benchmarks.settlement [RESOURCES...]`.

The time is that of `flexramp run settle` as a process, on determinants that are already in the store. A tenth of the
resources are loads. Every other one has energy, bid costs, meter values, movement and both ramp prices in every
interval, each ramp and capacity award in a third of them, and each ancillary service and greenhouse gas in a tenth.
No price is zero. Every resource has a loss component throughout, and a congestion component in half of its hours.
The 20 BAAs trade in a ring.
"""

import sys
import tempfile
from datetime import date
from pathlib import Path

import pyarrow as pa

from assets.dbt import project
from benchmarks.measure import Measured, flexramp, measure
from flexramp.storage.home import Home
from flexramp.storage.store import WHOLE, Store
from flexramp.tables import sql
from flexramp.tables.coordinators import GMC_RATES
from flexramp.tables.settlement import DETERMINANTS
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.vocabulary import trade_calendar

DAY = date(2026, 6, 17)
_TARGET = {"resources": 2000, "seconds": 45, "gb": 4, "growth": 12}

# Who has each term, and its value. `own` is a draw from 0 to 1 for the row, and `held` one for its resource and hour.
_GENERATORS, _AWARDED, _SERVING = "kind = 'GEN'", "kind = 'GEN' and held < 1 / 3", "kind = 'GEN' and held < 0.1"
_TERMS = {
    "schedule": ("true", "if(kind = 'GEN', 100, -900)"),
    "metered_energy": ("true", "if(kind = 'GEN', 8 + own, -70 - 10 * own)"),
    "uninstructed_energy": ("true", "own - 0.5"),
    "uncertainty_movement": ("n % 5 = 0", "own - 0.5"),
    "day_ahead_energy": ("true", "if(kind = 'GEN', 95 + 10 * own, -900)"),
    **dict.fromkeys(("fmm_energy", "rtd_energy"), (_GENERATORS, "95 + 10 * own")),
    **dict.fromkeys(("day_ahead_energy_price", "fmm_energy_price", "rtd_energy_price"), ("true", "20 + 30 * own")),
    **dict.fromkeys(("energy_congestion", "fmm_congestion", "rtd_congestion"), ("held < 0.5", "10 * own - 5")),
    **dict.fromkeys(("fmm_loss", "rtd_loss"), ("true", "own - 0.5")),
    **dict.fromkeys(
        ("service_award", "fmm_service_award", "fmm_attribution", "rtd_attribution"), (_SERVING, "20 * own")
    ),
    **dict.fromkeys(("service_price", "fmm_service_price"), (_SERVING, "1 + 5 * own")),
    **dict.fromkeys(("fmm_attribution_price", "rtd_attribution_price"), (_SERVING, "1 + 5 * own")),
    "max_output": (_GENERATORS, "120"),
    **dict.fromkeys(("schedule_movement", "fmm_movement", "rtd_movement"), (_GENERATORS, "10 * own - 5")),
    **dict.fromkeys(("fmm_price", "rtd_price"), (_GENERATORS, "1 + 10 * own")),
    **dict.fromkeys(("fmm_award", "rtd_award"), (_AWARDED, "20 * own")),
    **dict.fromkeys(("reserve_award", "reliability_award"), (_AWARDED, "30")),
    **dict.fromkeys(("reserve_price", "reliability_price"), (_AWARDED, "3")),
    "ramp_capable": (_AWARDED, "10"),
    "bid_segments": (_GENERATORS, "5"),
    "ifm_bid_energy": (_GENERATORS, "100"),
    "ifm_energy_cost": (_GENERATORS, "3000 + 800 * own"),
    "real_time_energy_cost": (_GENERATORS, "200 * own - 100"),
    **dict.fromkeys(("fmm_bid_energy", "rtd_bid_energy"), (_GENERATORS, "10 * own - 5")),
    **dict.fromkeys(("reserve_bid_price", "reliability_bid_price"), (_AWARDED, "2")),
}
_RATES = ("baa_services", "bid_segment", "market_services", "real_time_dispatch")
_OF_BAAS = {
    "day_ahead_baa": "1",
    "host_baa": "(baa = 'BAA0')::int",
    "outside_pass_group": "(own < 0.05)::int",
    "reserve_hub_price": "3",
    **dict.fromkeys(("day_ahead_system_price", "fmm_system_price", "rtd_system_price"), "30 + 10 * own"),
    **dict.fromkeys(("fmm_demand", "rtd_demand"), "9000 + 100 * own"),
}


def _determinants(resources: int) -> pa.Table:
    start, parts = f"timestamptz '{trade_calendar.day_start(DAY)}'", []
    for name, known in DETERMINANTS.items():
        if known.term in _TERMS:
            parties, (where, value) = "resources", _TERMS[known.term]
        elif known.term in {*_OF_BAAS, "whole_market"}:
            parties, where, value = known.of, "true", _OF_BAAS.get(known.term, "1")
        else:
            continue
        parts.append(f"""
            select '{name}' as name, sc, baa, resource, kind as resource_type, subject,
                make_timestamptz(epoch_us({start}) + minute * 60000000) as interval_start,
                round({value}, 4)::decimal(18, 9) as value
            from (
                select *, hash(subject, minute, '{name}') / 2 ** 64 as own,
                    hash(subject, minute // 60, '{known.direction}') / 2 ** 64 as held
                from {parties}, range(0, 1440, {known.minutes}) as minutes (minute)
            ) where {where}
        """)
    with sql.scratch() as connection:
        connection.execute(f"""
            create table resources as select n, 'SC' || n % 97 as sc, 'BAA' || n // 10 % 20 as baa,
                'R' || n as resource, resource as subject, if(n % 10 = 0, 'LOAD', 'GEN') as kind
            from range({resources}) as numbers (n);
            create table baa as select distinct null::text as sc, baa, null::text as resource, null::text as kind,
                '/' || baa as subject from resources;
            create table market as select * replace (null::text as baa, '/' as subject) from baa limit 1;
            create table given as {" union all ".join(parts)};
        """)
        for award, requirement in zip(_names("reserve_award"), _names("reserve_requirement"), strict=True):
            connection.execute(f"""
                insert into given by name select '{requirement}' as name, baa, '/' || baa as subject, interval_start,
                    sum(value) as value
                from given where name = '{award}' group by all
            """)
        connection.execute("alter table given add column attribute text default ''")
        for name in (name for run in ("day_ahead", "fmm", "rtd") for name in _names(f"{run}_transfer")):
            connection.execute(f"""
                insert into given by name
                select '{name}' as name, 'BAA' || (path + side) % 20 as baa, '/' || baa as subject,
                    'T' || path as attribute, make_timestamptz(epoch_us({start}) + minute * 60000000) as interval_start,
                    (1 - 2 * side) * (hash(path, minute) % 500)::int as value
                from range(20) as paths (path), range(2) as sides (side),
                    range(0, 1440, {DETERMINANTS[name].minutes}) as minutes (minute)
            """)
        return connection.sql(
            f"select *, date '{DAY}' as trade_date from given order by name, subject, interval_start"
        ).to_arrow_table()


def _names(term: str) -> list[str]:
    return [name for name, known in DETERMINANTS.items() if known.term == term]


def write(path: str, resources: int) -> None:
    rows = _determinants(resources)
    rates = [{"effective_date": DAY, "rate": rate, "usd_per_mwh": 0.1} for rate in _RATES]
    with Store(Home.open(path, create=True)).batch() as batch:
        batch.write(BILL_DETERMINANTS, DAY, rows)
        batch.write(GMC_RATES, WHOLE, pa.Table.from_pylist(rates))
    print(len(rows))


def _settle(resources: int) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder, "home")
        rows = int(measure(sys.executable, "-m", "benchmarks.settlement", "--write", home, resources).output)
        run = flexramp("run", "settle", "--date", DAY, "--home", home)
        count = flexramp("query", "select count(*) from marts.settlement_lines", "--format", "csv", "--home", home)
    print(f"{resources:,} resources, {rows:,} determinants, {int(count.output.split()[-1]):,} lines: {run}", flush=True)
    return run


def main(sizes: list[int]) -> None:
    project.folder()  # Parsed once per version, not once per run.
    runs = [_settle(size) for size in sizes]
    print(
        "Target: {resources:,} resources in {seconds} s and {gb} GB; ten times that in {growth} times".format(**_TARGET)
    )
    if len(runs) > 1:
        print(
            f"{sizes[-1] / sizes[0]:g} times the resources took {runs[-1].seconds / runs[0].seconds:.1f} times as long"
        )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--write"]:
        write(sys.argv[2], int(sys.argv[3]))
    else:
        main([int(size) for size in sys.argv[1:]] or [2000, 20_000])
