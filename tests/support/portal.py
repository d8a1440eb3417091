"""The portal as a browser meets it, with a server or without."""

import re
import threading
import warnings
from contextlib import contextmanager

import uvicorn
from argon2 import PasswordHasher
from argon2.profiles import CHEAPEST

from portal import accounts
from portal.app import create_app
from portal.server import listen

with warnings.catch_warnings(action="ignore"):  # Starlette would rather have another HTTP client.
    from fastapi.testclient import TestClient

PASSWORD = "only for the tests"


def add_account(home, role, party=None):
    """Returns its name. The hash is a cheap one, to keep the tests quick."""
    name = re.sub(r"[^a-z0-9]+", "-", f"{role} {party or ''}".strip().lower())
    with home.lock("test-accounts"):
        if name not in accounts.Accounts(home).all():
            usual, accounts.HASHER = accounts.HASHER, PasswordHasher.from_parameters(CHEAPEST)
            try:
                accounts.Accounts(home).add(name, role, party, PASSWORD)
            finally:
                accounts.HASHER = usual
    return name


def client(home, role=None, party=None, app=None):
    """A client logged in with that role, or a member of the public. It follows no redirects."""
    browser = TestClient(app or create_app(home), base_url="http://127.0.0.1", follow_redirects=False)
    if role:
        assert post(browser, "/login", name=add_account(home, role, party), password=PASSWORD).status_code == 303
    return browser


@contextmanager
def served(home):
    """The portal on a free port of loopback, which it yields."""
    server = uvicorn.Server(uvicorn.Config(create_app(home), log_level="warning", ws="none"))
    with listen("127.0.0.1", 0) as listener:
        port, thread = listener.getsockname()[1], threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield port
        finally:
            server.should_exit = True
            thread.join()


def post(browser, address, /, **fields):
    """Send a form with the token that the portal's pages give this client."""
    token = re.search(r'name="csrf_token" value="([^"]+)"', browser.get("/login").text)[1]
    return browser.post(address, data={"csrf_token": token} | fields)
