"""Overrides, elections and ended sessions on a phone's screen: on the demo, and on real forecasts and prices alone."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from flexramp.sample import DEMO_DATE
from portal.accounts import Accounts
from portal.operations.displays import DISPLAYS
from tests.support.browser import launched
from tests.support.portal import PASSWORD, add_account, served
from tests.support.stored import copy_of

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]


@contextmanager
def phone(source, folder):
    """A tab on a copy of the home, and that copy."""
    home = copy_of(source, folder)
    with served(home) as port, sync_playwright() as playwright:
        chromium = launched(playwright)
        tab = chromium.new_page(viewport={"width": 390, "height": 844}, base_url=f"http://127.0.0.1:{port}")
        tab.set_default_timeout(60_000)
        yield tab, home


def shows(tab, words):
    expect(tab.locator("main")).to_contain_text(words, timeout=60_000)
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth"), tab.url


def send(tab, fields):
    for label, typed in fields.items():
        tab.get_by_label(label, exact=True).fill(typed)
    with tab.expect_navigation():
        tab.keyboard.press("Enter")


def test_an_operators_day_on_the_demo(published_home, tmp_path):
    with phone(published_home, tmp_path) as (tab, home):
        account = {"Name": add_account(home, "operator"), "Password": PASSWORD}
        tab.goto(f"/operations/inputs/transfers?date={DEMO_DATE}&element=RIVER_COAST")
        send(tab, account)
        send(tab, {"Start": "2026-06-16 23:45", "End": "24:00", "Forward limit (MW)": "5,000"})
        shows(tab, "5,000 MW is not within 0 to 750 MW")

        Accounts(home).set_password("operator", PASSWORD)  # Which ends the session.
        send(tab, {"Forward limit (MW)": "50"})
        shows(tab, "Your session has ended, so nothing was saved")
        send(tab, account)
        shows(tab, "Send the form again")
        with tab.expect_navigation():
            tab.get_by_role("button", name="Override", exact=True).click()
        shows(
            tab, "RIVER_COAST is 50 MW from 2026-06-16 23:45 PDT to 2026-06-17 00:00 PDT (15 minutes), in place of 500"
        )
        expect(tab.locator(".notice.good")).to_contain_text(f"--date {DEMO_DATE}")  # Whose first test it reaches.

        tab.goto("/operations/elections")
        expect(tab.get_by_role("row").filter(has_text="Waits for")).to_contain_text(["CITY_PEAKER"])
        tab.get_by_role("button", name="Opt in: CITY_PEAKER with COAST_RETAIL, resource side").click()
        shows(tab, "CITY_PEAKER has opted in with COAST_RETAIL. The pair is")
        expect(tab.get_by_text("Waits for")).to_have_count(0)


def test_with_real_forecasts_alone_each_display_says_what_it_lacks_and_an_ended_session_comes_back(real, tmp_path):
    with phone(real, tmp_path) as (tab, home):
        account = {"Name": add_account(home, "operator"), "Password": PASSWORD}
        tab.goto("/login")
        send(tab, account)
        for display in DISPLAYS:
            tab.goto(display.path)
            shows(tab, display.nothing)
        Accounts(home).set_password("operator", PASSWORD)
        tab.goto("/operations/elections")
        shows(tab, "Your session has ended. Log in")
        send(tab, account)
        shows(tab, "No pairs to elect for")
