"""A visit to the portal in Chromium."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.support.portal import PASSWORD, add_account, served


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
