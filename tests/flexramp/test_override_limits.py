"""An override meets the same limits by hand, in a file and in a DataFrame. tests/support/operations.py has the system."""

import io
import logging
import re
from datetime import date, datetime, timedelta

import pandas as pd
import pytest

import flexramp
from flexramp.operations import changes
from flexramp.storage.store import Store
from flexramp.tables.operations import OVERRIDE_TYPES, OVERRIDES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from tests.support import put
from tests.support.operations import DAY, FILES

NOON = trade_calendar.day_start(DAY) + timedelta(hours=12)
QUARTER = timedelta(minutes=15)
HEADER = "interval_start,override_type,element,override_mw\n"
# The type, its element, the furthest value that is taken, the first that is not, and why not.
EDGES = [
    ("interchange_schedule", "IMPORT", 30, 31, "a net import of at least 31 MW on TIE, whose import limit then is 30"),
    ("transfer_schedule", "TAGGED", -20, -21, "not within -20 to 20 MW, the transfer's limits then"),
    ("transfer_limit", "PATH", 150, 5000, "not within 0 to 150 MW; a limit may be raised to 1.5 times the registered 100"),
    ("transfer_reverse_limit", "PATH", 120, 121, "not within 0 to 120 MW"),
    ("intertie_import_limit", "TIE", 45, 46, "not within 0 to 45 MW"),
    ("intertie_export_limit", "TIE", 37.5, 38, "not within 0 to 37.5 MW"),
    ("pseudo_tie_lower_limit", "SHARE", -15, -16, "not within -15 to 15 MW"),
    ("pseudo_tie_upper_limit", "SHARE", 15, 5000, "not within -15 to 15 MW"),
    ("flowgate_limit", "GATE", 600, 601, "not within 0 to 600 MW"),
    ("ver_forecast", "GALE", 180, 181, "not within 0 to 180 MW, as its pmax_mw is 180"),
]  # fmt: skip


def by_hand(home, element, **values):
    changes.override(home, "desk", element, values, NOON, NOON + QUARTER)


def in_force(home):
    return Store(home).read(OVERRIDES, DAY)["override_mw"].to_pylist()


def test_each_type_is_held_to_its_limit_by_hand_and_in_a_file(operated):
    assert [edge[0] for edge in EDGES] == list(OVERRIDE_TYPES)
    for kind, element, _, refused, cause in EDGES:
        with pytest.raises(FlexrampError, match=re.escape(cause)):
            by_hand(operated, element, **{kind: float(refused)})
        with pytest.raises(FlexrampError, match=rf"far\.csv: the .* of {element} at 2026-06-01 12:00 PDT: .*{cause}"):
            put(operated, "far.csv", f"{HEADER}{DAY} 12:00,{kind},{element},{refused}")
    assert in_force(operated) == []
    lines = [f"{DAY} {hour:02}:00,{kind},{element},{mw}" for hour, (kind, element, mw, _, _) in enumerate(EDGES)]
    put(operated, "edges.csv", HEADER + "\n".join(lines))
    assert sorted(in_force(operated)) == sorted(edge[2] for edge in EDGES)


@pytest.mark.slow
def test_dataframes_are_held_to_the_limits_and_the_ratio_is_a_setting(operated):
    given = {"overrides": pd.read_csv(io.StringIO(f"{HEADER}{DAY} 12:00,transfer_limit,PATH,101"))}
    tables = {name: pd.read_csv(io.StringIO(text)) for name, text in FILES.items()} | given
    with pytest.raises(FlexrampError, match=r"tables\['overrides'\]: .* not within 0 to 100 MW"):
        flexramp.run("real-time", tables, DAY, settings={"overrides.highest_limit_ratio": 1})
    operated.settings_file.write_text("[overrides]\nhighest_limit_ratio = 1\n")
    with pytest.raises(FlexrampError, match="not within 0 to 100 MW"):
        flexramp.open(operated.path).ingest(given)


@pytest.mark.slow
def test_a_schedule_answers_to_the_limit_in_force_which_cannot_be_withdrawn_from_under_it(operated):
    by_hand(operated, "TAGGED", transfer_limit=30.0)
    by_hand(operated, "TAGGED", transfer_schedule=28.0)
    with pytest.raises(FlexrampError, match="28 MW is not within -20 to 20 MW, the transfer's limits once that is"):
        by_hand(operated, "TAGGED", transfer_limit=None)
    by_hand(operated, "TAGGED", transfer_limit=10.0)  # A derate cuts the schedule.
    with pytest.raises(FlexrampError, match="11 MW is not within -20 to 10 MW"):
        by_hand(operated, "TAGGED", transfer_schedule=11.0)


@pytest.mark.slow
def test_an_intertie_holds_its_overridden_schedules_together_less_what_can_flow_back(operated):
    more = "resource,resource_type,sc,node,pmax_mw,intertie\nSECOND,import,TWO,B,50,TIE\nOUT,export,TWO,B,8,TIE"
    put(operated, "more.csv", more)
    by_hand(operated, "IMPORT", interchange_schedule=20.0)
    by_hand(operated, "SECOND", interchange_schedule=18.0)  # 20 + 18 - 8 = 30.
    with pytest.raises(FlexrampError, match="a net import of at least 31 MW"):
        by_hand(operated, "SECOND", interchange_schedule=19.0)
    by_hand(operated, "TIE", intertie_import_limit=31.0, intertie_export_limit=5.0)
    by_hand(operated, "SECOND", interchange_schedule=19.0)
    with pytest.raises(FlexrampError, match="a net export of at least 6 MW on TIE, whose export limit then is 5 MW"):
        lines = [
            f"{DAY} 12:00,interchange_schedule,{name},{mw}" for name, mw in (("IMPORT", 0), ("SECOND", 2), ("OUT", -8))
        ]
        put(operated, "out.csv", HEADER + "\n".join(lines))


@pytest.mark.slow
def test_each_day_of_an_override_answers_to_its_own_limits(operated):
    put(operated, "derated.csv", "effective_date,transfer,from_baa,to_baa,limit_mw\n2026-06-02,PATH,WEST,EAST,10")
    with pytest.raises(FlexrampError, match="at 2026-06-02 00:00 PDT: 60 MW is not within 0 to 15 MW"):
        changes.override(operated, "desk", "PATH", {"transfer_limit": 60.0}, NOON, NOON + timedelta(1))
    assert in_force(operated) == []


def test_a_file_cannot_give_an_element_another_kinds_override(operated):
    with pytest.raises(FlexrampError, match="the schedule of PATH at 2026-06-01 12:00 PDT: it is not a base transfer"):
        put(operated, "kind.csv", f"{HEADER}{DAY} 12:00,transfer_schedule,PATH,5")


@pytest.mark.slow
def test_a_stored_override_outside_its_limits_is_named_and_kept_and_can_be_withdrawn(operated):
    put(operated, "early.csv", f"{HEADER}{DAY} 12:00,transfer_limit,NEW,5000")
    report = put(operated, "new.csv", "transfer,from_baa,to_baa,limit_mw\nNEW,WEST,EAST,10")
    assert "forward limit of NEW at 2026-06-01 12:00 PDT: 5,000 MW is not within 0 to 15 MW" in str(report)
    assert "5,000" not in str(put(operated, "other.csv", "transfer,from_baa,to_baa,limit_mw\nOTHER,WEST,EAST,10"))
    by_hand(operated, "NEW", transfer_reverse_limit=4.0)
    assert in_force(operated) == [5000, 4]
    by_hand(operated, "NEW", transfer_limit=None)
    assert in_force(operated) == [4]


def test_a_file_and_a_call_state_back_the_period_and_the_mw(operated, caplog):
    given = [("12:00", 60), ("12:15", 70.5), ("13:00", 60), ("13:15", "")]
    report = put(operated, "some.csv", HEADER + "\n".join(f"{DAY} {at},transfer_limit,PATH,{mw}" for at, mw in given))
    assert [line.strip().removeprefix("The forward limit of PATH is ") for line in report.lines()[2:]] == [
        "between 60 and 70.5 MW from 2026-06-01 12:00 PDT to 12:30 PDT (30 minutes), in place of 100 MW as registered.",
        "60 MW from 2026-06-01 13:00 PDT to 13:15 PDT (15 minutes), in place of 100 MW as registered.",
        "no longer overridden from 2026-06-01 13:15 PDT to 13:30 PDT (15 minutes), and is 100 MW again.",
    ]
    with caplog.at_level(logging.INFO, "flexramp"):
        by_hand(operated, "TAGGED", transfer_schedule=-8.0)
    assert "is -8 MW from 2026-06-01 12:00 PDT to 12:15 PDT (15 minutes), in place of 5 MW as submitted." in caplog.text


def test_a_period_is_measured_by_the_clock_and_needs_a_zone():
    start, end = (trade_calendar.day_start(date(2026, month, 15)) for month in (10, 11))
    assert len(changes._quarters(start, end)) == 31 * 96 + 4
    with pytest.raises(FlexrampError, match="need a time zone"):
        changes._quarters(datetime.fromisoformat("2026-06-01 12:00"), end)
