"""Ours beside the published figures: hand cases, and the demo against its own extracts."""

import io
import json
import shutil
import zipfile

import pandas as pd
import pytest

import flexramp
from flexramp import FlexrampError
from flexramp.library import inputs
from flexramp.sample import DEMO_DATE
from flexramp.settings import Settings
from flexramp.studies import comparison
from orchestration.cli.studies.compare import compare
from tests.support.forecasts import ZONE
from tests.support.published import FORECAST, forecast, hours, models, together

DAY = "2026-06-16"
HOURS = hours(DAY)["interval_start"]


def rows(baa, values, column="demand_mw", **others):
    """One for each of the day's first hours."""
    return pd.DataFrame({"interval_start": HOURS[: len(values)], "baa": baa, column: values} | others)


@pytest.fixture(scope="module")
def compared():
    """We have forecasts and thresholds, and no history."""
    ours = forecast(DAY, "A", demand_mw=1000.44), forecast(DAY, "B"), forecast(DAY, "C", solar_mw=1234.57)
    theirs = [
        rows("A", [1000.4, 1000.5, 1000.0], run="dam"),
        rows("C", [1234.6, 1234.5, 1.2346], "solar_mw", run="dam"),
        rows("B", [FORECAST["demand_mw"]] * 2, run="dam"),
        rows("STRANGER", [5], run="dam"),
    ]
    return flexramp.compare(
        together(
            *ours,
            {"published_forecasts": pd.concat(theirs)},
            {"published_thresholds": rows("A", [9999, 50, 9999], "max_mw", market="dam", direction="up")},
            {"published_thresholds": rows("A", [50], "max_mw", market="rtd", direction="down")},
            {"published_requirements": rows("B", [70], "procured_mw", market="dam", direction="up")},
        ),
        DAY,
    )


def intervals(compared, baa, market="dam"):
    return compared["compared_intervals"].query("baa == @baa and market == @market").reset_index()


def test_a_difference_counts_only_past_half_of_the_last_published_place(compared):
    found = intervals(compared, "A")
    # Its column has one decimal, so 1000.0 is not 1000 to the nearest MW.
    assert list(found["outcome"][:3]) == ["equal", "differs", "differs"]
    first = found.loc[1, ["first_stage", "figure", "ours", "published", "differing_stages"]]
    assert list(first) == ["forecast", "demand_mw", 1000.44, 1000.5, "forecast, threshold"]
    assert found["tolerance"][1] == pytest.approx(0.05, abs=1e-4)


def test_a_column_with_five_significant_digits_is_judged_by_those(compared):
    found = intervals(compared, "C")
    assert list(found["outcome"][:3]) == ["equal", "differs", "differs"]
    assert list(found["tolerance"][1:3]) == pytest.approx([0.05, 0.00005], rel=0.25)


def test_what_either_side_lacks_is_said_and_is_never_equal(compared):
    found = intervals(compared, "B")
    assert list(found["outcome"][:3]) == ["partly_compared", "equal", "ours_only"]
    assert (found["not_ours"][0], found["not_published"][1]) == ("requirement", "part of forecast, threshold")
    assert list(intervals(compared, "STRANGER")["outcome"]) == ["published_only"]


def test_an_hours_threshold_is_that_of_each_of_its_intervals(compared):
    found = intervals(compared, "A", "rtd")
    assert list(found["first_stage"].dropna().index) == list(range(12)) and set(found["direction"][:12]) == {"down"}


@pytest.mark.parametrize(
    ("published", "markets", "stages"),
    [
        ({"published_thresholds": rows("A", [9], "max_mw", market="dam", direction="up")}, True, []),
        ({"published_requirements": rows("A", [9], "procured_mw", market="dam", direction="up")}, True, ["day-ahead"]),
        ({"published_requirements": rows("A", [9], "procured_mw", market="dam", direction="up")}, False, []),
        ({"published_tests": rows("A", [9], "need_mw", direction="up")}, True, ["real-time"]),
    ],
)
def test_it_runs_the_markets_that_give_what_is_published_and_goes_on_if_they_stop(published, markets, stages):
    buses, ran = pd.DataFrame({"bus": ["N"], "baa": "A"}), []
    store = inputs.in_memory(published | {"buses": buses, "forecasts": rows("A", [900], run="rtd_binding")})

    def run(job, first, last):
        ran.append(job)
        if job != "compare":
            raise FlexrampError("there are no bids")

    day = pd.Timestamp(DAY).date()
    notes = comparison.compare(store, Settings(), day, day, run, markets=markets)
    assert ran == [*stages, "compare"] and [note.endswith("there are no bids") for note in notes] == [True] * len(
        stages
    )


def test_with_nothing_published_there_is_no_comparison():
    with pytest.raises(FlexrampError, match="nothing published has been ingested for 2026-06-16"):
        flexramp.compare(forecast(DAY), DAY)


# The report, its rows, the column that is changed, and the market and stage that must be named. Each has its own hour.
CHANGES = [
    ("ENE_IR_FCST", "", "WIND_MW", "dam", "forecast"),
    ("SLD_FLEX_RAMP_FCST", "MKT_TYPE == 'RTD' and RUN_TYPE == 'ADVISORY'", "DEMAND_MW", "rtd", "forecast"),
    ("ENE_UNCERTAINTY_HIST", "MKT_TYPE == 'RTPD' and SERIES == 'DEMAND'", "HISTOGRAM_MW", "fmm", "histogram"),
    ("ENE_UNCERTAINTY_POLY", "MKT_TYPE == 'RTD' and SERIES == 'WIND'", "COEFFICIENT_A", "rtd", "polynomial"),
    ("ENE_UNCERTAINTY_POLY", "MKT_TYPE == 'DAM' and SERIES == 'MOSAIC'", "COEFFICIENT_C", "dam", "mosaic"),
    ("ENE_UNCERTAINTY_THRESHOLD", "MKT_TYPE == 'RTPD'", "HISTOGRAM_HIGH_MW", "fmm", "threshold"),
    ("DAM_CAP_REQ_AWRD", "PRODUCT_TYPE == 'IRU'", "REQ_MW", "dam", "requirement"),
    ("2DA_CAP_REQ_AWRD", "", "REQ_MW", "2da", "requirement"),
    ("ENE_FLEX_RAMP_REQT", "", "UNCERTAINTY_MW", "fmm", "requirement"),
    ("ENE_FLEX_RAMP_REQT", "", "FLEX_RAMP_REQ_MW", "fmm", "test_result"),
    ("ENE_FLEX_RAMP_GRP", "MKT_TYPE == 'RTD' and STATUS == 'PASSED'", "STATUS", "rtd", "pass_group"),
    ("PRC_FLEX_RAMP_N_", "MKT_TYPE == 'RTPD'", "RAMP_UP_CAP_REQ", "fmm", "procurement"),
    ("ENE_IR_DC", "SEGMENT == '1'", "SEGMENT_PRC", "dam", "demand_curve"),
    ("ENE_FLEX_RAMP_DC", "MKT_TYPE == 'RTD' and RAMP_TYPE == 'UP'", "SEGMENT_PRC", "rtd", "demand_curve"),
    ("PRC_CAP_DAM", "NODE == 'COAST_LAP'", "MARGINAL_CLEARING_PRICE", "dam", "price"),
]


def changed_extracts(extracts, folder):
    """Writes each report with its changes, a hundredth of a value each. Returns the differences that they make."""
    reports, expected = {}, set()
    for hour, (report, query, column, market, stage) in enumerate(CHANGES, 1):
        [file] = extracts.glob(f"*_{report}*_v*[0-9].zip")
        with zipfile.ZipFile(file) as archive:
            frame = reports.setdefault(file.stem, pd.read_csv(io.BytesIO(archive.read(f"{file.stem}.csv")), dtype=str))
        chosen = frame[frame["OPR_HR"] == str(hour)]
        chosen = chosen[chosen["BAA_GRP_ID"] == "COAST"] if "BAA_GRP_ID" in chosen else chosen
        row = (chosen.query(query) if query else chosen).index[0]
        old = frame.loc[row, column]
        frame.loc[row, column] = "FAILED" if column == "STATUS" else repr(float(old) * 1.01 or 0.01)
        expected.add((market, "COAST", hour, stage))
        if report == "SLD_FLEX_RAMP_FCST":  # The area's own is not published, so it is its members' sum.
            expected.add((market, "EIM_AREA", hour, stage))
    folder.mkdir()
    for name, frame in reports.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    return expected


def differences(found):
    found = found.query("outcome == 'differs'")
    hour_ending = found["interval_start"].dt.tz_convert(ZONE).dt.hour + 1
    return set(zip(found["market"], found["baa"], hour_ending, found["first_stage"], strict=True))


def test_the_demo_equals_its_own_extracts_and_a_change_at_any_stage_is_named(published_home, tmp_path, capsys):
    home = flexramp.open(shutil.copytree(published_home.path, tmp_path / "home"))
    extracts = published_home.extracts / str(DEMO_DATE) / "public"
    home.ingest(
        *(file for file in sorted(extracts.glob("*[0-9].zip")) if not any(w in file.name for w in ("LMP", "NODE")))
    )
    found = home.compare(DEMO_DATE)
    assert set(found.query("not (baa == 'DAM_AREA' and market != 'dam')")["outcome"]) == {"equal"}
    assert {stage for stages in found["equal_stages"].dropna() for stage in stages.split(", ")} == {
        c[-1] for c in CHANGES
    }

    expected = changed_extracts(extracts, tmp_path / "changed")
    home.ingest(tmp_path / "changed")
    assert differences(home.compare(DEMO_DATE)) == expected

    day = pd.Timestamp(DEMO_DATE)
    compare(None, day, home=home.path)
    assert "Where they first differ" in capsys.readouterr().out
    compare(None, day, market="2da", baa="COAST", output_format="json", home=home.path)
    assert [row["first_stage"] for row in json.loads(capsys.readouterr().out) if row["first_stage"]] == ["requirement"]


def test_a_new_home_with_the_demos_inputs_equals_its_extracts_until_its_own_forecast_changes(published_home):
    extracts = published_home.extracts / str(DEMO_DATE) / "public"
    names = ("UNCERTAINTY", "ENE_IR_FCST", "ENE_IR_DC", "FLEX_RAMP_FCST")
    tables = flexramp.read(
        published_home.path / "sample", *(file for name in names for file in extracts.glob(f"*{name}*.xml.zip"))
    )
    forecasts = tables["forecasts"]
    noon = pd.Timestamp(f"{DEMO_DATE} 12:00", tz=ZONE)
    forecasts.loc[
        forecasts.eval("baa == 'RIVER' and run == 'fmm_advisory'") & (forecasts["interval_start"] == noon), "demand_mw"
    ] += 20
    found = flexramp.compare(tables, DEMO_DATE, settings=published_home.settings_file, markets=False)[
        "compared_intervals"
    ]
    assert differences(found) == {("fmm", baa, 13, "forecast") for baa in ("RIVER", "EIM_AREA")}
    assert found["not_ours"].isna().all() and (found["outcome"] == "equal").sum() == 5 * (288 + 96 + 24) - 2


@pytest.mark.slow
def test_a_range_with_the_repeated_hour_has_each_interval_once():
    days = ["2026-10-31", "2026-11-01"]
    tables = together(*(part for day in days for part in (forecast(day), models(day, min_mw=0, max_mw=9999))))
    thresholds = tables["published_thresholds"]
    repeated = pd.Timestamp("2026-11-01 09:00", tz="UTC")
    thresholds.loc[thresholds["interval_start"] == repeated, "max_mw"] = 500
    found = flexramp.compare(tables, *days)["compared_intervals"].query("market == 'fmm'")
    assert list(found.groupby("trade_date").size()) == [96, 100]
    assert list(found.query("outcome == 'differs'")["interval_start"]) == list(
        pd.date_range(repeated, periods=4, freq="15min")
    )
    # The published models stand in for ours, and are not ours.
    assert set(found["not_ours"]) == {"histogram, polynomial, mosaic"}
