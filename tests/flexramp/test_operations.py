"""Changes by hand and by file, and their log."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
import yaml

import dbt_project
from flexramp.operations import changes
from flexramp.operations.elections import Pair
from flexramp.settings import Settings
from flexramp.storage import store
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from tests.support import dame, proves, put, rows
from tests.support.operations import DAY

NOON = trade_calendar.day_start(DAY) + timedelta(hours=12)
QUARTER = timedelta(minutes=15)


def log(home, columns="changed_by, old_value, new_value"):
    return rows(home, f"select {columns} from marts.change_log order by change, entry")


def stored(home):
    return {path: path.read_bytes() for path in home.tables.rglob("*") if path.is_file()}


def test_each_change_is_logged_with_who_when_and_both_values(operated):
    before = datetime.now(UTC)
    numbers = [
        changes.override(operated, who, "PATH", {"transfer_limit": mw}, NOON, NOON + QUARTER)
        for who, mw in (("first", 60.0), ("again", 60.0), ("second", 0.0), ("third", None), ("again", None))
    ]
    assert numbers == [1, None, 2, 3, None]
    assert log(operated) == [("first", None, "60"), ("second", "60", "0"), ("third", "0", None)]
    assert set(log(operated, "element, setting, interval_start, submitted_mw")) == {
        ("PATH", "transfer_limit", NOON, 100)
    }
    assert all(before <= when <= datetime.now(UTC) for (when,) in log(operated, "changed_at"))
    assert rows(operated, "from marts.overrides") == []


def test_a_file_overrides_and_withdraws_and_is_logged_too(operated):
    line = f"interval_start,override_type,element,override_mw\n{DAY} 12:00,transfer_limit,PATH,"
    put(operated, "set.csv", line + "87.5")
    put(operated, "withdraw.csv", line)
    assert log(operated) == [("flexramp ingest", None, "87.5"), ("flexramp ingest", "87.5", None)]
    assert rows(operated, "select override_mw from marts.overrides") == [(None,)]
    with pytest.raises(FlexrampError, match="only a schedule or a pseudo-tie's limit is negative"):
        put(operated, "negative.csv", line + "-1")


def test_a_range_is_split_among_its_trade_dates_even_as_the_clocks_go_back(operated):
    start, end = (trade_calendar.day_start(date(2026, 11, day)) for day in (1, 2))
    changes.override(operated, "desk", "GATE", {"flowgate_limit": 5.0}, start - QUARTER, end)
    counts = rows(operated, "select trade_date, count(*) from marts.overrides group by all order by all")
    assert counts == [(date(2026, 10, 31), 1), (date(2026, 11, 1), 100)]


@pytest.mark.parametrize(
    ("element", "values", "length", "message"),
    [
        ("NOWHERE", {"flowgate_limit": 5.0}, 1, "'NOWHERE' is not a flowgate"),
        ("PATH", {"transfer_schedule": 5.0}, 1, "not a base transfer"),
        ("PATH", {"transfer_limit": 5.0, "transfer_reverse_limit": -1.0}, 1, "-1 MW is not within 0 to"),
        ("PATH", {"transfer_limit": float("nan")}, 1, "not a number"),
        ("GALE", {"ver_forecast": 181.0}, 1, "181 MW is not within 0 to 180 MW"),
        ("IMPORT", {"interchange_schedule": -1.0}, 1, "not within 0 to 50 MW"),
        ("SHARE", {"pseudo_tie_upper_limit": 1.0}, 1, "lower limit, 2 MW, would be above the upper, 1 MW"),
        ("PATH", {"transfer_limit": 5.0}, 0, "after the start"),
        ("PATH", {"transfer_limit": 5.0}, 0.5, "quarter hour"),
        ("PATH", {"transfer_limit": 5.0}, 96 * 32, "at most 31 days"),
    ],
)
def test_a_refused_override_leaves_nothing(operated, element, values, length, message):
    before = stored(operated)
    with pytest.raises(FlexrampError, match=message):
        changes.override(operated, "desk", element, values, NOON, NOON + length * QUARTER)
    assert stored(operated) == before


def test_a_change_that_cannot_be_written_is_not_logged(operated, monkeypatch):
    before, write = stored(operated), store.write_durably

    def full_disk(path, data):
        if path.parent.name == "overrides":
            raise OSError("no space")
        write(path, data)

    monkeypatch.setattr(store, "write_durably", full_disk)
    with pytest.raises(OSError, match="no space"):
        changes.override(operated, "desk", "GATE", {"flowgate_limit": 5.0}, NOON, NOON + QUARTER)
    assert stored(operated) == before


def test_changes_made_at_once_are_all_kept(operated):
    def change(n):
        return changes.override(operated, f"desk{n}", "GATE", {"flowgate_limit": 1.0 * n}, NOON, NOON + QUARTER)

    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(change, range(3))) == [1, 2, 3]
    _, old, new = zip(*log(operated), strict=True)
    assert old == (None, *new[:-1])


def test_an_election_is_logged_against_that_sides_last_and_keeps_it(operated):
    for later, election in enumerate(("opt_in", "opt_in", "opt_out")):
        changes.elect(operated, "one", "CHEAP", "TOWN", "resource", election, DAY + timedelta(later), sc="ONE")
    assert log(operated) == [("one", None, "opt_in"), ("one", "opt_in", "opt_out")]
    assert rows(operated, "select day(submitted_date) from marts.true_up_elections") == [(1,), (3,)]


def test_an_ingested_election_says_that_it_waits_until_the_other_side_agrees(operated):
    line = f"resource,lse,submitted_date,election,submitted_by\nCHEAP,TOWN,{DAY},opt_in,"
    assert "other side to opt in: CHEAP with TOWN (for the LSE)" in str(put(operated, "own.csv", line + "resource"))
    assert "Waiting" not in str(put(operated, "other.csv", line + "lse"))


@proves(*dame(13013, 13015))
def test_the_displayed_flag_meets_the_cases_that_settlement_is_tested_on():
    [file] = (
        x for x in Path(dbt_project.__file__).parent.rglob("_unit_tests.yml") if "model: true_up_flags" in x.read_text()
    )
    cases = [case for case in yaml.safe_load(file.read_text())["unit_tests"] if case["model"] == "true_up_flags"]
    assert cases

    def table(case, name):
        block = next((x for x in case["given"] if name in x["input"]), case["expect"])
        return list(csv.DictReader(io.StringIO(block["rows"])))

    for case in cases:
        settings = Settings.model_validate({"settlement": table(case, "settlement_settings")[0]}, strict=False)
        for expected in table(case, "the expected rows"):
            pair = Pair(expected.get("resource", "G"), expected["lse"], {})
            for row in table(case, "true_up_elections"):
                if (row["resource"], row["lse"]) == (pair.resource, pair.lse):
                    pair.submitted[row["submitted_by"]][date.fromisoformat(row["submitted_date"])] = row["election"]
            day = date.fromisoformat(expected.get("trade_date") or table(case, "'days'")[0]["trade_date"])
            assert pair.opted_in(day, settings) == (expected["opted_in"] == "true"), expected
