"""`flexramp serve --public-name` behind a proxy with TLS, as docs/how-to/portal.md advises. All of it is on loopback."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from portal import guards, sessions
from tests.support import rows
from tests.support.browser import launched, served
from tests.support.operations import DAY
from tests.support.portal import PASSWORD, add_account
from tests.support.tls_proxy import certificate_for, tls_proxy

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]

NAME = "portal.test"


def test_a_browser_logs_in_and_overrides_through_the_proxy_and_never_leaves_https(operated, tmp_path):
    account, asked = add_account(operated, "baa", "EAST"), []
    with (
        served(operated, "--public-name", NAME) as portal,
        tls_proxy(int(portal.rpartition(":")[2]), certificate_for(NAME, tmp_path)) as port,
        sync_playwright() as playwright,
    ):
        site, resolving = f"https://{NAME}:{port}", f"--host-resolver-rules=MAP {NAME} 127.0.0.1"
        chromium = launched(playwright, resolving, "--no-proxy-server")
        tab = chromium.new_page(ignore_https_errors=True)  # The certificate signs itself.
        tab.set_default_timeout(60_000)
        tab.on("request", lambda request: asked.append(request.url))

        wanted = f"{site}/operations/inputs/flowgates?date={DAY}&element=GATE"
        tab.goto(wanted)
        tab.get_by_label("Name", exact=True).fill(account)
        tab.get_by_label("Password").fill(PASSWORD)
        tab.keyboard.press("Enter")
        tab.wait_for_url(wanted)
        cookies = {cookie["name"]: (cookie["secure"], cookie["httpOnly"]) for cookie in tab.context.cookies()}
        assert cookies[sessions.COOKIE] == cookies[guards.CSRF_COOKIE] == (True, True)

        tab.get_by_label("Limit (MW)", exact=True).fill("70")
        tab.keyboard.press("Enter")
        expect(tab.get_by_role("status")).to_contain_text("The limit of GATE is 70 MW", timeout=60_000)

        tab.get_by_role("button", name="Log out").click()
        tab.get_by_role("link", name="Log in").first.wait_for()
        assert sessions.COOKIE not in {cookie["name"] for cookie in tab.context.cookies()}
    assert [address for address in asked if not address.startswith(f"{site}/")] == []
    assert rows(operated, "select distinct changed_by, new_value from marts.change_log") == [(account, "70")]
