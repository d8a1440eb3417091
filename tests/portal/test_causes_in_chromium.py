"""An analyst follows figures to their causes in Chromium, on a laptop and on a phone."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.orchestration.test_ui import QUIET
from tests.support.billing import FIRST
from tests.support.portal import PASSWORD, add_account, served
from tests.support.sized import DAY

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]


@pytest.fixture(scope="module")
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)


@contextmanager
def visiting(chromium, home, address, *who):
    with served(home) as port, chromium.new_context(base_url=f"http://127.0.0.1:{port}") as context:
        tab = context.new_page()
        tab.set_default_timeout(60_000)
        if who:
            name = add_account(home, *who)  # With no account, the log-in page has no form.
            tab.goto("/login")
            tab.get_by_label("Name", exact=True).fill(name)
            tab.get_by_label("Password").fill(PASSWORD)
            with tab.expect_navigation():
                tab.keyboard.press("Enter")
        tab.goto(address)
        yield tab


def follow(tab, link):
    """Returns the next page's text, once it is drawn and has been found to fit both screens."""
    with tab.expect_navigation():
        link.first.click()
    expect(tab.locator(".chart:not(.drawn)")).to_have_count(0, timeout=60_000)
    for width in (390, 1366):
        tab.set_viewport_size({"width": width, "height": 768})
        expect(tab.locator("html")).to_have_js_property("scrollWidth", width, timeout=20_000)
    return tab.locator("main").inner_text()


def legend(tab):
    return set(tab.locator(".chart .legendtext").all_text_contents())


def test_from_the_highest_price_to_its_resources_and_the_network(chromium, published_home):
    with visiting(chromium, published_home, "/", "regulator") as tab:
        follow(tab, tab.get_by_role("link", name="Highest prices"))
        highest = tab.locator("main a[href^='/prices/cause']")
        price = highest.first.inner_text()
        assert "Marginal resources" in follow(tab, highest)
        *parts, total = tab.get_by_role("region", name="What it is made of").locator("td.number").all_inner_texts()
        assert total == price == f"{sum(float(part.replace(',', '')) for part in parts):,.2f}"
        assert "Full transfers" in follow(tab, tab.get_by_role("link", name="This interval on the network"))
        assert "Full transfer" in legend(tab)


@pytest.mark.parametrize(("name", "on_actuals"), [("published_home", False), ("real", True)])
def test_from_the_overviews_peak_to_its_point_on_the_fit(chromium, request, name, on_actuals):
    with visiting(chromium, request.getfixturevalue(name), "/") as tab:
        card = tab.locator(".headlines .card", has_text="Peak reserve up")
        peak = card.locator(".figure").inner_text()
        assert ("Rests on hourly actuals" in card.inner_text()) == on_actuals
        assert "Sized by the mosaic, at the dam forecast" in follow(tab, card.get_by_role("link"))
        assert tab.locator(".stats .figure").first.inner_text() == peak
        assert {"Samples", "Mosaic value", "High histogram bound", "Requirement"} <= legend(tab)
        follow(tab, tab.get_by_role("link", name="This hour's fitted curves"))


def test_a_capped_headline_says_so_and_leads_to_the_cap(chromium, sized):
    with visiting(chromium, sized, f"/?date={DAY}") as tab:
        card = tab.locator(".headlines .card", has_text="9,999.0")
        expect(card.get_by_text("Only the 9,999 MW cap")).to_be_visible()
        assert "in the place of ours" in follow(tab, card.get_by_role("link"))
        assert "Greatest threshold" in legend(tab)


def test_from_a_statement_to_a_removed_line(chromium, resettled):
    with visiting(chromium, resettled, f"/statements/lines?date={FIRST}&code=7071", "coordinator", "ALPHA") as tab:
        assert "Version 2 removed this line" in follow(tab, tab.locator("main a[href^='/statements/charge']"))
