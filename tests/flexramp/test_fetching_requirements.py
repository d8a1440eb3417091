"""Fetching published requirements, from a stand-in for OASIS whose columns we do not know."""

from datetime import date, timedelta

import pytest

from flexramp import FlexrampError
from flexramp.fetching.feeds import REQUIREMENT_FEEDS
from flexramp.fetching.fetch import fetch
from flexramp.fetching.selection import select
from flexramp.fetching.service import Service
from flexramp.ingestion.ingest import ingest
from flexramp.readers.hints import Hints
from flexramp.vocabulary import trade_calendar
from tests.support import rows
from tests.support.unruly_oasis import period

DAY, AUTUMN = date(2026, 6, 17), date(2025, 11, 2)
HISTOGRAMS = "RTD_FLEX_RAMP_REQ_INP_HSG_GRP"
FEEDS = [feed for feed in REQUIREMENT_FEEDS["all"] if feed.query == HISTOGRAMS]
MAPPING = Hints(columns=(("ZQ_FIGURE", "histogram_mw"),))
STORED = "select market, baa, series, percentile, value_mw, count(*) from marts.published_histograms group by all"


@pytest.fixture
def service(oasis):
    return Service(oasis.url, pause=0)


def hourly(headings, cells, hours=slice(None), minutes=60):
    def text(start, end):
        starts = [start + timedelta(hours=n) for n in range((end - start) // timedelta(hours=1))][hours]
        lines = [f"{each.isoformat()},{(each + timedelta(minutes=minutes)).isoformat()},{cells}\n" for each in starts]
        return f"INTERVAL_START_GMT,INTERVAL_END_GMT,{headings}\n{''.join(lines)}"

    return text


def histograms(heading, hours=slice(None)):
    return {HISTOGRAMS: hourly(f"BAA_GRP_ID,DATA_TYPE,PERCENTILE,{heading}", "AVA,DEMAND,0.975,40", hours)}


def test_each_report_is_asked_for_by_caisos_name_and_version_a_day_at_a_time_and_paced(home, oasis):
    waits = []
    service = Service(oasis.url, sleep=lambda seconds: waits.append(round(seconds)))
    fetch(home, service, select(home, "requirements").feeds, DAY, DAY).check()
    ramp = ("FCST", "REQ_INP_HSG", "REQ_INP_POLYNOMIALS", "REQ_THRESH", "TEST_RESULT_GROUP")
    expected = [
        *({"groupid": f"{market}_CAP_REQ_AWRD_GRP", "version": "1"} for market in ("DAM", "2DA", "3DA")),
        *({"groupid": f"{run}_FLEX_RAMP_{name}_GRP", "version": "14"} for name in ramp for run in ("RTPD", "RTD")),
        {"queryname": "ENE_EIM_FLEX_RAMP_INPUT", "version": "15", "market_run_id": "RTM", "baa_grp_id": "ALL"}
        | {"snapshot_indicator": "ALL"},
        *(
            {"queryname": name, "version": version, "market_run_id": run, "baa_grp_id": "ALL"}
            for name, version in (("PRC_FLEX_RAMP", "2"), ("ENE_FLEX_RAMP_DC", "4"))
            for run in ("RTPD", "RTD")
        ),
    ]
    day = {"startdatetime": "20260617T07:00-0000", "enddatetime": "20260618T07:00-0000", "resultformat": "6"}
    assert oasis.asked == [query | day for query in expected]
    assert waits == [5] * 17


def test_the_old_report_of_tests_is_asked_for_only_before_its_successor(home, oasis, service):
    feeds = [feed for feed in REQUIREMENT_FEEDS["all"] if feed.query.endswith(("_REQT", "_INPUT"))]
    fetch(home, service, feeds, date(2023, 1, 31), date(2023, 2, 1))
    asked = [(query["queryname"], period(query)[0].day) for query in oasis.asked]
    assert asked == [("ENE_EIM_FLEX_RAMP_INPUT", 1), ("ENE_FLEX_RAMP_REQT", 31)]


def test_forecasts_include_the_advisory_solar_and_wind(home, oasis, service):
    headings = "BAA_GRP_ID,RUN_TYPE,DEMAND_MW,SOLAR_MW,WIND_MW"
    oasis.files = {"RTPD_FLEX_RAMP_FCST_GRP": hourly(headings, "AVA,ADVISORY,900,30,20", minutes=15)}
    fetch(home, service, [feed for feed in select(home, "forecasts").feeds if feed.is_group], DAY, DAY).check()
    stored = "select baa, run, solar_mw, wind_mw, count(*) from marts.forecasts group by all"
    assert rows(home, stored) == [("AVA", "fmm_advisory", 30, 20, 24)]


def test_a_reply_that_is_not_understood_is_kept_and_taken_later_with_no_new_download(home, oasis, service):
    oasis.files, dates = histograms("ZQ_FIGURE"), (AUTUMN - timedelta(3), AUTUMN)
    for _ in range(2):
        fetched = fetch(home, service, FEEDS, *dates)
        outcome, cause, remedy = fetched.lines()
        assert outcome == f"{HISTOGRAMS}: kept, but did not understand, 2025-10-30 to 2025-11-02"
        assert "ZQ_FIGURE" in cause and str(home.path / "unread") in cause and "--column" in remedy
        assert "--again" not in cause
        assert (fetched.failures, len(oasis.asked)) == ([], 4)
    assert [file.read_bytes() for file in sorted((home.path / "unread").iterdir())] == oasis.sent

    ingest(home, [min((home.path / "unread").iterdir())], hints=MAPPING)
    assert f"{HISTOGRAMS}: took 2025-10-30" in fetch(home, service, FEEDS, *dates).lines()
    assert fetch(home, service, FEEDS, *dates, hints=MAPPING).lines() == [
        f"{HISTOGRAMS}: already fetched 2025-10-30",
        f"{HISTOGRAMS}: took 2025-10-31 to 2025-11-02",
    ]
    assert rows(home, STORED) == [("rtd", "AVA", "demand", 0.975, 40, 4 * 24 + 1)]
    assert {file.read_bytes() for file in home.originals.glob("*/file/*")} == set(oasis.sent)
    assert (len(oasis.asked), list((home.path / "unread").iterdir())) == (4, [])


def test_a_kept_reply_of_a_recent_date_or_with_a_gap_is_asked_for_again(home, oasis, service):
    oasis.files, today = histograms("ZQ_FIGURE", slice(12)), trade_calendar.today()
    for _ in range(2):
        fetch(home, service, FEEDS, today, today)
    assert len(oasis.asked) == 2
    fetch(home, service, FEEDS, DAY, DAY)
    assert fetch(home, service, FEEDS, DAY, DAY, hints=MAPPING).lines() == [f"{HISTOGRAMS}: took only part of {DAY}"]
    assert len(oasis.asked) == 3
    oasis.files = histograms("ZQ_FIGURE")
    assert fetch(home, service, FEEDS, DAY, DAY, hints=MAPPING).lines() == [f"{HISTOGRAMS}: took {DAY}"]


def test_a_column_that_is_left_out_is_named_once_for_all_dates(home, oasis, service):
    oasis.files = {HISTOGRAMS: hourly("BAA_GRP_ID,DATA_TYPE,PERCENTILE,MW,ZQ_OTHER", "AVA,DEMAND,0.975,40,7")}
    outcome, notice = fetch(home, service, FEEDS, DAY, DAY + timedelta(1)).lines()
    assert outcome == f"{HISTOGRAMS}: took 2026-06-17 to 2026-06-18"
    assert "not understood" in notice and "ZQ_OTHER" in notice and "scratch" not in notice


def test_a_reply_with_no_heading_that_is_known_has_them_all_named_and_can_be_mapped(home, oasis, service):
    oasis.files = {HISTOGRAMS: lambda start, end: f"ZQ1,ZQ2,ZQ3,ZQ4,ZQ5\n{start.isoformat()},AVA,DEMAND,0.975,40\n"}
    assert "Its headings are ZQ1, ZQ2, ZQ3, ZQ4, ZQ5." in fetch(home, service, FEEDS, DAY, DAY).lines()[1]
    ours = ("interval_start_gmt", "baa", "series", "percentile", "histogram_mw")
    fetch(
        home, service, FEEDS, DAY, DAY, hints=Hints(columns=tuple((f"ZQ{n}", name) for n, name in enumerate(ours, 1)))
    )
    assert (rows(home, STORED), len(oasis.asked)) == ([("rtd", "AVA", "demand", 0.975, 40, 1)], 1)


def test_a_reply_that_reads_as_another_input_is_not_ingested(home, oasis, service):
    oasis.files = {HISTOGRAMS: hourly("NODE,MARKET_RUN_ID,LMP_TYPE,MW", "N,DAM,LMP,7")}
    assert "its columns are those of published_prices" in fetch(home, service, FEEDS, DAY, DAY).lines()[1]
    assert not list(home.originals.glob("*"))


def test_faults_are_retried_and_a_service_may_lack_a_group(home, oasis):
    service = Service(oasis.url, sleep=lambda seconds: None)
    oasis.files, oasis.script = histograms("MW"), [1016, 1015, "html", 502]
    assert "does not offer it" in fetch(home, service, FEEDS, DAY, DAY + timedelta(9)).lines()[0]
    assert fetch(home, service, FEEDS, DAY, DAY).lines() == [f"{HISTOGRAMS}: took {DAY}"]
    assert len(oasis.asked) == 5


def test_a_mapping_onto_no_column_of_ours_is_refused_before_any_request(home, oasis, service):
    with pytest.raises(FlexrampError, match="not a column that flexramp knows"):
        fetch(home, service, FEEDS, DAY, DAY, hints=Hints(columns=(("A", "zq"),)))
    assert not oasis.asked
