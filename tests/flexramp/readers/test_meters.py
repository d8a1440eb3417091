"""Meter readings of more than five minutes are spread or refused, and never taken as five minutes' energy."""

import random
from decimal import Decimal

import pandas as pd
import pytest

from flexramp.readers import frames, recognise
from flexramp.readers.documents import expand
from flexramp.tables.real_time import METER_READINGS
from flexramp.vocabulary.errors import InputError
from tests.support.reading import column, read, readings

DAY = "2026-06-03"


def meters(*times, heading="interval_start", resource="G"):
    return f"{heading},resource,metered_mwh\n" + "".join(f"{DAY} {time},{resource},60\n" for time in times)


def by_time(content):
    return {f"{row['interval_start'] - pd.Timedelta(hours=7):%H:%M}": row["metered_mwh"] for row in read(content)[1]}


def test_a_day_of_hourly_readings_adds_up_exactly():
    draw = random.Random(1)
    hourly = [Decimal(draw.randrange(2_000_000)) / 1000 for _ in range(24)]
    text = "interval_start,resource,metered_mwh\n" + "".join(f"{DAY} {h:02}:00,G,{x}\n" for h, x in enumerate(hourly))
    parts = [Decimal(str(part)) for part in column("metered_mwh", text)]
    assert [sum(parts[12 * hour : 12 * hour + 12]) for hour in range(24)] == hourly
    assert max(parts[:12]) - min(parts[:12]) < Decimal("1e-8")
    assert "24 readings of G taken as the energy of 60 minutes each" in readings(text)[0].notices[0]


@pytest.mark.parametrize(
    ("content", "first", "count", "each"),
    [
        (meters("10:00"), "10:00", 1, 60),
        (meters("10:00", "14:00"), "10:00", 2, 60),
        (meters("10:00", "10:05", "10:20"), "10:00", 3, 60),
        (meters("10:00", "10:15", "10:30", "10:45", "11:30"), "10:00", 15, 20),
        (meters("10:00,60", heading="interval_start,interval_minutes"), "10:00", 12, 5),
        (meters("10:00,5", "11:00,5", heading="interval_start,interval_minutes"), "10:00", 2, 60),
        (meters(f"10:00,{DAY} 10:15", heading="StartTime,EndTime"), "10:00", 3, 20),
        (meters("21:00", "22:00", "23:00", "24:00", heading="interval_end"), "20:00", 48, 5),
        (meters("10:05", "10:10", heading="interval_end"), "10:00", 2, 60),
        (meters(",1", ",2", ",3", ",4", heading="trade_date,hour_ending"), "00:00", 48, 5),
        (meters(",11,2,15", heading="trade_date,hour_ending,interval,interval_minutes"), "10:15", 3, 20),
    ],
)
def test_a_reading_covers_the_time_that_its_file_shows(content, first, count, each):
    found = by_time(content)
    assert (min(found), len(found), set(found.values())) == (first, count, {each})


def test_each_resource_has_its_own_length():
    hourly = meters("10:00", "11:00", "12:00", "13:00", resource="H").partition("\n")[2]
    rows = pd.DataFrame(read(meters("10:00", "10:05") + hourly)[1])
    assert rows.groupby("resource")["metered_mwh"].max().to_dict() == {"G": 60, "H": 5}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (meters("10:00", "11:00"), "line 3: .*too few to show.*interval_minutes"),
        (meters("07:00", "08:00", "09:00", "10:00", "10:05"), "others seem longer"),
        (meters("00:00", "02:00", "04:00", "06:00"), "evenly spaced"),
        (meters("00:00") + "2026-06-04,G,1", "evenly spaced"),
        (
            meters(*(f",11,{n}" for n in (1, 2, 3, 4)), heading="trade_date,he,interval"),
            "may be longer than five minutes",
        ),
        (meters("00:00,1440", heading="interval_start,interval_minutes"), "an hour at most"),
        (meters("00:00,1", heading="interval_start,interval_minutes"), "not a whole number"),
        (meters("00:00,60", "00:05,5", heading="interval_start,interval_minutes"), "line 3: .* but line 2 gives"),
    ],
)
def test_what_could_be_read_two_ways_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        readings(content)


def test_readings_that_were_read_once_are_not_spread_when_a_home_replays_them():
    starts = pd.date_range(DAY, periods=4, freq="h", tz="UTC")
    given = pd.DataFrame({"interval_start": starts, "resource": "G", "metered_mwh": 1.0, "interval_minutes": 5})
    ((table, rows),) = frames.read("frame", given, METER_READINGS).rows
    (packed,) = expand(frames.pack([(table, table.conform(rows))]))
    assert len(recognise.read(packed)[0].rows[0][1]) == 4
