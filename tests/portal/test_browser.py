"""`flexramp serve` in Chromium, on a laptop's screen."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.support.browser import served
from tests.support.marked import PARTIES, RENAMED
from tests.support.portal import PASSWORD, add_account

pytestmark = pytest.mark.slow

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
UNLABELLED = "[...document.querySelectorAll('input:not([type=hidden]), select')].filter(e => !e.labels.length && !e.ariaLabel).map(e => e.name)"


@pytest.fixture(scope="module")
def address(marked):
    with served(marked) as address:
        yield address


@pytest.fixture
def tab(chromium, address):
    """The test fails if anything is written to the console as an error, or asked of another host."""
    faults = []
    with chromium.new_context(viewport={"width": 1366, "height": 768}, base_url=address) as context:
        tab = context.new_page()
        tab.set_default_timeout(60_000)
        tab.on("console", lambda message: faults.append((tab.url, message.text)) if message.type == "error" else None)
        tab.on("pageerror", lambda error: faults.append((tab.url, error.message)))
        tab.on("request", lambda request: None if request.url.startswith(f"{address}/") else faults.append(request.url))
        yield tab
    assert faults == []


def log_in_by_keyboard(tab, name, wanted):
    tab.goto(wanted)
    expect(tab.get_by_label("Name", exact=True)).to_be_focused()
    tab.keyboard.type(name)
    tab.keyboard.press("Tab")
    tab.keyboard.type(PASSWORD)
    tab.keyboard.press("Enter")
    tab.wait_for_url(wanted)


def read(tab, address):
    tab.goto(address)
    expect(tab.locator(".chart:not(.drawn)")).to_have_count(0, timeout=60_000)
    assert tab.locator("h1").inner_text()
    assert tab.locator("#planted").count() == 0, address
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth"), address
    assert tab.evaluate(UNLABELLED) == [], address


def test_an_operator_logs_in_by_keyboard_and_reads_every_page(marked, tab):
    log_in_by_keyboard(tab, add_account(marked, "operator"), "/statements")
    waiting, seen, charts = ["/"], set(), 0
    while waiting:
        address = waiting.pop(0)
        if (path := address.partition("?")[0]) not in seen:
            seen.add(path)
            read(tab, address)
            charts += tab.locator(".chart .main-svg").count() > 0
            waiting += tab.locator("a[href^='/']:not([download])").evaluate_all(
                "all => all.map(a => a.getAttribute('href'))"
            )
    assert {"/prices", "/statements/charge", "/operations/log", "/reports/view"} <= seen
    assert charts >= 8


def test_a_coordinators_awkward_names_are_shown_as_they_are(marked, tab):
    log_in_by_keyboard(tab, add_account(marked, "coordinator", PARTIES["coordinator"]), "/awards/resources")
    assert PARTIES["coordinator"] in tab.locator(".account").inner_text()
    assert RENAMED["HILLS_BATTERY"] in tab.locator("main table").first.inner_text()

    tab.keyboard.press("Tab")
    expect(tab.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
    tab.keyboard.press("Enter")
    expect(tab.locator("main")).to_be_focused()

    read(tab, "/awards")
    assert RENAMED["RIVER"] in tab.locator(".chart .legendtext").all_text_contents()
    tab.get_by_role("button", name="Log out").press("Enter")
    tab.get_by_text("Public pages only").wait_for()
    tab.goto("/awards/resources")
    assert "/login?" in tab.url
