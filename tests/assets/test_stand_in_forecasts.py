"""A ramp requirement rests on the best forecast that exists, and names it."""

from datetime import date

import pandas as pd
import pytest

from assets.backtest.intervals import with_samples
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli import summaries
from orchestration.cli.explain_requirement import explain_requirement
from tests.support import frame, put, rows, run_requirements, workspace_of
from tests.support.forecasts import ZONE, history
from tests.support.pages import shown, words
from tests.support.portal import client

DAY = date(2025, 11, 2)  # It has 25 hours.
REAL_TIME = ["fmm_advisory", "rtd_advisory", "rtd_binding"]
SETTINGS = "[ramp]\ngrid_step = 0.475\nmin_samples = 4\n"
HISTORY = pd.concat(
    [
        history("A", "2025-10-25", "2025-11-01", REAL_TIME),
        history("B", "2025-10-25", "2025-11-01", REAL_TIME, seed=1, wind=False),
        history("NEW", "2025-11-01", "2025-11-02", ["dam"]),
    ]
)
# Of A: the time, run, demand, solar and wind.
GIVEN = [
    ("05:00", "dam", 940, 0, 100),
    ("06:00", "dam", 1000, 2, 160),
    ("07:00", "dam", 1200, 300, 100),
    ("07:00", "2da", 1111, 111, 111),
    ("09:00", "3da", 1300, 310, 90),
    ("09:00", "7da", 1111, 111, 111),
    ("10:00", "dam", 1000, 200, 100),
    ("10:00", "hasp", None, 250, 120),
    ("11:00", "hasp", 1010, 210, 110),
    ("12:00", "fmm_advisory", 1020, 220, 120),
    ("12:00", "fmm_binding", 1030, 230, 130),
    ("12:05", "rtd_advisory", 1040, 240, 140),
    ("12:10", "rtd_binding", 1050, 250, 150),
    ("13:00", "fmm_binding", 1060, 260, 160),
    ("14:00", "rtd_binding", 1070, 270, 170),
    ("14:00", "actual", 1070, 270, 170),
]


def at(clock):
    return pd.Timestamp(f"{DAY} {clock}", tz=ZONE).tz_convert("UTC")


def forecasts_of_a(given):
    found = pd.DataFrame(given, columns=["interval_start", "run", "demand_mw", "solar_mw", "wind_mw"])
    return found.assign(interval_start=found["interval_start"].map(at), baa="A")


def sized(home, *forecasts):
    home.settings_file.write_text(SETTINGS)
    put(home, "forecasts.parquet", pd.concat([HISTORY, *forecasts]))
    run_requirements(home, str(DAY))
    return home


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("stand-ins") / "home", create=True)
    return sized(home, forecasts_of_a(GIVEN), history("B", DAY, DAY, ["2da"], wind=False))


def chosen(home, market, clock, baa="A"):
    query = """select run, demand_mw, solar_mw, wind_mw from marts.requirement_forecasts
        where market = ? and baa = ? and interval_start = ?"""
    return next(iter(rows(home, query, market, baa, at(clock))), None)


@pytest.mark.parametrize(
    ("market", "clock", "expected"),
    [
        # Demand slopes by 60 MW an hour and solar by 2. Wind is at a peak.
        ("fmm", "06:00", ("dam", 977.5, 1.25, 160)),
        ("fmm", "06:45", ("dam", 1022.5, 2.75, 160)),
        ("rtd", "06:55", ("dam", 1027.5, 2 + 11 / 12, 160)),
        ("fmm", "07:45", ("dam", 1200, 300, 100)),  # The next hour is missing.
        ("fmm", "08:00", None),
        ("rtd", "09:20", ("3da", 1300, 310, 90)),
        ("fmm", "10:30", ("dam", 1000, 250, 120)),  # HASP has no demand.
        ("rtd", "11:55", ("hasp", 1010, 210, 110)),
        ("fmm", "12:00", ("fmm_advisory", 1020, 220, 120)),
        ("rtd", "12:05", ("rtd_advisory", 1040, 240, 140)),
        ("rtd", "12:10", ("fmm_binding", 1030, 230, 130)),
        ("fmm", "13:00", None),  # What is realised comes too late.
        ("rtd", "14:00", None),
    ],
)
def test_each_interval_takes_the_best_run_that_is_known_in_time(mixed, market, clock, expected):
    assert chosen(mixed, market, clock) == (expected and pytest.approx(expected))


def test_an_area_names_its_oldest_run_and_a_day_has_all_its_intervals(mixed):
    a, b, area = (chosen(mixed, "rtd", "12:05", baa) for baa in ("A", "B", "EIM_AREA"))
    assert area == pytest.approx(("2da", a[1] + b[1], a[2] + b[2], a[3]))
    query = "select market, baa, intervals, reason from marts.requirement_status where market <> 'dam' and baa < 'E'"
    assert sorted(rows(mixed, query)) == [
        ("fmm", "A", 25, "no complete forecast from any run for 75 of 100 intervals"),
        ("fmm", "B", 100, None),
        ("rtd", "A", 78, "no complete forecast from any run for 222 of 300 intervals"),
        ("rtd", "B", 300, None),
    ]
    for mart in ("requirements", "demand_curves", "allocation_factors"):
        query = f"""select distinct forecast_run = run from marts.{mart}
            left join marts.requirement_forecasts using (market, baa, interval_start)"""
        assert rows(mixed, query) == [(True,)]


def test_the_commands_name_the_run_and_a_want_of_history(mixed, capsys):
    summaries.requirements(mixed, DAY, DAY)
    printed = " ".join(capsys.readouterr().out.split())
    assert "dam (16), 3da (4), hasp (4), fmm_advisory (1)" in printed
    assert "rtd, no real-time error history: it takes past rtd_advisory and rtd_binding forecasts: NEW" in printed
    told = " ".join(explain_requirement(mixed, "fmm", "A", f"{DAY} 06:45"))
    assert "rests on the dam forecast" in told and "demand 1,022.5 MW" in told and "stands in for the fmm_adv" in told
    with pytest.raises(FlexrampError, match=r"NEW has no fmm requirement .* no real-time error history"):
        explain_requirement(mixed, "fmm", "NEW", f"{DAY} 06:45")


def test_the_portals_page_names_the_runs(mixed):
    text = words(shown(client(mixed), f"/requirements?date={DAY}&market=fmm&baa=A"))
    assert "The dam forecast stands in for fmm_advisory in 16 of 25 intervals." in text
    assert "The hasp forecast stands in for fmm_advisory in 4 of 25 intervals." in text


def test_an_advisory_forecast_replaces_its_stand_in_and_alone_is_back_tested(home):
    early = [("10:00", "dam", 1000, 200, 100), *((f"10:{m}", "rtd_binding", 1010, 200, 100) for m in (15, 20, 25))]
    query = "from marts.requirements where market = 'rtd' and baa = 'A' and direction = 'up' order by interval_start"
    before = frame(sized(home, forecasts_of_a(early)), query)
    later = [("10:15", "rtd_advisory", 1000, 200, 100), ("10:20", "rtd_advisory", 1300, 90, 250)]
    put(home, "later.parquet", forecasts_of_a(later))
    assert Lineage(Store(home), home.settings()).is_stale(REQUIREMENTS, DAY)
    assert "is stale" in explain_requirement(home, "rtd", "A", f"{DAY} 10:15")[-1]
    run_requirements(home, str(DAY))
    after = frame(home, query)
    assert list(after["forecast_run"]) == ["dam"] * 3 + ["rtd_advisory"] * 2 + ["dam"] * 7
    # The same forecast gives the same requirement, whichever run it is from.
    assert list(after["unbounded_mw"] != before["unbounded_mw"]) == [False] * 4 + [True] + [False] * 7
    assert not with_samples(workspace_of(home), [DAY]).failed
    scored = rows(home, "select distinct market, interval_start from marts.backtest_intervals order by all")
    assert scored == [("rtd", at("10:15")), ("rtd", at("10:20"))]


def test_nothing_unknown_when_it_is_due_moves_a_requirement_that_rests_on_a_stand_in(home, tmp_path):
    """Intraday runs cover 11:00 to 15:00. RTD's 12:00 knows the FMM's binding forecast for it, and the FMM's does not."""
    intraday, realised = ["hasp", "fmm_binding"], ["rtd_binding", "actual"]
    given = history("A", DAY, "2025-11-03", ["dam", "2da", "fmm_binding", *realised], seed=2)
    given = pd.concat([given, given[given["run"] == "fmm_binding"].assign(run="hasp")], ignore_index=True)
    given = given[~given["run"].isin(intraday) | given["interval_start"].between(at("11:00"), at("14:45"))]
    start, run, series = given["interval_start"], given["run"], ["demand_mw", "solar_mw", "wind_mw"]
    unknown = (start > at("23:59")) | run.isin(realised) | (run.isin(intraday) & (start > at("12:00")))
    late_for_the_fmm = (run == "fmm_binding") & (start == at("12:00"))
    altered = given.copy()
    altered.loc[unknown | late_for_the_fmm, series] *= 1.1

    other, query = Home.open(tmp_path / "other", create=True), "from marts.requirements where baa = 'A' order by all"
    before, after = (frame(sized(*each), query) for each in ((home, given), (other, altered)))
    assert set(before["forecast_run"]) == {"dam", "hasp", "fmm_binding"}
    first_moved = before["market"].map({"rtd": at("12:00"), "fmm": at("12:15")})
    may_move = (before["interval_start"] >= first_moved) & (before["interval_start"] < at("15:00"))
    assert list(before["unbounded_mw"] != after["unbounded_mw"]) == list(may_move)
