"""What a page says of figures that are stale, not yet checked, or resting on something doubtful."""

import shutil
from datetime import date

import pandas as pd
import pytest
from playwright.sync_api import expect

import flexramp
from flexramp.sample import DEMO_DATE
from flexramp.vocabulary import trade_calendar
from portal import freshness
from tests.support import sized as sized_cases
from tests.support import studies
from tests.support.real_home import SIZED
from tests.support.stored import copy_of, store
from tests.support.visits import visiting

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]
THREE_DAYS = f"/requirements?date={SIZED[-1]}&baa=CISO&days=3"


def test_dates_that_a_page_did_not_wait_for_are_named_and_then_judged_in_place(chromium, real, tmp_path, monkeypatch):
    monkeypatch.setattr(freshness, "PARTITIONS_WAITED_FOR", 0)
    home, held = copy_of(real, tmp_path), []
    with visiting(chromium, home, "/studies") as tab:
        tab.route("**/*check=all*", lambda route: held.append(route))

        def verdict():
            with tab.expect_request("**/*check=all*"):
                tab.goto(THREE_DAYS)
            expect(tab.locator("#freshness")).to_contain_text("Not yet checked")
            tab.evaluate("window.isSamePage = true")
            held.pop().continue_()
            expect(tab.locator(".unchecked")).to_have_count(0, timeout=60_000)
            assert tab.evaluate("window.isSamePage")
            return tab.locator("#freshness").inner_text()

        assert verdict() == ""
        noon = trade_calendar.intervals(SIZED[-1], 60)[12:13]
        changed = pd.DataFrame({"interval_start": noon, "baa": "CISO", "run": "dam", "demand_mw": 31_234.0})
        flexramp.open(home.path).ingest({"forecasts": changed})
        assert f"Behind: requirements for {SIZED[-1]}" in verdict()


def test_a_verdict_is_not_put_on_figures_that_have_since_been_replaced(chromium, real, tmp_path, monkeypatch):
    monkeypatch.setattr(freshness, "PARTITIONS_WAITED_FOR", 0)
    home, held = copy_of(real, tmp_path), []
    with visiting(chromium, home, "/studies") as tab:
        tab.route("**/*check=all*", lambda route: held.append(route), times=1)
        with tab.expect_request("**/*check=all*"):
            tab.goto(THREE_DAYS)
        before = tab.locator("main .stats").inner_text()
        (home.tables / "requirements" / f"{SIZED[0]}.parquet").unlink()
        with tab.expect_navigation(url="**/*check=all*"):
            held.pop().continue_()
        assert tab.locator("main .stats").inner_text() != before


def test_after_an_override_the_demos_statement_names_every_stage_that_is_behind(chromium, published_home, tmp_path):
    home = copy_of(published_home, tmp_path)
    with visiting(chromium, home, "/statements", "operator") as tab:
        expect(tab.locator("#freshness")).to_have_text("")
        override = {"override_type": "transfer_limit", "element": "RIVER_COAST", "override_mw": 50.0}
        evening = pd.DataFrame({"interval_start": [f"{DEMO_DATE} 20:00"], **override})
        flexramp.open(home.path).ingest({"overrides": evening})
        for path in ("/statements", "/reports", "/"):
            tab.goto(path)
            expect(tab.get_by_role("alert")).to_contain_text("the real-time market, settlement and publication")
            expect(tab.get_by_role("alert")).to_contain_text(f"flexramp run all --date {DEMO_DATE}")


def test_sufficiency_tests_say_when_their_uncertainty_is_only_the_cap(chromium, sized, tmp_path):
    home, day = copy_of(sized, tmp_path), date.fromisoformat(sized_cases.DAY)
    amounts = dict.fromkeys(("demand_change_mw", "uncertainty_mw", "need_mw", "capability_mw"), 1.0)
    test = {"interval_start": trade_calendar.day_start(day), "direction": "up", "minutes_before": 40}
    whose = {"baa": ["CAPPED", "PUBLISHED"], "uncertainty_source": ["published_model", "supplied"]}
    store(home, "sufficiency_tests", day, passed=False, supplied=False, **whose, **amounts, **test)
    with visiting(chromium, home, f"/sufficiency?date={day}") as tab:
        expect(tab.locator(".caveat")).to_have_text(
            "Some requirements are only the cap: CAPPED (fmm). Some requirements rest on a published model: CAPPED (fmm)."
        )


def test_a_comparison_says_what_the_requirements_that_it_compares_rest_on(chromium, sized, tmp_path):
    home, day = copy_of(sized, tmp_path), date.fromisoformat(sized_cases.DAY)
    compared = {"interval_start": trade_calendar.day_start(day), "market": ["fmm", "dam"], "baa": ["CAPPED", "ODD"]}
    store(home, "compared_intervals", day, outcome="equal", **compared)
    with visiting(chromium, home, f"/compare?date={day}") as tab:
        expect(tab.locator(".caveat")).to_have_text(
            "Some requirements are only the cap: CAPPED (fmm). Some requirements rest on a published model: CAPPED (fmm). "
            "Some requirements rest on hourly actuals: ODD (dam). Some requirements rest on suspect inputs: ODD (dam)."
        )


def test_a_backtest_says_how_much_of_it_is_only_the_cap(chromium, home):
    studies.write_backtest(home, "A")
    with visiting(chromium, home, f"/studies/backtest?market=dam&from={studies.FIRST}&to={studies.LAST}") as tab:
        expect(tab.locator(".caveat")).to_have_text("The cap alone set up to 3.0% of a method's requirements.")


def test_the_terms_of_a_failed_test_add_up_as_they_are_shown(chromium, published_home):
    with visiting(chromium, published_home, "/sufficiency?source=own&baa=DESERT&at=20:00") as tab:
        table = tab.get_by_role("region", name="Ramp tests of the hour from 20:00")
        headings = [text.removesuffix(" (MW)") for text in table.locator("th").all_text_contents()]
        rows = [row.locator("td").all_text_contents() for row in table.locator("tbody tr").all()]
    shown = pd.DataFrame(rows, columns=headings)
    mw = shown.replace(",", "", regex=True).apply(pd.to_numeric, errors="coerce")
    assert shown["Result"].str.startswith("Fail").any()
    for total, parts in (
        ("Need", mw["Demand change"] + mw["Uncertainty"] - mw["Relief"]),
        ("Capability", mw["Resource ramp"] + mw["Transfer change"]),
        ("Margin", mw["Capability"] - mw["Need"]),
    ):
        assert mw[total].tolist() == pytest.approx(parts.tolist(), abs=0.21)  # Each is rounded to 0.1.
