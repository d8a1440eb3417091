"""What the runs do about findings, and where they say so."""

from datetime import date

import pandas as pd
import pytest

import flexramp
from assets.pipeline import STEPS
from assets.resource_findings import SCHEDULE_CHECKS
from assets.settlement import quality
from flexramp.stages.staleness import stale_stages
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli import cautions
from tests.support import participant, put, rows, run_requirements, run_steps, workspace_of
from tests.support.pages import shown, words
from tests.support.plausible import DAY, SETTINGS, changed, during, shaped
from tests.support.portal import client

pytestmark = pytest.mark.slow

HISTORY = shaped(first="2025-10-25").assign(solar_mw=None)
FILE = '[reserve]\nsampling = "rolling"\nretention_days = 12\nmin_samples = 8\ngrid_step = 0.475\n'
SPIKE, DOUBT = "2025-11-05 12:00", "2025-11-06 12:00"


def requirements_of(forecasts, **settings):
    return flexramp.run("requirements", {"forecasts": forecasts}, DAY, settings=SETTINGS | settings)


def without(forecasts, run, *times):
    for time in times:
        forecasts = forecasts[~during(forecasts, run, time)]
    return forecasts


def test_the_impossible_is_as_good_as_absent_and_a_setting_decides_on_the_suspect(caplog):
    faulty = changed(changed(HISTORY, "actual", "demand_mw", 3_297_048, SPIKE), "actual", "demand_mw", 1900, DOUBT)
    warned = requirements_of(faulty)
    assert "Impossible, and left out: A actual demand_mw in forecasts at 2025-11-05 12:00 PST" in caplog.text
    assert list(warned["input_findings"]["action"]) == ["left_out", "kept"]
    errors = warned["adjusted_samples"].query("baa == 'A'")["demand_error_mw"]
    assert (len(errors), (errors > 500).sum()) == (12 * 24, 1)  # One day has 25 hours.

    strict = requirements_of(faulty, **{"plausibility.suspect_history": "leave_out"})
    assert list(strict["input_findings"]["action"]) == ["left_out", "left_out"]
    absent = requirements_of(without(HISTORY, "actual", SPIKE, DOUBT))
    pd.testing.assert_frame_equal(strict["requirements"], absent["requirements"])


def test_findings_are_kept_under_their_own_dates_and_shown_with_the_requirement(home, capsys):
    outlook = changed(shaped(last="2025-11-11", runs=["2da"]), "2da", "demand_mw", 0, "2025-11-11 09:00")
    faulty = changed(changed(HISTORY, "actual", "demand_mw", 0, SPIKE), "dam", "demand_mw", 11_000, f"{DAY} 04:00")
    home.settings_file.write_text(FILE)
    put(home, "history.parquet", pd.concat([faulty, outlook.assign(solar_mw=None)]))
    run_requirements(home, DAY)
    assert rows(home, "select trade_date::text, series, finding from marts.input_findings order by 1") == [
        ("2025-11-05", "actual demand_mw", "zero"),
        (DAY, "dam demand_mw", "spike"),
        ("2025-11-11", "2da demand_mw", "zero"),
    ]
    assert rows(home, "select intervals, reason from marts.requirement_status where market = 'dam' and baa = 'A'") == [
        (23, "no complete dam forecast for 1 of 24 intervals once implausible values are left out")
    ]
    cautions.show_findings(home, "requirements", date.fromisoformat(DAY), date.fromisoformat(DAY))
    page = words(shown(client(home), f"/requirements?date={DAY}&market=dam&baa=DAM_AREA"))
    for text in (" ".join(capsys.readouterr().out.split()), page):
        assert text.count("Impossible, and left out: A ") == 3
        assert "2025-11-10 04:00 PST (11,000 MW" in text

    put(home, "tomorrow.csv", "interval_start,baa,run,demand_mw\n2025-11-11 09:00,A,actual,0\n2025-11-11 09:00,A,dam,1")
    assert list(stale_stages(home)) == []
    put(home, "right.csv", f"interval_start,baa,run,demand_mw\n{SPIKE},A,actual,1100")
    run_requirements(home, DAY)
    assert rows(home, "select min(trade_date)::text from marts.input_findings") == [(DAY,)]


def test_stray_cells_remove_no_model(home):
    home.settings_file.write_text(FILE)
    put(home, "history.parquet", pd.concat([HISTORY, shaped("FORECAST_ONLY", "2025-10-25", runs=["dam"])]))
    run_requirements(home, DAY)
    query = "select baa, interval_start, direction, requirement_mw from marts.requirements order by all"
    before = rows(home, query)
    assert {baa for baa, *_ in before} == {"A", "DAM_AREA"}

    put(home, "long_ago.csv", "interval_start,baa,run,solar_mw\n2019-01-01 12:00,A,dam,0")
    assert list(stale_stages(home)) == []
    cells = f"{SPIKE},A,dam,,5\n{DAY} 12:00,A,dam,,0\n{SPIKE},FORECAST_ONLY,actual,1100,"
    put(home, "lately.csv", f"interval_start,baa,run,demand_mw,solar_mw\n{cells}")
    run_requirements(home, DAY)
    assert rows(home, query) == before
    assert rows(home, "select subject, finding from marts.input_findings") == [("A", "stray")] * 2
    assert "No realised values" not in words(shown(client(home), f"/requirements?date={DAY}&market=dam&baa=A"))


def own_bill(home, meter_mw):
    """The meters come first. The plant is 2 MW over its dispatch from 10:00, at $30."""
    put(home, "meters.parquet", participant.meters("PLANT", meter_mw))
    put(home, "awards.parquet", participant.awards("PLANT", ifm=50, fmm=50, rtd=50))
    put(home, "prices.parquet", participant.prices("N", ifm=30, fmm=30, rtd=30))
    put(home, "resources.csv", "resource,resource_type,sc,node,pmax_mw\nPLANT,thermal,ONE,N,100\nIDLE,thermal,TWO,N,9")
    run_steps(home, STEPS["settle"], participant.DAY)
    return rows(home, "select count(*), sum(amount_usd) from marts.settlement_lines where charge_code = 6475")[0]


def test_a_reading_that_came_before_its_resource_is_kept_out_of_the_bill_and_named_on_it(home):
    assert own_bill(home, [52_000] + [52] * 11) == (11, -55)
    address = f"/statements?date={participant.DAY}"
    note = "Impossible, and left out: PLANT metered_mwh in meter_readings at 2026-06-17 10:00 PDT (52,000 MW from a 100"
    assert note in words(shown(client(home, "coordinator", "ONE"), address))
    assert "PLANT" not in words(shown(client(home, "coordinator", "TWO"), address))


def test_a_day_in_kwh_is_left_out_whole(home):
    assert own_bill(home, [52_000] * 11 + [90]) == (0, None)


def test_a_setting_leaves_a_suspect_reading_out(home):
    home.settings_file.write_text('[plausibility]\nsuspect_meters = "leave_out"\n')
    assert own_bill(home, [-52] + [52] * 11) == (11, -55)


def test_an_impossible_schedule_that_came_before_its_resource_stops_the_run(home):
    put(home, "schedule.csv", f"interval_start,resource,schedule_mw\n{DAY} 10:00,PLANT,50000")
    put(home, "resources.csv", "resource,resource_type,sc,node,pmax_mw\nPLANT,thermal,ONE,N,100")
    for steps in ([SCHEDULE_CHECKS], STEPS["settle"]):
        with pytest.raises(FlexrampError, match=r"PLANT an impossible 50,000 MW from a 100 MW unit.*inputs withdraw"):
            run_steps(home, steps, DAY)


def test_a_day_whose_markets_cleared_on_an_impossible_forecast_is_settled_only_by_a_setting(home, monkeypatch):
    home.settings_file.write_text(FILE)
    put(home, "history.parquet", changed(HISTORY, "dam", "demand_mw", 3_297_048, f"{DAY} 04:00"))
    run_requirements(home, DAY)
    monkeypatch.setattr(quality, "hours_run", lambda store, day: ["some"])  # Clearing the day would take a minute.
    monkeypatch.setattr(quality, "_require_whole_days", lambda workspace, dates: None)

    def ready():
        quality.MARKET_QUALITY.ready(workspace_of(home), [date.fromisoformat(DAY)])

    put(home, "elsewhere.csv", "bus,baa\nNORTH,OTHER")
    ready()  # The BAA is not in the market.
    put(home, "buses.csv", "bus,baa\nSOUTH,A")
    with pytest.raises(FlexrampError, match=rf"{DAY} is not settled: .* impossible dam demand_mw for A .*3,297,048 MW"):
        ready()
    home.settings_file.write_text(FILE + "[plausibility]\nbill_on_impossible_forecasts = true\n")
    ready()
