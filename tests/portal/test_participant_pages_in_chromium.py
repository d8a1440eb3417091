"""A coordinator's way through a battery's pages and a reconciliation, and real prices, in Chromium."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from flexramp.sample import DEMO_DATE
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar
from tests.support.browser import launched
from tests.support.marked import PARTIES, RENAMED
from tests.support.pages import figures, trace
from tests.support.portal import PASSWORD, add_account, served

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]


@contextmanager
def phone_of(home, role, party=None):
    name = add_account(home, role, party)
    with served(home) as port, sync_playwright() as playwright:
        browser = launched(playwright)
        tab = browser.new_page(viewport={"width": 390, "height": 844}, base_url=f"http://127.0.0.1:{port}")
        tab.set_default_timeout(60_000)
        tab.goto("/login?next=/resources")
        tab.get_by_label("Name", exact=True).fill(name)
        tab.get_by_label("Password").fill(PASSWORD)
        press(tab, tab.get_by_label("Password"))
        yield tab


def press(tab, locator):
    """Returns the text of the page that it leads to, which must fit the screen."""
    with tab.expect_navigation():
        locator.press("Enter")
    expect(tab.locator(".chart:not(.drawn)")).to_have_count(0, timeout=60_000)
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth"), tab.url
    return " ".join(tab.locator("main").inner_text().split())


def test_a_coordinator_follows_its_battery_to_its_value_and_reconciles_its_statement(marked):
    battery = RENAMED["HILLS_BATTERY"]
    cleared = Store(marked).frame(TABLES["real_time_commitments"], *trade_calendar.hour_keys(DEMO_DATE))
    charge = cleared.query("resource == @battery and market_run == 'rtd'").sort_values("interval_start")
    with phone_of(marked, "coordinator", PARTIES["coordinator"]) as tab:
        assert "Revenue by product" in press(tab, tab.get_by_role("link", name=battery))
        expect(tab.get_by_role("img", name="Chart: State of charge")).to_be_visible()
        drawn = trace(figures(tab.request.get(tab.url).text())[1], "RTD")
        assert drawn["y"] == pytest.approx(charge["state_of_charge_mwh"].tolist(), abs=1e-5)
        assert (len(drawn["x"]), drawn["x"][0], drawn["x"][-1]) == (288, "2026-06-17 00:05", "2026-06-18 00:00")

        press(tab, tab.get_by_role("link", name="What it could have earned"))
        assert "It knows all of each day's prices" in press(tab, tab.get_by_role("link", name=battery))

        # The header and some lines of its own statement, with one more line that we do not have.
        header, *lines = tab.request.get("/statements/file").text().splitlines()
        own = [line for line in lines if ",6011," in line]
        extra = next(line for line in own if "VALLEY_SOLAR" in line).replace("VALLEY_SOLAR", "UNKNOWN")
        tab.goto("/reconcile")
        for sent, verdict in ((own, "No difference of a cent or more"), ([*own, extra], "1 extra in the file")):
            file = {"name": "bill.csv", "mimeType": "text/csv", "buffer": "\n".join([header, *sent]).encode()}
            tab.get_by_label("File", exact=True).set_input_files(file)
            assert verdict in press(tab, tab.get_by_role("button", name="Compare"))
        assert tab.locator("#planted").count() == 0


def test_real_prices_lead_from_a_month_to_a_day_and_the_rest_say_what_they_need(real):
    with phone_of(real, "operator") as tab:
        expect(tab.locator(".empty")).to_contain_text("flexramp ingest resources.csv")
        press(tab, tab.locator(".empty").get_by_role("link", name="Published prices"))
        tab.get_by_label("Period").select_option("month")
        assert "Of 8,928 intervals" in press(tab, tab.get_by_role("button", name="Show"))
        day = press(tab, tab.locator("tbody").get_by_role("link", name="2022-08-30"))
        assert "Highest 1,000.00 $/MWh From 18:30" in day and "We have no price of our own" in day
        tab.goto("/inputs/files?table=published_prices")
        expect(tab.locator("tbody tr")).to_have_count(7)
