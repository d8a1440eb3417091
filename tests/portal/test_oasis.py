"""The OASIS service, and what the public reports may hold."""

import gzip
import re

import pytest

from assets.dbt import project
from flexramp.publication.extracts import list_extracts, read_extract
from flexramp.sample import DEMO_DATE
from flexramp.tables.reports import REPORTS
from flexramp.vocabulary import trade_calendar
from portal import oasis
from tests.support import rows
from tests.support.oasis import members, records
from tests.support.portal import client

DAY = {"startdatetime": "20260617T07:00-0000", "enddatetime": "20260618T07:00-0000"}
LMP = DAY | {"queryname": "PRC_LMP", "version": 12, "market_run_id": "DAM", "resultformat": 6}
PUBLIC = [report for report in REPORTS.values() if report.audience == "public"]


@pytest.fixture(scope="module")
def ask(published_home):
    browser = client(published_home)
    return lambda parameters, path="SingleZip": browser.get(f"/oasisapi/{path}", params=parameters)


def test_nodes_and_times_choose_the_rows(ask):
    reply = ask(
        LMP | {"node": "BASIN,COAST_LAP", "startdatetime": "20260617T10:00-0700", "enddatetime": "20260617T19:00-0000"}
    )
    assert (
        reply.headers["content-disposition"]
        == "inline; filename=20260617_20260618_PRC_LMP_DAM_20260617_00_00_00_v12.zip;"
    )
    found = [(row["NODE"], row["OPR_HR"]) for row in records(reply.content) if row["LMP_TYPE"] == "LMP"]
    assert found == [("BASIN", "11"), ("BASIN", "12"), ("COAST_LAP", "11"), ("COAST_LAP", "12")]
    aggregates = {row["NODE"] for row in records(ask(LMP | {"grp_type": "ALL_APNODES"}).content)}
    assert "COAST_LAP" in aggregates and "BASIN" not in aggregates


def test_the_default_format_is_xml(ask):
    reply = ask(DAY | {"queryname": "SLD_FCST", "market_run_id": "RTM", "execution_type": "RTPD"})
    assert reply.headers["content-disposition"].endswith(".xml.zip;")
    assert {row["DATA_ITEM"] for row in records(reply.content)} == {"SYS_FCST_15MIN_MW"}


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"node": "NOWHERE"}, 1000),
        ({"node": "' or 1=1 --"}, 1000),
        ({"startdatetime": "20251002T07:00-0000", "enddatetime": "20251102T07:00-0000"}, 1000),
        (
            {"startdatetime": "20251003T07:00-0000", "enddatetime": "20251103T08:00-0000"},
            1000,
        ),  # 31 days and the extra hour.
        ({"queryname": "NO_SUCH"}, 1001),
        ({"queryname": ""}, 1001),
        ({"version": 13}, 1020),
        ({"version": "latest"}, 1020),
        ({"market_run_id": "RTD", "queryname": "PRC_CAP", "version": 1}, 1001),
        ({"resultformat": 7}, 1001),
        ({"node": ",".join("ABCDEFGHIJ")}, 1000),
        ({"node": ",".join("ABCDEFGHIJK")}, 1017),
        ({"startdatetime": "2026-06-17"}, 1002),
        ({"startdatetime": "20260631T07:00-0000"}, 1002),
        ({"enddatetime": "99991231T23:00-0800"}, 1002),
        ({"enddatetime": ""}, 1002),
        ({"enddatetime": DAY["startdatetime"]}, 1002),
        ({"enddatetime": "20260718T07:05-0000"}, 1004),
        (
            {"queryname": "SLD_REN_FCST", "version": 1, "market_run_id": "RTD", "enddatetime": "20260618T07:05-0000"},
            1004,
        ),
    ],
)
def test_errors_are_zipped_xml_with_oasis_codes(ask, change, code, monkeypatch):
    monkeypatch.setattr(trade_calendar, "today", lambda: DEMO_DATE)
    reply = ask(LMP | change)
    assert reply.status_code == 200 and reply.headers["content-disposition"].endswith(".xml.zip;")
    assert [row["ERR_CODE"] for row in records(reply.content)] == [str(code)]


def test_a_private_report_is_refused_like_one_that_does_not_exist(ask):
    private = [report for report in REPORTS.values() if report not in PUBLIC]
    assert private
    for path, field in (("SingleZip", "queryname"), ("GroupZip", "groupid")):
        unknown = records(ask(DAY | {field: "NO_SUCH"}, path).content)
        for name in {name for report in private for name in (report.query, report.group)}:
            assert records(ask(DAY | {field: name}, path).content) == unknown


def test_requests_are_throttled_only_if_the_setting_asks(home, monkeypatch):
    browser, address = client(home), "/oasisapi/SingleZip"
    assert [browser.get(address).status_code for _ in range(2)] == [200, 200]
    home.settings_file.write_text("[oasis]\nseconds_between_requests = 600\n")
    reply = browser.get(address)
    assert reply.status_code == 429 and "html" in reply.headers["content-type"]
    pacing, clock = oasis.Pacing(), iter([0, 2, 2, 5])
    monkeypatch.setattr(oasis, "monotonic", lambda: next(clock))
    assert [pacing.wait(who, 5) for who in "aaba"] == [0, 3, 0, 0]


@pytest.mark.parametrize("query", ["PRC_LMP", "PRC_RTPD_LMP", "PRC_INTVL_LMP", "SLD_FCST", "SLD_REN_FCST"])
def test_columns_are_those_of_real_files_in_their_order(reference_data, ask, query):
    real = min(reference_data.rglob(f"*[0-9]_{query}_*.csv*"))
    with (gzip.open if real.suffix == ".gz" else open)(real, "rt") as file:
        headings = file.readline().strip().split(",")
    hour = {"queryname": query, "resultformat": 6, "enddatetime": "20260617T08:00-0000"}
    assert list(records(ask(DAY | hour).content)[0]) == headings


def test_no_public_file_names_a_coordinator(published_home):
    names = [
        name
        for (name,) in rows(
            published_home,
            "select distinct sc from marts.settlement_lines where sc in (select sc from marts.resources)",
        )
    ]
    pattern = re.compile("|".join(rf"[,>]{re.escape(name)}[,<\n]" for name in names).encode())

    def named_in(viewer, audience):
        return {
            line.report
            for line in list_extracts(published_home, DEMO_DATE, viewer)
            if line.audience == audience
            for content in members(read_extract(published_home, DEMO_DATE, line.path, viewer)).values()
            if any(name.encode() in content for name in names) and pattern.search(content)
        }

    assert named_in("public", "public") == set()
    assert named_in("operator", "coordinator")  # So the search does find them.


def test_no_public_report_reads_the_congestion_split_by_baa():
    for report in PUBLIC:
        assert not [t.name for t in project.stored_sources((report.table,)) if "congestion_by_baa" in t.name], (
            report.query
        )
