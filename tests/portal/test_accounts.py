"""Accounts, from the command line to the end of a session."""

import html
import re
import socket
import stat

import pytest
from typer.testing import CliRunner

from flexramp import FlexrampError
from orchestration.cli import app as command_line
from portal import sessions, throttle
from portal.accounts import Accounts
from portal.app import create_app
from tests.support import put
from tests.support.portal import PASSWORD, add_account, client, post


def flexramp(home, *arguments, typed=""):
    return CliRunner().invoke(command_line, [*arguments, "--home", str(home.path)], input=typed, catch_exceptions=False)


def logged_in(browser):
    return "Log out" in browser.get("/forecasts").text


def test_an_account_is_added_listed_changed_and_removed(home):
    added = flexramp(home, "accounts", "add", "Desk", "--role", "baa", "--party", "COAST", typed=f"{PASSWORD}\n")
    assert "no baa named COAST" in added.stderr
    assert flexramp(home, "accounts", "list").stdout.split() == ["desk", "baa", "COAST"]
    accounts = Accounts(home)
    assert stat.S_IMODE(accounts.file.stat().st_mode) == 0o600
    assert "$argon2id$" in accounts.file.read_text()
    assert PASSWORD not in accounts.file.read_text()
    assert accounts.verify("DESK", PASSWORD).party == "COAST"
    flexramp(home, "accounts", "password", "desk", typed="another long password\n")
    assert accounts.verify("desk", PASSWORD) is None
    flexramp(home, "accounts", "remove", "desk")
    assert accounts.all() == {}


@pytest.mark.parametrize(
    ("arguments", "typed", "message"),
    [
        ("add a --role operator", "", "12 to"),
        ("add a --role operator", "short\n", "12 to"),
        ("add a --role coordinator", PASSWORD, "need a --party"),
        ("add a --role operator --party X", PASSWORD, "take none"),
        ("add <b> --role operator", PASSWORD, "a name is"),
        ("add Regulator --role operator", PASSWORD, "already an account"),
        ("remove a", "", "no account named a"),
        ("password a", PASSWORD, "no account named a"),
    ],
)
def test_a_bad_command_changes_nothing(home, arguments, typed, message):
    add_account(home, "regulator")
    before = Accounts(home).file.read_bytes()
    with pytest.raises(FlexrampError, match=message):
        flexramp(home, "accounts", *arguments.split(), typed=typed)
    assert Accounts(home).file.read_bytes() == before


def test_a_damaged_file_is_named_and_kept(home):
    Accounts(home).file.write_text('[{"name": "a"')
    with pytest.raises(FlexrampError, match=r"accounts\.json: it is not a list of accounts"):
        flexramp(home, "accounts", "add", "b", "--role", "operator", typed=PASSWORD)
    assert Accounts(home).file.read_text() == '[{"name": "a"'


def test_a_port_in_use_is_one_error(home):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(FlexrampError, match="already in use"):
        flexramp(home, "serve", "--port", str(taken.getsockname()[1]))


def test_with_no_accounts_the_portal_says_how_to_make_one(home):
    assert "flexramp accounts add" in client(home).get("/login").text


@pytest.mark.parametrize("ending", ["logout", "removal", "password", "age"])
def test_a_session_ends_on_the_server(home, ending, monkeypatch):
    browser = client(home, "operator")
    key = browser.cookies[sessions.COOKIE]
    assert logged_in(browser)
    if ending == "logout":
        post(browser, "/logout")
    elif ending == "removal":
        Accounts(home).remove("operator")
        add_account(home, "operator")
    elif ending == "password":
        Accounts(home).set_password("operator", "another long password")
    else:
        later = sessions.time.time() + sessions.LIFETIME_SECONDS
        monkeypatch.setattr(sessions.time, "time", lambda: later)
    browser.cookies.clear()
    browser.cookies[sessions.COOKIE] = key
    assert not logged_in(browser)


def after_a_restart(home, browser):
    """The same browser, at a portal that has forgotten its sessions."""
    again = client(home)
    again.cookies = browser.cookies
    return again


def logged_in_again(browser, reply):
    """Follows a reply to the log-in page and through it. Returns that page, and the address that it leads to."""
    assert reply.status_code == 303
    form = browser.get(reply.headers["location"]).text
    back = html.unescape(re.search('name="next" value="([^"]+)"', form)[1])
    return form, post(browser, "/login", name="operator", password=PASSWORD, next=back).headers["location"]


@pytest.mark.parametrize("address", ["/operations/log?date=2026-06-01", "/reports/file?date=2026-06-01&path=a.csv"])
def test_an_ended_session_leads_to_the_log_in_page_and_back(home, address):
    browser = after_a_restart(home, client(home, "operator"))
    form, back = logged_in_again(browser, browser.get(address))
    assert "Your session has ended" in form and back == address


def test_a_form_sent_after_its_session_ended_is_not_saved_and_comes_back_filled_in(operated):
    browser, address = client(operated, "operator"), "/operations/inputs/transfers?date=2026-06-01&baa=WEST&start=01:00"
    token = re.search('name="csrf_token" value="([^"]+)"', browser.get(address).text)[1]
    browser = after_a_restart(operated, browser)
    fields = {"csrf_token": token, "element": "PATH", "start": "13:00", "end": "14:00", "mw": ["", "60"]}
    assert browser.post(address, data=fields, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert browser.post("/logout", data=fields).headers["location"] == "/"
    form, back = logged_in_again(browser, browser.post(address, data=fields))
    assert "nothing was saved" in form and token not in back and "baa=WEST" in back
    page = browser.get(back).text
    assert "Send the form again" in page
    assert re.findall('name="(?:start|end|mw)" value="([^"]*)" size', page) == ["13:00", "14:00", "", "60"]
    assert "No changes yet" in browser.get("/operations/log").text


def test_a_load_serving_entity_is_a_known_party(operated):
    put(
        operated, "more.csv", "month,resource,lse,lse_sc,flex_mw\n2026-06-01,DEAR,CITY,,1\n2026-06-01,DEAR,DALE,AGENT,1"
    )

    def note(party):
        arguments = ("accounts", "add", party, "--role", "coordinator", "--party", party)
        return flexramp(operated, *arguments, typed=PASSWORD).stderr

    assert note("CITY") == note("AGENT") == ""
    assert "TOWN is a load-serving entity, and will see its elections. Its coordinator, TWO, submits" in note("TOWN")
    assert "no coordinator named CITTY yet, so the account has nothing of its own; did you mean 'CITY'?" in note(
        "CITTY"
    )


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_cookies_are_kept_from_scripts_and_other_sites(home, scheme):
    name, browser = add_account(home, "operator"), client(home)
    browser.base_url = f"{scheme}://127.0.0.1"
    for reply in browser.get("/login"), post(browser, "/login", name=name, password=PASSWORD):
        flags = set(reply.headers["set-cookie"].lower().split("; "))
        assert {"httponly", "samesite=lax"} <= flags
        assert ("secure" in flags) == (scheme == "https")


def test_log_in_needs_this_browsers_own_token(home):
    fields = {"name": add_account(home, "operator"), "password": PASSWORD}
    browser = client(home)
    assert browser.post("/login", data=fields).status_code == 403
    assert post(browser, "/login", **fields, csrf_token="é").status_code == 403
    browser.headers["Sec-Fetch-Site"] = "same-site"
    assert post(browser, "/login", **fields).status_code == 403
    assert not logged_in(browser)


def test_failed_log_ins_are_throttled_and_the_bar_lifts(home, monkeypatch):
    name, browser = add_account(home, "operator"), client(home)
    replies = [post(browser, "/login", name=name.upper(), password="wrong").status_code for _ in range(6)]
    assert replies == [401] * 5 + [429]
    assert post(browser, "/login", name=name, password=PASSWORD).status_code == 429
    monkeypatch.setattr(throttle, "WINDOW_SECONDS", 0)
    assert post(browser, "/login", name=name, password=PASSWORD).status_code == 303


def test_an_address_is_throttled_across_names_whatever_it_gets_right():
    limit = throttle.Throttle()
    for number in range(20):
        assert limit.attempt("mine", "here") == 0
        limit.forgive("mine", "here")
        assert limit.attempt(f"name{number}", "here") == 0
    assert limit.attempt("another", "here") > 0
    assert limit.attempt("another", "there") == 0


def test_log_in_leads_only_to_this_site(home):
    name, browser = add_account(home, "operator"), client(home)
    away = ["//example.invalid", "https://example.invalid", "/\\example.invalid", "/\t/example.invalid", "x"]
    for asked, given in {"/forecasts?baa=A": "/forecasts?baa=A", **dict.fromkeys(away, "/")}.items():
        assert post(browser, "/login", name=name, password=PASSWORD, next=asked).headers["location"] == given


def test_only_known_host_names_are_answered(home):
    browser = client(home, app=create_app(home, {"portal.example"}))
    known = ["localhost:8000", "127.0.0.1", "[::1]:8000", "Portal.example"]
    for host in [*known, "other.example", "127.0.0.1.other.example", ""]:
        assert browser.get("/login", headers={"Host": host}).status_code == (200 if host in known else 400), host


@pytest.mark.parametrize(
    ("address", "status", "words"), [("/nowhere", 404, "no page"), ("/forecasts?date=x", 422, "date:")]
)
def test_errors_are_pages(home, address, status, words):
    reply = client(home).get(address)
    assert (reply.status_code, words in reply.text, "<nav" in reply.text) == (status, True, True)
    assert "script-src 'self';" in reply.headers["content-security-policy"]


def test_a_damaged_file_is_named_in_the_log_but_not_on_the_page(home, caplog):
    browser = client(home, "operator")
    Accounts(home).file.write_text("{")
    reply = browser.get("/forecasts")
    assert (reply.status_code, "accounts.json" in reply.text, "accounts.json" in caplog.text) == (500, False, True)
