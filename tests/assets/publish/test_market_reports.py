"""The price and capacity reports, from a few results written by hand on the day that the clocks go forward."""

import shutil
from datetime import UTC, date, datetime, timedelta

import pyarrow as pa
import pytest

import flexramp
from assets.dbt import database, project
from assets.settlement.parameters import parameters
from flexramp.publication.extracts import write_extracts
from flexramp.publication.queries import answer
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.reports import capacity_totals, prices
from tests.support import dame, frpdy, proves
from tests.support.oasis import extract, records

DAY, NEXT = date(2026, 3, 8), date(2026, 3, 9)
START = datetime(2026, 3, 8, 10, tzinfo=UTC)  # 03:00 Pacific, the day's third hour.
PRICE = "market_run product price energy_component loss_component congestion_component ghg_component"
REQUIREMENTS = (("A", 60), ("B", 40), ("DAM_AREA", 80), ("OUTSIDE", 30))


def write(store, name, columns, *values, day=DAY, **shared):
    table = TABLES[name]
    shared = {"trade_date": day, "interval_start": START, "node": "N", "node_type": "bus", "baa": "A"} | shared
    given = [shared | dict(zip(columns.split(), row, strict=True)) for row in values]
    with store.batch() as batch:
        batch.write(table, f"{START:%Y-%m-%dT%H}" if table.hourly else day, pa.Table.from_pylist(given, table.arrow))


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    store = Store(Home.open(tmp_path_factory.mktemp("market") / "home", create=True))
    day_ahead = [
        ("ifm", "energy", 30, 25, 1, 2.5, 1.5),
        ("ifm", "iru", 7, 5, 0, 2, 0),
        ("ruc", "rcu", 3, 2, 0.25, 0.75, 0),
    ]
    write(
        store,
        "day_ahead_prices",
        PRICE,
        *day_ahead,
        ("ifm_mpm", "energy", 99, 99, 0, 0, 0),
        ("ifm_mpm", "iru", 99, 99, 0, 0, 0),
    )
    write(
        store,
        "real_time_prices",
        PRICE,
        ("fmm", "energy", 41, 40, -1, 2, 0),
        ("rtd", "energy", 52, 50, 3, -5, 4),
        ("rtd", "fru", 9, 9, 0, 0, 0),
    )
    write(store, "corrected_prices", "market_run product price", ("rtd", "energy", 60))
    write(store, "price_corrections", "market_run product corrected_price", ("rtd", "energy", 60), ("ifm", "iru", 6))
    write(store, "day_ahead_baa_balances", "market_run", ("ifm",), ("ruc",))
    zones = [
        ("ifm", "iru", "Z1", 30, 2),
        ("ifm", "iru", "Z2", 18, 1),
        ("ifm", "ird", "Z1", 9, 9),
        ("ifm_mpm", "iru", "Z1", 1, 1),
    ]
    write(store, "day_ahead_zone_procurement", "market_run product surplus_zone requirement_mw surplus_mw", *zones)
    awards = [
        ("ifm", "iru", 40),
        ("ifm", "iru", 5),
        ("ifm_mpm", "iru", 99),
        ("ruc", "rcu", 10),
        ("ruc", "proxy_rcu", 4),
        ("ruc", "rcd", 2),
    ]
    write(store, "day_ahead_awards", "market_run product award_mw", *awards)
    reserve = {"market": "dam", "direction": "up"}
    for day in (DAY, NEXT):
        write(store, "area_members", "baa", "A", "B", day=day, market="dam")
        start = START + (day - DAY)
        write(store, "requirements", "baa requirement_mw", *REQUIREMENTS, day=day, interval_start=start, **reserve)
    advisory = [(baa, mw * n, n, START + timedelta(n - 1)) for n in (2, 3) for baa, mw in REQUIREMENTS]
    write(store, "advisory_requirements", "baa requirement_mw days_ahead interval_start", *advisory, **reserve)
    # NEXT has an advisory run for its D+2, and none for its D+3.
    later = {"day": NEXT, "interval_start": START + timedelta(2), "market_run": "2da", "product": "iru"}
    write(store, "advisory_baa_balances", "baa", ("A",), **later)
    zones = [("Z1", 30, 5), ("Z2", 20, 0)]
    write(store, "advisory_zone_procurement", "surplus_zone requirement_mw surplus_mw", *zones, **later)
    write(store, "advisory_awards", "award_mw", (40,), (5,), **later)
    sized = [("A", 70, n, START + timedelta(n)) for n in (2, 3)]
    write(store, "advisory_requirements", "baa requirement_mw days_ahead interval_start", *sized, day=NEXT, **reserve)

    tables = tuple(report.table for report in (*prices.REPORTS, *capacity_totals.REPORTS))
    sources, given = dict.fromkeys(project.stored_sources(tables)), parameters(store.home.settings(), [DAY, NEXT])
    with database.build(store.home, tables, sources, given) as built, store.batch() as batch:
        for day in (DAY, NEXT):
            for table in tables:
                batch.write(table, day, built.rows(table, day))
    for day in (DAY, NEXT):
        write_extracts(store.home, day)
    return store.home


def cells(found, *headings):
    return [tuple(row[heading] for heading in headings) for row in found]


@proves(*frpdy(98))
@pytest.mark.parametrize(
    ("name", "heading", "end", "expected"),
    [
        ("PRC_LMP_DAM_2", "MW", "11:00", (30, 25, 1, 2.5, 1.5)),
        ("PRC_RTPD_LMP_RTPD_2", "PRC", "10:15", (41, 40, -1, 2, 0)),
        ("PRC_INTVL_LMP_RTM_ORIGINAL", "VALUE", "10:05", (52, 50, 3, -5, 4)),
        ("PRC_INTVL_LMP_RTM_2", "VALUE", "10:05", (60, 50, 3, 3, 4)),
    ],
)
def test_lmps_come_with_their_components_as_cleared_and_as_corrected(home, name, heading, end, expected):
    found = extract(home, DAY, f"public/*_{name}*[0-9].zip")
    wanted = sorted(zip(("LMP", "MCE", "MCL", "MCC", "MGHG"), map(str, expected), strict=True))
    assert cells(found, "LMP_TYPE", heading) == wanted
    assert set(cells(found, "NODE", "OPR_HR", "INTERVALENDTIME_GMT")) == {("N", "4", f"2026-03-08T{end}:00-00:00")}
    assert cells(extract(home, DAY, f"public/*_{name}*.xml.zip"), "VALUE") == [(value,) for _, value in wanted]


@proves(*dame(10160))
def test_capacity_prices_have_their_components_and_only_reliability_capacity_a_loss_price(home):
    headings = "PRODUCT", "MARGINAL_CLEARING_PRICE", "CAPACITY_PRICE", "CONGESTION_PRICE", "LOSS_PRICE"
    rcu = ("RCU", "3", "2", "0.75", "0.25")
    assert cells(extract(home, DAY, "public/*_PRC_CAP_DAM_ORIG*1.zip"), *headings) == [("IRU", "7", "5", "2", ""), rcu]
    assert cells(extract(home, DAY, "public/*_PRC_CAP_DAM_2*1.zip"), *headings) == [("IRU", "6", "5", "1", ""), rcu]
    reply = answer(Store(home), {"groupid": "DAM_CAP_PRC_GRP", "startdatetime": "20260308T08:00-0000"}, group=True)
    assert cells(records(reply.data), *headings) == [("IRU", "6", "5", "1", ""), rcu]


@pytest.mark.parametrize(("version", "price"), [({}, "60"), ({"data_version": "original"}, "52")])
def test_the_service_gives_corrected_prices_unless_asked_for_the_originals(home, version, price):
    query = {"queryname": "PRC_INTVL_LMP", "startdatetime": "20260308T08:00-0000", "enddatetime": "20260309T07:00-0000"}
    for more in ({}, {"lmp_type": "LMP"}):
        assert records(answer(Store(home), query | version | more, group=False).data)[0]["VALUE"] == price


@proves(*dame(10240, 10260))
def test_a_baas_awards_include_proxies_and_its_requirement_is_the_markets(home):
    found = extract(home, DAY, "public/*_DAM_CAP_REQ_AWRD_*1.zip")
    assert cells(found, "BAA_GRP_ID", "PRODUCT_TYPE", "REQ_MW", "AGG_AWD_MW", "SURPLUS_MW", "APNODE") == [
        ("A", "IRD", "9", "0", "9", "A_IMBALANCE_HUB"),
        ("A", "IRU", "48", "45", "3", "A_IMBALANCE_HUB"),
        ("A", "RCD", "", "2", "", ""),
        ("A", "RCU", "", "14", "", ""),
    ]


@proves(*dame(10260))
@pytest.mark.parametrize(("market", "day", "scale"), [("DAM", 9, 1), ("2DA", 9, 2), ("3DA", 10, 3)])
def test_requirements_that_no_market_has_used_have_the_diversity_benefit(home, market, day, scale):
    query = {"groupid": f"{market}_CAP_REQ_AWRD_GRP", "startdatetime": f"202603{day:02}T07:00-0000"}
    found = records(answer(Store(home), query, group=True).data)
    # The area needs 80 of its members' 100 MW.
    expected = [(baa, str(mw * scale), "") for baa, mw in (("A", 48), ("B", 32), ("OUTSIDE", 30))]
    assert cells(found, "BAA_GRP_ID", "REQ_MW", "AGG_AWD_MW") == expected


@proves(*dame(10260), "DAME-BRQ-10260A")
def test_an_advisory_run_gives_its_days_reports_their_awards_and_surplus(home):
    def totals(market):
        found = extract(home, NEXT, f"public/*_{market}_CAP_REQ_AWRD_*1.zip")
        return cells(found, "OPR_DT", "PRODUCT_TYPE", "REQ_MW", "AGG_AWD_MW", "SURPLUS_MW")

    assert totals("2DA") == [("2026-03-10", "IRD", "", "0", ""), ("2026-03-10", "IRU", "50", "45", "5")]
    assert totals("3DA") == [("2026-03-11", "IRU", "70", "", "")]
    zones = extract(home, NEXT, "public/*_2DA_ENE_IR_SURPLUS_*1.zip")
    assert cells(zones, "OPR_DT", "APNODE", "REQUIREMENT_MW", "SURPLUS_MW") == [
        ("2026-03-10", "Z1_SURPLUS", "30", "5"),
        ("2026-03-10", "Z2_SURPLUS", "20", "0"),
    ]


@pytest.mark.parametrize("files", ["*[0-9].zip", "*.xml.zip"])
def test_the_price_extracts_read_back_as_published_prices_with_their_corrections(home, tmp_path, files):
    for file in (home.path / "extracts" / str(DAY) / "public").glob(files):
        shutil.copy(file, tmp_path)
    found = flexramp.read(tmp_path)
    assert list(found) == ["published_prices", "published_requirements"]
    assert found["published_prices"][PRICE.split()].astype(object).fillna("").to_numpy().tolist() == [
        ["fmm", "energy", 41, 40, -1, 2, 0],
        ["ifm", "energy", 30, 25, 1, 2.5, 1.5],
        ["ifm", "iru", 6, 5, "", 1, ""],
        ["rtd", "energy", 60, 50, 3, 3, 4],
        ["ruc", "rcu", 3, 2, 0.25, 0.75, ""],
    ]
