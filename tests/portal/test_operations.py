"""The operations pages, on a home where no market has run. tests/support/operations.py describes the system."""

import csv
import html
import io
import re
from datetime import date
from urllib.parse import parse_qsl

import pandas as pd
import pytest

from flexramp.operations import periods
from flexramp.storage.store import Store
from flexramp.tables.operations import OVERRIDES
from flexramp.tables.requirements import DEMAND_CURVES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from portal.operations import fields
from portal.operations.displays import DISPLAYS
from tests.support import dame, proves, put, rows
from tests.support.operations import DAY
from tests.support.portal import client, post

INPUTS = "/operations/inputs"


def download(browser, path, columns, **parameters):
    """Times are cut to HH:MM."""
    response = browser.get(path, params={"date": str(DAY), "format": "csv"} | parameters)
    assert response.status_code == 200, response.text
    return [
        " ".join(
            (row[name][11:16] if name.endswith("_time") else row[name].removesuffix(".0")) or "-"
            for name in columns.split()
        )
        for row in csv.DictReader(io.StringIO(response.text))
    ]


def send(browser, path, **form):
    return post(browser, f"{path}?date={DAY}", **form)


def saved(browser, path, **form):
    response = send(browser, path, **form)
    assert response.status_code == 303, response.text
    return browser.get(response.headers["location"]).text


@pytest.fixture
def operator(operated):
    return client(operated, "operator")


VALUES = "start_time end_time submitted_mw override_mw in_force_mw"


@pytest.mark.parametrize(
    ("path", "element", "mw", "columns", "expected"),
    [
        pytest.param(
            "", "IMPORT", ["28"], f"baa intertie {VALUES} status",
            ["EAST TIE 00:00 13:00 20 - 20 Base schedule", "EAST TIE 13:00 13:30 20 28 28 Overridden"],
            marks=proves("2018EIM-BRQ0053"),
        ),
        ("", "TAGGED", ["-8"], f"{VALUES} status", ["00:00 13:00 5 - 5 Tag", "13:00 13:30 5 -8 -8 Overridden"]),
        pytest.param(
            "/transfers", "PATH", ["60", ""], f"baa {VALUES} status",
            ["WEST, EAST 00:00 13:00 100 - 100 Registered", "WEST, EAST 13:00 13:30 100 60 60 Overridden"],
            marks=proves("2018EIM-BRQ0054"),
        ),
        pytest.param(
            "/interties", "TIE", ["", "30.5"], f"baa direction {VALUES}",
            ["EAST Import 00:00 00:00 30 - 30", "EAST Export 00:00 13:00 25 - 25", "EAST Export 13:00 13:30 25 30.5 30.5"],
            marks=proves("2018EIM-BRQ0055"),
        ),
        pytest.param(
            "/pseudo-ties", "SHARE", ["0", "0"],
            "start_time end_time lower_limit_mw upper_limit_mw override_lower_limit_mw override_upper_limit_mw active",
            ["00:00 13:00 2 10 - - True", "13:00 13:30 2 10 0 0 False"],
            marks=proves("2018EIM-BRQ0055"),
        ),
        pytest.param(
            "/flowgates", "GATE", ["70"], f"baa {VALUES}",
            ["EAST, WEST 00:00 13:00 400 - 400", "EAST, WEST 13:00 13:30 400 70 70"],
            marks=proves("2018EIM-BRQ0056"),
        ),
        pytest.param(  # GALE is three quarters of WEST's wind capacity, and WEST's forecast is 40 MW.
            "/forecasts", "GALE", ["7"], f"baa sc {VALUES}",
            ["WEST ONE 00:00 13:00 30 - 30", "WEST ONE 13:00 13:30 30 7 7"],
            marks=proves("2018EIM-BRQ0057"),
        ),
    ],
)  # fmt: skip
def test_a_display_shows_an_override_beside_the_submitted_value_until_it_is_withdrawn(
    operator, path, element, mw, columns, expected
):
    before = download(operator, INPUTS + path, columns, name=element)
    page = saved(operator, INPUTS + path, element=element, start="13:00", end="13:30", mw=mw)
    assert "No stored result is stale" in page and "<h2>Overridden</h2>" in page
    assert download(operator, INPUTS + path, columns, name=element)[: len(expected)] == expected
    saved(operator, INPUTS + path, element=element, action="withdraw")
    assert download(operator, INPUTS + path, columns, name=element) == before


@proves("2018EIM-BRQ0058")
def test_the_test_inputs_are_the_schedules_of_the_quarter_before_each_hour(operator):
    path = f"{INPUTS}/sufficiency"
    saved(operator, path, element="TAGGED", start="01:45", end="02:00", mw=["-8"])
    columns = (
        "trade_date start_time end_time export_baa export_schedule_mw export_id import_baa import_schedule_mw import_id"
    )
    assert download(operator, path, columns, name="TAGGED")[1:4] == [
        "2026-06-01 01:00 02:00 EAST 5 TAGGED WEST 5 TAGGED",
        "2026-06-01 02:00 03:00 WEST 8 TAGGED EAST 8 TAGGED",
        "2026-06-01 03:00 04:00 EAST 5 TAGGED WEST 5 TAGGED",
    ]
    assert download(operator, path, columns, name="IMPORT")[0] == "2026-06-01 00:00 01:00 - - - EAST 20 IMPORT"


@proves("2018EIM-BRQ0051")
def test_a_baa_sees_and_overrides_only_its_own_and_the_operator_filters(operated, operator):
    east = client(operated, "baa", "EAST")
    saved(operator, f"{INPUTS}/interties", element="FAR_TIE", mw=["3", ""])
    saved(operator, "/operations/switches", name="FAR_LINE", up="off")
    assert "Saved" in saved(east, f"{INPUTS}/interties", element="TIE", mw=["4", ""])
    for path in (*(display.path for display in DISPLAYS), "/operations/switches", "/operations/log"):
        for extra in ({}, {"format": "csv"}, {"change": 1}):
            response = east.get(path, params={"date": str(DAY)} | extra)
            assert response.status_code == 200 and "FAR" not in response.text, path
    assert east.get(INPUTS, params={"baa": "FAR"}).status_code == 404
    for action in ("override", "withdraw"):
        refused = send(east, f"{INPUTS}/interties", element="FAR_TIE", mw=["1", ""], action=action)
        assert refused.status_code == 422 and "is not an intertie of EAST" in refused.text
    assert download(east, "/operations/log", "changed_by element new_value submitted_mw") == ["baa-east TIE 4 30"]
    assert set(download(operator, f"{INPUTS}/interties", "element")) == {"TIE", "FAR_TIE"}
    assert download(operator, f"{INPUTS}/interties", "element in_force_mw", baa="FAR") == ["FAR_TIE 3", "FAR_TIE 9"]


def test_only_the_right_roles_change_anything_and_only_by_a_form(operated, operator):
    forms = {
        f"{INPUTS}/flowgates": {"element": "GATE", "mw": ["1"]},
        "/operations/switches": {"name": "GATE", "up": "off"},
        "/operations/elections": {"resource": "CHEAP", "lse": "TOWN", "side": "lse", "election": "opt_in"},
    }
    regulator = client(operated, "regulator")
    others = [client(operated, "coordinator", "TWO"), *[client(operated, "baa", "EAST")] * 2]
    for (path, form), other in zip(forms.items(), others, strict=True):
        assert [send(browser, path, **form).status_code for browser in (regulator, other)] == [403, 403]
        assert operator.post(path, data=form).status_code == 403
        assert "GATE" in regulator.get(path).text or "CHEAP" in regulator.get(path).text
    assert others[0].get(INPUTS).status_code == 403
    assert rows(operated, "from marts.change_log") == []


def test_a_refused_form_says_why_and_keeps_what_was_typed(operated, operator):
    for form, message in (
        ({"mw": ["1,5"]}, "Limit: '1,5' is not a number of MW"),
        ({"mw": ["nan"]}, "is not a number of MW"),
        ({"mw": [""]}, "Enter the limit"),
        ({"element": "GAET"}, "'GAET' is not a flowgate"),
        ({"start": "2026-11-01 01:30"}, "write 01:30 PDT for the first or 01:30 PST for the second"),
    ):
        response = send(operator, f"{INPUTS}/flowgates", **{"element": "GATE", "end": "14:45", "mw": ["9"]} | form)
        assert response.status_code == 422 and message in html.unescape(response.text)
        assert 'value="14:45"' in response.text
    assert rows(operated, "from marts.change_log") == []


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("2026-03-08 02:30", "skipped"),
        ("13:00 PST", "is in PDT, not PST"),
        ("25:00", "not a time"),
        ("2026-02-30 10:00", "not a time"),
        ("9999-12-31 24:00", "not within"),
    ],
)
def test_times_that_do_not_exist_are_refused(typed, message):
    with pytest.raises(FlexrampError, match=message):
        fields.instant("Start", typed, DAY)


@pytest.mark.parametrize("day", [date(2026, 3, 8), date(2026, 11, 1)])
def test_every_quarter_hour_can_be_typed_on_the_days_that_the_clocks_change(day):
    moments = trade_calendar.intervals(day, 15, day.replace(day=day.day + 1))[:-95].to_pydatetime()
    assert [fields.instant("Start", fields.as_typed(moment, day), day) for moment in moments] == list(moments)


@proves(*dame(4004))
def test_switches_persist_by_name_and_group_and_need_the_base_case(operated, operator):
    path = "/operations/switches"
    saved(operator, path, name="TIES", up="off")
    saved(operator, path, name="GATE", up="on")
    saved(operator, path, name="FAR_LINE", base="off", down="on")
    assert download(client(operated, "regulator"), path, "constraint base up down") == [
        "FAR_LINE Off Off Off",
        "GATE Enforced Enforced Enforced",
        "LINE Enforced Off Enforced",
    ]
    saved(operator, path, name="GATE", up="default")
    assert download(operator, path, "constraint up")[1] == "GATE Off"
    assert (
        download(operator, "/operations/log", "changed_by element setting old_value new_value")[0]
        == "operator GATE up enforced -"
    )
    assert send(operator, path, name="NOWHERE", up="off").status_code == 422


@proves(*dame(13013))
def test_each_side_submits_its_own_election_and_both_see_the_flag(operated, monkeypatch):
    monkeypatch.setattr(trade_calendar, "today", lambda: date(2026, 8, 20))
    path, pair = "/operations/elections", {"resource": "CHEAP", "lse": "TOWN", "election": "opt_in"}
    owner, town, other = (client(operated, "coordinator", sc) for sc in ("ONE", "TWO", "THREE"))

    def flags(day):
        return [
            download(x, path, "resource side election effective_flag flag_changes_on", date=day) for x in (owner, town)
        ]

    saved(owner, path, side="resource", **pair)
    assert flags("2026-09-01") == [["CHEAP resource opt_in opt_out -"], ["CHEAP lse - opt_out -"]]
    assert "coordinator of the LSE may" in send(owner, path, side="lse", **pair).text
    assert "not a pair of THREE" in send(other, path, side="lse", **pair).text
    saved(town, path, side="lse", **pair)
    assert flags("2026-08-31")[1] == ["CHEAP lse opt_in opt_out 2026-09-01"]
    assert flags("2026-09-01") == [["CHEAP resource opt_in opt_in -"], ["CHEAP lse opt_in opt_in -"]]
    assert download(town, "/operations/log", "changed_by setting") == ["coordinator-two lse"]
    assert "CHEAP" not in other.get(path).text + other.get("/operations/log").text


@proves(*dame(4132))
def test_reserve_curves_are_shown_with_ird_quantities_falling_below_zero(operated, operator):
    segments = [("down", 2, 25, 3), ("down", 1, 10, 9), ("up", 2, 40, 20), ("up", 1, 15, 50)]
    curves = pd.DataFrame(segments, columns=["direction", "segment", "quantity_mw", "price"]).assign(
        trade_date=DAY,
        interval_start=trade_calendar.day_start(DAY),
        hour_ending=1,
        market="dam",
        baa="EAST",
        basis="binding",
    )
    with Store(operated).batch() as batch:
        batch.write(DEMAND_CURVES, DAY, curves)
    path = "/operations/reserve-curves"
    assert download(operator, path, "start_time product quantity_mw price_usd_per_mwh") == [
        "00:00 IRU 15 50",
        "00:00 IRU 40 20",
        "00:00 IRD -10 9",
        "00:00 IRD -25 3",
    ]
    assert "-25.0" in operator.get(path, params={"date": str(DAY)}).text
    assert download(client(operated, "baa", "WEST"), path, "baa") == []


def test_names_stay_text(operated, operator):
    name = "=<b>TIE</b> {x}"
    put(operated, "odd.csv", f"intertie,bus,import_limit_mw,export_limit_mw\n{name},B,1,1")
    pages = saved(operator, f"{INPUTS}/interties", element=name, mw=["0.5", ""]) + operator.get("/operations/log").text
    assert html.escape(name) in pages and name not in pages
    assert download(operator, "/operations/log", "element") == [f"'{name}"]


def test_every_page_opens_on_an_empty_home(home):
    operator = client(home, "operator")
    others = (f"/operations/{name}" for name in ("switches", "reserve-curves", "elections", "log"))
    for path in (*(display.path for display in DISPLAYS), *others):
        assert 'class="card empty"' in operator.get(path).text, path
        assert operator.get(path, params={"format": "csv"}).text.count("\n") == 1


def status(page):
    """The words of the notice that follows a form."""
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", page.split('role="status">')[1].split("</div>")[0])).split())


def test_a_number_may_have_thousands_separators():
    assert fields.megawatts("Limit", "1,200.5") == 1200.5


@pytest.mark.parametrize(
    ("start", "end", "quarters", "stated"),
    [
        ("13:00", "14:30", 6, "2026-06-01 13:00 PDT to 14:30 PDT (1 hour 30 minutes)"),
        ("2026-05-31 13:00", "14:00", 4, "2026-05-31 13:00 PDT to 14:00 PDT (1 hour)"),
        ("2026-06-03 23:45", "24:00", 1, "2026-06-03 23:45 PDT to 2026-06-04 00:00 PDT (15 minutes)"),
        ("23:00", "2026-06-02 01:00", 8, "2026-06-01 23:00 PDT to 2026-06-02 01:00 PDT (2 hours)"),
        ("2026-06-02 02:00Z", "03:00Z", 4, "2026-06-01 19:00 PDT to 20:00 PDT (1 hour)"),
        ("2026-03-08 01:00", "04:00", 8, "2026-03-08 01:00 PST to 04:00 PDT (2 hours, as the clocks go forward)"),
        ("2026-11-01 01:30 PDT", "01:30 PST", 4, "2026-11-01 01:30 PDT to 01:30 PST (1 hour, as the clocks go back)"),
        ("2026-11-01 00:00", "24:00", 100, "2026-11-01 00:00 PDT to 2026-11-02 00:00 PST (25 hours, as the clocks go back)"),
    ],
)  # fmt: skip
def test_a_typed_period_is_read_and_stated_back(start, end, quarters, stated):
    first, last = fields.period(start, end, DAY)
    assert last - first == quarters * periods.QUARTER
    assert periods.span(first, last) == f"from {stated}"


def test_a_form_states_back_the_period_and_the_mw(operated, operator):
    page = saved(operator, f"{INPUTS}/transfers", element="PATH", start="2026-05-31 13:00", end="14:00", mw=["60", ""])
    stated = "PATH is 60 MW from 2026-05-31 13:00 PDT to 14:00 PDT (1 hour), in place of 100 MW as registered."
    assert stated in status(page)
    assert len(Store(operated).read(OVERRIDES, *Store(operated).partitions(OVERRIDES))) == 4


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ("23:00", "01:00", "write 24:00 for midnight, or give the end its date"),
        ("2026-05-31 23:00", "01:00", "the end, 2026-05-31 01:00 PDT, must be after"),
        ("2026-06-01 20:00Z", "21:00", "to both the start and the end"),
        ("2026-03-08 01:00", "02:00", "03:00 follows 01:45"),
        ("2026-11-01 00:30", "01:15", "occurs twice"),
    ],
)
def test_a_period_that_could_be_read_two_ways_is_refused(start, end, message):
    with pytest.raises(FlexrampError, match=message):
        fields.period(start, end, DAY)


def test_a_form_refuses_a_schedule_beyond_the_transfers_limit(operator):
    reply = send(operator, INPUTS, element="TAGGED", mw=["5,000"])
    assert reply.status_code == 422 and "5,000 MW is not within -20 to 20 MW" in reply.text


@proves("2018EIM-BRQ0058")
def test_the_first_hours_test_inputs_lead_to_the_quarter_before_midnight_and_show_its_override(operator):
    path = f"{INPUTS}/sufficiency"
    page = operator.get(path, params={"date": str(DAY), "name": "TAGGED"}).text
    link = html.unescape(re.search('href="([^"]+)#override"', page)[1])
    form = {name: value for name, value in parse_qsl(link) if name in ("element", "start", "end")}
    assert form == {"element": "TAGGED", "start": "2026-05-31 23:45", "end": "24:00"}
    saved(operator, path, **form, mw=["8"])
    saved(operator, path, **form | {"element": "IMPORT"}, mw=["12"])
    columns = "start_time import_schedule_mw submitted_mw"
    assert download(operator, path, columns, name="TAGGED")[:2] == ["00:00 8 5", "01:00 5 5"]
    assert download(operator, path, columns, name="IMPORT")[:2] == ["00:00 12 20", "01:00 20 20"]


def test_an_election_says_that_it_waits_for_the_other_side(operated, monkeypatch):
    monkeypatch.setattr(trade_calendar, "today", lambda: date(2026, 8, 20))
    path, pair = "/operations/elections", {"resource": "CHEAP", "lse": "TOWN"}
    owner, town = (client(operated, "coordinator", sc) for sc in ("ONE", "TWO"))
    page = saved(owner, path, side="resource", election="opt_in", **pair)
    assert "waits for the other side, and takes effect only once TOWN opts in too" in status(page)
    assert "Waits for the LSE" in page and download(owner, path, "waits_for") == ["the LSE"]
    page = saved(town, path, side="lse", election="opt_in", **pair)
    assert "TOWN has opted in with CHEAP. The pair is opted out today, and opted in from 2026-09-01." in status(page)
    assert download(owner, path, "waits_for") == ["-"]
    assert "waits" not in status(saved(town, path, side="lse", election="opt_out", **pair))


def test_a_load_serving_entity_sees_its_own_side_which_its_coordinator_submits(operated):
    path, town = "/operations/elections", client(operated, "coordinator", "TOWN")
    assert download(town, path, "resource lse side sc") == ["CHEAP TOWN lse TWO"]
    assert "TWO elects for you" in town.get(path).text
    assert send(town, path, resource="CHEAP", lse="TOWN", side="lse", election="opt_in").status_code == 422
