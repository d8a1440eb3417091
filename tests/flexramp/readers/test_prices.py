"""Published prices, in each of the layouts that they come in."""

import gzip
import random
from datetime import UTC, date, datetime, timedelta

import pandas as pd
import pytest

import flexramp
from flexramp.ingestion.ingest import ingest
from flexramp.readers.sheets import delimited
from flexramp.vocabulary.errors import FlexrampError, InputError
from tests.support import rows
from tests.support.reading import read, readings

NOON = datetime(2026, 6, 17, 19, tzinfo=UTC)
PARTS = {"LMP": 31.5, "MCE": 30, "MCL": -1, "MCC": 2, "MGHG": 0.5}
ITEMS = {"LMP": "LMP_PRC", "MCE": "LMP_ENE_PRC", "MCL": "LMP_LOSS_PRC", "MCC": "LMP_CONG_PRC", "MGHG": "LMP_GHG_PRC"}
OWN = "interval_start,market_run,node,product,price\n"
STORED = "select price, energy_component, congestion_component from marts.published_prices order by interval_start"


def times(start=NOON, minutes=60):
    return [f"{moment:%Y-%m-%dT%H:%M:%S}-00:00" for moment in (start, start + timedelta(minutes=minutes))]


def lmps(parts=PARTS, market="DAM", minutes=60, value="MW", starts=(NOON,), node="N1"):
    header = (
        f"INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,NODE_ID,NODE,MARKET_RUN_ID,LMP_TYPE,XML_DATA_ITEM,{value},GROUP\n"
    )
    return header + "".join(
        f"{','.join(times(start, minutes))},{node},{node},{market},{kind},{ITEMS[kind]},{price},1\n"
        for kind, price in parts.items()
        for start in starts
    )


def xml(report, market, minutes, *records):
    start, end = times(minutes=minutes)
    interval = f"<INTERVAL_START_GMT>{start}</INTERVAL_START_GMT><INTERVAL_END_GMT>{end}</INTERVAL_END_GMT>"
    data = "".join(f"<REPORT_DATA>{interval}{record}</REPORT_DATA>" for record in records)
    header = f"<REPORT_HEADER><REPORT>{report}</REPORT><MKT_TYPE>{market}</MKT_TYPE></REPORT_HEADER>"
    return f'<OASISReport xmlns="x"><REPORT_ITEM>{header}{data}</REPORT_ITEM></OASISReport>'


def item(name, value, node="N1"):
    return f"<DATA_ITEM>{name}</DATA_ITEM><RESOURCE_NAME>{node}</RESOURCE_NAME><VALUE>{value}</VALUE>"


def saved(path, content):
    path.write_text(content)
    return path


def prices(content):
    """Each row from its market run on, without its time, which is noon."""
    name, found = read(content)
    assert name == "published_prices"
    assert {(row.pop("trade_date"), row.pop("interval_start")) for row in found} == {(date(2026, 6, 17), NOON)}
    return sorted(tuple(row.values()) for row in found)


def plain(content):
    return [row[:4] for row in prices(content)]


def notices(content):
    return " ".join(notice for reading in readings(content) for notice in reading.notices)


@pytest.mark.parametrize(
    ("report", "market", "minutes", "value", "run"),
    [
        ("PRC_LMP", "DAM", 60, "MW", "ifm"),
        ("PRC_RTPD_LMP", "RTPD", 15, "PRC", "fmm"),
        ("PRC_INTVL_LMP", "RTM", 5, "VALUE", "rtd"),
    ],
)
def test_an_lmp_report_gives_one_row_with_its_components(report, market, minutes, value, run):
    expected = [(run, "N1", "energy", 31.5, 30, -1, 2, 0.5)]
    assert prices(gzip.compress(lmps(PARTS, market, minutes, value).encode())) == expected
    assert prices(xml(report, market, minutes, *(item(ITEMS[kind], v) for kind, v in PARTS.items()))) == expected


@pytest.mark.parametrize(
    ("report", "market", "minutes", "run"), [("PRC_AS", "DAM", 60, "ifm"), ("PRC_INTVL_AS", "RTM", 15, "fmm")]
)
def test_ancillary_service_prices_are_by_region_and_mileage_is_named(report, market, minutes, run):
    services = [("SR", "SP", 1), ("NR", "NS", 2), ("RU", "RU", 3), ("RD", "RD", 4), ("RMU", "RMU", 5)]
    as_csv = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,ANC_TYPE,ANC_REGION,MARKET_RUN_ID,XML_DATA_ITEM,MW\n" + "".join(
        f"{','.join(times(minutes=minutes))},{kind},AS_SP26,{market},{code}_CLR_PRC,{price}\n"
        for kind, code, price in services
    )
    as_xml = xml(report, market, minutes, *(item(f"{code}_CLR_PRC", price, "AS_SP26") for _, code, price in services))
    as_frame = (
        "Time,Region,Market,Non-Spinning Reserves,Regulation Down,Regulation Mileage Up,Regulation Up,Spinning Reserves\n"
        f"2026-06-17 12:00:00-07:00,AS_SP26,{market},2,4,5,3,1\n"
    )
    expected = [(run, "AS_SP26", *pair) for pair in (("non_spin", 2), ("reg_down", 4), ("reg_up", 3), ("spin", 1))]
    for content in (as_csv, as_xml, as_frame):
        assert plain(content) == expected
        assert "left out prices of regulation mileage (1)" in notices(content)


@pytest.mark.parametrize(
    "header",
    [
        "INTERVAL_START_GMT,NODE,PRODUCT,MARGINAL_CLEARING_PRICE,CAPACITY_PRICE,CONGESTION_PRICE,LOSS_PRICE",
        "Interval Start,Location,Product,MCP,Capacity,Congestion,Loss",
    ],
)
def test_imbalance_reserve_is_the_ifms_and_reliability_capacity_rucs(header):
    assert prices(f"{header}\n{times()[0]},N1,IRU,7,5,2,\n{times()[0]},N1,RCD,4,2,1.5,0.5\n") == [
        ("ifm", "N1", "iru", 7, 5, None, 2, None),
        ("ruc", "N1", "rcd", 4, 2, 0.5, 1.5, None),
    ]


FIVE = ",".join(times(minutes=5))
DATUM = "<DATA><DATA_ITEM>{}</DATA_ITEM><VALUE>{}</VALUE></DATA>"


@pytest.mark.parametrize(
    "content",
    [
        f"INTERVAL_START_GMT,INTERVAL_END_GMT,MKT_TYPE,PNODE_ID,RAMP_TYPE,PRC\n{FIVE},RTD,N1,UP,9\n{FIVE},RTD,N1,DOWN,0\n",
        f"INTERVAL_START_GMT,INTERVAL_END_GMT,NODE,FRU_PRICE,FRD_PRICE\n{FIVE},N1,9,0\n",
        xml(
            "PRC_FLEX_RAMP_NODAL", "RTD", 5, f"<NODE>N1</NODE>{DATUM.format('FRU_PRC', 9)}{DATUM.format('FRD_PRC', 0)}"
        ),
    ],
)
def test_nodal_ramp_prices_are_read_under_several_headings(content):
    assert plain(content) == [("rtd", "N1", "frd", 0), ("rtd", "N1", "fru", 9)]


def test_a_clients_frame_is_read_as_a_file_and_as_a_dataframe(tmp_path):
    starts = pd.date_range("2025-11-02", "2025-11-03", freq="h", tz="America/Los_Angeles", inclusive="left")
    frame = pd.DataFrame({"Time": starts, "Interval Start": starts, "Interval End": starts + pd.Timedelta(hours=1)})
    frame = frame.assign(
        Market="DAY_AHEAD_HOURLY", Location="N1", LMP=range(25), Energy=range(25), Congestion=0, Loss=0
    )
    home = flexramp.open(tmp_path / "home")
    assert "gaps" not in repr(home.ingest({"published_prices": frame}))
    frame.to_csv(tmp_path / "lmp.csv")
    for found in (home.table("published_prices"), flexramp.read(tmp_path / "lmp.csv")["published_prices"]):
        assert list(found["interval_start"]) == list(starts)
        assert list(found["price"]) == list(found["energy_component"]) == list(range(25))
        assert set(found["trade_date"]) == {pd.Timestamp("2025-11-02")}


def test_a_bare_date_under_a_utc_heading_is_midnight_in_utc():
    content = "interval_start_utc,interval_end_utc,market,location,lmp\n2020-01-02,2020-01-02 00:15:00,REAL_TIME_15_MIN,N1,16\n"
    (row,) = read(content)[1]
    assert (row["trade_date"], row["interval_start"]) == (date(2020, 1, 1), datetime(2020, 1, 2, tzinfo=UTC))


def test_a_report_without_its_gmt_columns_goes_by_its_hours():
    found = read("OPR_DT,OPR_HR,OPR_INTERVAL,NODE,MARKET_RUN_ID,LMP_TYPE,VALUE\n2025-11-02,25,2,N1,RTM,LMP,8\n")[1]
    assert found[0]["interval_start"] == datetime(2025, 11, 2, 9, 5, tzinfo=UTC)


@pytest.mark.parametrize(
    ("market", "product", "run"),
    [
        ("DAM", "energy", "ifm"),
        ("dam", "rcu", "ruc"),
        ("RTPD", "fru", "fmm"),
        ("RTM", "energy", "rtd"),
        ("rtm", "spin", "fmm"),
    ],
)
def test_a_market_run_may_have_oasis_name_in_any_table(market, product, run):
    line = f"2026-06-17 12:00,{market},N1,{product},3\n"
    assert plain(OWN + line) == [(run, "N1", product, 3)]
    if product != "spin":
        name, (row,) = read(OWN.replace("price", "corrected_price") + line)
        assert (name, row["market_run"]) == ("price_corrections", run)


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        (lmps(market="HASP", minutes=15), "left out prices of HASP (5)"),
        (lmps({"LMP": ""}) + "Total,,,,,,,0,\n", "left out a row of totals (1)"),
        (lmps(market="RUC"), "left out LMPs of RUC (5)"),
        (lmps({"LMP": ""}), "left out empty prices (1)"),
        (OWN + "2026-06-17 12:00,ifm_mpm,N1,energy,3\n", "left out prices of ifm_mpm (1)"),
        (xml("PRC_MPM_LMP", "DAM", 60, item("LMP_PRC", 3)), "the prices of a mitigation pass are not kept"),
        (
            f"INTERVALSTARTTIME_GMT,ANC_TYPE,ANC_REGION,MARKET_RUN_ID,XML_DATA_ITEM,MW\n{times()[0]},SR,AS_CAISO,DAM,SP_REQ_MIN_MW,900\n",
            "left out values of the data item 'SP_REQ_MIN_MW' (1)",
        ),
    ],
)
def test_what_is_not_kept_is_named(content, notice):
    assert notice in notices(content)
    assert not any(len(found) for reading in readings(content) for _, found in reading.rows)


@pytest.mark.parametrize(
    ("content", "error"),
    [
        (lmps() + lmps({"MCC": 7}), "line 8: congestion_component is 7.0, but line 5 gives 2.0 for the same"),
        (lmps({"LMP": "high"}), "line 2, column mw: 'high' is not a number"),
        (
            lmps(market="RTM"),
            "line 2, column intervalendtime_gmt: the interval lasts 60 minutes, but those of rtd last 5",
        ),
        (OWN + "2026-06-17 12:05,fmm,N1,energy,3\n", "line 2: it must hold that interval_start begins an interval"),
        (OWN + "2026-06-17 12:00,ifn,N1,energy,3\n", "line 2, column market_run: 'ifn' is not one of ifm, ruc"),
        (OWN + "2026-06-17 12:00,ifm,N1,enrgy,3\n", "line 2, column product: 'enrgy' is not one of energy"),
        (OWN + "2026-06-17 12:00,ifm,,energy,3\n", "line 2, column node: a value is needed"),
        ("Interval Start,Location,LMP\n2026-06-17 12:00,N1,3\n", "has no column market_run"),
    ],
)
def test_a_fault_is_named_with_its_place(content, error):
    with pytest.raises(InputError, match=error):
        read(content)


def test_a_dump_of_our_own_prices_is_read_and_warns_that_its_regions_are_totals():
    content = (
        f"trade_date,node_type,baa,interval_minutes,{OWN}2026-06-17,region,,60,2026-06-17 12:00,ifm,NORTH,spin,3\n"
    )
    assert plain(content) == [("ifm", "NORTH", "spin", 3)]
    assert "a region's price includes those of the regions around it" in notices(content)
    assert "ignored" not in notices(content)


def test_components_alone_are_never_a_price(home, tmp_path):
    parts = saved(tmp_path / "parts.csv", lmps({"MCE": 30, "MCC": 2}, starts=(NOON, NOON + timedelta(hours=1))))
    with pytest.raises(FlexrampError, match="Left out 2 intervals with components but no price"):
        ingest(home, [parts])
    said = repr(ingest(home, [parts, saved(tmp_path / "lmp.csv", lmps({"LMP": 33}))]))
    assert rows(home, STORED) == [(33, 30, 2)]
    assert "Left out 1 interval with components but no price, the first at N1 in ifm, 2026-06-17 13:00 PDT" in said
    assert "ifm energy at N1: 2026-06-17\n      gaps: 23 prices missing, at N1 on 2026-06-17" in said


def test_a_later_download_adds_components_and_revises_prices(home, tmp_path):
    ingest(home, [saved(tmp_path / "1.csv", lmps({"LMP": 31.5}))])
    ingest(home, [saved(tmp_path / "2.csv", lmps({kind: PARTS[kind] for kind in ("MCE", "MCL", "MCC", "MGHG")}))])
    assert rows(home, STORED) == [(31.5, 30, 2)]
    said = repr(ingest(home, [saved(tmp_path / "3.csv", lmps({"LMP": 40}, starts=(NOON, NOON + timedelta(hours=1))))]))
    assert rows(home, STORED) == [(40, 30, 2), (40, None, None)]
    assert "price 31.5 -> 40.0" in said
    assert "the components of 1 price do not add up" in said


@pytest.mark.parametrize("seed", range(3))
def test_rows_in_any_order_and_pieces_of_any_size_give_the_same_prices(seed, monkeypatch):
    draw = random.Random(seed)
    expected, lines = {}, []
    for node in ("A", "B", "'=C"):
        for start in (NOON + timedelta(minutes=5 * n) for n in range(8)):
            parts = {kind: draw.randint(-9999, 9999) / 100 for kind in PARTS}
            expected[node.lstrip("'"), start] = tuple(parts.values())
            header, *more = lmps(parts, "RTM", 5, "VALUE", [start], node).splitlines()
            lines += more
    lines += [header, "", *draw.sample(lines, 10)]
    draw.shuffle(lines)
    content = "\r\n".join(["\ufeffPrices", header, *lines])
    monkeypatch.setattr(delimited, "_PIECE_BYTES", draw.randint(2000, 6000))
    assert {(row["node"], row["interval_start"]): tuple(row.values())[5:] for row in read(content)[1]} == expected
    with pytest.raises(InputError, match=f"line {len(lines) + 3}: it has 2 fields"):
        read(content + "\r\n2026-06-17T19:00:00-00:00,2026-06")


def test_real_downloads_ingest(home, reference_data):
    ingest(home, [reference_data / "caiso-prices"])
    counts = "select market_run, product = 'energy', count(*) from marts.published_prices group by all order by all"
    assert rows(home, counts) == [
        ("fmm", True, 35_040 + 96),
        ("ifm", False, 4 * 96),
        ("ifm", True, 36 * 24),
        ("rtd", True, 36 * 288),
    ]
    one = "select price from marts.published_prices where market_run = 'ifm' and interval_start = '2022-08-01 10:00Z'"
    assert rows(home, one) == [(74.37176,)]
