"""Every page on a phone and a laptop, on the demo and on real data alone: its width, its tables and its links."""

import re
import shutil
from contextlib import contextmanager
from datetime import datetime
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from flexramp.storage.home import Home
from portal import navigation
from portal.formats import table_row
from tests.support.portal import PASSWORD, add_account, served
from tests.support.real_home import SIZED

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]
PHONE, LAPTOP = {"width": 390, "height": 844}, {"width": 1366, "height": 768}
OVERHANG = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
LINKS = "[...document.querySelectorAll('a[href^=\"/\"]:not([download])')].map(a => a.getAttribute('href'))"
UNSORTABLE = """[...document.querySelectorAll('table:not(.grid)')]
    .flatMap(table => table.tHead ? [...table.tHead.rows[0].cells] : [table])
    .filter(heading => heading.textContent.trim() && !heading.querySelector('.sort')).map(heading => heading.textContent)"""


@contextmanager
def operator_of(chromium, home, viewport=LAPTOP):
    name, faults = add_account(home, "operator"), []
    with served(home) as port, chromium.new_context(viewport=viewport, base_url=f"http://127.0.0.1:{port}") as context:
        tab = context.new_page()
        tab.set_default_timeout(60_000)
        tab.on("pageerror", lambda error: faults.append((tab.url, error.message)))
        tab.goto("/login")
        tab.get_by_label("Name", exact=True).fill(name)
        tab.get_by_label("Password").fill(PASSWORD)
        tab.keyboard.press("Enter")
        tab.wait_for_url("/")
        yield tab
    assert faults == []


def every_page(tab):
    """Opens the first link to each page that following links finds, and yields its path once its charts are drawn."""
    waiting, seen = ["/"], set()
    while waiting:
        address = waiting.pop(0)
        if (path := urlsplit(address).path) not in seen:
            seen.add(path)
            assert tab.goto(address).status == 200, address
            expect(tab.locator(".chart:not(.drawn)")).to_have_count(0, timeout=60_000)
            waiting += tab.evaluate(LINKS)
            yield path
    assert {link.path for links in navigation.menu("operator").values() for link in links} <= seen


def follow(tab, locator):
    with tab.expect_navigation():
        locator.press("Enter")


def column(table, heading):
    place = table.locator("thead th").all_text_contents().index(heading) + 1
    return table.locator(f"tbody td:nth-child({place})").all_text_contents()


def numbers(table, heading):
    return [float(text.replace(",", "")) for text in column(table, heading) if text != "\N{EN DASH}"]


@pytest.mark.parametrize("which", ["demo", "real"])
def test_no_page_scrolls_sideways_on_a_phone_and_every_table_sorts(chromium, request, which):
    faults = {}
    with operator_of(chromium, request.getfixturevalue("marked" if which == "demo" else "real"), PHONE) as tab:
        for path in every_page(tab):
            tab.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            tab.get_by_role("button", name="Menu").click()
            expect(tab.get_by_role("navigation", name="Pages", exact=True)).to_be_visible()
            if found := tab.evaluate(OVERHANG) or tab.evaluate(UNSORTABLE):
                faults[path] = found
    assert faults == {}


def test_charts_keep_their_height_when_a_phone_is_turned_and_only_what_is_empty_is_marked(chromium, marked):
    with operator_of(chromium, marked, PHONE) as tab:
        tab.goto("/forecasts")
        charts = tab.locator(".chart.drawn")
        expect(charts).to_have_count(3, timeout=60_000)
        tab.set_viewport_size({"width": PHONE["height"], "height": PHONE["width"]})
        expect(charts.last.locator("svg").first).to_have_attribute("width", re.compile(r"^[5-9]\d\d"), timeout=20_000)
        assert [chart.bounding_box()["height"] for chart in charts.all()] == [320] * 3
        assert tab.locator("#pages a.none").all_text_contents() == [
            "Published prices no data",
            "Ours beside the ISO's no data",
        ]


def test_a_whole_table_sorts_by_keyboard_with_numbers_as_numbers(chromium, marked):
    with operator_of(chromium, marked) as tab:
        tab.goto("/statements")
        table, heading = tab.locator("table").first, "Current ($)"
        amounts = numbers(table, heading)
        assert min(amounts) < -1000 < 1000 < max(amounts)  # So signs and commas both matter.
        for order, expected in (("ascending", sorted(amounts)), ("descending", sorted(amounts)[::-1]), (None, amounts)):
            table.get_by_role("button", name=heading).press("Enter")
            assert numbers(table, heading) == expected
            assert table.get_by_role("columnheader", name=heading).get_attribute("aria-sort") == order


def test_a_paged_table_sorts_all_its_pages(chromium, marked):
    with operator_of(chromium, marked) as tab:
        tab.goto("/statements")
        table, heading = tab.locator("table").first, "Current ($)"
        counts = numbers(table, "Lines")
        follow(tab, table.locator("tbody a").nth(counts.index(max(counts))))
        lines = tab.request.get(f"{tab.url}&format=csv").text().splitlines()
        place = lines[0].split(",")[::-1].index("current_usd")
        every = sorted((float(line.split(",")[::-1][place]) for line in lines[1:]), reverse=True)
        assert len(every) > 400
        follow(tab, table.get_by_role("link", name=heading))
        expect(table.get_by_role("link", name=heading)).to_be_focused()
        follow(tab, table.get_by_role("link", name=heading))
        assert numbers(table, heading) == pytest.approx(every[:200], abs=0.0051)
        follow(tab, tab.get_by_role("link", name="Next \N{SINGLE RIGHT-POINTING ANGLE QUOTATION MARK}"))
        assert numbers(table, heading) == pytest.approx(every[200:400], abs=0.0051)


def test_a_cut_table_sorts_before_the_cut(chromium, marked):
    with operator_of(chromium, marked) as tab:
        tab.goto("/forecasts")
        table, heading = tab.locator("table").first, "Demand (MW)"
        first_shown, rows = numbers(table, heading), tab.request.get("/forecasts?format=csv").text().splitlines()
        place = rows[0].split(",")[::-1].index("demand_mw")
        every = sorted(float(text) for row in rows[1:] if (text := row.split(",")[::-1][place]))
        assert len(every) > 2 * len(first_shown)
        follow(tab, table.get_by_role("link", name=heading))
        assert numbers(table, heading) == pytest.approx(every[: len(column(table, heading))], abs=0.051)


def test_real_data_opens_on_its_results_and_keeps_the_filters(chromium, real):
    with operator_of(chromium, real) as tab:
        menu, day = tab.get_by_role("navigation", name="Pages", exact=True), tab.get_by_label("Trade date")
        expect(day).to_have_value(str(SIZED[-1]))
        expect(tab.get_by_role("img", name="Chart: Published energy prices")).to_be_visible()
        tab.get_by_text("3 dates with data").click()
        expect(tab.locator(".dates p")).to_have_text(f"{SIZED[0]} to {SIZED[-1]}")
        for name in ("Statements", "Valuations", "Inputs and overrides", "True-up elections", "Change log", "Studies"):
            expect(menu.get_by_role("link", name=f"{name} no data")).to_be_visible()

        follow(tab, menu.get_by_role("link", name="Against errors"))
        expect(tab.get_by_label("Market", exact=True)).to_have_value("dam")
        expect(tab.locator(".empty")).to_have_count(0)
        options = tab.locator(".filters option").all_text_contents()
        assert {"CISO", "AVA (no results)", "Flexible ramp, 15 minutes (no results)"} <= set(options)

        tab.get_by_label("BAA or area").select_option("CISO")
        follow(tab, tab.get_by_role("button", name="Show"))
        follow(tab, tab.get_by_label("Previous date with results"))
        for name in ("Demand curves", "Forecasts", "Statements", "Fitted curves"):
            follow(tab, menu.get_by_role("link", name=name))
        expect(day).to_have_value(str(SIZED[-2]))
        expect(tab.get_by_label("BAA or area")).to_have_value("CISO")

        tab.goto("/requirements?market=fmm")
        expect(tab.locator("main")).to_contain_text("no real-time error history")
        expect(tab.locator(".empty")).not_to_contain_text("--date")


def test_instants_sort_by_time_across_the_end_of_a_month(chromium, real):
    """By their text, "Aug 01" would come before "Jul 31"."""
    instants = [datetime.fromisoformat(f"2022-{day}T12:00Z") for day in ("08-01", "07-31", "10-02")]
    with operator_of(chromium, real) as tab:
        rows = "".join(table_row({"at": instant}, ["at"], set()) for instant in instants)
        page = f"<table><thead><tr><th>At</th></tr></thead><tbody>{rows}</tbody></table>"
        tab.route("**/table", lambda route: route.fulfill(content_type="text/html", body=page))
        tab.goto("/table")
        tab.add_script_tag(url="/static/portal.js")
        tab.get_by_role("button", name="At").press("Space")
        assert [text[:6] for text in tab.locator("td").all_text_contents()] == ["Jul 31", "Aug 01", "Oct 02"]


def test_real_results_say_when_a_setting_has_left_them_stale(chromium, real, tmp_path):
    home = Home.open(shutil.copytree(real.path, tmp_path / "home"))
    with operator_of(chromium, home) as tab:
        expect(tab.get_by_role("alert")).to_have_count(0)
        home.settings_file.write_text("[reserve]\ngrid_step = 0.025\n")
        for path in ("/", "/requirements", "/fitted-curves", "/demand-curves"):
            tab.goto(path)
            expect(tab.get_by_role("alert")).to_contain_text(f"Behind: requirements for {SIZED[-1]}")
            expect(tab.get_by_role("alert")).to_contain_text(f"flexramp run requirements --date {SIZED[-1]}")
