import json
import os
import shlex
import sys
import time
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from assets.steps import Step, Workspace, refresh
from flexramp import FlexrampError
from flexramp.ingestion.ingest import ingest
from flexramp.storage import pruned
from flexramp.storage.files import temporary_name
from flexramp.storage.lineage import Lineage
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS, SETTLEMENT_LINES
from flexramp.upkeep import alerts, retention
from flexramp.upkeep.deadlines import DEADLINES
from flexramp.upkeep.gaps import input_gaps
from flexramp.upkeep.prune import prune
from flexramp.upkeep.verification import TolerantStore, verify
from flexramp.vocabulary import trade_calendar
from tests.support import put, rows
from tests.support.forecasts import history, one_value
from tests.support.stored import store_empty


def damage(home):
    return {finding.subject: finding for finding in verify(TolerantStore(home), lambda day: True)[1]}


def flip(file, position):
    data = bytearray(file.read_bytes())
    data[position] ^= 1
    file.write_bytes(data)


def test_each_damaged_file_is_named(home):
    put(home, "a.csv", one_value(*(f"2025-06-0{day}" for day in range(1, 6))))
    assert verify(TolerantStore(home), lambda day: True) == (7, [])
    first, second, third, fourth, _ = sorted((home.tables / "forecasts").iterdir())
    flip(first, 30)
    second.write_bytes(second.read_bytes()[:-20])
    pq.write_table(pa.table({"other": [1]}), third)
    fourth.with_name("copy.parquet").write_bytes(fourth.read_bytes())
    store_empty(home, REQUIREMENTS, "2025-06-01").replace(fourth)
    [original] = home.originals.glob("*/file/a.csv")
    flip(original, 50)
    found = damage(home)
    broken = (first, second, third, fourth, fourth.with_name("copy.parquet"), original)
    assert set(found) == {str(file.relative_to(home.path)) for file in broken}
    assert "columns are not as declared" in found["tables/forecasts/2025-06-04.parquet"].cause


def test_extracts_are_checked_against_their_manifest(home):
    folder = home.extracts / "2025-06-01"
    folder.mkdir(parents=True)
    assert set(damage(home)) == {"extracts/2025-06-01/manifest.json"}
    abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180's example.
    line = {"report": "R", "audience": "public", "sc": None, "format": "csv", "original": False, "rows": 1, "bytes": 3}
    files = [line | {"path": name, "sha256": abc} for name in ("good", "changed", "gone")]
    (folder / "manifest.json").write_text(json.dumps({"files": files}))
    (folder / "good").write_text("abc")
    (folder / "changed").write_text("abd")
    assert set(damage(home)) == {"extracts/2025-06-01/changed", "extracts/2025-06-01/gone"}


def test_the_remedy_for_a_damaged_input_restores_its_latest_values_and_touches_nothing_else(home):
    for mw in (3, 1, 5, 2, 4):  # Neither their names nor their digests are in the order that they came.
        put(home, f"{mw}.csv", one_value("2025-06-01", "2025-06-02", mw=mw))
    file, other = Store(home).path(FORECASTS, "2025-06-01"), store_empty(home, FORECASTS, "2025-06-02")
    kept = {path: path.read_bytes() for path in (file, other, *home.originals.glob("*/receipt.json"))}
    flip(file, 30)
    [finding] = damage(home).values()
    assert finding.remedy == f"delete it, then: flexramp ingest --again {home.originals}"
    file.unlink()
    ingest(home, [home.originals], again=True)
    assert rows(home, "select demand_mw from marts.forecasts") == [(4,)]
    assert {path: path.read_bytes() for path in kept} == kept


def test_gaps_count_the_intervals_of_long_and_short_days(home):
    frame = history("A", "2025-03-08", "2025-03-12", ["dam", "rtd_binding"], wind=False)
    local = frame["interval_start"].dt.tz_convert(trade_calendar.ZONE)
    frame.loc[(local == "2025-03-10 12:05") & (frame["run"] == "rtd_binding"), "solar_mw"] = None
    put(home, "a.parquet", frame[local.dt.day != 11])
    assert [(gap.dates, gap.cause) for gap in input_gaps(Store(home), None, set())] == [
        ("2025-03-10 to 2025-03-11", "intervals are lacking in A rtd_binding (solar)"),
        ("2025-03-11", "intervals are lacking in A dam (demand/solar), A rtd_binding (demand)"),
    ]
    assert [gap.dates for gap in input_gaps(Store(home), [date(2025, 3, 12), date(2025, 3, 13)], set())] == [
        "2025-03-13"
    ]

    inputs = next(deadline for deadline in DEADLINES if deadline.name == "inputs")
    assert [inputs.lack(Store(home), date(2025, 3, day)) for day in (9, 10, 11)] == [
        "",
        "",
        "no forecasts or actuals have come in",
    ]


def test_a_few_missing_intervals_raise_no_alert_but_a_real_gap_or_an_absent_series_does(home):
    frame = history("A", "2025-11-01", "2025-11-03", ["actual", "fmm_binding", "rtd_binding"], wind=False)
    day = trade_calendar.trade_dates(frame["interval_start"]).dt.day
    place = frame.groupby([day, "run"]).cumcount()
    normal = frame["run"].map({"actual": 2, "fmm_binding": 3, "rtd_binding": 11})
    frame.loc[(day == 2) & (place < normal), "demand_mw"] = None
    frame.loc[(day == 3) & (place <= normal), "demand_mw"] = None
    frame.loc[(day == 3) & (frame["run"] == "actual"), "solar_mw"] = None
    put(home, "a.parquet", frame)
    inputs = next(deadline for deadline in DEADLINES if deadline.name == "inputs")
    assert [inputs.lack(Store(home), date(2025, 11, day)) for day in (2, 3)] == [
        "",
        "intervals are lacking in A actual (demand/solar), A fmm_binding (demand), A rtd_binding (demand)",
    ]


@pytest.mark.slow
def test_of_24_real_days_only_the_one_that_was_cut_short_raises_an_alert(home, reference_data):
    ingest(home, [reference_data / "caiso-real-time-renewables"])
    inputs = next(deadline for deadline in DEADLINES if deadline.name == "inputs")
    days = trade_calendar.days(date(2024, 3, 16), date(2024, 4, 8))
    assert [day for day in days if inputs.lack(Store(home), day)] == days[-1:]


def test_gaps_on_given_dates_are_found_without_listing_or_reading_any_other(home, monkeypatch):
    put(home, "a.csv", one_value("2025-06-01", "2025-06-02", "2025-06-03"))
    store, read = Store(home), []
    monkeypatch.setattr(store, "partitions", lambda table: pytest.fail("it listed them"))
    monkeypatch.setattr(store, "read", lambda table, day: read.append(day) or Store(home).read(table, day))
    assert [gap.dates for gap in input_gaps(store, [date(2025, 6, 2)], set())] == ["2025-06-02"]
    assert read == [date(2025, 6, 2)]


def test_a_deadline_concerns_the_last_date_that_has_fallen_due():
    def dates(hour, minute):
        return {d.name: d.trade_date(datetime(2026, 3, 8, hour, minute, tzinfo=UTC)).day for d in DEADLINES}

    early = {"ramp_models": 8, "inputs": 7, "reserve_models": 9, "reserve_requirements": 8, "reserve_curves": 8}
    assert dates(16, 59) == early  # 09:59 Pacific, on the day that the clocks go forward.
    assert dates(17, 0) == early | {"reserve_requirements": 9, "reserve_curves": 9}


def test_an_alert_is_passed_on_once_and_as_data(home, tmp_path, monkeypatch):
    heard, text = tmp_path / "heard it", f'$(touch {tmp_path}/ran); `x` "é'
    script = "import sys; open(sys.argv[1], 'ab').write(sys.stdin.buffer.read())"
    monkeypatch.setenv(alerts.COMMAND_VARIABLE, shlex.join([sys.executable, "-c", script, str(heard)]))
    (home.path / "alerts.jsonl").write_text('{"raised_at": "2026-')
    for _ in range(2):
        alerts.raise_alert(home, "inputs late", "2025-06-01", text)
    assert heard.read_text("utf-8") == f"flexramp: inputs late, 2025-06-01: {text}\n"
    assert not (tmp_path / "ran").exists()

    monkeypatch.setenv(alerts.COMMAND_VARIABLE, str(tmp_path / "absent"))
    alerts.raise_alert(home, "inputs late", "2025-06-02", "again")
    assert [alert.subject for alert in alerts.recent(home)] == ["inputs late", "inputs late", alerts.COMMAND_VARIABLE]


@pytest.fixture
def aged(home, monkeypatch):
    """On 10 March 2026, March's windows reach back to 28 February 2025."""
    monkeypatch.setattr(trade_calendar, "today", lambda: date(2026, 3, 10))
    put(home, "old.csv", one_value("2023-06-15", "2025-01-31"))
    put(home, "mixed.csv", one_value("2025-01-30", "2025-02-01", "2026-03-10"))
    return home


def stored_dates(home):
    return [str(day) for (day,) in rows(home, "select trade_date from marts.forecasts order by 1")]


def test_prune_deletes_only_when_told_and_keeps_originals_unless_asked(aged):
    assert "Would delete 3 partitions of 1 table, 2023-06-15, 2025-01-30 to 2025-01-31" in prune(aged, delete=False)[1]
    assert len(stored_dates(aged)) == 5
    prune(aged, delete=True, before=date(2025, 1, 31))
    assert len(stored_dates(aged)) == 4
    prune(aged, delete=True)
    assert (stored_dates(aged), len(list(aged.originals.iterdir()))) == (["2025-02-01", "2026-03-10"], 2)
    prune(aged, delete=True, originals=True)
    assert [file.name for file in aged.originals.glob("*/file/*")] == ["mixed.csv"]


@pytest.mark.parametrize(
    ("settings", "days"),
    [("", 366), ("[reserve]\nretention_days = 500", 501), ("[ramp]\ndays_backward = 700", 700)],
)
def test_the_window_of_the_scheme_that_is_not_in_use_is_kept_too(home, settings, days):
    home.settings_file.write_text(settings)
    assert retention.reach(home.settings()) == timedelta(days)


def test_an_unclosed_month_keeps_its_windows_and_a_closed_one_its_bills(aged):
    february = trade_calendar.month_of(date(2024, 2, 1))
    store_empty(aged, BILL_DETERMINANTS, february[0])
    store_empty(aged, SETTLEMENT_LINES, *february[:-1])
    assert prune(aged, delete=True, settlements=True)[0] == "Keeps 2023-01-01 to 2024-03-31: 2024-02 is not closed"
    assert stored_dates(aged) == ["2023-06-15", "2025-02-01", "2026-03-10"]
    store_empty(aged, SETTLEMENT_LINES, february[-1])
    prune(aged, delete=True)
    assert (stored_dates(aged)[0], len(Store(aged).partitions(SETTLEMENT_LINES))) == ("2025-02-01", 29)
    prune(aged, delete=True, settlements=True)
    assert Store(aged).partitions(SETTLEMENT_LINES) == []


def windowed(while_building=lambda: None):
    def build(workspace, dates):
        while_building()
        return ((day, {REQUIREMENTS: REQUIREMENTS.arrow.empty_table()}) for day in dates)

    return Step(
        "s", (REQUIREMENTS,), lambda _, table, day: [Span(FORECASTS, day - timedelta(9), day)], lambda _: (), build
    )


def test_what_remains_stays_fresh_and_is_never_built_from_a_thinned_window(aged, monkeypatch):
    monkeypatch.setattr("assets.suites.failures", lambda *_: {})
    day = date(2025, 2, 1)
    refresh(windowed(), Workspace.of(aged), [day])
    with pytest.raises(FlexrampError, match="2025-02-02 cannot be built"):
        refresh(windowed(lambda: prune(aged, delete=True)), Workspace.of(aged), [day + timedelta(1)])
    assert not Lineage(Store(aged), aged.settings()).is_stale(REQUIREMENTS, day)
    assert not refresh(windowed(), Workspace.of(aged), [day]).published

    put(aged, "late.csv", one_value(day, mw=7))
    with pytest.raises(FlexrampError, match="reads forecasts up to 2025-01-31, which was pruned"):
        refresh(windowed(lambda: pytest.fail("it must not start")), Workspace.of(aged), [day])
    with pytest.raises(FlexrampError, match="2023-06-15, 2025-01-30 to 2025-01-31 have not come back"):
        pruned.forget(aged)
    ingest(aged, [aged.originals], again=True)
    pruned.forget(aged)
    assert len(stored_dates(aged)) == 5
    assert refresh(windowed(), Workspace.of(aged), [day]).published


def test_a_prune_that_dies_has_recorded_everything_and_is_finished_by_the_next(aged, monkeypatch):
    unlink = Path.unlink

    def die(path, **options):
        if path.name == "2025-01-30.parquet":
            raise KeyboardInterrupt
        unlink(path, **options)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "unlink", die)
        prune(aged, delete=True)
    recorded = pruned.digests(aged, "forecasts")
    prune(aged, delete=True)
    assert (len(recorded), pruned.digests(aged, "forecasts"), len(stored_dates(aged))) == (3, recorded, 2)


def test_leftovers_go_after_a_day(aged, monkeypatch):
    prune(aged, delete=True)
    temporary = temporary_name(Store(aged).path(FORECASTS, "2026-03-10"))
    temporary.write_text("half")
    os.utime(temporary, (0, 0))
    folders = [aged.scratch / "dbt-1", aged.extracts / ".2026-03-01.new", aged.extracts / ".2026-03-02.old"]
    for folder in folders:
        folder.mkdir(parents=True)
    assert prune(aged, delete=True)[-1] == "There is nothing to prune."
    later = time.time() + 25 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    prune(aged, delete=True)
    assert [path.exists() for path in (temporary, *folders)] == [False, False, False, True]
    assert len(list((aged.snapshots / "forecasts").iterdir())) == len(stored_dates(aged)) == 2
