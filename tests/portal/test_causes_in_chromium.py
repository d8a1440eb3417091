"""An analyst follows figures to their causes in Chromium, on a laptop and on a phone."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.support.billing import FIRST
from tests.support.sized import DAY
from tests.support.visits import follow, visiting

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]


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
