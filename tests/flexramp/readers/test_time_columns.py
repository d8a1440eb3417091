"""No column of time is ignored where it would change a row's meaning. In June, Pacific time is UTC less 7 hours."""

from datetime import date

import pytest

from flexramp.readers.documents import Document
from flexramp.readers.statements import read_statement
from flexramp.vocabulary.errors import InputError
from tests.support.reading import column, read, readings

DAY = "2026-06-17"


def forecast(header, cells, run="dam"):
    return f"{header},baa,run,demand_mw\n{cells},A,{run},1"


def bid(header, cells):
    return f"{header},resource,product,quantity_mw,price\n{cells},G,energy,100,5"


def price(header, cells):
    return f"{header},market_run,node,product,price\n{cells},ifm,N,energy,1"


def starts(content):
    return [f"{start:%d %H:%M}" for start in column("interval_start", content)]


@pytest.mark.parametrize(
    ("header", "cells", "utc"),
    [
        ("interval_start,hour_ending", f"{DAY},5", "17 11:00"),
        ("interval_start,HE", f"{DAY} 00:00,5", "17 11:00"),
        ("interval_start,hour_ending,trade_date", f"{DAY} 04:00,5,{DAY}", "17 11:00"),
        ("interval_start,timezone", f"{DAY} 20:00,UTC", "17 20:00"),
        ("interval_start,TZ", f"{DAY} 20:00,America/Denver", "18 02:00"),
        ("interval_start,utc_offset", f"{DAY} 20:00,-08:00", "18 04:00"),
        ("interval_start,TimeZone", "2026-11-01 01:00,PST", "01 09:00"),
        ("Interval Start (UTC)", f"{DAY} 20:00", "17 20:00"),
        ("startTimeGMT,interval_start_local", f"{DAY} 20:00,{DAY} 13:00", "17 20:00"),
        ("interval_start,time", f"{DAY},1:00 PM", "17 20:00"),
        ("date,start_time,end_time", f"{DAY},23:00,00:00", "18 06:00"),
        ("interval_start,interval_end", f"{DAY} 10:00,{DAY} 10:59:59", "17 17:00"),
        ("interval_start,interval_end", "2026-03-08 01:00,2026-03-08 02:00", "08 09:00"),
        ("interval_end", f"{DAY} 10:00", "17 16:00"),
        ("date,hour_beginning", f"{DAY},0", "17 07:00"),
        ("date,hour_ending,timezone", f"{DAY},5,UTC", "17 04:00"),
        ("interval_start,interval", f"{DAY} 10:00,hourly", "17 17:00"),
        ("interval_start,updated_at,zone", f"{DAY} 10:00,2026-01-01 08:00,North", "17 17:00"),
        ("interval_start", f"{DAY} 24:00", "18 07:00"),
    ],
)
def test_a_column_of_time_is_used(header, cells, utc):
    assert starts(forecast(header, cells)) == [utc]


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("interval_start,hour_ending", f"{DAY} 05:00,5", "column hour_ending: '5' does not agree .* 05:00 PDT"),
        ("interval_start,trade_date", f"{DAY} 02:00,2026-06-16", "column trade_date: .* does not agree"),
        ("interval_start,minute", f"{DAY} 02:00,15", "column minute: .* does not agree"),
        ("interval_start,interval", f"{DAY} 02:00,2", "column interval: .* does not agree"),
        ("interval_start,timestamp_utc", f"{DAY} 02:00,{DAY} 02:00", "column timestamp_utc: .* does not agree"),
        ("interval_start,interval_end", f"{DAY} 10:00,{DAY} 10:15", "length of 15 minutes, but .* lasts 60"),
        ("interval_start,IntervalMinutes", f"{DAY} 10:00,5", "length of 5 minutes"),
        ("interval_start,duration", f"{DAY} 10:00,1", "has no unit"),
        ("interval_start,end_date", f"{DAY} 10:00,2026-06-30", "column end_date: .* does not agree"),
        ("interval_start,bis", f"{DAY} 10:00,{DAY} 12:00", "column bis: .* is a time, and not the row's start"),
        ("interval_start,clock", f"{DAY} 10:00,UTC", "column clock: it holds time zones"),
        ("interval_start,basis", f"{DAY} 10:00,15 min", "column basis: it holds lengths of time"),
        ("interval_start,timezone", f"{DAY} 10:00,Mars", "'Mars' is not a time zone"),
        ("interval_start_pst", f"{DAY} 10:00", "do not keep PST on 2026-06-17"),
        ("timestamp", f"{DAY} 10:00", "no column interval_start.*if timestamp is when intervals start or end"),
        ("interval_start", "26/06/17 10:00", "ambiguous: it could have the year or the day first"),
    ],
)
def test_one_that_disagrees_or_is_unclear_is_refused(header, cells, message):
    with pytest.raises(InputError, match=message):
        readings(forecast(header, cells))


def test_a_zone_in_a_title_must_be_stated_for_the_times():
    assert starts("Exported at 09:00 UTC\n" + forecast("interval_start", f"{DAY} 10:00")) == ["17 17:00"]
    assert starts("All times in UTC\n" + forecast("interval_start", f"{DAY}T10:00Z")) == ["17 10:00"]
    with pytest.raises(InputError, match="its title speaks of UTC, but these times have no zone"):
        readings("All times in UTC\n" + forecast("interval_start", f"{DAY} 10:00"))


def test_a_short_year_is_read_where_the_order_is_known():
    assert starts(forecast("interval_start", "06/17/26 10:00")) == ["17 17:00"]
    assert column("holiday_date", "holiday_date\n17/06/26", dates="day-first") == [date(2026, 6, 17)]


def test_a_bid_with_a_start_and_an_end_holds_for_those_hours():
    name, [row] = read(bid("StartTime,EndTime", f"{DAY} 10:00,{DAY} 11:00"))
    assert (name, f"{row['interval_start']:%d %H}") == ("bids", "17 17")
    assert starts(bid("StartTime,EndTime", f"{DAY} 22:00,2026-06-18 01:00")) == ["18 05:00", "18 06:00", "18 07:00"]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (bid("ValidFrom,ValidTo", f"{DAY},9999-12-31"), "effective_date"),
        (f"Start Date,resource,max_mwh\n{DAY},G,1", "effective_date"),
        (f"crr,sc,source_node,sink_node,crr_mw,start_date,end_date\nC,S,A,B,1,2026-01-01,{DAY}", "last_date"),
    ],
)
def test_a_standing_rows_dates_may_have_other_names(content, name):
    assert column(name, content) == [date(2026, 6, 17)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (bid("valid_from,valid_to", f"{DAY},2026-06-30"), "column valid_to: '2026-06-30' says when the row holds"),
        (bid("TradeDate", DAY), "column tradedate: .* says when"),
        (bid("Month", "6"), "column month: '6' says when"),
        (bid("StartTime,EndTime", f"{DAY} 10:00,{DAY} 10:30"), "not a whole number of this table's 60-minute"),
        (bid("start,end", f"{DAY},2026-06-18"), "could be the last day or the day after"),
        (f"resource,resource_type,sc,node,pmax_mw,in_service_on\nG,thermal,S,N,1,{DAY}", "in_service_on: .* says when"),
        ("transfer,from_baa,to_baa,limit_mw,HE\nT,A,B,1,5", "column he: '5' says when"),
        (f"interval_start,transfer,from_baa,to_baa,limit_mw\n{DAY} 10:00,T,A,B,1", "interval_start: .* says when"),
        ("baa,hour_ending,product,factor,timezone\nA,1,iru,1,UTC", "column timezone"),
        (f"interval_start,minutes,resource,schedule_mw\n{DAY} 10:00,15,G,1", "holds to the end of its hour"),
    ],
)
def test_a_time_that_a_table_cannot_follow_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        readings(content)


def test_other_columns_that_sound_like_time_are_ignored():
    text = f"resource,resource_type,sc,node,pmax_mw,start_time,duration_hours,modified\nG,thermal,S,N,1,10,4,{DAY}"
    (reading,) = readings(text)
    assert reading.notices == ["file: not columns of resources, so ignored: start_time, duration_hours, modified"]


def test_contingencies_prices_and_statements_follow_a_zone_too():
    (began,) = column("contingency_start", f"baa,contingency_start_utc,contingency_end_utc\nA,{DAY} 20:00,{DAY} 21:00")
    assert began.hour == 20
    assert starts(price("interval_start,timezone", f"{DAY} 20:00,UTC")) == ["17 20:00"]
    assert starts(price("interval_start,hour_ending", f"{DAY},5")) == ["17 11:00"]
    with pytest.raises(InputError, match="lasts 5 minutes"):
        readings(price("interval_start,interval_minutes", f"{DAY} 20:00,5"))
    bill = f"code,resource,interval_start,tz,amount\n6011,G,{DAY} 20:00,GMT,1"
    assert read_statement(Document("bill", bill.encode()))["interval_start"][0].hour == 20


@pytest.mark.parametrize("times", ["interval_start\n{} 01:00\n{} 02:00\n{} 03:00", "date,he\n{},2\n{},3\n{},24"])
def test_an_empty_row_for_the_hour_that_the_clocks_skip_carries_nothing(times):
    lines = times.replace("{}", "2024-03-10").split("\n")
    rests = ["baa,run,demand_mw", "A,actual,21000", "A,actual,", "A,actual,20500"]
    content = "\n".join(f"{line},{rest}" for line, rest in zip(lines, rests, strict=True))
    assert column("demand_mw", content) == [21000, 20500]
    with pytest.raises(InputError, match=r"line 3, .*skipped as the clocks go forward"):
        readings(content.replace("actual,\n", "actual,1\n"))
