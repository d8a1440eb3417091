"""Defaults, menus and links lead to data, and filters follow the viewer."""

import re
from datetime import date
from html import unescape

import pytest

from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar
from portal.formats import Numeral
from portal.sorting import Sort
from tests.support import put, run_requirements
from tests.support.forecasts import history
from tests.support.marked import PARTIES
from tests.support.pages import shown, words
from tests.support.portal import client
from tests.support.stored import store_prices


def menu(markup):
    side = markup.partition("<nav")[2].partition("</nav>")[0]
    return {
        words(f"<main{text}"): unescape(to) for to, text in re.findall(r'(?s)<a href="([^"]+)"[^>]*>(.*?)</a>', side)
    }


def trade_date(markup):
    return re.search(r'id="trade-date"[^>]* value="([^"]+)"', markup)[1]


@pytest.fixture
def forecasts(home):
    put(home, "a.parquet", history("A", "2025-06-01", "2025-06-03", ["dam"]))
    put(home, "b.parquet", history("B", "2025-06-02", "2025-06-03", ["dam"]))
    return home


def test_a_home_with_inputs_alone_opens_on_what_it_holds(forecasts):
    markup = shown(client(forecasts), "/")
    assert trade_date(markup) == "2025-06-03"
    assert "What this home holds" in words(markup) and "2025-06-01 to 2025-06-03 Forecasts" in words(markup)
    assert menu(markup)["Forecasts"] == "/forecasts?date=2025-06-03"
    assert "Prices no data" in menu(markup)


def test_a_run_that_sized_nothing_is_neither_the_front_page_nor_advised_again(forecasts):
    run_requirements(forecasts, "2025-06-02")
    assert Store(forecasts).provenance(TABLES["requirements"], "2025-06-02").rows == 0
    browser = client(forecasts)
    assert "What this home holds" in shown(browser, "/")
    markup = shown(browser, "/requirements?date=2025-06-02")
    assert "flexramp run requirements --date" not in markup
    assert "has been run for this date" in markup and "A (no results)" in markup


def test_the_menu_leads_to_the_nearest_date_with_data_and_says_so(forecasts):
    markup = shown(client(forecasts), "/forecasts?date=2025-05-20")
    assert menu(markup)["Forecasts Jun 01"] == "/forecasts?date=2025-06-01"
    assert "This page has data for 2025-06-01 to 2025-06-03" in words(markup)


def test_a_filter_survives_a_change_of_date_or_gives_way_with_a_notice(forecasts):
    browser = client(forecasts)
    browser.follow_redirects = True
    markup = shown(browser, "/forecasts?date=2025-06-03&baa=B")
    for day, baa, has_notice in (("2025-06-02", "B", False), ("2025-06-01", "A", True)):
        markup = shown(browser, unescape(re.search(r'href="([^"]+)" aria-label="Previous date', markup)[1]))
        assert (trade_date(markup), f'value="{baa}" selected' in markup) == (day, True)
        assert ("The BAA that you had chosen is not on offer here" in words(markup)) == has_notice
    assert browser.get("/forecasts?date=2025-06-01&baa=B").status_code == 404  # Asked for, and not carried along.


def test_a_filter_survives_a_page_that_has_no_use_for_it(forecasts):
    day = date(2025, 6, 3)
    store_prices(forecasts, day, trade_calendar.intervals(day, 60), ["BUS"])
    browser = client(forecasts)
    address = next(to for to in menu(shown(browser, "/forecasts?baa=B")).values() if to.startswith("/prices?"))
    form = shown(browser, address).partition('class="filters"')[2].partition("</form>")[0]
    assert '<input type="hidden" name="baa" value="B">' in form
    assert 'value="B" selected' in shown(browser, menu(shown(browser, address))["Forecasts"])


def test_only_the_carried_filter_that_does_not_fit_is_dropped(forecasts):
    reply = client(forecasts).get("/awards?date=2025-06-03&run=ifm_mpm&baa=B&carried=1")
    assert reply.headers["location"] == "/awards?date=2025-06-03&baa=B&carried=1&dropped=run"


@pytest.mark.parametrize(
    ("ascending", "blanks"),
    [
        ([-20.0, -3.0, 9.0, 1000.0], [None, float("nan")]),
        (["a", "B2", "b10", "C"], ["", None]),
        ([Numeral("\N{MINUS SIGN}$1,200.00"), Numeral("-3"), Numeral("+9.5"), Numeral("10%")], [None]),
    ],
)
def test_a_cut_table_sorts_by_value_with_empty_cells_last(ascending, blanks):
    rows = [{"x": value} for value in [*blanks, *ascending[2:], *ascending[:2]]]
    for asked, expected in (("x", ascending), ("-x", ascending[::-1])):
        assert [row["x"] for row in Sort.read(asked).rows(rows)] == [*expected, *blanks]
    assert Sort.read("other").rows(rows) == rows


@pytest.mark.parametrize("role", ["operator", "coordinator"])
def test_no_choice_on_one_page_makes_another_an_error(marked, role):
    browser = client(marked, role, PARTIES[role])
    browser.follow_redirects = True
    chosen = "market=dam&baa=DAM_AREA&run=ifm_mpm&product=iru&node=NOWHERE&at=18:05&hour=3&resource=NONE&sc=NOBODY"
    for address in menu(shown(browser, f"/studies?{chosen}")).values():
        assert "&market=dam&" in address
        reply = browser.get(address)
        assert (reply.status_code, reply.url.params["market"]) == (200, "dam"), address
