"""Staleness, skipped BAAs, and what happens when a partition fails its suite."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import dagster as dg
import pandas as pd
import pyarrow as pa
import pytest

from assets import expectations, steps, suites
from assets.declare import step_assets, table_spec
from assets.real_time.market import REAL_TIME_MARKET
from assets.requirements.evaluation import EVALUATION
from assets.requirements.models import MODELS
from assets.resources import HomeResource
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.requirements import DEMAND_CURVES, REQUIREMENTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from tests.support import dame, frame, frpre, operations, proves, put, rows, run_requirements, run_steps, workspace_of
from tests.support.forecasts import history

DAYS = ("2025-06-10", "2025-06-11")
WINDOW = '[reserve]\nsampling = "rolling"\nretention_days = 35\n'
TOTALS = "select trade_date::varchar, sum(requirement_mw) from marts.requirements group by 1 order by 1"
GOOD = {
    "trade_date": date(2025, 1, 1),
    "market": "dam",
    "baa": "A",
    "interval_start": pd.Timestamp("2025-01-01T08:00Z"),
    "direction": "up",
    "requirement_mw": 5.0,
    "unbounded_mw": 5.0,
    "bound_by": "none",
    "basis": "actual",
}


@pytest.fixture
def ready(home):
    home.settings_file.write_text(WINDOW)
    put(home, "a.parquet", history("A", "2025-05-01", "2025-06-11", ["dam", "actual"]))
    run_requirements(home, *DAYS)
    return home


def stale(home):
    return [str(day) for day in Lineage(Store(home), home.settings()).stale_dates(REQUIREMENTS)]


def test_a_change_makes_what_depends_on_it_stale_and_nothing_else(ready):
    before = rows(ready, TOTALS)
    assert run_requirements(ready, *DAYS) == [set(), set(), set()]
    put(ready, "later.csv", "interval_start,baa,run,demand_mw\n2025-07-01 10:00,A,actual,9000")
    assert stale(ready) == []

    # 9 June is in the window of the 11th only, which ends two days before.
    put(ready, "revised.csv", "interval_start,baa,run,demand_mw\n2025-06-09 10:00,A,actual,9000")
    assert DAYS[1] in stale(ready)
    with pytest.raises(FlexrampError, match="needs adjusted_samples, which is missing or stale"):
        run_steps(ready, [MODELS], *DAYS)
    _, refitted, _ = run_requirements(ready, *DAYS)
    assert {str(day) for _, day in refitted} == {DAYS[1]}
    after = rows(ready, TOTALS)
    assert after[0] == before[0]
    assert after[1] != before[1]
    assert stale(ready) == []


@proves(*frpre(1, 2, 3, 4, 5, 6), *dame(2010))
def test_changed_settings_are_obeyed(ready):
    changed = "high_percentile = 0.9\nlow_percentile = 0.2\ngrid_step = 0.05\ncurve_segments = 3\n"
    changed += "high_threshold_percentile = 0.93\nlow_threshold_percentile = 0.15\n"
    ready.settings_file.write_text(WINDOW + changed)
    assert stale(ready) == list(DAYS)
    run_requirements(ready, DAYS[0])
    levels = rows(
        ready,
        "select list_sort(list(distinct percentile)) from marts.histograms where trade_date = ?",
        DAYS[0],
    )
    assert levels[0][0] == [*(n / 100 for n in range(10, 91, 5)), 0.93]
    assert rows(ready, "select max(segment) from marts.demand_curves where trade_date = ?", DAYS[0]) == [(3,)]
    capped = frame(
        ready,
        """select direction, requirement_mw, value_mw from marts.requirements as r
        join marts.histograms as h using (trade_date, baa)
        where trade_date = ? and series = 'net_demand' and hour_ending = (hour(interval_start) + 17) % 24 + 1
            and (direction, bound_by, percentile) in (('up', 'histogram_high', 0.93), ('down', 'histogram_low', 0.15))""",
        DAYS[0],
    )
    assert set(capped["direction"]) == {"up", "down"}
    assert list(capped["requirement_mw"]) == list(capped["value_mw"].abs())


def test_baas_without_enough_get_a_reason_and_do_not_stop_the_others(home):
    home.settings_file.write_text(WINDOW)
    whole = history("WHOLE", "2025-05-01", "2025-06-10", ["dam", "fmm_binding", "actual"], wind=False)
    parts = [
        whole,
        whole.assign(baa="FALLS_BACK").query("run != 'fmm_binding' or interval_start > '2025-06-05 00:00Z'"),
        whole.assign(baa="NEW").query("interval_start > '2025-06-01 06:59Z'"),
        whole.assign(baa="UNREALISED").query("run == 'dam'"),
        whole.assign(baa="NO_SOLAR_ACTUALS", solar_mw=whole["solar_mw"].where(whole["run"] == "dam")),
        whole.assign(baa="HALF_A_DAY").query("interval_start < '2025-06-10 19:00Z'"),
    ]
    put(home, "a.parquet", pd.concat(parts))
    run_requirements(home, DAYS[0])
    status = rows(
        home, "select baa, basis, fewest_samples, intervals, reason from marts.requirement_status where market = 'dam'"
    )
    assert status == [
        ("DAM_AREA", None, 0, 0, "members with no requirement: NEW, NO_SOLAR_ACTUALS"),
        ("FALLS_BACK", "actual", 35, 24, None),
        ("HALF_A_DAY", "binding", 70, 12, "no complete dam forecast for 12 of 24 intervals"),
        ("NEW", "binding", 16, 0, "fewer than 30 samples in 24 of 24 hours"),
        ("NO_SOLAR_ACTUALS", None, 0, 0, "no interval in the window has all its forecast and realised values"),
        ("UNREALISED", None, 0, 0, "no realised history"),
        ("WHOLE", "binding", 70, 24, None),
    ]
    assert rows(home, "select baa, any_value(basis), count(*) from marts.requirements group by 1 order by 1") == [
        ("FALLS_BACK", "actual", 48),
        ("HALF_A_DAY", "binding", 24),
        ("WHOLE", "binding", 48),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("_ROWS_PER_VALIDATION", 1),  # As on a large system, where each hour is checked at once.
        ("_between_changes", lambda lineage, read: [[key] for key in read]),  # As if the system changed every hour.
    ],
)
def test_no_more_hours_are_cleared_once_one_has_failed_its_audit(ready_to_dispatch, monkeypatch, name, value):
    monkeypatch.setattr(steps, name, value)
    hours, cleared, audit = trade_calendar.hour_keys(operations.DAY)[:4], [], TABLES["real_time_market_audit"]

    def failing_the_second(view, keys):
        for key, tables in REAL_TIME_MARKET.build(view, keys):
            cleared.append(key)
            yield key, tables | {audit: pd.DataFrame(tables[audit]).assign(passed=key != hours[1])}

    outcome = steps.refresh(replace(REAL_TIME_MARKET, build=failing_the_second), workspace_of(ready_to_dispatch), hours)
    assert (cleared, list(outcome.failed)) == (hours[:2], [(audit, hours[1])])
    assert Store(ready_to_dispatch).partitions(audit) == hours[:1]


def test_a_partition_that_fails_its_suite_is_not_published_and_the_earlier_one_stays(ready):
    before = rows(ready, TOTALS)

    def corrupt(workspace, dates):
        for day, tables in EVALUATION.build(workspace, dates):
            tables[REQUIREMENTS] = tables[REQUIREMENTS].assign(requirement_mw=1.0, bound_by="max_threshold")
            if day == date.fromisoformat(DAYS[0]):
                tables[DEMAND_CURVES].loc[1, "price"] = 1e6
            yield day, tables

    step = replace(EVALUATION, build=corrupt, module="another")
    result = dg.materialize(
        [step_assets(step, "test", [table_spec(table) for table in step.tables])],
        resources={"home": HomeResource(path=str(ready.path))},
        tags={"dagster/asset_partition_range_start": DAYS[0], "dagster/asset_partition_range_end": DAYS[1]},
        raise_on_error=False,
    )
    assert not result.success
    [check] = [check for check in result.get_asset_check_evaluations() if not check.passed]
    assert (check.asset_key.path, check.blocking) == (["demand_curves"], True)
    assert check.metadata["failed_partitions"].data == {DAYS[0]: ["prices never rise along a curve"]}
    assert check.partition == DAYS[0]
    assert {each.partition for each in result.get_asset_check_evaluations() if each.passed} == set(DAYS)
    [row] = check.metadata["offending_rows"].records
    assert (row.data["price"], row.data["expected_that"]) == ("1000000.0", "prices never rise along a curve")
    page = check.metadata["data_docs_path"].path
    assert "prices never rise along a curve" in Path(page).read_text()
    assert Path(page).as_uri() in result.get_step_failure_events()[0].step_failure_data.user_failure_data.description
    assert {event.partition for event in result.get_asset_materialization_events()} == {DAYS[1]}
    assert rows(ready, TOTALS) == [before[0], (DAYS[1], 96)]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"requirement_mw": -1.0, "bound_by": "max_threshold"}, "requirement_mw is finite and within its limits"),
        ({"unbounded_mw": float("inf"), "bound_by": "max_threshold"}, "unbounded_mw is finite and within its limits"),
        ({"unbounded_mw": float("nan")}, "unbounded_mw is never empty"),
        ({"market": "ifm"}, "market is one of dam, fmm, rtd"),
        ({"direction": "up"}, "no two rows have the same key"),
        ({"unbounded_mw": 6.0}, "bound_by names a bound exactly when one changed the value"),
    ],
)
def test_each_kind_of_expectation_can_fail(change, words):
    good = pd.DataFrame(GOOD | {"direction": ["up", "down"]})
    partitions = {"good": good.assign(baa="B"), "bad": good.assign(**change)}
    for judge in (suites, expectations):  # The library's verdict is Great Expectations' own.
        assert judge.failures(REQUIREMENTS, {k: REQUIREMENTS.conform(v) for k, v in partitions.items()}) == {
            "bad": [words]
        }


@pytest.mark.parametrize("judge", [suites, expectations])
def test_not_a_number_is_not_finite_though_the_column_may_be_empty(judge):
    def with_demand(baa, mw):
        row = {name: GOOD[name] for name in ("trade_date", "interval_start")} | {
            "baa": baa,
            "run": "dam",
            "demand_mw": mw,
        }
        return pa.Table.from_pylist([row], FORECASTS.arrow)

    partitions = {"nan": with_demand("A", float("nan")), "empty": with_demand("B", None), "good": with_demand("C", 1.0)}
    assert judge.failures(FORECASTS, partitions) == {"nan": ["demand_mw is finite and within its limits"]}


def test_an_expectation_of_the_users_own_still_shows_its_changes_after_a_validation():
    import great_expectations.expectations as gxe

    suites.failures(REQUIREMENTS, {"day": REQUIREMENTS.conform(pd.DataFrame([GOOD]))})
    expectation = gxe.ExpectColumnValuesToBeBetween(column="mw", max_value=1)
    assert expectation.configuration.kwargs["max_value"] == 1
    expectation.max_value = 2
    assert expectation.configuration.kwargs["max_value"] == 2


def test_great_expectations_own_expectation_judges_a_small_tables_key():
    assert "ExpectCompoundColumnsToBeUnique" in [type(each).__name__ for each in suites.expectations(REQUIREMENTS)]


@pytest.mark.parametrize(
    ("row", "change", "expected"),
    [
        (0, {}, []),
        (0, {"baa": "Z"}, []),  # Out of key order, but unique.
        (8, {"requirement_mw": -1.0, "bound_by": "max_threshold"}, ["requirement_mw is finite and within its limits"]),
        (4, {"baa": "B3"}, ["no two rows have the same key"]),  # Either side of a piece's end.
        (8, {"baa": "B0"}, ["no two rows have the same key"]),
    ],
)
def test_a_large_partition_is_validated_in_pieces_to_the_same_verdict(home, monkeypatch, row, change, expected):
    monkeypatch.setattr("assets.suites._ROWS_AT_ONCE", 4)
    monkeypatch.setattr("flexramp.storage.store._ROWS_PER_GROUP", 2)
    day, store = GOOD["trade_date"], Store(home)
    given = [GOOD | {"baa": f"B{n}"} | (change if n == row else {}) for n in range(9)]
    with store.batch() as batch:
        batch.write(REQUIREMENTS, day, pd.DataFrame(given))
    assert [len(piece) for piece in store.pieces(REQUIREMENTS, day, 4)] == [4, 4, 1]
    if not change:
        monkeypatch.delattr(Store, "read")  # It is never held whole.
    assert suites.stored_failures(store, REQUIREMENTS, [day]) == ({day: expected} if expected else {})
