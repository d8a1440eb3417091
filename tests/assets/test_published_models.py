"""Published models in the place of ours. Each BAA of the one run is a case."""

import pandas as pd
import pytest

import flexramp
from flexramp.tables import published_requirements
from orchestration.cli import summaries
from orchestration.cli.explain_requirement import explain_requirement
from tests.support.forecasts import history
from tests.support.published import DOWN_MW, UP_MW, forecast, hours, models, together

DAY, MONDAY, SUNDAY = "2026-06-16", "2026-06-15", "2026-06-14"
FEW = {
    "reserve.min_samples": 5,
    "reserve.sampling": "rolling",
    "reserve.retention_days": 9,
    "reserve.grid_step": 0.2375,
}


def without(tables, query):
    return {name: rows.query(f"not ({query})") for name, rows in tables.items()}


def of_its_own(baa):
    return {"forecasts": history(baa, "2026-06-05", MONDAY, ["dam", "actual"])}


@pytest.fixture(scope="module")
def results():
    noon = hours(DAY)["interval_start"][12]
    published = [
        *(models(DAY, "PLAIN", market) for market in ("dam", "fmm", "rtd")),
        models(MONDAY, "PLAIN", more_mw=100),
        models(DAY, "BOUND", histogram_low_mw=-38, histogram_high_mw=70, min_mw=0, max_mw=45),
        models(DAY, "OUR_FLOOR"),
        models(MONDAY, "OLDER", more_mw=1),
        models("2026-06-12", "OLDER", more_mw=100),
        models(SUNDAY, "WEEKEND"),
        models(SUNDAY, "WEEKEND", "dam"),
        models("2026-06-08", "TOO_OLD"),
        models("2026-06-17", "LATER"),
        without(models(DAY, "NO_WIND"), "series == 'wind'"),
        without(models(DAY, "CALM"), "series == 'wind'"),
        without(models(DAY, "ONE_WAY"), "series == 'mosaic' and percentile < 0.5"),
        {name: rows[rows["interval_start"] != noon] for name, rows in models(DAY, "GAP").items()},
        models(DAY, "OWN", "dam"),
        models(DAY, "DAM_AREA", "dam"),
    ]
    baas = {baa for part in published for baa in part["published_polynomials"]["baa"]} - {"CALM", "DAM_AREA"}
    floor = pd.DataFrame([{"market": "fmm", "baa": "OUR_FLOOR", "direction": "down", "min_mw": 44}])
    given = [*(forecast(DAY, baa) for baa in baas), forecast(DAY, "CALM", wind_mw=None), of_its_own("OWN")]
    return flexramp.run("requirements", together(*published, *given, {"thresholds": floor}), DAY, settings=FEW)


def sized(results, baa, market="fmm"):
    rows = results["requirements"].query("baa == @baa and market == @market")
    return {(row.direction, round(row.requirement_mw, 6), row.bound_by, row.model_source) for row in rows.itertuples()}


def reason(results, baa, market="fmm"):
    return results["requirement_status"].set_index(["market", "baa"])["reason"][market, baa]


@pytest.mark.parametrize(("market", "intervals"), [("dam", 24), ("fmm", 96), ("rtd", 288)])
def test_a_baa_with_no_history_gets_the_published_requirement_at_its_own_forecast(results, market, intervals):
    assert sized(results, "PLAIN", market) == {
        ("up", UP_MW, "none", "published"),
        ("down", DOWN_MW, "none", "published"),
    }
    status = results["requirement_status"].set_index(["market", "baa"]).loc[market, "PLAIN"]
    assert status["intervals"] == intervals and pd.isna(status["reason"])
    shares = results["allocation_factors"].query("baa == 'PLAIN' and market == @market and direction == 'up'")
    assert shares["demand_factor"].to_numpy() == pytest.approx(25 / (25 + 22 + 20))
    assert "PLAIN" not in set(results["demand_curves"]["baa"]) | set(results["polynomials"]["baa"])


def test_the_published_bounds_hold_and_ours_where_there_are_none(results):
    assert sized(results, "BOUND") == {
        ("up", 45, "max_threshold", "published"),
        ("down", 38, "histogram_low", "published"),
    }
    assert ("down", 44, "min_threshold", "published") in sized(results, "OUR_FLOOR")


def test_with_none_for_the_day_the_latest_of_its_type_of_day_serves(results):
    assert {mw for _, mw, *_ in sized(results, "OLDER")} == {UP_MW + 1, DOWN_MW - 1}
    assert set(results["stand_in_models"].query("baa == 'OLDER'")["model_date"]) == {pd.Timestamp(MONDAY)}
    assert sized(results, "WEEKEND", "dam") and not sized(results, "WEEKEND")
    assert reason(results, "WEEKEND").endswith(f"the published models of {SUNDAY} are for another type of day")
    assert not sized(results, "TOO_OLD") and not sized(results, "LATER")


def test_a_model_that_lacks_a_term_gives_no_requirement_and_says_which(results):
    assert not sized(results, "NO_WIND") and not sized(results, "ONE_WAY")
    assert "lack the wind histogram, the wind polynomial" in reason(results, "NO_WIND")
    assert "lack the mosaic polynomial" in reason(results, "ONE_WAY")
    assert reason(results, "GAP") == "no model, ours or published, for 4 of 96 intervals"


def test_a_fuel_that_neither_side_has_adds_nothing(results):
    # Up: m = 25 + 22 + 53 - (30 + 18) = 52. Down: m = -24 - 11 - 40 + (26 + 12) = -37.
    assert {mw for _, mw, *_ in sized(results, "CALM")} == {51.504, 41.7}


def test_our_own_model_comes_first_and_an_areas_is_never_published(results):
    for baa in ("OWN", "DAM_AREA"):
        assert {source for *_, source in sized(results, baa, "dam")} == {"own"}


@pytest.mark.slow
def test_a_setting_puts_published_models_first_or_leaves_them_out():
    tables = together(models(DAY, "OWN", "dam"), models(DAY, "OWN"), forecast(DAY, "OWN"), of_its_own("OWN"))
    chosen = FEW | {"reserve.model_source": "published_first", "ramp.model_source": "own_only"}
    results = flexramp.run("requirements", tables, DAY, settings=chosen)
    assert {mw for _, mw, *_ in sized(results, "OWN", "dam")} == {UP_MW, DOWN_MW} and not sized(results, "OWN")
    assert "OWN" in set(results["demand_curves"]["baa"])


@pytest.mark.slow
@pytest.mark.parametrize(("day", "intervals"), [("2026-03-08", 92), ("2026-11-01", 100)])
def test_the_days_on_which_the_clocks_change_are_whole(day, intervals):
    sized = flexramp.run("requirements", together(models(day), forecast(day)), day)["requirements"]
    assert sized.query("direction == 'up'")["requirement_mw"].tolist() == pytest.approx([UP_MW] * intervals)


@pytest.mark.slow
def test_run_and_explain_say_what_it_rests_on_until_the_days_own_models_come(home, capsys):
    opened, day = flexramp.open(home.path), pd.Timestamp(DAY).date()
    opened.ingest(together(models(MONDAY), forecast(DAY)))
    opened.run("requirements", DAY)
    summaries.requirements(home, day, day)
    printed = " ".join(capsys.readouterr().out.split())
    for words in (
        "on published models",
        f"so those of {MONDAY} are used",
        "No histogram bounds are published for fmm A",
    ):
        assert words in printed
    explained = " ".join(explain_requirement(home, "fmm", "A", f"{DAY} 12:00"))
    for words in ("Up: 49.5 MW", f"model published for {MONDAY}", "mosaic term of 50.0 MW", "error of -40.6 MW"):
        assert words in explained
    opened.ingest(models(DAY, more_mw=2))
    assert list(opened.stale()["stage"]) == ["requirements"]
    opened.run("requirements", DAY)
    assert opened.table("requirements")["requirement_mw"].max() == pytest.approx(UP_MW + 2)


@pytest.mark.slow
def test_nothing_published_after_it_is_due_moves_a_requirement(tmp_path):
    """Known: the models of the trade date and before. Not known: later ones, and all that the day's markets publish."""
    tomorrow, key = "2026-06-17", ["market", "baa", "interval_start", "direction"]
    known = [models(MONDAY), models(DAY, "A", "dam"), forecast(DAY), forecast(DAY, "OWN"), of_its_own("OWN")]
    places = pd.concat(hours(day).assign(baa=baa) for day in (DAY, tomorrow) for baa in ("A", "OWN"))
    ramp, file = places.assign(market="fmm", direction="up"), tmp_path / "RTD_FLEX_RAMP_FCST_GRP.csv"
    binding = places.assign(run_type="BINDING", demand_mw=1300, solar_mw=0, wind_mw=50)
    later = binding[binding["interval_start"] >= hours(tomorrow)["interval_start"][0]].assign(run_type="ADVISORY")
    pd.concat([binding, later]).to_csv(file, index=False)
    unknown = [
        *(
            models(tomorrow, baa, market, 9, min_mw=70, max_mw=80)
            for baa in ("A", "OWN")
            for market in ("dam", "fmm", "rtd")
        ),
        flexramp.read(file),
        {
            "published_requirements": ramp.assign(requirement_mw=7, procured_mw=6),
            "published_curves": ramp.assign(segment=1, quantity_mw=5, price=9),
            "published_tests": ramp.drop(columns="market").assign(uncertainty_mw=7, passed=False),
            "published_pass_groups": ramp.assign(status="failed"),
        },
    ]
    assert set(together(*unknown)) - {"forecasts"} == {table.name for table in published_requirements.INPUTS}
    chosen = FEW | {f"{product}.model_source": "published_first" for product in ("ramp", "reserve")}
    before, after = (
        flexramp.run("requirements", together(*parts), DAY, tomorrow, chosen)["requirements"].query(
            f"trade_date < {tomorrow!r}"
        )
        for parts in (known, known + unknown)
    )
    assert set(before["model_source"]) == {"own", "published"}
    pd.testing.assert_frame_equal(before.set_index(key), after.set_index(key))
