"""The files here are synthetic, in OASIS's layouts."""

import pytest

from flexramp.ingestion.ingest import ingest
from flexramp.vocabulary.errors import FlexrampError
from tests.support import dame, frpre, proves, put, rows

LOAD = "INTERVALSTARTTIME_GMT,LOAD_TYPE,TAC_AREA_NAME,XML_DATA_ITEM,MW\n"
RENEWABLES = "TRADING_HUB,RENEWABLE_TYPE,XML_DATA_ITEM,INTERVALSTARTTIME_GMT,MW\n"
ADVISORY = "INTERVAL_START_GMT,INTERVAL_END_GMT,MKT_TYPE,BAA_GRP_ID,VALUE\n"
SOLAR = "select hour(interval_start), solar_mw from marts.forecasts where baa = 'CISO' and run = 'dam' order by 1"


def hubs(*readings, item="DA"):
    return RENEWABLES + "".join(
        f"{hub},Solar,RENEW_FCST_{item}_MW,2025-06-01T{hour}:00:00-00:00,{mw}\n" for hub, hour, mw in readings
    )


def xml(report, *records, market="RTM"):
    data = "".join(
        "<REPORT_DATA>" + "".join(f"<{k}>{v}</{k}>" for k, v in r.items()) + "</REPORT_DATA>" for r in records
    )
    header = f"<REPORT_HEADER><REPORT>{report}</REPORT><MKT_TYPE>{market}</MKT_TYPE></REPORT_HEADER>"
    return f'<?xml version="1.0"?><OASISReport xmlns="urn:x"><REPORT_ITEM>{header}{data}</REPORT_ITEM></OASISReport>'


def test_only_whole_baas_are_taken(home):
    areas = ["CA ISO-TAC", "PGE-TAC", "PGE", "BANC", "BANCSMUD", "WALCDSW"]
    put(
        home,
        "a.csv",
        LOAD + "".join(f"2025-06-01T19:00:00-00:00,1,{a},SYS_FCST_DA_MW,{n}\n" for n, a in enumerate(areas)),
    )
    assert rows(home, "select baa, demand_mw from marts.forecasts order by 1") == [("BANC", 3), ("CISO", 0), ("PGE", 2)]


@proves(*frpre(14), *dame(2020, 2030))
def test_each_data_item_has_its_run(home):
    items = {"7DA": "7da", "2DA": "2da", "DA": "dam", "15MIN": "fmm_binding", "5MIN": "rtd_binding", "ACT": "actual"}
    lines = (f"2025-06-01T19:00:00-00:00,1,AVA,SYS_FCST_{item}_MW,{n}\n" for n, item in enumerate(items))
    put(home, "a.csv", LOAD + "".join(lines))
    put(home, "b.csv", ADVISORY + "2025-06-01T19:05:00-00:00,,RTD,AVA,6\n2025-06-01T19:15:00-00:00,,RTPD,AVA,7\n")
    stored = [run for (run,) in rows(home, "select run from marts.forecasts order by demand_mw")]
    assert stored == [*items.values(), "rtd_advisory", "fmm_advisory"]


def test_an_interval_that_lacks_a_hub_is_missing_until_the_hub_comes(home):
    put(home, "a.csv", hubs(("NP15", 19, 10), ("SP15", 19, 20), ("NP15", 20, 11), ("PACE", 19, 500)))
    assert rows(home, SOLAR) == [(19, 30), (20, None)]
    put(home, "b.csv", hubs(("SP15", 20, 21)))
    assert rows(home, SOLAR) == [(19, 30), (20, 32)]
    report = put(home, "c.csv", hubs(("ZP26", 19, -1)))
    assert rows(home, SOLAR) == [(19, 29), (20, None)]
    assert [(r.old, r.new) for r in report.taken[0].revisions] == [("30.0", "29.0"), ("32.0", "missing")]
    assert rows(home, "select solar_mw from marts.forecasts where baa = 'PACE'") == [(500,)]


def test_a_hub_that_reports_in_another_run_that_day_is_expected_too(home):
    put(home, "a.csv", hubs(("NP15", 19, 10), ("SP15", 19, 20), item="ACT"))
    put(home, "b.csv", hubs(("NP15", 19, 10)))
    assert rows(home, SOLAR) == [(19, None)]


def test_xml_rows_are_trusted_over_their_header(home):
    row = {"RESOURCE_NAME": "AVA", "INTERVAL_START_GMT": "2025-06-01T19:00:00-00:00"}
    put(home, "a.xml", xml("SLD_FCST", row | {"DATA_ITEM": "SYS_FCST_5MIN_MW", "VALUE": 1}, market="DAM"))
    put(home, "b.xml", xml("SLD_ADV_FCST", row | {"INTERVAL_END_GMT": "2025-06-01T19:15:00-00:00", "VALUE": 2}))
    assert rows(home, "select run from marts.forecasts order by demand_mw") == [("rtd_binding",), ("fmm_advisory",)]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xml", "<OASISReport><ERROR><ERR_CODE>1000</ERR_CODE></ERROR></OASISReport>", "OASIS error 1000"),
        ("a.xml", xml("SLD_FCST")[:-5], "XML is damaged"),
        ("a.xml", '<!DOCTYPE a [<!ENTITY b "c">]><OASISReport>&b;</OASISReport>', "declares entities"),
        ("a.csv", LOAD + "2025-06-01T19:00:00-00:00,1,AVA,NEW_MW,1\n", "line 2, column xml_data_item"),
        (
            "20250601_20250602_ENE_EIM_TRANSFER_RTD.csv",
            ADVISORY + "2025-06-01T19:05Z,,RTD,AVA,6\n",
            "not that of any input",
        ),
    ],
)
def test_replies_with_nothing_usable_fail_with_their_cause(home, name, content, message):
    with pytest.raises(FlexrampError, match=message):
        put(home, name, content)


def test_real_downloads_in_every_layout(home, reference_data):
    ingest(home, [reference_data / "oasis-samples", reference_data / "caiso-real-time-renewables"])
    counts = dict(
        rows(
            home,
            "select run, count(solar_mw) from marts.forecasts where baa = 'CISO' and year(trade_date) = 2024 group by 1",
        )
    )
    assert counts == {"dam": 576, "hasp": 571, "fmm_binding": 2275, "rtd_binding": 6804, "actual": 564}
    assert rows(home, "select run, demand_mw from marts.forecasts where year(trade_date) = 2014 order by 1") == [
        ("fmm_binding", 26723),
        ("rtd_binding", 26755),
    ]
