from datetime import date, timedelta
from itertools import pairwise

import pytest

from flexramp import FlexrampError
from flexramp.fetching.feeds import FEEDS, chunks
from flexramp.fetching.fetch import fetch
from flexramp.fetching.service import Service, ServiceError
from flexramp.vocabulary import trade_calendar
from tests.support import rows
from tests.support.unruly_oasis import period

DEMAND = FEEDS["day-ahead"][:1]
DAY = date(2023, 6, 15)
REQUEST = chunks(DEMAND[0], [DAY])[0].parameters


@pytest.fixture
def waits():
    return []


@pytest.fixture
def service(oasis, waits):
    return Service(oasis.url, sleep=lambda seconds: waits.append(round(seconds)))


def test_a_request_is_written_as_oasis_wants(oasis, service):
    [feed] = [feed for feed in FEEDS["all"] if feed.name == "SLD_FCST RTD"]
    service.get(chunks(feed, [date(2023, 11, 5)])[0].parameters)
    assert oasis.asked == [
        {"queryname": "SLD_FCST", "version": "1", "market_run_id": "RTM", "execution_type": "RTD", "resultformat": "6"}
        | {"startdatetime": "20231105T07:00-0000", "enddatetime": "20231106T08:00-0000"}
    ]


@pytest.mark.parametrize("feed", FEEDS["all"], ids=lambda feed: feed.name)
def test_chunks_tile_a_range_within_the_limits(feed):
    for offset in range(31):
        days = trade_calendar.days(date(2023, 9, 1) + timedelta(offset), date(2024, 3, 31))
        periods = [period(chunk.parameters) for chunk in chunks(feed, days)]
        assert all(before[1] == after[0] for before, after in pairwise(periods))
        assert (periods[0][0].date(), periods[-1][1].date()) == (days[0], date(2024, 4, 1))
        one_day = feed.query == "SLD_REN_FCST" and feed.market_run not in {"DAM", "ACTUAL"}
        assert max(end - start for start, end in periods) <= (timedelta(hours=25) if one_day else timedelta(31))


@pytest.mark.parametrize(
    "fault", ["html", 502, 1003, 1008, 1010, 1012, 1013, 1015, "truncated", "garbled", "empty", "cut off", "hang up"]
)
def test_a_passing_fault_is_retried_with_longer_waits(oasis, service, waits, fault):
    oasis.script = [fault] * 3
    assert service.get(REQUEST) == oasis.sent[-1]
    assert (len(oasis.asked), waits) == (4, [10, 20, 40])


def test_requests_are_paced_and_retry_after_is_obeyed(oasis, service, waits):
    oasis.script = ["serve", 429]
    for _ in range(3):
        service.get(REQUEST)
    assert waits == [5, 33, 5]


@pytest.mark.parametrize(
    ("fault", "message", "requests"),
    [
        (1001, "error 1001: Cause 1001$", 1),
        (1002, "error 1002", 1),
        (1004, "error 1004", 1),
        (404, "HTTP 404", 1),
        (302, "not followed", 1),
        (502, "HTTP 502", 6),
        (1012, "error 1012", 6),
        (1014, "error 1014", 1),
        (1015, "error 1015", 6),
    ],
)
def test_an_error_is_never_taken_for_no_data(oasis, service, fault, message, requests):
    oasis.script = [fault] * 9
    with pytest.raises(ServiceError, match=message):
        service.get(REQUEST)
    assert len(oasis.asked) == requests


@pytest.mark.parametrize("reply", [1000, "header only"])
def test_no_data_is_no_error(oasis, service, reply):
    oasis.script = [reply]
    assert (service.get(REQUEST), len(oasis.asked)) == (None, 1)


@pytest.mark.parametrize(
    "address", ["127.0.0.1/oasisapi", "file:///oasisapi", "http://127.0.0.1:x", "http://127.0.0.1/?a"]
)
def test_a_bad_address_is_refused(address):
    with pytest.raises(FlexrampError, match="is not the address"):
        Service(address)


def test_an_interrupted_fetch_goes_on_where_it_stopped(home, oasis, service):
    def die(seconds):
        raise KeyboardInterrupt

    dates = date(2023, 10, 20), date(2023, 11, 30)
    with pytest.raises(KeyboardInterrupt):
        fetch(home, Service(oasis.url, sleep=die), DEMAND, *dates)
    assert fetch(home, service, DEMAND, *dates).lines() == [
        "SLD_FCST DAM: already fetched 2023-10-20 to 2023-11-18",
        "SLD_FCST DAM: took 2023-11-19 to 2023-11-30",
    ]
    assert len(oasis.asked) == 2
    assert rows(home, "select baa, run, count(*) from marts.forecasts group by all") == [("CISO", "dam", 42 * 24 + 1)]
    assert {file.read_bytes() for file in home.originals.glob("*/file/*")} == set(oasis.sent)
    assert not list(home.path.parent.rglob("escaped.zip"))


def test_recent_dates_are_asked_for_again_and_old_ones_only_on_request(home, oasis, service):
    today = trade_calendar.today()
    dates = today - timedelta(4), today + timedelta(3)
    oasis.script = [1000]
    assert fetch(home, service, DEMAND, *dates).lines() == [
        f"SLD_FCST DAM: no data for {dates[0]} to {today + timedelta(1)}",
        f"SLD_FCST DAM: not yet published for {today + timedelta(2)} to {dates[1]}",
    ]
    stored = "select min(trade_date), min(demand_mw) from marts.forecasts"
    fetch(home, service, DEMAND, *dates)
    oasis.mw = 21000
    fetch(home, service, DEMAND, *dates)
    assert rows(home, stored) == [(today - timedelta(2), 21000)]
    fetch(home, service, DEMAND, *dates, again=True)
    assert rows(home, stored) == [(dates[0], 21000)]


@pytest.mark.parametrize("script", [[1004], [1003] * 6])
def test_a_range_that_is_too_much_is_halved(home, oasis, service, script):
    oasis.script = [*script, 1000, 1000]
    fetch(home, service, DEMAND, DAY, DAY + timedelta(3)).check()
    assert [[end.day for end in period(query)] for query in oasis.asked[-3:]] == [[15, 19], [15, 17], [17, 19]]


def test_a_refused_report_holds_up_no_other_and_is_asked_for_again(home, oasis, service):
    oasis.script = ["unreadable", 1001]
    with pytest.raises(FlexrampError, match=r"(?s)2 downloads failed.*rejected.*line 2.*SLD_REN_FCST DAM .*1001"):
        fetch(home, service, FEEDS["day-ahead"], DAY, DAY).check()
    assert [file.read_bytes() for file in (home.inbox / "rejected").iterdir()] == oasis.sent[:1]
    fetch(home, service, FEEDS["day-ahead"], DAY, DAY).check()
    assert len(oasis.asked) == 6 + 2


def test_a_service_that_stays_down_is_left_alone(home, oasis, service):
    oasis.script = [502] * 99
    fetched = fetch(home, service, FEEDS["all"], DAY, DAY + timedelta(99))
    assert (len(oasis.asked), len(fetched.failures)) == (6, 1)
    assert "SLD_REN_FCST RTD: not tried for 2023-06-15 to 2023-09-22" in fetched.lines()


@pytest.mark.parametrize("days_kept", [1, 12])
def test_a_fetch_goes_on_past_what_is_too_old_and_takes_every_date_that_is_kept(home, oasis, service, days_kept):
    first, oasis.oldest = DAY - timedelta(200), DAY - timedelta(days_kept - 1)
    fetched = fetch(home, service, DEMAND, first, DAY)
    fetched.check()
    assert f"SLD_FCST DAM: too old for the service on {first} to {oasis.oldest - timedelta(1)}" in fetched.lines()
    assert rows(home, "select min(trade_date), count(*) from marts.forecasts") == [(oasis.oldest, 24 * days_kept)]
    assert len(oasis.asked) <= 9


def test_years_that_are_too_old_cost_two_requests_even_a_day_at_a_time(home, oasis, service):
    [daily] = [feed for feed in FEEDS["all"] if feed.name == "SLD_REN_FCST RTD"]
    oasis.oldest = DAY
    assert fetch(home, service, [daily], date(2020, 1, 1), DAY - timedelta(1)).lines() == [
        "SLD_REN_FCST RTD: too old for the service on 2020-01-01 to 2023-06-14"
    ]
    assert len(oasis.asked) == 2


def test_dates_that_a_reply_leaves_out_or_cuts_short_are_asked_for_again(home, oasis, service):
    days = trade_calendar.days(date(2023, 11, 3), date(2023, 11, 7))
    absent, short, normal = (list(trade_calendar.intervals(day, 60)) for day in days[1:4])
    oasis.left_out = {*absent, *short[-3:], *normal[:2]}
    assert fetch(home, service, DEMAND, days[0], days[-1]).lines() == [
        "SLD_FCST DAM: the reply left out 2023-11-04",
        "SLD_FCST DAM: took 2023-11-03, 2023-11-06 to 2023-11-07",
        "SLD_FCST DAM: took only part of 2023-11-05",
    ]
    oasis.left_out = set()
    for _ in range(2):
        fetch(home, service, DEMAND, days[0], days[-1])
    assert [[end.day for end in period(query)] for query in oasis.asked] == [[3, 8], [4, 6]]
    hours = rows(home, "select count(*) from marts.forecasts group by trade_date order by trade_date")
    assert hours == [(24,), (24,), (25,), (22,), (24,)]
