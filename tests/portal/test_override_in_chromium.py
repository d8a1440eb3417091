"""From a form in Chromium to the next run's dispatch."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import proves, rows
from tests.support.browser import launched, served
from tests.support.operations import DAY, run_first_hour
from tests.support.portal import PASSWORD, add_account

pytestmark = pytest.mark.slow


def dear_output(home):
    query = "from marts.awards where market_run = 'rtd' and resource = 'DEAR' and product = 'energy'"
    return [round(mw, 3) for (mw,) in rows(home, f"select award_mw {query} order by interval_start")]


@proves("2018EIM-BRQ0050", "2018EIM-BRQ0056")
@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
def test_a_baa_overrides_a_flowgate_and_the_next_run_obeys(ready_to_dispatch):
    home = ready_to_dispatch
    name = add_account(home, "baa", "EAST")
    run_first_hour(home)
    assert dear_output(home) == [45] * 12  # 180 MW, less 105 from WEST and 30 imported.

    with served(home) as address, sync_playwright() as playwright:
        tab = launched(playwright).new_page()
        tab.set_default_timeout(60_000)
        tab.goto(f"{address}/operations/inputs?date={DAY}")
        tab.get_by_label("Name", exact=True).fill(name)
        tab.get_by_label("Password").fill(PASSWORD)
        tab.keyboard.press("Enter")
        tab.get_by_role("link", name="Flowgates").click()
        tab.get_by_role("link", name="GATE", exact=True).click()
        tab.wait_for_url("**#override")
        for label, typed in (("Start", "00:15"), ("End", "00:45"), ("Limit (MW)", "70")):
            tab.get_by_label(label, exact=True).fill(typed)
        tab.keyboard.press("Enter")
        assert f"flexramp run real-time --date {DAY}" in tab.get_by_role("status").inner_text()

        run_first_hour(home)
        assert dear_output(home) == [45] * 3 + [80] * 6 + [45] * 3
        tab.reload()
        expect(tab.get_by_role("status")).to_contain_text("No stored result is stale")

        tab.get_by_role("link", name="Change log").click()
        tab.wait_for_url("**/operations/log*")
        *change, _, who, _ = tab.locator("tbody td").all_inner_texts()
        assert change == ["GATE", "Flowgate limit", "400.0 MW submitted", "70 MW", f"{DAY} 00:15 PDT", "00:45 PDT"]
        assert who == name
