"""A withdrawn file leaves the home as if it had never come."""

import json
import os
import random
import shutil
from datetime import date, timedelta

import pytest

import flexramp
from flexramp.ingestion.ingest import ingest
from flexramp.ingestion.withdrawal import listing, withdraw
from flexramp.operations import changes
from flexramp.readers.hints import Hints
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import INGESTED
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from tests.support import command, put, rows
from tests.support.operations import DAY

METER = "interval_start,resource,metered_mwh\n2026-06-03 10:00,{},{}\n"
HUBS = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,TRADING_HUB,RENEWABLE_TYPE,MARKET_RUN_ID,XML_DATA_ITEM,MW"


@pytest.fixture
def without_views(monkeypatch):
    """For tests that read the store alone. Renewing the views would take most of their time."""
    monkeypatch.setattr(catalog, "refresh", lambda home: None)


def inputs(home):
    store = Store(home)
    return {(t.name, key): store.read(t, key).to_pylist() for t in INGESTED for key in store.partitions(t)}


def random_file(rng):
    """Few names and times, so that files overlap: by cell, by whole thing, by version, and in sums and components."""
    pick = rng.choice

    def mw():
        return rng.randint(50, 99)

    def at():
        return f"2026-06-0{pick('123')}T{pick(['17', '18'])}:00:00Z"

    def since():
        return pick(["", "2026-06-02"])

    def hub():
        start = at()
        end = start.replace("T18", "T19").replace("T17", "T18")
        return {f"{start},{end},{pick(['NP15', 'SP15'])},Solar,DAM,RENEW_FCST_DA_MW": mw()}

    def bid():
        name = f"{since()},{pick('GH')},energy"
        return {f"{name},{n}": f"{n * 100},{n * mw()}" for n in range(1, pick([2, 3, 4]))}

    def forecast():
        return {f"{at()},{pick(['CISO', 'B'])},dam": pick([f"{mw()},", f",{mw()}", f"{mw()},{mw()}"])}

    header, some_rows = pick(
        [
            ("interval_start,baa,run,demand_mw,solar_mw", forecast),
            (HUBS, hub),
            ("effective_date,resource,product,segment,quantity_mw,price", bid),
            (
                "effective_date,resource,resource_type,node,sc,pmax_mw,variable_cost,retired",
                lambda: {f"{since()},{pick('GH')},thermal,A": f"{pick('ST')},{mw()},{pick(['', 9])},{pick('001')}"},
            ),
            (
                "interval_start,market_run,node,product,price,loss_component",
                lambda: {f"{at()},ifm,{pick('AB')},energy": f"{mw()},{pick(['', 1, 2])}"},
            ),
            (
                "interval_start,override_type,element,override_mw",
                lambda: {f"{at()},transfer_limit,PATH": pick(["", mw()])},
            ),
            ("constraint_name,scenario,enforced", lambda: {f"{pick('LM')},base": pick("01")}),
        ]
    )
    lines = {key: value for _ in range(rng.randint(1, 4)) for key, value in some_rows().items()}
    return "\n".join([header, *(f"{key},{value}" for key, value in lines.items())])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_any_order_of_ingests_and_withdrawals_ends_as_a_home_that_took_only_what_remains(seed, tmp_path, without_views):
    rng, home = random.Random(seed), Home.open(tmp_path / "home", create=True)
    texts = dict.fromkeys(random_file(rng) for _ in range(22))
    files = [tmp_path / f"{number}.csv" for number in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text)
    commands, withdrawn = [], 0
    for _ in range(20):
        standing = [file for together in commands for file in together]
        chosen = rng.sample(standing, min(len(standing), rng.randint(1, 2))) if rng.random() < 0.3 else []
        if chosen:
            withdraw(home, [rng.choice([file, file.name]) for file in chosen])
            withdrawn += len(chosen)
        else:  # Some are new, some were withdrawn, and some win once more.
            chosen = rng.sample(files, rng.randint(1, 3))
            ingest(home, chosen, again=True)
            commands.append([*chosen, None])
        commands = [c[:-1] if c[-1:] == [None] else [file for file in c if file not in chosen] for c in commands]
    fresh = Home.open(tmp_path / "fresh", create=True)
    for together in filter(None, commands):
        ingest(fresh, together)
    assert withdrawn >= 4 and len(inputs(fresh)) >= 5
    assert inputs(home) == inputs(fresh)


def test_a_withdrawal_restores_earlier_values_keeps_the_original_and_is_logged(home):
    put(home, "first.csv", METER.format("G", 1))
    put(home, "second.csv", METER.format("G", 2) + "2026-06-04 10:00,G,3")
    report = withdraw(home, ["second.csv"])
    assert (
        report.lines()[1] == "  meter_readings: 1 row removed, 1 row back to earlier values; 2026-06-03 to 2026-06-04"
    )
    assert rows(home, "select trade_date, metered_mwh from marts.meter_readings") == [(date(2026, 6, 3), 1)]
    assert rows(home, "select input, element, new_value from marts.change_log") == [
        ("files", "second.csv", "withdrawn")
    ]
    assert [(row["file"], row["status"], row["rows"]) for row in listing(home)] == [
        ("first.csv", "ingested", 1),
        ("second.csv", "withdrawn", 2),
    ]
    (home.tables / "meter_readings" / "2026-06-03.parquet").unlink()
    ingest(home, [home.originals], again=True)  # Restoring must not bring it back.
    assert rows(home, "select metered_mwh from marts.meter_readings") == [(1,)]
    ingest(home, [report.withdrawn[0].file])
    assert rows(home, "select sum(metered_mwh) from marts.meter_readings") == [(5,)]


def test_a_name_that_two_files_had_needs_an_id_or_a_path(home, without_views):
    wrong, right = (put(home, "meters.csv", METER.format(name, 1)).taken[0] for name in ("GG", "G"))
    with pytest.raises(FlexrampError, match=f"any of 2 files; give the ID of one: {right.id} .*, {wrong.id}"):
        withdraw(home, ["meters.csv"])
    with pytest.raises(FlexrampError, match=r"no file 'meter\.csv' was ingested; did you mean 'meters\.csv'"):
        withdraw(home, [wrong.id, "meter.csv"])
    assert [each.id for each in withdraw(home, [right.path], dry_run=True).withdrawn] == [right.id]
    withdraw(home, [wrong.id[:8]])
    assert [row["resource"] for row in inputs(home)["meter_readings", "2026-06-03"]] == ["G"]
    with pytest.raises(FlexrampError, match="withdrawn already"):
        withdraw(home, [wrong.id])


def test_changes_by_hand_keep_their_turn(operated, without_views):
    noon = trade_calendar.day_start(DAY) + timedelta(hours=12)
    header, quarters = (
        "interval_start,override_type,element,override_mw\n",
        [noon + timedelta(minutes=m) for m in (0, 15, 30)],
    )
    put(operated, "early.csv", header + "".join(f"{at},transfer_limit,PATH,10\n" for at in quarters))
    changes.override(operated, "desk", "PATH", {"transfer_limit": 20.5}, *quarters[:2])
    changes.override(operated, "desk", "PATH", {"transfer_limit": None}, *quarters[1:])
    changes.switch(operated, "desk", "LINE", {"up": False})
    before = inputs(operated)
    put(operated, "late.csv", header + "".join(f"{at},transfer_limit,PATH,30\n" for at in quarters))
    put(operated, "switches.csv", "constraint_name,scenario,enforced\nLINE,up,true")
    withdraw(operated, ["late.csv", "switches.csv"])
    assert [row["override_mw"] for row in inputs(operated)["overrides", str(DAY)]] == [20.5, 10]
    assert inputs(operated) == before


def test_rows_whose_original_was_deleted_stay(home, without_views):
    lost = put(home, "lost.csv", METER.format("G", 1)).taken[0]
    put(home, "wrong.csv", METER.format("H", 2))
    shutil.rmtree(lost.folder(home))
    withdraw(home, ["wrong.csv"])
    assert [row["resource"] for row in inputs(home)["meter_readings", "2026-06-03"]] == ["G"]


def test_a_damaged_original_stops_the_withdrawal_of_another_but_not_its_own(home, without_views):
    damaged = put(home, "damaged.csv", METER.format("G", 1)).taken[0]
    put(home, "wrong.csv", METER.format("H", 2))
    (damaged.folder(home) / "file" / "damaged.csv").write_text("x")
    before = inputs(home)
    with pytest.raises(FlexrampError, match=r"nothing was withdrawn.*this original is damaged"):
        withdraw(home, ["wrong.csv"])
    assert inputs(home) == before
    withdraw(home, ["damaged.csv", "wrong.csv"])
    assert not inputs(home)


def test_a_file_taken_again_with_another_option_loses_its_first_reading(home, without_views):
    text = "interval_start,resource,metered_mwh\n06/07/2026 10:00,G,1\n"
    put(home, "a.csv", text, hints=Hints(dates="day-first"))
    put(home, "a.csv", text, hints=Hints(dates="month-first"), again=True)
    assert list(inputs(home)) == [("meter_readings", "2026-06-07")]


class Killed(BaseException):
    pass


def test_a_withdrawal_that_stops_at_any_change_to_a_file_is_whole_or_undone(tmp_path, monkeypatch, without_views):
    start = Home.open(tmp_path / "start", create=True)
    put(start, "first.csv", METER.format("G", 1))
    put(start, "second.csv", METER.format("G", 2) + "2026-06-04 10:00,G,3")

    def state(home):
        tables = inputs(home)  # Opening the store finishes what was begun.
        return tables, [row["status"] for row in listing(home)], (home.tables / "change_log" / "all.parquet").exists()

    outcomes = []
    for allowed in range(8):
        home, left = Home(shutil.copytree(start.path, tmp_path / str(allowed))), iter(range(allowed))

        def mortal(change, left=left):
            """Once killed, it tidies nothing up either."""

            def changing(*arguments, **options):
                if next(left, None) is None:
                    raise Killed
                return change(*arguments, **options)

            return changing

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", mortal(os.replace))
            patch.setattr(type(tmp_path), "unlink", mortal(type(tmp_path).unlink))
            try:
                withdraw(home, ["second.csv"])
            except Killed:
                outcomes.append(home)
    untouched, states = state(start), list(map(state, outcomes))
    withdraw(start, ["second.csv"])
    assert len(states) >= 6 and untouched in states and state(start) in states
    assert all(each in (untouched, state(start)) for each in states)


def test_a_dry_run_reports_what_would_change_and_writes_nothing(home, tmp_path):
    put(home, "first.csv", METER.format("G", 1))
    (file := tmp_path / "second.csv").write_text(METER.format("G", 2))
    held = {path: path.read_bytes() for path in home.path.rglob("*") if path.is_file()}
    lines = flexramp.open(home.path).ingest(file, dry_run=True).lines()
    assert lines[:2] == ["Would take 1 file:", "  meter_readings: 1 row read; would change 2026-06-03"]
    assert lines[-1].endswith("metered_mwh 1.0 -> 2.0")
    assert "1 row removed" in repr(flexramp.open(home.path).withdraw("first.csv", dry_run=True))
    assert {path: path.read_bytes() for path in home.path.rglob("*") if path.is_file()} == held


@pytest.mark.slow
def test_the_commands_list_and_withdraw(home, tmp_path):
    (file := tmp_path / "=it's.csv").write_text(METER.format("G", 1))
    assert "Would take 1 file" in command("ingest", file, "--dry-run", "--home", tmp_path / "none").stdout
    assert not (tmp_path / "none").exists()
    ingest(home, [file])
    [listed] = json.loads(command("inputs", "list", "--format", "json", "--home", home.path).stdout)
    assert (listed["file"], listed["tables"], listed["first_date"]) == (file.name, "meter_readings", "2026-06-03")
    done = command("inputs", "withdraw", listed["id"], "--format", "csv", "--home", home.path)
    assert done.stdout.splitlines()[1] == "meter_readings,1,0,0,2026-06-03,2026-06-03"
    assert ",'=it's.csv," in command("inputs", "list", "--format", "csv", "--home", home.path).stdout
