"""A trade date and an hour ending. The clocks go forward on 2026-03-08 and back on 2026-11-01."""

import pytest

from flexramp.readers.documents import Document
from flexramp.readers.statements import read_statement
from flexramp.tables.settlement import DETERMINANTS
from flexramp.vocabulary.errors import InputError
from tests.support.reading import column

SPRING, AUTUMN, JUNE = "2026-03-08", "2026-11-01", "2026-06-17"


def starts(content, **hints):
    return [f"{start:%d %H:%M}" for start in column("interval_start", content, **hints)]


def day(date, hours, heading="hour_ending"):
    return f"trade_date,{heading},baa,run,demand_mw\n" + "".join(f"{date},{h},A,dam,{n}\n" for n, h in enumerate(hours))


@pytest.mark.parametrize(
    ("content", "hints", "expected"),
    [
        (day(JUNE, [1, "HE 14", "24:00"]), {}, ["17 07:00", "17 20:00", "18 06:00"]),
        (day(AUTUMN, [1, 2, 25, 3, 24]), {}, ["01 07:00", "01 08:00", "01 09:00", "01 10:00", "02 07:00"]),
        (day(AUTUMN, [2, "2X", 3]), {}, ["01 08:00", "01 09:00", "01 10:00"]),
        (day(AUTUMN, [3, 25], "OPR_HR"), {}, ["01 10:00", "01 09:00"]),
        (day(AUTUMN, [3, 25]), {"hours": "clock"}, ["01 10:00", "01 09:00"]),
        (day(AUTUMN, [3, 25]), {"hours": "elapsed"}, ["01 09:00", "02 07:00"]),
        (day(SPRING, [2, 4, 24]), {}, ["08 09:00", "08 10:00", "09 06:00"]),
        (day(SPRING, range(1, 24)), {}, [f"{8 + hour // 24:02} {hour % 24:02}:00" for hour in range(8, 31)]),
    ],
)
def test_an_hour_ending_is_the_hour_before_it(content, hints, expected):
    assert starts(content, **hints) == expected


def test_an_interval_is_as_long_as_its_rows_run():
    lines = (f"{JUNE},14,{rest},A,1\n" for rest in ("0,dam", "3,fmm_binding", "3,rtd_binding", "12,rtd_binding"))
    assert starts("date,he,interval,run,baa,demand_mw\n" + "".join(lines)) == [
        "17 20:00",
        "17 20:30",
        "17 20:10",
        "17 20:55",
    ]


def test_a_determinants_interval_is_as_long_as_its_name_says():
    names = {d.minutes: name for name, d in DETERMINANTS.items() if d.of == "resource"}
    lines = f"{names[5]},{JUNE},14,3,G,1\n{names[15]},{JUNE},14,3,G,1\n{names[60]},{JUNE},14,,G,1\n"
    assert starts("name,trade_date,trade_hour,interval,resource,value\n" + lines) == [
        "17 20:10",
        "17 20:30",
        "17 20:00",
    ]


def test_a_statement_may_give_hours_ending():
    text = f"Code,Resource,Trade Date,HE,Interval,Amount\n7070,G,{JUNE},14,12,1\n7081,G,{JUNE},,,2\n,,Total,,,3\n"
    lines = read_statement(Document("bill", text.encode()))
    assert lines["interval_start"].dt.strftime("%d %H:%M").tolist() == ["17 20:55", "17 07:00"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (day(AUTUMN, range(1, 26)), "line 4, column hour_ending: '3' .* either of two hours; use --hours"),
        (day(SPRING, [5]), "line 2, .* either of two hours"),
        (day(SPRING, range(1, 25)), "line 4, .* '3' is skipped"),
        (day(AUTUMN, [2, 2]), "line 3: demand_mw is 1.0, but line 2 gives 0.0"),
        (day(JUNE, [25]), "only an hour of the day that the clocks go back"),
        (day(JUNE, [0]), "'0' is not an hour ending"),
        (day(JUNE, [5], "hour"), "could be beginning or ending"),
        (f"trade_date,he,resource,metered_mwh\n{JUNE},1,G,60", "line 2, .* needs an interval from 1 to 12"),
        (f"trade_date,he,interval,baa,run,demand_mw\n{JUNE},1,5,A,hasp,1", "'5' is past the end of the hour"),
        (f"trade_date,he,interval,resource,schedule_mw\n{JUNE},1,2,G,1", "5-minute or 15-minute"),
        (
            f"trade_date,resource,product,quantity_mw,price\n{JUNE},G,energy,1,2",
            "stand for all hours|no column interval_start",
        ),
    ],
)
def test_an_unclear_hour_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        starts(content)
