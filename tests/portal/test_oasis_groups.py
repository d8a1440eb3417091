"""The OASIS service's groups and error codes, on a few rows written by hand."""

from datetime import UTC, date, datetime, timedelta
from xml.etree import ElementTree

import pyarrow as pa
import pytest

from assets import steps
from assets.publish.reports import PUBLISH
from flexramp.publication import queries
from flexramp.storage import pruned
from flexramp.storage.store import Store
from flexramp.tables.reports import REPORTS
from flexramp.vocabulary import trade_calendar
from orchestration.cli.publication import export_report
from tests.support.oasis import members, records
from tests.support.portal import client

DAY, NOON = date(2026, 6, 17), datetime(2026, 6, 17, 19, tzinfo=UTC)
HOUR = {"startdatetime": "20260617T19:00-0000", "enddatetime": "20260617T20:00-0000", "resultformat": 6}
HISTOGRAMS = HOUR | {"groupid": "RTD_FLEX_RAMP_REQ_INP_HSG_GRP", "version": 14}
HISTOGRAM_TABLE = REPORTS["ENE_UNCERTAINTY_HIST"].table
OURS = {
    "FCST": "SLD_FLEX_RAMP_FCST",
    "REQ_INP_HSG": "ENE_UNCERTAINTY_HIST",
    "REQ_INP_POLYNOMIALS": "ENE_UNCERTAINTY_POLY",
    "REQ_THRESH": "ENE_UNCERTAINTY_THRESHOLD",
    "TEST_RESULT_GROUP": "ENE_FLEX_RAMP_GRP",
    "NODAL_PRC": "PRC_FLEX_RAMP_NODE",
    "CNSTR_SHDW_PRC": "PRC_CAP_CNSTR",
}


def publish(home, query, day=DAY):
    """A row at noon and one at 13:00 for each market that the report can have."""
    table, store = REPORTS[query].table, Store(home)
    noon, markets = NOON + (day - DAY), next(c.choices for c in table.columns if c.name == "mkt_type")
    anything = {"text": "X", "float": 1.0, "integer": 1, "date": day}
    row = {c.name: c.choices[0] if c.choices else anything.get(c.kind) for c in table.columns}
    rows = [
        row
        | {"mkt_type": market, "interval_start_gmt": start, "interval_end_gmt": start + timedelta(minutes=5)}
        | {"opr_hr": hour}
        for market in markets
        for hour, start in ((13, noon), (14, noon + timedelta(hours=1)))
    ]
    with store.batch() as batch:
        batch.write(table, day, pa.Table.from_pylist(rows, table.arrow))


@pytest.fixture
def ask(home, monkeypatch):
    monkeypatch.setattr(trade_calendar, "today", lambda: DAY)
    browser = client(home)
    return lambda query: browser.get(f"/oasisapi/{'Group' if 'groupid' in query else 'Single'}Zip", params=query)


def code(reply):
    assert reply.status_code == 200 and reply.headers["content-disposition"].endswith(".xml.zip;")
    [error] = records(reply.content)
    return int(error["ERR_CODE"])


def test_each_ramp_group_gives_its_own_market_of_our_report(home, ask):
    for name, query in OURS.items():
        publish(home, query)
        everything = records(ask(HOUR | {"queryname": query}).content)
        for market in ("RTD", "RTPD"):
            group = f"{market}_FLEX_RAMP_{name}_GRP"
            reply = ask(HOUR | {"groupid": group, "version": 14})
            assert reply.headers["content-disposition"].endswith(f"_{group}_N_20260617_00_00_00_v14.zip;")
            [expected] = [row for row in everything if row["MKT_TYPE"] == market]
            assert records(reply.content) == [expected]
            assert records(ask(HOUR | {"groupid": group, "resultformat": 5}).content) == [expected]


def test_no_parameter_brings_another_markets_rows_into_a_group(home, ask):
    publish(home, "ENE_UNCERTAINTY_HIST")
    for more in ({"market_run_id": "RTM"}, {"mkt_type": "ALL"}, {"mkt_type": "DAM,RTPD,RTD"}):
        assert [row["MKT_TYPE"] for row in records(ask(HISTOGRAMS | more).content)] == ["RTD"]
    assert code(ask(HISTOGRAMS | {"market_run_id": "RTPD"})) == 1000


def test_nodal_prices_come_an_hour_at_a_time_and_other_groups_by_the_day(home, ask):
    publish(home, "PRC_FLEX_RAMP_NODE")
    publish(home, "ENE_UNCERTAINTY_HIST")
    nodal = HOUR | {"groupid": "RTD_FLEX_RAMP_NODAL_PRC_GRP"}
    assert code(ask(nodal | {"enddatetime": "20260617T20:05-0000"})) == 1004
    assert [row["OPR_HR"] for row in records(ask(nodal | {"enddatetime": ""}).content)] == ["13"]
    assert [row["OPR_HR"] for row in records(ask(HISTOGRAMS | {"enddatetime": ""}).content)] == ["13", "14"]


def test_the_tests_inputs_are_chosen_by_oasiss_own_parameters(home, ask):
    table, place = (
        REPORTS["ENE_EIM_FLEX_RAMP_INPUT"].table,
        {"interval_start_gmt": NOON, "trade_date": DAY, "opr_dt": DAY},
    )
    rows = [place | {"baa_id": baa, "snapshot_indicator": when} for baa in "AB" for when in ("T75MIN", "T40MIN")]
    with Store(home).batch() as batch:
        batch.write(table, DAY, pa.Table.from_pylist(rows, table.arrow))
    query = HOUR | {"queryname": "ENE_EIM_FLEX_RAMP_INPUT", "version": 15, "market_run_id": "RTM"}
    assert len(records(ask(query | {"baa_grp_id": "ALL", "snapshot_indicator": "ALL"}).content)) == 4
    [row] = records(ask(query | {"baa_grp_id": "B", "snapshot_indicator": "T40MIN"}).content)
    assert (row["BAA_ID"], row["SNAPSHOT_INDICATOR"]) == ("B", "T40MIN")
    known = (
        "RAMP_TYPE FLEX_RAMP_REQ_MW CREDIT NET_IMPORT_CAPABILITY NET_EXPORT_CAPABILITY DIVERSITY_BENEFIT_UC RAMP_CAP"
    )
    assert {*known.split(), "REQUIREMENT_AMOUNT", "INSUFFICIENCY_AMOUNT", "INTERVAL_END_GMT"} < set(row)


def test_a_group_can_be_exported(home, tmp_path):
    publish(home, "ENE_UNCERTAINTY_HIST")
    export_report(home, "rtpd_flex_ramp_req_inp_hsg_grp", DAY, DAY, None, None, tmp_path / "a.zip", original=False)
    assert [row["MKT_TYPE"] for row in records((tmp_path / "a.zip").read_bytes())] == ["RTPD", "RTPD"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"groupid": "RTD_FLEX_RAMP_GRP"}, 1016),
        ({"groupid": "ENE_UNCERTAINTY_HIST"}, 1016),
        ({"version": 15}, 1020),
        ({"version": 0}, 1020),
        ({"node": ",".join("ABCDEFGHIJK")}, 1017),
        ({"enddatetime": "20260718T19:05-0000"}, 1004),
    ],
)
def test_a_bad_request_has_its_own_code(ask, change, expected):
    assert code(ask(HISTOGRAMS | change)) == expected


def test_an_error_has_the_elements_and_prefix_of_a_real_one(ask, reference_data):
    real = (reference_data / "oasis-samples" / "error_no_data.xml").read_bytes()
    ours = members(ask(HISTOGRAMS).content)["INVALID_REQUEST.xml"]
    assert [e.tag for e in ElementTree.fromstring(ours).iter()] == [e.tag for e in ElementTree.fromstring(real).iter()]
    for line in (b"<m:ERR_CODE>1000</m:ERR_CODE>", b"<m:ERR_DESC>No data returned for the specified selection<"):
        assert line in real and line in ours


def on(day):
    return HISTOGRAMS | {"startdatetime": f"{day}T19:00-0000", "enddatetime": ""}


def test_a_date_is_too_old_only_if_nothing_earlier_is_kept(home, ask):
    assert [code(ask(on(day))) for day in (20230228, 20230317)] == [1014, 1000]  # 39 months before is 2023-03-17.
    pruned.record(home, HISTOGRAM_TABLE.name, {"2025-01-31": "digest"})
    assert [code(ask(on(day))) for day in (20250131, 20250201)] == [1014, 1000]
    publish(home, "ENE_UNCERTAINTY_HIST", date(2020, 6, 17))
    assert len(records(ask(on(20200617)).content)) == 2
    assert [code(ask(on(day))) for day in (20200616, 20200618)] == [1014, 1000]


def test_a_date_whose_reports_are_being_built_is_to_be_asked_for_again(home, ask):
    with steps._alone(PUBLISH, steps.Workspace.of(home), [DAY]):
        assert [code(ask(on(day))) for day in (20260617, 20260618)] == [1015, 1000]
    assert code(ask(on(20260617))) == 1000


def test_a_reply_that_takes_too_long_is_given_up_only_if_the_setting_asks(home, ask, monkeypatch):
    publish(home, "ENE_UNCERTAINTY_HIST")
    clock = iter(range(0, 10**6, 100))
    monkeypatch.setattr(queries, "monotonic", lambda: next(clock))
    assert records(ask(HISTOGRAMS).content)[0]["MKT_TYPE"] == "RTD"
    home.settings_file.write_text("[oasis]\nseconds_to_answer = 150\n")
    assert code(ask(HISTOGRAMS)) == 1003


def test_a_fault_of_the_server_has_a_code_and_only_the_log_names_its_files(home, ask, monkeypatch, caplog):
    def exhausted(*_):
        raise MemoryError

    publish(home, "ENE_UNCERTAINTY_HIST")
    file = Store(home).path(HISTOGRAM_TABLE, DAY)
    file.write_bytes(file.read_bytes()[:100])
    reply = ask(HISTOGRAMS)
    assert code(reply) == 1013
    assert file.name in caplog.text and file.name not in str(records(reply.content))
    monkeypatch.setattr(Store, "read", exhausted)
    assert code(ask(HISTOGRAMS)) == 1008
    home.settings_file.write_text("[oasis\n")
    assert code(ask(HISTOGRAMS)) == 1010
