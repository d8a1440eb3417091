"""A change to a standing table reaches no day before its effective_date."""

import random
from datetime import date, timedelta

import pandas as pd
import pyarrow as pa
import pytest

import flexramp
from assets import pipeline
from assets.steps import refresh
from flexramp.ingestion.ingest import ingest
from flexramp.ingestion.retirement import retire
from flexramp.ingestion.withdrawal import withdraw
from flexramp.readers.hints import Hints
from flexramp.stages.plan import plan
from flexramp.stages.staleness import stale_stages
from flexramp.storage.store import Store
from flexramp.tables import sql
from flexramp.tables.dated import holds, in_force, in_force_sql
from flexramp.tables.network import RESERVE_REGIONS
from flexramp.vocabulary.errors import FlexrampError
from tests.support import participant, put, rows, small_system, workspace_of
from tests.support.forecasts import history
from tests.support.two_buses import FILES, ingest_two_buses

RESOURCE = "effective_date,resource,resource_type,sc,node,pmax_mw\n"


def run(home, stage, first, last=None):
    workspace = workspace_of(home)
    for step, partitions in pipeline.tasks(plan(workspace.store, stage, first, last or first)):
        assert not refresh(step, workspace, partitions).failed


def stale(home):
    return sorted({day for _, day, _ in stale_stages(home)})


@pytest.mark.parametrize("seed", range(5))
def test_the_rows_in_force_are_those_of_each_things_latest_version(seed):
    rng, days = random.Random(seed), [date(2026, 6, 1) + timedelta(n) for n in range(6)]
    stored = [
        {"region": region, "bus": bus, "effective_date": since, "retired": rng.random() < 0.3}
        for region in "PQR"
        for since in rng.sample(days[1:], 3)
        for bus in rng.sample("ABC", 2)
    ]
    table = pa.Table.from_pylist(stored, RESERVE_REGIONS.arrow)

    def plainly(day):
        latest = {
            row["region"]: row["effective_date"]
            for row in sorted(stored, key=lambda r: r["effective_date"])
            if row["effective_date"] <= day
        }
        return [row for row in stored if row["effective_date"] == latest.get(row["region"]) and not row["retired"]]

    with sql.scratch() as connection:
        connection.execute("create schema marts")
        connection.from_arrow(table).create("marts.reserve_regions")
        for day in days:
            assert in_force(RESERVE_REGIONS, table, day).to_pylist() == plainly(day)
            in_sql = sql.records(connection, f"from {in_force_sql(RESERVE_REGIONS, '$1')}", day)
            assert sorted(in_sql, key=stored.index) == plainly(day)
    on_any = table.filter(holds(RESERVE_REGIONS, table, days[2], days[4], latest=False)).to_pylist()
    assert on_any == [row for row in stored if any(row in plainly(day) for day in days[2:5])]


def test_each_day_of_a_range_clears_on_the_network_and_resources_of_its_own_date(home):
    """The line carries 100 MW of G1's $20 energy, then 150. G2 at $50 serves the rest of 180 MW, and then G3 at $80."""
    first, second, third = (date(2026, 6, day) for day in (17, 18, 19))
    ingest_two_buses(
        home, first, third, requirements="interval_start,region,product,requirement_mw\n2026-06-17,X,iru,0"
    )
    put(home, "gas.csv", "nomogram,resource,burn_mmbtu_per_mwh,limit_mmbtu_per_h\nGAS,G2,1,900\nGAS,G3,1,900")
    put(home, "upgrade.csv", FILES["branches"].replace("100", "150"), hints=Hints(effective_date=str(second)))
    assert not retire(home, "resource", "G2", third).notices
    run(home, "day-ahead", first, third)
    query = """
        select resource, any_value(award_mw), any_value(price) from marts.awards
        where trade_date = ? and market_run = 'ifm' and product = 'energy' and award_mw > 0 group by all order by all
    """
    assert [rows(home, query, day) for day in (first, second, third)] == [
        [("G1", 100, 20), ("G2", 80, 50)],
        [("G1", 150, 20), ("G2", 30, 50)],
        [("G1", 150, 20), ("G3", 30, 80)],
    ]
    assert list(flexramp.open(home.path).table("gas_nomograms", third)["resource"]) == ["G3"]

    put(home, "bid.csv", "effective_date,resource,product,quantity_mw,price\n2026-12-01,G1,energy,300,25")
    put(home, "sold.csv", RESOURCE + "2026-12-01,G1,thermal,BUYER,A,300")
    assert stale(home) == []
    withdraw(home, [f"retire-resource-G2-{third}.zip"])
    assert stale(home) == [third]


@pytest.mark.slow
def test_a_sale_moves_the_bill_from_its_date_and_leaves_earlier_ones_at_version_1(home):
    first, second = date(2026, 6, 17), date(2026, 6, 18)
    put(home, "resources.csv", RESOURCE + ",G,thermal,SELLER,HUB,100")
    for name, one_day in {
        "awards": participant.awards("G", ifm=50),
        "prices": participant.prices("HUB", ifm=30),
    }.items():
        next_day = one_day.assign(interval_start=one_day["interval_start"] + pd.Timedelta(days=1))
        put(home, f"{name}.csv", pd.concat([one_day, next_day]))
    run(home, "settle", first, second)
    put(home, "sold.csv", RESOURCE + f"{second},G,thermal,BUYER,HUB,100")
    assert stale(home) == [second]
    run(home, "settle", first, second)
    paid = "select trade_date, sc, amount_usd from marts.settlement_lines where charge_code = '6011' order by all"
    assert rows(home, paid) == [(first, "SELLER", -1500), (second, "BUYER", -1500)]
    assert rows(home, "select max(version) from marts.settlement_versions group by trade_date order by trade_date") == [
        (1,),
        (2,),
    ]


def test_what_a_row_loses_is_listed_and_an_undated_change_says_which_days_it_reaches(home):
    put(home, "full.csv", "resource,resource_type,sc,node,pmax_mw,variable_cost\nG2,thermal,TWO,B,100,45")
    put(home, "bids.csv", "resource,product,segment,quantity_mw,price\nG2,energy,1,50,40\nG2,energy,2,100,50")
    later = put(home, "later.csv", RESOURCE + "2026-12-01,G2,thermal,TWO,B,100")
    assert later.lines()[-1] == "  resources G2 from 2026-12-01: variable_cost 45.0 -> empty"
    partial = put(home, "partial.csv", RESOURCE + ",G2,thermal,TWO,B,90")
    assert partial.lines()[-2:] == [
        "  resources G2: variable_cost 45.0 -> empty",
        "  resources G2: pmax_mw 100.0 -> 90.0",
    ]
    assert "later versions of G2, from 2026-12-01" in partial.notices[0]
    shorter = put(home, "shorter.csv", "resource,product,segment,quantity_mw,price\nG2,energy,1,50,40")
    assert shorter.lines()[-1] == "  standing_bids dam G2 energy 2: removed"
    assert "on past days too" in shorter.lines()[-3] and not later.undated


def test_one_file_may_be_given_for_several_dates_and_withdrawn_for_one(home):
    summer, winter = FILES["branches"], FILES["branches"].replace("100", "150")
    given = [(summer, None), (winter, "2026-11-01"), (summer, "2027-05-01")]
    taken = [put(home, "lines.csv", text, hints=Hints(effective_date=since)).taken[0] for text, since in given]
    limits = "select limit_mw from marts.branches order by effective_date"
    assert rows(home, limits) == [(100,), (150,), (100,)]
    withdraw(home, [taken[2].id])
    assert rows(home, limits) == [(100,), (150,)]


def test_a_bus_retires_with_its_branches_and_a_bid_alone(home):
    day = date(2026, 7, 1)
    for name, text in FILES.items():
        put(home, f"{name}.csv", text)
    put(home, "later.csv", "effective_date,resource,product,quantity_mw,price\n2026-08-01,G3,rcu,100,3")
    with pytest.raises(FlexrampError, match="in resources, the node of G1 is 'A'"):
        retire(home, "bus", "A", day)
    with pytest.raises(FlexrampError, match="did you mean 'G1'"):
        retire(home, "resource", "g1", day)
    for asked in (("resource", "G1", day), ("bus", "A", day), ("bid", "G3", day, "rcu")):
        assert not retire(home, *asked).notices

    def on(table, day, *columns):
        return flexramp.open(home.path).table(table, day)[list(columns)].agg(" ".join, axis=1).tolist()

    assert (on("buses", "2026-06-30", "bus"), on("buses", day, "bus")) == (["A", "B"], ["B"])
    assert flexramp.open(home.path).table("branches", day).empty
    assert on("standing_bids", "2026-09-01", "resource", "product") == ["G2 energy", "G2 iru", "G3 energy", "G3 rcd"]


@pytest.mark.slow
def test_the_markets_and_the_bill_go_on_through_a_sale_a_retirement_and_a_withdrawn_typo(tmp_path):
    home, first = small_system.new_home(tmp_path / "home"), small_system.DAY
    second, runs = first + timedelta(1), ["dam", "fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding"]
    ingest(home, [small_system.write_inputs(tmp_path / "inputs")])
    west, east = (history(baa, str(second), str(second), runs, seed) for seed, baa in enumerate(("WEST", "EAST")))
    put(home, "next.parquet", pd.concat([west.assign(solar_mw=None), east.assign(wind_mw=None)]))
    put(home, "sold.csv", RESOURCE + f"{second},CHEAP,thermal,BUYER,A,2000\n{second},NEW,thermal,TWO,B,50")
    put(home, "bid.csv", f"effective_date,resource,product,quantity_mw,price\n{second},NEW,energy,50,1")
    put(home, "ra.csv", "month,resource,lse,generic_mw\n2026-06-01,SUN,TOWN,10")
    put(home, "election.csv", "resource,lse,submitted_by,submitted_date,election\nSUN,TOWN,lse,2026-05-02,opt_in")
    retire(home, "resource", "SUN", second)
    typo = put(home, "typo.csv", f"interval_start,resource,metered_mwh\n{first} 10:00,CHEAPP,100")
    assert typo.notices[0].endswith("resource is 'CHEAPP', which is not in resources; did you mean 'CHEAP'?")
    with pytest.raises(FlexrampError, match=r"did you mean 'CHEAP'\? Ingest what it names, or withdraw its file"):
        run(home, "settle", first)
    withdraw(home, ["typo.csv"])
    run(home, "publish", first, second)
    owners = "select distinct resource, sc from marts.settlement_lines where trade_date = ? and resource in ('CHEAP', 'SUN', 'NEW') order by all"
    assert rows(home, owners, first) == [("CHEAP", "ONE"), ("SUN", "TWO")]
    assert rows(home, owners, second) == [("CHEAP", "BUYER"), ("NEW", "TWO")]
    assert rows(home, "select sum(amount_usd) from marts.settlement_lines group by trade_date") == [(0,), (0,)]
    assert not Store(home).partitions(flexramp.tables.TABLES["meter_readings"])
